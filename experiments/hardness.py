"""How hard are a recipe's instances for the competition winners, and for our own `auto`?

Each outside solver gets one clause for each solution. Limits are in CPU time, summed over a solver's threads
and processes, so other work on the machine cannot make an instance look hard. Loading is not counted.
In the tier `hard` every solver gets the whole limit. Elsewhere each gets a short one first, and the whole
limit only while nobody has finished. Every answer is compared with the recipe's.

Each run is stored as it ends, and the same command resumes. The times go to the file beside the recipe.
It needs `pip install hermax`, and Kissat or CaDiCaL on the PATH.
"""

import argparse
import json
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path

import psutil
from peers import PEERS

from lfree_bench.api.generating import generate
from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.backends.interface import Question
from lfree_bench.backends.libraries import ganak
from lfree_bench.formats.exports import write_export
from lfree_bench.formats.instances import read_instance
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.runtime.files import write_text
from lfree_bench.search.bounds import Bounds, Progress
from lfree_bench.solution_finder.finder import build_hypergraph
from lfree_bench.suites.recipes.recipe import built_in_recipes
from lfree_bench.suites.stored.hardness import Hardness, Timing, hardness_path, question_key, write_hardness
from lfree_bench.suites.stored.manifest import TASKS, Entry

SAT_SOLVER = "kissat" if shutil.which("kissat") else "cadical"
OUTSIDE = {
    "max": ("wmaxcdcl", "cashwmaxsat", "evalmaxsat", "scip", "cpsat/8"),
    "decide": (SAT_SOLVER, "scip", "cpsat/8"),
    "count": ("ganak",),
}
SHORT_LIMIT, WHOLE_LIMIT = 8.0, 60.0
METHOD = "CPU seconds over all threads, from experiments/hardness.py"


