"""The cost of one run of a competition, against starting the same command bare.

The target is at most three times the bare start plus 50 ms. A whole `compete` call is timed at two suite
sizes. The difference gives the cost of a run, with its export, supervision, witness check, logs and share
of the report; what remains is the fixed cost of a call. Each run is on an instance of its own, the worst
case for the export.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from lfree_bench import compete
from lfree_bench.formats.instances import write_instance
from lfree_bench.model.parsing import parse_system
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.suites.stored.manifest import Entry, Manifest, file_sha256, write_manifest

# Any three consecutive integers are a progression, so this answer is right for every instance below.
COMMAND = ["printf", "o 1\\ns OPTIMUM FOUND\\nv 110\\n"]


def bare_seconds(runs: int) -> float:
    started = time.perf_counter()
    for _ in range(runs):
        subprocess.run(COMMAND, capture_output=True, check=True)
    return (time.perf_counter() - started) / runs


def competition_seconds(runs: int) -> float:
    with tempfile.TemporaryDirectory() as name:
        folder, entries = Path(name), []
        for first in range(runs):
            path = folder / f"{first}.json"
            write_instance(path, Instance(Problem((parse_system("ap3"),), (first, first + 1, first + 2))))
            entries.append(
                Entry(name=path.stem, task="max", path=path.name, sha256=file_sha256(path), answer=2)
            )
        write_manifest(Manifest(folder=folder, instances=tuple(entries)))
        entrant = folder / "entrant.toml"
        entrant.write_text(
            f'name = "printf"\ntask = "max"\nformat = "wcnf"\ncommand = {json.dumps(COMMAND)}\n'
        )
        started = time.perf_counter()
        result = compete(folder, out=folder / "out", solvers=entrant, jobs=1)
        seconds = time.perf_counter() - started
    if list(result.results["verdict"]) != ["correct"] * runs:
        raise SystemExit("a run was not judged correct")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=300, help="runs in the larger suite")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    few, many = max(1, options.runs // 10), options.runs
    competition_seconds(1)  # loads pandas and matplotlib
    rounds = [
        (bare_seconds(many), competition_seconds(few), competition_seconds(many))
        for _ in range(options.repeats)
    ]
    bare, short, long = map(statistics.median, zip(*rounds, strict=True))
    per_run, allowed = (long - short) / (many - few), 3 * bare + 0.05
    print(f"bare start     {1000 * bare:7.1f} ms")
    print(f"one run        {1000 * per_run:7.1f} ms, of at most {1000 * allowed:.1f}")
    print(f"fixed per call {1000 * (short - few * per_run):7.1f} ms")
    if per_run > allowed:
        raise SystemExit("the target is missed")


if __name__ == "__main__":
    main()
