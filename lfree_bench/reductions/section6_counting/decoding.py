"""Recovering z_0, ..., z_m from totals of the form sum(z_t * low^(m-t) * high^t), exactly."""

from collections.abc import Sequence
from fractions import Fraction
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
