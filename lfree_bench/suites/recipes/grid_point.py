"""One point of a recipe's grid: all that a worker needs to make its instances."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from lfree_bench.model.equation import System
from lfree_bench.model.problem import Problem
from lfree_bench.reductions.registry import build_reduction
from lfree_bench.reductions.shared.reduction import Reduction
from lfree_bench.suites.families.family import GraphSource, Source
from lfree_bench.suites.recipes.recipe import Settings

# Up to these numbers of elements or vertices, an answer is computed unless the recipe says otherwise.
_SMALL_SET = {"max": 40, "decide": 40, "count": 30}
_SMALL_GRAPH = {"max": 70, "decide": 70, "count": 20}


@dataclass(frozen=True, kw_only=True)
class Published:
    """Values from the literature. For a family of graphs they are about independent sets of the graph."""

    source: str = ""
    optimum: int | None = None
    count: int | None = None
    lower_bound: int | None = None
    upper_bound: int | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Job:
    """`at_least`, like `published`, is in the graph's terms when there is a graph."""

    settings: Settings
    name: str
    family: str
    tier: str
    parameters: Mapping[str, Any]
    seed: int
    source: Source
    systems: tuple[System, ...]
    task: str
    sides: str
    at_least: int | None
    published: Published
    compute: bool | None
    distinct: bool = False
    modulus: int | None = None
    backend: str = "search"
    reduction: str = ""
    proportion: Fraction | None = None

    @property
    def order(self) -> int:
        return len(self.source.nodes if isinstance(self.source, GraphSource) else self.source)

    @property
    def planted(self) -> tuple[Any, ...] | None:
        return self.source.planted if isinstance(self.source, GraphSource) else None

    @property
    def computes(self) -> bool:
        """This goes by size and never by a clock, so that every machine writes the same files."""
        small = _SMALL_GRAPH if self.reduction else _SMALL_SET
        return self.order <= small[self.task] if self.compute is None else self.compute

    def problem(self) -> Problem:
        assert not isinstance(self.source, GraphSource)
        return Problem(self.systems, tuple(self.source), self.distinct, self.modulus)

    def reduced(self, at_least: int | None = None, time_limit: float | None = None) -> Reduction:
        assert isinstance(self.source, GraphSource)
        return build_reduction(
            self.reduction,
            self.systems[0],
            self.source.graph(),
            seed=self.seed,
            at_least=at_least,
            proportion=self.proportion,
            time_limit=time_limit,
        )

    def fingerprint(self) -> str:
        """Covers the graph itself, so that a change to the user's file is noticed."""
        source = self.source
        graph = (
            (source.nodes, source.edges.tolist(), source.name) if isinstance(source, GraphSource) else None
        )
        return digest(vars(self) | {"source": graph, "systems": [str(system) for system in self.systems]})


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, default=repr).encode()).hexdigest()


def derived_seed(*parts: Any) -> int:
    """An unrelated seed for each purpose. It has 52 bits, which any JSON reader keeps."""
    return int(digest(*parts)[:13], 16)
