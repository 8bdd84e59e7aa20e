import csv
import json
import re
import shutil
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from stored_competitions import optimum, question, run, setup, simulated

from lfree_bench.api.reporting import report
from lfree_bench.competition import store
from lfree_bench.competition.judging.verdicts import judge
from lfree_bench.errors import InputError
from lfree_bench.reports.competition_plots import performance_ratios
from lfree_bench.reports.latex import escape
from lfree_bench.reports.rankings import readable_ranking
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
        run(FORMULA, "third", 10, "wall-limit"),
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
    assert list(ranking.loc[FORMULA, ["memout", "timeout"]]) == [1, 1]
    families = scores.by_family().set_index(["family", "solver"])
    assert list(families.loc[FORMULA, FORMULA][["solved", "instances", "par2_mean"]]) == [1, 2, 10.25]
    assert scores_of(*contest(), "cpu").ranking["par2_mean"][0] == pytest.approx(25 / 3)


def test_entrants_with_the_same_scores_share_a_rank():
    assert list(scores_of(setup([question()], "ab"), [run("a"), run("b")]).ranking["rank"][:2]) == [1, 1]


def test_names_stay_text_in_html_csv_and_latex(folder):
    page = (folder / "report.html").read_text()
    assert "<b>" not in page and "&lt;b&gt;x&lt;/b&gt;" in page
    assert page.count("</script>") == page.count("<script")
    for name in ("results", "ranking", "families", "instances", "comparisons"):
        with open(folder / f"{name}.csv", newline="") as stream:
            cells = {cell for row in csv.reader(stream) for cell in row}
        assert "'=1+1" in cells and FORMULA not in cells
    results = read_csv(folder / "results.csv")
    assert set(results["solver"]) == {BOLD, FORMULA, LIAR} and "NA" in set(results["instance"])
    assert escape(LIAR) == r"\_\$\textbackslash{}bad\{\textless{}/script\textgreater{}\$"
    assert escape(LIAR) in (folder / "ranking.tex").read_text()


def test_the_page_links_to_nothing_but_itself_and_its_logs(folder):
    targets = re.findall(r'(?:src|href)="(?!data:|#)(.*?)"', (folder / "report.html").read_text())
    assert set(targets) == set(read_csv(folder / "results.csv")["log"])


def test_plots_are_valid_svg_whatever_the_names(tmp_path):
    names = ["_a\x01--><b>", "$x^$ " * 60]
    store.begin(tmp_path, *simulated(dict.fromkeys(names, 1), instances=2, repeats=1))
    (tmp_path / "profile-count.svg").write_text("of an entrant since removed")
    report(tmp_path)
    assert sorted(path.name for path in tmp_path.glob("*.svg")) == ["cactus-max.svg", "profile-max.svg"]
    for path in tmp_path.glob("*.svg"):
        assert "_a --><b>" in ElementTree.parse(path).getroot().itertext()


def test_scores_are_means_over_the_repeats_of_each_instance():
    made_up = setup([question("i", answer=5), question("j", answer=5)], "ab", repeats=2)
    seconds = {"ai": (1, 3), "aj": (4, None), "bi": (2, 2), "bj": (None, None)}
    runs = [
        run(*key, time, repeat=repeat, **optimum(5)) if time else run(*key, 10, "wall-limit", repeat)
        for key, times in seconds.items()
        for repeat, time in enumerate(times, 1)
    ]
    scores = scores_of(made_up, runs)
    assert list(scores.ranking["solved"]) == [1.5, 1, 1.5]
    assert list(scores.ranking["par2_mean"]) == [(2 + 12) / 2, (2 + 20) / 2, (1.5 + 12) / 2]
    assert list(scores.ranking["unique"][:2]) == [0.5, 0] and list(scores.ranking["timeout"][:2]) == [1, 2]
    assert list(scores.by_family()["solved"]) == [1.5, 1]
    assert performance_ratios(scores).fillna(0).to_numpy().tolist() == [[1, 2], [1.5, 1], [1, 0], [0, 0]]
    # With the second repeat of one instance still to do, that instance keeps its weight.
    assert scores_of(made_up, runs[:1] + runs[2:]).ranking["par2_mean"][0] == (1 + 12) / 2


def test_runs_not_yet_made_are_left_out_and_that_is_said(tmp_path):
    made_up = setup([question(name, answer=5) for name in "ijk"], ["fast", "idle", "slow"])
    runs = [run("fast", "i", 1, **optimum(5)), *(run("slow", name, 4, **optimum(5)) for name in "ij")]
    store.begin(tmp_path, made_up, runs)
    result = report(tmp_path)
    ranking = result.ranking.set_index("solver")
    assert list(ranking.index) == ["fast", "slow", "idle", VIRTUAL_BEST]
    assert list(ranking["rank"].fillna(0)) == [1, 2, 0, 0]
    assert list(ranking["par2_mean"].fillna(0)) == [1, 4, 0, 2.5]
    assert list(ranking["anytime_mean"].fillna(0)) == [1, 1, 0, 1]
    assert ranking["timeout"].sum() == ranking["unique"].sum() == 0
    assert list(result.families["par2_mean"].fillna(0)) == [1, 4, 0]
    assert list(result.comparisons["ratio"].fillna(0)) == pytest.approx([0.25, 0, 0])
    assert "left out" in result.notes["max"][0]
    assert "6 runs are still to do. They are left out" in (tmp_path / "report.html").read_text()
    assert "of those run so far" in (tmp_path / "cactus-max.svg").read_text()


def test_an_approximate_counter_is_marked(tmp_path):
    made_up = setup([question(task="count", answer=100)], "ab")
    entrants = made_up.entrants | {"b": replace(made_up.entrants["b"], tolerance=0.8)}
    store.begin(tmp_path, replace(made_up, entrants=entrants), [run("a", kind="count", value=100)])
    result = report(tmp_path)
    assert list(readable_ranking(result.ranking)["solver"]) == ["a", "b (approximate)", VIRTUAL_BEST]
    assert "b is approximate: an estimate within a factor of 1.8" in result.notes["count"][-1]


def test_a_competition_of_the_first_release_reports_the_same_rows(tmp_path):
    """The expected tables are those that the first release wrote."""
    report(shutil.copytree(SAMPLE, tmp_path / "copy"))
    for name in ("results.csv", "ranking.csv", "families.csv", "instances.csv"):
        released = read_csv(SAMPLE.with_name("competition-1-tables") / name)
        assert read_csv(tmp_path / "copy" / name).iloc[:, : released.shape[1]].equals(released), name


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
    (tmp_path / name).write_text(json.dumps({"format": store.FORMAT + 1}) + "\n")
    with pytest.raises(InputError, match="newer than this release"):
        report(tmp_path)
