"""Meeting in the middle agrees with the plain join, on the routes that only larger sets take."""

from random import Random

import pytest

from lfree_bench.model.equation import Equation, System
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder import half_sums, halves, join


def found(problem, batches):
    (system,) = problem.systems
    solutions = ([problem.elements[i] for i in hit] for batch in batches for hit in batch.T.tolist())
    kept = (values for values in solutions if not system.equations[0].cancels(values))
    return {frozenset(values) for values in kept}


@pytest.mark.parametrize("worth_a_search", [0, 3, 128])
@pytest.mark.parametrize(
    ("equation", "scale"),
    [
        (Equation((1, 1, 1, 1, -1, -1, -1)), 1),
        (Equation((1, 1, 1, -1, -1, -1)), 1),
        (Equation((1, 1, 2, -1, -3)), 10**20),
        (Equation((1, 2, 2, 2, -3, -3), 5), 1),
        (Equation((1, 1, 1, -1, -2), 3, modulus=1009), 10**20),
    ],
)
def test_tails_of_one_or_two_terms_in_any_blocks_find_every_solution(
    monkeypatch, equation, scale, worth_a_search
):
    monkeypatch.setattr(half_sums, "_WORTH_A_SEARCH", worth_a_search)
    monkeypatch.setattr(halves, "SLICE", 30)
    system = System.of(equation)
    problem = Problem((system,), tuple(scale * x for x in Random(equation.arity).sample(range(-40, 90), 8)))
    expected = found(problem, join.candidates(problem, system, Control()))
    assert expected and found(problem, halves.candidates(problem, equation, Control(), True)) == expected


@pytest.mark.parametrize("gap", [halves.PRIME, halves.PRIME << 64])
def test_sums_that_agree_modulo_one_word_or_two_are_not_solutions(gap):
    equation = Equation((1, 1, -1))
    problem = Problem((System.of(equation),), (1, 3, 4 + gap, 7 + gap))
    assert found(problem, halves.candidates(problem, equation, Control(), True)) == {
        frozenset({3, 4 + gap, 7 + gap})
    }
