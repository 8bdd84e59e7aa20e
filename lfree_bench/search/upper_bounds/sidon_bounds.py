"""Bounds for Sidon and B_h sets, from the length of the set's grid alone.

A solution in the integers is one under any modulus, so they hold there too.
"""

from bisect import bisect_left
from math import comb, isqrt

from lfree_bench.model.problem import Problem
from lfree_bench.search.structure.shapes import Grid, modulus_of, sidon_order


def _signed_sums(size: int, h: int) -> int:
    """The sums of ceil(h/2) members less floor(h/2) others. In a B_h set they all differ.

    Two equal ones would give equal sums of h members, whose terms then agree, and no member has both signs.
    """
    plus, minus = (h + 1) // 2, h // 2
    return sum(
        comb(size, used) * comb(plus - 1, used - 1) * comb(size - used + minus - 1, minus)
        for used in range(1, min(plus, size) + 1)
    )


def _spans_more_than(size: int, span: int, distinct: bool) -> bool:
    """Lindström's argument, which gives at most n^(1/2) + n^(1/4) + 1 members within 1..n.

    Take the differences between members at most u places apart. Those exactly j apart telescope to at most j
    times the span. They all differ, so they add up to at least 1 + 2 + 3 + ... With `distinct`, a difference
    may occur twice, around the middle of a progression, and each inner member is the middle of at most one.
    """
    for u in range(1, min(size, 4 * isqrt(size) + 2)):
        differences = u * size - comb(u + 1, 2)
        twice = min(size - 2, differences // 2) if distinct else 0
        if comb(differences - twice + 1, 2) + comb(twice + 1, 2) > comb(u + 1, 2) * span:
            return True
    return False


def sidon_bound(problem: Problem) -> int:
    """The number of elements if no equation is of this kind."""
    order = len(problem.elements)
    kinds = [(h, system.equations[0]) for system in problem.systems if (h := sidon_order(system))]
    span = Grid.of(problem.elements).length - 1 if kinds else 0

    def impossible(size: int) -> bool:
        for h, equation in kinds:
            # A B_h set is a Sidon set, but with `distinct` only h = 2 says anything about differences.
            if (h == 2 or not problem.distinct) and _spans_more_than(size, span, problem.distinct):
                return True
            modulus = modulus_of(problem, equation)
            # For an even h a sum could be 0 only if the two signs had the same members.
            room = min(h * span + 1, modulus or h * span + 1) - (h % 2 == 0)
            if not problem.distinct and _signed_sums(size, h) > room:
                return True
        return False

    # Bisection ends beside a size that is impossible, and no larger set can lack a subset of that size.
    return bisect_left(range(1, order + 1), True, key=impossible) if kinds else order
