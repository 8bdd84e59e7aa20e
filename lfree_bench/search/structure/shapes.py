"""What the constructions and bounds need to know about a problem's equations and its set."""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from math import gcd
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.equation import Equation, System
from lfree_bench.model.problem import Problem

Column = tuple[int, ...]  # one variable's coefficients in the equations of a system


def modulus_of(problem: Problem, equation: Equation) -> int:
    """0 for an equation over the integers. The modulus of a congruence divides that of the problem."""
    return equation.modulus or problem.modulus or 0


def equations_of(problem: Problem) -> list[Equation]:
    return [equation for system in problem.systems for equation in system.equations]


def is_invariant(problem: Problem) -> bool:
    """Does every map x -> ax + b take solutions to solutions?"""
    return all(one.homogeneous and one.translation_invariant for one in equations_of(problem))


def columns_of(system: System) -> list[Column]:
    return list(zip(*(equation.coefficients for equation in system.equations), strict=True))


def added(columns: list[Column]) -> Column:
    return tuple(map(sum, zip(*columns, strict=True)))


def groups_of(columns: list[Column]) -> Iterator[list[Column]]:
    """Each non-empty choice among the variables. Equal columns are not told apart."""
    counts = Counter(columns)
    for taken in product(*(range(count + 1) for count in counts.values())):
        if any(taken):
            yield [column for column, times in zip(counts, taken, strict=True) for _ in range(times)]


def sidon_order(system: System) -> int:
    """h if the system is x_1 + ... + x_h = y_1 + ... + y_h, or a multiple of it, with h > 1; else 0."""
    equation, half = system.equations[0], system.arity // 2
    unit = abs(equation.coefficients[0])
    alike = sorted(equation.coefficients) == [-unit] * half + [unit] * half
    return half if len(system.equations) == 1 and equation.homogeneous and alike and half > 1 else 0


def exact_array(values: tuple[int, ...], factor: int = 1, constant: int = 0) -> NDArray[Any]:
    """Sorted `values` in a type that holds `factor` times any of them, plus `constant`."""
    reach = factor * max(1, abs(values[0]), abs(values[-1])) + abs(constant)
    return np.array(values, np.int64 if reach < 2**62 else object)


class Grid(NamedTuple):
    """Element i is `low + step * positions[i]`, and the positions lie in 0..length-1."""

    low: int
    step: int
    length: int
    positions: NDArray[Any]

    @classmethod
    def of(cls, elements: tuple[int, ...]) -> "Grid":
        offsets = exact_array(elements, 2) - elements[0]
        step = gcd(*offsets.tolist()) or 1
        length = (elements[-1] - elements[0]) // step + 1
        return cls(
            elements[0], step, length, (offsets // step).astype(np.int64 if length < 2**62 else object)
        )

    def vertices(self, positions: NDArray[np.int64]) -> tuple[int, ...]:
        """Those of the `positions` that hold an element."""
        return tuple(np.flatnonzero(np.isin(self.positions, positions)).tolist())
