"""Offer the constructions that suit a problem."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from random import Random

import numpy as np

from lfree_bench.errors import TooLargeError
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.bounds import Subset
from lfree_bench.search.constructions import digit_sets, residue_classes, sidon_sets
from lfree_bench.search.constructions.digit_sets import Digits, Longs
from lfree_bench.search.structure.shapes import Grid, equations_of, is_invariant, modulus_of, sidon_order

SmallOptima = Callable[[Problem, Control], Iterator[Subset]]

_THINNEST = (
    4  # positions for each element; a thinner set keeps too little of a set that was made for them all
)
_LONGEST_TOP = 256
_LARGEST_BASE = 48
_SHARE = 0.1  # of the remaining time, for each kind of small set


def _window(problem: Problem, grid: Grid) -> int:
    """So many positions that the two sides of an invariant congruence cannot differ by its modulus."""
    lengths = [grid.length]
    for equation in equations_of(problem):
        if (modulus := modulus_of(problem, equation)) and any(equation.coefficients):
            lengths.append((modulus - 1) // (grid.step * sum(c for c in equation.coefficients if c > 0)) + 1)
    return min(lengths)


def _over_the_integers(problem: Problem, length: int) -> Problem:
    systems = tuple(
        replace(system, equations=tuple(replace(one, modulus=None) for one in system.equations))
        for system in problem.systems
    )
    return Problem(systems, tuple(range(length)))


def _sidon(problem: Problem, grid: Grid, h: int, control: Control) -> Iterator[Longs]:
    modulus = problem.modulus
    units = all(abs(equation.coefficients[0]) == 1 for equation in equations_of(problem))
    if modulus == grid.length and units and not problem.has_congruence:
        near = sidon_sets.cyclic_sets(h, modulus, Random(0))
        yield from (cyclic.residues for cyclic in near if cyclic.modulus == modulus)
    yield from sidon_sets.sidon_sets(h, _window(problem, grid), control)


def _digits(
    problem: Problem, length: int, control: Control, optima: SmallOptima, good: SmallOptima
) -> Iterator[Longs]:
    small, weight = _over_the_integers(problem, min(length, _LONGEST_TOP)), digit_sets.carry(problem.systems)
    if all(map(digit_sets.is_mean, problem.systems)):
        yield max(digit_sets.spheres(weight, length), key=len, default=np.zeros(1, np.int64))
    tops: list[Subset] = [(0,)]
    digits: list[Digits] = []
    with suppress(Stopped, TooLargeError):
        for top in optima(small, control.child(_SHARE * control.remaining)):
            tops.append(tuple(sorted(top)))
    with suppress(Stopped, TooLargeError):
        share = control.child(_SHARE * control.remaining)
        for base in range(2, min(_LARGEST_BASE, length // 2) + 1):
            found = good(replace(small, elements=tuple(range(base)), modulus=base), share)
            digits += [Digits.turned(base, one) for one in found if one]
    digits += [Digits(weight * top[-1] + 1, top) for top in tops]
    yield digit_sets.best_product(tops, digits, length)


def constructions(
    problem: Problem, control: Control, optima: SmallOptima, good: SmallOptima
) -> Iterator[Subset]:
    """Free sets, as vertices. The caller solves the small problems from which products are made.

    `optima` gives the best sets of ever longer starts of an interval, and `good` a large set of any problem.
    """
    if not is_invariant(problem):
        yield residue_classes.best_run(problem)
        yield residue_classes.best_classes(problem, control)
        return
    grid = Grid.of(problem.elements)
    if grid.length > _THINNEST * len(problem.elements):
        return
    if all(orders := [sidon_order(system) for system in problem.systems]):
        yield from map(grid.vertices, _sidon(problem, grid, max(orders), control))
    elif all(
        s.arity - len(s.equations) > 1 and digit_sets.has_only_constant_trivial_solutions(s)
        for s in problem.systems
    ):
        yield from map(grid.vertices, _digits(problem, _window(problem, grid), control, optima, good))
