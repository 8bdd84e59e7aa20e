"""OR-Tools' CP-SAT on the plain encoding."""

import math
import threading
from typing import Any

from lfree_bench.backends.interface import Question
from lfree_bench.errors import BackendError
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Progress, Report

_REPEAT_SECONDS = 0.01


def _solve_under(control: Control, solver: Any, model: Any, callback: Any) -> Any:
    """The status of a run that was not stopped."""
    solving, ended = control.child(), threading.Event()

    def stop() -> None:
        solving.wait()
        while not ended.is_set():  # CP-SAT drops a request that comes before its search begins
            solver.stop_search()
            ended.wait(_REPEAT_SECONDS)

    control.check()
    threading.Thread(target=stop, daemon=True).start()
    try:
        status = solver.solve(model, callback)
    finally:
        ended.set()
        solving.cancel()
    control.check()
    return status


def maximise(question: Question, report: Report, relaxed: bool = False) -> None:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(question.order)]
    unchosen = [~variable for variable in chosen]
    for edge in question.hypergraph.edges():
        model.add_bool_or([unchosen[vertex] for vertex in edge])
    size = cp_model.LinearExpr.sum(chosen)
    solver = cp_model.CpSolver()
    if question.at_least is None:
        model.maximize(size)
        solver.best_bound_callback = lambda bound: report(Progress(upper=math.floor(bound + 0.5)))
    else:
        model.add(size >= question.at_least)
    solver.parameters.num_workers = question.control.threads
    solver.parameters.random_seed = question.control.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    if relaxed:
        solver.parameters.linearization_level = 2

    class Reporting(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            report(Progress(tuple(v for v, variable in enumerate(chosen) if self.boolean_value(variable))))

    status = _solve_under(question.control, solver, model, Reporting())
    if status == cp_model.INFEASIBLE and question.at_least is not None:
        report(Progress(upper=question.at_least - 1))
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        subset = tuple(v for v, variable in enumerate(chosen) if solver.boolean_value(variable))
        # The bound, not the status, is what proves an optimum: stopped runs have been called OPTIMAL.
        upper = math.floor(solver.best_objective_bound + 0.5) if question.at_least is None else None
        report(Progress(subset, upper))
    else:
        raise BackendError(f"CP-SAT ended with the status {solver.status_name(status)}")


def maximise_by_relaxation(question: Question, report: Report) -> None:
    """With every clause in the linear relaxation, which one worker does not do by default."""
    maximise(question, report, relaxed=True)
