"""How hard is a tier of a suite for the plain baselines?

Each baseline gets the finished hypergraph, one clause per edge. The limit is on CPU time, so other work on
the machine cannot make an instance look hard. CP-SAT runs 8 workers, since with fewer it lacks those that
prove bounds, and gets the CPU time of `--cpsat-cores` cores; the others have one thread and one core.

Each run is stored as it ends. The same command resumes, and `--table` prints what is stored so far.

    python experiments/hardness.py --tier hard
"""

import argparse
import json
import sys
import threading
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import psutil

from lfree_bench.api.generating import generate
from lfree_bench.backends.engine import count_question, solve_question
from lfree_bench.backends.interface import Question
from lfree_bench.backends.registry import BACKENDS
from lfree_bench.errors import BackendError
from lfree_bench.formats.documents import write_json
from lfree_bench.formats.instances import read_instance
from lfree_bench.runtime.control import Control
from lfree_bench.runtime.jobs import run_jobs
from lfree_bench.solutions.finder import build_hypergraph
from lfree_bench.suites.recipes.grid_point import digest
from lfree_bench.suites.stored.manifest import Entry, read_manifest

BASELINES = {"max": ("rc2", "cpsat", "mip"), "decide": ("sat", "cpsat"), "count": ("ganak",)}
CPSAT_WORKERS = 8


@dataclass(frozen=True)
class Run:
    entry: Entry
    path: Path
    backend: str
    cpu_limit: float

    @cached_property
    def key(self) -> str:
        """By the question and not its name, so that a run outlives edits to the rest of the recipe."""
        instance = read_instance(self.path)
        problem = instance.problem
        question = digest(
            [*map(str, problem.systems)],
            problem.elements,
            problem.distinct,
            problem.modulus,
            instance.at_least,
        )
        return f"{self.entry.task}-{question[:16]}-{self.backend}-{self.cpu_limit:g}s"


class CpuLimit:
    """Cancel `control` once this process's children, where the baselines run, have used `limit` seconds."""

    def __init__(self, control: Control, limit: float) -> None:
        self.control, self.limit, self.used = control, limit, 0.0
        self._before = self._seconds_by_child()  # workers are kept from one run to the next
        self._done = threading.Event()
        self._watcher = threading.Thread(target=self._watch)

    def __enter__(self) -> None:
        self._watcher.start()

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._watcher.join()
        self._update()

    def _watch(self) -> None:
        while not self._done.wait(0.5):
            self._update()
            if self.used >= self.limit:
                self.control.cancel()

    def _update(self) -> None:
        now = self._seconds_by_child()
        self.used = max(self.used, sum(now[pid] - self._before.get(pid, 0) for pid in now))

    @staticmethod
    def _seconds_by_child() -> dict[int, float]:
        seconds = {}
        for child in psutil.Process().children():
            with suppress(psutil.NoSuchProcess):
                seconds[child.pid] = sum(child.cpu_times()[:2])
        return seconds


def measure(run: Run) -> dict[str, Any]:
    instance, answer = read_instance(run.path), run.entry.answer
    hypergraph = build_hypergraph(instance.problem)
    control = Control(threads=CPSAT_WORKERS if run.backend == "cpsat" else 1)
    question, clock = Question(hypergraph, control, instance.at_least), CpuLimit(control, run.cpu_limit)
    record: dict[str, Any] = {
        "elements": hypergraph.order,
        "edges": hypergraph.size,
        "version": BACKENDS[run.backend].version,
        "threads": control.threads,
    }
    wrong = False
    try:
        with clock:
            if run.entry.task == "count":
                found = count_question(question, "all", run.backend).count
            elif run.entry.task == "decide":
                found = solve_question(question, run.backend).answer
            else:
                result = solve_question(question, run.backend)
                found = result.size if result.settled else None
                wrong = answer is not None and not result.size <= answer <= result.upper_bound
                record["bounds"] = [result.size, result.upper_bound]
    except BackendError as error:
        return record | {"outcome": "crashed", "error": str(error), "cpu_seconds": clock.used}
    wrong = wrong or (None not in (found, answer) and found != answer)
    outcome = "WRONG" if wrong else "open" if found is None else "solved"
    return record | {"outcome": outcome, "cpu_seconds": clock.used}


