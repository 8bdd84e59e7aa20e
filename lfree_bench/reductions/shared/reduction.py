"""What every reduction offers: its instances, and the ways between them and the graph."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Literal, Self

from lfree_bench.errors import InputError, NotApplicableError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.graph import Graph
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.reductions.shared.graph_map import GraphMap
from lfree_bench.reductions.shared.label_choice import Labels
from lfree_bench.reductions.shared.labelling import ONE_SOLUTION_PER_EDGE, require_buildable
from lfree_bench.runtime.control import Control


@dataclass(frozen=True, kw_only=True)
class Request:
    """Everything that a reduction is built from. `at_least` is k, a size of independent set.

    With `in_haste`, several small counting instances replace one that is within the limits but slow to build.
    """

    system: System
    graph: Graph
    control: Control
    at_least: int | None = None
    proportion: Fraction | None = None
    gadget: Labels | None = None
    avoid: Labels | None = None
    in_haste: bool = False


@dataclass(frozen=True)
class DecodedCounts:
    """The number of independent sets, and the whole vector z_t of Section 6 that it is an end of."""

    independent_sets: int
    z: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Reduction(ABC):
    """Verified instances of one graph. All else here can be restored from their provenance.

    A `max` or `decide` reduction has one instance and carries sizes and subsets; a `count` reduction may
    have several and carries counts. Vertices are the nodes of the graph that was given.
    """

    name: ClassVar[str]
    options: ClassVar[tuple[str, ...]] = ()  # the optional fields of `Request` that it reads

    instances: tuple[Instance, ...]
    graph_map: GraphMap

    @classmethod
    @abstractmethod
    def build(cls, request: Request) -> Self: ...

    @classmethod
    def require_fits(cls, equation: Equation, vertices: int, edges: int) -> None:
        """Refuse a graph whose size alone puts its set beyond the limits."""
        require_buildable(equation, ONE_SOLUTION_PER_EDGE.size(vertices, edges, equation.arity))

    @classmethod
    def instance_of(
        cls,
        request: Request,
        graph_map: GraphMap,
        elements: Labels,
        parameters: Mapping[str, Any],
        at_least: int | None = None,
    ) -> Instance:
        provenance = {
            "family": "reduction",
            "reduction": cls.name,
            "parameters": dict(parameters),
            "seed": request.control.seed,
            "graph_map": graph_map.to_json(),
        }
        return Instance(Problem((request.system,), elements), provenance, at_least)

    @property
    def instance(self) -> Instance:
        """The only instance."""
        if len(self.instances) > 1:
            raise InputError(f"this reduction has {len(self.instances)} instances; take one of `instances`")
        return self.instances[0]

    @property
    def parameters(self) -> Mapping[str, Any]:
        return self.instances[0].provenance["parameters"]

    @property
    def task(self) -> Literal["max", "decide", "count"]:
        """What to ask of the instances."""
        return "max" if self.instance.at_least is None else "decide"

    @property
    def offset(self) -> int:
        """The size of the largest free subset, less the independence number."""
        return self.graph_map.offset

    def set_answer(self, independence_number: int) -> int | bool:
        """The size of the largest free subset or, for a decision, whether it reaches the threshold."""
        size = independence_number + self.offset
        return size if self.instance.at_least is None else size >= self.instance.at_least

    def free_subset(self, independent_set: Iterable[Hashable]) -> Labels:
        """The free subset, `offset` larger, that matches an independent set."""
        graph = self.graph_map.graph
        number = {node: v for v, node in enumerate(graph.nodes)}
        try:
            vertices = {number[node] for node in independent_set}
        except KeyError as unknown:
            raise InputError(f"{unknown} is not a vertex of the graph") from None
        if not all(vertices.isdisjoint(graph.neighbours[v]) for v in vertices):
            raise InputError("those vertices are not an independent set")
        return self.graph_map.lift(vertices)

    def independent_set(self, free_subset: Iterable[int]) -> tuple[Hashable, ...]:
        """An independent set that is at most `offset` smaller than a free subset."""
        return tuple(self.graph_map.graph.nodes[v] for v in self.vertices_of(free_subset))

    def vertices_of(self, free_subset: Iterable[int]) -> list[int]:
        """`independent_set`, as vertex numbers."""
        return self.graph_map.project(free_subset)

    def set_counts(self, edge_profile: Sequence[int]) -> tuple[int, ...]:
        """Each instance's number of free subsets, if `edge_profile[j]` sets of vertices span j edges."""
        raise self._carries_no("counts")

    def decode_counts(self, counts: Sequence[int]) -> DecodedCounts:
        """From the number of free subsets of each instance, in the order of `instances`."""
        raise self._carries_no("counts")

    def _carries_no(self, what: str) -> NotApplicableError:
        return NotApplicableError(f"the {self.name} reduction does not carry {what} back to the graph")

    @abstractmethod
    def describe(self) -> str:
        """What the instances' answers say about the graph."""

    def __repr__(self) -> str:
        sizes = ", ".join(str(len(instance.problem.elements)) for instance in self.instances)
        return f"<Reduction {self.name} for {self.instances[0].problem.systems[0]}: {sizes} elements>"
