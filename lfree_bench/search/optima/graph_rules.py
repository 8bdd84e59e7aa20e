"""Reductions that keep the independence number of a graph.

- Domination. If u is next to v and to all other neighbours of v, a set can swap u for v, so u is dropped.
- A vertex with no neighbour is taken.
- Folding. If v has just two neighbours and they are not adjacent, some optimum holds v or else both of them.
  The three become one vertex that stands for "both", and the optimum falls by one.
"""

import numpy as np

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.structure.components import Vertices

Fold = tuple[int, int, int]  # the vertex, whose name the merged one takes, and its two neighbours


def _closed_neighbourhoods(graph: Hypergraph) -> dict[int, set[int]]:
    ends = np.concatenate([graph.rows, graph.rows[:, ::-1]])
    others = ends[ends[:, 0].argsort(), 1].tolist()
    stops = graph.degrees().cumsum().tolist()
    return {
        v: {v, *others[start:stop]} for v, (start, stop) in enumerate(zip([0, *stops], stops, strict=False))
    }


def reduce_graph(graph: Hypergraph, control: Control) -> tuple[Hypergraph, Vertices, Vertices, list[Fold]]:
    """The reduced graph, the old names of its vertices, the vertices taken, and the folds in order."""
    around = _closed_neighbourhoods(graph)
    waiting = dict.fromkeys(around)  # ordered, so that the result is the same in every process
    taken: list[int] = []
    folds: list[Fold] = []

    def remove(vertex: int) -> set[int]:
        others = around.pop(vertex) - {vertex}
        waiting.pop(vertex, None)
        for other in sorted(others):
            around[other].remove(vertex)
            waiting[other] = None
        return others

    steps = 0
    while waiting:
        if (steps := steps + 1) % 1024 == 0:
            control.check()
        vertex, _ = waiting.popitem()
        own = around[vertex]
        if dominating := [other for other in own if own <= around[other] and other != vertex]:
            for other in sorted(dominating):
                remove(other)
        elif len(own) == 1:
            taken.append(vertex)
            remove(vertex)
        elif len(own) == 3:
            left, right = sorted(own - {vertex})
            folds.append((vertex, left, right))
            own |= remove(left) | remove(right)
            for other in own:
                around[other].add(vertex)

    names = np.fromiter(around, np.int64)
    if len(names) < graph.order:
        pairs = [(vertex, other) for vertex, own in around.items() for other in own if other < vertex]
        graph = Hypergraph.from_rows(len(names), names.searchsorted(np.array(pairs, np.int64).reshape(-1, 2)))
    return graph, names, np.array(taken, np.int64), folds
