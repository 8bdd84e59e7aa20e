"""How `auto` solves: our search where the structure favours it, and a race with the libraries elsewhere.

Search wins by orders of magnitude where free sets are small, as they are under a translation-invariant
homogeneous equation or in a dense graph. Where they are large, a core-guided solver or a linear relaxation
may prove the optimum at once, and nothing cheap tells which. Those then race on what presolve leaves.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from lfree_bench.backends import dispatch, own_search
from lfree_bench.backends.auto.features import interval_suffices, search_suffices
from lfree_bench.backends.auto.racing import Runner, race
from lfree_bench.backends.interface import Question
from lfree_bench.backends.libraries import cpsat, rc2
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control, Stopped, is_cold_one_shot
from lfree_bench.search.bounds import Bounds, Progress, Report
from lfree_bench.search.optima import largest_set

if TYPE_CHECKING:
    pass

_QUICKLY_ENCODED = 50_000  # edges; a rival that is given more could not stop at once, and is killed
_COLD_ELEMENTS = 200
_COLD_EDGES = 12_000
_COLD_SECONDS = 0.25


def _signed(report: Report, source: str) -> Report:
    return lambda progress: report(replace(progress, source=progress.source or source))


def _race_for(bounds: Bounds, question: Question, own: Callable[[Bounds, Control], None]) -> None:
    """Each runner proves bounds of its own, and the race ends when together they settle the question."""
    track = question.control.child()

    def report(progress: Progress) -> None:
        bounds.report(progress)
        if bounds.settled:
            track.cancel()

    def rival(name: str, function: Callable[[Question, Report], None]) -> Runner[None]:
        def run(lane: Control) -> None:
            asked = question.under(lane)
            obedient = asked.hypergraph.size <= _QUICKLY_ENCODED
            dispatch.in_worker(function, asked, _signed(report, name), obedient)

        return run

    rivals = [rival("rc2", rc2.maximise_obediently), rival("cpsat", cpsat.maximise_by_relaxation)]
    with suppress(Stopped):
        race(lambda lane: own(Bounds(question.order, question.at_least, report), lane), rivals, track)
    if not bounds.settled:
        raise Stopped


def _is_worth_a_cold_try(question: Question) -> bool:
    problem = question.source
    if not (is_cold_one_shot() and question.order <= _COLD_ELEMENTS and isinstance(problem, Problem)):
        return False
    solutions = sum(question.order ** max(1, s.arity - len(s.equations)) for s in problem.systems)
    return solutions <= 5 * _COLD_EDGES and question.hypergraph.size <= _COLD_EDGES


def maximise(question: Question, report: Report) -> None:
    control, explorer, report = question.control, question.explorer, _signed(report, "search")
    bounds = Bounds(question.order, question.at_least, report)
    if _is_worth_a_cold_try(question):  # loading the kernels would take longer than RC2 may need
        with suppress(Stopped):
            rc2.maximise_obediently(
                question.under(control.child(_COLD_SECONDS)), _signed(bounds.report, "rc2")
            )
        if bounds.settled:
            return

    if interval := own_search.as_interval(question):
        if interval_suffices(question, interval):
            return interval.maximise(bounds)
        return _race_for(bounds, question, lambda own, lane: interval.under(lane).maximise(own))

    def solve_part(part: Hypergraph, part_bounds: Bounds) -> None:
        own = partial(largest_set.search_part, part, explorer=explorer)
        if search_suffices(question, part):
            own(part_bounds, control)
        else:
            _race_for(part_bounds, Question(part, control, part_bounds.at_least), own)

    largest_set.maximise(question.hypergraph, question.at_least, control, bounds.report, solve_part)
