"""How the results of solving and counting are printed, and which exit code they give."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NoReturn

import typer

from lfree_bench.cli.output import Exit, print_json
from lfree_bench.cli.progress import Status, duration, showing_status
from lfree_bench.errors import Interrupted
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.results import CountResult, Estimate, SequenceResult, SolveResult, Term

Result = SolveResult | CountResult | SequenceResult | Estimate


def _spaced(values: Iterable[int]) -> str:
    return " ".join(map(to_decimal, values))


def assumption_lines(assumptions: tuple[Term, ...]) -> Iterator[str]:
    if assumptions:
        values = _spaced(value for _, value in assumptions)
        yield f"assuming these optima for n = 1..{len(assumptions)}: {values}"


def confirmation_lines(result: SolveResult | CountResult | SequenceResult) -> Iterator[str]:
    if result.confirmation == "unconfirmed":
        yield "unconfirmed: no second method finished"
    elif result.confirmation:
        yield f"confirmed by {result.confirmed_by}"


def _solve_lines(result: SolveResult) -> Iterator[str]:
    if result.at_least is not None:
        yield {True: "yes", False: "no", None: "unknown"}[result.answer]
    if result.status == "optimal":
        yield f"size {result.size}, optimal"
    elif result.status == "feasible":
        yield f"size {result.size} found, and at most {result.upper_bound} possible"
    else:
        yield f"no subset found yet, and at most {result.upper_bound} possible"
    if result.subset:
        yield _spaced(result.subset)
    yield from assumption_lines(result.assumptions)
    yield from confirmation_lines(result)


def _count_lines(result: CountResult) -> Iterator[str]:
    if result.count is None:
        yield "unknown: the run stopped before the count was complete"
    elif result.epsilon is not None and result.delta is not None:
        confidence = f"within a factor {1 + result.epsilon:g} with probability {1 - result.delta:g}"
        yield f"about {to_decimal(result.count)}, {confidence}"
    else:
        yield to_decimal(result.count) + ("" if result.size is None else f" of size {result.size}")
    yield from (f"size {size}: {to_decimal(count)}" for size, count in enumerate(result.by_size or ()))
    yield from map(_spaced, result.subsets or ())
    yield from confirmation_lines(result)


def _estimate_lines(result: Estimate) -> Iterator[str]:
    qualifier = "about" if result.status == "estimated" else "the sampling was stopped; so far"
    yield f"{qualifier} {result.nodes:.2g} nodes, {duration(result.core_seconds)} of one core"
    if result.guesses:
        yield f"supposing that {result.guesses} sampled step(s) find no larger set; one that does ends sooner"


def lines(result: Result) -> Iterator[str]:
    if isinstance(result, SequenceResult):
        yield from (f"{n} {to_decimal(value)}" for n, value in result.terms)
    elif isinstance(result, SolveResult):
        yield from _solve_lines(result)
    elif isinstance(result, CountResult):
        yield from _count_lines(result)
    else:
        yield from _estimate_lines(result)


def is_answered(result: Result) -> bool:
    if getattr(result, "confirmation", None) == "unconfirmed":
        return False
    return result.settled if isinstance(result, SolveResult) else result.status not in ("unknown", "stopped")


def conclude(
    compute: Callable[[Status], Any], as_json: bool, text: Callable[[Any], Iterable[str]] = lines
) -> NoReturn:
    """Compute while showing progress, print what came of it even after Ctrl-C, and exit."""
    try:
        with showing_status() as status:
            result = compute(status)
        code = Exit.ANSWERED if is_answered(getattr(result, "result", result)) else Exit.STOPPED
    except Interrupted as stop:
        result, code = stop.result, Exit.INTERRUPTED
    if as_json:
        print_json(result.to_json())
    else:
        for line in text(result):
            print(line)
    raise typer.Exit(code)
