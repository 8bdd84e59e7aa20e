"""Guess how many solutions a problem has, without finding them. Only the choice of method rests on it."""

import random
from bisect import bisect_left
from collections import Counter
from math import factorial, prod

from lfree_bench.model.equation import Equation, System
from lfree_bench.model.problem import Problem
from lfree_bench.search.structure.shapes import columns_of, modulus_of

_SAMPLES = 600
_FEWEST_HITS = 3  # one or two may be the luck of a sparse set, and would stand for millions


def _choices(system: System, order: int) -> int:
    """Of the variables that the others do not determine, up to the order of equal ones."""
    alike = prod(map(factorial, Counter(columns_of(system)).values()))
    freedom = max(1, system.arity - len(system.equations))
    return max(order**freedom, prod(range(order, order + freedom))) // alike


def most_solutions(problem: Problem) -> int:
    """Roughly what the densest set of this size would have. It takes no time."""
    order, moduli = len(problem.elements), [s.equations[0].modulus or 0 for s in problem.systems]
    return sum(
        _choices(system, order) * (1 + order // modulus if modulus else 1)
        for system, modulus in zip(problem.systems, moduli, strict=True)
    )


def _completions(problem: Problem, equation: Equation) -> float:
    """The mean number of elements that complete a solution, once the other variables have random values."""
    elements, rng = problem.elements, random.Random(0)
    last, *others = sorted(filter(None, equation.coefficients), key=abs) or [1]
    modulus = modulus_of(problem, equation)
    keys = Counter(last * x % modulus for x in elements) if modulus else None
    hits = []
    for _ in range(_SAMPLES):
        values = rng.choices(elements, k=len(others))
        wanted = equation.constant - sum(c * x for c, x in zip(others, values, strict=True))
        if keys:
            hits.append(keys[wanted % modulus])
        elif wanted % last == 0 and (value := wanted // last) not in values:  # a repeat may be trivial
            hits.append(elements[bisect_left(elements, value) % len(elements)] == value)
    return sum(hits) / _SAMPLES if sum(map(bool, hits)) >= _FEWEST_HITS else 0


def likely_solutions(problem: Problem) -> int:
    """Within a factor of a few where solutions are common, and 0 where they are rare."""
    total = 0
    for system in problem.systems:
        share = prod(_completions(problem, equation) for equation in system.equations)
        total += _choices(system, len(problem.elements)) * int(share * 2**30) >> 30
    return total
