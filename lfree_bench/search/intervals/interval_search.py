"""Search on an interval under a translation-invariant equation, one length after another.

Every window of L positions holds at most the optimum for L, so a set that beats length - 1 holds both ends,
and only such *spanning* sets are searched. Any other set is a shorter spanning one, moved along. If the
equation is mirrored, a set and its mirror image need not both be met.
"""

from collections.abc import Sequence

import numpy as np

from lfree_bench.errors import InputError, VerificationError
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Bounds, Progress, Subset
from lfree_bench.search.counts.kernels.enumeration import Counting
from lfree_bench.search.intervals.kernels import rulers
from lfree_bench.search.intervals.kernels.progressions.layout import LONGEST
from lfree_bench.search.intervals.kernels.progressions.sweep import Progressions
from lfree_bench.search.intervals.symmetry import Symmetry
from lfree_bench.search.intervals.windows import Windows
from lfree_bench.search.kernels.bits import Width, width_for
from lfree_bench.search.kernels.conflicts import Trie, build_trie
from lfree_bench.search.optima.kernels.doll_step import Extension
from lfree_bench.search.optima.kernels.local_search import LocalSearch
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.search.splitting.walks import Tree, Walk
from lfree_bench.search.sums.kernels.sum_walk import SumWalk
from lfree_bench.search.sums.sum_tables import Tables, sum_tables

_LOCAL_SEARCH_AFTER = 30_000_000  # about as many hundredths of a microsecond
_LOCAL_SEARCH_EDGES = 500_000
_LOCAL_SEARCH_STEPS = 30_000_000


