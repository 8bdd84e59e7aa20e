"""Our own exact search: on an interval where the problem has that symmetry, and part by part otherwise."""

from functools import partial
from typing import TYPE_CHECKING

from lfree_bench.backends.interface import Question
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountKind
from lfree_bench.search.bounds import Bounds, Report, Tally
from lfree_bench.search.counts import set_counts
from lfree_bench.search.intervals.symmetry import interval_symmetry
from lfree_bench.search.intervals.windows import Windows
from lfree_bench.search.large_sets.density import likely_solutions, most_solutions
from lfree_bench.search.optima import largest_set
from lfree_bench.search.structure.shapes import Grid, is_invariant
from lfree_bench.search.sums import sum_tables

if TYPE_CHECKING:
    from lfree_bench.search.intervals.interval_search import Interval
    from lfree_bench.search.sums.sum_search import SumSearch

_SAMPLE_LENGTH = 256
_TOO_MANY = 500_000  # solutions
_MOST_SUMMED = 2048  # elements; the walk keeps a list of them for each depth


def works_from_sums(question: Question) -> bool:
    """Is the equation so wide that its solutions had better not be listed?"""
    problem = question.source
    if not isinstance(problem, Problem) or question.order < 2 or not sum_tables.fits(problem, 0):
        return False
    ledger = getattr(question.explorer, "ledger", None)
    if ledger and any(not name.startswith("sums ") for name in ledger.splits):
        return False  # it was begun on the hypergraph, and must meet the same trees again
    on_interval = interval_symmetry(problem) is not None
    if on_interval and is_invariant(problem):
        return sum_tables.fits(problem, min(question.order, _SAMPLE_LENGTH // 2))
    span = Grid.of(problem.elements).length - 1
    small = question.order <= _MOST_SUMMED and sum_tables.fits(problem, span)
    return small and most_solutions(problem) > _TOO_MANY and likely_solutions(problem) > _TOO_MANY


def as_interval(question: Question) -> "Interval | None":
    """None if the symmetry is lacking, or solutions are so few that presolve and elimination do better.

    A later turn at the question gets the same search, and goes on where it stopped.
    """
    if question.notes.interval:
        return question.notes.interval.under(question.control)
    problem = question.source
    symmetry = interval_symmetry(problem) if isinstance(problem, Problem) else None
    if symmetry is None or not isinstance(problem, Problem):
        return None
    windows, sums = Windows(problem, question.control), works_from_sums(question)
    if not (sums or symmetry.progressions or symmetry.rulers or question.assumed or _is_dense(windows)):
        return None
    from lfree_bench.search.intervals.interval_search import Interval

    question.notes.interval = Interval(
        windows, symmetry, question.control, question.explorer, question.assumed, sums
    )
    return question.notes.interval


def _is_dense(windows: Windows) -> bool:
    sample = windows.at_least(2)
    while windows.freedom > 1 and sample.size < 2 * sample.order:
        if sample.order >= min(_SAMPLE_LENGTH, len(windows.problem.elements)):
            return False
        sample = windows.at_least(sample.order + 1)
    return windows.freedom > 1


def _as_sum_search(question: Question) -> "SumSearch | None":
    if not (isinstance(question.source, Problem) and works_from_sums(question)):
        return None
    from lfree_bench.search.sums.sum_search import SumSearch

    return SumSearch(question.source, question.control, question.explorer)


def maximise(question: Question, report: Report) -> None:
    if search := as_interval(question) or _as_sum_search(question):
        bounds = Bounds(question.order, question.at_least, report)
        bounds.report(question.known)
        search.maximise(bounds)
        return
    solve_part = partial(largest_set.search_part, control=question.control, explorer=question.explorer)
    largest_set.maximise(question.hypergraph, question.at_least, question.control, report, solve_part)


def count_interval(interval: "Interval", question: Question, kind: CountKind) -> Tally:
    from lfree_bench.search.intervals import interval_counts

    if kind == "maximum":
        return interval_counts.count_maximum(interval, question.order, question.listing)
    return interval_counts.count_all(interval, question.order, kind == "by-size")


def count(question: Question, kind: CountKind) -> Tally:
    if not kind.startswith("maximal") and (interval := as_interval(question)):
        return count_interval(interval, question, kind)
    if not kind.startswith("maximal") and (search := _as_sum_search(question)):
        return search.count(kind, question.listing)
    listing, control = question.listing, question.control
    count_part = partial(
        set_counts.search_part, kind=kind, listing=listing, control=control, explorer=question.explorer
    )
    return set_counts.count(question.hypergraph, kind, listing, control, count_part)
