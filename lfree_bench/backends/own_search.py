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
from lfree_bench.search.optima import largest_set

if TYPE_CHECKING:
    from lfree_bench.search.intervals.interval_search import Interval

_SAMPLE_LENGTH = 256


def as_interval(question: Question) -> "Interval | None":
    """None if the symmetry is lacking, or solutions are so few that presolve and elimination do better."""
    problem = question.source
    symmetry = interval_symmetry(problem) if isinstance(problem, Problem) else None
    if symmetry is None or not isinstance(problem, Problem):
        return None
    windows = Windows(problem, question.control)
    if not (symmetry.progressions or symmetry.rulers or question.assumed or _is_dense(windows)):
        return None
    from lfree_bench.search.intervals.interval_search import Interval

    return Interval(windows, symmetry, question.control, question.explorer, question.assumed)


def _is_dense(windows: Windows) -> bool:
    sample = windows.at_least(2)
    while windows.freedom > 1 and sample.size < 2 * sample.order:
        if sample.order >= min(_SAMPLE_LENGTH, len(windows.problem.elements)):
            return False
        sample = windows.at_least(sample.order + 1)
    return windows.freedom > 1


def maximise(question: Question, report: Report) -> None:
    if interval := as_interval(question):
        interval.maximise(Bounds(question.order, question.at_least, report))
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
    listing, control = question.listing, question.control
    count_part = partial(
        set_counts.search_part, kind=kind, listing=listing, control=control, explorer=question.explorer
    )
    return set_counts.count(question.hypergraph, kind, listing, control, count_part)
