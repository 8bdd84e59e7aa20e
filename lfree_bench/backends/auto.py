"""The default: our search where the structure favours it, and a race against the libraries elsewhere.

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
from lfree_bench.backends.interface import Question
from lfree_bench.backends.libraries import cpsat, rc2
from lfree_bench.backends.racing import Runner, race
from lfree_bench.backends.registry import BACKENDS, get_backend
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountKind
from lfree_bench.runtime.control import Control, Stopped, is_cold_one_shot
from lfree_bench.search.bounds import Bounds, Progress, Report, Tally
from lfree_bench.search.counts import set_counts
from lfree_bench.search.optima import largest_set

if TYPE_CHECKING:
    from lfree_bench.search.intervals.interval_search import Interval

_DENSE = 1 / 12  # edges for each square of the order; three-term progressions in an interval have 1/4
_DENSE_FOR_COUNTING = 1 / 5
_LARGEST_DENSE_GRAPH = 1_000
_WORD = 64
_QUICKLY_ENCODED = 50_000  # edges; a rival that is given more could not stop at once, and is killed
_COLD_ELEMENTS = 200
_COLD_EDGES = 12_000
_COLD_SECONDS = 0.25


def has_only_small_sets(question: Question) -> bool:
    """Under such equations no free set has positive density, by Roth's and Szemerédi's theorems."""
    problem = question.source
    return isinstance(problem, Problem) and all(
        equation.homogeneous and equation.translation_invariant
        for system in problem.systems
        for equation in system.equations
    )


def _search_suffices(question: Question, part: Hypergraph, counting: bool = False) -> bool:
    if part.rank == 2:
        return part.order <= _LARGEST_DENSE_GRAPH and part.size >= _DENSE * part.order**2
    if not counting:
        return has_only_small_sets(question) and part.size >= _DENSE * part.order**2
    leaves_small_graphs = part.rank == 3 and part.order <= _WORD  # which the kernel counts outright
    dense = part.size >= _DENSE_FOR_COUNTING * part.order**2
    return dense and (leaves_small_graphs or has_only_small_sets(question))


def _interval_suffices(question: Question, interval: "Interval", counting: bool = False) -> bool:
    if interval.symmetry.progressions or interval.symmetry.rulers:
        return True
    return has_only_small_sets(question) and _search_suffices(
        question, interval.windows.at_least(2), counting
    )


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
        if _interval_suffices(question, interval):
            return interval.maximise(bounds)
        return _race_for(bounds, question, lambda own, lane: interval.under(lane).maximise(own))

    def solve_part(part: Hypergraph, part_bounds: Bounds) -> None:
        own = partial(largest_set.search_part, part, explorer=explorer)
        if _search_suffices(question, part):
            own(part_bounds, control)
        else:
            _race_for(part_bounds, Question(part, control, part_bounds.at_least), own)

    largest_set.maximise(question.hypergraph, question.at_least, control, bounds.report, solve_part)


def _race_to_count(question: Question, kind: CountKind, own: Runner[Tally], alone: bool) -> Tally:
    def ganak(lane: Control) -> Tally:
        return dispatch.count("ganak", question.under(lane), kind)

    alone = alone or question.listing or not BACKENDS["ganak"].installed
    return race(own, [] if alone else [ganak], question.control)


def count(question: Question, kind: CountKind) -> Tally:
    if kind == "approx":
        return dispatch.count(get_backend("approxmc", kind).name, question, kind)

    def count_part(part: Hypergraph) -> Tally:
        own = partial(set_counts.search_part, part, kind, question.listing, explorer=question.explorer)
        asked = Question(part, question.control, listing=question.listing)
        return _race_to_count(asked, kind, own, _search_suffices(question, part, counting=True))

    if kind != "maximal" and has_only_small_sets(question) and (interval := own_search.as_interval(question)):
        tally = _race_to_count(
            question,
            kind,
            lambda lane: own_search.count_interval(interval.under(lane), question, kind),
            _interval_suffices(question, interval, counting=kind != "maximum"),
        )
    else:
        tally = set_counts.count(question.hypergraph, kind, question.listing, question.control, count_part)
    return replace(tally, source=tally.source or "search")
