"""Let branch and cut, a tree search and local search take turns, and favour the one likely to finish.

The tree searches visit a node a hundred times faster, and win where sets are small or the hypergraph is.
Branch and cut wins where its bound is close. Either can be a thousand times the faster, and the size does not
always tell which. So turns grow longer, and after each the method with the worse forecast gets a smaller
share.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.limits import limit
from lfree_bench.runtime.control import CLOCK, Control, Stopped
from lfree_bench.search.bounds import Bounds, Progress
from lfree_bench.search.optima import cut_search
from lfree_bench.search.optima.graph_optimum import search_graph
from lfree_bench.search.optima.kernels.local_search import LocalSearch
from lfree_bench.search.optima.kernels.weighted_search import WeightedSearch
from lfree_bench.search.optima.russian_dolls import DollSearch
from lfree_bench.search.optima.symmetries import Symmetries
from lfree_bench.search.splitting.explorer import Explorer

_FIRST_TURN = 0.004  # seconds
_SECONDS_PER_EDGE = 5e-8  # added to it
_HEAD_START = 12  # first turns, for the method that the hypergraph's size favours
_LEAST_SHARE = 1 / 16
_LOCAL_SHARE = 1 / 30  # for each of the two local searches
_LEAST_LOCAL, _LOCAL_SLICE = 300_000, 10**7  # nanoseconds
_SMALL_ORDER, _SMALL_SIZE, _SMALL_DEGREE = 80, 20_000, 3  # the dolls go first on so few vertices and edges
_DOLLS_ORDER, _DOLLS_SET = 256, 100  # and have no turn beyond both of these
_DENSE_DEGREE = 11  # from here on, a graph is better covered by whole cliques than by fractions
_HOPEFUL = 8  # a forecast of so many times what has been spent


class Stepwise(NamedTuple):
    """A search of `length` ever harder steps. `advance` goes on until it is stopped, and can be repeated."""

    advance: Callable[[Control], None]
    position: Callable[[], int]
    length: int


def can_take(part: Hypergraph) -> bool:
    return (
        part.order <= min(cut_search.MOST_VERTICES, limit("part"))
        and part.size <= cut_search.MOST_EDGES
        and part.rank <= cut_search.WIDEST_EDGE
    )


def _share(lead: float) -> float:
    """Of a turn, for a method whose forecast is better than the other's by the logarithm `lead`."""
    return max(_LEAST_SHARE, math.exp(min(0, lead / 2)))


