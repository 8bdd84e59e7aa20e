"""Each kernel against brute force, whole and in parts, with the vertices spread over several words."""

import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from brute import independent_sets
from random_problems import random_hypergraph

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.counts.kernels.enumeration import Counting
from lfree_bench.search.counts.kernels.maximal_sets import MaximalSets, build_links
from lfree_bench.search.kernels.bits import pack
from lfree_bench.search.kernels.conflicts import build_trie
from lfree_bench.search.kernels.orders import refine_cover
from lfree_bench.search.optima.kernels.clique_cover import CliqueCover
from lfree_bench.search.optima.kernels.doll_step import Extension
from lfree_bench.search.optima.kernels.local_search import LocalSearch
from lfree_bench.search.splitting.explorer import attempt, merged
from lfree_bench.search.splitting.walks import UNLIMITED, Share

# Sets in one register, in two, and in arrays, where the conflict graph is changed in place and restored.
WIDTHS = pytest.mark.parametrize(("width", "order"), [((0,), 64), ((0, 0), 128), (17, 200)], ids=str)


def in_parts(tree, rng):
    cut, parts = rng.choice([(0, 1), (1, 2), (2, 3), (3, 5), (6, 2)])
    walks = [attempt(tree, UNLIMITED, Share(cut, part, parts)) for part in range(parts)]
    assert all(walk.finished for walk in walks)
    return merged(walks)


def spread(rng, order, ranks):
    """A small hypergraph on scattered vertices, the ends of words among them."""
    ends = [vertex for vertex in (0, 63, 64, 127, 128) if vertex < order]
    places = sorted({*ends, *rng.sample(range(order), rng.randint(3, 9))})
    small = random_hypergraph(rng, len(places), rng.randint(1, 4 * len(places)), ranks)
    return places, [[places[vertex] for vertex in edge] for edge in small.edges()]


def padded_with_forbidden_vertices(rng, order):
    places, edges = spread(rng, order, rng.choice([[2], [3], [2, 3, 3, 4], [4, 5]]))
    unused = [[vertex] for vertex in range(order) if vertex not in places]
    return places, Hypergraph.from_edges(order, edges + unused), independent_sets(places, edges)


@WIDTHS
def test_the_doll_step_finds_exactly_the_sets_with_its_top_and_size(width, order):
    for seed in range(60):
        rng = random.Random(seed)
        places, hypergraph, sets = padded_with_forbidden_vertices(rng, order)
        tallest = {top: max(len(one) for one in sets if max(one, default=0) <= top) for top in [0, *places]}
        room = np.maximum.accumulate([tallest.get(vertex, 0) for vertex in range(order)])
        trie, first = build_trie(hypergraph, width), rng.choice(places[-3:])
        for size in range(1, room[first] + 2):
            expected = {one for one in sets if len(one) == size and max(one) == first}
            arguments = ("test", width, trie, first, size, room, 0, 0 * room)
            listed = in_parts(Extension(*arguments, first_only=False, listing=True), rng)
            assert set(map(frozenset, listed.sets)) == expected
            one = attempt(Extension(*arguments), UNLIMITED).sets
            assert len(one) == bool(expected) and set(map(frozenset, one)) <= expected


@WIDTHS
def test_counting_agrees_with_brute_force(width, order):
    for seed in range(80):
        rng = random.Random(seed)
        places, hypergraph, sets = padded_with_forbidden_vertices(rng, order)
        trie, first = build_trie(hypergraph, width), rng.choice([-1, -1, *places[-2:]])
        sizes = Counter(len(one) for one in sets if one and first in (-1, max(one)))
        assert sum(in_parts(Counting("test", width, trie, False, first), rng).counts) == sizes.total()
        by_size = in_parts(Counting("test", width, trie, True, first), rng).counts
        assert by_size == tuple(sizes[size] for size in range(max(sizes) + 1))


@pytest.mark.parametrize("by_size", [False, True])
def test_counts_beyond_a_word_do_not_overflow(by_size):
    trie = build_trie(Hypergraph.from_edges(72, [(0, 1), (2, 3, 71)]), (0, 0))
    assert 1 + sum(attempt(Counting("test", (0, 0), trie, by_size), UNLIMITED).counts) == 3 * 7 * 2**67


