"""Which sizes to try: up to the first that is too hard, and then a ladder of easier ones below it."""

import logging
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lfree_bench.errors import TooLargeError
from lfree_bench.runtime.control import Stopped

_log = logging.getLogger(__name__)

_GROWTH = 1.3
_CLOSE_ENOUGH = 1.03  # of sizes; beyond this, halving the gap only measures noise
_WIDEST_LADDER = 100  # the top rung takes at most this many times as long as the bottom one


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The median run at one size. If it was not `solved`, `seconds` is only a lower bound."""

    n: int
    elements: int
    seconds: float
    solved: bool


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """`n` is the least size tried that needed the time, or None if none did. `trials` ascend in size.

    `backend` names the back end or the entrant. `ladder` has the graded sizes, if any were asked for.
    """

    n: int | None
    seconds: float
    backend: str
    trials: tuple[Trial, ...]
    ladder: tuple[int, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "trials": [vars(trial) for trial in self.trials]}


def find_size(trial_at: Callable[[int], Trial | None], first: int, last: int) -> list[Trial]:
    """Grow until a size is too hard, then close the gap. `trial_at` gives None for a size that cannot be."""
    trials: list[Trial] = []
    easy, hard, n = first - 1, None, first
    while easy < n <= (last if hard is None else hard - 1):
        try:
            trial = trial_at(n)
        except (TooLargeError, Stopped) as error:
            if not trials and isinstance(error, TooLargeError):
                raise
            _log.warning("stopped at n = %d: %s", n, str(error) or "its threshold took too long to find")
            break
        if trial is None:
            n += 1
            continue
        trials.append(trial)
        _log.info("n = %d: %s%.2f s", n, "" if trial.solved else "over ", trial.seconds)
        easy, hard = (n, hard) if trial.solved else (easy, n)
        if hard is None:
            n = min(last, max(n + 1, int(n * _GROWTH)))
        else:
            n = (easy + hard) // 2 if hard > easy * _CLOSE_ENOUGH else easy
    return sorted(trials, key=lambda trial: trial.n)


def find_ladder(trial_at: Callable[[int], Trial | None], trials: list[Trial], rungs: int) -> tuple[int, ...]:
    """Sizes up to the first hard one, whose times rise by about equal factors. Adds to `trials`."""
    top = next((trial for trial in trials if not trial.solved), trials[-1])
    longest = max(top.seconds, 1e-3)
    # Up to twice the fastest time is mostly the solver's start-up, which says nothing of a size.
    shortest = min(longest / 2, max(longest / _WIDEST_LADDER, 2 * min(trial.seconds for trial in trials)))
    chosen = [top.n]
    for below in range(rungs - 2, -1, -1):
        wanted = shortest * (longest / shortest) ** (below / (rungs - 1))
        _try_near(trial_at, trials, wanted, chosen[-1])
        fitting = [trial for trial in trials if trial.solved and trial.n < chosen[-1]]
        if fitting:
            candidates = fitting[min(below, len(fitting) - 1) :]  # the smallest are left to the rungs below
            chosen.append(min(candidates, key=lambda one: abs(math.log(max(one.seconds, 1e-6) / wanted))).n)
    if len(chosen) < rungs:
        _log.warning("the ladder has only %d rungs, as there are no smaller sizes to try", len(chosen))
    return tuple(reversed(chosen))


def _try_near(trial_at: Callable[[int], Trial | None], trials: list[Trial], seconds: float, end: int) -> None:
    """Try the size below `end` that should take `seconds`, if time grows exponentially between two trials."""
    quicker = [i for i, trial in enumerate(trials) if trial.n < end and trial.seconds <= seconds]
    if not quicker:
        return
    low, high = trials[quicker[-1]], trials[quicker[-1] + 1]
    least = max(low.seconds, 1e-6)
    share = math.log(seconds / least) / math.log(max(high.seconds, 1.01 * seconds) / least)
    guess = min(high.n - 1, low.n + round(share * (high.n - low.n)))
    for n in range(guess, low.n, -1):
        if trial := trial_at(n):
            return trials.insert(quicker[-1] + 1, trial)
