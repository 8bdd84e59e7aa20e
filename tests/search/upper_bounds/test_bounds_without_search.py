"""No bound is below the optimum, and each is as tight as its proof says."""

import random

import brute
import pytest
from random_problems import random_equation

from lfree_bench import sequence
from lfree_bench.api.inputs import as_instance
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.search.upper_bounds.matchings import matching_bound
from lfree_bench.search.upper_bounds.sidon_bounds import sidon_bound


def test_the_matching_bound_holds_against_brute_force():
    rng, tight = random.Random(0), 0
    for _ in range(300):
        equations = [
            rng.choice([Equation((1, 1, -1)), random_equation(rng, 3)]) for _ in range(rng.choice([1, 1, 2]))
        ]
        low, scale = rng.choice([1, 1, -6, -15]), rng.choice([1, 1, 3, 10**30])
        elements = tuple(scale * x for x in rng.sample(range(low, low + 14), rng.randint(1, 9)))
        problem = Problem(
            tuple(map(System.of, equations)), elements, rng.random() < 0.3, rng.choice([None, None, 17])
        )
        optimum, bound = max(map(len, brute.free_subsets(problem))), matching_bound(problem, 0, Control())
        assert bound >= optimum, problem
        tight += bound == optimum < len(problem.elements)
    assert tight > 50


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("distinct", [False, True])
@pytest.mark.parametrize("equation", ["sidon", "2x+2y=2z+2w", "a+b+c=d+e+f", "a+b+c+d=e+f+g+h"])
def test_sidon_bounds_hold_against_the_exact_search(equation, distinct, cyclic):
    for n, optimum in sequence(equation, 16 if cyclic else 24, distinct=distinct, cyclic=cyclic).terms:
        problem = as_instance(equation, range(n), distinct=distinct, modulus=n if cyclic else None).problem
        assert sidon_bound(problem) >= optimum, n


def test_sidon_bounds_admit_the_optimal_rulers_and_match_lindstrom():
    def bound(n):
        return sidon_bound(as_instance("sidon", range(n)).problem)

    for marks, length in [(4, 6), (12, 85), (22, 356), (28, 585)]:  # OEIS A003022
        assert bound(length + 1) >= marks
    assert all(bound(n) <= n**0.5 + n**0.25 + 1 for n in (10, 100, 1000, 10_000))
    assert sidon_bound(as_instance("sidon", range(183), modulus=183).problem) == 14


def test_half_of_an_interval_is_the_bound_for_sums():
    for elements in (range(1, 5001), range(-5001, 0), [10**30 * x for x in range(1, 100)]):
        assert (
            matching_bound(as_instance("x+y=z", elements).problem, 0, Control()) == (len(elements) + 1) // 2
        )
