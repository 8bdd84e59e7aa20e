import math
from itertools import product

import numpy as np
import pytest
from scipy import stats

from lfree_bench.reports.signed_ranks import MARGIN, instances_needed, paired_ratio


def differs(ratio):
    return not ratio.low <= 1 <= ratio.high


@pytest.mark.parametrize("size", [7, 20, 50, 51, 300])
def test_the_interval_holds_what_scipys_test_does_not_reject(size):
    logs = np.random.default_rng(size).standard_t(2, size) + 0.5
    ratio = paired_ratio(logs, 0.05)

    def scipy_p(value):
        return stats.wilcoxon(logs - math.log(value), correction=True).pvalue

    for end, outwards in ((ratio.low * MARGIN, 1 - 1e-6), (ratio.high / MARGIN, 1 + 1e-6)):
        assert scipy_p(end * outwards) <= 0.05 < scipy_p(end / outwards)
    assert ratio.estimate > MARGIN and ratio.p_value == pytest.approx(scipy_p(MARGIN))
    averages = [(a + b) / 2 for index, a in enumerate(logs) for b in logs[index:]]
    assert ratio.estimate == pytest.approx(math.exp(np.median(averages)))


def test_the_interval_agrees_with_the_test_and_with_the_reversed_pair_even_with_ties():
    chance, found = np.random.default_rng(1), set()
    for size, decimals, level, _ in product((1, 6, 12, 70), (0, 1, 9), (0.05, 0.002), range(8)):
        logs = chance.normal(chance.uniform(-1, 1), 1, size).round(decimals)
        ratio, reverse = paired_ratio(logs, level), paired_ratio(-logs, level)
        assert differs(ratio) == (ratio.p_value <= level) and ratio.low < ratio.estimate < ratio.high
        assert (reverse.estimate, reverse.low) == pytest.approx((1 / ratio.estimate, 1 / ratio.high))
        found.add(differs(ratio))
    assert found == {True, False}


@pytest.mark.parametrize("sizes", [range(1, 11), [3] * 10, [0, 0, 0, 1, 1, 1, 1, 9, 9, 9], [5] * 5])
def test_of_all_the_ways_that_equal_entrants_can_win_and_lose_at_most_5_percent_look_different(sizes):
    signs = np.array(list(product((-1.0, 1.0), repeat=len(sizes))))
    assert np.mean([differs(paired_ratio(row * sizes, 0.05)) for row in signs]) <= 0.05


@pytest.mark.parametrize("level", [0.05, 0.05 / 10, 0.05 / 400])
def test_too_few_instances_bound_nothing(level):
    needed = instances_needed(level)
    assert differs(paired_ratio(np.ones(needed), level))
    ratio = paired_ratio(np.ones(needed - 1), level)
    assert (ratio.low, ratio.estimate, ratio.high) == pytest.approx((0, math.e, math.inf))


def test_a_steady_bias_of_one_percent_is_no_difference():
    assert not differs(paired_ratio(np.random.default_rng(0).normal(0.01, 0.01, 5000), 0.05))
