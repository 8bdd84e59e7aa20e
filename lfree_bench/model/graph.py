"""A graph as the constructions see it: numbered vertices and a sorted list of edges."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lfree_bench.errors import InputError

Edge = tuple[int, int]


@dataclass(frozen=True)
class Graph:
    """Vertex `i` is the caller's `nodes[i]`. Each edge `(v, w)` has `v < w`."""

    nodes: tuple[Hashable, ...]
    edges: tuple[Edge, ...]

    @classmethod
    def of(cls, graph: Any) -> "Graph":
        """From a simple networkx graph, in its node order."""
        if isinstance(graph, cls):
            return graph
        number = {node: i for i, node in enumerate(graph.nodes)}
        return cls.joining(number, ((number[v], number[w]) for v, w in graph.edges()))

    @classmethod
    def joining(cls, nodes: Iterable[Hashable], pairs: Iterable[Edge]) -> "Graph":
        listed = tuple(nodes)
        edges = tuple(sorted({(v, w) if v < w else (w, v) for v, w in pairs}))
        if not all(0 <= v < w < len(listed) for v, w in edges):
            raise InputError("each edge must join two different vertices of the graph")
        return cls(listed, edges)

    @property
    def order(self) -> int:
        return len(self.nodes)

    @cached_property
    def neighbours(self) -> tuple[tuple[int, ...], ...]:
        """For each vertex, its neighbours in ascending order."""
        lists: list[list[int]] = [[] for _ in self.nodes]
        for v, w in self.edges:
            lists[v].append(w)
            lists[w].append(v)
        return tuple(map(tuple, lists))

    @property
    def max_degree(self) -> int:
        return max(map(len, self.neighbours), default=0)

    @property
    def names(self) -> list[int | str]:
        """The nodes as JSON can hold them."""
        return [node if isinstance(node, int) else str(node) for node in self.nodes]