def print_table(runs: list[Run], records: dict[str, dict[str, Any]]) -> None:
    by_name = defaultdict(list)
    for run in runs:
        by_name[run.entry.name].append(run)
    print("| Instance | Answer | Elements | Edges | Baselines, in CPU time |\n|---|---|---|---|---|")
    unsolved, fastest = [], []
    for name, own in by_name.items():
        entry, results = own[0].entry, {run.backend: records[run.key] for run in own if run.key in records}
        if not results:
            continue
        cells = ", ".join(f"{key} {r['outcome']} {r['cpu_seconds']:.1f} s" for key, r in results.items())
        sizes = "{elements:,} | {edges:,}".format(**next(iter(results.values())))
        print(f"| {name} | {entry.answer_source.partition(':')[0]} | {sizes} | {cells} |")
        if solved := [r["cpu_seconds"] for r in results.values() if r["outcome"] == "solved"]:
            fastest.append(min(solved))
        elif sum(r["outcome"] == "open" for r in results.values()) == len(own):
            unsolved.append(entry)
    known = [entry for entry in unsolved if entry.answer is not None]
    done = sum(run.key in records for run in runs)
    print(f"\n{done} of {len(runs)} runs are done, on {len(by_name)} instances.")
    print(
        f"Every baseline ran out of time on {len(unsolved)}; {len(known)} of those have known answers, from "
        f"{len({entry.family for entry in known})} families and {len({entry.task for entry in known})} tasks."
    )
    if fastest:
        print(f"{len(fastest)} were solved; the best baseline for each took at most {max(fastest):.1f} s.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--recipe", default="standard")
    parser.add_argument("--tier", default="hard")
    parser.add_argument("--time-limit", type=float, default=60.0, help="CPU seconds for each core of a run")
    parser.add_argument("--cpsat-cores", type=int, default=2, help="the cores that CP-SAT's workers share")
    parser.add_argument("--baseline", action="append", help="only this baseline; may be repeated")
    parser.add_argument("--jobs", type=int, default=1, help="baselines to run at once")
    parser.add_argument("--only", default="", help="only the instances whose names contain this")
    parser.add_argument("--table", action="store_true", help="print the stored results and run nothing")
    parser.add_argument("--out", type=Path, default=Path("out/hardness"))
    arguments = parser.parse_args()

    folder = arguments.out / "suites" / arguments.tier
    if not arguments.table:
        generate(arguments.recipe, out=folder, tiers=[arguments.tier], jobs=arguments.jobs, force=True)
    suite, cores = read_manifest(folder), {"cpsat": arguments.cpsat_cores}
    runs = [
        Run(entry, suite.file(entry.path), backend, arguments.time_limit * cores.get(backend, 1))
        for entry in suite.instances
        for backend in BASELINES[entry.task]
        if arguments.only in entry.name and backend in (arguments.baseline or [backend])
    ]
    paths = {run.key: arguments.out / "runs" / f"{run.key}.json" for run in runs}
    waiting = (run for run in runs if not arguments.table and not paths[run.key].exists())
    for run, record in run_jobs(measure, waiting, jobs=arguments.jobs):
        write_json(paths[run.key], record)
        print(f"{run.entry.name} {run.backend}: {record['outcome']}", file=sys.stderr)
    records = {key: json.loads(path.read_text()) for key, path in paths.items() if path.exists()}
    print_table(runs, records)
    sys.exit(any(record["outcome"] == "WRONG" for record in records.values()))


if __name__ == "__main__":
    main()
