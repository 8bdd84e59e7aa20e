"""Strike out at once most of the elements that a large free set blocks, where an equation has many variables.

Following rules costs a step for each choice of members. Shifting a bitset of sums costs a pass for each
member.
"""

from functools import reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Subset

_WIDEST = 2**25  # bits
_BITS_A_STEP = 100  # shifted in the time of one step of a rule


def unblocked(problem: Problem, members: Subset, control: Control) -> NDArray[np.bool_]:
    """False only where the element, at one variable, completes a solution with members at the others."""
    elements, left = problem.elements, np.ones(len(problem.elements), bool)
    low, span = elements[0], elements[-1] - elements[0]
    for system in () if problem.distinct else problem.systems:
        equation = system.equations[0]
        *others, own = sorted(equation.coefficients, key=abs, reverse=True)
        bits = span * sum(map(abs, equation.coefficients))
        by_rules = _BITS_A_STEP * len(members) ** max(0, system.arity - 2)
        if len(system.equations) > 1 or bits > min(_WIDEST, by_rules // system.arity):
            continue
        offsets, sums = np.array([x - low for x in elements]), 1
        for c in others:
            control.check()
            shifts = c * (offsets[list(members)] - (span if c < 0 else 0))
            sums = reduce(or_, (sums << shift for shift in shifts.tolist()))
        first = equation.constant - sum(equation.coefficients) * low - span * sum(c for c in others if c < 0)
        if abs(first) <= bits:
            reached = np.frombuffer(sums.to_bytes(bits // 8 + 2, "little"), np.uint8)
            wanted = first - own * offsets
            wanted[(wanted < 0) | (wanted > bits)] = bits + 1
            left &= reached[wanted >> 3] >> (wanted & 7) & 1 == 0
    return left
