"""Optima and counts on any set of small span, by Russian dolls: one highest vertex after another."""

from collections import Counter

import numpy as np

from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountKind
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Bounds, Progress, Tally
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.search.splitting.walks import Walk
from lfree_bench.search.structure.shapes import Grid
from lfree_bench.search.sums.kernels.sum_walk import SumWalk
from lfree_bench.search.sums.sum_tables import sum_tables


class SumSearch:
    """`room[v]` is the optimum on the vertices 0..v, once `maximise` has come that far."""

    def __init__(self, problem: Problem, control: Control, explorer: Explorer) -> None:
        grid = Grid.of(problem.elements)
        self.tables, self.positions = (
            sum_tables(problem, grid.low, grid.step, grid.length - 1),
            grid.positions,
        )
        self.order, self.control, self.explorer = len(problem.elements), control, explorer
        self.room = np.zeros(self.order, np.int64)

    def _sets(self, first: int, size: int, first_only: bool, listing: bool = False) -> Walk:
        room, none = np.append(self.room[:first], size), np.zeros(first + 1, np.int64)
        tree = SumWalk(self.tables, self.positions, False, first, size, room, 0, none, first_only, listing)
        return self.explorer.explore(tree, self.control)

    def maximise(self, bounds: Bounds) -> None:
        bounds.report(Progress(()))
        for vertex in range(self.order):
            size = int(self.room[vertex - 1]) if vertex else 0
            found = self._sets(vertex, size + 1, first_only=True).sets
            self.room[vertex] = size = size + bool(found)
            bounds.report(Progress(found[0] if found else None, size + self.order - 1 - vertex))
            if bounds.at_least is not None and bounds.settled:
                return

    def count(self, kind: CountKind, listing: bool) -> Tally:
        """Any kind but the maximal sets."""
        if kind == "maximum":
            self.maximise(Bounds(self.order))
            if not (size := int(self.room[-1])):
                return Tally(1, size=0, subsets=((),) if listing else None)
            walks = [self._sets(int(top), size, False, listing) for top in np.flatnonzero(self.room == size)]
            subsets = tuple(one for walk in walks for one in walk.sets) if listing else None
            return Tally(sum(walk.counts[0] for walk in walks), size=size, subsets=subsets)
        totals = Counter({0: 1})
        for top in range(self.order):
            walk = self.explorer.explore(
                SumWalk.counting(self.tables, self.positions, False, top), self.control
            )
            totals.update(dict(enumerate(walk.counts)))
        by_size = tuple(totals[size] for size in range(max(totals) + 1))
        return Tally(totals.total(), by_size if kind == "by-size" else None)
