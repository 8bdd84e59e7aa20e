"""The maps x -> ux + t that carry a problem onto itself: reflection, and the multipliers and shifts of Z_n.

For an equation with coefficients c and constant K, the map multiplies the left side less the right by u and
adds uK + t sum(c) - K. If u is a unit and that addend is zero, solutions go to solutions, of a congruence
too. Equal values stay equal and others stay apart, so trivial solutions stay trivial.
"""

import math

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.problem import Problem

Symmetries = NDArray[np.int64]  # a row for each, with the image of every vertex

_MOST_ENTRIES = 2**20
_LARGEST_MODULUS = 4_096


def symmetries_of(problem: Problem) -> Symmetries | None:
    """Some of them, without the identity. The search needs no group, so a long list is cut short."""
    elements, modulus = problem.elements, problem.modulus
    if len(elements) < 2 or (modulus or 0) > _LARGEST_MODULUS:
        return None
    sides = [(sum(one.coefficients), one.constant) for system in problem.systems for one in system.equations]
    if not modulus:
        shift = elements[0] + elements[-1]
        mirrored = all(shift * total == 2 * constant for total, constant in sides) and all(
            low + high == shift for low, high in zip(elements, reversed(elements), strict=True)
        )
        return np.arange(len(elements))[None, ::-1] if mirrored else None

    units = np.array([unit for unit in range(1, modulus) if math.gcd(unit, modulus) == 1])
    units = units[: max(1, _MOST_ENTRIES // modulus)]
    fits = np.ones((len(units), modulus), bool)
    for total, constant in sides:
        fits &= (
            np.add.outer((units - 1) * (constant % modulus), np.arange(modulus) * (total % modulus)) % modulus
            == 0
        )
    which, shifts = (found[: _MOST_ENTRIES // len(elements), None] for found in np.nonzero(fits))
    vertex = np.full(modulus, -1)
    vertex[list(elements)] = np.arange(len(elements))
    return _within(vertex[(units[which] * np.array(elements) + shifts) % modulus])


def restricted(symmetries: Symmetries, vertices: NDArray[np.int64]) -> Symmetries | None:
    """Those that carry `vertices` onto themselves, which are numbered by position."""
    position = np.full(symmetries.shape[1], -1)
    position[vertices] = np.arange(len(vertices))
    return _within(position[symmetries[:, vertices]])


def _within(images: Symmetries) -> Symmetries | None:
    kept = images[(images >= 0).all(axis=1) & (images != np.arange(images.shape[1])).any(axis=1)]
    return kept if len(kept) else None
