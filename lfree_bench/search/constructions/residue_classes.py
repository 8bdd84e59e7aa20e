"""Large free sets for equations that have a constant, or coefficients that do not sum to zero.

- Classes. If an equation has no solution modulo m among some residues, their classes hold none.
- Runs. On the elements from a to b, the left side lies between two values. If the constant does not, modulo
  the modulus, they hold no solution.

A system is avoided as soon as one of its equations is.
"""

from functools import reduce
from math import lcm
from operator import or_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.equation import Equation
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Subset
from lfree_bench.search.structure.shapes import equations_of, exact_array, modulus_of

_MODULI = range(2, 31)
_FIRST_CLASSES = 6  # tried for each modulus
_STARTS = 2048  # of runs, tried at once


def _is_solvable(equation: Equation, residues: list[int], modulus: int) -> bool:
    reached = 1  # bit r: is r a sum so far?
    for coefficient in equation.coefficients:
        reached = reduce(or_, (reached << coefficient * r % modulus for r in residues))
        reached = (reached | reached >> modulus) & (1 << modulus) - 1
    return bool(reached >> equation.constant % modulus & 1)


def _avoided(problem: Problem, residues: list[int], modulus: int) -> bool:
    return all(
        any(
            modulus_of(problem, equation) % modulus == 0 and not _is_solvable(equation, residues, modulus)
            for equation in system.equations
        )
        for system in problem.systems
    )


def best_classes(problem: Problem, control: Control) -> Subset:
    """The fullest union of classes that a greedy choice finds, over small moduli."""
    values = (exact_array(problem.elements) % lcm(*_MODULI)).astype(np.int64)
    best = np.empty(0, np.int64)
    for modulus in _MODULI:
        control.check()
        residues = values % modulus
        weights = np.bincount(residues, minlength=modulus)
        ranked = [r for r in np.argsort(-weights, kind="stable").tolist() if weights[r]]
        usable = [r for r in ranked if _avoided(problem, [r], modulus)]
        for first in usable[:_FIRST_CLASSES] if weights[usable].sum() > len(best) else ():
            chosen = [first]
            for other in usable:
                if other != first and _avoided(problem, [*chosen, other], modulus):
                    chosen.append(other)
            if weights[chosen].sum() > len(best):
                best = np.flatnonzero(np.isin(residues, chosen))
    return tuple(best.tolist())


def _misses(problem: Problem, equation: Equation, low: NDArray[Any], high: NDArray[Any]) -> NDArray[np.bool_]:
    up = sum(c for c in equation.coefficients if c > 0)
    down = sum(equation.coefficients) - up
    least, most = up * low + down * high - equation.constant, up * high + down * low - equation.constant
    if modulus := modulus_of(problem, equation):
        return (least - 1) // modulus == most // modulus
    return (least > 0) | (most < 0)


def _run_ends(problem: Problem, values: NDArray[Any], starts: NDArray[np.int64]) -> NDArray[np.int64]:
    """By bisection, as a part of a free run is free."""
    good, bad = starts, np.full(len(starts), len(values) + 1)
    while (bad - good > 1).any():
        middle = (good + bad) // 2
        low, high = values[starts], values[middle - 1]
        free = np.all(
            [
                np.any([_misses(problem, one, low, high) for one in s.equations], axis=0)
                for s in problem.systems
            ],
            axis=0,
        )
        good, bad = np.where(free, middle, good), np.where(free, bad, middle)
    return good


def best_run(problem: Problem) -> Subset:
    """A long run of consecutive elements: the longest, unless the set is so large that starts are sampled."""
    equations = equations_of(problem)
    weight = max(1, *(sum(map(abs, one.coefficients)) for one in equations))
    offset = max(abs(one.constant) + modulus_of(problem, one) for one in equations)
    values = exact_array(problem.elements, weight, offset)
    low, high = 0, len(values)
    while True:
        gap = -((low - high) // _STARTS)
        starts = np.arange(low, high, gap)
        lengths = _run_ends(problem, values, starts) - starts
        start = int(starts[lengths.argmax()])
        if gap == 1:
            return tuple(range(start, start + int(lengths.max())))
        low, high = max(0, start - gap), min(len(values), start + gap)
