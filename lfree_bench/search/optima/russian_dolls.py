"""Russian-doll search on any hypergraph: solve the first vertex, the first two, and so on.

Each optimum is the last one or one more, and bounds every later search that has only those vertices left.
"""

from dataclasses import replace

import numpy as np

from lfree_bench.model.hypergraph import PAD, Hypergraph
from lfree_bench.model.limits import require_within
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Bounds, Progress, Subset, Tally
from lfree_bench.search.kernels.bits import width_for
from lfree_bench.search.kernels.conflicts import build_trie
from lfree_bench.search.kernels.orders import peeled
from lfree_bench.search.optima.kernels.doll_step import Extension
from lfree_bench.search.optima.kernels.local_search import LocalSearch
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.search.splitting.walks import digest

_LOCAL_STEPS_PER_NODE = 8  # about a tenth of the time
_LONGEST_LOCAL_TURN = 10**8


class _Dolls:
    """Works on the vertices renumbered so that the busiest are highest, and so are decided first."""

    def __init__(
        self, hypergraph: Hypergraph, local: LocalSearch, control: Control, explorer: Explorer
    ) -> None:
        require_within("part", hypergraph.order, "the search", "use another back end")
        self.control, self.explorer = control, explorer
        self.names = peeled(local.incidence, True)[::-1]
        self._place: list[int] = self.names.argsort().tolist()
        self.ranked = hypergraph.induced(self.names)
        self.room = np.zeros(hypergraph.order, np.int64)
        self.best: Subset = ()
        width = width_for(hypergraph.order)
        trie = build_trie(self.ranked, width)
        self._tree = Extension(digest(self.ranked.rows), width, trie, 0, 0, self.room, 0, 0 * self.room)
        self._first_row = self.ranked.rows[:, 0].searchsorted(np.arange(hypergraph.order + 1))

    def tree(self, first: int, size: int, first_only: bool = True, listing: bool = False) -> Extension:
        return replace(
            self._tree, first=first, size=size, room=self.room.copy(), first_only=first_only, listing=listing
        )

    def original(self, subset: Subset) -> Subset:
        return tuple(self.names[list(subset)].tolist())

    def _admits(self, vertex: int) -> bool:
        inside = np.zeros(self.ranked.order + 1, bool)
        inside[[*self.best, vertex, PAD]] = True
        rows = self.ranked.rows[self._first_row[vertex] : self._first_row[vertex + 1]]
        return not inside[rows].all(axis=1).any()

    def add(self, vertex: int, hint: Subset) -> None:
        """Solve up to `vertex`. `hint` is any independent set, whose start may spare the search."""
        hinted = sorted(place for other in hint if (place := self._place[other]) <= vertex)
        if len(hinted) > len(self.best):
            self.best = tuple(hinted)
        elif self._admits(vertex):
            self.best = (*self.best, vertex)
        else:
            self.room[vertex] = len(self.best) + 1
            found = self.explorer.explore(self.tree(vertex, len(self.best) + 1), self.control).sets
            self.best = found[0] if found else self.best
        self.room[vertex] = len(self.best)


class DollSearch:
    """Solves one more vertex after another. After a stop it goes on with the vertex that it had reached."""

    def __init__(
        self, hypergraph: Hypergraph, local: LocalSearch, bounds: Bounds, control: Control, explorer: Explorer
    ) -> None:
        self.dolls = _Dolls(hypergraph, local, control, explorer)
        self.solved = self._nodes = 0
        self.hint = bounds.best or ()
        self._local, self._bounds = local, bounds

    def step(self, control: Control) -> None:
        dolls, local, bounds = self.dolls, self._local, self._bounds
        dolls.control, started = control, dolls.explorer.nodes
        control.check()
        due = _LOCAL_STEPS_PER_NODE * self._nodes - local.steps
        if due > local.steps:
            self.hint = max(
                local.improve(min(due, _LONGEST_LOCAL_TURN), bounds.enough, control), self.hint, key=len
            )
        dolls.add(self.solved, self.hint)
        self.solved, self._nodes = self.solved + 1, self._nodes + dolls.explorer.nodes - started
        found = dolls.original(dolls.best) if len(dolls.best) > len(self.hint) else self.hint
        bounds.report(Progress(found, len(dolls.best) + len(dolls.names) - self.solved))


def _first_guess(hypergraph: Hypergraph, bounds: Bounds, control: Control) -> LocalSearch:
    local = LocalSearch(hypergraph, control.seed)
    bounds.report(Progress(local.improve(min(hypergraph.order**3, 10**8), bounds.enough, control)))
    return local


def search_dolls(hypergraph: Hypergraph, bounds: Bounds, control: Control, explorer: Explorer) -> None:
    local = _first_guess(hypergraph, bounds, control)
    if not bounds.settled:
        search = DollSearch(hypergraph, local, bounds, control, explorer)
        while not bounds.settled:
            search.step(control)


def count_maximum(hypergraph: Hypergraph, listing: bool, control: Control, explorer: Explorer) -> Tally:
    bounds = Bounds(hypergraph.order)
    local = _first_guess(hypergraph, bounds, control)
    search = DollSearch(hypergraph, local, bounds, control, explorer)
    for _ in range(hypergraph.order):
        search.step(control)
    dolls = search.dolls
    size, count, sets = len(dolls.best), 0, list[Subset]()
    for first in np.flatnonzero(dolls.room == size).tolist():
        walk = explorer.explore(dolls.tree(first, size, first_only=False, listing=listing), control)
        count += walk.counts[0]
        sets += map(dolls.original, walk.sets)
    return Tally(count, size=size, subsets=tuple(sets) if listing else None)
