"""A set of integers together with what its subsets must avoid."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.model.equation import System
from lfree_bench.model.limits import require_within


@dataclass(frozen=True)
class Problem:
    """A subset is free if it holds no non-trivial solution of any of the `systems`.

    `elements` is made sorted and free of repeats, as residues 0..N-1 if there is a modulus N.
    Hypergraph vertex `i` is `elements[i]`.
    """

    systems: tuple[System, ...]
    elements: tuple[int, ...]
    distinct: bool = False
    modulus: int | None = None

    def __post_init__(self) -> None:
        if not self.systems:
            raise InputError("no equation was given")
        if self.modulus is not None and self.modulus < 1:
            raise InputError(f"the modulus must be at least 1, not {self.modulus}")
        for system in self.systems:
            if self.modulus and any(self.modulus % (row.modulus or 1) for row in system.equations):
                raise InputError(
                    f"{system} has no meaning in Z_n unless its own modulus divides n: "
                    "use either the congruence or Z_n"
                )
        require_within("elements", len(self.elements), "the set")
        values = {x % self.modulus for x in self.elements} if self.modulus else set(self.elements)
        object.__setattr__(self, "elements", tuple(sorted(values)))

    @property
    def has_congruence(self) -> bool:
        return any(system.has_congruence for system in self.systems)

    def on(self, elements: Iterable[int]) -> "Problem":
        """The same equations on another set."""
        return replace(self, elements=tuple(elements))

    def is_zero(self, value: int) -> bool:
        return (value % self.modulus if self.modulus else value) == 0

    def forbids(self, system: System, values: Sequence[int]) -> bool:
        """The definition, in exact arithmetic: is `values` a solution of `system` that counts?"""
        if not all(self.is_zero(equation.excess(values)) for equation in system.equations):
            return False
        if self.distinct:
            return len(set(values)) == len(values)
        return not all(equation.cancels(values) for equation in system.equations)


@dataclass(frozen=True)
class Instance:
    """A problem as it is stored, with the JSON-ready record of where it came from.

    `at_least` is the threshold of a decision instance. Back ends are given `problem` alone.
    """

    problem: Problem
    provenance: Mapping[str, Any] = field(default_factory=dict)
    at_least: int | None = None
