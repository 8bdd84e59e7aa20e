"""Find the largest free subset, or decide a size."""

from fractions import Fraction
from math import ceil
from typing import Any

from lfree_bench.api.inputs import as_instance
from lfree_bench.api.task_runs import Assumed, Pair, prepared, read_assumed
from lfree_bench.errors import InputError
from lfree_bench.formats.numerals import as_integer
from lfree_bench.model.parsing import parse_proportion
from lfree_bench.model.problem import Instance
from lfree_bench.model.results import SolveResult
from lfree_bench.model.tasks import Task
from lfree_bench.runtime.control import Control
from lfree_bench.runtime.files import AnyPath

Proportion = str | float | Fraction | None


def threshold(instance: Instance, at_least: int | None, proportion: Proportion) -> int | None:
    """The size to decide, if any: the one given, or else the instance's own."""
    if proportion is not None:
        if at_least is not None:
            raise InputError("give a size or a proportion to decide, not both")
        return ceil(parse_proportion(proportion) * len(instance.problem.elements))
    if at_least is not None and (at_least := as_integer(at_least, "the size to decide")) < 0:
        raise InputError(f"the size to decide must be 0 or more, not {at_least}")
    return instance.at_least if at_least is None else at_least


def solve(
    equations: Any,
    elements: Any = None,
    *,
    at_least: int | None = None,
    proportion: Proportion = None,
    distinct: bool = False,
    modulus: int | None = None,
    backend: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    assume: Assumed = None,
    ledger: AnyPath | None = None,
    scheduler: str | None = None,
    confirm: bool = False,
    on_bounds: Pair | None = None,
    on_parts: Pair | None = None,
) -> SolveResult:
    """The largest free subset, or whether one has `at_least` elements or a `proportion` of them.

    `equations` is one, a list of them, or an instance, which brings its own set and threshold. `assume` gives
    optima for shorter intervals, as a b-file, a mapping, or a list from n = 1. `ledger` is a file in which
    the search is recorded and from which it resumes. `on_bounds(size, upper_bound)` and `on_parts(done,
    total)` report progress, possibly from another thread. With `confirm`, an independent method repeats the
    answer, and a disagreement raises VerificationError.

    >>> solve("x+y=2z", range(1, 41)).size
    15
    """
    control = Control(time_limit, threads, seed)
    instance = as_instance(equations, elements, distinct=distinct, modulus=modulus)
    problem, wanted = instance.problem, threshold(instance, at_least, proportion)
    task = Task(problem, at_least=wanted, assumed=read_assumed(assume, problem), seed=seed)
    with prepared(task, backend, control, ledger, scheduler, on_parts, confirm) as run:
        return run.solve(on_bounds)
