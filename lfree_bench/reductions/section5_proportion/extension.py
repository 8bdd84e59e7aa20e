"""Lemmas 5.1 and 5.2: adding copies of a gadget, and padding, to a set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from random import Random

from lfree_bench.errors import VerificationError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.problem import Problem
from lfree_bench.reductions.section3_maximum.homogeneous import proper_sub_equations
from lfree_bench.reductions.section5_proportion.gadgets import Gadget
from lfree_bench.reductions.shared.label_choice import Claim, Labels, below, choose, violations, widths
from lfree_bench.reductions.shared.labelling import require_buildable
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.finder import build_hypergraph, is_free


def shift_gadget(equation: Equation, gadget: Gadget) -> Gadget:
    """Lemma 5.1: for a translation-invariant homogeneous equation, move S so that S' is sub-equation-free.

    Once the least element exceeds the width of S times the sum of the positive coefficients, no
    sub-equation with a non-zero sum has a solution in the whole of S. That is more than the lemma asks, and
    it keeps the copies of S apart.
    """
    least, width = gadget.elements[0], gadget.elements[-1] - gadget.elements[0]
    shift = width * sum(c for c in equation.coefficients if c > 0) + 1 - least
    shifted = Gadget(tuple(s + shift for s in gadget.elements), tuple(s + shift for s in gadget.free))
    if not is_free(Problem((System.of(equation), *proper_sub_equations(equation)), shifted.free)):
        raise VerificationError("the construction is wrong: the shifted gadget solves a sub-equation")
    return shifted


def copy_of(equation: Equation, elements: Labels, d: int) -> Labels:
    """The solution-preserving function f_i, for d > 0. It is increasing."""
    total = sum(equation.coefficients)
    if equation.homogeneous:
        return tuple(d * s for s in elements)
    if total == 0:
        return tuple(s + d for s in elements)
    d = d if total > 0 else -d
    return tuple((d * total + 1) * s - d * equation.constant for s in elements)


@dataclass(frozen=True)
class Extension:
    """f_1(S), ..., f_r(S), each with its free part f_i(S'), and T."""

    copies: tuple[Gadget, ...]
    padding: Labels

    @property
    def elements(self) -> Labels:
        return tuple(chain(self.padding, *(copy.elements for copy in self.copies)))

    @property
    def free(self) -> Labels:
        return tuple(chain(self.padding, *(copy.free for copy in self.copies)))


class _ExtensionDesign:
    """The choices are d_1, ..., d_r and then the elements of T."""

    def __init__(self, equation: Equation, base: Claim, gadget: Gadget, r: int, t: int) -> None:
        self.equation, self.base, self.gadget, self.r = equation, base, gadget, r
        self.choices = r + t

    def draw(self, choice: int, random: Random, width: int) -> Labels:
        return (1 + below(random, width),)

    def extension(self, drawn: Sequence[Labels]) -> Extension:
        copies = (
            Gadget(
                copy_of(self.equation, self.gadget.elements, d), copy_of(self.equation, self.gadget.free, d)
            )
            for (d,) in drawn[: self.r]
        )
        return Extension(tuple(copies), tuple(u for (u,) in drawn[self.r :]))

    def claim(self, drawn: Sequence[Labels]) -> Claim:
        added = self.extension(drawn)
        exempt = frozenset(added.elements).difference(added.free)
        return Claim((*self.base.elements, *added.elements), self.base.solutions, exempt)

    def dependencies(self, drawn: Sequence[Labels]) -> Iterator[tuple[int, tuple[int, ...]]]:
        added = self.extension(drawn)
        for choice, copy in enumerate(added.copies):
            yield from ((element, (choice,)) for element in copy.elements)
        yield from ((element, (choice,)) for choice, element in enumerate(added.padding, self.r))


def extend(equation: Equation, base: Labels, gadget: Gadget, r: int, t: int, control: Control) -> Extension:
    """Lemma 5.2: r copies of S and t more integers, disjoint from `base` (A) and from each other.

    A, the copies of S' and T together have no non-trivial solutions but those in A. The range is wide enough
    that the rest of each copy is unlikely to meet any that the equation does not force.
    """
    size = len(base) + r * len(gadget.elements) + t
    require_buildable(equation, size)
    systems = (System.of(equation),)
    own = Claim(base, violations(Claim(base, ()), systems, control))
    design = _ExtensionDesign(equation, own, gadget, r, t)
    ranges = widths(equation, size, tight=False)
    extension = design.extension(choose(design, systems, ranges, control.seed, control))

    structure = build_hypergraph(Problem(systems, gadget.elements), control).rows.tolist()
    for copy in extension.copies:
        if build_hypergraph(Problem(systems, copy.elements), control).rows.tolist() != structure:
            raise VerificationError("the construction is wrong: a copy of the gadget has other solutions")
    return extension
