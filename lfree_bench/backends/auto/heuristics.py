"""A good subset and a bound without an exact search: constructions, greedy sets, packings and annealing."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, cast

import numpy as np

from lfree_bench.backends import completion, own_search
from lfree_bench.backends.interface import Question
from lfree_bench.errors import TooLargeError
from lfree_bench.model.limits import limit, limits
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.bounds import Bounds, Progress, Subset
from lfree_bench.search.large_sets.density import most_solutions
from lfree_bench.search.structure.presolve import presolve

if TYPE_CHECKING:
    from lfree_bench.search.large_sets.cooling import Cooling

_SMALL_OPTIMA_WORK = 8_000_000
_SMALL_SET_WORK = 600_000
_SMALL_SET_SOLUTIONS = 5_000
_MOST_LISTED = 3_000_000  # solutions, at 50 to 100 bytes each
_LISTED_A_SECOND = 400_000
_SHARE = 0.65  # of the time, for annealing when an exact search is to follow
_PATIENCE, _LONGEST = 6.0, 30.0  # seconds of annealing without a gain; in all, if there is no time limit


def _small_optima(problem: Problem, control: Control) -> Iterator[Subset]:
    interval = own_search.as_interval(Question(problem, control))
    while interval and len(interval.optima) <= len(problem.elements) and interval.work < _SMALL_OPTIMA_WORK:
        interval.extend()
        if interval.optima[-1] > interval.optima[-2]:
            yield interval.best


def _good_small_set(problem: Problem, control: Control) -> Iterator[Subset]:
    from lfree_bench.search.large_sets.growth import Grower, Schedule
    from lfree_bench.search.large_sets.kernels.sources import listed

    question = Question(problem, control)
    if most_solutions(problem) <= _SMALL_SET_SOLUTIONS:
        question.notes.grower = Grower(listed(question.hypergraph))
    grower = completion.grower_for(question, control)
    yield from grower.annealed([Schedule((), _SMALL_SET_WORK, 1.0, 4.0, 0)], question.order, control)


class Heuristics:
    """Reports to `bounds`. `solutions` is a guess at their number."""

    def __init__(self, question: Question, bounds: Bounds, solutions: int) -> None:
        self.question, self.bounds, self.solutions = question, bounds, solutions
        self.problem, self.control = cast(Problem, question.source), question.control

    def _share(self, share: float) -> Control:
        return self.control.child(share * self.control.remaining)

    def _offer(self, subset: Subset) -> None:
        if len(subset) > self.bounds.size:
            self.bounds.report(Progress(completion.checkable(self.question, subset), source="search"))

    def _bound(self, upper: int) -> None:
        self.bounds.report(Progress(upper=upper, source="search"))

    def _complete(self, start: Subset) -> None:
        subset = completion.completed(self.question, start, self.control)
        self._offer(subset)
        if self.control.remaining and len(subset) >= self.bounds.size:
            self.question.notes.maximal = subset

    def start(self) -> None:
        """The cheap things, and first those that need no kernel."""
        from lfree_bench.search.constructions.proposals import constructions
        from lfree_bench.search.upper_bounds.matchings import matching_bound
        from lfree_bench.search.upper_bounds.sidon_bounds import sidon_bound

        question, bounds, problem = self.question, self.bounds, self.problem
        self._bound(sidon_bound(problem))
        with suppress(Stopped):
            for subset in constructions(problem, self._share(0.5), _small_optima, _good_small_set):
                self._offer(subset)
                if bounds.settled:
                    return
        self._bound(matching_bound(problem, bounds.size, self._share(0.05)))
        if bounds.settled:
            return
        with suppress(TooLargeError):
            grower = completion.grower_for(question, self.control)
            if bounds.best:
                self._complete(bounds.best)
            self._offer(greedy := grower.completed((), self.control))
            question.notes.greedy = completion.checkable(question, greedy)
            self._offer(grower.completed((), self._share(0.2), grower.ascending[::-1]))
            # A packing rarely proves less than half, as most solutions have two values or more.
            for descending in (False, True) if bounds.upper > question.order // 2 else ():
                self._bound(question.order - grower.packing(self._share(0.05), descending))

    def _worth_listing(self) -> bool:
        """A move costs the edges of a vertex if they are listed, and else a pass over choices of members."""
        arity, order = max(system.arity for system in self.problem.systems), self.question.order
        edges = self.question.hypergraph.size if self.question.has_hypergraph else self.solutions
        by_rules = sum(
            2 * s.arity * len(s.equations) * self.bounds.size ** max(0, s.arity - len(s.equations) - 1)
            for s in self.problem.systems
        )
        affordable = min(_MOST_LISTED, _LISTED_A_SECOND * self.control.remaining)
        return edges <= affordable and edges * arity * (arity - 1) < by_rules * order

    @cached_property
    def _cooling(self) -> "Cooling":
        from lfree_bench.search.large_sets.cooling import Cooling
        from lfree_bench.search.large_sets.growth import Grower
        from lfree_bench.search.large_sets.kernels.sources import listed

        question, bounds = self.question, self.bounds
        if self._worth_listing():
            with (
                suppress(Stopped, TooLargeError),
                limits(solutions=min(limit("solutions"), 2 * _MOST_LISTED)),
            ):
                question.knowing(question.under(self._share(0.4)).hypergraph)
                reduced = presolve(question.hypergraph, self.control)
                self._bound(reduced.offset + reduced.core.order)
                start = np.flatnonzero(np.isin(reduced.names, bounds.best or ()))
                return Cooling(
                    Grower(listed(reduced.core)),
                    tuple(start.tolist()),
                    lambda subset: self._offer(reduced.lift(subset)),
                    bounds.enough - reduced.offset,
                )
        grower = completion.grower_for(question, self.control)
        return Cooling(grower, bounds.best or (), self._offer, bounds.enough)

    def improve(self, patient: bool) -> None:
        """Anneal while that gains, or for some seconds if `patient`, and leave time for an exact search."""
        with suppress(TooLargeError):
            cooling, remaining = self._cooling, self.control.remaining
            seconds = _LONGEST if remaining == math.inf else _SHARE * remaining
            with suppress(Stopped):
                cooling.run(self.control.child(seconds), _PATIENCE if patient else 0.0)

    def use_up_the_time(self) -> None:
        self._cooling.run(self.control, math.inf)
