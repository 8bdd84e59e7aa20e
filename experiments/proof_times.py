"""Time certified optima of ap3, and compare the chain with the plain encoding.

Example: python experiments/proof_times.py 80 100 --compare 60

Each size is certified from nothing: search, proof and check together. The plain encoding is the `cnf` export
for one more than the optimum, given to the same CaDiCaL with its default options and to the same checker.
It is one formula, so it can use only one core: the comparison gives the chain one too.
"""

import argparse
import tempfile
import time
from pathlib import Path

from pysat.formula import CNF

from lfree_bench import certify, export, solve
from lfree_bench.api.proving import verify_proof
from lfree_bench.backends.libraries import drat
from lfree_bench.runtime.control import available_cores


def chain(n: int, folder: Path, threads: int | None) -> tuple[int, float]:
    started = time.perf_counter()
    certificate = certify("ap3", range(1, n + 1), out=folder, threads=threads)
    if not certificate.certified:
        raise SystemExit(f"1..{n} was not certified")
    return certificate.result.size, time.perf_counter() - started


def plain(n: int, size: int, folder: Path) -> tuple[float, float]:
    """The seconds to refute, and to check."""
    cnf, proof = folder / "plain.cnf", folder / "plain.drat"
    export("ap3", range(1, n + 1), format="cnf", at_least=size + 1, out=cnf)
    started = time.perf_counter()
    outcome = drat.solve_with_proof(CNF(from_file=str(cnf)).clauses, proof, tuned=False)
    solved = time.perf_counter()
    if not outcome.refuted or drat.proof_fault(cnf, proof):
        raise SystemExit(f"the plain formula for 1..{n} was not refuted")
    return solved - started, time.perf_counter() - solved


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sizes", type=int, nargs="*", default=[60, 70, 80])
    parser.add_argument("--compare", type=int, default=60, help="the size for the plain encoding; 0 for none")
    parser.add_argument("--verify", type=int, default=80, help="also time verify-proof up to this size")
    arguments = parser.parse_args()
    solve("ap3", range(1, max([arguments.compare, *arguments.sizes]) + 1), time_limit=1)  # loads the kernels
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print(
            f"| n | Optimum | Certified on {available_cores()} cores | Refutations | Size | `verify-proof` |"
        )
        print("|---:|---:|---:|---:|---:|---:|")
        for n in arguments.sizes:
            size, seconds = chain(n, folder, None)
            proofs, again = [path.stat().st_size for path in folder.rglob("*.drat")], ""
            if n <= arguments.verify:
                started = time.perf_counter()
                if not (verdict := verify_proof(folder)):
                    raise SystemExit(verdict.message)
                again = f"{time.perf_counter() - started:.1f} s"
            print(
                f"| {n} | {size} | {seconds:.1f} s | {len(proofs)} | {sum(proofs) / 1e6:.0f} MB | {again} |",
                flush=True,
            )
        if n := arguments.compare:
            size, seconds = chain(n, folder, 1)
            solving, checking = plain(n, size, folder)
            print(
                "\n| n, on one core | Plain: solve | Plain: check | Chain: all | Ratio |\n"
                + "|---:" * 5
                + "|"
            )
            ratio = (solving + checking) / seconds
            print(f"| {n} | {solving:.1f} s | {checking:.1f} s | {seconds:.1f} s | {ratio:.0f} |")


if __name__ == "__main__":
    main()
