"""Branch and cut against brute force. Rounding is off, so a rule that cut off the optimum would be seen."""

import random
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from brute import free_subsets, independent_sets, solution_sets
from random_problems import random_hypergraph, random_system

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.bounds import Bounds
from lfree_bench.search.optima import cut_search
from lfree_bench.search.optima.kernels.branch_and_cut import node_state
from lfree_bench.search.optima.kernels.local_search import incidence
from lfree_bench.search.optima.kernels.weighted_search import WeightedSearch
from lfree_bench.search.optima.symmetries import restricted, symmetries_of
from lfree_bench.search.structure.presolve import minimal
from lfree_bench.solution_finder.finder import build_hypergraph

RANKS = [[2], [3], [2, 3, 3], [2, 3, 4], [4, 5], [3, 8]]
THREADS = pytest.mark.parametrize("threads", [1, 2])


@pytest.fixture(autouse=True)
def pausing_after_every_node(monkeypatch):
    """So that threads split even these small trees."""
    monkeypatch.setattr(cut_search, "_SLICE", 1)


def optimum_of(hypergraph):
    return max(map(len, independent_sets(range(hypergraph.order), hypergraph.edges())))


def is_independent(hypergraph, subset):
    return not any(set(edge) <= set(subset) for edge in hypergraph.edges())


def searched(hypergraph, threads, at_least=None, symmetries=None, rounding=False):
    bounds = Bounds(hypergraph.order, at_least)
    search = cut_search.CutSearch(hypergraph, incidence(hypergraph), bounds, symmetries)
    search._waiting[0].node.at[node_state.ROUND_AT] = 0 if rounding else 2**62
    search.advance(Control(threads=threads))
    assert bounds.settled and is_independent(hypergraph, bounds.best or ())
    return bounds, search.nodes


def check(hypergraph, optimum, threads, **settings):
    bounds, _ = searched(hypergraph, threads, **settings)
    assert bounds.size == bounds.upper == optimum
    bounds, _ = searched(hypergraph, threads, optimum, **settings)
    assert bounds.size == optimum <= bounds.upper
    assert searched(hypergraph, threads, optimum + 1, **settings)[0].upper == optimum


def side_by_side(rng, pieces):
    """Enough vertices for parity cuts and several words, with an optimum that brute force can give."""
    names = list(range(sum(piece.order for piece in pieces)))
    rng.shuffle(names)
    edges, start = [], 0
    for piece in pieces:
        edges += [[names[start + vertex] for vertex in edge] for edge in piece.edges()]
        start += piece.order
    return Hypergraph.from_edges(len(names), edges)


@THREADS
def test_optima_and_decisions_agree_with_brute_force(threads):
    for seed in range(80):
        rng = random.Random(seed)
        order = rng.randint(2, 12)
        hypergraph = random_hypergraph(rng, order, rng.randint(1, 5 * order), rng.choice(RANKS))
        check(hypergraph, optimum_of(hypergraph), threads, rounding=seed % 4 == 0)


@THREADS
def test_parity_cuts_keep_the_optimum(threads):
    rng = random.Random(threads)
    pieces = [random_hypergraph(rng, 9, rng.randint(9, 16), rng.choice(RANKS[:3])) for _ in range(40)]
    optima = {piece: optimum_of(piece) for piece in pieces}
    for _ in range(15):
        some = rng.sample(pieces, 11)
        check(side_by_side(rng, some), sum(optima[piece] for piece in some), threads)


def test_parity_cuts_settle_many_odd_cycles_at_the_root():
    cycle = Hypergraph.from_edges(7, [(vertex, (vertex + 1) % 7) for vertex in range(7)])
    bounds, nodes = searched(side_by_side(random.Random(0), [cycle] * 20), 1, at_least=61)
    assert (bounds.upper, nodes) == (60, 1)


def test_a_full_arena_loses_only_time(monkeypatch):
    monkeypatch.setattr(cut_search, "_ARENA_SPACE", 100)
    for seed in range(10):
        hypergraph = random_hypergraph(random.Random(seed), 12, 60, [3])
        check(hypergraph, optimum_of(hypergraph), 2)


def test_a_sampled_list_of_edges_keeps_the_optimum():
    """With all k-subsets as edges, any k - 1 vertices are the optimum; one missing edge makes it k."""
    edges = list(combinations(range(26), 3))
    for missing in (0, 1234, len(edges) - 1):
        check(Hypergraph.from_edges(26, edges[:missing] + edges[missing + 1 :]), 3, 2)


def test_a_search_goes_on_after_each_stop():
    hypergraph = random_hypergraph(random.Random(3), 14, 90, [3])
    bounds = Bounds(hypergraph.order)
    search = cut_search.CutSearch(hypergraph, incidence(hypergraph), bounds)
    for turn in range(10**6):
        with suppress(Stopped):
            search.advance(Control(1e-4 * turn, 1 + turn % 2))
        if bounds.settled:
            break
    assert bounds.size == optimum_of(hypergraph)


def symmetric_problems(number):
    rng = random.Random(0)
    while number:
        size, modulus = rng.randint(3, 6), rng.choice([None, 7, 8, 9, 11, 12, 13])
        elements = range(rng.randint(0, 1), modulus) if modulus else range(-size, size + rng.randint(0, 1))
        system = random_system(rng, congruence=False if modulus else None)
        problem = Problem((system,), tuple(elements), rng.random() < 0.3, modulus)
        if system.arity < 4 and (symmetries := symmetries_of(problem)) is not None:
            number -= 1
            yield problem, symmetries


def test_symmetries_carry_solutions_to_solutions():
    for problem, symmetries in symmetric_problems(60):
        edges = solution_sets(problem)
        for images in symmetries:
            image = dict(zip(problem.elements, np.take(problem.elements, images).tolist(), strict=True))
            assert {frozenset(map(image.get, edge)) for edge in edges} == edges
        assert symmetries_of(replace(problem, elements=(0, 1, 3), modulus=None)) is None


@THREADS
def test_symmetries_keep_the_optimum_and_spare_nodes(threads):
    nodes = np.zeros(2)
    for problem, symmetries in symmetric_problems(60):
        core, names = minimal(build_hypergraph(problem))
        if core.size:
            optimum, own = max(map(len, free_subsets(problem))), restricted(symmetries, names)
            check(core, optimum, threads, symmetries=own)
            nodes += [searched(core, threads, optimum + 1, given)[1] for given in (own, None)]
    assert nodes[0] < nodes[1]


def test_weighted_search_reaches_small_optima_with_independent_sets():
    for seed in range(40):
        rng = random.Random(seed)
        hypergraph = random_hypergraph(rng, 11, rng.randint(1, 50), rng.choice(RANKS))
        search, optimum = WeightedSearch(incidence(hypergraph), seed), optimum_of(hypergraph)
        for known in ((), hypergraph.greedy_independent_set()):
            found = search.improve(known, 300_000, hypergraph.order)
            assert len(found) == optimum and is_independent(hypergraph, found)