class Interval:
    """`optima[L]` is the optimum for L positions. Those of `assumed`, from L = 1, are taken on trust.

    With `sums`, the search works from the sums of the chosen elements, and no hypergraph is built.
    """

    def __init__(
        self,
        windows: Windows,
        symmetry: Symmetry,
        control: Control,
        explorer: Explorer,
        assumed: Sequence[int] = (),
        sums: bool = False,
    ) -> None:
        self.windows, self.symmetry, self.control, self.explorer = windows, symmetry, control, explorer
        self.optima = [0, *(assumed or [1])]
        self.best: Subset = (0,)
        self.sums = sums
        self.guessed = sums  # has a good set of the whole interval been sought?
        self._linked: tuple[int, Width, Trie] | None = None

    def under(self, control: Control) -> "Interval":
        """Go on with another deadline."""
        self.control = self.windows.control = control
        return self

    def _link(self, length: int) -> tuple[int, Width, Trie]:
        """The hypergraph given that position 0 is chosen, in which position p is vertex p - 1."""
        if self._linked is None or self._linked[0] < length - 1:
            hypergraph = self.windows.at_least(length)
            link = hypergraph.induced(np.arange(1, hypergraph.order), [0])
            self._linked = link.order, width_for(link.order), build_trie(link, width_for(link.order))
        return self._linked

    def _tables(self, length: int) -> Tables:
        low, second = self.windows.problem.elements[:2]
        return sum_tables(self.windows.problem, low, second - low, length - 1)

    def _spanning(self, length: int, size: int, first_only: bool, listing: bool = False) -> Walk:
        """Sets of `size` with both ends. `counts[0]` is their number unless `first_only`."""
        walk = self._walk(length, size, first_only, listing)
        for one in walk.sets:  # it may come from a ledger
            if len(set(one)) != size or (min(one), max(one)) != (0, length - 1):
                raise VerificationError(f"a set said to have {size} elements and span {length} does not")
        return walk

    def _walk(self, length: int, size: int, first_only: bool, listing: bool) -> Walk:
        if size < 2:
            return Walk(0, 0, True, ((0,),) * (length == 1), (int(length == 1),))
        if self.symmetry.progressions and length <= LONGEST:
            tree = Progressions(length, size, tuple(self.optima[:length]), first_only)
            walk = self.explorer.explore(tree, self.control)
            mirrors = () if first_only else (tuple(length - 1 - p for p in one[::-1]) for one in walk.sets)
            sets = tuple(dict.fromkeys([*walk.sets, *mirrors]))
            return walk._replace(sets=sets, counts=(len(sets),))
        if self.symmetry.rulers and length <= rulers.LONGEST:
            marked = rulers.Rulers(length, size, tuple(self.optima[:length]), first_only, listing)
            return self.explorer.explore(marked, self.control)

        optima = np.array([*self.optima[:length], size], np.int64)
        quota, quota_room, half = 0, np.zeros(length - 1, np.int64), length // 2
        if first_only and self.symmetry.mirrored:  # the upper half, with the centre, may hold half of the set
            quota, quota_room[half - 1 :] = (size + 1) // 2, optima[1 : length - half + 1]
        sought = length - 2, size - 1, optima[2:] - 1, quota, quota_room, first_only, listing
        dolls: Tree
        if self.sums:
            dolls = SumWalk(self._tables(length), np.arange(1, length), True, *sought)
        else:
            _, width, trie = self._link(length)
            dolls = Extension("interval", width, trie, *sought)
        walk = self.explorer.explore(dolls, self.control)
        return walk._replace(sets=tuple((0, *(vertex + 1 for vertex in one[::-1])) for one in walk.sets))

    def extend(self) -> None:
        """Find the next optimum."""
        found = self._spanning(len(self.optima), self.optima[-1] + 1, first_only=True).sets
        self.best = found[0] if found else self.best
        self.optima.append(self.optima[-1] + bool(found))

    def witness(self, size: int) -> Subset:
        """A set of at least `size`, which an optimum reaches. An assumed one has to be searched for."""
        if len(self.best) < size:
            length = self.optima.index(size)
            found = self._spanning(length, size, first_only=True).sets
            if not found:
                raise InputError(
                    f"the assumed optima are false: they give {size} at n = {length}, but no set does"
                )
            self.best = found[0]
        return self.best

    def spanning_maximum(self, length: int, listing: bool = False) -> Walk:
        """The sets with both ends that reach the optimum for `length`."""
        return self._spanning(length, self.optima[length], first_only=False, listing=listing)

    def ends_fit(self, length: int) -> bool:
        """May the two ends be free together?"""
        if self.sums:  # the walk itself finds no set if they are not
            return True
        _, _, trie = self._link(length)
        return bool(trie.allowed[length - 2 >> 6] >> np.uint64(length - 2 & 63) & np.uint64(1))

    def spanning_sets(self, length: int, by_size: bool) -> Tree:
        """The sets with both ends, less position 0."""
        if self.sums:
            return SumWalk.counting(self._tables(length), np.arange(1, length), True, length - 2)
        _, width, trie = self._link(length)
        return Counting("interval", width, trie, by_size, first=length - 2)

    def upper_bound(self, order: int) -> int:
        """From the optima so far, by cutting `order` positions into windows."""
        length = min(order, len(self.optima) - 1)
        best = self.optima[length]
        if not self.symmetry.cyclic:
            return min(
                order // part * self.optima[part] + self.optima[order % part]
                for part in range(max(1, length - 8), length + 1)
            )
        # A set of best + 1 on the circle has a gap of at least the average, and the rest is one window.
        return best if length > order + order // -(best + 1) else order * best // length

    def maximise(self, bounds: Bounds) -> None:
        order = len(self.windows.problem.elements)
        while True:
            bounds.report(Progress(self.best, self.upper_bound(order)))
            if not bounds.settled and self.optima[-1] >= bounds.enough:
                bounds.report(Progress(self.witness(bounds.enough)))
            if not bounds.settled and not self.guessed and self._is_long():
                bounds.report(Progress(self._guess(bounds.enough)))
                self.guessed = True
            if bounds.settled:
                return
            self.extend()

    @property
    def work(self) -> int:
        """Done so far, in about hundredths of a microsecond."""
        return self.explorer.nodes * (1 if self.symmetry.progressions else 4 if self.symmetry.rulers else 16)

    def _is_long(self) -> bool:
        """Long enough that a stop is likely, when the user will want a good set of the whole interval."""
        return len(self.best) < self.optima[-1] or self.work > _LOCAL_SEARCH_AFTER

    def _guess(self, enough: int) -> Subset:
        hypergraph = self.windows.build(self.windows.longest_within(_LOCAL_SEARCH_EDGES))
        return LocalSearch(hypergraph, self.control.seed).improve(_LOCAL_SEARCH_STEPS, enough, self.control)
