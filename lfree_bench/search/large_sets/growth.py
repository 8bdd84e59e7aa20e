"""Greedy sets, packings and annealing for one problem, from its equations or from its listed edges."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Subset
from lfree_bench.search.large_sets.kernels import moves, scans
from lfree_bench.search.large_sets.kernels.solution_walks import BEST, RANDOM, SIZE, State
from lfree_bench.search.large_sets.kernels.sources import Ints, Source
from lfree_bench.search.splitting.walks import Flag

_POLL_SECONDS = 0.02
_DENSE = 16  # with fewer candidates than this for each member, trying them is quicker than keeping costs


class Schedule(NamedTuple):
    """Annealing begins at the free part of `start`, and mu goes from `hot` to `cold` during `work` steps."""

    start: Subset
    work: int
    hot: float
    cold: float
    seed: int
    swaps: float = 0.5


def _run(jobs: Sequence[Callable[[Flag], Any]], control: Control) -> list[Any]:
    """Each job gets a thread, and a flag that is raised at the deadline or on Ctrl-C."""
    stop = np.zeros(1, np.uint8)
    control.check()
    with ThreadPoolExecutor(len(jobs)) as pool:
        try:
            running = [pool.submit(job, stop) for job in jobs]
            while wait(running, _POLL_SECONDS).not_done and control.remaining:
                pass
        finally:
            stop[0] = 1
    return [future.result() for future in running]


class Grower:
    """A method that runs out of time returns what it has, which is still free, or still a packing."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.ascending = np.arange(source.order, dtype=np.int32)

    def _state(self, stop: Flag) -> State:
        order, depth = self.source.order, self.source.width + self.source.stride + 2
        members, place, cost, best = (np.zeros(order + 1, np.int32) for _ in range(4))
        picks, cursor, scalars = (np.zeros(max(depth, 16), np.int64) for _ in range(3))
        inside = np.zeros(order + 1, np.uint8)
        inside[order] = 1
        return State(members, place, inside, cost, best, picks, cursor, scalars, stop)

    @cached_property
    def _first_costs(self) -> Ints:
        state = self._state(np.zeros(1, np.uint8))
        scans.scan((self.source, state), self.ascending, 0, scans.BARRING)
        return state.cost

    def _filled(self, vertices: Ints, given: int, mode: int, stop: Flag) -> State:
        state = self._state(stop)
        state.cost[:] = self._first_costs
        scans.scan((self.source, state), vertices, given, mode)
        return state

    def completed(self, start: Subset, control: Control, others: Ints | None = None) -> Subset:
        """The free set `start`, and each of the `others` in turn unless it would complete a solution."""
        others = self.ascending if others is None else others
        vertices = np.append(np.array(start, np.int32), others)
        mode = scans.BY_TRIAL if _DENSE * len(start) > len(others) else scans.BY_COSTS
        [state] = _run([lambda stop: self._filled(vertices, len(start), mode, stop)], control)
        return (*start, *state.members[len(set(start)) : state.scalars[SIZE]].tolist())

    def packing(self, control: Control, descending: bool = False) -> int:
        """A number of solutions with no element in common. A free set lacks an element of each."""
        vertices = self.ascending[:: -1 if descending else 1].copy()
        return _run(
            [lambda stop: scans.scan((self.source, self._state(stop)), vertices, 0, scans.PACKING)], control
        )[0]

    def _anneal(self, schedule: Schedule, enough: int, stop: Flag) -> Subset:
        start, work, hot, cold, seed, swaps = schedule
        shuffled = np.random.default_rng(seed % 2**63).permutation(self.ascending)
        state = self._filled(np.append(np.array(start, np.int32), shuffled), 0, scans.BY_COSTS, stop)
        costs = state.cost[(state.inside == 0) & (state.cost < scans.BARRED)]
        unit = 1 if self.source.width else max(1, int(np.gcd.reduce(costs)))
        state.scalars[RANDOM] = seed % 2**63
        moves.anneal((self.source, state), work, hot, cold, swaps, unit, enough)
        return tuple(state.best[: state.scalars[BEST]].tolist())

    def annealed(self, schedules: Sequence[Schedule], enough: int, control: Control) -> list[Subset]:
        """The best set of each schedule. They run side by side."""
        return _run([partial(self._anneal, schedule, enough) for schedule in schedules], control)
