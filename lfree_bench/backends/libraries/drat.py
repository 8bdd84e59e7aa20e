"""Refute a CNF file with CaDiCaL, and check the refutation with dratify, which shares no code with it.

Both read the files on disk, so what is certified is exactly what the user is given. Neither can be
interrupted: call them in a worker.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from lfree_bench.backends.libraries.refutations import CHECKER, Step, checker_installed, read_steps, rejection
from lfree_bench.runtime.files import atomic_writer

__all__ = ["CHECKER", "checker_installed", "proof_fault", "solve_with_proof"]

SOLVER = "cadical195"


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
    """Why the checker rejects a text or binary DRAT proof, or None if it accepts it."""
    from dratify import parse_dimacs

    formula = parse_dimacs(cnf.read_text(encoding="utf-8"))
    try:
        steps = read_steps(proof.read_bytes(), formula.nvars)
    except ValueError as error:
        return f"it is not a DRAT proof: {str(error)[:80]}"
    steps.append((False, []))  # some solvers leave the last conflict to the checker
    if rejection(formula.nvars, formula.clauses, steps, rat=False) is None:
        return None
    return rejection(formula.nvars, formula.clauses, list(_stating_units(formula.clauses, steps)), rat=True)


def _stating_units(clauses: Sequence[Sequence[int]], steps: list[Step]) -> Iterator[Step]:
    """The steps, with a unit clause for each literal as soon as propagation alone gives it.

    The checker never deletes a unit clause, so a RAT step cannot then contradict one unnoticed.
    """
    true: set[int] = set()
    alive: Counter[tuple[int, ...]] = Counter()
    holding: defaultdict[int, set[tuple[int, ...]]] = defaultdict(set)

    def add(literals: Sequence[int]) -> Iterator[Step]:
        clause = tuple(sorted(set(literals)))
        alive[clause] += 1
        for literal in clause:
            holding[literal].add(clause)
        pending = [clause]
        while pending:
            left = [literal for literal in pending.pop() if literal ^ 1 not in true]
            if len(left) == 1 and left[0] not in true:
                true.add(left[0])
                yield False, left
                pending += holding[left[0] ^ 1]

    for clause in clauses:
        yield from add(clause)
    for deletion, literals in steps:
        yield deletion, literals
        if not deletion:
            yield from add(literals)
        elif alive[gone := tuple(sorted(set(literals)))] > 1:
            alive[gone] -= 1
        elif alive.pop(gone, 0):
            for literal in gone:
                holding[literal].remove(gone)
