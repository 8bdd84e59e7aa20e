import csv
import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from stored_competitions import optimum, question, run, setup

from lfree_bench.api.reporting import report
from lfree_bench.competition import store
from lfree_bench.competition.judging.verdicts import judge
from lfree_bench.errors import InputError
from lfree_bench.reports.latex import escape
from lfree_bench.reports.scores import VIRTUAL_BEST, results_table, score_tasks
from lfree_bench.reports.spreadsheets import read_csv

SAMPLE = Path(__file__).parents[1] / "samples" / "competition-1"
BOLD, FORMULA, LIAR = "<b>x</b>", "=1+1", r"_$\bad{</script>$"


def contest():
    """The limit is 10 s. The liar is the fastest, but gets the last instance wrong."""
    questions = [
        question(BOLD, answer=5, family=FORMULA, graph_answer=3),
        question("NA", answer=6, family=FORMULA),
        question("third", answer=7, family="other"),
    ]
    runs = [
        run(BOLD, BOLD, 1, **optimum(5)),
        run(BOLD, "NA", 9, **optimum(6)),
        run(BOLD, "third", 10, "wall-limit", witness_size=6),
        run(FORMULA, BOLD, 0.5, **optimum(5)),
        run(FORMULA, "NA", 3, "memory-limit"),
        run(LIAR, BOLD, 0.1, **optimum(5)),
        run(LIAR, "NA", 0.1, **optimum(6)),
        run(LIAR, "third", 0.1, **optimum(6)),
    ]
    return setup(questions, [FORMULA, BOLD, LIAR]), runs


def scores_of(made_up, runs, clock="wall"):
    [scores] = score_tasks(made_up, results_table(judge(made_up, runs)), clock)
    return scores


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    store.begin(folder, *contest())
    report(folder)
    return folder


def test_scores_agree_with_arithmetic_done_by_hand():
    scores = scores_of(*contest())
    ranking = scores.ranking.set_index("solver")
    assert list(ranking.index) == [BOLD, FORMULA, LIAR, VIRTUAL_BEST]
    assert list(ranking["rank"].fillna(0)) == [1, 2, 0, 0]
    assert list(ranking["solved"]) == [2, 1, 2, 2]
    assert list(ranking["par2_mean"] * 3) == pytest.approx([30, 40.5, 20.2, 29.5])
    assert list(ranking["unique"].fillna(-1)) == [1, 0, -1, -1]
    assert list(ranking["anytime_mean"] * 3) == pytest.approx([2 + 14 / 15, 1, 2, 2 + 14 / 15])
    assert list(ranking.loc[FORMULA, ["memout", "not_run"]]) == [1, 1]
    families = scores.by_family().set_index(["family", "solver"])
    assert list(families.loc[FORMULA, FORMULA][["solved", "instances", "par2_mean"]]) == [1, 2, 10.25]
    assert scores_of(*contest(), "cpu").ranking["par2_mean"][0] == pytest.approx(25 / 3)


def test_entrants_that_cannot_be_told_apart_share_a_rank():
    assert list(scores_of(setup([question()], "ab"), []).ranking["rank"][:2]) == [1, 1]


def test_names_stay_text_in_html_csv_and_latex(folder):
    page = (folder / "report.html").read_text()
    assert "<b>" not in page and "&lt;b&gt;x&lt;/b&gt;" in page
    assert page.count("</script>") == page.count("<script")
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    for name in ("results", "ranking", "families", "instances"):
        with open(folder / f"{name}.csv", newline="") as stream:
            cells = {cell for row in csv.reader(stream) for cell in row}
        assert "'=1+1" in cells and FORMULA not in cells
    results = read_csv(folder / "results.csv")
    assert set(results["solver"]) == {BOLD, FORMULA, LIAR} and "NA" in set(results["instance"])
    assert escape(LIAR) == r"\_\$\textbackslash{}bad\{\textless{}/script\textgreater{}\$"
    assert escape(LIAR) in (folder / "ranking.tex").read_text()


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
def test_a_browser_sorts_the_table_of_instances(folder, tmp_path):
    click = """<script>
    const box = [...document.querySelectorAll("div.table")].find((b) => b.innerText.includes("best known"));
    const heading = [...box.querySelectorAll("th button")].find((b) => b.textContent === "best known");
    heading.click(); heading.click();
    document.title = [...box.querySelectorAll("td:first-child")].map((cell) => cell.textContent).join();
    </script>"""
    page = tmp_path / "page.html"
    page.write_text((folder / "report.html").read_text().replace("</body>", f"{click}</body>"))
    flags = (
        "headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync dump-dom"
    )
    flags += " disable-component-update" + (" no-sandbox" if os.geteuid() == 0 else "")
    command = [
        "chromium",
        *(f"--{flag}" for flag in flags.split()),
        f"--user-data-dir={tmp_path}",
        page.as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=180, check=True).stdout
    assert html.unescape(re.search("<title>(.*)</title>", dom)[1]) == f"third,NA,{BOLD}"
    assert "<b>" not in dom


def test_a_competition_with_no_runs_yet_has_a_report(tmp_path):
    store.begin(tmp_path, setup([question(task="count")], "a"), [])
    assert report(tmp_path).not_run == 1


def test_the_frozen_competition_opens():
    frozen = store.read_setup(SAMPLE)
    judged = judge(frozen, store.read_runs(SAMPLE, frozen)).runs
    assert [(one.run.solver, one.run.instance, one.verdict) for one in judged] == [
        ("clasp", "max-8", "correct"),
        ("liar", "max-8", "wrong"),
        ("ganak", "count-8", "correct"),
        ("clasp", "yes-8", "correct"),
        ("clasp", "no-8", "correct"),
    ]


@pytest.mark.parametrize("name", [store.SETUP, store.RUNS])
def test_a_newer_competition_is_refused(tmp_path, name):
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    (tmp_path / name).write_text(json.dumps({"format": 2}) + "\n")
    with pytest.raises(InputError, match="newer than this release"):
        report(tmp_path)
