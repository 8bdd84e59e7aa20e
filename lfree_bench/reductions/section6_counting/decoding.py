"""Recovering z_0, ..., z_m from totals of the form sum(z_t * low^(m-t) * high^t), exactly."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple


class Weights(NamedTuple):
    """The ways to extend a subset along one edge, in each of the edge's two states."""

    low: int
    high: int


def total(z: Sequence[int], weights: Weights) -> int:
    result, power = 0, 1
    for z_t in z:
        result, power = result * weights.low + z_t * power, power * weights.high
    return result


def read_digits(count: int, weights: Weights, degree: int) -> list[int] | None:
    """Lemma 6.3, for the base p = high/low, which must exceed the sum of the z_t. None if nothing fits."""
    z, place = [], weights.high**degree
    for _ in range(degree + 1):
        z_t, count = divmod(count, place)
        z.append(z_t)
        place = place // weights.high * weights.low
    return None if count else z[::-1]


def interpolate(counts: Sequence[int], weights: Sequence[Weights]) -> list[int] | None:
    """Solve the Vandermonde system of Theorem 6.5 by divided differences. None unless in integers."""
    degree = len(counts) - 1
    points = [Fraction(high, low) for low, high in weights]
    differences = [Fraction(count, low**degree) for count, (low, _) in zip(counts, weights, strict=True)]
    for gap in range(1, degree + 1):
        for i in range(degree, gap - 1, -1):
            differences[i] = (differences[i] - differences[i - 1]) / (points[i] - points[i - gap])
    z: list[Fraction] = []
    for point, difference in zip(reversed(points), reversed(differences), strict=True):
        z = [lower - point * same for lower, same in zip([difference, *z], [*z, Fraction(0)], strict=True)]
    return [int(z_t) for z_t in z] if all(z_t.denominator == 1 for z_t in z) else None


def interpolate_digits(counts: Sequence[int], weights: Sequence[Weights], degree: int) -> list[int] | None:
    """Interpolate from fewer than degree + 1 points, knowing that each z_t is an integer in 0..M-1.

    M is the product of the `high` weights, which must be powers of two, and the `low` ones must be odd. Let
    P be the product of the x - high/low. Dividing Z(x) = sum(z_t x^t) by P brings in only odd denominators,
    and leaves the polynomial that interpolates the counts. P(0) is a multiple of M, so modulo M that
    polynomial's value at 0 is z_0. Then (Z - z_0)/x gives z_1 in the same way. None if nothing fits.
    """
    modulus = prod(high for _, high in weights)
    points = [Fraction(high, low) for low, high in weights]
    at_zero = [prod(other / (other - point) for other in points if other != point) for point in points]
    values = [Fraction(count, low**degree) for count, (low, _) in zip(counts, weights, strict=True)]
    z = []
    for _ in range(degree + 1):
        constant = Fraction(sum(share * value for share, value in zip(at_zero, values, strict=True)))
        if constant.denominator % 2 == 0:
            return None
        z.append(constant.numerator * pow(constant.denominator, -1, modulus) % modulus)
        values = [(value - z[-1]) / point for value, point in zip(values, points, strict=True)]
    return None if any(values) else z
