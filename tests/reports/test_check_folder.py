"""A check keeps each case as it ends, resumes after any kill, and never loses or misuses an earlier one."""

import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from lfree_bench import InputError, Interrupted, check, report
from lfree_bench.checks import check_run

GRAPHS = ["cycle:13", "cycle:14", "cycle:15"]
SOURCE = """
import os, signal
from settings import BASE

def f(graph, equation):
    with open("calls", "a") as calls:
        print(len(graph), file=calls)
    if len(graph) == 15 and os.path.exists("fatal"):
        os.kill(os.getpid(), signal.SIGKILL)
    sums = [BASE**v + BASE**w for v, w in graph.edges]
    return [BASE**v for v in graph] + sums, len(sums)
"""


@pytest.fixture(autouse=True)
def in_empty_folder_without_plots(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for plot in ("solve_times", "label_sizes"):
        monkeypatch.setattr(f"lfree_bench.reports.check_plots.{plot}", lambda _: None)
    yield
    sys.modules.pop("settings", None)


@pytest.fixture
def ran(monkeypatch):
    """The graphs of the cases that were run."""
    names, run_case = [], check_run.run_case
    monkeypatch.setattr(check_run, "run_case", lambda case: names.append(case.name) or run_case(case))
    return names


def run(graphs=GRAPHS, **options):
    return check(graphs, "x+y=z", out="out", backend="rc2", **options)


def interrupted(**options):
    def after_two(done, total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted):
        run(progress=after_two, **options)


def test_after_sigkill_the_finished_cases_are_reported_and_reused():
    Path("mine.py").write_text(SOURCE)
    Path("settings.py").write_text("BASE = 3")
    Path("fatal").touch()
    options = ["-e", "x+y=z", "--out", "out", "--backend", "rc2", "--reduction", "mine.py:f"]
    assert subprocess.run([sys.executable, "-m", "lfree_bench", "check", *GRAPHS, *options]).returncode == -9
    assert list(report("out")["verdict"]) == ["match", "match", "undecided"]
    Path("fatal").unlink()
    with open("out/cases.jsonl", "a") as journal:
        journal.write('{"run": "cut sh')
    assert list(run(reductions="mine.py:f")["found"]) == [6, 7, 7]
    assert Path("calls").read_text().split() == ["13", "14", "15", "15"]
    assert sorted(path.name for path in Path("out").iterdir()) == ["check.json", "report.html", "results.csv"]


@pytest.mark.parametrize(
    ("change", "again"),
    [
        ({}, GRAPHS[2:]),
        ({"threads": 1}, GRAPHS[2:]),
        ({"graphs": ["path:13", *GRAPHS]}, ["path:13", GRAPHS[2]]),
        ({"seed": 1}, GRAPHS),
        ({"time_limit": 99}, GRAPHS),
        ({"complement": True, "graphs": GRAPHS[:1]}, ["cycle:13 (complement)"]),
    ],
)
def test_only_the_cases_that_are_the_same_are_reused(ran, change, again):
    interrupted()
    ran.clear()
    assert set(run(**change)["verdict"]) == {"match"} and ran == again


def test_an_edit_to_a_users_code_is_noticed(ran):
    Path("mine.py").write_text(SOURCE)
    Path("settings.py").write_text("BASE = 3")
    interrupted(reductions="mine.py:f")
    Path("settings.py").write_text("BASE = 40")
    run(reductions="mine.py:f")
    assert ran == GRAPHS[:2] + GRAPHS


def test_a_bare_function_is_resumed_only_where_it_gives_the_same_set(ran):
    bases = {13: 3, 14: 3, 15: 3}

    def powers(graph, equation):
        labels = [bases[len(graph)] ** v for v in graph]
        return labels + [labels[v] + labels[w] for v, w in graph.edges], len(graph.edges)

    interrupted(reductions=powers)
    bases[14] = 4
    assert run(reductions=powers)["largest_label"][1] > 4**13
    assert ran == GRAPHS[:2] + GRAPHS[1:]


def test_earlier_checks_are_kept_aside_whether_finished_or_not(caplog):
    run("path:13")
    interrupted()
    run("path:14")
    assert list(pd.read_csv("out/earlier-1/results.csv")["graph"]) == ["path:13"]
    assert list(report("out/earlier-2")["verdict"]) == ["match", "match", "undecided"]
    assert list(report("out")["graph"]) == ["path:14"] and "now in out/earlier-2" in caplog.text


def test_a_damaged_check_is_kept_aside_too():
    Path("out").mkdir()
    Path("out/check.json").write_text("{")
    run("path:13")
    assert Path("out/earlier-1/check.json").read_text() == "{"


def test_a_second_check_cannot_use_the_folder_of_a_running_one():
    def intrude(done, total):
        with pytest.raises(InputError, match="another check is running"):
            run("path:13")

    assert list(run(progress=intrude)["graph"]) == GRAPHS


def test_a_stored_unfinished_check_of_format_2_gives_its_table_again():
    results = report(shutil.copytree(Path(__file__).parents[1] / "samples" / "check-2", "copy"))
    assert list(results["verdict"]) == ["match", "mismatch", "undecided"]
    assert list(results["structure"]) == ["holds", "fails", None] and results["counterexample"][1] == "Bo"
