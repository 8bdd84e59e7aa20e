"""The time to rebuild a report, at two sizes ten times apart. The target is at most twelve times as long.

The runs are made up: ten entrants with seeded log-normal times. If Chromium is installed, each page
is then opened in it, and its table of instances is sorted.
"""

import argparse
import os
import random
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from lfree_bench import report
from lfree_bench.competition import store
from lfree_bench.competition.judging.claims import Claim
from lfree_bench.competition.records import Participant, Question, Run, Setup
from lfree_bench.competition.running.run_limits import RunLimits, Usage
from lfree_bench.suites.stored.manifest import Entry

SOLVERS = [f"solver-{number}" for number in range(10)]
SORT = """<script>
const box = [...document.querySelectorAll("div.table")].find((b) => b.innerText.includes("best known"));
[...box.querySelectorAll("th button")].at(1).click();
document.title = box.querySelector(".controls span").textContent;
</script>"""


def make_up(folder: Path, runs: int) -> None:
    chance, limits = random.Random(0), RunLimits()
    questions, made = {}, []
    for number in range(runs // len(SOLVERS)):
        name, hardness = f"instance-{number}", chance.gauss(1, 2)
        entry = Entry(
            name=name, task="max", path=name, sha256="0" * 64, answer=40, family=f"family-{number % 20}"
        )
        questions[name] = Question(entry=entry, elements=100, equations=("x+y=2z",), parameters={"n": 100})
        for handicap, solver in enumerate(SOLVERS):
            seconds = min(chance.lognormvariate(hardness + handicap / 5, 0.7), limits.wall_seconds)
            solved = seconds < limits.wall_seconds
            usage = Usage(
                ending="exit" if solved else "wall-limit",
                exit_code=0,
                cpu_seconds=seconds,
                wall_seconds=seconds,
                peak_bytes=50 << 20,
            )
            claim = (
                Claim(kind="optimum", value=40, witness_size=40, cost="60")
                if solved
                else Claim(witness_size=38)
            )
            about: dict[str, Any] = {
                "solver": solver,
                "instance": name,
                "machine": "made up",
                "started": "never",
            }
            made.append(Run(usage=usage, claim=claim, command=[solver, name], **about))
    definition = {"tasks": {"max": {"format": "wcnf", "command": ["solver", "{instance}"]}}}
    entrants = {name: Participant(name=name, definition=definition, parts={}) for name in SOLVERS}
    setup = Setup(
        suite="made-up runs",
        limits=limits,
        seed=0,
        rank_by="wall",
        generator="a script",
        entrants=entrants,
        instances=questions,
    )
    store.begin(folder, setup, made)


def report_seconds(folder: Path) -> float:
    started = time.perf_counter()
    report(folder)
    return time.perf_counter() - started


def open_in_browser(folder: Path) -> str:
    page = folder / "sorted.html"
    page.write_text((folder / "report.html").read_text().replace("</body>", f"{SORT}</body>"))
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking"]
    flags += ["disable-component-update", "disable-sync", "dump-dom", f"user-data-dir={folder / 'profile'}"]
    flags += ["no-sandbox"] if os.geteuid() == 0 else []
    started = time.perf_counter()
    dom = subprocess.check_output(
        ["chromium", *(f"--{flag}" for flag in flags), page.as_uri()], text=True, stderr=subprocess.DEVNULL
    )
    shown = re.search(r"<title>(1 to \d+ of \d+)</title>", dom)
    if not shown:
        raise SystemExit("the page did not work in the browser")
    return f"{time.perf_counter() - started:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100_000, help="runs in the larger report")
    parser.add_argument("--repeats", type=int, default=3, help="the shortest time counts")
    options = parser.parse_args()
    seconds: list[float] = []
    print(
        "| Runs | Rebuilding | Growth | Page | Chromium starts, opens and sorts it |\n|--:|--:|--:|--:|--:|"
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for runs in (options.runs // 10, options.runs):
            make_up(folder, runs)
            if not seconds:
                report(folder)  # loads pandas, SciPy and matplotlib
            seconds.append(min(report_seconds(folder) for _ in range(options.repeats)))
            megabytes = (folder / "report.html").stat().st_size / 1e6
            opening = open_in_browser(folder) if shutil.which("chromium") else "not installed"
            growth = seconds[-1] / seconds[0]
            print(f"| {runs:,} | {seconds[-1]:.1f} s | {growth:.1f} | {megabytes:.1f} MB | {opening} |")
    if seconds[1] > 12 * seconds[0]:
        raise SystemExit("the target is missed")


if __name__ == "__main__":
    main()
