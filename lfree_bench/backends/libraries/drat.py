"""Refute a CNF file with CaDiCaL, and check the refutation with dratify, which shares no code with it.

Both read the files on disk, so what is certified is exactly what the user is given. Neither can be
interrupted: call them in a worker.
"""

from importlib.util import find_spec
from pathlib import Path

from lfree_bench.runtime.files import atomic_writer

SOLVER = "cadical195"
CHECKER = "dratify"


def checker_installed() -> bool:
    return find_spec(CHECKER) is not None


def solve_with_proof(cnf: Path, proof: Path) -> list[int] | None:
    """Return a model, or write a DRAT proof that there is none and return None."""
    from pysat.formula import CNF
    from pysat.solvers import Solver

    with Solver(name=SOLVER, bootstrap_with=CNF(from_file=str(cnf)), with_proof=True) as solver:
        if solver.solve():
            return list(solver.get_model())
        steps = solver.get_proof()
    with atomic_writer(proof) as stream:
        stream.writelines(f"{step}\n" for step in steps)
        if "0" not in steps:  # a conflict met while the clauses were being added is not logged
            stream.write("0\n")
    return None


def proof_fault(cnf: Path, proof: Path) -> str | None:
    """Why the checker rejects the proof, or None if it accepts it."""
    from dratify import check_proof, parse_dimacs

    verdict = check_proof(parse_dimacs(cnf.read_text()), proof.read_text())
    return None if verdict.ok else verdict.reason or "no reason given"
