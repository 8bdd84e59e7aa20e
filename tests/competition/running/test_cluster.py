"""A real Dask scheduler and two worker processes, all on loopback."""

import socket
from concurrent.futures import ThreadPoolExecutor

import job_functions
import psutil
import pytest
from contest import make_suite, mock, play, survivors, verdicts, wait_until
from loopback_cluster import loopback_cluster

from lfree_bench.errors import InputError
from lfree_bench.runtime import cluster
from lfree_bench.runtime.jobs import run_jobs

pytest.importorskip("distributed", reason="needs the extra `cluster`")


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    with loopback_cluster(tmp_path_factory.mktemp("dask")) as started:
        yield started


def test_closing_the_iterator_kills_a_job_on_the_cluster(dask, tmp_path):
    results = run_jobs(job_functions.block, [None, tmp_path], scheduler=dask[0])
    next(results)
    wait_until(lambda: len(list(tmp_path.glob("*.pid"))) == 2)
    results.close()
    wait_until(lambda: not survivors(tmp_path))


def test_equal_jobs_all_run_and_errors_come_back(dask):
    assert list(run_jobs(abs, [-1] * 5, scheduler=dask[0])) == [(-1, 1)] * 5
    with pytest.raises(TypeError, match="bad operand"):
        list(run_jobs(abs, ["text"], scheduler=dask[0]))


def test_a_cluster_gives_the_local_verdicts_though_a_worker_is_killed(dask, tmp_path):
    address, workers = dask
    suite = make_suite(tmp_path / "suite", (5, 6, 7), ("max", "count"))
    gated = tmp_path / "gated"
    gated.mkdir()
    entrants = [mock(gated, "gated"), *(mock(tmp_path, mode) for mode in ("too-small", "crash", "count"))]
    with ThreadPoolExecutor(1) as thread:
        remote = thread.submit(play, suite, tmp_path / "remote", entrants, jobs=None, scheduler=address)
        try:
            wait_until(lambda: remote.done() or list(gated.glob("waiting-*")))
            entrant = psutil.Process(int(next(gated.glob("waiting-*")).name.partition("-")[2]))
            ancestors = {process.pid for process in entrant.parents()}
            [victim] = [worker for worker in workers if worker.pid in ancestors]
            victim.kill()
            wait_until(lambda: not entrant.is_running())
        finally:
            (gated / "gate").touch()
        found = verdicts(remote.result())
    assert found == verdicts(play(suite, tmp_path / "local", entrants))
    assert len(found) == 12 and set(found.values()) == {"correct", "wrong", "error"}
    assert not survivors(gated)


def test_an_address_with_no_scheduler_is_one_clear_error(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.1)
    with socket.socket() as ours:  # bound and not listening, so the port is nobody else's
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            list(run_jobs(abs, [1], scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}"))
