"""Shrink a hypergraph before searching it.

`minimal` keeps every independent set, so it serves counts too. `presolve` keeps only the optimum: a vertex
with one edge can be chosen, since any set can swap it for another vertex of that edge, and the edge then
shrinks. That alone turns the instance of a `max` reduction back into its graph.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lfree_bench.model.hypergraph import PAD, Hypergraph, Rows
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Subset
from lfree_bench.search.optima.graph_rules import Fold, reduce_graph
from lfree_bench.search.structure.components import Vertices

_LARGEST_TABLE = 4_096  # vertices, for a table of all their pairs
_SLOW_ROUNDS = 8  # rounds that remove under a hundredth of the edges; a long path would take one per vertex


@dataclass(frozen=True)
class Presolved:
    """The optimum of the original is that of `core` plus `offset`. Core vertex i was `names[i]`."""

    core: Hypergraph
    names: Vertices
    kept: Vertices
    folds: tuple[Fold, ...] = ()
    is_canonical: bool = False  # no vertex with an edge was chosen or dropped in preference to another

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

    columns = np.array(rows.T, np.int64, order="C") + 1
    pairs = columns[0][is_pair] * (order + 1) + columns[1][is_pair]
    table = np.zeros((order + 1) ** 2 if order <= _LARGEST_TABLE else 0, bool)
    if len(table):
        table[pairs] = True
    covered = np.zeros(len(rows), bool)
    for high in range(len(columns) - 1):
        start = columns[high] * (order + 1)
        for low in columns[high + 1 :]:
            covered |= table.take(start + low) if len(table) else np.isin(start + low, pairs)
    return rows.compress(is_pair | ~covered, axis=0)


def minimal(hypergraph: Hypergraph) -> tuple[Hypergraph, Vertices]:
    """Drop the vertices that are edges by themselves and the edges that contain a pair; name the rest."""
    rows, names = hypergraph.rows, np.arange(hypergraph.order)
    alone = rows[:, 0] if rows.shape[1] == 1 else rows[rows[:, 1] == PAD, 0]
    if len(alone):
        names = np.delete(names, alone)
        renamed = np.full(hypergraph.order + 1, PAD - 1, np.int32)
        renamed[names], renamed[PAD] = np.arange(len(names)), PAD
        rows = renamed.take(rows)  # which keeps the order, so the rows need no sorting
        rows = rows.compress(np.logical_and.reduce([column >= PAD for column in rows.T]), axis=0)
    rows = _without_supersets_of_pairs(len(names), rows)
    if len(rows) < hypergraph.size:
        rank = max(1, sum(bool((column != PAD).any()) for column in rows.T))
        hypergraph = Hypergraph(len(names), np.ascontiguousarray(rows[:, :rank]))
    return hypergraph, names


def _safe_choices(hypergraph: Hypergraph) -> Vertices:
    """The vertices with at most one edge, less one from each edge that has no other kind."""
    safe = np.append(hypergraph.degrees() <= 1, True)  # the extra entry answers for PAD
    if safe[:-1].any():
        safe[hypergraph.rows[safe[hypergraph.rows].all(axis=1), 0]] = False
    return np.flatnonzero(safe[:-1])


def presolve(hypergraph: Hypergraph, control: Control) -> Presolved:
    core, names = minimal(hypergraph)
    kept, slow_rounds, edges = [np.empty(0, np.int64)], 0, core.size
    shared = True
    while slow_rounds < _SLOW_ROUNDS and len(chosen := _safe_choices(core)):
        control.check()
        kept.append(names[chosen])
        shared = shared and not core.degrees()[chosen].any()
        size, rest = core.size, np.delete(np.arange(core.order), chosen)
        core, left = minimal(core.induced(rest, chosen))
        names = names[rest[left]]
        slow_rounds += 100 * (size - core.size) < size
    if core.rank != 2:
        return Presolved(core, names, np.concatenate(kept), is_canonical=shared)
    graph, left, taken, folds = reduce_graph(core, control)
    renamed = tuple((int(names[middle]), int(names[a]), int(names[b])) for middle, a, b in folds)
    canonical = shared and graph.size == edges
    return Presolved(graph, names[left], np.concatenate([*kept, names[taken]]), renamed, canonical)
