"""Section 5: the excluded value S_L, and what is known of kappa(L).

kappa(L) is the largest proportion of every finite set, outside S_L, that can be kept free of solutions.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from lfree_bench.model.equation import Equation


def excluded_value(equation: Equation) -> int | None:
    """S_L: the value that is a non-trivial solution on its own, if there is one."""
    total = sum(equation.coefficients)
    return equation.constant // total if total and equation.constant % total == 0 else None


def is_sum_free_shifted(equation: Equation) -> bool:
    """Is it x+y=z+K, which is x+y=z measured from the excluded value?"""
    return sorted(map(abs, equation.coefficients)) == [1, 1, 1] and abs(sum(equation.coefficients)) == 1


@dataclass(frozen=True)
class Kappa:
    """Every set has a free subset of at least the proportion `lower`; `exact` if kappa(L) is no more."""

    lower: Fraction
    exact: bool
    source: str

    def describe(self, best_ratio: Fraction | None = None) -> str:
        """`best_ratio` is that of some set, and so an upper bound."""
        if self.exact or best_ratio == self.lower:
            return f"kappa = {self.lower} ({self.source})"
        upper = "" if best_ratio is None else f" and kappa <= {best_ratio} (by the best set found)"
        return f"kappa >= {self.lower} ({self.source}){upper}"


def known_kappa(equation: Equation) -> Kappa:
    """For an equation in lowest terms, with W the sum of its coefficients' sizes and C their sum.

    Erdős's argument gives 1/W. If C is not 0, keep each x for which t(Cx - K) lies in the open arc of length
    1/W about 1/(2C) modulo 1, for a random t. If C is 0, keep each x for which x/(2K) lies in a random arc
    of that length; or keep the fullest residue class of a modulus that does not divide K.
    """
    if is_sum_free_shifted(equation):
        return Kappa(Fraction(1, 3), True, "Erdős; Eberhard, Green and Manners")
    weight = sum(map(abs, equation.coefficients))
    if equation.translation_invariant:
        if equation.homogeneous:
            return Kappa(Fraction(0), True, "long intervals, by Szemerédi's theorem")
        modulus = next(m for m in count(2) if equation.constant % m)
        if modulus <= weight:
            return Kappa(Fraction(1, modulus), False, f"each residue class modulo {modulus} is free")
    return Kappa(Fraction(1, weight), False, "Erdős's averaging argument")