class Turns:
    """Settles `bounds` for a part with no edge of one vertex. `steps` replaces the Russian dolls."""

    def __init__(
        self,
        part: Hypergraph,
        bounds: Bounds,
        explorer: Explorer,
        symmetries: Symmetries | None = None,
        steps: Stepwise | None = None,
    ) -> None:
        self._part, self._bounds, self._explorer, self._symmetries = part, bounds, explorer, symmetries
        self._steps = steps or Stepwise(self._advance_dolls, self._dolls_solved, part.order)
        self._dolls: DollSearch | None = None
        self._reached = [(0.0, 0)]  # the seconds that the steps have had, and how far that took them
        self._cut_done = [(0.0, 0.0)]  # the same for branch and cut, as a share of its tree
        self._turn = _FIRST_TURN + _SECONDS_PER_EDGE * part.size
        self.head_start = _HEAD_START * self._turn
        self._seed = 0
        self._is_dense_graph = part.rank == 2 and 2 * part.size >= _DENSE_DEGREE * part.order
        small = part.order <= _SMALL_ORDER and _SMALL_DEGREE * part.order <= part.size <= _SMALL_SIZE
        self._tree_first = self._is_dense_graph or (small and part.rank > 2 and steps is None)

    @property
    def _cut_seconds(self) -> float:
        return self._cut_done[-1][0]

    @cached_property
    def _tabu(self) -> LocalSearch:
        return LocalSearch(self._part, self._seed)

    @cached_property
    def _weighted(self) -> WeightedSearch:
        return WeightedSearch(self._tabu.incidence, self._seed)

    @cached_property
    def _cuts(self) -> cut_search.CutSearch:
        return cut_search.CutSearch(self._part, self._tabu.incidence, self._bounds, self._symmetries)

    def advance(self, control: Control, while_hopeful: bool = False) -> None:
        """Can be repeated after a stop. `while_hopeful` also returns once no end is in sight."""
        part, bounds, self._seed = self._part, self._bounds, control.seed
        if self._tree_first:
            self._tree_first = False
            if self._is_dense_graph:
                with suppress(Stopped):
                    search_graph(part, bounds, control.child(self.head_start), self._explorer)
            else:
                self._give_steps(self.head_start, control)
        while not bounds.settled:
            control.check()
            cuts, steps = self._forecasts()
            spent = self._cut_seconds + self._reached[-1][0]
            if self._cut_seconds and min(cuts, steps) > math.log(_HOPEFUL * spent):
                if while_hopeful:
                    return
                if self._is_dense_graph:
                    return search_graph(part, bounds, control, self._explorer)
            both_known = max(cuts, steps) < math.inf
            self._give_cuts(self._turn * (_share(steps - cuts) if both_known else 1), control)
            if spent >= self.head_start and self._steps_may_finish():
                self._give_steps(self._turn * (_share(cuts - steps) if both_known else 1 / 4), control)
            self._turn *= 2 if control.remaining else 1

    def _steps_may_finish(self) -> bool:
        small = self._part.order <= _DOLLS_ORDER or self._bounds.size <= _DOLLS_SET
        return self._part.rank > 2 and (small or self._steps.advance != self._advance_dolls)

    def _cut_forecast(self) -> float:
        """At the pace since an eighth of the time, as the first branches may be trivial."""
        seconds, done = self._cut_done[-1]
        then, done_then = [one for one in self._cut_done if 8 * one[0] <= seconds][-1]
        return math.log(seconds + (seconds - then) * max(0, 1 - done) / max(1e-18, done - done_then))

    def _forecasts(self) -> tuple[float, float]:
        """The logarithms of the seconds that branch and cut and the steps would need in all."""
        cuts = self._cut_forecast() if self._cut_seconds else math.inf
        seconds, position = self._reached[-1]
        earlier = [one for one in self._reached[1:] if 2 * one[0] <= seconds] or self._reached[1:2]
        if not earlier or earlier[-1][0] >= seconds:
            return cuts, math.inf
        growth = math.log(seconds / earlier[-1][0]) / max(0.5, position - earlier[-1][1])
        return cuts, math.log(seconds) + growth * (self._steps.length - position)

    def _give_cuts(self, seconds: float, control: Control) -> None:
        started, bounds, cuts = CLOCK.now(), self._bounds, self._cuts
        nodes = cuts.nodes
        try:
            if not nodes and not bounds.settled:
                cuts.start()
            self._search_locally(max(_LEAST_LOCAL, int(1e9 * _LOCAL_SHARE * self._turn)), control)
            if not bounds.settled:
                cuts.advance(control.child(seconds))
        finally:
            self._explorer.nodes += cuts.nodes - nodes
            self._cut_done.append((self._cut_seconds + (CLOCK.now() - started + 1e-9), cuts.done))

    def _search_locally(self, work: int, control: Control) -> None:
        """Weights do best on sparse hypergraphs, and tabu on dense ones."""
        bounds = self._bounds
        while work > 0 and not bounds.settled and control.remaining:
            now, work = min(work, _LOCAL_SLICE), work - _LOCAL_SLICE
            bounds.report(Progress(self._weighted.improve(bounds.best or (), now, bounds.enough)))
            if not bounds.settled:
                bounds.report(Progress(self._tabu.improve(now // 3, bounds.enough, control)))

    def _give_steps(self, seconds: float, control: Control) -> None:
        """The first turn is in two parts, as a forecast needs two points."""
        for share in (1 / 3, 2 / 3) if len(self._reached) == 1 else (1,):
            started = CLOCK.now()
            with suppress(Stopped):
                if not self._bounds.settled:
                    self._steps.advance(control.child(share * seconds))
            self._reached.append(
                (self._reached[-1][0] + CLOCK.now() - started + 1e-9, self._steps.position())
            )

    def _advance_dolls(self, control: Control) -> None:
        bounds = self._bounds
        if self._dolls is None:
            bounds.report(
                Progress(self._tabu.improve(min(self._part.order**3, 10**6), bounds.enough, control))
            )
            self._dolls = DollSearch(self._part, self._tabu, bounds, control, self._explorer)
        self._dolls.hint = bounds.best or ()
        while not bounds.settled:
            self._dolls.step(control)

    def _dolls_solved(self) -> int:
        return self._dolls.solved if self._dolls else 0
