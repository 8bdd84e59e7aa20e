"""Decide whether a large set is free by counting its solutions, without meeting any of them.

The sums c_1 x_1 + ... + c_l x_l are counted by a product of polynomials. Each is written as one long decimal
number, which the standard library multiplies exactly and in nearly linear time.
"""

import decimal
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from math import factorial, gcd, inf, perm, prod

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.equation import Equation
from lfree_bench.model.problem import Problem

Longs = NDArray[np.int64]

_EXACT = decimal.Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])
_MOST_DIGITS = 60_000_000
_MOST_PARTITIONED = 6  # variables
_DIGIT, _WORD = 6e-8, 1e-8  # rough costs in seconds


def convolved(factors: Sequence[Longs]) -> Longs:
    """The product of polynomials with coefficients 0 and 1, each given from its constant term up."""
    sizes = sorted(int(one.sum()) for one in factors)
    width, terms = len(str(prod(sizes[:-1]))), sum(map(len, factors)) - len(factors) + 1
    total = decimal.Decimal(1)
    for factor in factors:
        digits = np.full((len(factor), width), ord("0"), np.uint8)
        digits[:, -1] += factor.astype(np.uint8)
        total = _EXACT.multiply(total, decimal.Decimal(digits.tobytes().decode()))
    digits = np.frombuffer(f"{total:f}".zfill(terms * width).encode(), np.uint8).reshape(terms, width)
    counts = np.zeros(terms, np.int64)
    for column in digits.T:
        counts = 10 * counts + (column - ord("0"))
    return counts


@cache
def _mergers(coefficients: tuple[int, ...]) -> list[tuple[tuple[int, ...], int]]:
    """For each partition of the variables: the coefficient of each block, and its Möbius weight."""

    def partitions(rest: tuple[int, ...]) -> Iterator[list[list[int]]]:
        if not rest:
            yield []
            return
        for blocks in partitions(rest[1:]):
            yield [[rest[0]], *blocks]
            yield from ([*blocks[:i], [rest[0], *one], *blocks[i + 1 :]] for i, one in enumerate(blocks))

    return [
        (tuple(sorted(map(sum, blocks))), prod((-1) ** (len(b) - 1) * factorial(len(b) - 1) for b in blocks))
        for blocks in partitions(coefficients)
    ]


class SumCounter:
    """One equation on the elements low + step * p, for p among `positions`."""

    def __init__(self, problem: Problem, equation: Equation) -> None:
        self.problem, self.equation, self.size = problem, equation, len(problem.elements)
        self.low, self.modulus = problem.elements[0], equation.modulus or problem.modulus
        self.step = gcd(*(x - self.low for x in problem.elements)) or 1
        self.span = (problem.elements[-1] - self.low) // self.step
        self.reach = sum(map(abs, equation.coefficients)) * self.span + 1

    def _solving(self) -> slice:
        """The sums that solve the equation, counted from the least that the positions could give."""
        coefficients = self.equation.coefficients
        least = sum(coefficients) * self.low + self.step * self.span * sum(c for c in coefficients if c < 0)
        wanted, modulus = self.equation.constant - least, self.modulus or 0
        if wanted % (common := gcd(self.step, modulus)):
            return slice(0)
        if not modulus:
            return slice(max(0, wanted // common), max(0, wanted // common + 1))
        period = modulus // common
        return slice(wanted // common * pow(self.step // common, -1, period) % period, None, period)

    def _positions(self) -> list[int]:
        return [(x - self.low) // self.step for x in self.problem.elements]

    def _solutions(self, coefficients: tuple[int, ...]) -> int:
        """Of the equation, or of one in which some of its variables are merged. Trivial ones count."""
        positions, factors = np.array(self._positions()), [np.ones(1, np.int64)]
        for c in filter(None, coefficients):
            factors.append(np.zeros(abs(c) * self.span + 1, np.int64))
            factors[-1][c * positions if c > 0 else c * (positions - self.span)] = 1
        unreached = sum(min(c, 0) for c in coefficients) - sum(min(c, 0) for c in self.equation.coefficients)
        counts = np.append(np.zeros(unreached * self.span, np.int64), convolved(factors))
        return sum(counts[self._solving()].tolist()) * self.size ** coefficients.count(0)

    def _weights(self) -> Counter[tuple[int, ...]]:
        weights = Counter[tuple[int, ...]]()
        for merged, weight in _mergers(self.equation.coefficients):
            weights[merged] += weight
        return weights

    def by_products(self) -> bool:
        equation = self.equation
        total = self._solutions(equation.coefficients)
        if total and self.problem.distinct:  # inclusion and exclusion over the ways to repeat a value
            return not sum(weight * self._solutions(merged) for merged, weight in self._weights().items())
        if total and equation.translation_invariant and not equation.excess([0] * equation.arity):
            cancelling = (merged for merged, _ in _mergers(equation.coefficients) if not any(merged))
            total -= sum(perm(self.size, len(merged)) for merged in cancelling)
        return not total

    def products_cost(self) -> float:
        equation, largest = self.equation, self.size ** (self.equation.arity - 1)
        partitioned = self.problem.distinct or equation.translation_invariant
        digits = self.reach * len(str(largest))
        if largest >= 10**18 or digits > _MOST_DIGITS or (partitioned and equation.arity > _MOST_PARTITIONED):
            return inf
        return _DIGIT * digits * (equation.arity - 1) * (len(self._weights()) if self.problem.distinct else 1)

    def by_subsets(self) -> bool:
        """For `distinct`: the sums for each choice of variables, as bits, taking in one element at a time."""
        kinds = Counter(self.equation.coefficients)
        sums = dict.fromkeys(product(*(range(times, -1, -1) for times in kinds.values())), 0)
        sums[(0,) * len(kinds)] = 1
        for position in self._positions():
            for used in sums:  # from the top, so that the element is used once
                for i, c in enumerate(kinds):
                    if used[i]:
                        fewer = sums[(*used[:i], used[i] - 1, *used[i + 1 :])]
                        sums[used] |= fewer << c * (position if c > 0 else position - self.span)
        return "1" not in f"{sums[tuple(kinds.values())]:b}"[::-1][self._solving()]

    def subsets_cost(self) -> float:
        choices = prod(times + 1 for times in Counter(self.equation.coefficients).values())
        if not self.problem.distinct or choices * self.reach > 8 * _MOST_DIGITS:
            return inf
        return _WORD * self.size * choices * (self.reach // 64 + 200)
