"""A ratio of times, with an interval and a test that cannot disagree.

The data are the logarithms of one entrant's time over another's, one for each instance. If the two are
equal, each is as likely to be positive as negative, whatever the distribution of times and whatever an
unsolved run is charged. Wilcoxon's signed-rank test needs no more than that.

Its statistic is the number of *Walsh averages*, (d[i] + d[j]) / 2 for i <= j, on one side of the value
under test. So the values that it does not reject lie between two of those averages, and their median is
the Hodges-Lehmann estimate. An average equal to the value counts against a difference, so ties only make
the test more cautious.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cache

import numpy as np

# Two copies of a program can differ a little in every run, and enough instances would detect that.
MARGIN = 1.02
_MOST_EXACT = 50  # instances; beyond this SciPy too takes the normal approximation
_PRECISION = 1e-7


@dataclass(frozen=True)
class Ratio:
    """`p_value` is that of the ratio being within `MARGIN` of 1. With too few instances for the level,
    the interval is from 0 to infinity; with none, `estimate` is NaN."""

    estimate: float
    low: float
    high: float
    p_value: float


def paired_ratio(log_ratios: np.ndarray, level: float) -> Ratio:
    """The interval leaves out 1 exactly when `p_value` is at most `level`."""
    halves, size = np.sort(log_ratios) / 2, len(log_ratios)
    if not size:
        return Ratio(math.nan, 0.0, math.inf, 1.0)
    total, mirrored, margin = size * (size + 1) // 2, -halves[::-1], math.log(MARGIN)
    estimate = math.exp((_walsh(halves, total // 2) - _walsh(mirrored, total // 2)) / 2)
    p_value = _p_value(size, min(_at_most(halves, margin), _at_most(mirrored, margin)))
    rejected = _rejected(size, level)
    if not rejected:
        return Ratio(estimate, 0.0, math.inf, p_value)
    low, high = _walsh(halves, rejected - 1), -_walsh(mirrored, rejected - 1)
    return Ratio(estimate, math.exp(low - margin), math.exp(high + margin), p_value)


def instances_needed(level: float) -> int:
    """The fewest instances that can show a difference, which they do if one entrant wins them all."""
    return math.ceil(math.log2(2 / level))


def _at_most(halves: np.ndarray, value: float) -> int:
    """The number of Walsh averages up to `value`, given half of each datum in rising order."""
    partners = np.searchsorted(halves, value - halves, side="right") - np.arange(len(halves))
    return int(partners.clip(0).sum())


def _walsh(halves: np.ndarray, index: int) -> float:
    """The Walsh average with `index` others below it. Ten thousand instances have too many to list."""
    if len(halves) <= _MOST_EXACT:
        return float(np.sort(np.add.outer(halves, halves)[np.triu_indices(len(halves))])[index])
    low, high = 2 * float(halves[0]), 2 * float(halves[-1])
    while high - low > _PRECISION:
        middle = (low + high) / 2
        low, high = (low, middle) if _at_most(halves, middle) > index else (middle, high)
    return high


@cache
def _rejected(size: int, level: float) -> int:
    """The test rejects the statistics below this."""
    statistics = range(size * (size + 1) // 4 + 1)
    return bisect_right(statistics, level, key=lambda statistic: _p_value(size, statistic))


@cache
def _p_value(size: int, statistic: int) -> float:
    from scipy import stats

    total = size * (size + 1) / 2
    if size > _MOST_EXACT:
        tail = stats.norm.cdf(statistic + 0.5, total / 2, math.sqrt(total * (2 * size + 1) / 12))
    else:
        # SciPy offers the exact distribution only through a sample, so here is one with that statistic.
        sample = []
        for rank in range(size, 0, -1):
            sample.append(rank if rank <= statistic else -rank)
            statistic -= max(sample[-1], 0)
        tail = stats.wilcoxon(sample, alternative="less", method="exact").pvalue
    return min(1.0, 2 * float(tail))
