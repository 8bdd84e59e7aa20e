"""The default back end against Ganak on mixed counts, on the same cores in one run.

Each case is a draw of `mixed_work`, grown until Ganak needs 1 to 10 s; our own time has no say in that. Both
sides start from the equation and the integers, and are timed warm. Every count that Ganak reaches on the way
is compared with ours. A case is lost if we take over 1.2 times Ganak's time plus 0.05 s.
"""

import argparse
import json
import math
import multiprocessing
import signal
import statistics
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, cycle, islice
from multiprocessing.connection import Connection
from pathlib import Path

import pyganak  # noqa: F401  (loaded before the fork, and so off Ganak's clock)
from mixed_work import CLASSES, Work, draw

from lfree_bench.backends.engine import count_problem
from lfree_bench.backends.interface import Question
from lfree_bench.backends.libraries import ganak
from lfree_bench.errors import LfreeError
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control

LEAST, AIM, MOST = 1.0, 1.6, 10.0  # seconds of Ganak
SMALLEST, LARGEST = 12, 600


@dataclass(frozen=True)
class Case:
    kind: str
    name: str
    problem: Problem
    seconds: float
    answer: int


def _run_ganak(problem: Problem, cpu: bool, channel: Connection) -> None:
    signal.setitimer(signal.ITIMER_PROF, MOST)  # its default action ends the process
    clock = time.process_time if cpu else time.perf_counter
    started = clock()
    answer = ganak.count(Question(problem, Control()), "all").count
    channel.send((clock() - started, answer))


class Peer:
    """Ganak's time and count. With a `store`, times are CPU times, and none is measured twice."""

    def __init__(self, store: Path | None) -> None:
        self.store = store
        self.known = json.loads(store.read_text()) if store and store.exists() else {}

    def measure(self, key: str, problem: Problem) -> tuple[float, int | None]:
        if key not in self.known:
            context = multiprocessing.get_context("fork")
            near, far = context.Pipe()
            process = context.Process(target=_run_ganak, args=(problem, bool(self.store), far))
            process.start()
            far.close()
            try:
                self.known[key] = near.recv()
            except EOFError:
                self.known[key] = math.inf, None
            process.join()
            if self.store:
                self.store.write_text(json.dumps(self.known))
        return self.known[key]


def sized(kind: str, seed: int, work: Work, peer: Peer, comparing: bool) -> Case | None:
    """None if no size suits. Steps follow the growth seen so far, since overshooting is dear."""
    size, below, before, too_large = SMALLEST, SMALLEST - 1, 1.0, LARGEST + 1
    while below < size < too_large:
        try:
            problem = work.problem(size)
        except LfreeError:
            return None
        seconds, answer = peer.measure(f"{kind} {seed} {work.name(size)}", problem)
        if answer is None or seconds > MOST:
            too_large, size = size, (below + size) // 2
            continue
        if seconds >= LEAST:
            return Case(kind, work.name(size), problem, seconds, answer)
        if comparing and count_problem(problem).count != answer:
            sys.exit(f"{work.name(size)}: our count is not Ganak's {answer}")
        growth = max(math.log(seconds / before) / (size - below), 0) + 1e-9
        step = min(math.log(AIM / seconds) / growth, size / (4 if seconds < 0.05 else 10))
        below, before, size = size, seconds, min(size + max(1, round(step)), (size + too_large + 1) // 2)
    return None


def cases(kinds: list[str], number: int, first_seed: int, peer: Peer, comparing: bool) -> Iterator[Case]:
    """The classes in turn. A draw that no size suits gives way to the next seed."""
    seeds = {kind: count(first_seed) for kind in kinds}
    for kind in islice(cycle(kinds), number):
        tries = (sized(kind, seed, draw(kind, seed), peer, comparing) for seed in seeds[kind])
        yield next(filter(None, tries))


def ours(case: Case, cpu: bool) -> float:
    """The median of up to five runs, after one that loads the kernels."""
    clock, times = time.process_time if cpu else time.perf_counter, list[float]()
    while len(times) < 2 or (len(times) < 6 and sum(times[1:]) < 0.3):
        started = clock()
        answer = count_problem(case.problem, threads=1 if cpu else None, time_limit=60).count
        times.append(clock() - started)
        if answer != case.answer:
            sys.exit(f"{case.name}: we give {answer}, and Ganak {case.answer}")
    return statistics.median(times[1:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1000, help="the first; those below 100 served for tuning")
    parser.add_argument("--cases", type=int, default=16)
    parser.add_argument("--only", choices=CLASSES, action="append", help="a class; may be repeated")
    parser.add_argument(
        "--tune", type=Path, help="use one thread and CPU time, and keep Ganak's in this file"
    )
    options = parser.parse_args()
    kinds, tuning = options.only or list(CLASSES), bool(options.tune)
    rows: dict[str, list[tuple[float, bool]]] = {}
    print("| Class | Count | Ours | Ganak | Ratio |\n|---|---|--:|--:|--:|")
    for case in cases(kinds, options.cases, options.seed, Peer(options.tune), comparing=not tuning):
        seconds = ours(case, tuning)
        ratio = case.seconds / seconds
        rows.setdefault(case.kind, []).append((ratio, seconds > 1.2 * case.seconds + 0.05))
        cells = f"{seconds:.3g} s | {case.seconds:.3g} s | {ratio:,.1f}x"
        print(f"| {case.kind} | {case.name} | {cells} |", flush=True)
    rows["**all**"] = [row for own in rows.values() for row in own]
    print("\n| Class | Cases | Geometric mean | Least | Lost |\n|---|--:|--:|--:|--:|")
    for kind, own in rows.items():
        ratios, lost = zip(*own, strict=True)
        mean = statistics.geometric_mean(ratios)
        print(f"| {kind} | {len(own)} | {mean:,.1f}x | {min(ratios):,.1f}x | {sum(lost)} |")


if __name__ == "__main__":
    main()
