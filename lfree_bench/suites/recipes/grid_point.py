"""One point of a recipe's grid: all that a worker needs to make its instances."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any

from lfree_bench.model.equation import System
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.reductions.registry import build_reduction
from lfree_bench.reductions.shared.reduction import Reduction
from lfree_bench.suites.families.family import GraphSource, MadeSet, SetMaker, Source
from lfree_bench.suites.recipes.recipe import Settings

# Up to these numbers of elements or vertices, an answer is computed unless the recipe says otherwise.
_SMALL_SET = {"max": 40, "decide": 40, "count": 30}
_SMALL_GRAPH = {"max": 70, "decide": 70, "count": 20}


@dataclass(frozen=True, kw_only=True)
class Published:
    """Values from the literature, or `computed` earlier for the job that has this `key`.

    For a family of graphs the sizes are those of independent sets of the graph.
    """

    kind: str = "published"
    key: str | None = None
    source: str = ""
    optimum: int | None = None
    count: int | None = None
    lower_bound: int | None = None
    upper_bound: int | None = None

    @property
    def credit(self) -> str:
        return f"{self.kind}: {self.source}"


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
        source = self.source
        if isinstance(source, SetMaker):
            return source.order
        if isinstance(source, Instance):
            return len(source.problem.elements)
        return len(source.nodes if isinstance(source, GraphSource) else source)

    @property
    def rules(self) -> Problem:
        return Problem(self.systems, (), self.distinct, self.modulus)

    @cached_property
    def made(self) -> MadeSet:
        source = self.source
        assert not isinstance(source, GraphSource)
        if isinstance(source, SetMaker):
            return source.make(self.rules)
        return MadeSet(self.rules.on(source.problem.elements if isinstance(source, Instance) else source))

    @property
    def knows_optimum(self) -> bool:
        """By construction. Equations that the family does not cover are refused."""
        if isinstance(self.source, SetMaker):
            return self.source.knows_optimum(self.rules)
        return isinstance(self.source, GraphSource) and self.source.planted is not None

    @property
    def largest(self) -> tuple[Any, ...] | None:
        """A largest subset of the elements or the vertices, if the construction gives one."""
        return self.source.planted if isinstance(self.source, GraphSource) else self.made.largest

    @property
    def computes(self) -> bool:
        """This goes by size and never by a clock, so that every machine writes the same files."""
        small = _SMALL_GRAPH if self.reduction else _SMALL_SET
        return self.order <= small[self.task] if self.compute is None else self.compute

    def problem(self) -> Problem:
        return self.made.problem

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

    def _content(self) -> Any:
        source = self.source
        if isinstance(source, GraphSource):
            return source.nodes, source.edges.tolist(), source.name
        if isinstance(source, SetMaker):
            return self.family, self.parameters, self.seed
        return [hex(x) for x in source.problem.elements] if isinstance(source, Instance) else repr(source)

    def key(self) -> str:
        """Names the set or graph and what is forbidden in it, which is all that an answer depends on."""
        rules = [*map(str, self.systems)], self.distinct, self.modulus, self.reduction
        return digest(self._content(), rules)[:16]

    def fingerprint(self) -> str:
        """Covers the set or graph itself, so that a change to the user's file is noticed."""
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        return digest(given | {"source": self.key(), "systems": None})


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, default=repr).encode()).hexdigest()


def derived_seed(*parts: Any) -> int:
    """An unrelated seed for each purpose. It has 52 bits, which any JSON reader keeps."""
    return int(digest(*parts)[:13], 16)
