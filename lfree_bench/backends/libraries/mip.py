"""SCIP, as bundled with OR-Tools, with one inequality per edge.

The wrapper has no callback for improved solutions, so a limited run is told to stop a little early, in time
to hand over its best subset and bound.
"""

import math

from lfree_bench.backends.interface import Question
from lfree_bench.errors import BackendError
from lfree_bench.search.bounds import Progress, Report

_TOLERANCE = 1e-4
_SEEDS = 2_000_000_000  # SCIP accepts 2**31 - 1, and then fails while solving


def maximise(question: Question, report: Report) -> None:
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SCIP")
    chosen = [solver.BoolVar("") for _ in range(question.order)]
    for edge in question.hypergraph.edges():
        row = solver.Constraint(-solver.infinity(), len(edge) - 1)
        for vertex in edge:
            row.SetCoefficient(chosen[vertex], 1)
    size = solver.Sum(chosen)
    if question.at_least is None:
        solver.Maximize(size)
    else:
        solver.Add(size >= question.at_least)
    solver.SetSolverSpecificParametersAsString(
        f"randomization/randomseedshift = {question.control.seed % _SEEDS}\nmisc/catchctrlc = FALSE"
    )
    if question.control.remaining < math.inf:
        solver.SetTimeLimit(int(min(max(1, 800 * question.control.remaining), 2**50)))
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)  # the default stops short on large sets

    status = solver.Solve(parameters)
    if status == solver.INFEASIBLE and question.at_least is not None:
        report(Progress(upper=question.at_least - 1))
    elif status in (solver.OPTIMAL, solver.FEASIBLE):
        subset = tuple(v for v, variable in enumerate(chosen) if variable.solution_value() > 0.5)
        bound = (
            min(solver.Objective().BestBound(), question.order)
            if question.at_least is None
            else question.order
        )
        report(Progress(subset, math.floor(bound + _TOLERANCE)))
    elif status != solver.NOT_SOLVED:
        raise BackendError(f"SCIP ended with the status {status}")
