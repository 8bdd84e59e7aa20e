"""How large a graph the reductions take, and how long the structure of a large one takes to confirm.

Example: python experiments/reduction_reach.py

The first table has the largest cubic graph within the default limits, which follows from the sizes, and the
measured time to build a smaller one whose solutions take about --steps steps to find. The second times
`lfree check GRAPH -e EQUATION --time-limit 0` as a whole, start-up and report included.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from bisect import bisect_left
from pathlib import Path

from lfree_bench import TooLargeError, limits, reduce
from lfree_bench.api.inputs import as_systems
from lfree_bench.reductions.registry import require_reducible

EQUATIONS = (
    *("x+y=z", "x+2y=4z", "x+y=z+w", "x+2y=3z+5w", "a+b+c=d+e", "a+2b+3c=4d+5e"),
    *("a+b+c=d+e+f", "a+2b+3c=4d+5e+7f", "a+b+c+d=e+f+g", "a+2b+3c+4d=5e+6f+7g"),
)
PLANTED = """
from lfree_bench import reduce

def with_a_stray(graph, equation):
    built = reduce(equation, graph)
    first, *_, x, y = elements = built.instance.problem.elements
    return [*elements, x + y - (first if "w" in equation else 0)], built.offset + 1
"""


def largest_cubic(reduction: str, equation: str) -> int:
    def refused(vertices: int) -> bool:
        try:
            require_reducible(reduction, as_systems(equation)[0], f"cubic:{vertices}", complement=False)
        except TooLargeError:
            return True
        return False

    sizes = range(4, 10**6, 2)
    return sizes[bisect_left(sizes, True, key=refused)] - 2


def print_sizes(steps: int) -> None:
    print("| Variables | Equation | Largest for `max` | Largest for `count` | Built | Elements | Seconds |")
    print("|--:|---|--:|--:|--:|--:|--:|")
    for equation in EQUATIONS:
        with limits(steps=steps):
            vertices = largest_cubic("max", equation)
        started = time.perf_counter()
        problem = reduce(equation, f"cubic:{vertices}").instance.problem
        print(
            f"| {problem.systems[0].arity} | {equation} | {largest_cubic('max', equation):,} "
            f"| {largest_cubic('count', equation):,} | {vertices:,} | {len(problem.elements):,} "
            f"| {time.perf_counter() - started:.1f} |",
            flush=True,
        )


def print_structure_times(folder: Path) -> None:
    (folder / "planted.py").write_text(PLANTED)
    print("| Graph | Equation | Reduction | Elements | `structure` | Seconds |\n|---|---|---|--:|---|--:|")
    for graph, equation in (("cubic:10000", "x+y=z"), ("cubic:500", "x+y=z+w")):
        for title, reduction in (("`max`", "max"), ("`max` with a stray", "planted.py:with_a_stray")):
            command = ["check", graph, "-e", equation, "--reduction", reduction, "--time-limit=0", "--json"]
            started = time.perf_counter()
            done = subprocess.run(
                [sys.executable, "-m", "lfree_bench", *command], cwd=folder, capture_output=True
            )
            (case,) = json.loads(done.stdout)["cases"]
            print(
                f"| {graph} | {equation} | {title} | {case['elements']:,} | {case['structure']} "
                f"| {time.perf_counter() - started:.1f} |",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--steps", type=int, default=10**9, help="the size of the sets that are built")
    steps = parser.parse_args().steps
    reduce("x+y=z", "cubic:1000")  # compiles the finder, which no row should pay for
    print_sizes(steps)
    print()
    with tempfile.TemporaryDirectory() as folder:
        print_structure_times(Path(folder))


if __name__ == "__main__":
    main()
