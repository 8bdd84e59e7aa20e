"""A bound from the solutions through the largest chosen element, for equations of three variables.

Order the elements by absolute value. A free set whose last element is z lies among those up to z, and lacks
one element of each pair that completes a solution with z. So it has at most their number less a matching of
such pairs. The largest of these figures bounds every free set. For x+y=z in 1..n it is the optimum, n/2
rounded up. A solution in the integers is one under any modulus, so the bound holds there too.
"""

from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.equation import Equation
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.search.structure.shapes import exact_array
from lfree_bench.solution_finder.sum_counts import convolved

_WORK = 30_000_000  # elements looked at, over all z
_CALL = 2_000  # what a round of NumPy calls costs, in elements
_THINNEST = 32


def _of_sums(values: NDArray[Any], distinct: bool) -> int:
    """For x+y=z on positive integers the pairs are disjoint and below z, so one product counts them."""
    present = np.zeros(values[-1] + 1, np.int64)
    present[values] = 1
    ordered = convolved([present, present])[values]
    return int((np.arange(1, len(values) + 1) - (ordered + (not distinct)) // 2).max())


def _matching(first: NDArray[np.intp], second: NDArray[np.intp], order: int) -> int:
    """The size of a greedy one. In each round, the pairs that come first at both of their ends are taken."""
    size = 0
    for _ in range(4):
        places, earliest = np.arange(len(first)), np.full(order, len(first))
        np.minimum.at(earliest, first, places)
        np.minimum.at(earliest, second, places)
        taken = (earliest[first] == places) & (earliest[second] == places)
        used = np.zeros(order, bool)
        used[first[taken]] = used[second[taken]] = True
        size, left = size + int(taken.sum()), ~(used[first] | used[second])
        first, second = first[left], second[left]
    return size


def _pairs(values: NDArray[Any], equation: Equation, z: int, distinct: bool) -> list[NDArray[np.intp]]:
    """Places in the sorted `values`, which lack z. A pair may be one element twice."""
    found = []
    for a, b, c in {(*sorted(roles[:2], key=abs), roles[2]) for roles in permutations(equation.coefficients)}:
        wanted = equation.constant - c * z - b * values
        partners = np.minimum(values.searchsorted(wanted // a), len(values) - 1)
        hits = np.flatnonzero(a * values[partners] == wanted)
        pairs = np.stack([hits, partners[hits]])
        found.append(pairs[:, pairs[0] != pairs[1]] if distinct else pairs)
    return found


def matching_bound(problem: Problem, known: int, control: Control) -> int:
    """At least `known`, the size of some free set. It is weaker if the work or the time runs out."""
    elements = problem.elements
    equations = [s.equations[0] for s in problem.systems if s.arity == 3 and len(s.equations) == 1]
    if not equations:
        return len(elements)
    weight = max(sum(map(abs, one.coefficients)) for one in equations)
    values = exact_array(elements, weight, max(abs(one.constant) for one in equations))
    for one in equations:
        unit = abs(one.coefficients[0])
        sums = one.homogeneous and sorted(one.coefficients) in ([-unit, unit, unit], [-unit, -unit, unit])
        if sums and (elements[0] > 0 or elements[-1] < 0):
            positive = np.sort(abs(values)) // np.gcd.reduce(abs(values))
            if positive[-1] <= min(_THINNEST * len(elements), 2**22):
                return max(known, _of_sums(positive.astype(np.int64), problem.distinct))

    last, bound, work = np.argsort(abs(values), kind="stable"), max(1, known), _WORK
    earlier = np.ones(len(values), bool)
    for count in range(len(values), 0, -1):
        work -= (count + _CALL) * (30 if values.dtype == object else 1)
        if count <= bound or work < 0 or not control.remaining:
            return max(bound, count)
        earlier[last[count - 1]] = False
        z, rest = elements[last[count - 1]], values[earlier]
        first, second = np.hstack([p for one in equations for p in _pairs(rest, one, z, problem.distinct)])
        bound = max(bound, count - _matching(first, second, len(rest)))
    return bound
