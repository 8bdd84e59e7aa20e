"""Put a question to a back end, stop it in time, and re-check what comes back."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np

from lfree_bench.backends import completion, dispatch
from lfree_bench.backends.interface import Question
from lfree_bench.backends.registry import BACKENDS, get_backend
from lfree_bench.errors import Interrupted, NotApplicableError, TooLargeError, VerificationError
from lfree_bench.model.hypergraph import PAD, Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountKind, CountResult, SolveResult, Term
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.runtime.deadlines import call_until
from lfree_bench.search.bounds import Bounds, Progress, Subset
from lfree_bench.search.large_sets.density import most_solutions
from lfree_bench.solution_finder.recheck import holds_no_solution

Result = TypeVar("Result")

_GRACE_SECONDS = 0.4  # after a stop, to make the subset maximal
_SLOW_TO_STOP = 1_000_000  # solutions

_log = logging.getLogger(__name__)


def solve_problem(
    problem: Problem | Hypergraph,
    *,
    at_least: int | None = None,
    backend: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
) -> SolveResult:
    """The largest free subset, or whether one has `at_least` elements. A hypergraph's are vertex numbers."""
    return solve_question(Question(problem, Control(time_limit, threads, seed), at_least), backend)


def count_problem(
    problem: Problem | Hypergraph,
    *,
    kind: CountKind = "all",
    backend: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
) -> CountResult:
    return count_question(Question(problem, Control(time_limit, threads, seed)), kind, backend)


def _on_time(question: Question, work: Callable[[], Result]) -> Result:
    """One step on millions of solutions, such as sorting them, takes seconds and cannot be interrupted."""
    source = question.source
    size = most_solutions(source) if isinstance(source, Problem) else source.size
    return call_until(work, question.control) if size > _SLOW_TO_STOP else work()


def solve_question(
    question: Question, backend: str, on_bounds: Callable[[int, int], None] | None = None
) -> SolveResult:
    get_backend(backend, "max" if question.at_least is None else "decide")
    control = question.control

    def changed(_: Progress) -> None:
        if on_bounds:
            on_bounds(bounds.size, bounds.upper)
        if bounds.settled:
            control.cancel()

    bounds = Bounds(question.order, question.at_least, changed)
    if not question.order or (question.at_least is not None and bounds.settled):
        bounds.report(Progress(subset=()))

    grace, ended = min(_GRACE_SECONDS, 10 * control.remaining), threading.Event()

    def report(progress: Progress) -> None:
        if not ended.is_set():  # a back end that was left behind may yet speak
            bounds.report(progress)

    def result() -> SolveResult:
        ended.set()
        if not bounds.settled:
            with suppress(KeyboardInterrupt):
                completion.finish(question, bounds, Control(grace))
        if bounds.size > bounds.upper:
            raise VerificationError(
                f"a free subset of size {bounds.size} contradicts the bound {bounds.upper}"
            )
        found = bounds.best is not None or bounds.settled
        return SolveResult(
            status="unknown" if not found else "optimal" if bounds.size == bounds.upper else "feasible",
            subset=confirmed(question.source, bounds.best or ()),
            upper_bound=bounds.upper,
            backend=bounds.source or backend,
            seconds=control.elapsed,
            at_least=question.at_least,
            nodes=question.explorer.nodes or None,
            assumptions=numbered(question.assumed),
        )

    try:
        with suppress(Stopped):
            if not bounds.settled:
                if backend != "auto":
                    completion.prepare(question)
                _on_time(question, lambda: dispatch.maximise(backend, question, report))
    except TooLargeError as error:
        if bounds.best is None and not BACKENDS[backend].own:  # a library that was never given the problem
            raise
        if (stopped := result()).status == "unknown":
            raise
        if not stopped.settled:
            _log.warning("stopped before the proof: %s", error)
        return stopped
    except KeyboardInterrupt:
        raise Interrupted(result()) from None
    return result()


def count_question(question: Question, kind: CountKind, backend: str) -> CountResult:
    if backend == "approxmc" and kind == "all":
        kind = "approx"
    if not get_backend(backend, "count" if kind == "all" else kind).own and question.listing:
        raise NotApplicableError(f"the back end {backend} does not list sets; use search or auto")

    def result(
        status: Any = "unknown", count: int | None = None, source: str = backend, **more: Any
    ) -> CountResult:
        return CountResult(
            status=status, count=count, backend=source, seconds=question.control.elapsed, **more
        )

    try:
        tally = _on_time(question, lambda: dispatch.count(backend, question, kind))
        subsets = tally.subsets and tuple(sorted(confirmed(question.source, one) for one in tally.subsets))
    except Stopped:
        return result()
    except KeyboardInterrupt:
        raise Interrupted(result()) from None
    return result("exact" if tally.epsilon is None else "approximate", **{**vars(tally), "subsets": subsets})


def numbered(values: tuple[int, ...]) -> tuple[Term, ...]:
    return tuple(map(Term._make, enumerate(values, 1)))


def confirmed(source: Problem | Hypergraph, vertices: Subset) -> tuple[int, ...]:
    """The elements at `vertices`, after a check from the equations that no solution lies among them."""
    if isinstance(source, Problem):
        subset = source.on(source.elements[vertex] for vertex in vertices)
        elements, free = subset.elements, holds_no_solution(subset)
    else:
        inside = np.zeros(source.order + 1, bool)
        inside[[*vertices, PAD]] = True
        elements, free = (
            tuple(np.flatnonzero(inside[:-1]).tolist()),
            not inside[source.rows].all(axis=1).any(),
        )
    if not free or len(elements) != len(vertices):
        raise VerificationError("the solver returned a subset that is not free, so its answer is withheld")
    return elements
