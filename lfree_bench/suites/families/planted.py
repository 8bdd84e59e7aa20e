"""Small sets with a known optimum at any size, for any equation that the paper covers.

The set is made of disjoint solutions, and one member of each is marked. A free subset lacks a member of
each, so none is larger than the unmarked elements together. Those are free, because an element is admitted
only if every solution that it completes has a marked member.

Every solution has *exactly* one marked member. Then marked and unmarked elements lie in equally many
solutions on average, and the solutions that arise by accident look just like the planted ones.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from math import lcm
from random import Random

import numpy as np

from lfree_bench.errors import NotApplicableError
from lfree_bench.model.equation import Equation
from lfree_bench.model.hypergraph import PAD
from lfree_bench.model.limits import require_within
from lfree_bench.model.problem import Problem
from lfree_bench.reductions.section3_maximum.inhomogeneous import bezout
from lfree_bench.reductions.shared.standard_form import covered_equation, has_mixed_signs
from lfree_bench.solution_finder.finder import build_hypergraph, require_feasible
from lfree_bench.suites.families.family import Family, MadeSet, SetMaker, Source
from lfree_bench.suites.recipes.fields import Field

_PILOTS = 5


@dataclass(frozen=True)
class _Ranges:
    """Where each variable's values are drawn from: one range for all, unless that has too few solutions."""

    equation: Equation
    width: int
    apart: bool

    def of_variables(self) -> list[range]:
        coefficients, width = self.equation.coefficients, self.width
        if not self.apart:
            whole = range(1, width + 1) if has_mixed_signs(self.equation) else range(-width, width + 1)
            return [whole] * len(coefficients)
        centres = [self.equation.constant * q for q in bezout(coefficients)]
        steps = [lcm(*coefficients) // abs(c) for c in coefficients]
        return [range(m - s * width, m + s * width + 1, s) for m, s in zip(centres, steps, strict=True)]

    def draw(self, random: Random, number: int) -> list[int]:
        ranges = self.of_variables()
        return [random.randrange(one.start, one.stop, one.step) for one in random.choices(ranges, k=number)]


def _ranges_for(rules: Problem, equation: Equation, n: int, wanted: int, random: Random) -> _Ranges:
    """Ranges from which `n` random elements have about `wanted` solutions, or as many as they can."""
    tried = []
    for apart in (False, True):
        ranges, found = _Ranges(equation, max(3 * n, n ** (equation.arity - 1)), apart), wanted
        for _ in range(_PILOTS):
            ranges = replace(ranges, width=max(3 * n, ranges.width * max(found, wanted // 30) // wanted))
            found = build_hypergraph(rules.on(ranges.draw(random, n))).size
        if 2 * found >= wanted:
            found = sum(build_hypergraph(rules.on(ranges.draw(random, n))).size for _ in range(_PILOTS))
            return replace(ranges, width=max(3 * n, ranges.width * found // (wanted * _PILOTS)))
        tried.append((found, ranges))
    return tried[0][1] if tried[0][0] > tried[1][0] else tried[1][1]


@dataclass
class _Planting:
    """`marked` holds every element so far. Those in no planted solution yet are `waiting` for one."""

    rules: Problem
    ranges: _Ranges
    random: Random
    n: int
    marked: dict[int, bool] = field(default_factory=dict)
    waiting: dict[int, bool] = field(default_factory=dict)
    solutions: list[tuple[int, ...]] = field(default_factory=list)

    def grow(self) -> MadeSet:
        planted, spare = divmod(self.n, self.ranges.equation.arity)
        idle = 0
        while len(self.solutions) < planted or len(self._waiting(False)) < spare:
            before = len(self.solutions), len(self.waiting)
            self._admit(self._candidates(), planted)
            idle = idle + 1 if before == (len(self.solutions), len(self.waiting)) else 0
            if idle == 2:  # the ranges are crowded, or the waiting elements do not fit together
                self.ranges, idle = replace(self.ranges, width=self.ranges.width * 9 // 8 + 1), 0
                for value in self.waiting:
                    del self.marked[value]
                self.waiting.clear()
        elements = sorted([*(x for one in self.solutions for x in one), *self._waiting(False)[:spare]])
        hidden = tuple(x for x in elements if not self.marked[x])
        return MadeSet(self.rules.on(elements), hidden, "planted", tuple(sorted(self.solutions)))

    def _waiting(self, marked: bool) -> list[int]:
        return [value for value, mark in self.waiting.items() if mark == marked]

    def _candidates(self) -> dict[int, tuple[bool, tuple[int, ...]]]:
        """New values, each with its mark and the solution, if any, that it forms with waiting elements."""
        equation, ranges, random = self.ranges.equation, self.ranges.of_variables(), self.random
        arity = equation.arity
        number = 20 + self.n // ((arity - 1) // 2)  # more would cost the solution finder more for each
        pools = [[[x for x in self._waiting(mark) if x in one] for mark in (False, True)] for one in ranges]
        found: dict[int, tuple[bool, tuple[int, ...]]] = {}
        for _ in range(number):
            new, mark = random.randrange(arity), random.randrange(arity)
            choices = [pool[place == mark] if place != new else [0] for place, pool in enumerate(pools)]
            if all(choices):
                values = [random.choice(one) for one in choices]
                values[new], rest = divmod(-equation.excess(values), equation.coefficients[new])
                if not rest and values[new] in ranges[new] and len(set(values)) == arity:
                    found[values[new]] = new == mark, tuple(values)
        for value in self.ranges.draw(random, max(number - len(found), number // 2)):
            found.setdefault(value, (random.randrange(arity) == 0, ()))
        return {value: candidate for value, candidate in found.items() if value not in self.marked}

    def _admit(self, candidates: dict[int, tuple[bool, tuple[int, ...]]], planted: int) -> None:
        marks = self.marked | {value: mark for value, (mark, _) in candidates.items()}
        problem = self.rules.on(marks)
        rows, elements = build_hypergraph(problem).rows, problem.elements
        is_new = np.array([value in candidates for value in elements] + [False])  # the last answers for PAD
        spoilt = rows[np.array([marks[value] for value in elements] + [False])[rows].sum(axis=1) != 1]
        alone = spoilt[is_new[spoilt].sum(axis=1) == 1]
        refused = np.zeros_like(is_new)
        refused[alone[is_new[alone]]] = True
        clashes: dict[int, list[list[int]]] = {}
        for row in spoilt[~refused[spoilt].any(axis=1)].tolist():
            values = [elements[vertex] for vertex in row if vertex != PAD]
            for value in values:
                clashes.setdefault(value, []).append([other for other in values if other != value])

        arity = self.ranges.equation.arity
        room = 3 + self.n // (12 * arity)
        unfit = {elements[vertex] for vertex in np.flatnonzero(refused)}
        for value, (mark, solution) in candidates.items():
            if value in unfit or any(all(x in self.marked for x in rest) for rest in clashes.get(value, ())):
                continue
            partners = [x for x in solution if x != value]
            if partners and len(self.solutions) < planted and all(x in self.waiting for x in partners):
                self.solutions.append(solution)
                self.marked[value] = mark
                for partner in partners:
                    del self.waiting[partner]
            elif not partners and len(self._waiting(mark)) < room * (1 if mark else arity - 1):
                self.marked[value] = self.waiting[value] = mark


def _covers(n: int, rules: Problem) -> bool:
    if len(rules.systems) > 1 or rules.modulus:
        raise NotApplicableError("the family planted takes one equation, and no modulus")
    require_feasible(rules.systems, 2 * n + 20)
    return bool(covered_equation(rules.systems[0]))


def _plant(n: int, density: float | None, seed: int, rules: Problem) -> MadeSet:
    equation, random = covered_equation(rules.systems[0]), Random(seed)
    arity = equation.arity
    # With fewer, other optima abound. With more, the planted one draws local search towards it.
    density = (arity + 3) / 2 if density is None else density
    # Of all solutions by accident, the share (1 - 1/arity)^(arity - 1) has one marked member and is let in.
    wanted = 1 + int(density * n * arity ** (arity - 2) / (arity - 1) ** (arity - 1))
    return _Planting(rules, _ranges_for(rules, equation, n, wanted, random), random, n).grow()


def planted(random: Random, n: int, density: float | None) -> Iterator[Source]:
    """`n` integers made of disjoint solutions, with a hidden free subset that lacks one member of each.

    There are about `density` further solutions for each planted one, or fewer if `n` is small.
    """
    require_within("elements", n, "the set")
    yield SetMaker(n, partial(_plant, n, density, random.getrandbits(64)), partial(_covers, n))


PLANTED = Family(
    "planted",
    planted,
    {"n": Field(int, least=1), "density": Field(float, None, least=0, most=7)},
    seeded=True,
)
