"""Free sets made digit by digit, for invariant equations whose only trivial solutions are constant.

- Products. If D is free modulo b and T is free, so is D + bT: a solution has equal last digits, and without
  them it is b times a solution in T. A set within 0..m is free modulo Pm + 1, where P is the sum of an
  equation's positive coefficients.
- Behrend's spheres. With digits up to m in base Pm + 1 nothing is carried, so a solution holds digit by
  digit. If the equation makes one variable a mean of the others, points of one sphere solve it only by being
  equal.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import count
from math import gcd, prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.equation import System
from lfree_bench.search.bounds import Subset
from lfree_bench.search.structure.shapes import added, columns_of, groups_of

Longs = NDArray[np.int64]

_MOST_GROUPS = 4096
_STRETCHES = (1.0, 1.05, 1.15, 1.3, 1.6, 2.0, 3.0)  # a longer product may have a fuller window
_MOST_DIGITS = 64


class Digits(NamedTuple):
    """Free modulo `base`, ascending from 0."""

    base: int
    values: Subset

    @classmethod
    def turned(cls, base: int, residues: Iterable[int]) -> "Digits":
        """So that the widest gap comes last."""
        given = sorted(residues)
        turns = (tuple(sorted((x - first) % base for x in given)) for first in given)
        return cls(base, min(turns, key=max))


def has_only_constant_trivial_solutions(system: System) -> bool:
    columns = columns_of(system)
    if is_mean(system):
        return True
    return prod(columns.count(column) + 1 for column in set(columns)) <= _MOST_GROUPS and all(
        any(added(group)) for group in groups_of(columns) if len(group) < len(columns)
    )


def is_mean(system: System) -> bool:
    signs = [c > 0 for c in system.equations[0].coefficients]
    return len(system.equations) == 1 and 1 in (sum(signs), len(signs) - sum(signs))


def carry(systems: Sequence[System]) -> int:
    """P, after dividing each equation by its common factor."""
    rows = [equation.coefficients for system in systems for equation in system.equations]
    return max(sum(c for c in row if c > 0) // (gcd(*row) or 1) for row in rows)


def fullest_window(members: Longs, length: int) -> Longs:
    """Of a sorted set, moved to start at 0."""
    ends = members.searchsorted(members + length)
    first = int((ends - np.arange(len(members))).argmax())
    return members[first : ends[first]] - members[first]


def best_product(tops: Sequence[Subset], digits: Sequence[Digits], length: int) -> Longs:
    """Within 0..length-1. `tops` are free sets that ascend from 0, and the first is {0}."""
    useful: list[Digits] = []
    for one in sorted(digits, key=lambda one: (one.base, -len(one.values), one.values[-1])):
        if len(one.values) > (len(useful[-1].values) if useful else 1):
            useful.append(one)

    @cache
    def plan(room: int) -> tuple[int, tuple[Digits, ...], Subset]:
        top = max((one for one in tops if one[-1] < room), key=len)
        best: tuple[int, tuple[Digits, ...], Subset] = len(top), (), top
        for one in useful:
            if one.values[-1] < room:
                size, higher, top = plan((room - 1 - one.values[-1]) // one.base + 1)
                if size * len(one.values) > best[0]:
                    best = size * len(one.values), (one, *higher), top
        return best

    def built(room: int) -> Longs:
        _, places, top = plan(room)
        members = np.array(top, np.int64)
        for base, values in reversed(places):
            members = np.add.outer(base * members, values).ravel()
        return fullest_window(members, length)

    return max((built(int(length * stretch)) for stretch in _STRETCHES), key=len)


def spheres(weight: int, length: int) -> Iterator[Longs]:
    """For each largest digit, the fullest sphere within 0..length-1. `weight` is P."""
    for largest in range(1, min(_MOST_DIGITS, length // weight)):
        base, digits = weight * largest + 1, np.arange(largest + 1)
        members, radii = np.zeros(1, np.int64), np.zeros(1, np.int64)
        for place in count():
            if base**place >= length:
                break
            members = np.add.outer(base**place * digits, members).ravel()
            radii = np.add.outer((2 * digits - largest) ** 2, radii).ravel()  # about the centre of the cube
            members, radii = members[members < length], radii[members < length]
        yield members[radii == np.bincount(radii).argmax()]
