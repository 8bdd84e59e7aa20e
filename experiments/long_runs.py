"""Long searches against published values, and their estimates against the nodes that they really took.

OPTIMA is a b-file of A003002, the largest progression-free subsets of 1..n. It is assumed only by the two
runs that say so. Node counts do not depend on the machine or its load.
"""

import argparse
import random
from collections.abc import Callable
from typing import Any

from lfree_bench.api.inputs import as_instance
from lfree_bench.api.sequences import sequence_task
from lfree_bench.api.task_runs import Run, read_assumed
from lfree_bench.formats.bfiles import read_b_file
from lfree_bench.model.tasks import Task
from lfree_bench.runtime.control import Control
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.search.splitting.sampling import Sampler


def compare(name: str, task: Task, describe: Callable[[Any], str], threads: int | None) -> None:
    sampler, explorer = Sampler(), Explorer()
    Run(task, "search", Control(threads=threads), sampler).answer()
    outcome = describe(Run(task, "search", Control(threads=threads), explorer).answer())
    ratio = sampler.nodes / explorer.nodes
    cells = f"{explorer.seconds:.0f} | {explorer.nodes:.2e} | {sampler.nodes:.2e} | {ratio:.2f}"
    print(f"| {name} | {outcome} | {cells} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("optima", metavar="OPTIMA")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--only", default="", help="run the rows whose name holds this text")
    options = parser.parse_args()
    published = read_b_file(options.optima)

    def forty_in(n: int) -> Task:
        problem = as_instance("ap3", range(1, n + 1)).problem
        return Task(problem, at_least=40, assumed=read_assumed(published, problem))

    def agreement(result: Any) -> str:
        return f"{sum(published[n] == value for n, value in result.terms)} terms as published"

    def size(result: Any) -> str:
        return str(result.size)

    scattered = random.Random(0).sample(range(1, 177), 88)
    runs = [
        ("ap3, every n to 150", sequence_task("ap3", 150, "max", False, False, None, 0), agreement),
        ("ap3, 40 in 1..173, shorter optima assumed", forty_in(173), lambda result: str(result.answer)),
        ("ap3, 40 in 1..174, shorter optima assumed", forty_in(174), lambda result: str(result.answer)),
        ("max Sidon in 1..144", Task(as_instance("sidon", range(1, 145)).problem), size),
        ("max ap3, 88 random of 1..176", Task(as_instance("ap3", scattered).problem), size),
        (
            "count sum-free in 1..85",
            Task(as_instance("x+y=z", "1..85").problem, "count"),
            lambda r: str(r.count),
        ),
    ]
    print("| Run | Answer | Core seconds | Nodes | Estimate | Ratio |\n|---|---|---|---|---|---|")
    for name, task, describe in runs:
        if options.only in name:
            compare(name, task, describe, options.threads)


if __name__ == "__main__":
    main()
