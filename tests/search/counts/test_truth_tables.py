"""Truth tables against brute force, at every size and with or without the processor's help."""

import os
import random
import subprocess
import sys
from itertools import combinations

import numba
import numpy as np

from lfree_bench.search.counts.kernels.truth_tables import MOST_TABULATED, count_by_table, new_truth_table
from lfree_bench.search.kernels.pointers import pointers


@numba.njit
def tabulated(table, neighbours, members):
    return count_by_table(pointers(table), pointers(neighbours), members)


def test_a_table_counts_the_independent_sets_among_its_members():
    rng, table = random.Random(0), new_truth_table()
    for size in [*range(MOST_TABULATED + 1)] * 12:
        members, density, both_ways = rng.sample(range(62), size), rng.random() ** 3, rng.random() < 0.5
        neighbours = [0] * 62
        for low, high in combinations(range(62), 2):
            if rng.random() < density:
                neighbours[high] |= 1 << low
                neighbours[low] |= both_ways << high
        sets = [0]
        for vertex in sorted(members):
            sets += [one | 1 << vertex for one in sets if not one & neighbours[vertex]]
        assert tabulated(table, np.array(neighbours), sum(1 << vertex for vertex in members)) == len(sets)


def test_the_same_on_a_processor_without_vectors_or_bit_extraction():
    generic = {**os.environ, "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    assert subprocess.run([sys.executable, __file__], env=generic).returncode == 0


if __name__ == "__main__":
    test_a_table_counts_the_independent_sets_among_its_members()
