"""The symmetries of a problem that follow from its equations and its set."""

from typing import NamedTuple

from lfree_bench.model.equation import System
from lfree_bench.model.problem import Problem


class Symmetry(NamedTuple):
    """The set is evenly spaced, and moving a solution along it gives another.

    `mirrored`: so does turning a solution round. `cyclic`: the set closes up into a circle, under a modulus.
    `progressions`: the solutions are exactly the three-term progressions.
    `rulers`: they are those of x+y=z+w, the ones that repeat a value included.
    """

    mirrored: bool
    cyclic: bool
    progressions: bool
    rulers: bool


def _mirrored(system: System) -> bool:
    """Negating the values turns K into -K, unless renaming the variables can negate the left side too."""
    if all(equation.homogeneous for equation in system.equations):
        return True
    coefficients = system.equations[0].coefficients
    return len(system.equations) == 1 and sorted(coefficients) == sorted(-c for c in coefficients)


def _is_only(problem: Problem, coefficients: list[int]) -> bool:
    """Is there one equation, over the integers, and is it a multiple of this homogeneous one?"""
    equations = [equation for system in problem.systems for equation in system.equations]
    if problem.modulus or problem.has_congruence or len(equations) > 1 or not equations[0].homogeneous:
        return False
    given = sorted(equations[0].coefficients)
    unit = min(map(abs, given))
    return unit > 0 and given in (sorted(sign * unit * c for c in coefficients) for sign in (1, -1))


def interval_symmetry(problem: Problem) -> Symmetry | None:
    """None unless the coefficients of every equation sum to zero and the set is an arithmetic progression.

    Congruences qualify too: moving a solution or turning it round keeps its remainders at zero.
    """
    elements = problem.elements
    equations = (equation for system in problem.systems for equation in system.equations)
    if len(elements) < 2 or not all(equation.translation_invariant for equation in equations):
        return None
    step = elements[1] - elements[0]
    if elements[-1] - elements[0] != step * (len(elements) - 1):
        return None
    if elements != tuple(range(elements[0], elements[-1] + 1, step)):
        return None
    return Symmetry(
        mirrored=all(map(_mirrored, problem.systems)),
        cyclic=step * len(elements) == problem.modulus,
        progressions=_is_only(problem, [1, 1, -2]),
        rulers=not problem.distinct and _is_only(problem, [1, 1, -1, -1]),
    )
