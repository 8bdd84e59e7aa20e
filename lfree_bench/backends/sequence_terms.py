"""The answers for 1..n, one n after another, each built on the one before."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from lfree_bench.backends import own_search
from lfree_bench.backends.auto.features import has_only_small_sets
from lfree_bench.backends.engine import confirmed, count_question, solve_question
from lfree_bench.backends.interface import Question
from lfree_bench.backends.registry import get_backend
from lfree_bench.model.hypergraph import PAD, Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountKind, SolveResult, Term
from lfree_bench.model.tasks import Task
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.intervals.windows import Windows
from lfree_bench.search.splitting.explorer import Explorer


def kind_of(task: Task) -> CountKind:
    return "all" if task.what in ("count", "max") else task.what


def terms(
    task: Task, backend: str, control: Control, explorer: Explorer, known: Mapping[int, int]
) -> Iterator[Term]:
    """Raises `Stopped` when the time is up. `known` terms are reused where a step needs nothing else."""
    get_backend(backend, task.what)
    whole = Question(task.problem, control, assumed=task.assumed, explorer=explorer)
    suited = backend == "search" or (backend == "auto" and has_only_small_sets(whole))
    if (
        suited
        and not task.what.startswith("maximal")
        and not task.cyclic
        and (interval := own_search.as_interval(whole))
    ):
        from lfree_bench.search.intervals import interval_counts

        walk = {"max": interval_counts.optima, "count": interval_counts.counts}
        checked = interval.best
        for n, value in walk.get(task.what, interval_counts.maximum_counts)(interval, whole.order):
            if interval.best != checked:
                confirmed(task.problem, checked := interval.best)
            yield Term(n, value)
        return

    stepper, value = _Stepper(task, backend, control, explorer), int(task.what != "max")
    for n in range(1, whole.order + 1):
        control.check()
        value = known[n] if n in known else stepper.value(n, value)
        yield Term(n, value)


class _Stepper:
    """A free subset of 1..n either lacks n and is known already, or is n and a free set of its *link*."""

    def __init__(self, task: Task, backend: str, control: Control, explorer: Explorer) -> None:
        self.task, self.backend, self.control, self.explorer = task, backend, control, explorer
        self.windows = Windows(task.problem, control)
        self.best = np.empty(0, np.int64)

    def value(self, n: int, previous: int) -> int:
        problem, what = self.task.problem, self.task.what
        if self.task.cyclic:
            question = self._question(replace(problem, elements=tuple(range(n)), modulus=n))
            return self._solved(question).size if what == "max" else self._count(question)
        hypergraph = self.windows.exactly(n)
        if what not in ("max", "count"):
            return self._count(self._question(problem.on(problem.elements[:n])).knowing(hypergraph))
        newest = hypergraph.rows[hypergraph.rows[:, 0].searchsorted(n - 1) :]
        if ((newest != PAD).sum(axis=1) == 1).any():  # n is a solution by itself
            return previous
        if what == "count":
            return previous + self._count(self._question(hypergraph.induced(np.arange(n - 1), [n - 1])))

        inside = np.zeros(n + 1, bool)
        inside[self.best] = inside[n - 1 :] = True  # the extra entry answers for PAD
        if len(self.best) < previous or inside[newest].all(axis=1).any():
            result = self._solved(self._question(hypergraph.induced(np.arange(n - 1), [n - 1]), previous))
            if not result.answer:
                return previous
            self.best = np.array(result.subset, np.int64)
        self.best = np.append(self.best, n - 1)
        confirmed(problem, tuple(self.best.tolist()))
        return previous + 1

    def _question(self, source: Problem | Hypergraph, at_least: int | None = None) -> Question:
        return Question(source, self.control.child(), at_least, explorer=self.explorer)

    def _solved(self, question: Question) -> SolveResult:
        result = solve_question(question, self.backend)
        if not result.settled:
            raise Stopped
        return result

    def _count(self, question: Question) -> int:
        count = count_question(question, kind_of(self.task), self.backend).count
        if count is None:
            raise Stopped
        return count
