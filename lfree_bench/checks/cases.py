"""One check, and what came of it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, get_args

from lfree_bench.model.equation import System
from lfree_bench.model.graph import Graph
from lfree_bench.model.integers import from_decimal, to_decimal

Verdict = Literal["match", "mismatch", "undecided", "not-applicable"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
_ANY_LENGTH = ("expected", "found", "largest_label", "label_bound")
_LEAST_TO_BUILD = 60.0  # seconds


class Undecided(Exception):
    """A limit, or an error in a user's function, ended a case before its proof."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`time_limit` holds for the graph's side and for the set's side of each case, separately."""

    backend: str = "auto"
    time_limit: float | None = None
    threads: int | None = None
    seed: int = 0
    proportion: Fraction | None = None
    gadget: tuple[int, ...] | None = None

    @property
    def build_limit(self) -> float | None:
        """For building a set, and again for its structure: a short limit on the optima must leave both."""
        return None if self.time_limit is None else max(self.time_limit, _LEAST_TO_BUILD)


class Product(NamedTuple):
    """What a user's function returned, in its own order, or else why there is no set."""

    elements: tuple[int, ...]
    offset: int
    seconds: float
    error: Exception | None = None


@dataclass(frozen=True)
class Case:
    """A user's reduction comes with its `product`. An `independence_number` replaces the graph's side."""

    name: str
    graph: Graph
    system: System
    reduction: str
    settings: Settings = Settings()
    independence_number: int | None = None
    product: Product | None = None


class Trial(NamedTuple):
    """A free subset given to Lemma 4.1's g: how far from the best it was, and how far g's result is."""

    source: str
    set_ratio: float
    graph_ratio: float


@dataclass(kw_only=True)
class Outcome:
    """Filled in as a check proceeds, so that one that stops early still shows how far it got.

    `expected` is the graph's own answer and `found` is the one read from the set, in the graph's terms.
    """

    graph: str
    equation: str
    reduction: str
    expected: int | None = None
    found: int | str | None = None
    verdict: Verdict = "undecided"
    detail: str = ""
    vertices: int = 0
    edges: int = 0
    elements: int | None = None
    largest_label: int | None = None
    label_bound: int | None = None
    backend: str = ""
    build_seconds: float = 0.0
    graph_seconds: float = 0.0
    set_seconds: float = 0.0
    slope: int | None = None
    trials: list[Trial] = field(default_factory=list)
    picture: dict[str, Any] | None = None
    structure: Literal["holds", "fails"] | None = None
    counterexample: str | None = None

    @classmethod
    def of(cls, case: Case, detail: str = "") -> "Outcome":
        return cls(
            graph=case.name,
            equation=str(case.system),
            reduction=case.reduction,
            vertices=case.graph.order,
            edges=len(case.graph.edges),
            detail=detail,
        )

    def to_json(self) -> dict[str, Any]:
        return with_decimal_strings(asdict(self))

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Outcome":
        numbers = {
            key: from_decimal(stored[key]) for key in _ANY_LENGTH if str(stored[key])[0] in "-0123456789"
        }
        if stored["verdict"] not in VERDICTS:
            raise ValueError(f"unknown verdict {stored['verdict']!r}")
        return cls(**{**stored, **numbers, "trials": [Trial(*trial) for trial in stored["trials"]]})


def with_decimal_strings(row: dict[Any, Any]) -> dict[str, Any]:
    """An outcome's fields, with those that a JSON reader might round as text."""
    return row | {key: to_decimal(row[key]) for key in _ANY_LENGTH if isinstance(row[key], int)}
