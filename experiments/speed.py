"""The default back end against the plain models that one would write by hand, on the same cores in one run.

Both sides start from the equation and the integers, and are timed warm: kernels compiled, libraries loaded.
The peer is the fastest of RC2 and CP-SAT with 2 and 8 workers, or Ganak for a count. Each is stopped when it
can no longer be the fastest, or once it is a row's `lead` behind; the ratio is then a lower bound.
Every answer that a peer reaches is compared with ours.
"""

import argparse
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lfree_bench import reduce, sequence
from lfree_bench.api.inputs import as_instance
from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.model.problem import Problem

PUBLIC_GRAPHS = ("C125-9.gph", "keller4.clq", "sloane_1zc_128.gph", "vc-exact_005.gr", "frb30-15-1.gr.bz2")
PLAIN_SCRIPT = """
from ortools.sat.python import cp_model
model = cp_model.CpModel()
x = [model.new_bool_var("") for _ in range(21)]
for a in range(1, 21):
    for c in range(a + 2, 21, 2):
        model.add_bool_or(~x[a], ~x[(a + c) // 2], ~x[c])
model.maximize(sum(x[1:]))
cp_model.CpSolver().solve(model)
"""


@dataclass(frozen=True)
class Row:
    """A peer gets 1.2 `lead` times as long as we took, and at least two seconds."""

    group: str
    name: str
    problem: Problem
    lead: int
    counting: bool = False
    reach: int = 0


def on_set(group: str, equation: str, size: int, lead: int, of: int = 0, seed: int = 0, **more: Any) -> Row:
    modulus = size if more.pop("cyclic", False) else None
    elements = random.Random(seed).sample(range(1, of + 1), of and size) or range(1, size + 1)
    where = f"{size} random of 1..{of} (seed {seed})" if of else f"Z_{size}" if modulus else f"1..{size}"
    name = f"{'count' if more.get('counting') else 'max'} {equation}, {where}"
    return Row(group, name, as_instance(equation, elements, modulus=modulus).problem, lead, **more)


def on_graph(group: str, graph: str | Path, lead: int, seed: int = 0, reduction: str = "max") -> Row:
    complement = str(graph).endswith(".clq")
    problem = reduce("x+y=z", graph, reduction=reduction, complement=complement, seed=seed).instance.problem
    name = f"{reduction} x+y=z from {Path(graph).name}{' (complement)' * complement}"
    return Row(group, name, problem, lead, counting=reduction == "count")


def rows(graphs: Path | None, seed: int) -> Iterator[Row]:
    yield on_set("fixed", "ap3", 55, 1000, reach=128)
    yield on_set("fixed", "sidon", 45, 1000, reach=100)
    yield on_set("fixed", "ap3", 60, 300, of=120)
    yield on_set("fixed", "x+y+z=3w", 40, 30)
    yield on_set("fixed", "ap4", 50, 30)
    yield on_set("fixed", "ap3", 50, 30, cyclic=True)
    yield from (on_graph("public", graphs / name, 10) for name in PUBLIC_GRAPHS if graphs)
    yield on_set("fixed", "ap3", 45, 30, counting=True)
    yield on_set("fixed", "sum-free", 60, 50, counting=True)
    yield on_set("fixed", "sidon", 40, 300, counting=True)
    yield on_graph("fixed", "petersen", 20, reduction="count")
    yield on_set("fixed", "sum-free", 200, 0)
    yield on_set("fixed", "sum-free", 80, 0, of=200)

    def near(size: int) -> int:
        return size + rng.choice([-3, -2, -1, 1, 2, 3])

    rng = random.Random(seed)
    yield on_set("unseen", "ap3", near(55), 1000)
    yield on_set("unseen", "sidon", near(45), 1000)
    yield on_set("unseen", "ap3", near(60), 300, of=120, seed=seed)
    yield on_set("unseen", "x+y+z=3w", near(40), 30)
    yield on_set("unseen", "ap4", near(50), 30)
    yield on_set("unseen", "ap3", near(50), 30, cyclic=True)
    yield on_graph("unseen", f"gnp:{near(125)}:0.1", 10, seed)
    yield on_set("unseen", "ap3", near(45), 30, counting=True)
    yield on_set("unseen", "sum-free", near(56), 50, counting=True)
    yield on_set("unseen", "sidon", near(40), 300, counting=True)
    yield on_set("unseen", "sum-free", near(200), 0)
    yield on_set("unseen", "sum-free", near(80), 0, of=200, seed=seed)
    yield on_set("unseen", "x+y=3z", near(150), 0)
    yield on_set("unseen", "x+y=2z+1", near(60), 0)
    yield on_set("unseen", "ap3", near(100), 0, of=1500, seed=seed)
    yield on_graph("unseen", f"cubic:{2 * near(80)}", 0, seed)


