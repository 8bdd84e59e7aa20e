"""Choosing integers so that a set has the solutions a lemma claims and no others.

Each of the paper's proofs ends the same way: an unwanted solution is a linear condition on the free
choices that is not identically zero, so some choice avoids them all. Here the choices are drawn at
random, the solution finder lists what the resulting integers really satisfy, and only the choices behind
an unwanted solution are drawn again. The pass that finds nothing to redraw is the verification.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import comb, factorial, prod
from random import Random
from typing import Protocol

from lfree_bench.errors import VerificationError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.finder import build_hypergraph

Labels = tuple[int, ...]

_PASSES_PER_WIDTH = 8
_CHEAP_PASS = 40_000  # partial sums; up to here, extra passes are a fair price for smaller labels
_RARELY = 32  # on larger sets, the range is wide enough that a second pass is rare


@dataclass(frozen=True)
class Claim:
    """The `elements` all differ, and `solutions` are the value sets of all their non-trivial solutions.

    Solutions that involve an element of `exempt` are outside the claim.
    """

    elements: Sequence[int]
    solutions: Sequence[Labels]
    exempt: frozenset[int] = frozenset()


class Design(Protocol):
    """A construction as a list of independent choices, the cheapest to redraw last."""

    @property
    def choices(self) -> int: ...

    def draw(self, choice: int, random: Random, width: int) -> Labels:
        """Make one choice, with `width` possibilities for each of its integers."""

    def claim(self, drawn: Sequence[Labels]) -> Claim: ...

    def dependencies(self, drawn: Sequence[Labels]) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Each element that can change, with the choices that determine it."""


def below(random: Random, bound: int) -> int:
    """A draw from 0..bound-1 that, unlike `randrange`, depends on nothing but the generator's bits."""
    return random.getrandbits(bound.bit_length() + 32) % bound


def paper_width(equation: Equation, size: int) -> int:
    """L(M+1): the number of candidates that the proof of Lemma 3.2 uses for L labels and M inequalities."""
    return size * (comb(size, 2) + size**equation.arity + 1)


def widths(equation: Equation, size: int, *, tight: bool) -> Iterator[int]:
    """Ranges to draw from in turn, ending with the paper's. `tight` spends passes to get small labels."""
    size = max(size, equation.arity)
    candidates = size**equation.arity // prod(map(factorial, Counter(equation.coefficients).values()))
    cheap = tight and size ** ((equation.arity + 1) // 2) <= _CHEAP_PASS
    weight = sum(map(abs, equation.coefficients))  # a candidate's total spreads over `weight` widths or so
    if cheap:  # an inhomogeneous equation's labels lie in separate ranges, so fewer candidates are near
        width = max(size, candidates // (size if equation.homogeneous else size * weight))
    else:
        width = _RARELY * candidates // min(weight, _RARELY)
    while width < paper_width(equation, size):
        yield width
        width *= 3
    yield from [paper_width(equation, size)] * 3


def violations(claim: Claim, systems: tuple[System, ...], control: Control | None = None) -> list[Labels]:
    """The repeated elements, or else the unclaimed solutions, that the integers alone show.

    A claimed solution that is absent is no accident of the draw, so it raises.
    """
    if len(set(claim.elements)) < len(claim.elements):
        return [(element,) for element, times in Counter(claim.elements).items() if times > 1]
    problem = Problem(systems, tuple(x for x in claim.elements if x not in claim.exempt))
    value = problem.elements.__getitem__
    found = {tuple(map(value, edge)) for edge in build_hypergraph(problem, control).edges()}
    claimed = {tuple(sorted(solution)) for solution in claim.solutions}
    if missing := claimed - found:
        raise VerificationError(f"the construction is wrong: {_show(min(missing))} is not a solution")
    return sorted(found - claimed)


def choose(
    design: Design, systems: tuple[System, ...], ranges: Iterator[int], seed: int, control: Control
) -> list[Labels]:
    """Choices whose claim has been verified. They depend on the arguments alone."""
    random = Random(seed)
    unwanted: list[Labels] = []
    for width in ranges:
        drawn = [design.draw(choice, random, width) for choice in range(design.choices)]
        unwanted = []
        for _ in range(_PASSES_PER_WIDTH):
            control.check()
            earlier, unwanted = set(unwanted), violations(design.claim(drawn), systems, control)
            if not unwanted:
                return drawn
            for choice in _offenders(design, drawn, unwanted, earlier, random):
                drawn[choice] = design.draw(choice, random, width)
    raise VerificationError(
        f"the construction is wrong: every draw leaves a repeat or a solution, such as {_show(unwanted[0])}"
    )


def _offenders(
    design: Design, drawn: Sequence[Labels], unwanted: list[Labels], earlier: set[Labels], random: Random
) -> list[int]:
    """One choice behind each unwanted solution: the cheapest, or any, once the cheapest has not helped."""
    involved = {element for solution in unwanted for element in solution}
    causes: dict[int, set[int]] = {element: set() for element in involved}
    for element, choices in design.dependencies(drawn):
        if element in involved:
            causes[element].update(choices)
    offenders: set[int] = set()
    stubborn = bool(earlier) and len(unwanted) >= len(earlier)
    for solution in unwanted:
        suspects = sorted(set().union(*(causes[element] for element in solution)))
        if suspects and offenders.isdisjoint(suspects):
            offenders.add(suspects[below(random, len(suspects)) if stubborn else -1])
    return sorted(offenders)


def _show(labels: Labels) -> str:
    return "{" + ", ".join(map(to_decimal, labels)) + "}"
