"""Whichever back end was stopped, its subset is made maximal, and at least as large as the greedy one."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING

from lfree_bench.backends.interface import Question
from lfree_bench.errors import TooLargeError
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.bounds import Bounds, Progress, Subset
from lfree_bench.search.large_sets.density import most_solutions
from lfree_bench.search.large_sets.sifting import unblocked
from lfree_bench.solution_finder.recheck import check_seconds

if TYPE_CHECKING:
    from lfree_bench.search.large_sets.growth import Grower

# Up to here NumPy does as well as a kernel that has to be loaded.
_FEW_SOLUTIONS = 100_000
_FEW_ELEMENTS = 10_000
_FREE_CHECK_SECONDS = 0.2  # the final check may take so long beyond the limit


def grower_for(question: Question, control: Control) -> "Grower":
    """From the equations, unless the rules cannot express them or the solutions are known to be sparse."""
    from lfree_bench.search.large_sets.growth import Grower
    from lfree_bench.search.large_sets.kernels.sources import derived, listed

    if not question.notes.grower:
        sparse = question.has_hypergraph and question.hypergraph.size <= 16 * question.order
        problem = question.source
        source = derived(problem, control) if isinstance(problem, Problem) and not sparse else None
        question.notes.grower = Grower(source or listed(question.under(control).hypergraph))
    return question.notes.grower


def completed(question: Question, start: Subset, control: Control) -> Subset:
    """As far as the time allows."""
    source = question.source
    if question.order <= _FEW_ELEMENTS and not question.notes.grower:
        if question.has_hypergraph or not isinstance(source, Problem):
            if question.hypergraph.size <= _FEW_SOLUTIONS:
                return question.hypergraph.completed(start)
        elif most_solutions(source) <= _FEW_SOLUTIONS:
            return question.knowing(question.under(control).hypergraph).hypergraph.completed(start)
    grower = grower_for(question, control)
    if start and isinstance(source, Problem):
        return grower.completed(start, control, grower.ascending[unblocked(source, start, control)])
    return grower.completed(start, control)


def checkable(question: Question, subset: Subset, spare: float = 0.0) -> Subset:
    """Keep back the time for the final check of `subset`. If there is too little, cut the subset down."""
    problem, control = question.source, question.control
    while isinstance(problem, Problem):
        seconds = check_seconds(problem.on(problem.elements[v] for v in subset)) - _FREE_CHECK_SECONDS
        if seconds < math.inf and seconds <= control.remaining + control.reserved + spare:
            control.reserved = max(control.reserved, seconds)
            break
        subset = subset[: len(subset) * 9 // 10]
    return subset


def prepare(question: Question) -> None:
    """Find the greedy set first, if it may take longer than a stop can wait. The back end never sees it."""
    if question.order > _FEW_ELEMENTS and question.control.remaining < math.inf:
        with suppress(TooLargeError):
            question.notes.greedy = checkable(question, completed(question, (), question.control))


def finish(question: Question, bounds: Bounds, control: Control) -> None:
    notes = question.notes

    def offer(subset: Subset) -> None:
        if len(subset) > bounds.size or bounds.best is None:
            kept = checkable(question, subset, control.remaining)
            bounds.report(Progress(kept, source=bounds.source))

    with suppress(Stopped, TooLargeError):
        if notes.greedy is not None:
            offer(notes.greedy)
        if bounds.best and bounds.best not in (notes.maximal, notes.greedy):
            offer(completed(question, bounds.best, control))
        if notes.greedy is None:
            offer(completed(question, (), control))
