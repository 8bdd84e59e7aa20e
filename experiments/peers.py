"""The solvers that the benchmarks compare with, each on one clause for each solution.

    run_peer("wmaxcdcl", problem, seconds=10)

Every run has a process of its own, which is killed at the limit. Its clock starts once the library is
loaded, and the search for the solutions is added, as our own side pays for that too. The MaxSAT solvers come
from `pip install hermax`. A script that calls this needs the usual `if __name__ == "__main__"` guard.

NuWLS is missing because hermax's build of it has no time limit and gives nothing when it is stopped.
"""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from multiprocessing.connection import Connection

from lfree_bench.backends.engine import confirmed
from lfree_bench.backends.interface import Question
from lfree_bench.backends.libraries import cpsat, mip, rc2
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.bounds import Bounds, Progress, Report
from lfree_bench.solution_finder.finder import build_hypergraph

_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload(
    ["lfree_bench.backends.engine", "ortools.sat.python.cp_model", "pysat.examples.rc2"]
)


@dataclass(frozen=True)
class Outcome:
    """`size` is that of the best subset, re-checked from the equation, or None if the peer gave none."""

    size: int | None
    proved: bool
    seconds: float
    cpu_seconds: float


def _hermax(module: str, name: str, question: Question, report: Report) -> None:
    """The native classes are used directly, which spares the peer hermax's own copy of the formula."""
    solver = getattr(import_module(f"hermax.core.{module}"), name)()
    for _ in range(question.order):
        solver.newVar()
    if hasattr(solver, "setNInputVars"):
        solver.setNInputVars(question.order)
    for clause in question.clauses():
        solver.addClause(clause, None)
    for vertex in range(question.order):
        solver.addClause([vertex + 1], 1)
    if solver.solve():
        subset = tuple(vertex for vertex in range(question.order) if solver.getValue(vertex + 1) is not False)
        report(Progress(subset, len(subset)))


@dataclass(frozen=True)
class _Peer:
    library: str
    maximise: Callable[[Question, Report], None]
    threads: int = 1


def _from_hermax(module: str, name: str) -> _Peer:
    return _Peer(f"hermax.core.{module}", partial(_hermax, module, name))


PEERS = {
    "wmaxcdcl": _from_hermax("wmaxcdcl", "WMaxCDCL"),
    "cashwmaxsat": _from_hermax("cashwmaxsat", "CASHWMaxSAT"),
    "evalmaxsat": _from_hermax("evalmaxsat_latest", "EvalMaxSAT"),
    "rc2": _Peer("pysat.examples.rc2", rc2.maximise),
    "scip": _Peer("ortools.linear_solver.pywraplp", mip.maximise),
    "cpsat/2": _Peer("ortools.sat.python.cp_model", cpsat.maximise, threads=2),
    "cpsat/8": _Peer("ortools.sat.python.cp_model", cpsat.maximise, threads=8),
}


def _serve(name: str, hypergraph: Hypergraph, seconds: float, by_cpu: bool, channel: Connection) -> None:
    peer = PEERS[name]
    import_module(peer.library)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # Either signal ends the process, even while a solver holds the interpreter.
    signal.setitimer(signal.ITIMER_PROF if by_cpu else signal.ITIMER_REAL, seconds)
    started, cpu_started = time.perf_counter(), time.process_time()

    def report(progress: Progress) -> None:
        channel.send((progress, time.perf_counter() - started, time.process_time() - cpu_started))

    report(Progress())
    with suppress(Stopped):
        peer.maximise(Question(hypergraph, Control(None if by_cpu else seconds, peer.threads)), report)


def run_peer(name: str, problem: Problem | Hypergraph, seconds: float, by_cpu: bool = False) -> Outcome:
    """Solve for at most `seconds`, which `by_cpu` counts in CPU time, for use on a busy machine."""
    started, cpu_started = time.perf_counter(), time.process_time()
    hypergraph = build_hypergraph(problem) if isinstance(problem, Problem) else problem
    building, cpu_building = time.perf_counter() - started, time.process_time() - cpu_started
    left = max(0.001, seconds - (cpu_building if by_cpu else building))

    channel, far_end = _PROCESSES.Pipe(duplex=False)
    process = _PROCESSES.Process(target=_serve, args=(name, hypergraph, left, by_cpu, far_end), daemon=True)
    process.start()
    far_end.close()
    bounds, wall, cpu = Bounds(hypergraph.order), None, 0.0
    try:
        with channel, suppress(EOFError, OSError):
            while not bounds.settled and (by_cpu or wall is None or channel.poll(left + 1)):
                progress, wall, cpu = channel.recv()
                bounds.report(progress)
    finally:
        process.kill()
        process.join()
    if wall is None:
        raise SystemExit(f"the peer {name} did not start; is {PEERS[name].library} installed?")
    size = None if bounds.best is None else len(confirmed(problem, bounds.best))
    if not bounds.settled:
        return Outcome(size, False, seconds, seconds)
    return Outcome(size, True, building + wall, cpu_building + cpu)
