"""What a family is: a function from a random generator and named parameters to sets or graphs."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.limits import require_within
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.suites.recipes.fields import Field


@dataclass(frozen=True, eq=False)
class GraphSource:
    """A graph in a form that is small enough to keep thousands of, and to send to a worker.

    `edges` holds positions in `nodes`, sorted. `planted` is a maximum independent set by construction.
    `edge_profile`, where a formula gives it, counts the sets of vertices by the number of edges they span.
    """

    nodes: tuple[Hashable, ...]
    edges: NDArray[np.int32]
    planted: tuple[Hashable, ...] | None = None
    name: str | None = None
    edge_profile: Callable[[], tuple[int, ...]] | None = None

    @classmethod
    def of(cls, graph: nx.Graph, name: str | None = None) -> "GraphSource":
        position = {node: i for i, node in enumerate(graph)}
        return cls(tuple(graph), sorted_edges((position[u], position[v]) for u, v in graph.edges), name=name)

    def graph(self) -> nx.Graph:
        graph = nx.Graph()
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from((self.nodes[u], self.nodes[v]) for u, v in self.edges.tolist())
        return graph


@dataclass(frozen=True)
class MadeSet:
    """Any `largest` is a largest free subset for the `reason`, which `disjoint_solutions` may prove."""

    problem: Problem
    largest: tuple[int, ...] | None = None
    reason: str = ""
    disjoint_solutions: tuple[tuple[int, ...], ...] = ()


@dataclass(frozen=True, eq=False)
class SetMaker:
    """A set that depends on the equations. Both functions take those as a problem with no elements.

    `make` is left to a worker, as it may be slow. `knows_optimum` answers at once, or refuses the equations.
    """

    order: int
    make: Callable[[Problem], MadeSet]
    knows_optimum: Callable[[Problem], bool]


Source = GraphSource | SetMaker | Instance | range | tuple[int, ...]


@dataclass(frozen=True)
class Family:
    """`build(**parameters)` yields its sources, usually one. If `seeded`, it also takes `random`.

    The parameter `n`, where there is one, is the size that calibration grows.
    """

    name: str
    build: Callable[..., Iterable[Source]]
    parameters: Mapping[str, Field]
    graphs: bool = False
    seeded: bool = False


def sorted_edges(edges: Iterable[tuple[int, int]]) -> NDArray[np.int32]:
    """Each edge once and in one order, which says nothing of how the graph was made."""
    return np.array(sorted({(min(edge), max(edge)) for edge in edges}), np.int32).reshape(-1, 2)


def require_graph_size(vertices: int, edges: float) -> None:
    require_within("vertices", vertices, "the graph")
    require_within("edges", int(edges), "the graph")
