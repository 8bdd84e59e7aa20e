"""What `solve`, `count`, `sequence`, `estimate` and `audit` share: carrying out a task."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from lfree_bench.backends.engine import count_question, numbered, solve_question
from lfree_bench.backends.interface import Question
from lfree_bench.backends.registry import get_backend
from lfree_bench.backends.sequence_terms import kind_of, terms
from lfree_bench.confirmation.second_opinion import SecondOpinion
from lfree_bench.errors import InputError, Interrupted, TooLargeError, VerificationError
from lfree_bench.formats.bfiles import read_b_file
from lfree_bench.formats.ledgers import Ledger, open_ledger
from lfree_bench.formats.numerals import as_integer, as_integers
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountResult, SequenceResult, SolveResult, Term
from lfree_bench.model.tasks import Task
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.runtime.files import AnyPath
from lfree_bench.search.intervals.symmetry import interval_symmetry
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.search.splitting.recording import Recorder

Assumed = AnyPath | Mapping[int, int] | Iterable[int] | None
Pair = Callable[[int, int], None]

_log = logging.getLogger(__name__)


def read_assumed(assume: Assumed, problem: Problem) -> tuple[int, ...]:
    """The optima for n = 1, 2, ... that are shorter than the problem's set. The others are left unused."""
    if assume is None or len(problem.elements) < 2:
        return ()
    if problem.modulus or interval_symmetry(problem) is None:
        raise InputError(
            "assumed optima need an interval, no modulus, and equations whose coefficients sum to zero"
        )
    if isinstance(assume, str | os.PathLike):
        given = read_b_file(assume)
    elif isinstance(assume, Mapping):
        given = {
            as_integer(n, "an assumed n"): as_integer(v, "an assumed optimum") for n, v in assume.items()
        }
    else:
        given = dict(enumerate(as_integers(assume), 1))
    longest = min(max(given, default=0), len(problem.elements) - 1)
    if missing := next((n for n in range(1, max(1, longest) + 1) if n not in given), None):
        raise InputError(f"the assumed optima lack n = {missing}; they must run from 1 without a gap")
    values = tuple(given[n] for n in range(1, longest + 1))
    for n, (before, value) in enumerate(pairwise((0, *values)), 1):
        if value - before not in (0, 1) or not value:
            raise InputError(f"the assumed optimum {value} at n = {n} cannot follow {before}")
    return values


@dataclass(frozen=True)
class Run:
    """A task with the means to carry it out."""

    task: Task
    backend: str
    control: Control
    explorer: Explorer
    ledger: Ledger | None = None
    second: SecondOpinion | None = None

    def _question(self) -> Question:
        task = self.task
        return Question(
            task.problem, self.control.child(), task.at_least, task.listing, task.assumed, self.explorer
        )

    def solve(self, on_bounds: Pair | None = None) -> SolveResult:
        result = solve_question(self._question(), self.backend, on_bounds)
        return self.second.on_solution(self.task.problem, result) if self.second else result

    def count(self) -> CountResult:
        kind = kind_of(self.task)
        result = count_question(self._question(), kind, self.backend)
        return self.second.on_count(self.task.problem, kind, result) if self.second else result

    def _is_confirmed(self, second: SecondOpinion, term: Term) -> bool:
        task, problem = self.task, self.task.problem.on(range(1, term.n + 1))
        problem = replace(problem, modulus=term.n) if task.cyclic else problem
        return second.confirms_term(problem, None if task.what == "max" else kind_of(task), term.value)

    def sequence(self, on_term: Pair | None = None) -> SequenceResult:
        found: list[Term] = []
        known = self.ledger.terms if self.ledger else {}
        confirming = False

        def result(status: Any) -> SequenceResult:
            assumptions = numbered(self.task.assumed)
            proved = SequenceResult(
                status=status, terms=tuple(found), seconds=self.control.elapsed, assumptions=assumptions
            )
            if not self.second:
                return proved
            confirmation: Any = "unconfirmed" if confirming or not found else "confirmed"
            methods = ", ".join(sorted(self.second.used)) or None
            return replace(proved, confirmation=confirmation, confirmed_by=methods)

        try:
            for term in terms(self.task, self.backend, self.control, self.explorer, known):
                if known.get(term.n, term.value) != term.value:
                    raise VerificationError(
                        f"the ledger's term for n = {term.n} is not what its search gives"
                    )
                if self.second:
                    confirming = True
                    if not self._is_confirmed(self.second, term):
                        raise Stopped
                    confirming = False
                if self.ledger and term.n not in known:
                    self.ledger.add_term(*term)
                found.append(term)
                if on_term:
                    on_term(*term)
        except Stopped:
            return result("stopped")
        except TooLargeError as error:
            if not found:
                raise
            _log.warning("stopped after n = %d: %s", found[-1].n, error)
            return result("stopped")
        except KeyboardInterrupt:
            raise Interrupted(result("stopped")) from None
        return result("complete")

    def answer(self) -> SolveResult | CountResult | SequenceResult:
        if self.task.sequence:
            return self.sequence()
        return self.solve() if self.task.what == "max" else self.count()


@contextmanager
def prepared(
    task: Task,
    backend: str,
    control: Control,
    ledger: AnyPath | None,
    scheduler: str | None,
    on_parts: Pair | None,
    confirm: bool,
) -> Iterator[Run]:
    """Only our own search can be split, so asking for that turns `auto` into `search`.

    So does `confirm`, as a library that had helped `auto` could not give a second opinion.
    """
    backend = "search" if confirm and backend == "auto" else backend
    second = SecondOpinion(backend, control) if confirm else None
    if ledger is not None or scheduler is not None or task.assumed:
        get_backend(backend, task.what)  # before a ledger is begun
        terms_only = task.sequence and scheduler is None and not task.assumed
        if backend not in ("auto", "search") and not terms_only:
            raise InputError(
                f"a ledger, a scheduler and assumed optima need the back end search, not {backend}"
            )
        backend = "search" if backend == "auto" else backend
    if ledger is None:
        yield Run(task, backend, control, Explorer(on_parts, scheduler), None, second)
        return
    with open_ledger(ledger, task) as opened:
        yield Run(task, backend, control, Recorder(opened, on_parts, scheduler), opened, second)
