import random

import brute
import pytest
from random_problems import random_hypergraph

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.counts import narrow_counts
from lfree_bench.search.counts.count_algebras import NUMBERS
from lfree_bench.search.structure.elimination import decompose, eliminate


def tabled(hypergraph, threads=1):
    control, found = Control(threads=threads), narrow_counts.decomposition(hypergraph.rows, hypergraph.order)
    return narrow_counts.count(
        narrow_counts.improved(found, hypergraph.rows, control), hypergraph.rows, control
    )


def test_the_tables_give_the_count_of_brute_force_even_in_separate_parts():
    rng = random.Random(0)
    for _ in range(80):
        hypergraph = random_hypergraph(rng, 11, rng.randint(1, 25), rng.choice([[2], [3], [2, 3, 4], [5]]))
        assert tabled(hypergraph) == len(list(brute.independent_sets(range(11), hypergraph.edges())))


@pytest.mark.parametrize("threads", [1, 2])
def test_residues_give_every_digit_of_a_long_count(threads, monkeypatch):
    monkeypatch.setattr(narrow_counts, "_UNSHARED_ENTRIES", 0)
    rng = random.Random(threads)
    for order in (55, 60, 70, 100, 130, 170, 220):
        hypergraph = random_hypergraph(rng, order, order // 3 + 12, [2, 3, 3])
        bags = decompose(hypergraph, 2**22, Control())
        assert tabled(hypergraph, threads) == eliminate(bags, hypergraph.edges(), NUMBERS, Control())


@pytest.mark.parametrize("order", [*range(49, 56), 91, 92, 141, 142, narrow_counts.MOST_VERTICES])
def test_a_count_near_a_power_of_two_is_exact(order):
    star = Hypergraph.from_edges(order, ([0, leaf] for leaf in range(1, order)))
    assert tabled(star) == 2 ** (order - 1) + 1


def test_tables_beyond_the_cap_are_declined(monkeypatch):
    monkeypatch.setattr(narrow_counts, "TABLE_BYTES", 2**10)
    assert tabled(Hypergraph.from_edges(12, [range(12)])) is None
