"""What a competition stores: its setup, and the facts of each run. Verdicts are derived, never stored."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from operator import index
from typing import Any, Literal

from lfree_bench.competition.judging.claims import Claim
from lfree_bench.competition.running.run_limits import RunLimits, Usage
from lfree_bench.errors import InputError
from lfree_bench.model.integers import from_decimal, to_decimal
from lfree_bench.suites.stored.manifest import Entry

FORMAT = 2

Clock = Literal["wall", "cpu"]


def require_clock(name: str) -> Clock:
    if name not in ("wall", "cpu"):
        raise InputError(f"entrants are ranked by wall or by cpu, not by {name!r}")
    return "wall" if name == "wall" else "cpu"


@dataclass(frozen=True, kw_only=True)
class Run:
    """`repeat` counts from 1, and `seed` is what the command got for `{seed}`."""

    solver: str
    instance: str
    repeat: int = 1
    seed: int = 0
    usage: Usage
    claim: Claim
    last_error: str = ""
    command: list[str]
    machine: str
    started: str

    def to_json(self) -> dict[str, Any]:
        value = None if self.claim.value is None else to_decimal(self.claim.value)
        claim = vars(self.claim) | {"value": value}
        return {"format": FORMAT, **vars(self), "usage": vars(self.usage), "claim": claim}

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> "Run":
        fields = {key: value for key, value in record.items() if key not in ("format", "usage", "claim")}
        value = record["claim"]["value"]
        claim = Claim(**record["claim"] | {"value": None if value is None else from_decimal(value)})
        return cls(**fields, usage=Usage(**record["usage"]), claim=claim)


@dataclass(frozen=True, kw_only=True)
class Participant:
    """An entrant as it was when it ran. `parts` is None if it was not installed.

    `tolerance` is set for an approximate counter: an estimate within a factor of 1 + `tolerance` is
    correct. `file` is the entrant's file, if it is not built in. Neither can change a run, so neither
    is in `definition`.
    """

    name: str
    definition: Mapping[str, Any]
    parts: Mapping[str, str] | None
    version: str = ""
    tolerance: float | None = None
    file: str = ""

    @property
    def approximate(self) -> bool:
        return self.tolerance is not None

    @property
    def tasks(self) -> list[str]:
        return list(self.definition["tasks"])

    def is_defined_as(self, definition: Mapping[str, Any]) -> bool:
        """Before there was `{solution}`, MiniSat and its like were told to write to /dev/stdout."""
        ours, theirs = (json.dumps(one, sort_keys=True) for one in (self.definition, definition))
        return theirs in (ours, ours.replace('"/dev/stdout"', '"{solution}"'))


@dataclass(frozen=True, kw_only=True)
class Question:
    """A suite's entry, with what judging and reports need from the instance file.

    `equations` are for people, with any modulus and `distinct` spelt out. `parameters` are those of the
    family. Both are empty in format 1.
    """

    entry: Entry
    elements: int
    at_least: int | None = None
    equations: tuple[str, ...] = ()
    parameters: Mapping[str, Any] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        entry = replace(self.entry, files={}, witness="").to_json()
        return entry | {key: value for key, value in vars(self).items() if key != "entry"}

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> "Question":
        return cls(
            entry=Entry.from_json(record),
            elements=record["elements"],
            at_least=record["at_least"],
            equations=tuple(record.get("equations", ())),
            parameters=dict(record.get("parameters", {})),
        )


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Everything that a report needs besides the runs, so that the suite itself can be gone by then."""

    suite: str
    limits: RunLimits
    seed: int
    repeats: int = 1
    rank_by: Clock
    generator: str
    entrants: Mapping[str, Participant]
    instances: Mapping[str, Question]

    def seed_of(self, repeat: int) -> int:
        return self.seed + repeat - 1

    def to_json(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            **vars(self),
            "limits": asdict(self.limits),
            "entrants": [asdict(entrant) for entrant in self.entrants.values()],
            "instances": [question.to_json() for question in self.instances.values()],
        }

    @classmethod
    def from_json(cls, document: dict[str, Any]) -> "Setup":
        return cls(
            **{key: document[key] for key in ("suite", "seed", "generator")},
            repeats=index(document.get("repeats", 1)),
            rank_by=require_clock(document["rank_by"]),
            limits=RunLimits(**document["limits"]),
            entrants={record["name"]: Participant(**record) for record in document["entrants"]},
            instances={record["name"]: Question.from_json(record) for record in document["instances"]},
        )
