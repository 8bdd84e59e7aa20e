"""Jobs on a Dask cluster.

Each Dask thread hands its job to a process of ours. Dask cannot stop a task that has begun, a solver
that holds the interpreter lock would silence the worker's heartbeat, and a crash would take the worker
down. With a separate process none of that happens.
"""

import logging
import pickle
import queue
import uuid
import warnings
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import closing, suppress
from itertools import islice
from typing import Any

from lfree_bench.errors import BackendError, InputError, MissingDependencyError
from lfree_bench.runtime.job_worker import Job, Worker, WorkerDied
from lfree_bench.version import __version__

logger = logging.getLogger(__name__)

CONNECT_SECONDS = 15
_POLL_SECONDS = 0.2
_RECOUNT_SECONDS = 2  # workers may join while long jobs run, as they do under a batch system
_IN_FLIGHT_PER_THREAD = 2  # one running and one ready, so that no thread waits for the network

# On a Dask worker: its processes between jobs.
_idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()


def run_on_cluster(
    function: Callable[[Any], Any],
    items: Iterable[Any],
    address: str,
    jobs: int | None,
    if_lost: Callable[[Any, WorkerDied], Any],
) -> Generator[tuple[Any, Any], None, None]:
    waiting = iter(items)
    in_flight: dict[str, tuple[Any, Any]] = {}  # the future too, as Dask forgets a task that nobody holds
    ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
    with closing(_connect(address)) as client:  # closing cancels whatever is still in flight
        if not _threads(client, address):
            logger.info("waiting for a worker to join the scheduler at %s", address)
        while True:
            room = jobs or _IN_FLIGHT_PER_THREAD * max(1, _threads(client, address))
            for item in islice(waiting, max(0, room - len(in_flight))):
                future = _submit(client, Job.of(function, item), address)
                in_flight[future.key] = (item, future)
                future.add_done_callback(ended.put)
            if not in_flight:
                return
            try:
                future = ended.get(timeout=_RECOUNT_SECONDS)
            except queue.Empty:
                continue
            item = in_flight.pop(future.key)[0]
            try:
                result = _result(future, address)
            except WorkerDied as death:
                result = if_lost(item, death)
            yield item, result


def _threads(client: Any, address: str) -> int:
    if client.status == "running":
        with suppress(OSError):
            return sum(client.nthreads().values())
    raise _lost(address)


def _submit(client: Any, job: Job, address: str) -> Any:
    if client.status != "running":
        raise _lost(address)
    # A fresh key keeps equal jobs apart, and bytes keep Dask from searching the item for tasks.
    key = f"lfree-{uuid.uuid4().hex}"
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")  # scattered data would die with its worker
        return client.submit(_run_task, key, __version__, pickle.dumps(job), key=key)


def _result(future: Any, address: str) -> Any:
    from distributed import KilledWorker
    from distributed.comm import CommClosedError

    try:
        return pickle.loads(future.result())
    except (CancelledError, CommClosedError):
        raise _lost(address) from None
    except KilledWorker:
        raise WorkerDied("several Dask workers died on the same job") from None
    except ModuleNotFoundError as error:
        raise MissingDependencyError(f"a machine of the cluster lacks the module {error.name}") from None


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise MissingDependencyError(
            "--scheduler needs Dask: install lfree-bench with the extra `cluster`"
        ) from None
    if not address.strip():
        raise InputError("the scheduler's address is empty; it looks like tcp://127.0.0.1:8786")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"cannot reach a Dask scheduler at {address}: {cause}") from None


def _lost(address: str) -> BackendError:
    return BackendError(f"lost the Dask scheduler at {address}")


def _run_task(key: str, version: str, job: bytes) -> bytes:
    """Runs in a thread of a Dask worker."""
    from distributed import get_worker

    if version != __version__:
        raise InputError(f"a Dask worker has lfree-bench {__version__}, and this machine has {version}")
    task = get_worker().state.tasks[key]
    try:
        worker = _idle.get_nowait()
    except queue.Empty:
        worker = Worker()
    if worker.channel.poll():  # an idle process says nothing, so this one has died
        worker.stop()
        worker = Worker()
    try:
        worker.send(pickle.loads(job))
        while not worker.channel.poll(_POLL_SECONDS):
            if task.state == "cancelled":  # the client closed or died
                raise BackendError("the job was cancelled")
        result = worker.receive()
    except BaseException:
        worker.stop()
        raise
    _idle.put(worker)
    return pickle.dumps(result)
