"""Optima of mixed work: the default back end against the best of seven peers, on the same cores in one run.

Each case is a draw from `mixed_work`, sized by the peers alone: it grows until the best of them needs a
second. Both sides are warm and start from the equation and the integers, and every answer is compared.
"""

import argparse
import json
import math
import statistics
import sys
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from itertools import count, islice
from pathlib import Path

from mixed_work import CLASSES, Work, draw
from peers import PEERS, Outcome, run_peer

from lfree_bench.backends.engine import solve_problem
from lfree_bench.model.problem import Problem
from lfree_bench.solution_finder.finder import build_hypergraph

_LEAST, _AIM, _MOST = 1.0, 1.5, 10.0  # seconds for the best peer
_FIRST_CAP = 3.0
_FIRST_SIZE, _LARGEST_SIZE, _MOST_EDGES = 20, 1_000, 200_000
_OUR_LIMIT = 20


@dataclass(frozen=True)
class Case:
    kind: str
    name: str
    problem: Problem
    peer: str
    seconds: float
    optimum: int | None


@dataclass
class Field:
    """Runs the peers. With a `store`, no run is made twice; `by_cpu` is for tuning on a busy machine."""

    store: Path | None = None
    by_cpu: bool = False
    peers: list[str] = field(default_factory=lambda: list(PEERS))
    known: dict[tuple[str, str], Outcome] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for line in self.store.read_text().splitlines() if self.store and self.store.exists() else []:
            name, peer, outcome = json.loads(line)
            self.known[name, peer] = Outcome(**outcome)

    def seconds(self, name: str, problem: Problem, peer: str, cap: float) -> float:
        """Infinite if the peer needs more than `cap`."""
        cores = min(2, PEERS[peer].threads) if self.by_cpu else 1
        outcome = self.known.get((name, peer))
        if outcome is None or (not outcome.proved and outcome.seconds < cap * cores):
            outcome = self.known[name, peer] = run_peer(peer, problem, cap * cores, self.by_cpu)
            if self.store:
                with self.store.open("a") as store:
                    print(json.dumps([name, peer, asdict(outcome)]), file=store)
        seconds = outcome.cpu_seconds / cores if self.by_cpu else outcome.seconds
        return seconds if outcome.proved and seconds <= cap else math.inf

    def best(self, name: str, problem: Problem, order: list[str], cap: float) -> float:
        """The best time, or any under the least that is wanted. Its peer moves to the front of `order`."""
        best = math.inf
        for peer in order.copy():
            if (seconds := self.seconds(name, problem, peer, min(cap, best))) < best:
                best = seconds
                order.insert(0, order.pop(order.index(peer)))
            if best < _LEAST:
                break
        return best

    def optimum(self, name: str) -> int | None:
        runs = [outcome for (case, _), outcome in self.known.items() if case == name]
        optima = {run.size for run in runs if run.proved}
        if len(optima) > 1 or max(run.size or 0 for run in runs) > (max(size or 0 for size in optima)):
            sys.exit(f"{name}: the peers disagree: {runs}")
        return optima.pop()

    def sized(self, kind: str, work: Work) -> Case | None:
        """None if the work is easy at every size that is tried, or leaps from easy to out of reach."""
        order, size = self.peers.copy(), _FIRST_SIZE
        easy, easy_seconds, too_hard = 0, 0.0, _LARGEST_SIZE + 1
        while easy < size < too_hard and build_hypergraph(problem := work.problem(size)).size <= _MOST_EDGES:
            name = work.name(size)
            seconds = self.best(name, problem, order, _FIRST_CAP if size > easy + 1 else _MOST)
            if seconds == math.inf:
                too_hard, size = size, (easy + size) // 2
            elif seconds >= _LEAST:
                return Case(kind, name, problem, order[0], seconds, self.optimum(name))
            else:
                power = math.log(seconds / easy_seconds) / math.log(size / easy) if easy else 0
                growth = min(1.3, (_AIM / seconds) ** (1 / max(1.5 * power, 4)))
                easy, easy_seconds = size, seconds
                size = max(size + 1, min(int(size * growth), (size + too_hard) // 2))
        return None

    def cases(self, kind: str, seed: int) -> Iterator[Case]:
        seen = set()
        for number in count(100 * seed):
            work = draw(kind, number)
            if work.name(_FIRST_SIZE) not in seen and (case := self.sized(kind, work)):
                yield case
            seen.add(work.name(_FIRST_SIZE))


def our_seconds(case: Case, by_cpu: bool) -> float:
    """The median of three runs after one to warm up, or the second run alone if it is slow."""
    clock, times = time.process_time if by_cpu else time.perf_counter, list[float]()
    solve_problem(case.problem, time_limit=0.5)
    while len(times) < 3 and sum(times) < 0.5:
        started = clock()
        result = solve_problem(case.problem, time_limit=_OUR_LIMIT)
        times.append(clock() - started if result.settled else math.inf)
        if not result.size <= (case.optimum or 0) <= result.upper_bound:
            sys.exit(
                f"{case.name}: the peers give {case.optimum}, and we {result.size}..{result.upper_bound}"
            )
    return statistics.median(times)


def _summary(label: str, results: list[tuple[Case, float]]) -> str:
    mean = statistics.geometric_mean(case.seconds / min(ours, _OUR_LIMIT) for case, ours in results)
    unfinished = "< " * any(ours == math.inf for _, ours in results)
    lost = "; ".join(case.name for case, ours in results if ours > 1.2 * case.seconds + 0.05)
    return f"| {label} | {len(results)} | {unfinished}{mean:,.1f}x | {lost or 'none'} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=7, help="the search was tuned on 0 and 1")
    parser.add_argument("--cases", type=int, default=2, help="for each class")
    parser.add_argument("--only", action="append", choices=list(CLASSES), help="a class to run")
    parser.add_argument("--store", type=Path, help="a file that keeps the peers' runs, to resume or repeat")
    parser.add_argument("--cpu", action="store_true", help="compare CPU times, on a busy machine")
    options = parser.parse_args()
    peers, results = Field(options.store, options.cpu), []
    print("| Class | Case | Optimum | Ours | Best peer | Ratio |\n|---|---|--:|--:|---|--:|")
    for kind in options.only or CLASSES:
        for case in islice(peers.cases(kind, options.seed), min(options.cases, 5)):
            ours = our_seconds(case, options.cpu)
            results.append((case, ours))
            cells = f"{ours:.3g} s | {case.seconds:.3g} s {case.peer} | {case.seconds / ours:,.1f}x"
            print(f"| {kind} | {case.name} | {case.optimum} | {cells} |", flush=True)
    print("\n| Class | Cases | Geometric mean | Lost |\n|---|--:|--:|---|")
    for kind in options.only or CLASSES:
        print(_summary(kind, [result for result in results if result[0].kind == kind]))
    print(_summary("**all**", results))


if __name__ == "__main__":
    main()
