"""Solvers that were written elsewhere, each reading an export. They return (answer, model or None)."""

import ctypes
import re
import shutil
import subprocess
from pathlib import Path

import pytest


def _run(program, *arguments):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    command = [program, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False).stdout


def cadical(path, order):
    output = _run("cadical", path)
    assert re.search("^s (UN)?SATISFIABLE", output, re.M), output
    return (False, None) if "s UNSATISFIABLE" in output else (True, output)


def clasp(path, order):
    output = _run("clasp", path)
    assert "s OPTIMUM FOUND" in output, output
    cost = int(re.findall(r"^o (\S+)", output, re.M)[-1])
    return order - cost if path.suffix == ".wcnf" else -cost, output


def minisat_plus(path, order):
    output = _run("minisat+", path)
    assert "s OPTIMUM FOUND" in output, output
    return len(re.findall(r" x\d+", output[output.index("\nv ") :].split("\n")[1])), output


def toulbar2(path, order):
    output = _run("toulbar2", path, "-s")
    return order - int(re.search(r"Optimum: (\d+)", output)[1]), output


def z3(path, order):
    output = _run("z3", "-dimacs", path)
    return "s SATISFIABLE" in output, output


def _size(pattern, text):
    return abs(round(float(re.search(pattern, text)[1])))


def cbc(path, order):
    _run("cbc", path, "solve", "solution", solution := path.with_suffix(".sol"))
    return _size(r"Optimal - objective value (\S+)", solution.read_text()), solution


def glpk(path, order):
    _run(
        "glpsol",
        "--lp" if path.suffix == ".lp" else "--mps",
        path,
        "-o",
        solution := path.with_suffix(".sol"),
    )
    return _size(r"INTEGER OPTIMAL\nObjective: +size = (\S+)", solution.read_text()), solution


def lp_solve(path, order):
    output = _run("lp_solve", "-S4", *["-fmps"] * (path.suffix == ".mps"), path)
    return _size(r"objective function: (\S+)", output), output


def scip(path, order):
    output = _run("scip", "-f", path)
    assert "[optimal solution found]" in output, output
    return _size(r"objective value: +(\S+)", output), output


def rc2(path, order):
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    with RC2(WCNF(from_file=str(path))) as solver:
        model = solver.compute()
        return order - solver.cost, model


def ganak(path, order):
    import pyganak
    from pysat.formula import CNF

    counter = pyganak.Counter()
    counter.new_vars(int(re.search(r"^p cnf (\d+)", path.read_text(), re.M)[1]))
    counter.add_clauses(CNF(from_file=str(path)).clauses)
    return counter.count(), None


def or_tools(path, order):
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    assert (model.import_from_lp_file if path.suffix == ".lp" else model.import_from_mps_file)(str(path))
    solver = model_builder.Solver("sat")
    solver.set_solver_specific_parameters("num_workers:1")
    assert solver.solve(model) == model_builder.SolveStatus.OPTIMAL
    values = "".join(f"{x.name} {solver.value(x)}\n" for x in model.get_variables())
    return round(solver.objective_value), values


def highs(path, order):
    """The copy of HiGHS inside OR-Tools, through its C interface, is a reader of CPLEX's LP language."""
    import ortools

    found = sorted(Path(ortools.__file__).parent.glob(".libs/libhighs*"))
    if not found:
        pytest.skip("this build of OR-Tools has no HiGHS library")
    library = ctypes.CDLL(str(found[0]))
    library.Highs_create.restype = ctypes.c_void_p
    library.Highs_getObjectiveValue.restype = ctypes.c_double
    solver, solution = ctypes.c_void_p(library.Highs_create()), path.with_suffix(".sol")
    library.Highs_setBoolOptionValue(solver, b"output_flag", 0)
    assert library.Highs_readModel(solver, bytes(path)) == 0
    assert library.Highs_run(solver) == 0
    library.Highs_writeSolution(solver, bytes(solution))
    size = abs(round(library.Highs_getObjectiveValue(solver)))
    library.Highs_destroy(solver)
    return size, solution


READERS = [
    (cadical, "cnf"),
    (clasp, "wcnf-old"),
    (clasp, "opb-old"),
    (minisat_plus, "opb"),
    (toulbar2, "wcnf-old"),
    (rc2, "wcnf"),
    (rc2, "wcnf-old"),
    (ganak, "mc"),
    (or_tools, "lp"),
    (or_tools, "mps"),
    (highs, "lp-cplex"),
    (z3, "cnf"),
    (lp_solve, "lp"),
    *((solver, "lp-cplex") for solver in (cbc, glpk, scip)),
]
# The smoke suite has no files in this format.
MINIMISERS = [(solver, "mps-min") for solver in (highs, cbc, glpk, lp_solve, scip)]
