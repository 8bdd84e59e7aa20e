"""Which sums of the chosen elements the kernel keeps, and how it tells from them that an element is blocked.

For each choice M among an equation's variables, a bitset holds the values that M's terms take on the chosen
set. An element x is blocked if the constant, less x times the coefficients of a group T, is in the bitset of
the other variables. `large_sets.rules` says which groups are needed, and why no trivial solution blocks.

Elements are positions 0..span. A negative coefficient c contributes |c| (span - x), so every sum is a bit.
"""

from collections import Counter
from math import gcd, prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.equation import Equation
from lfree_bench.model.problem import Problem
from lfree_bench.search.large_sets.rules import blocking_groups
from lfree_bench.search.structure.shapes import groups_of, modulus_of

Longs = NDArray[np.int64]
Choice = tuple[int, ...]  # sorted coefficients

FEWEST_VARIABLES = 5
_MOST_CHOICES = 512
_MOST_WORDS = 2**15  # for each chosen element
SHIFT_FIELDS, TEST_FIELDS = 6, 6
TARGET, ORIGIN, WORDS, SLOPE, OFFSET, FROM_DEPTH = range(SHIFT_FIELDS)
PERIOD = 0  # a test has this in place of a target


class Tables(NamedTuple):
    """Choosing x moves the bitset at ORIGIN up by SLOPE * x + OFFSET, into TARGET, for each of `shifts`.

    It is blocked if one of the `tests` finds the bit SLOPE * x + OFFSET, or any that a PERIOD leads to.
    Neither applies until FROM_DEPTH elements are chosen.
    """

    words: int
    distinct: int
    shift_count: int
    test_count: int
    shifts: Longs
    tests: Longs


def fits(problem: Problem, span: int) -> bool:
    """Is there a wide equation, no system, and room for the bitsets?"""
    if any(len(system.equations) > 1 for system in problem.systems):
        return False
    rows = [system.equations[0].coefficients for system in problem.systems]
    choices = [prod(times + 1 for times in Counter(row).values()) for row in rows]
    words = sum(n * (sum(map(abs, row)) * span // 128 + 2) for n, row in zip(choices, rows, strict=True))
    return max(map(len, rows)) >= FEWEST_VARIABLES and max(choices) <= _MOST_CHOICES and words <= _MOST_WORDS


def _solving(problem: Problem, equation: Equation, low: int, step: int, span: int) -> tuple[int, int] | None:
    """The least sum of all terms that solves the equation, and the distance to the next, or 0."""
    weight, modulus = sum(map(abs, equation.coefficients)), modulus_of(problem, equation)
    wanted = equation.constant - sum(c * (low if c > 0 else low + step * span) for c in equation.coefficients)
    if wanted % (common := gcd(step, modulus)):
        return None
    period = modulus // common
    first = wanted // common * pow(step // common, -1, period) % period if period else wanted // common
    return (first, period if first + period <= weight * span else 0) if 0 <= first <= weight * span else None


def _less(choice: Choice, taken: Choice) -> Choice:
    return tuple(sorted((Counter(choice) - Counter(taken)).elements()))


def _term(choice: Choice, span: int) -> tuple[int, int]:
    """The slope and offset of what x contributes at these variables."""
    return sum(choice), -span * sum(c for c in choice if c < 0)


def sum_tables(problem: Problem, low: int, step: int, span: int) -> Tables:
    """For the elements `low + step * x`, with x in 0..span."""
    wanted: list[tuple[Choice, Choice, int, int]] = []
    for system in problem.systems:
        equation = system.equations[0]
        if solving := _solving(problem, equation, low, step, span):
            for group in blocking_groups(system, problem.distinct, modulus_of(problem, equation)) or ():
                taken = tuple(c for (c,) in group)
                wanted.append((_less(equation.coefficients, taken), taken, *solving))
    parts = {tuple(c for (c,) in part) for rest, *_ in wanted for part in groups_of([(c,) for c in rest])}
    choices = sorted({(), *parts}, key=lambda choice: (len(choice), choice))
    sizes = {choice: sum(map(abs, choice)) * span // 64 + 1 for choice in choices}
    # The spare word after each bitset takes the empty carry of a shift.
    starts = dict(zip(choices, np.cumsum([0, *(sizes[one] + 1 for one in choices)]).tolist(), strict=False))

    shifts, tests = [], []
    for choice in choices:
        # With `distinct` x is used once, so it extends the old bitsets; otherwise the new, in this order.
        for c in sorted(set(choice)):
            fewer = _less(choice, (c,))
            needed = len(fewer) if problem.distinct else 0
            shifts.append((starts[choice], starts[fewer], sizes[fewer], *_term((c,), span), needed))
    for rest, taken, first, period in wanted:
        slope, offset = _term(taken, span)
        needed = len(rest) if problem.distinct else min(1, len(rest))
        tests.append((period, starts[rest], sizes[rest], -slope, first - offset, needed))
    arrays = (np.array(rows, np.int64).ravel() for rows in (shifts, tests))
    words = sum(sizes.values()) + len(choices)
    return Tables(words, int(problem.distinct), len(shifts), len(tests), *arrays)
