"""Which equations the paper covers, and Lemma 3.1."""

from dataclasses import dataclass
from math import gcd

from lfree_bench.errors import NotApplicableError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.integers import to_decimal


def covered_equation(system: System) -> Equation:
    """The system's one equation in lowest terms, if the paper's constructions apply to it."""
    equation = system.single()
    if equation.modulus:
        raise NotApplicableError(f"the paper's reductions need an equation, and {system} is a congruence")
    if equation.arity < 3:
        raise NotApplicableError(
            f"the reductions need at least three variables, and {system} has {equation.arity}"
        )
    divisor = gcd(*equation.coefficients)
    if equation.constant % divisor:
        raise NotApplicableError(
            f"{system} has no integer solutions, because {to_decimal(divisor)} divides every coefficient "
            "but not the constant; every set is free, so no set can represent a graph"
        )
    return Equation(tuple(c // divisor for c in equation.coefficients), equation.constant // divisor)


def has_mixed_signs(equation: Equation) -> bool:
    """The case in which the paper promises positive labels."""
    return min(equation.coefficients) < 0 < max(equation.coefficients)


@dataclass(frozen=True)
class StandardForm:
    """`a_1 x_1 + a_2 x_2 + b_1 y_1 + ... = b_0 y_0`, as `ends` (a), `free` (b) and `dependent` (b_0)."""

    ends: tuple[int, int]
    free: tuple[int, ...]
    dependent: int


def standard_form(equation: Equation) -> StandardForm:
    """Lemma 3.1: reorder the terms of a homogeneous equation.

    The left side ascends, ends with two positive coefficients, and its positive coefficients outweigh its
    negative ones. `b_0` is positive unless all the coefficients share a sign.
    """
    if not has_mixed_signs(equation):
        *left, last = sorted(map(abs, equation.coefficients))
        return StandardForm((left[0], left[1]), tuple(left[2:]), -last)
    negatives = sum(c < 0 for c in equation.coefficients)
    lone_positive = negatives == equation.arity - 1
    reverse = lone_positive or (negatives > 1 and sum(equation.coefficients) < 0)
    first, *left = sorted(-c if reverse else c for c in equation.coefficients)
    return StandardForm((left[0], left[1]), tuple(left[2:]), -first)