@WIDTHS
def test_closing_a_graph_outright_agrees_with_branching_on_it(width, order):
    for seed in range(60):
        rng = random.Random(seed)
        places = rng.sample(range(order), rng.randint(12, 34))
        graph = random_hypergraph(rng, len(places), rng.randint(len(places) // 2, 4 * len(places)), [2])
        edges = [[places[vertex] for vertex in edge] for edge in graph.edges()]
        unused = [[vertex] for vertex in range(order) if vertex not in places]
        trie = build_trie(Hypergraph.from_edges(order, edges + unused), width)
        outright, branched = (in_parts(Counting("test", width, trie, flag), rng) for flag in (False, True))
        assert sum(outright.counts) == sum(branched.counts)


@WIDTHS
def test_maximal_sets_agree_with_brute_force(width, order):
    for seed in range(25):
        rng = random.Random(seed)
        places, edges = spread(rng, order, rng.choice([[2], [3], [2, 3, 4]]))
        sets = set(independent_sets(places, edges))
        maximal = sum(all(vertex in one or one | {vertex} not in sets for vertex in places) for one in sets)
        # Each other vertex is next to all the rest, and so is a maximal set by itself.
        others = [vertex for vertex in range(order) if vertex not in places]
        pairs = np.array([(a, b) for a in others for b in range(order) if a != b])
        rows = np.vstack(
            [np.pad(pairs, [(0, 0), (0, 2)], constant_values=-1), [[*e, -1, -1][:4] for e in edges]]
        )
        links = build_links(Hypergraph.from_rows(order, rows), width)
        assert in_parts(MaximalSets("test", width, links), rng).counts == (maximal + len(others),)


@pytest.mark.parametrize(("width", "orders"), [((0,), (5, 45)), ((0, 0), (62, 70)), (17, (62, 70))], ids=str)
def test_the_clique_search_decides_as_networkx_does(width, orders):
    for seed in range(120 if width == (0,) else 8):
        rng = random.Random(seed)
        order = rng.randint(*orders)
        graph = nx.gnp_random_graph(order, rng.choice([0.1, 0.2, 0.5] if order < 50 else [0.2, 0.4]), seed)
        alpha = nx.max_weight_clique(nx.complement(graph), weight=None)[1]
        pairs = np.array(graph.edges, np.int64).reshape(-1, 2)
        adjacent = pack(width, pairs.ravel(), pairs[:, ::-1].ravel(), order)
        for sparse in (False, True):
            found = in_parts(CliqueCover("test", width, order, adjacent, sparse, alpha), rng).sets
            assert found and all(len(one) == alpha and not graph.subgraph(one).edges for one in found)
            assert not in_parts(CliqueCover("test", width, order, adjacent, sparse, alpha + 1), rng).sets


def test_a_refined_cover_lists_that_many_cliques():
    for seed in range(30):
        order = random.Random(seed).randint(2, 100)
        graph = nx.gnp_random_graph(order, 0.5, seed)
        pairs, listed = np.array(graph.edges, np.int64).reshape(-1, 2), np.arange(order)
        adjacent = pack((0, 0), pairs.ravel(), pairs[:, ::-1].ravel(), order).reshape(order, 2)
        claimed = refine_cover(adjacent, listed, 1 + seed, 0, np.array([seed]))
        cliques = [[]]
        for vertex in listed:
            if not all(graph.has_edge(vertex, other) for other in cliques[-1]):
                cliques.append([])
            cliques[-1].append(vertex)
        assert sorted(listed) == list(range(order)) and len(cliques) <= claimed


def test_local_search_reaches_small_optima_with_independent_sets():
    for seed in range(60):
        rng = random.Random(seed)
        hypergraph = random_hypergraph(rng, 12, rng.randint(1, 60), rng.choice([[2], [3], [2, 3, 4]]))
        sets = independent_sets(range(12), hypergraph.edges())
        found = LocalSearch(hypergraph, seed).improve(200_000, 12, Control())
        assert frozenset(found) in sets and len(found) == max(map(len, sets))
