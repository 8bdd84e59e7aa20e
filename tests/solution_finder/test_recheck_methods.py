"""Each way to check a large subset agrees with the definition."""

import random

import brute
from random_problems import random_equation

from lfree_bench.api.inputs import as_instance
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.limits import limits
from lfree_bench.model.problem import Problem
from lfree_bench.solution_finder.recheck import holds_no_solution
from lfree_bench.solution_finder.sum_counts import SumCounter


def test_counting_sums_agrees_with_brute_force():
    rng, verdicts = random.Random(0), []
    for _ in range(600):
        plain, kind = random_equation(rng, rng.choice([1, 2, 3, 3, 4, 4, 5])), rng.random()
        equation = Equation(plain.coefficients, plain.constant, 30 if kind < 0.15 else None)
        step, low = rng.choice([1, 1, 2, 6, 10**30]), rng.choice([-9, 0, 1])
        elements = tuple(step * (x + low) for x in rng.sample(range(25), rng.randint(1, 5)))
        problem = Problem((System.of(equation),), elements, rng.random() < 0.4, 44 if kind > 0.8 else None)
        counter, free = SumCounter(problem, equation), not brute.solution_sets(problem)
        assert counter.by_products() == free, problem
        assert not problem.distinct or counter.by_subsets() == free, problem
        verdicts.append(free)
    assert 100 < sum(verdicts) < 500


def test_one_solution_among_many_elements_is_noticed():
    upper_half = [*range(20_001, 40_001)]
    with limits(steps=1000):
        assert holds_no_solution(as_instance("x+y=z", upper_half).problem)
        assert not holds_no_solution(as_instance("x+y=z", [20_000, *upper_half]).problem)
        assert holds_no_solution(as_instance("x+y=z", [20_000, *upper_half], distinct=True).problem)
