"""Count the free subsets."""

from typing import Any

from lfree_bench.api.inputs import as_instance
from lfree_bench.api.task_runs import Pair, prepared
from lfree_bench.backends.engine import count_problem
from lfree_bench.errors import InputError
from lfree_bench.model.results import CountResult
from lfree_bench.model.tasks import Quantity, Task
from lfree_bench.runtime.control import Control
from lfree_bench.runtime.files import AnyPath


def quantity(by_size: bool, maximum: bool, maximal: bool, approx: bool, list_sets: bool) -> Quantity:
    """What the options of `count` ask for."""
    if by_size and maximal and not (maximum or list_sets or approx):
        return "maximal-by-size"
    if sum(map(bool, (by_size, maximum or list_sets, maximal, approx))) > 1:
        raise InputError(
            "choose one of by-size, maximum, maximal and approx, or maximal with by-size; "
            "only maximum sets can be listed"
        )
    return "by-size" if by_size else "maximum" if maximum or list_sets else "maximal" if maximal else "count"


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
    confirm: bool = False,
    on_parts: Pair | None = None,
) -> CountResult:
    """The number of free subsets, the empty one included.

    At most one of these changes the question: `by_size`, the `maximum` sets (largest size), the `maximal`
    ones (not extendable), or an `approx` count. `by_size` also goes with `maximal`, and `list_sets` lists the
    maximum sets as well.

    >>> count("x+y=z", range(1, 11)).count
    151
    """
    what = quantity(by_size, maximum, maximal, approx, list_sets)
    control = Control(time_limit, threads, seed)
    problem = as_instance(equations, elements, distinct=distinct, modulus=modulus).problem
    if approx:
        if ledger is not None or scheduler is not None or confirm:
            raise InputError("an approximate count takes no ledger or scheduler, and cannot be confirmed")
        return count_problem(problem, kind="approx", backend=backend, time_limit=control.remaining, seed=seed)
    task = Task(problem, what, listing=bool(list_sets), seed=seed)
    with prepared(task, backend, control, ledger, scheduler, on_parts, confirm) as run:
        return run.count()
