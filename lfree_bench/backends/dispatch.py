"""Call a back end by name: ours in this process, a library's in a worker."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import Any

from lfree_bench.backends.interface import Question
from lfree_bench.backends.registry import BACKENDS
from lfree_bench.model.results import CountKind
from lfree_bench.runtime.processes import call_in_worker
from lfree_bench.search.bounds import Progress, Report, Tally


def _function(name: str, function: str) -> Callable[..., Any]:
    return getattr(import_module(f"{__package__}.{BACKENDS[name].module}"), function)


def _for_worker(question: Question) -> Question:
    return Question(question.hypergraph, question.control, question.at_least)


def in_worker(
    function: Callable[[Question, Report], None], question: Question, report: Report, obedient: bool = False
) -> None:
    call_in_worker(
        function, _for_worker(question), control=question.control, on_report=report, obedient=obedient
    )


def maximise(name: str, question: Question, report: Report) -> None:
    def signed(progress: Progress) -> None:
        report(replace(progress, source=progress.source or name))

    function = _function(name, "maximise")
    if BACKENDS[name].own:
        function(question, signed)
    else:
        in_worker(function, question, signed)


def count(name: str, question: Question, kind: CountKind) -> Tally:
    function = _function(name, "count")
    if BACKENDS[name].own:
        tally = function(question, kind)
    else:
        tally = call_in_worker(function, _for_worker(question), kind, control=question.control)
    return replace(tally, source=tally.source or name)