def run(problem: Problem, counting: bool, **settings: Any) -> tuple[float, int | None]:
    started = time.perf_counter()
    if counting:
        answer = count_problem(problem, **settings).count
    else:
        result = solve_problem(problem, **settings)
        answer = result.size if result.settled else None
    return time.perf_counter() - started, answer


def ours(row: Row) -> tuple[float, int | None]:
    """The median of five runs, or of fewer if they are slow."""
    _, answer = run(row.problem, row.counting, time_limit=60)
    times: list[float] = []
    while len(times) < 5 and sum(times) < 1:
        times.append(run(row.problem, row.counting, time_limit=60)[0])
    return statistics.median(times), answer


def best_peer(row: Row, limit: float, answer: int | None) -> tuple[float, str | None]:
    winner = None
    for backend, threads in [("ganak", 1)] if row.counting else [("rc2", 1), ("cpsat", 8), ("cpsat", 2)]:
        run(row.problem.on(row.problem.elements[:4]), row.counting, backend=backend)
        seconds, found = run(row.problem, row.counting, backend=backend, threads=threads, time_limit=limit)
        if None not in (found, answer) and found != answer:
            sys.exit(f"{row.name}: {backend} gives {found}, and the default {answer}")
        if found is not None and seconds < limit:
            limit, winner = seconds, f"cpsat/{threads}" if backend == "cpsat" else backend
    return limit, winner


def compare(row: Row, longest: float) -> float:
    seconds, answer = ours(row)
    limit = longest / 3 if row.reach else min(longest, max(2.0, 1.2 * max(row.lead, 1) * seconds))
    peer, winner = best_peer(row, limit, answer)
    over = "" if winner else "> "
    cells = f"{seconds:.3g} s | {over}{peer:.3g} s {winner or ''} | {over}{peer / seconds:,.1f}x"
    print(f"| {row.name} | {cells if answer is not None else 'not finished | |'} |", flush=True)
    if row.reach:
        equation = row.problem.systems
        sequence(equation, row.reach, time_limit=0.5)
        reached = sequence(equation, 2 * row.reach, time_limit=peer).terms[-1].n
        print(f"| its reach in the peer's time | n = {reached} | | |")
    return peer / seconds


def compare_threads() -> None:
    problem = as_instance("sidon", range(1, 128)).problem
    run(problem, False, time_limit=1)
    pairs = [[run(problem, False, threads=threads)[0] for threads in (1, 2)] for _ in range(3)]
    one, two = map(statistics.median, zip(*pairs, strict=True))
    print(f"two threads against one, max sidon in 1..127: {two:.3g} s against {one:.3g} s, {one / two:.2f}x")


def compare_processes() -> None:
    def seconds(*arguments: str) -> float:
        started = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        return time.perf_counter() - started

    pairs = [
        (seconds("-m", "lfree_bench", "solve", "-e", "ap3", "1..20"), seconds("-c", PLAIN_SCRIPT))
        for _ in range(7)
    ]
    own, plain = map(statistics.median, zip(*pairs, strict=True))
    print(f"a whole process, max ap3 in 1..20: {own:.2f} s against {plain:.2f} s for a CP-SAT script")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", type=Path, help="a folder with " + ", ".join(PUBLIC_GRAPHS))
    parser.add_argument("--seed", type=int, default=1, help="chooses the unseen sizes and sets")
    parser.add_argument("--longest", type=float, default=45, help="the most seconds that a peer gets")
    parser.add_argument("--only", default="", help="run the rows whose group or name holds this text")
    options = parser.parse_args()
    public, group = [], "fixed"
    print("| Work | Ours | Best peer | Ratio |\n|---|---|---|---|")
    for row in rows(options.graphs, options.seed):
        if options.only in f"{row.group} {row.name}":
            if row.group == "unseen" != group:
                print(f"| *Other sizes and sets, seed {options.seed}* | | | |")
            ratio, group = compare(row, options.longest), row.group
            public += [ratio] * (group == "public")
    if public:
        print(f"\ngeometric mean over the public graphs: {statistics.geometric_mean(public):.1f}x")
    if options.only in "threads":
        compare_threads()
    if options.only in "process":
        compare_processes()


if __name__ == "__main__":
    main()
