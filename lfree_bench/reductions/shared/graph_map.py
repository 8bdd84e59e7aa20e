"""Corollaries 3.3 and 3.4: independent sets to free subsets, and back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

from lfree_bench.model.graph import Graph
from lfree_bench.model.integers import from_decimal, json_integers
from lfree_bench.reductions.shared.label_choice import Labels


@dataclass(frozen=True)
class GraphMap:
    """Which integers stand for which part of `graph`.

    `edge_labels[e]` holds all of edge e's share of A_E. If e = vw was subdivided into a path v-a-b-w,
    `detours` holds (v, x_a, x_b). `padding` is the free part of whatever was added to A afterwards.
    """

    graph: Graph
    vertex_labels: Labels
    edge_labels: tuple[Labels, ...]
    detours: tuple[Labels, ...] = ()
    padding: Labels = ()

    @property
    def offset(self) -> int:
        """How much larger the largest free subset is than the largest independent set."""
        return sum(map(len, self.edge_labels)) + len(self.detours) + len(self.padding)

    @property
    def labels(self) -> Labels:
        """The set A."""
        detours = (detour[1:] for detour in self.detours)
        return tuple(chain(dict.fromkeys(self.vertex_labels), *self.edge_labels, *detours))

    def lift(self, vertices: Iterable[int]) -> Labels:
        """Corollary 3.3: the free subset, `offset` larger, that matches an independent set."""
        chosen = set(vertices)
        labels = [self.vertex_labels[v] for v in chosen]
        labels += [far if v in chosen else near for v, near, far in self.detours]
        return tuple(sorted(chain(labels, self.padding, *self.edge_labels)))

    def project(self, subset: Iterable[int]) -> list[int]:
        """Corollary 3.4: an independent set that is at most `offset` smaller than a free subset.

        An edge with both ends in a free subset lacks one of its own labels, which pays for dropping an end.
        """
        present = set(subset)
        return self.extend([], (v for v, label in enumerate(self.vertex_labels) if label in present))

    def extend(self, independent: Iterable[int], candidates: Iterable[int]) -> list[int]:
        """Add, in turn, each candidate that keeps the set independent."""
        chosen = set(independent)
        for v in candidates:
            if chosen.isdisjoint(self.graph.neighbours[v]):
                chosen.add(v)
        return sorted(chosen)

    def to_json(self) -> dict[str, Any]:
        return {
            "vertices": self.graph.names,
            "edges": [list(edge) for edge in self.graph.edges],
            "vertex_labels": json_integers(self.vertex_labels),
            "edge_labels": [json_integers(labels) for labels in self.edge_labels],
            "detours": [json_integers(detour) for detour in self.detours],
            "padding": json_integers(self.padding),
            "offset": self.offset,
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "GraphMap":
        graph = Graph.joining(stored["vertices"], ((int(v), int(w)) for v, w in stored["edges"]))
        restored = cls(
            graph,
            _integers(stored["vertex_labels"]),
            tuple(map(_integers, stored["edge_labels"])),
            tuple(map(_integers, stored["detours"])),
            _integers(stored["padding"]),
        )
        if len(restored.vertex_labels) != graph.order or restored.offset != stored["offset"]:
            raise ValueError("the labels do not fit the graph")
        return restored


def _integers(values: Iterable[int | str]) -> Labels:
    return tuple(value if isinstance(value, int) else from_decimal(value) for value in values)
