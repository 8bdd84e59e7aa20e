"""Turn equations into rules by which a kernel meets the solutions through one element.

A free set S blocks u if some solution has u at the variables of a group T and members of S at the others.
Only groups whose coefficients do not cancel are needed, and such a solution is never trivial. If a part of T
cancels, any member of S can stand in for u there, so a smaller group blocks u as well. With `distinct`, T is
one variable.

A rule gives the variables values in a fixed order, starting from one element. A *closing* rule starts from u
and asks whether it is blocked. A *blocking* rule starts from a new member, and ends with each u that it helps
to block.
"""

from collections import Counter
from itertools import combinations
from math import prod
from typing import NamedTuple

from lfree_bench.model.equation import System
from lfree_bench.model.problem import Problem
from lfree_bench.search.structure.shapes import Column, added, columns_of, groups_of, modulus_of

_MOST_GROUPS = 1024


class Step(NamedTuple):
    """A variable. With a `row`, it follows from `row[0] x_0 + ... + row[-1] x = constant`.

    Otherwise it takes every member, in ascending order with the step before if it is `tied` to that. Each
    solution is met once, as the new member may only be taken again where `repeats` allows.
    """

    row: tuple[int, ...]
    constant: int
    tied: bool
    repeats: bool


class Rule(NamedTuple):
    modulus: int
    steps: tuple[Step, ...]


def _solved(columns: list[Column], constants: Column, modulus: int) -> dict[int, list[int]] | None:
    """For each variable that the earlier ones determine, the row that does so. None if none can hold.

    Euclid's steps on rows can be undone in the integers, so they keep the solutions under any modulus.
    """
    rows, solved = [list(row) for row in zip(*columns, constants, strict=True)], {}
    for place in reversed(range(len(columns))):
        while len(active := sorted((row for row in rows if row[place]), key=lambda row: abs(row[place]))) > 1:
            for row in active[1:]:
                times = row[place] // active[0][place]
                row[:] = (own - times * other for own, other in zip(row, active[0], strict=True))
        if active:
            solved[place] = active[0]
            rows.remove(active[0])
    return None if any(row[-1] % modulus if modulus else row[-1] for row in rows) else solved


def _without(columns: list[Column], group: list[Column]) -> list[Column]:
    """Equal columns adjoin, and the rarest come last, where a variable is looked up and ties are no use."""
    left = Counter(columns) - Counter(group)
    return [column for column, times in left.most_common() for _ in range(times)]


def blocking_groups(system: System, distinct: bool, modulus: int) -> list[list[Column]] | None:
    """None if they are too many. Of two that negating the equations exchanges, one is enough."""
    columns = columns_of(system)
    if distinct or (not modulus and _repeats_are_trivial(system)):
        groups = [[column] for column in dict.fromkeys(columns)]
    elif prod(times + 1 for times in Counter(columns).values()) > _MOST_GROUPS:
        return None
    else:
        groups = [
            group
            for group in groups_of(columns)
            if any(added(group)) and (len(group) == len(columns) or _has_no_zero_part(group))
        ]
    negated = [tuple(-c for c in column) for column in columns]
    if all(equation.homogeneous for equation in system.equations) and sorted(columns) == sorted(negated):
        return [group for group in groups if added(group) > (0,) * len(system.equations)]
    return groups


def _has_no_zero_part(group: list[Column]) -> bool:
    return all(any(added(part)) for part in groups_of(group))


def _repeats_are_trivial(system: System) -> bool:
    """Do two equal values make all values equal, as in a progression?"""
    if not all(one.homogeneous and one.translation_invariant for one in system.equations):
        return False
    columns, zeros = columns_of(system), (0,) * len(system.equations)
    return all(
        len(_solved([added([*pair]), *_without(columns, [*pair])], zeros, 0) or ()) == len(columns) - 2
        for pair in combinations(columns, 2)
    )


def _rule(columns: list[Column], constants: Column, modulus: int, barred: list[Column]) -> list[Rule]:
    if (solved := _solved(columns, constants, modulus)) is None:
        return []
    steps = []
    for place, column in enumerate(columns):
        row = solved.get(place)
        tied = place > 1 and column == columns[place - 1] and place - 1 not in solved
        steps.append(
            Step(tuple(row[: place + 1]) if row else (), row[-1] if row else 0, tied, column not in barred)
        )
    return [Rule(modulus, tuple(steps))]


def rules_for(problem: Problem) -> tuple[list[Rule], list[Rule]] | None:
    """The closing and the blocking rules. None for a system with several moduli, or with too many groups."""
    closing, blocking = list[Rule](), list[Rule]()
    for system in problem.systems:
        modulus, *others = {modulus_of(problem, equation) for equation in system.equations}
        if others or (groups := blocking_groups(system, problem.distinct, modulus)) is None:
            return None
        columns, constants = columns_of(system), tuple(equation.constant for equation in system.equations)
        for group in groups:
            total, rest = added(group), _without(columns, group)
            closing += _rule([total, *rest], constants, modulus, [])
            kinds = list(dict.fromkeys(rest))
            for place, kind in enumerate(kinds):
                barred = kinds if problem.distinct else kinds[:place]
                blocking += _rule([kind, *_without(rest, [kind]), total], constants, modulus, barred)
    return closing, blocking
