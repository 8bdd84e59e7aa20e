"""Before and after a long search: estimate its cost, and audit its ledger."""

from dataclasses import replace
from typing import Any, cast, get_args

from lfree_bench.api.inputs import as_instance
from lfree_bench.api.sequences import sequence_task
from lfree_bench.api.solving import Proportion, threshold
from lfree_bench.api.task_runs import Assumed, Run, read_assumed
from lfree_bench.errors import InputError, VerificationError
from lfree_bench.formats.ledgers import read_ledger
from lfree_bench.model.results import Audit, Estimate, SequenceResult
from lfree_bench.model.tasks import Quantity, Task
from lfree_bench.runtime.control import Control
from lfree_bench.runtime.files import AnyPath
from lfree_bench.search.splitting.recording import Auditor, Gap
from lfree_bench.search.splitting.sampling import Sampler


def estimate(
    equations: Any,
    elements: Any = None,
    *,
    to: int | None = None,
    what: str = "max",
    at_least: int | None = None,
    proportion: Proportion = None,
    distinct: bool = False,
    modulus: int | None = None,
    cyclic: bool = False,
    assume: Assumed = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
) -> Estimate:
    """What the back end `search` would need for `solve`, for `count`, or, given `to`, for `sequence`.

    `what` is `max`, `count`, `by-size`, `maximum` or `maximal`. The other arguments are those of the run.
    """
    control, sampler = Control(time_limit, threads, seed), Sampler()
    if to is not None:
        if any(value is not None for value in (elements, at_least, proportion, modulus)):
            raise InputError("a sequence takes no set, threshold or modulus")
        task = sequence_task(equations, to, what, distinct, cyclic, assume, seed)
    else:
        if what not in get_args(Quantity) or cyclic:
            raise InputError(f"estimate one of {', '.join(get_args(Quantity))}; `cyclic` is for sequences")
        instance = as_instance(equations, elements, distinct=distinct, modulus=modulus)
        wanted, assumed = threshold(instance, at_least, proportion), read_assumed(assume, instance.problem)
        task = Task(instance.problem, cast(Quantity, what), wanted, assumed=assumed, seed=seed)
    result = Run(task, "search", control, sampler).answer()
    ended = getattr(result, "settled", result.status in ("exact", "complete"))
    return Estimate(
        status="estimated" if ended else "stopped",
        nodes=sampler.nodes,
        core_seconds=sampler.seconds,
        sampled_nodes=sampler.sampled_nodes,
        guesses=sampler.guesses,
        seconds=control.elapsed,
    )


def audit(
    ledger: AnyPath,
    *,
    sample: int = 8,
    threads: int | None = None,
    seed: int = 0,
    scheduler: str | None = None,
) -> Audit:
    """Replay a ledger's search from its records alone, then walk `sample` random parts of it again.

    The replay shows that the records cover the whole search, and checks the final subset. A part or a term
    that comes out differently raises VerificationError.
    """
    if sample < 0:
        raise InputError(f"the sample must be 0 parts or more, not {sample}")
    records = read_ledger(ledger)
    task, auditor = records.task, Auditor(records, scheduler)
    if task.sequence:
        task = replace(task, problem=task.problem.on(range(1, max(records.terms, default=0) + 1)))
    result, gap = None, None
    try:
        if not task.problem.elements and task.sequence:
            raise Gap("no term has been proved")
        result = Run(task, "search", Control(None, threads, task.seed), auditor).answer()
    except Gap as lacking:
        gap = str(lacking)
    for n, value in result.terms if isinstance(result, SequenceResult) else ():
        if records.terms.get(n) != value:
            raise VerificationError(f"the ledger's term for n = {n} is not what its search gives")
    return Audit(
        result=result,
        gap=gap,
        parts=len(auditor.parts),
        missing_parts=auditor.missing,
        rerun=auditor.rerun(sample, Control(None, threads, seed)),
        nodes=auditor.nodes,
        core_seconds=auditor.seconds,
    )
