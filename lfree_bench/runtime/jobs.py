"""Run one function over many items: here, in local processes, or on a Dask cluster."""

from collections.abc import Callable, Generator, Iterable
from itertools import islice
from multiprocessing.connection import wait
from typing import Any, NoReturn, TypeVar

from lfree_bench.errors import InputError
from lfree_bench.runtime.control import available_cores
from lfree_bench.runtime.job_worker import Job, Worker, WorkerDied

Item = TypeVar("Item")
Result = TypeVar("Result")


def _give_up(item: object, death: WorkerDied) -> NoReturn:
    raise death


def run_jobs(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    if_lost: Callable[[Item, WorkerDied], Result] = _give_up,
) -> Generator[tuple[Item, Result], None, None]:
    """Yield `(item, function(item))` in the order in which the jobs end.

    `function` must be importable, and items and results must pickle. `items` is read only as workers
    fall free, so it may be endless. `jobs` defaults to every core, or to every thread of the cluster;
    `jobs=1` with no scheduler runs in this process. A job's exception is raised here. Closing the
    iterator kills the jobs in flight, so wrap it in `contextlib.closing` if the loop can end early.
    `if_lost` gives the result of a job whose process died; by default that is an error.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    if scheduler is not None:
        from lfree_bench.runtime.cluster import run_on_cluster

        return run_on_cluster(function, items, scheduler, jobs, if_lost)
    jobs = jobs or available_cores()
    if jobs == 1:
        return _run_here(function, items, if_lost)
    return _run_in_processes(function, items, jobs, if_lost)


def _run_here(
    function: Callable[[Item], Result], items: Iterable[Item], if_lost: Callable[[Item, WorkerDied], Result]
) -> Generator[tuple[Item, Result], None, None]:
    for item in items:
        try:
            result = function(item)
        except WorkerDied as death:  # one that the job itself had started
            result = if_lost(item, death)
        yield item, result


def _run_in_processes(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    jobs: int,
    if_lost: Callable[[Item, WorkerDied], Result],
) -> Generator[tuple[Item, Result], None, None]:
    waiting = iter(items)
    workers: list[Worker] = []
    busy: dict[Any, tuple[Worker, Item]] = {}

    def assign(worker: Worker, item: Item) -> None:
        worker.send(Job.of(function, item))
        busy[worker.channel] = (worker, item)

    try:
        for item in islice(waiting, jobs):
            workers.append(Worker())
            assign(workers[-1], item)
        while busy:
            for channel in wait(list(busy)):
                worker, item = busy.pop(channel)
                try:
                    result = worker.receive()
                except WorkerDied as death:
                    result = if_lost(item, death)
                    worker.stop()
                    workers.append(worker := Worker())
                yield item, result
                for following in islice(waiting, 1):
                    assign(worker, following)
    finally:
        for worker in workers:
            worker.stop()
