"""Warnings for a question that can be answered, but may not be the one that was meant."""

import logging
from collections.abc import Iterable, Sequence

from lfree_bench.model.equation import System
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Problem

log = logging.getLogger(__name__)

Vector = list[int]
_MOST_BITS = 4096  # Euclid's algorithm on longer numbers could take longer than the answer
_LONGEST_SHOWN = 30


def warn_if_merged(given: Iterable[int], problem: Problem) -> None:
    """Say so if different integers among `given` became one element of Z_n."""
    if not problem.modulus or len(different := set(given)) == len(problem.elements):
        return
    earlier: dict[int, int] = {}
    second = next(x for x in sorted(different) if earlier.setdefault(x % problem.modulus, x) != x)
    modulus = _shown(problem.modulus)
    log.warning(
        "modulo %s, %s and %s coincide, and the %d elements become %d residues; "
        "to keep them apart, end the equation with (mod %s) in place of --mod",
        *(modulus, _shown(earlier[second % problem.modulus]), _shown(second)),
        *(len(different), len(problem.elements), modulus),
    )


def warn_if_vacuous(problem: Problem) -> None:
    """Say so if a system forbids nothing, for a reason that lies in its equations."""
    for system in problem.systems:
        if cause := why_vacuous(system, problem):
            advice = "; commas join equations that must hold at once, so repeat -e to forbid each of them"
            log.warning("%s %s, so it forbids nothing%s", system, cause, advice * (len(system.equations) > 1))


def why_vacuous(system: System, problem: Problem) -> str | None:
    """None does not mean that the set holds a solution."""
    numbers = [
        n for row in system.equations for n in (*row.coefficients, row.modulus or problem.modulus or 0)
    ]
    if max(map(int.bit_length, numbers)) > _MOST_BITS:
        return None
    general = _general_solution(system, problem.modulus)
    if general is None:
        return "can never hold " + (
            f"modulo {_shown(problem.modulus)}" if problem.modulus else "in the integers"
        )
    # Two variables are equal in every solution exactly if they have the same offset and the same steps.
    forms = [
        tuple(x % problem.modulus if problem.modulus else x for x in form)
        for form in zip(*general, strict=True)
    ]
    alike = [forms.index(form) for form in forms]
    if problem.distinct and len(set(alike)) < len(alike):
        return "can never hold with values that all differ"
    if not problem.distinct and all(equation.cancels(alike) for equation in system.equations):
        return "has only trivial solutions"
    for name, (offset, *steps) in zip(system.variables, forms, strict=True):
        if len(system.equations) > 1 and not any(steps) and offset not in problem.elements:
            return f"can never hold in this set, as it needs {name}={_shown(offset)}"
    return None


def _general_solution(system: System, modulus: int | None) -> list[Vector] | None:
    """One integer solution, then steps whose whole multiples lead to all the others; None if there is none.

    Each equation in turn runs Euclid's algorithm on what the steps add to its left side. That leaves one
    step that changes the side, to be taken as often as the constant demands, and others that keep it.
    """
    point = [0] * system.arity
    steps = [[int(i == j) for j in range(system.arity)] for i in range(system.arity)]
    for equation in system.equations:
        change, mover, keeping = equation.modulus or modulus or 0, [0] * system.arity, []
        for step in steps:
            added = _dot(equation.coefficients, step)
            while added:
                times = change // added
                change, added = added, change - times * added
                mover, step = step, _moved(mover, step, -times)
            keeping += [step] if any(step) else []
        lacking = equation.constant - _dot(equation.coefficients, point)
        if lacking % change if change else lacking:
            return None
        point, steps = _moved(point, mover, lacking // (change or 1)), keeping
    return [point, *steps]


def _dot(first: Sequence[int], second: Sequence[int]) -> int:
    return sum(a * b for a, b in zip(first, second, strict=True))


def _moved(start: Vector, step: Vector, times: int) -> Vector:
    return [a + times * b for a, b in zip(start, step, strict=True)]


def _shown(value: int) -> str:
    text = to_decimal(value)
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:12]}...{text[-12:]}"
