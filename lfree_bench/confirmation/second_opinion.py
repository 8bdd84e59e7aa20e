"""Put a finished question to methods that had no part in its answer, and compare.

They take ever longer turns until one finishes. A library gets the plain hypergraph, with no presolve of ours.
"""

import logging
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from math import comb
from typing import TYPE_CHECKING, Any, TypeVar

from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.backends.registry import BACKENDS
from lfree_bench.errors import BackendError, Interrupted, TooLargeError, VerificationError
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountKind, CountResult, SolveResult
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.solution_finder.finder import build_hypergraph

if TYPE_CHECKING:
    from lfree_bench.confirmation.reference_search import ReferenceSearch

Result = TypeVar("Result", SolveResult, CountResult)

REFERENCE = "reference"
_BY_SUBSET = "subset"  # no search is needed where the subset, checked against the equations, says it all
_SOLVERS = ("rc2", "cpsat", "search")
_COUNTERS = ("ganak", "search")
_FIRST_TURN = 1.5
_REFERENCE_VERTICES = 512
_FAVOUR = 8  # a method that answered last time has turns this many times as long

_log = logging.getLogger(__name__)


class _Subject:
    """One problem, with what the methods keep between their turns."""

    def __init__(self, problem: Problem, control: Control) -> None:
        self.problem = problem
        self.hypergraph: Callable[[], Hypergraph] = cache(lambda: build_hypergraph(problem, control))
        self._searches: dict[tuple[int, bool], ReferenceSearch] = {}

    def _reference(self, least: int, maximal: bool = False) -> "ReferenceSearch":
        from lfree_bench.confirmation.reference_search import ReferenceSearch

        if len(self.problem.elements) > _REFERENCE_VERTICES:
            raise TooLargeError(f"the reference search takes at most {_REFERENCE_VERTICES} elements")
        return self._searches.setdefault((least, maximal), ReferenceSearch(self.hypergraph(), least, maximal))

    def _ask(self, function: Callable[..., Any], method: str, turn: Control, **question: Any) -> Any:
        source = self.problem if BACKENDS[method].own else self.hypergraph()
        settings = {"time_limit": turn.remaining, "threads": turn.threads, "seed": turn.seed}
        return function(source, backend=method, **settings, **question)

    def fits(self, size: int, method: str, turn: Control) -> bool:
        """Is there a free subset of this size?"""
        if method == REFERENCE:
            return bool(self._reference(size).leaves(turn, first_only=True))
        answer = self._ask(solve_problem, method, turn, at_least=size).answer
        if answer is None:
            raise Stopped
        return bool(answer)

    def counted(self, kind: CountKind, claim: CountResult, method: str, turn: Control) -> CountResult:
        if method != REFERENCE:
            result = self._ask(count_problem, method, turn, kind=kind)
            if result.count is None:
                raise Stopped
            return result
        # A claimed size that is too large leaves no set, and one that is too small leaves a larger set.
        maximal, sizes = kind.startswith("maximal"), Counter[int]()
        for (chosen, optional), leaves in self._reference(claim.size or 0, maximal).leaves(turn).items():
            for more in [optional] if maximal else range(optional + 1):
                sizes[chosen + more] += leaves * comb(optional, more)
        largest = max(sizes, default=0)
        if kind == "maximum":
            return replace(claim, count=sizes[largest], size=largest)
        by_size = claim.by_size and tuple(sizes[size] for size in range(largest + 1))
        return replace(claim, count=sizes.total(), by_size=by_size)


@dataclass
class SecondOpinion:
    """Confirms what the back end `first` answered. A disagreement raises VerificationError."""

    first: str
    control: Control
    used: list[str] = field(default_factory=list)  # the methods that have confirmed, the latest first

    def on_solution(self, problem: Problem, result: SolveResult) -> SolveResult:
        """The subset has been checked against the equations, so only the upper bound is in doubt."""
        if not result.settled:
            return replace(result, confirmation="unconfirmed")
        too_many = result.size + 1 if result.at_least is None else result.at_least
        if result.answer or too_many > len(problem.elements):
            return replace(result, confirmation="confirmed", confirmed_by=_BY_SUBSET)
        subject = _Subject(problem, self.control)
        return self._marked(result, _SOLVERS, lambda method, turn: not subject.fits(too_many, method, turn))

    def on_count(self, problem: Problem, kind: CountKind, result: CountResult) -> CountResult:
        if result.count is None:
            return replace(result, confirmation="unconfirmed")
        listed = result.subsets
        if listed and (len(set(listed)), {len(one) for one in listed}) != (result.count, {result.size}):
            raise VerificationError("the listed sets do not fit their count, so the answer is withheld")
        subject = _Subject(problem, self.control)

        def agrees(method: str, turn: Control) -> bool:
            other = subject.counted(kind, result, method, turn)
            return (other.count, other.size, other.by_size) == (result.count, result.size, result.by_size)

        return self._marked(result, _COUNTERS, agrees)

    def confirms_term(self, problem: Problem, kind: CountKind | None, value: int) -> bool:
        """A term of a sequence: an optimum if there is no `kind`. False if no method could finish."""
        subject = _Subject(problem, self.control)

        def is_optimum(method: str, turn: Control) -> bool:
            return not subject.fits(value + 1, method, turn) and subject.fits(value, method, turn)

        def is_count(method: str, turn: Control) -> bool:
            assert kind is not None
            size = None
            if kind == "maximum" and method == REFERENCE:
                size = 0
                while subject.fits(size + 1, method, turn):
                    size += 1
            claim = CountResult(status="exact", count=value, backend=self.first, seconds=0, size=size)
            return subject.counted(kind, claim, method, turn).count == value

        method = self._agreeing(_COUNTERS, is_count) if kind else self._agreeing(_SOLVERS, is_optimum)
        return method is not None

    def _marked(
        self, result: Result, backends: tuple[str, ...], agrees: Callable[[str, Control], bool]
    ) -> Result:
        try:
            method = self._agreeing(backends, agrees)
        except KeyboardInterrupt:
            raise Interrupted(replace(result, confirmation="unconfirmed")) from None
        confirmation: Any = "confirmed" if method else "unconfirmed"
        return replace(result, confirmation=confirmation, confirmed_by=method, seconds=self.control.elapsed)

    def _agreeing(self, backends: tuple[str, ...], agrees: Callable[[str, Control], bool]) -> str | None:
        """The method that finished first, or None if none did."""
        package = BACKENDS[self.first].package
        methods = [
            name for name in backends if BACKENDS[name].package != package and BACKENDS[name].installed
        ]
        methods = sorted([*methods, REFERENCE], key=lambda name: name not in self.used[:1])
        seconds = _FIRST_TURN
        while methods and self.control.remaining:
            for method in methods.copy():
                favour = _FAVOUR if method in self.used[:1] else 1
                try:
                    agreed = agrees(method, self.control.child(seconds * favour))
                except Stopped:
                    continue
                except (TooLargeError, BackendError, MemoryError) as error:
                    _log.info("%s cannot confirm this: %s", method, error)
                    methods.remove(method)
                    continue
                if not agreed:
                    raise VerificationError(f"{self.first} and {method} disagree, so the answer is withheld")
                self.used = list(dict.fromkeys([method, *self.used]))
                return method
            seconds *= 3
        return None
