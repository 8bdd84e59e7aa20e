"""Time limits and signals, on questions that no back end can finish."""

import json
import os
import threading
from contextlib import contextmanager

import psutil
import pytest
from commands import cpu_seconds, group, press_ctrl_c, running
from contest import wait_until
from ortools.sat.python import cp_model

from lfree_bench import count, solve, verify
from lfree_bench.api.inputs import as_instance
from lfree_bench.backends import dispatch
from lfree_bench.backends.interface import Question
from lfree_bench.backends.libraries import cpsat
from lfree_bench.backends.registry import BACKENDS
from lfree_bench.runtime import processes
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.bounds import Progress

SOLVERS = [name for name, backend in BACKENDS.items() if "max" in backend.tasks]
COUNTERS = ["auto", "search", *(name for name in ("ganak", "approxmc") if BACKENDS[name].installed)]
# Nothing presolves this, and it is too irregular for the interval search.
HARD = ("x+y=2z", [n for n in range(1, 210) if n % 11 != 5 and n % 7 != 3][:125])


def children():
    """Those of this process, once the workers that wait for another call are gone."""
    processes._dismiss_idle_workers()
    return set(psutil.Process().children(recursive=True))


@pytest.mark.parametrize("backend", SOLVERS)
def test_a_time_limit_gives_the_best_subset_and_a_bound(backend):
    before = children()
    result = solve(*HARD, backend=backend, time_limit=0.3)
    if result.status == "unknown":  # a very busy machine had not yet listed the solutions
        result = solve(*HARD, backend=backend, time_limit=10)
    assert result.status == "feasible" and verify(HARD[0], result.subset)
    assert 0 < result.size < result.upper_bound <= len(HARD[1])
    assert children() <= before


def test_a_solver_stopped_at_the_empty_set_gives_a_greedy_one(monkeypatch):
    def stopped(name, question, report):
        report(Progress((), question.hypergraph.order - 1))

    monkeypatch.setattr(dispatch, "maximise", stopped)
    result = solve("ap3", range(1, 10), backend="mip")
    assert (result.status, result.subset, result.upper_bound) == ("feasible", (1, 2, 4, 5), 8)


def test_cpsat_heeds_a_stop_that_comes_just_before_it_begins(monkeypatch):
    control, asked = Control(threads=1), threading.Event()
    real_solve, real_stop = cp_model.CpSolver.solve, cp_model.CpSolver.stop_search

    def stop_search(solver):
        real_stop(solver)
        asked.set()

    def solve_late(solver, *arguments):
        control.cancel()
        asked.wait()
        solver.parameters.max_time_in_seconds = 20  # ends the test if the stop is lost
        asked.clear()
        return real_solve(solver, *arguments)

    monkeypatch.setattr(cp_model.CpSolver, "stop_search", stop_search)
    monkeypatch.setattr(cp_model.CpSolver, "solve", solve_late)
    with pytest.raises(Stopped):
        cpsat.maximise(Question(as_instance(*HARD).problem, control), lambda progress: None)
    assert asked.is_set()


@pytest.mark.parametrize("backend", SOLVERS)
def test_a_stopped_decision_has_no_answer(backend):
    for seconds in (0, 0.1):
        result = solve("ap3", range(1, 175), at_least=41, backend=backend, time_limit=seconds)
        assert result.answer is None and result.upper_bound >= 41


@pytest.mark.parametrize("backend", COUNTERS)
def test_a_stopped_count_has_no_number(backend):
    before = children()
    result = count(*HARD, backend=backend, time_limit=0.2)
    assert (result.status, result.count) == ("unknown", None)
    assert children() <= before


def test_a_time_limit_stops_a_race_and_all_of_its_runners():
    before = children()
    for threads in (1, 3):
        result = solve("x+y=2z+1", HARD[1] + [n + 300 for n in HARD[1]], time_limit=0.5, threads=threads)
        assert result.size <= result.upper_bound and verify("x+y=2z+1", result.subset)
        assert children() <= before


@contextmanager
def at_work(command, backend, folder):
    """A command that is well under way. Its set comes from a pipe, which tells when it has started up."""
    os.mkfifo(pipe := folder / "set")
    with running(command, "-e", HARD[0], pipe, "--backend", backend, "--json") as process:
        pipe.write_text(" ".join(map(str, HARD[1])))
        wait_until(lambda: cpu_seconds(process) and (BACKENDS[backend].own or len(group(process)) > 1))
        started = cpu_seconds(process)
        wait_until(lambda: cpu_seconds(process) > started + (1.2 if BACKENDS[backend].own else 0.6))
        yield process


@pytest.mark.parametrize("backend", SOLVERS)
def test_ctrl_c_prints_the_best_subset_and_leaves_no_process(backend, tmp_path):
    with at_work("solve", backend, tmp_path) as process:
        code, out, err = press_ctrl_c(process)
        assert not group(process)
    result = json.loads(out)
    assert (code, result["status"]) == (130, "feasible") and "Traceback" not in err
    assert 0 < result["size"] < result["upper_bound"] and verify(HARD[0], result["subset"])


@pytest.mark.parametrize("backend", COUNTERS[1:])
def test_ctrl_c_leaves_a_count_unknown_and_no_process(backend, tmp_path):
    with at_work("count", backend, tmp_path) as process:
        code, out, err = press_ctrl_c(process)
        assert not group(process)
    assert (code, json.loads(out)["count"]) == (130, None) and "Traceback" not in err


def test_ctrl_c_stops_every_runner_of_a_race():
    with running("solve", "-e", "x+2y=5z", "1..250", "--mod", 251, "--threads", 2, "--json") as process:
        wait_until(lambda: cpu_seconds(process) and len(group(process)) > 2)
        code, out, err = press_ctrl_c(process)
        assert not group(process)
    result = json.loads(out)
    assert code == 130 and "Traceback" not in err
    assert result["size"] > 0 and verify("x+2y=5z", result["subset"], modulus=251)


def test_a_solver_that_cannot_be_interrupted_dies_with_a_killed_command(tmp_path):
    with at_work("solve", "sat", tmp_path) as process:
        process.kill()
        wait_until(lambda: not group(process))
