"""What a competition stores: its setup, and the facts of each run. Verdicts are derived, never stored."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from lfree_bench.competition.judging.claims import Claim
from lfree_bench.competition.running.run_limits import RunLimits, Usage
from lfree_bench.errors import InputError
from lfree_bench.model.integers import from_decimal, to_decimal
from lfree_bench.suites.stored.manifest import Entry

FORMAT = 1

Clock = Literal["wall", "cpu"]


def require_clock(name: str) -> Clock:
    if name not in ("wall", "cpu"):
        raise InputError(f"entrants are ranked by wall or by cpu, not by {name!r}")
    return "wall" if name == "wall" else "cpu"


@dataclass(frozen=True, kw_only=True)
class Run:
    solver: str
    instance: str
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
    """An entrant as it was when it ran. `parts` is None if it was not installed."""

    name: str
    definition: Mapping[str, Any]
    parts: Mapping[str, str] | None
    version: str = ""

    @property
    def tasks(self) -> list[str]:
        return list(self.definition["tasks"])


@dataclass(frozen=True, kw_only=True)
class Question:
    """A suite's entry, with what judging needs from the instance file."""

    entry: Entry
    elements: int
    at_least: int | None = None

    def to_json(self) -> dict[str, Any]:
        entry = replace(self.entry, files={}, witness="").to_json()
        return entry | {"elements": self.elements, "at_least": self.at_least}

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> "Question":
        return cls(entry=Entry.from_json(record), elements=record["elements"], at_least=record["at_least"])


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Everything that a report needs besides the runs, so that the suite itself can be gone by then."""

    suite: str
    limits: RunLimits
    seed: int
    rank_by: Clock
    generator: str
    entrants: Mapping[str, Participant]
    instances: Mapping[str, Question]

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
            rank_by=require_clock(document["rank_by"]),
            limits=RunLimits(**document["limits"]),
            entrants={record["name"]: Participant(**record) for record in document["entrants"]},
            instances={record["name"]: Question.from_json(record) for record in document["instances"]},
        )
