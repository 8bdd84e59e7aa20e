"""Share out the time for annealing: ever longer rounds, the last of which ends with the deadline."""

from collections.abc import Callable

from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Subset
from lfree_bench.search.large_sets.growth import Grower, Schedule

_FIRST_WORK = 15_000_000
_GROWTH = 4
_AFRESH, _POLISHING = (3.5, 8.5), (5.0, 9.0)  # mu at the start and at the end
_IDLE_ROUNDS = 2


class Cooling:
    """Improves on `start`, and passes each larger set to `found`, until one has `enough` vertices."""

    def __init__(self, grower: Grower, start: Subset, found: Callable[[Subset], None], enough: int) -> None:
        self.grower, self.best, self.found = grower, start, found
        self.enough = min(enough, grower.source.order)
        self.work, self.rounds = _FIRST_WORK, 0
        self._afresh = True  # did a random start come near the best set, when it was last tried?

    def _schedules(self, control: Control) -> list[Schedule]:
        seeds = range(self.rounds * control.threads, (self.rounds + 1) * control.threads)
        return [
            Schedule(
                *(
                    (((), self.work, *_AFRESH))
                    if self._afresh or seed % 2
                    else (self.best, self.work, *_POLISHING)
                ),
                control.seed * 1_000_003 + seed,
            )
            for seed in seeds
        ]

    def run(self, control: Control, patience: float) -> None:
        """Ends early once `patience` seconds have passed and the last rounds have gained nothing."""
        idle, started = 0, control.elapsed
        while len(self.best) < self.enough and (
            idle < _IDLE_ROUNDS or control.elapsed - started < 0.9 * patience
        ):
            before, schedules = control.elapsed, self._schedules(control)
            sets = self.grower.annealed(schedules, self.enough, control)
            seconds, self.rounds, idle = max(1e-3, control.elapsed - before), self.rounds + 1, idle + 1
            if fresh := [
                len(one) for one, schedule in zip(sets, schedules, strict=True) if not schedule.start
            ]:
                self._afresh = max(fresh) >= 0.97 * len(self.best)
            if len(best := max(sets, key=len)) > len(self.best):
                self.best, idle = best, 0
                self.found(best)
            left = control.remaining
            if left < 0.05 * seconds:
                return
            if (patient := patience - control.elapsed + started) > seconds:
                left = min(left, patient)
            # One long round does better than several short ones, so the last takes all that is left.
            growth = 0.95 * left / seconds
            self.work = max(_FIRST_WORK // 16, int(self.work * (growth if growth < _GROWTH**2 else _GROWTH)))