def _cpu_seconds(process: psutil.Process) -> float:
    total = 0.0
    for member in [process, *process.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            total += sum(member.cpu_times()[:4])
    return total


def _serve(solver: str, task: str, instance: Instance, scratch: Path, channel: Connection) -> None:
    """Send None when the clock should start, and then the answer."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    problem, at_least = instance.problem, instance.at_least
    if solver == "auto":
        for seconds in (0.5, None):  # the first call compiles and loads the kernels
            if seconds is None:
                channel.send(None)
            if task == "count":
                found = count_problem(problem, threads=1, time_limit=seconds).count
            else:
                result = solve_problem(problem, at_least=at_least, threads=1, time_limit=seconds)
                found = result.size if task == "max" else result.answer
        return channel.send(found)
    hypergraph = build_hypergraph(problem)
    if solver == SAT_SOLVER:
        write_export(scratch / "formula.cnf", hypergraph, "cnf", at_least=at_least)
        channel.send(None)
        return channel.send({10: True, 20: False}[subprocess.call([solver, "-q", scratch / "formula.cnf"])])
    import_module("pyganak" if task == "count" else PEERS[solver].library)
    channel.send(None)
    if task == "count":
        return channel.send(ganak.count(Question(hypergraph, Control()), "all").count)
    bounds = Bounds(hypergraph.order, at_least)

    def report(progress: Progress) -> None:
        bounds.report(progress)
        if bounds.settled:
            channel.send(bounds.size if at_least is None else bounds.size >= at_least)

    with suppress(Stopped):
        PEERS[solver].maximise(Question(hypergraph, Control(None, PEERS[solver].threads), at_least), report)


def _serve_and_wait(solver: str, task: str, instance: Instance, scratch: Path, channel: Connection) -> None:
    """Stay alive after the answer, so that the CPU time can still be read."""
    _serve(solver, task, instance, scratch, channel)
    time.sleep(60)


def run(solver: str, task: str, instance: Instance, limit: float) -> tuple[float, int | None]:
    """The CPU time, and the answer if there was one in time. A solver that dies raises EOFError."""
    context = multiprocessing.get_context("forkserver")
    channel, far_end = context.Pipe(duplex=False)
    with tempfile.TemporaryDirectory() as scratch, channel:
        child = context.Process(target=_serve_and_wait, args=(solver, task, instance, Path(scratch), far_end))
        child.start()
        far_end.close()
        process = psutil.Process(child.pid)
        try:
            channel.recv()
            before = _cpu_seconds(process)
            while not channel.poll(0.2):
                if _cpu_seconds(process) - before >= limit:
                    return limit, None
            answer, seconds = channel.recv(), _cpu_seconds(process) - before
            return (round(seconds, 2), answer) if seconds < limit else (limit, None)
        finally:
            with suppress(psutil.NoSuchProcess):
                for member in [*process.children(recursive=True), process]:
                    member.kill()
            child.join()


@dataclass(frozen=True)
class Subject:
    """One question. `folder` keeps its runs."""

    name: str
    task: str
    instance: Instance
    answer: int | None
    folder: Path

    def _path(self, solver: str) -> Path:
        return self.folder / f"{question_key(self.task, self.instance)}-{solver.replace('/', '-')}.json"

    def stored(self, solver: str) -> tuple[Timing, int | None] | None:
        if not self._path(solver).exists():
            return None
        seconds, answer = json.loads(self._path(solver).read_text())
        if None not in (answer, self.answer) and int(answer, 16) != self.answer:
            sys.exit(f"{self.name}: {solver} disagrees with the recipe's answer")
        return Timing(seconds, answer is not None), answer and int(answer, 16)

    def timing(self, solver: str, limit: float) -> Timing:
        earlier = self.stored(solver)
        if earlier and (earlier[0].solved or earlier[0].seconds >= limit):
            return earlier[0]
        seconds, answer = run(solver, self.task, self.instance, limit)
        write_text(self._path(solver), json.dumps([seconds, None if answer is None else hex(answer)]))
        print(f"{self.name} {solver}: {'over ' * (answer is None)}{seconds:g} s", file=sys.stderr)
        return self.timing(solver, limit)

    def measure(self, is_hard: bool, own: bool) -> None:
        outside = OUTSIDE[self.task]
        first = [] if is_hard else [self.timing(solver, SHORT_LIMIT) for solver in outside]
        for solver in () if any(timing.solved for timing in first) else outside:
            if self.timing(solver, WHOLE_LIMIT).solved:
                break
        if own:
            self.timing("auto", WHOLE_LIMIT if is_hard else SHORT_LIMIT)

    def hardness(self) -> Hardness:
        return {name: found[0] for name in (*OUTSIDE[self.task], "auto") if (found := self.stored(name))}


def summary(entries: list[tuple[Entry, Hardness]]) -> Iterator[str]:
    unsolved = "No outside solver finishes | Nor does `auto` | Of the unsolved, under 3,000 elements"
    yield f"| Task | Instances | Families | The best outside solver takes 1 to 60 s | {unsolved} |"
    yield "|---|--:|--:|--:|--:|--:|--:|"
    for task in TASKS:
        groups = defaultdict(list)
        for entry, hardness in entries:
            if entry.task == task:
                outside = [timing for solver, timing in hardness.items() if solver != "auto"]
                best = min((timing.seconds for timing in outside if timing.solved), default=0)
                beaten = outside == [Timing(WHOLE_LIMIT, False)] * len(OUTSIDE[task])
                groups["all"].append(entry)
                groups["graded"] += [entry] * (best >= 1 and len(outside) == len(OUTSIDE[task]))
                groups["open"] += [entry] * beaten
                groups["ours"] += [entry] * (beaten and hardness.get("auto") == Timing(WHOLE_LIMIT, False))
                groups["small"] += [entry] * (beaten and (entry.elements or 0) < 3000)
        number, *others = (len(groups[key]) for key in ("all", "graded", "open", "ours", "small"))
        cells = task, number, len({entry.family for entry in groups["all"]}), *others
        yield "| " + " | ".join(map(str, cells)) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--recipe", default="contest", help="a built-in recipe or a file")
    parser.add_argument("--jobs", type=int, default=1, help="solvers to run at once")
    parser.add_argument("--outside-only", action="store_true", help="leave out auto")
    parser.add_argument("--stored", action="store_true", help="run nothing, and use the runs so far")
    parser.add_argument("--out", type=Path, default=Path("out/hardness"), help="for the suite and the runs")
    options = parser.parse_args()
    recipe = built_in_recipes().get(options.recipe, Path(options.recipe))
    suite = generate(recipe, out=options.out / recipe.stem, jobs=options.jobs, force=True)

    def measured(entry: Entry) -> tuple[Entry, Hardness]:
        instance = read_instance(suite.file(entry.path))
        subject = Subject(entry.name, entry.task, instance, entry.answer, options.out / "runs")
        if not options.stored:
            subject.measure(entry.tier == "hard", own=not options.outside_only)
        return entry, subject.hardness()

    with ThreadPoolExecutor(options.jobs) as pool:
        entries = list(pool.map(measured, suite.instances))
    write_hardness(
        hardness_path(recipe), METHOD, {entry.question: found for entry, found in entries if found}
    )
    print(*summary(entries), sep="\n")


if __name__ == "__main__":
    main()
