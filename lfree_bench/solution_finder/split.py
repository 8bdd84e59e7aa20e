"""Choose how to cut an equation in two for meeting in the middle."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from math import comb, prod

from lfree_bench.model.equation import Equation

_TABLE_COST = 16  # storing and sorting a sum, measured in probes of the sieve


@dataclass(frozen=True)
class Split:
    """The variables whose sums are stored, and those whose sums are looked up. Equal coefficients adjoin."""

    stored: tuple[int, ...]
    probed: tuple[int, ...]
    stored_sums: int
    probed_sums: int

    @property
    def steps(self) -> int:
        return _TABLE_COST * self.stored_sums + self.probed_sums


@lru_cache(maxsize=256)
def best_split(equation: Equation, size: int) -> Split:
    """The cheapest cut that takes a run of the sorted coefficients; needs two or more variables."""
    order = sorted(range(equation.arity), key=equation.coefficients.__getitem__)

    def sums(side: list[int]) -> int:
        repeats = Counter(equation.coefficients[variable] for variable in side)
        return prod(comb(size + times - 1, times) for times in repeats.values())

    cuts = (
        (order[start:stop], order[:start] + order[stop:])
        for start in range(len(order))
        for stop in range(start + 1, min(len(order), start + len(order) // 2) + 1)
    )
    splits = (Split(tuple(one), tuple(other), sums(one), sums(other)) for one, other in cuts)
    return min(splits, key=lambda split: split.steps)
