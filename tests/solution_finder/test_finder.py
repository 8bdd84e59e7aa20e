import random

import pytest
from brute import solution_sets, solutions
from random_problems import random_equation, random_problem

from lfree_bench.errors import TooLargeError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.limits import limits
from lfree_bench.model.problem import Problem
from lfree_bench.solution_finder import finder, halves, matching

SUM_FREE = System.of(Equation((1, 1, -1)))


@pytest.fixture(params=["join", "kernel", "sliced"])
def route(request, monkeypatch):
    monkeypatch.setattr(finder, "_WORTH_CALLING_KERNEL", 10**9 if request.param == "join" else 0)
    if request.param == "sliced":
        monkeypatch.setattr(halves, "SLICE", 5)
        for module in (matching, halves, finder):
            monkeypatch.setattr(module, "BATCH", 16)


def found_sets(problem):
    edges = list(finder.build_hypergraph(problem).edges())
    assert len(edges) == len(set(edges))
    return {frozenset(problem.elements[i] for i in edge) for edge in edges}


def test_edges_are_the_value_sets_of_non_trivial_solutions(route):
    rng = random.Random(1)
    for _ in range(250):
        problem = random_problem(rng, most=8)
        expected = solution_sets(problem)
        assert found_sets(problem) == expected, problem
        assert finder.is_free(problem) == (not expected)


def listed(problem):
    return sorted((solution.equation, solution.values) for solution in finder.all_solutions(problem))


def test_every_solution_is_listed_exactly_once(route):
    rng = random.Random(2)
    for _ in range(120):
        problem = random_problem(rng, most=6)
        assert listed(problem) == sorted((str(system), values) for system, values in solutions(problem))


@pytest.mark.parametrize("arity", [5, 6])
def test_long_equations_agree_with_brute_force(route, arity):
    rng = random.Random(arity)
    equations = [random_equation(rng, arity) for _ in range(5)] + [Equation((1, 1, 1, -1, -1, -1))]
    for equation in equations:
        problem = Problem((System.of(equation),), tuple(rng.sample(range(-20, 40), 5)))
        expected = sorted((str(system), values) for system, values in solutions(problem))
        assert found_sets(problem) == {frozenset(values) for _, values in expected}, problem
        assert listed(problem) == expected, problem


def test_sums_that_agree_only_modulo_the_word_are_not_solutions(route):
    problem = Problem((SUM_FREE,), (1, 3, 4 + halves.PRIME, 7 + halves.PRIME, 6 + 2**64))
    assert found_sets(problem) == {frozenset({3, 4 + halves.PRIME, 7 + halves.PRIME})}


def test_huge_coefficients_keep_the_rule_for_trivial_solutions(route):
    problem = Problem((System.of(Equation((10**30, 10**30, -2 * 10**30))),), (1, 2, 3, 7))
    assert found_sets(problem) == {frozenset({1, 2, 3})}


def test_hopeless_inputs_are_refused():
    twelve = System.of(Equation((1,) * 6 + (-1,) * 6))
    with pytest.raises(TooLargeError, match="steps"):
        finder.build_hypergraph(Problem((twelve,), tuple(range(1000))))
    with pytest.raises(TooLargeError, match="solutions"):
        finder.build_hypergraph(Problem((twelve,), tuple(range(25))))
    with limits(solutions=50), pytest.raises(TooLargeError, match="--limit solutions"):
        finder.build_hypergraph(Problem((SUM_FREE,), tuple(range(40))))
