"""A real Dask scheduler and two worker processes, all on loopback."""

import os
import socket
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

import job_functions
import psutil
import pytest
from contest import make_suite, mock, play, survivors, verdicts, wait_until, write_entrant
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


@pytest.mark.slow
def test_under_a_nanny_the_environment_is_the_local_one_and_a_deadly_job_is_one_error(tmp_path, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setenv("MKL_NUM_THREADS", "2")
    for name in ("OMP_NUM_THREADS", "MALLOC_TRIM_THRESHOLD_", "PYTHONHASHSEED"):
        monkeypatch.delenv(name, raising=False)
    keys = {"task": "max", "format": "wcnf"}
    # Above the entrant are its supervisor, our job's process, and then this test's own Dask worker.
    kill = f"import psutil; w = psutil.Process().parents()[2]; w.ppid() == {os.getpid()} and w.kill()"
    shows = write_entrant(tmp_path / "a.toml", name="shows", command=["env"], **keys)
    deadly = write_entrant(tmp_path / "b.toml", name="deadly", command=["{python}", "-c", kill], **keys)
    suite, local = make_suite(tmp_path / "suite"), dict(os.environ)
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "scheduler_port": 0}
    options |= {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"allowed_failures": 0}}
    with patch.dict(os.environ), LocalCluster(**options) as started:
        assert os.environ["OMP_NUM_THREADS"] == "1"  # the nanny is in this process, and has changed it too
        with patch.dict(os.environ, local, clear=True):
            judged = play(suite, tmp_path / "out", [shows, deadly], scheduler=started.scheduler_address)
    assert verdicts(judged) == {("shows", "max-8"): "unknown", ("deadly", "max-8"): "error"}
    assert "Dask workers died" in judged[0].detail
    seen = (tmp_path / "out" / "logs" / "shows" / "max-8.out").read_text().splitlines()
    assert "MKL_NUM_THREADS=2" in seen
    assert not [line for line in seen if line.startswith(("OMP_NUM", "MALLOC_TRIM", "PYTHONHASHSEED"))]


def test_an_address_with_no_scheduler_is_one_clear_error(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.1)
    with socket.socket() as ours:  # bound and not listening, so the port is nobody else's
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            list(run_jobs(abs, [1], scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}"))
