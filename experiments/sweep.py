"""Check every reduction on every small equation: the table in docs/reductions.md.

Example: python experiments/sweep.py --out sweep

The equations are all multisets of three or four coefficients from -3..3 without 0, each with K = 0 and with
some K that is not 0, and a sample with five and six variables. `max` gets every graph of up to five
vertices, and each other reduction gets a seeded sample of them.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement
from math import gcd
from pathlib import Path
from random import Random

import networkx as nx

from lfree_bench.checks.case_runner import run_case
from lfree_bench.checks.cases import Case, Outcome, Settings
from lfree_bench.cli.output import Exit, progress_bar
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.graph import Graph
from lfree_bench.reports import check_report
from lfree_bench.reports.check_tables import headline, summary_table
from lfree_bench.reports.terminal import text_table
from lfree_bench.runtime.jobs import run_jobs

COEFFICIENTS = (-3, -2, -1, 1, 2, 3)
SMALL_GRAPHS = {f"atlas {number}": nx.graph_atlas(number) for number in range(1, 53)}
PROPORTIONS = (Fraction(2, 3), Fraction(3, 4), Fraction(9, 10))
# The sets for counting grow fast with the number of variables, and finding their solutions faster still.
MOST_EDGES_TO_COUNT = {3: 10, 4: 6, 5: 2, 6: 1}


def equations(sampled: int, random: Random) -> Iterator[Equation]:
    for arity in (3, 4, 5, 6):
        multisets = list(combinations_with_replacement(COEFFICIENTS, arity))
        for coefficients in multisets if arity <= 4 else random.sample(multisets, sampled):
            yield Equation(coefficients)
            yield Equation(coefficients, gcd(*coefficients) * random.choice((-7, -2, -1, 1, 2, 3, 5, 12)))


def covers(reduction: str, equation: Equation, graph: nx.Graph) -> bool:
    """Samples are drawn from the graphs with an edge that the reduction takes, so that none is wasted."""
    if not graph.edges:
        return False
    if reduction == "approximation":
        return max(degree for _, degree in graph.degree) <= 3
    if reduction == "count":
        small = len(graph.edges) <= MOST_EDGES_TO_COUNT[equation.arity]
        return small and (equation.homogeneous or nx.is_bipartite(graph))
    return True


def cases(equation: Equation, samples: int, time_limit: float, random: Random) -> Iterator[Case]:
    names = {"max": list(SMALL_GRAPHS) if equation.arity <= 4 else random.sample(list(SMALL_GRAPHS), samples)}
    for reduction in ("sub-equation-free", "approximation", "proportion", "count"):
        if equation.homogeneous or reduction != "sub-equation-free":
            covered = [name for name, graph in SMALL_GRAPHS.items() if covers(reduction, equation, graph)]
            names[reduction] = random.sample(covered, min(samples, len(covered)))
    for reduction, chosen in names.items():
        for name in chosen:
            proportion = random.choice(PROPORTIONS if equation.arity <= 4 else PROPORTIONS[:2])
            settings = Settings(
                time_limit=time_limit, threads=1, seed=random.getrandbits(16), proportion=proportion
            )
            yield Case(name, Graph.of(SMALL_GRAPHS[name]), System.of(equation), reduction, settings)


def run_cases(batch: list[Case]) -> list[Outcome]:
    return [run_case(case) for case in batch]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--out", type=Path, default=Path("sweep"), help="for results.csv and report.html")
    parser.add_argument("--samples", type=int, default=2, help="graphs for each equation, where sampled")
    parser.add_argument("--wide", type=int, default=6, help="multisets of five, and of six, coefficients")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth equation")
    parser.add_argument("--time-limit", type=float, default=60.0, help="for each side of each case")
    parser.add_argument("--jobs", type=int, help="default: every core")
    parser.add_argument("--scheduler", help="the address of a Dask scheduler")
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()

    random, started = Random(given.seed), time.perf_counter()
    chosen = list(equations(given.wide, random))
    batches = [list(cases(equation, given.samples, given.time_limit, random)) for equation in chosen][
        :: given.every
    ]
    finished: dict[int, list[Outcome]] = {}
    with progress_bar("Equations") as progress:
        for batch, batch_outcomes in run_jobs(run_cases, batches, jobs=given.jobs, scheduler=given.scheduler):
            finished[id(batch)] = batch_outcomes
            progress(len(finished), len(batches))
    outcomes = [outcome for batch in batches for outcome in finished[id(batch)]]

    results = check_report.write(given.out, {"time_limit": given.time_limit, "seed": given.seed}, outcomes)
    print(text_table(summary_table(results)))
    for (verdict, detail), times in Counter(
        (o.verdict, o.detail) for o in outcomes if o.verdict != "match"
    ).items():
        print(f"{times} {verdict}: {detail}")
    print(f"{len(batches)} equations, {headline(results)}, in {time.perf_counter() - started:.0f} s")
    return Exit.DISAGREED if any(outcome.verdict == "mismatch" for outcome in outcomes) else Exit.ANSWERED


if __name__ == "__main__":
    sys.exit(main())
