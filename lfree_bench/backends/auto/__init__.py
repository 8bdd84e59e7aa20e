"""The default back end, which chooses a method from the problem's structure.

This layer decides whether the solutions are worth listing, and whether heuristics go before the exact search.
`optimum_choice` and `count_choice` then choose among the exact methods.
"""

import math
from contextlib import suppress
from dataclasses import replace

from lfree_bench.backends import own_search
from lfree_bench.backends.auto import count_choice, optimum_choice
from lfree_bench.backends.auto.features import has_only_small_sets
from lfree_bench.backends.auto.heuristics import Heuristics
from lfree_bench.backends.interface import Question
from lfree_bench.errors import TooLargeError
from lfree_bench.model.limits import limit, limits, require_within
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountKind
from lfree_bench.runtime.control import Stopped
from lfree_bench.search.bounds import Bounds, Progress, Report, Tally
from lfree_bench.search.intervals.symmetry import interval_symmetry
from lfree_bench.search.large_sets.density import likely_solutions, most_solutions
from lfree_bench.search.structure.shapes import is_invariant

_SMALL = 256  # elements; the exact methods have a local search of their own for so few
_SHORT_INTERVAL = 100
_DENSE, _VERY_DENSE = 20_000, 500_000  # solutions
_SURE = 8  # the guess at their number is not out by more than this factor
_SOLUTIONS_A_SECOND, _FEWEST_SOLUTIONS = 100_000, 300_000  # that an exact method can make use of
_HEAD_START, _HEAD_START_SHARE = 2.0, 0.12
_DECISION_HEAD_START = 0.3


def count(question: Question, kind: CountKind) -> Tally:
    if kind in ("all", "by-size", "maximum") and own_search.works_from_sums(question):
        return replace(own_search.count(question, kind), source="search")
    return count_choice.count(question, kind)


def _exactly(question: Question, report: Report) -> None:
    if own_search.works_from_sums(question):
        own_search.maximise(question, lambda progress: report(replace(progress, source="search")))
    else:
        optimum_choice.maximise(question, report)


def maximise(question: Question, report: Report) -> None:
    problem, order = question.source, question.order
    if not isinstance(problem, Problem):
        return _exactly(question, report)
    dense = _DENSE if order > _SMALL else _VERY_DENSE
    solutions = likely_solutions(problem) if most_solutions(problem) > dense else 0
    # The search on an interval lists only the solutions of the lengths that it reaches, and can be resumed.
    stepwise = is_invariant(problem) and interval_symmetry(problem) is not None
    if order <= (_SHORT_INTERVAL if stepwise else _SMALL) and solutions <= dense:
        return _exactly(question, report)

    bounds = Bounds(order, question.at_least, report)
    exact_first = solutions <= dense or (stepwise and order <= _SMALL)
    if exact_first:
        _head_start(question, bounds, stepwise)
    if bounds.settled:
        return
    heuristics = Heuristics(question, bounds, solutions)
    heuristics.start()
    # Where free sets are large, branch and cut may settle even a dense problem long before annealing tires.
    if not (bounds.settled or exact_first or has_only_small_sets(question)) and solutions <= _VERY_DENSE:
        _head_start(question, bounds, stepwise)
    if not bounds.settled:
        stepwise = stepwise and own_search.as_interval(question) is not None
        _improve_and_prove(
            question, heuristics, 0 if stepwise or own_search.works_from_sums(question) else solutions
        )


def _head_start(question: Question, bounds: Bounds, stepwise: bool) -> None:
    """What the exact search settles in this time never pays for the heuristics, nor for loading them."""
    control = question.control
    seconds = _HEAD_START if question.at_least is None else _DECISION_HEAD_START
    with suppress(Stopped, TooLargeError), limits(solutions=_affordable(question)):
        if not stepwise and not question.has_hypergraph and not own_search.works_from_sums(question):
            question.knowing(question.under(control.child(control.remaining / 2)).hypergraph)
        _exactly(
            question.under(control.child(min(seconds, _HEAD_START_SHARE * control.remaining))), bounds.report
        )


def _affordable(question: Question) -> int:
    useful = max(_FEWEST_SOLUTIONS, _SOLUTIONS_A_SECOND * question.control.remaining)
    return int(min(limit("solutions"), useful))


def _improve_and_prove(question: Question, heuristics: Heuristics, to_list: int) -> None:
    control, bounds = question.control, heuristics.bounds
    if interval := question.notes.interval:
        interval.guessed = True
    if control.remaining == math.inf or to_list <= _affordable(question):
        heuristics.improve(patient=interval is None and control.remaining < math.inf)
        if bounds.settled:
            return
        affordable = _affordable(question)
        try:
            if control.remaining == math.inf:
                require_within("solutions", to_list // _SURE, "a proof for this set", "give a time limit")
            with limits(solutions=affordable):
                return _exactly(question.under(control, Progress(bounds.best, bounds.upper)), bounds.report)
        except TooLargeError:
            if control.remaining == math.inf:
                raise
    heuristics.use_up_the_time()
