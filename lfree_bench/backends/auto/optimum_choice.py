"""How `auto` solves: by our own search, which the libraries join only when it sees no end.

Where free sets are small, as they are under a translation-invariant homogeneous equation or in a dense graph,
no library comes near, and none joins. Elsewhere a core-guided solver may yet prove at once what branching
cannot, above all when the gap is spread over many distant places of a sparse hypergraph.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from lfree_bench.backends import dispatch, own_search
from lfree_bench.backends.auto.features import (
    has_only_small_sets,
    interval_suffices,
    search_suffices,
    windows_suffice,
)
from lfree_bench.backends.auto.racing import Runner, race
from lfree_bench.backends.interface import Question
from lfree_bench.backends.libraries import cpsat, rc2
from lfree_bench.errors import TooLargeError
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control, Stopped, is_cold_one_shot, kernels_loaded
from lfree_bench.search.bounds import Bounds, Progress, Report
from lfree_bench.search.optima import largest_set
from lfree_bench.search.optima.symmetries import Symmetries, symmetries_of
from lfree_bench.search.structure.presolve import minimal

if TYPE_CHECKING:
    from lfree_bench.search.intervals.interval_search import Interval
    from lfree_bench.search.optima.turns import Turns

_QUICKLY_ENCODED = 50_000  # edges; a rival that is given more could not stop at once, and is killed
_QUICKLY_ELIMINATED = 24  # vertices
_ALONE_SECONDS = 0.15
_COLD_ELEMENTS, _COLD_ELEMENTS_OF_SMALL_SETS = 200, 28
_COLD_EDGES = 12_000
_COLD_SECONDS = 0.1


def _signed(report: Report, source: str) -> Report:
    return lambda progress: report(replace(progress, source=progress.source or source))


def _race_for(bounds: Bounds, question: Question, own: Callable[[Control], None]) -> None:
    """All runners report to `bounds`, and the race ends when together they settle the question."""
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
        race(own, rivals, track)
    if not bounds.settled:
        raise Stopped


def _race_when_hopeless(bounds: Bounds, question: Question, turns: "Turns") -> None:
    with suppress(Stopped):
        turns.advance(question.control.child(_ALONE_SECONDS))
    turns.advance(question.control, while_hopeful=True)
    if not bounds.settled:
        _race_for(bounds, question, turns.advance)


def _is_worth_a_cold_try(question: Question) -> bool:
    """RC2 needs a core for each element left out, and under such equations those soon grow long."""
    problem = question.source
    most = _COLD_ELEMENTS_OF_SMALL_SETS if has_only_small_sets(question) else _COLD_ELEMENTS
    if not (is_cold_one_shot() and question.order <= most and isinstance(problem, Problem)):
        return False
    solutions = sum(question.order ** max(1, s.arity - len(s.equations)) for s in problem.systems)
    return solutions <= 5 * _COLD_EDGES and question.hypergraph.size <= _COLD_EDGES


def _symmetries(question: Question) -> Symmetries | None:
    return symmetries_of(question.source) if isinstance(question.source, Problem) else None


def _solve_interval(question: Question, interval: "Interval", bounds: Bounds) -> None:
    from lfree_bench.search.optima import turns
    from lfree_bench.search.optima.cut_search import MOST_VERTICES

    def by_windows(control: Control) -> None:
        interval.under(control).maximise(bounds)

    if windows_suffice(question, interval):
        return by_windows(question.control)
    part = None
    with suppress(TooLargeError):
        part = minimal(question.hypergraph)[0] if question.order <= MOST_VERTICES else None
    alone = interval_suffices(question, interval)
    if part is None or part.order < question.order or part.rank < 3 or not turns.can_take(part):
        return by_windows(question.control) if alone else _race_for(bounds, question, by_windows)
    steps = turns.Stepwise(by_windows, lambda: len(interval.optima) - 1, question.order)
    own = turns.Turns(part, bounds, question.explorer, _symmetries(question), steps)
    return own.advance(question.control) if alone else _race_when_hopeless(bounds, question, own)


def _solve_part(
    question: Question, part: Hypergraph, bounds: Bounds, symmetries: Symmetries | None = None
) -> None:
    """Elimination needs no kernel, but planning it takes longer than most searches once those are loaded."""
    control, explorer = question.control, question.explorer
    alone = search_suffices(question, part)
    search_first = not alone and kernels_loaded() and part.order > _QUICKLY_ELIMINATED
    if not search_first:
        largest_set.eliminate_if_narrow(part, bounds, control)
    if bounds.settled:
        return
    from lfree_bench.search.optima import turns

    asked = Question(part, control, bounds.at_least)
    own = turns.Turns(part, bounds, explorer, symmetries) if turns.can_take(part) else None
    if search_first and own:
        with suppress(Stopped):
            own.advance(control.child(2 * own.head_start))
    if search_first and not bounds.settled:
        largest_set.eliminate_if_narrow(part, bounds, control)
    if bounds.settled:
        return
    if alone:
        largest_set.search_trees(part, bounds, control, explorer)
    elif own:
        _race_when_hopeless(bounds, asked, own)
    else:
        _race_for(bounds, asked, partial(largest_set.search_trees, part, bounds, explorer=explorer))


def maximise(question: Question, report: Report) -> None:
    control = question.control
    bounds = Bounds(question.order, question.at_least, _signed(report, "search"))
    if _is_worth_a_cold_try(question):  # loading the kernels would take longer than RC2 may need
        with suppress(Stopped):
            rc2.maximise_obediently(
                question.under(control.child(_COLD_SECONDS)), _signed(bounds.report, "rc2")
            )
        if bounds.settled:
            return

    if interval := own_search.as_interval(question):
        return _solve_interval(question, interval, bounds)
    solve_part = partial(_solve_part, question)
    largest_set.maximise(
        question.hypergraph,
        question.at_least,
        control,
        bounds.report,
        solve_part,
        _symmetries(question),
        eliminating=False,
    )
