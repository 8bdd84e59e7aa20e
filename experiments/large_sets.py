"""Large sets within a time limit: sizes and bounds, peers, time and memory, and wide equations.

Each of our runs is a whole `lfree solve` process, with its kernels already compiled. NuWLS is compared if
--nuwls names a build of it, or of any anytime MaxSAT solver that takes a WCNF file and answers on SIGTERM.
The sequences are compared with the files that `sequences.py` reads. The exit code is 1 if a target is missed.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from peers import run_peer
from sequences import as_published

from lfree_bench import decode_model, export, sequence
from lfree_bench.api.inputs import as_instance

B3 = "a+b+c=d+e+f"
MEGABYTES = 2000
Row = tuple[list[Any], bool]

# The equation, n, the least size and the largest bound that count as met.
TARGETS = [
    ("sidon", 10_000, 100, 111),
    ("sidon", 1_000_000, 995, 1_033),
    ("ap3", 2_000, 176, 493),
    ("ap3", 1_000_000, 8_192, None),
    ("x+y=z", 100_000, 50_000, 50_000),
    (B3, 300, 9, None),
]
# The equation, the number of elements, and the interval from which they are drawn.
COMPARED = [
    ("ap3", 500, 5_000),
    ("ap3", 3_000, 300_000),
    ("ap3", 20_000, 20_000_000),
    ("ap4", 1_000, 1_000),
    ("ap5", 600, 1_200),
    ("x+y=z", 1_500, 100_000),
    ("x+y=z", 10_000, 5_000_000),
    ("x+y=4z", 1_000, 1_000),
    ("x+2y=3z", 800, 800),
    ("2x+3y=5z+1", 2_000, 40_000),
    ("sidon", 600, 1_000_000),
    ("x+y+z=3w", 500, 200_000),
]
# The id of a sequence, its seconds, and the reach that counts as met.
SEQUENCES = [("A227358", 30, 8), ("A227588:k=4", 20, 6), ("A227588:k=5", 20, 5), ("A389784", 60, 1)]


def ours(equation: str, elements: str, seconds: float, *more: str, again: bool = False) -> dict[str, Any]:
    """The result, with the process's `wall` seconds and peak `megabytes`."""
    command = [sys.executable, "-m", "lfree_bench", "solve", "-e", equation, elements, "--json", *more]
    started = time.perf_counter()
    with subprocess.Popen(
        [*command, f"--time-limit={seconds}"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        assert run.stdout and run.stderr
        output, messages = run.stdout.read(), run.stderr.read()
        usage = os.wait4(run.pid, 0)[2]
    if b"compiling" in messages and not again:  # the compiler's time and memory are not the run's
        return ours(equation, elements, seconds, *more, again=True)
    if not output:
        raise SystemExit(messages.decode())
    return {**json.loads(output), "wall": time.perf_counter() - started, "megabytes": usage.ru_maxrss / 1024}


def costs(run: dict[str, Any], seconds: float) -> Row:
    met = run["seconds"] <= 1.1 * seconds + 1 and run["megabytes"] < MEGABYTES
    return [f"{run['seconds']:.1f} s", f"{run['wall']:.1f} s", f"{run['megabytes']:,.0f} MB"], met


def targets(seconds: float) -> Iterator[Row]:
    for equation, n, size, bound in TARGETS:
        run = ours(equation, f"1..{n}", seconds)
        cells, met = costs(run, seconds)
        met = met and run["size"] >= size and run["upper_bound"] <= (bound or n)
        yield [f"{equation} in 1..{n}", run["size"], size, run["upper_bound"], bound or "", *cells], met


def anytime_size(program: Path, equation: str, elements: Sequence[int], seconds: float, folder: Path) -> int:
    """Writing the formula is not counted against the program."""
    formula, answer = folder / "formula.wcnf", folder / "answer"
    export(equation, elements, format="wcnf", out=formula)
    with answer.open("w") as output, subprocess.Popen([program, formula], stdout=output) as run:
        try:
            run.wait(seconds)
        except subprocess.TimeoutExpired:
            run.terminate()
    if not any(line.startswith("v ") for line in answer.read_text().splitlines()):
        return 0
    decoded = decode_model(equation, elements, model=answer, format="wcnf")
    return 0 if decoded.solutions else len(decoded.subset)


def compared(seconds: float, nuwls: Path | None, seed: int) -> Iterator[Row]:
    for equation, size, n in COMPARED:
        elements = sorted(random.Random(seed).sample(range(1, n + 1), size))
        with tempfile.TemporaryDirectory() as name:
            (path := Path(name, "set.txt")).write_text("\n".join(map(str, elements)))
            run = ours(equation, str(path), seconds)
            peers = [run_peer("cpsat/2", as_instance(equation, elements).problem, seconds).size or 0]
            peers += [anytime_size(nuwls, equation, elements, seconds, Path(name))] if nuwls else []
        cells, met = costs(run, seconds)
        title = f"{equation}, " + (f"{size:,} random of " if size < n else "") + f"1..{n}"
        sizes = [run["size"], peers[0], peers[1] if nuwls else "not run"]
        yield [title, *sizes, run["upper_bound"], *cells], met and run["size"] >= max(peers)


def memory(seconds: float) -> Iterator[Row]:
    for equation in ("sidon", "ap3", "x+y=4z"):
        small, large = (ours(equation, f"1..{n}", seconds)["megabytes"] for n in (100_000, 1_000_000))
        yield [equation, f"{small:,.0f} MB", f"{large:,.0f} MB", f"{large / small:.1f}"], large <= 10 * small


def stops(seconds: float) -> Iterator[Row]:
    for backend in ("search", "rc2", "cpsat"):
        run = ours("x+y=z", "1..8500", seconds, "--backend", backend)
        cells, met = costs(run, seconds)
        yield [backend, run["size"], *cells], met and run["size"] >= 4250


def wide_sequences(files: list[Path]) -> Iterator[Row]:
    entries = {entry["id"]: entry for file in files for entry in json.loads(file.read_text())}
    for name, seconds, wanted in (one for one in SEQUENCES if one[0] in entries):
        entry, found = entries[name], dict[int, int]()
        by_size = entry["kind"] == "min_n_for_size"
        to = entry["terms"][-1] + entry["n_equals_term_plus"] if by_size else entry["record_n"]
        found.update(sequence(entry["equations"], to, distinct=entry["distinct"], time_limit=seconds).terms)
        terms, published = as_published(entry, found), dict(enumerate(entry["terms"], entry["offset"]))
        wrong = sum(published.get(index, term) != term for index, term in terms.items())
        yield [name, f"{seconds} s", max(terms), entry["record_n"], wrong], max(terms) >= wanted and not wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("published", type=Path, nargs="*", help="files of sequences")
    parser.add_argument("--nuwls", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1, help="of the random sets")
    parser.add_argument("--only", action="append", help="targets, peers, memory, stops or sequences")
    options = parser.parse_args()
    spent = "Time | With start-up | Memory"
    tables = {
        "targets": (f"Problem | Size | Target | Bound | Target | {spent}", targets(options.seconds)),
        "peers": (
            f"Problem | Ours | CP-SAT | NuWLS | Our bound | {spent}",
            compared(options.seconds, options.nuwls, options.seed),
        ),
        "memory": ("Equation | 100,000 elements | 1,000,000 | Ratio", memory(0.5 * options.seconds)),
        "stops": (f"x+y=z in 1..8500, stopped early | Size | {spent}", stops(0.3 * options.seconds)),
        "sequences": ("Sequence | Limit | Reach | Record | Differences", wide_sequences(options.published)),
    }
    missed = False
    for name in options.only or tables:
        header, rows = tables[name]
        print(f"\n| {header} | Met |\n" + "|---" * (header.count("|") + 2) + "|")
        for cells, met in rows:
            shown = (f"{cell:,}" if isinstance(cell, int) else cell for cell in cells)
            print(f"| {' | '.join(shown)} | {'yes' if met else 'no'} |", flush=True)
            missed |= not met
    sys.exit(missed)


if __name__ == "__main__":
    main()
