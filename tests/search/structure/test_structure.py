"""Presolve, connected parts and elimination against brute force, and the whole search built from them."""

import random
from collections import Counter
from math import comb

import pytest
from brute import independent_sets
from random_problems import random_hypergraph

from lfree_bench.backends.engine import count_problem, count_question, solve_problem
from lfree_bench.backends.interface import Question
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.counts import set_counts
from lfree_bench.search.structure import elimination
from lfree_bench.search.structure.components import split
from lfree_bench.search.structure.presolve import presolve

RANKS = [[2], [2], [3], [2, 3, 4], [1, *[2] * 4, *[3] * 6], [4, 5]]


def cases(count, density):
    for seed in range(count):
        rng = random.Random(seed)
        order = rng.randint(0, 13)
        hypergraph = random_hypergraph(rng, order, rng.randint(0, density * order), rng.choice(RANKS))
        yield hypergraph, set(independent_sets(range(order), hypergraph.edges()))


def test_presolve_keeps_the_optimum_and_lifts_every_set():
    folds = 0
    for hypergraph, sets in cases(400, 3):
        presolved = presolve(hypergraph, Control())
        smaller = independent_sets(range(presolved.core.order), presolved.core.edges())
        assert max(map(len, smaller)) + presolved.offset == max(map(len, sets))
        for one in smaller[::5]:
            lifted = presolved.lift(one)
            assert frozenset(lifted) in sets and len(lifted) == len(one) + presolved.offset
        folds += len(presolved.folds)
    assert folds


def test_folds_of_folds_are_undone():
    for order in range(4, 40):
        cycle = Hypergraph.from_edges(order, [(vertex, (vertex + 1) % order) for vertex in range(order)])
        lifted = set(presolve(cycle, Control()).lift(()))
        assert len(lifted) == order // 2 and not any((vertex + 1) % order in lifted for vertex in lifted)


def test_the_parts_hold_every_vertex_and_edge_once():
    for hypergraph, _ in cases(200, 1):
        isolated, parts = split(hypergraph)
        vertices = [*isolated, *(vertex for _, copies in parts for vertex in copies.ravel())]
        edges = [
            tuple(copy[list(edge)]) for part, copies in parts for copy in copies for edge in part.edges()
        ]
        assert sorted(vertices) == list(range(hypergraph.order))
        assert sorted(edges) == sorted(hypergraph.edges())


@pytest.mark.parametrize("eliminating", [True, False])
def test_the_search_agrees_with_brute_force(monkeypatch, eliminating):
    decompose = elimination.decompose

    def forced(hypergraph, _, control):
        return decompose(hypergraph, 2**20, control) if eliminating else None

    monkeypatch.setattr(elimination, "decompose", forced)
    monkeypatch.setattr(set_counts, "decompose", forced)
    for hypergraph, sets in cases(150, 4):
        sizes = Counter(map(len, sets))
        optimum = max(sizes)
        result = solve_problem(hypergraph, backend="search")
        assert (result.status, result.size) == ("optimal", optimum)
        for at_least in range(max(0, optimum - 1), optimum + 3):
            assert solve_problem(hypergraph, at_least=at_least, backend="search").answer is (
                at_least <= optimum
            )

        def count(kind, listing=False, hypergraph=hypergraph):
            return count_question(Question(hypergraph, Control(), listing=listing), kind, "search")

        assert count("all").count == len(sets)
        assert count("by-size").by_size == tuple(sizes[size] for size in range(optimum + 1))
        assert (count("maximum").size, count("maximum").count) == (optimum, sizes[optimum])
        listed = count("maximum", listing=True).subsets
        assert list(listed) == sorted(tuple(sorted(one)) for one in sets if len(one) == optimum)
        grown = {one - {vertex} for one in sets for vertex in one}
        assert count("maximal").count == len(sets - grown)


@pytest.mark.parametrize(("order", "size", "ranks"), [(30, 150, [3]), (70, 350, [2]), (70, 900, [2, 3])])
def test_the_search_agrees_with_rc2_beyond_brute_force(order, size, ranks):
    for seed in range(3):
        hypergraph = random_hypergraph(random.Random(seed), order, size, ranks)
        assert (
            solve_problem(hypergraph, backend="search").size == solve_problem(hypergraph, backend="rc2").size
        )


def test_a_long_path_is_counted_by_size():
    path = Hypergraph.from_edges(300, [(vertex, vertex + 1) for vertex in range(299)])
    assert count_problem(path, kind="by-size").by_size == tuple(comb(301 - size, size) for size in range(151))
