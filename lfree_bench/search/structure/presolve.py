"""Shrink a hypergraph before searching it.

`minimal` keeps every independent set, so it serves counts too. `presolve` keeps only the optimum: a vertex
with one edge can be chosen, since any set can swap it for another vertex of that edge, and the edge then
shrinks. That alone turns the instance of a `max` reduction back into its graph.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from lfree_bench.model.hypergraph import PAD, Hypergraph, Rows
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Subset
from lfree_bench.search.optima.graph_rules import Fold, reduce_graph
from lfree_bench.search.structure.components import Vertices

_SLOW_ROUNDS = 8  # rounds that remove under a hundredth of the edges; a long path would take one per vertex


@dataclass(frozen=True)
class Presolved:
    """The optimum of the original is that of `core` plus `offset`. Core vertex i was `names[i]`."""

    core: Hypergraph
    names: Vertices
    kept: Vertices
    folds: tuple[Fold, ...] = ()

    @property
    def offset(self) -> int:
        return len(self.kept) + len(self.folds)

    def lift(self, subset: Iterable[int]) -> Subset:
        chosen = {*self.kept.tolist(), *self.names[np.fromiter(subset, np.int64)].tolist()}
        for middle, left, right in reversed(self.folds):
            chosen ^= {middle, left, right} if middle in chosen else {middle}
        return tuple(chosen)


def _without_supersets_of_pairs(order: int, rows: Rows) -> Rows:
    if rows.shape[1] < 3 or not (is_pair := rows[:, 2] == PAD).any():
        return rows

    def keys(high: int, low: int) -> Vertices:
        return (rows[:, high].astype(np.int64) + 1) * (order + 1) + rows[:, low]

    pairs, needed = keys(0, 1)[is_pair], np.ones(len(rows), bool)
    for high, low in combinations(range(rows.shape[1]), 2):
        needed &= ~np.isin(keys(high, low), pairs)
    return rows[needed | is_pair]


def minimal(hypergraph: Hypergraph) -> tuple[Hypergraph, Vertices]:
    """Drop the vertices that are edges by themselves and the edges that contain a pair; name the rest."""
    rows, names = hypergraph.rows, np.arange(hypergraph.order)
    alone = rows[:, 0] if rows.shape[1] == 1 else rows[rows[:, 1] == PAD, 0]
    if len(alone):
        names = np.delete(names, alone)
        hypergraph = hypergraph.induced(names)
    rows = _without_supersets_of_pairs(hypergraph.order, hypergraph.rows)
    if len(rows) < hypergraph.size:
        hypergraph = Hypergraph(hypergraph.order, np.ascontiguousarray(rows[:, (rows != PAD).any(axis=0)]))
    return hypergraph, names


def _safe_choices(hypergraph: Hypergraph) -> Vertices:
    """The vertices with at most one edge, less one from each edge that has no other kind."""
    safe = np.append(hypergraph.degrees() <= 1, True)  # the extra entry answers for PAD
    if safe[:-1].any():
        safe[hypergraph.rows[safe[hypergraph.rows].all(axis=1), 0]] = False
    return np.flatnonzero(safe[:-1])


def presolve(hypergraph: Hypergraph, control: Control) -> Presolved:
    core, names = minimal(hypergraph)
    kept, slow_rounds = [np.empty(0, np.int64)], 0
    while slow_rounds < _SLOW_ROUNDS and len(chosen := _safe_choices(core)):
        control.check()
        kept.append(names[chosen])
        size, rest = core.size, np.delete(np.arange(core.order), chosen)
        core, left = minimal(core.induced(rest, chosen))
        names = names[rest[left]]
        slow_rounds += 100 * (size - core.size) < size
    if core.rank != 2:
        return Presolved(core, names, np.concatenate(kept))
    graph, left, taken, folds = reduce_graph(core, control)
    renamed = tuple((int(names[middle]), int(names[a]), int(names[b])) for middle, a, b in folds)
    return Presolved(graph, names[left], np.concatenate([*kept, names[taken]]), renamed)
