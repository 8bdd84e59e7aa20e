"""Refute clauses with CaDiCaL, and check anyone's refutation with dratify, which shares no code with it.

Neither can be interrupted: call them in a worker.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lfree_bench.errors import OutputError
from lfree_bench.verifier.refutations import CHECKER, Step, checker_installed, read_steps, rejection

__all__ = ["CHECKER", "Outcome", "checker_installed", "proof_fault", "solve_with_proof"]

# Long runs without restarts, and no effort spent on finding models, gave the fewest conflicts on intervals.
_TUNING = {"stabilizeonly": 1, "scorefactor": 990, "target": 0, "rephase": 0, "walk": 0}


class Outcome(NamedTuple):
    """`model` holds the true variables. With neither that nor a refutation, the budget ran out."""

    refuted: bool
    model: set[int] | None
    conflicts: int


def solve_with_proof(
    clauses: Sequence[Sequence[int]], proof: Path, budget: int | None = None, tuned: bool = True
) -> Outcome:
    """Stream a DRAT proof, as text, to a file that is kept only if the clauses are refuted."""
    import pysolvers
    from pysat.solvers import Cadical195

    try:
        proof.parent.mkdir(parents=True, exist_ok=True)
        with open(proof, "w+b") as stream, Cadical195() as solver:
            solver.configure({"binary": 0, **(_TUNING if tuned else {})})
            # What `with_proof` does, but to our file, and after the option that chooses text.
            solver.prfile = stream
            trace = pysolvers.cadical195_tracepr(solver.cadical, stream)
            for clause in clauses:
                solver.add_clause(clause)
            solver.conf_budget(budget or -1)
            answer = solver.solve_limited()
            model = {literal for literal in solver.get_model() or () if literal > 0} if answer else None
            conflicts = solver.accum_stats()["conflicts"]
            if trace is not None:  # earlier releases of PySAT write each line at once
                pysolvers.flushpr(trace)
        if answer is False:
            _end_at_empty_clause(proof)
        else:
            proof.unlink()
    except OSError as error:
        raise OutputError(f"cannot write {proof}: {error.strerror}") from None
    return Outcome(answer is False, model, conflicts)


def _end_at_empty_clause(proof: Path) -> None:
    """CaDiCaL may log deletions after it, and logs none for a conflict met while clauses are being added."""
    with open(proof, "r+b") as stream:
        length = 0
        for line in stream:
            if line == b"0\n":
                break
            length += len(line)
        stream.seek(length)
        stream.write(b"0\n")
        stream.truncate()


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
