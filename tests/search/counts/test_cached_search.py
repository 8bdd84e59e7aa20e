"""The search that splits and caches, against brute force and against other counters."""

import decimal
import random
from itertools import combinations
from math import comb

import brute
import numpy as np
import pytest
from random_problems import random_hypergraph

from lfree_bench import count
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.counts import cached_search, part_counts
from lfree_bench.search.counts.cached_search import CachedSearch
from lfree_bench.search.counts.count_algebras import EXACT, NUMBERS, Polynomials
from lfree_bench.search.structure.elimination import decompose, eliminate

RANKS = ([2], [3], [2, 3, 4], [3, 5], [4, 6, 7])
NEVER = -99


def searched(hypergraph, threads=1, cache_bytes=2**22, decay=1.0, by_size=False, **rules):
    rules = part_counts._rules(2, decay)._replace(**rules)
    search = CachedSearch(
        hypergraph.order, part_counts._minimal_rows(hypergraph), rules, threads, by_size, cache_bytes
    )
    return search.run(Control(60, threads))


def sieved(hypergraph):
    subsets = np.arange(1 << hypergraph.order, dtype=np.int32)
    for edge in hypergraph.edges():
        mask = sum(1 << vertex for vertex in edge)
        subsets = subsets[subsets & mask != mask]
    return subsets


def by_sieve(hypergraph):
    return len(sieved(hypergraph))


def packed(by_size, order):
    return sum(int(sets) << 64 * -(-order // 64) * size for size, sets in enumerate(by_size))


def band(rng, order):
    """Edges of nearby vertices, so that plain elimination can count it."""
    starts = (rng.randrange(order - 6) for _ in range(2 * order))
    return Hypergraph.from_edges(order, (rng.sample(range(s, s + 7), rng.randint(2, 5)) for s in starts))


def by_elimination(hypergraph):
    return eliminate(decompose(hypergraph, 2**30, Control()), hypergraph.edges(), NUMBERS, Control())


@pytest.fixture(autouse=True)
def share_from_the_start(monkeypatch):
    monkeypatch.setattr(cached_search, "_UNSHARED_WORK", 0)


@pytest.mark.parametrize("threads", [1, 2])
def test_branching_alone_gives_the_count_of_brute_force(threads):
    rng = random.Random(threads)
    for _ in range(60):
        hypergraph = random_hypergraph(rng, 11, rng.randint(1, 25), rng.choice(RANKS))
        expected = len(list(brute.independent_sets(range(11), hypergraph.edges())))
        assert searched(hypergraph, threads, uncached=NEVER, outright=NEVER) == expected


def test_parts_counted_outright_have_the_count_of_a_sieve():
    rng = random.Random(0)
    for order in range(7, 20):
        for edges in (1, 2, 3, 4, 7, 12, 13, 40):
            hypergraph = random_hypergraph(rng, order, edges, rng.choice(RANKS))
            assert searched(hypergraph) == by_sieve(hypergraph)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_a_cache_that_is_tidied_again_and_again_keeps_the_count(threads, monkeypatch):
    shares, tidy = [], cached_search.tidy
    monkeypatch.setattr(cached_search, "tidy", lambda *given: shares.append(given[2]) or tidy(*given))
    monkeypatch.setattr(cached_search, "_FIRST_SLOTS", 32)
    rng = random.Random(threads)
    for ranks in RANKS:
        hypergraph = random_hypergraph(rng, 19, 40, ranks)
        assert searched(hypergraph, threads, 2**13, uncached=NEVER, outright=NEVER) == by_sieve(hypergraph)
    assert shares.count(3) > 10


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("order", [62, 63, 64, 65, 127, 128, 129, 200, 330])
def test_counts_of_many_words_are_those_of_elimination(order, threads):
    hypergraph = band(random.Random(order), order)
    assert searched(hypergraph, threads, decay=0.7) == by_elimination(hypergraph)


@pytest.mark.parametrize("order", [62, 63, 64, 65, 128, 192, 193])
def test_a_count_that_fills_its_words_does_not_overflow(order):
    assert searched(Hypergraph.from_edges(order, [range(order)])) == 2**order - 1
    all_but_one = Hypergraph.from_edges(order, combinations(range(order), order - 1))
    assert searched(all_but_one) == 2**order - 1 - order


@pytest.mark.parametrize("threads", [1, 2])
def test_counts_by_size_are_those_of_a_sieve(threads):
    rng = random.Random(threads)
    for order in range(2, 18):
        for edges, rules in [(1, {}), (6, {}), (30, {}), (20, {"uncached": NEVER, "outright": NEVER})]:
            ranks = [min(rank, order) for rank in rng.choice(RANKS)]
            hypergraph = random_hypergraph(rng, order, edges, ranks)
            sizes = np.bincount(sum(sieved(hypergraph) >> vertex & 1 for vertex in range(order)))
            assert searched(hypergraph, threads, 2**13, by_size=True, **rules) == packed(sizes, order)


@pytest.mark.parametrize("order", [64, 65, 128])
def test_long_counts_by_size_are_those_of_elimination(order):
    hypergraph, polynomials = band(random.Random(order), order), Polynomials(order)
    with decimal.localcontext(EXACT):
        total = eliminate(
            decompose(hypergraph, 2**30, Control()), hypergraph.edges(), polynomials.algebra, Control()
        )
    assert part_counts.count_by_size(hypergraph, Control()) == polynomials.unpack(total)
    one_edge = Hypergraph.from_edges(order, [range(order)])
    assert part_counts.count_by_size(one_edge, Control()) == tuple(comb(order, size) for size in range(order))


def test_many_edges_leave_only_the_small_sets():
    hypergraph = Hypergraph.from_edges(70, combinations(range(70), 3))
    assert searched(hypergraph, 2, 2**24) == sum(comb(70, size) for size in range(3))


def test_a_search_goes_on_from_where_its_nodes_or_its_time_ran_out():
    hypergraph = random_hypergraph(random.Random(0), 20, 50, [4])
    rules = part_counts._rules(2, 1.0)._replace(uncached=NEVER, outright=NEVER)
    search = CachedSearch(20, hypergraph.rows, rules, 2)
    assert search.run(Control(), 50) is None
    with pytest.raises(Stopped):
        search.run(Control(0))
    assert search.run(Control()) == by_sieve(hypergraph)


@pytest.mark.parametrize("backend", ["auto", "search"])
def test_sets_with_a_long_progression_are_as_many_as_published(backend):
    for length, n, containing in [(5, 33, 6617409989), (7, 32, 972054283), (10, 32, 93902740)]:
        result = count(f"ap{length}", range(1, n + 1), backend=backend)  # OEIS A018790, A018792, A018795
        assert (2**n - result.count, result.backend) == (containing, "search")
