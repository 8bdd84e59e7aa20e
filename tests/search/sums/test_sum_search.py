"""The search from sums, against brute force and against the search on the hypergraph."""

import random
from collections import Counter

import brute
import numpy as np
import pytest
from random_problems import random_equation

from lfree_bench import count, sequence, solve
from lfree_bench.api.inputs import as_instance
from lfree_bench.backends import own_search
from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.model.equation import System
from lfree_bench.model.limits import limits
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.search.splitting.explorer import Explorer, attempt, merged
from lfree_bench.search.splitting.walks import UNLIMITED, Share
from lfree_bench.search.sums.kernels.sum_walk import SumWalk
from lfree_bench.search.sums.sum_search import SumSearch
from lfree_bench.search.sums.sum_tables import sum_tables
from lfree_bench.solution_finder.finder import build_hypergraph

B3 = "a+b+c=d+e+f"


def test_any_equation_and_set_agree_with_brute_force():
    rng = random.Random(0)
    for _ in range(120):
        systems = tuple(System.of(random_equation(rng, rng.randint(1, 5))) for _ in range(rng.randint(1, 2)))
        step, low = rng.choice([1, 1, 2, 10**30]), rng.choice([-9, 0, 1])
        elements = tuple(step * x + low for x in rng.sample(range(rng.choice([10, 40])), rng.randint(1, 8)))
        problem = Problem(systems, elements, rng.random() < 0.3, rng.choice([None, None, 12, 31]))
        free = brute.independent_sets(range(len(problem.elements)), build_hypergraph(problem).edges())
        sizes = Counter(map(len, free))
        search = SumSearch(problem, Control(), Explorer())
        assert search.count("by-size", False).by_size == tuple(sizes[k] for k in sorted(sizes)), problem
        listed = search.count("maximum", True).subsets
        assert Counter(map(frozenset, listed)) == Counter(s for s in free if len(s) == max(sizes)), problem


@pytest.mark.parametrize(
    ("equation", "elements", "more"),
    [
        (B3, range(1, 25), {}),
        (B3, range(-9, 40, 3), {"distinct": True}),
        (B3, range(20), {"modulus": 20}),
        ("a+b+c+d=4e", range(22), {}),
        ("a+b+c+d=4e (mod 37)", range(0, 40, 2), {}),
        (["a+2b+4c=3d+4e", "x+y=2z"], range(24), {"distinct": True}),
        ("a+b+c=d+2e+1", range(16), {}),
        ("a+b+c+d=e", [*range(1, 12), *range(20, 40, 3)], {}),
    ],
)
def test_wide_equations_agree_with_the_hypergraph_and_list_no_solution(monkeypatch, equation, elements, more):
    monkeypatch.setattr(own_search, "_TOO_MANY", -1)
    problem = as_instance(equation, elements, **more).problem
    hypergraph = build_hypergraph(problem)
    expected = count_problem(hypergraph, kind="by-size", backend="search").by_size
    with limits(solutions=1):
        assert count_problem(problem, kind="by-size").by_size == expected
        assert count_problem(problem, kind="maximum").count == expected[-1]
        result = solve_problem(problem)
        assert (result.status, result.size) == ("optimal", len(expected) - 1)
        assert solve_problem(problem, at_least=len(expected), backend="search").answer is False


def test_the_parts_of_a_count_add_up_to_the_whole():
    problem = as_instance(B3, range(40)).problem
    tree = SumWalk.counting(sum_tables(problem, 0, 1, 39), np.arange(40), False, 39)
    for cut in (1, 3, 5):
        parts = merged(attempt(tree, UNLIMITED, Share(cut, part, 3)) for part in range(3))
        assert parts.counts == attempt(tree, UNLIMITED).counts


def test_published_terms_beyond_the_limit_on_solutions():
    def least_lengths(equations, to, **more):
        return sorted({size: n for n, size in reversed(sequence(equations, to, **more).terms)}.values())

    assert least_lengths(B3, 83) == [1, 2, 5, 12, 24, 46, 83]  # OEIS A227358, plus 1
    assert least_lengths("a+b+c+d=e+f+g+h", 42) == [1, 2, 6, 16, 42]  # A227588
    means = ["+".join("abcdefgh"[:k]) + f"={k}z" for k in range(2, 9)]
    assert least_lengths(means, 30, distinct=True) == [1, 2, 4, 5, 10, 11, 16, 18, 30]  # from A389784
    assert solve(B3, range(1, 84)).size == 7


def test_a_long_count_lists_no_solution():
    with limits(solutions=1):
        assert count(B3, range(70)).count == dict(sequence(B3, 70, what="count").terms)[70]
