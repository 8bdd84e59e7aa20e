"""Solve a system one variable at a time, in exact arithmetic, with NumPy alone.

A variable is looked up if it is the last open one of some equation, and otherwise takes every value.
A congruence looks it up by its residue, which several elements may share.
This suits systems, whose variables mostly follow from a few, and sets too small to repay loading a kernel.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.equation import System
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.matching import Matches


@dataclass(frozen=True)
class _Step:
    variable: int
    completes: tuple[int, ...]  # the equations whose last open variable this is


def _plan(system: System) -> list[_Step]:
    waiting = [{v for v, c in enumerate(equation.coefficients) if c} for equation in system.equations]
    steps = []
    while any(waiting):
        variable = min(sorted(filter(None, waiting), key=len)[0])
        completes = [e for e, rest in enumerate(waiting) if rest == {variable}]
        completes.sort(key=lambda e: bool(system.equations[e].modulus))  # an equation leaves fewer to try
        steps.append(_Step(variable, tuple(completes)))
        for rest in waiting:
            rest.discard(variable)
    return steps


def steps_needed(system: System, size: int) -> int:
    return size ** sum(not step.completes for step in _plan(system))


def candidates(problem: Problem, system: System, control: Control) -> Iterator[NDArray[np.intp]]:
    """All solutions, trivial ones too, in batches of elements' indices with a row per variable."""
    zeros = [0] * system.arity
    if any(not any(row.coefficients) and not problem.is_zero(row.excess(zeros)) for row in system.equations):
        return
    moduli = [row.modulus or problem.modulus for row in system.equations]
    steps = _plan(system)
    largest = max(abs(problem.elements[0]), abs(problem.elements[-1]), *filter(None, moduli), 1)
    reach = max(sum(map(abs, row.coefficients)) * largest + abs(row.constant) for row in system.equations)
    values = np.array(problem.elements, np.int64 if reach < 2**63 else object)

    def reduced(equation: int, numbers: NDArray[Any]) -> NDArray[Any]:
        modulus = moduli[equation]
        return numbers % modulus if modulus else numbers

    def shortfall(equation: int, chosen: NDArray[np.intp]) -> NDArray[Any]:
        row = system.equations[equation]
        total = np.full(chosen.shape[1], row.constant, values.dtype)
        for step, indices in zip(steps, chosen, strict=False):
            if coefficient := row.coefficients[step.variable]:
                total -= coefficient * values[indices]
        return reduced(equation, total)

    def lookup_table(step: _Step) -> tuple[NDArray[Any], NDArray[np.intp]]:
        keys = 0 * values
        for equation in step.completes[:1]:
            keys = reduced(equation, system.equations[equation].coefficients[step.variable] * values)
        order = keys.argsort(kind="stable")
        return keys[order], order

    tables = [lookup_table(step) for step in steps]
    by_variable = np.argsort([step.variable for step in steps])

    def extend(chosen: NDArray[np.intp]) -> Iterator[NDArray[np.intp]]:
        if len(chosen) == len(steps):
            yield chosen[by_variable]
            return
        completes, (keys, order) = steps[len(chosen)].completes, tables[len(chosen)]
        wanted = shortfall(completes[0], chosen) if completes else np.zeros(chosen.shape[1], values.dtype)
        for old, new in Matches(keys, wanted):
            control.check()
            longer = np.vstack([chosen[:, old], order[new]])
            for equation in completes[1:]:
                longer = longer[:, shortfall(equation, longer) == 0]
            yield from extend(longer)

    yield from extend(np.empty((0, 1), np.intp))
