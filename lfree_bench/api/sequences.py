"""The answers for 1..n, for each n up to a limit."""

import os
from pathlib import Path
from typing import Any, Literal, cast

from lfree_bench.api.inputs import as_instance, as_systems
from lfree_bench.api.task_runs import Assumed, Pair, prepared, read_assumed
from lfree_bench.errors import InputError, OutputError, VerificationError
from lfree_bench.formats.bfiles import write_b_file
from lfree_bench.formats.numerals import as_integer
from lfree_bench.model.results import SequenceResult, Term
from lfree_bench.model.tasks import Quantity, Task
from lfree_bench.runtime.control import Control
from lfree_bench.runtime.files import STANDARD_STREAM, AnyPath, describe

What = Literal["max", "count", "maximum", "maximal"]

_TITLES = {
    "max": "Size of the largest free subset",
    "count": "Number of free subsets",
    "maximum": "Number of maximum free subsets",
    "maximal": "Number of maximal free subsets",
}
_PLOT_KINDS = ("png", "svg", "pdf")


def sequence_task(
    equations: Any, to: int, what: str, distinct: bool, cyclic: bool, assume: Assumed, seed: int
) -> Task:
    if what not in _TITLES:
        raise InputError(f"a sequence is of {', '.join(_TITLES)}; not {what!r}")
    if (to := as_integer(to, "the last n")) < 1:
        raise InputError(f"the last n must be at least 1, not {to}")
    if assume is not None and (cyclic or what != "max"):
        raise InputError("assumed optima serve only the sequence of optima on 1..n")
    problem = as_instance(as_systems(equations), range(1, to + 1), distinct=distinct).problem
    assumed = read_assumed(assume, problem)
    return Task(problem, cast(Quantity, what), sequence=True, cyclic=bool(cyclic), assumed=assumed, seed=seed)


def sequence(
    equations: Any,
    to: int,
    *,
    what: What = "max",
    distinct: bool = False,
    cyclic: bool = False,
    backend: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    assume: Assumed = None,
    ledger: AnyPath | None = None,
    scheduler: str | None = None,
    confirm: bool = False,
    b_file: AnyPath | None = None,
    plot: AnyPath | None = None,
    on_term: Pair | None = None,
    on_parts: Pair | None = None,
) -> SequenceResult:
    """`what` for 1..n, or Z_n if `cyclic`, for n up to `to`. `on_term(n, value)` sees each as it is proved.

    A `ledger` lets a later call resume, also with a larger `to`. The `b_file` and the `plot` (PNG, SVG or
    PDF) get the proved terms, even if the run is cut short. Assumed optima are not among the terms.
    With `confirm`, a term is given only once an independent method has repeated it.

    >>> [value for _, value in sequence("sidon", 7).terms]
    [1, 2, 2, 3, 3, 3, 4]
    """
    control = Control(time_limit, threads, seed)
    task = sequence_task(equations, to, what, distinct, cyclic, assume, seed)
    if plot is not None and _kind(plot) not in _PLOT_KINDS:
        raise InputError(
            f"the plot's name must end in one of {', '.join('.' + kind for kind in _PLOT_KINDS)}"
        )
    _check_outputs([b_file, plot], [assume, ledger])
    proved: list[Term] = []

    def keep(n: int, value: int) -> None:
        proved.append(Term(n, value))
        if on_term:
            on_term(n, value)

    try:
        with prepared(task, backend, control, ledger, scheduler, on_parts, confirm) as run:
            return run.sequence(keep)
    except VerificationError:
        proved.clear()  # whatever went wrong may have begun with an earlier term
        raise
    finally:
        _save(task, proved, b_file, plot)


def _check_outputs(outputs: list[AnyPath | None], inputs: list[Any]) -> None:
    """They are written at the end, which may be days away, so a fault has to show now."""
    taken = {_resolved(path) for path in inputs if isinstance(path, str | os.PathLike)}
    for path in outputs:
        if path is None or path == STANDARD_STREAM:
            continue
        target = _resolved(path)
        if target in taken:
            raise InputError(f"{describe(path)} is named twice, and would be overwritten")
        taken.add(target)
        if not os.path.exists(path := os.path.expanduser(path)):
            folder = next(parent for parent in target.parents if parent.exists())
            if not (folder.is_dir() and os.access(folder, os.W_OK)):
                raise OutputError(f"cannot write {describe(path)}: {folder} is not a writable folder")
        elif os.path.isdir(path) or not os.access(path, os.W_OK):
            raise OutputError(f"cannot write {describe(path)}: it is a folder, or is protected")


def _resolved(path: AnyPath) -> Path:
    return Path(os.path.realpath(os.path.expanduser(path)))


def _kind(plot: AnyPath) -> str:
    return str(plot).rpartition(".")[2].lower()


def _save(task: Task, terms: list[Term], b_file: AnyPath | None, plot: AnyPath | None) -> None:
    if not terms:
        return
    title = f"{_TITLES[task.what]} of {'Z_n' if task.cyclic else '1..n'}"
    rules = "; ".join(map(str, task.problem.systems)) + (
        " (distinct values)" if task.problem.distinct else ""
    )
    if b_file is not None:
        assumed = [f"Assumes the optima given for n <= {len(task.assumed)}."] if task.assumed else []
        write_b_file(b_file, terms, [f"{title}: {rules}", *assumed])
    if plot is not None:
        from lfree_bench.reports.sequence_plot import write_sequence_plot

        write_sequence_plot(plot, _kind(plot), terms, title, rules, logarithmic=task.what != "max")
