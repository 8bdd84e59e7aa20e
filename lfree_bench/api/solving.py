"""Solve, count and verify a set."""

from fractions import Fraction
from math import ceil
from typing import Any

from lfree_bench.api.inputs import as_instance
from lfree_bench.api.task_runs import Assumed, Pair, prepared, read_assumed
from lfree_bench.backends.engine import count_problem
from lfree_bench.errors import InputError
from lfree_bench.formats.numerals import as_integer
from lfree_bench.model.parsing import parse_proportion
from lfree_bench.model.problem import Instance
from lfree_bench.model.results import CountResult, SolveResult, VerifyResult
from lfree_bench.model.tasks import Quantity, Task
from lfree_bench.runtime.control import Control
from lfree_bench.runtime.files import AnyPath
from lfree_bench.solutions.finder import some_solutions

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


def quantity(by_size: bool, maximum: bool, maximal: bool, approx: bool, list_sets: bool) -> Quantity:
    """What the options of `count` ask for."""
    if sum(map(bool, (by_size, maximum or list_sets, maximal, approx))) > 1:
        raise InputError(
            "choose one of by-size, maximum, maximal and approx; only maximum sets can be listed"
        )
    return "by-size" if by_size else "maximum" if maximum or list_sets else "maximal" if maximal else "count"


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
    on_bounds: Pair | None = None,
    on_parts: Pair | None = None,
) -> SolveResult:
    """The largest free subset, or whether one has `at_least` elements or a `proportion` of them.

    `equations` is one, a list of them, or an instance, which brings its own set and threshold. `assume` gives
    optima for shorter intervals, as a b-file, a mapping, or a list from n = 1. `ledger` is a file in which
    the search is recorded and from which it resumes. `on_bounds(size, upper_bound)` and `on_parts(done,
    total)` report progress, possibly from another thread.

    >>> solve("x+y=2z", range(1, 41)).size
    15
    """
    control = Control(time_limit, threads, seed)
    instance = as_instance(equations, elements, distinct=distinct, modulus=modulus)
    problem, wanted = instance.problem, threshold(instance, at_least, proportion)
    task = Task(problem, at_least=wanted, assumed=read_assumed(assume, problem), seed=seed)
    with prepared(task, backend, control, ledger, scheduler, on_parts) as run:
        return run.solve(on_bounds)


def count(
    equations: Any,
    elements: Any = None,
    *,
    by_size: bool = False,
    maximum: bool = False,
    maximal: bool = False,
    approx: bool = False,
    list_sets: bool = False,
    distinct: bool = False,
    modulus: int | None = None,
    backend: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    ledger: AnyPath | None = None,
    scheduler: str | None = None,
    on_parts: Pair | None = None,
) -> CountResult:
    """The number of free subsets, the empty one included.

    At most one of these changes the question: `by_size`, the `maximum` sets (largest size), the `maximal`
    ones (not extendable), or an `approx` count. `list_sets` lists the maximum sets as well.

    >>> count("x+y=z", range(1, 11)).count
    151
    """
    what = quantity(by_size, maximum, maximal, approx, list_sets)
    control = Control(time_limit, threads, seed)
    problem = as_instance(equations, elements, distinct=distinct, modulus=modulus).problem
    if approx:
        if ledger is not None or scheduler is not None:
            raise InputError("an approximate count takes no ledger or scheduler")
        return count_problem(problem, kind="approx", backend=backend, time_limit=control.remaining, seed=seed)
    task = Task(problem, what, listing=bool(list_sets), seed=seed)
    with prepared(task, backend, control, ledger, scheduler, on_parts) as run:
        return run.count()


def verify(
    equations: Any, elements: Any = None, *, distinct: bool = False, modulus: int | None = None
) -> VerifyResult:
    """Is the set free? The result is true if so, and otherwise holds up to ten solutions.

    >>> verify("x+y=z", [1, 3, 4]).solutions[0].values
    (1, 3, 4)
    """
    problem = as_instance(equations, elements, distinct=distinct, modulus=modulus).problem
    return VerifyResult(solutions=some_solutions(problem))
