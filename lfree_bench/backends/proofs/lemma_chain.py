"""Choose the steps of a proof that no free subset has a given size.

The elements are put in an order, and a step bounds one window of that order. Each connected part is bounded
one length after another, so that a step knows the bounds of the shorter windows, and that a subset which
beats them holds the window's last element. Where shifts keep solutions, a bound holds for every window of
its length. None of this is trusted: the verifier derives it again.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from lfree_bench.backends.proofs.counting_order import along_solutions, connected_parts, densest_first
from lfree_bench.backends.proofs.refuter import Entry, Refuter
from lfree_bench.backends.proofs.step_formula import Clause, Step, StepFormula, Windows, most_members
from lfree_bench.errors import VerificationError
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.limits import require_within
from lfree_bench.search.intervals.symmetry import Symmetry

# Exact bounds past this share of the last part cost far more conflicts than they save.
_EXACT_SHARE = 0.7
_FIRST_CONFLICTS = 2_000
LARGEST_TRIAL = 100_000  # variables in the counter


class Chain:
    def __init__(self, hypergraph: Hypergraph, symmetry: Symmetry | None, refuter: Refuter) -> None:
        self.symmetry, self.refuter, self.count = symmetry, refuter, hypergraph.order
        self.edges = [tuple(vertex + 1 for vertex in edge) for edge in hypergraph.edges()]
        whole = [list(range(1, self.count + 1))]
        self._arrange(whole if symmetry or not self.count else connected_parts(self.count, self.edges))
        self.lemmas: Windows = {}
        self.entries: list[Entry] = []

    def refute(self, size: int) -> list[Entry]:
        """The steps, of which the last is about the whole set."""
        pigeonhole = not self.symmetry and self._is_pigeonhole(size)
        if not (self.symmetry or pigeonhole):
            self._arrange(densest_first(self.parts, self.edges))
        next_trial = 0
        for _ in chain([None], () if pigeonhole else self._exact_bounds()):
            # An easy question should not wait for lemmas, so it gets a share of the effort now and then.
            if self._bound(0, self.count) < size:
                break
            if (spent := self.refuter.conflicts) >= next_trial:
                whole = self._step(0, self.count, size)
                if (cells := StepFormula(whole).cells) <= LARGEST_TRIAL:
                    budget = max(_FIRST_CONFLICTS, cells, spent // 4)
                    if self._expect_refuted([replace(whole, mirrored=False)], budget):
                        return self.entries
                next_trial = 4 * max(_FIRST_CONFLICTS, self.refuter.conflicts)
        self._expect_refuted(list(self._last_steps(size)))
        return self.entries

    def _arrange(self, parts: list[list[int]]) -> None:
        self.parts, self.order = parts, [variable for part in parts for variable in part]
        place = {variable: number for number, variable in enumerate(self.order)}
        self.ending_at: dict[int, list[Clause]] = {variable: [] for variable in self.order}
        for edge in self.edges:
            self.ending_at[max(edge, key=place.__getitem__)].append(edge)

    def _is_pigeonhole(self, size: int) -> bool:
        """Do disjoint solutions rule out each largest member, so that no lemma is needed?"""
        start = self.count - len(self.parts[-1])
        ends = range(self.count, size - 1, -1)
        return size > start and all(along_solutions(self._step(start, end, size - start)) for end in ends)

    def _expect_refuted(self, steps: list[Step], budget: int | None = None) -> bool:
        outcome = self.refuter.settle(steps, last=True, budget=budget)
        if isinstance(outcome, set):
            raise VerificationError("the search said no, but the SAT solver found a subset of that size")
        self.entries += outcome or []
        return outcome is not None

    def _windows(self, start: int, end: int) -> Windows:
        if self.symmetry:
            return {(a, a + b): cap for (_, b), cap in self.lemmas.items() for a in range(end - b + 1)}
        return {(a - start, b - start): cap for (a, b), cap in self.lemmas.items() if start <= a and b <= end}

    def _bound(self, start: int, end: int) -> int:
        return most_members(end - start, self._windows(start, end))[-1]

    def _step(self, start: int, end: int, size: int) -> Step:
        members = self.order[start:end]
        edges = [edge for variable in members for edge in self.ending_at[variable]]
        mirrored = bool(self.symmetry and self.symmetry.mirrored)
        return Step(start, members, size, self.count, edges, self._windows(start, end), mirrored)

    def _next_length(self, start: int, end: int, size: int) -> Step:
        """A step whose window, without its last element, is known to hold fewer than `size`."""
        step = self._step(start, end, size)
        step = (not self.symmetry and along_solutions(step)) or step
        require_within("solutions", 4 * StepFormula(step).cells, "a proof's counter, at one clause each,")
        return step

    def _exact_bounds(self) -> Iterator[None]:
        """Find the optimum of one prefix after another in each part. Pauses after each lemma."""
        start = 0
        for part in self.parts:
            reach = int(_EXACT_SHARE * len(part)) if part is self.parts[-1] else len(part)
            best: set[int] = set()
            for end, variable in enumerate(part[:reach], start + 1):
                if not any((best | {variable}).issuperset(edge) for edge in self.ending_at[variable]):
                    best.add(variable)
                elif self._bound(start, end) > len(best):
                    outcome = self.refuter.settle([self._next_length(start, end, len(best) + 1)])
                    if isinstance(outcome, set):
                        best = outcome
                    else:
                        self.entries += outcome or []
                        self.lemmas[start, end] = len(best)
                        yield
            start += len(part)

    def _last_steps(self, size: int) -> Iterator[Step]:
        """What the last part must not hold, length by length. Each step counts on those before it."""
        start = self.count - len(self.parts[-1])
        wanted = size - self._bound(0, start)
        for end in range(start + 1, self.count + 1) if self._bound(0, self.count) >= size else ():
            if self._bound(start, end) >= wanted:
                yield self._next_length(start, end, wanted)
                self.lemmas[start, end] = wanted - 1
                if (start, end) == (0, self.count):
                    return
        yield self._step(0, self.count, size)  # the lemmas add up to less
