"""Checks an entrant's DRAT proof, as a program that the supervisor can limit and kill.

    python -m lfree_bench.competition.judging.proof_check CNF PROOF

The last line printed is `accepted`, or `rejected` or `unchecked` and the reason.
"""

import sys
from pathlib import Path

from lfree_bench.backends.libraries import drat


def fate(cnf: Path, proof: Path) -> str:
    if not drat.checker_installed():
        return "unchecked install the checker with the extra lfree-bench[proofs]"
    fault = drat.proof_fault(cnf, proof)
    return "accepted" if fault is None else "rejected " + " ".join(fault.split())


if __name__ == "__main__":
    print(fate(*map(Path, sys.argv[1:])))
