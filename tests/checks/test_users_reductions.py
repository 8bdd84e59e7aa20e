"""A user's function gets the verdicts that ours get, a smallest counterexample, and its errors by line."""

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from lfree_bench import NotApplicableError, check
from lfree_bench.checks import cases, counterexamples


@pytest.fixture(autouse=True)
def in_empty_folder_without_plots(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("lfree_bench.reports.check_plots.solve_times", lambda _: None)


def labelled(label):
    def reduction(graph, equation):
        sums = [label(v) + label(w) for v, w in graph.edges]
        return [*map(label, graph), *sums], len(sums)

    return reduction


POWERS, ODD = labelled(lambda v: 3**v), labelled(lambda v: 2 * v + 1)


def smallest(results):
    return nx.from_graph6_bytes(results["counterexample"].dropna().iloc[-1].encode())


def test_with_no_graph_a_right_reduction_matches_on_all_small_graphs_and_some_larger():
    results = check(equations="x+y=z", reductions=[POWERS], backend="rc2")
    assert set(results["verdict"]) == {"match"} and set(results["structure"]) == {"holds"}
    assert [(results["vertices"] == n).sum() for n in range(1, 7)] == [1, 2, 4, 11, 34, 156]  # OEIS A000088
    assert results["vertices"].max() >= 20 and results["counterexample"].isna().all()


def test_a_mismatch_is_shrunk_to_a_graph_that_fails_by_itself_and_shows_its_strays():
    results = check("petersen", "x+y=z", reductions=ODD)
    graph = smallest(results)
    assert len(graph) <= 3 and check(graph, "x+y=z", reductions=ODD)["verdict"][0] == "mismatch"
    assert results["detail"][0].endswith("solutions that should not be there: 1+4=5, 3+3=6")


def test_a_fault_that_needs_a_larger_graph_is_shrunk_by_deletion(monkeypatch):
    def wrong_from_degree_7(graph, equation):
        elements, offset = POWERS(graph, equation)
        return elements, offset + any(degree >= 7 for _, degree in graph.degree)

    monkeypatch.setattr(counterexamples, "_numbered_graphs", tuple)  # a thousand cases that all match
    results = check("wheel:12", "x+y=z", reductions=wrong_from_degree_7)
    assert nx.is_isomorphic(smallest(results), nx.star_graph(7))


def test_a_fault_that_needs_one_numbering_of_a_small_graph_is_found():
    def wrong_for_one_edge(graph, equation):
        elements, offset = POWERS(graph, equation)
        return elements, offset + (list(graph.edges) == [(0, 2)] or len(graph) == 5)

    assert list(smallest(check("complete:5", "x+y=z", reductions=wrong_for_one_edge)).edges) == [(0, 2)]


def test_labels_that_coincide_are_named():
    detail = check("complete:4", "x+y=z", reductions=labelled(lambda v: 100 + v))["detail"][0]
    assert "listed more than once: 203" in detail and "no solution of its own stands for the edge" in detail


def test_a_right_reduction_of_another_shape_matches_though_its_structure_fails():
    def with_a_spare_solution(graph, equation):
        elements, offset = POWERS(graph, equation)
        return [*elements, 10**9, 2 * 10**9], offset + 1

    (case,) = check("cycle:5", "x+y=z", reductions=with_a_spare_solution).itertuples()
    assert (case.verdict, case.structure, case.counterexample) == ("match", "fails", None)


def test_a_congruence_is_for_users_reductions_alone():
    results = check("cycle:5", "x+y=z (mod 1009)", reductions=[POWERS, "max", "count"])
    assert list(results["verdict"]) == ["match", "not-applicable", "not-applicable"]
    assert "congruence" in results["detail"][1]
    assert check("cycle:5", "x+y=z (mod 7)", reductions=POWERS)["verdict"][0] == "mismatch"


def test_lambdas_run_with_several_jobs_and_keep_their_own_rows():
    results = check(
        "cycle:5", "x+y=z", reductions=[lambda *a: POWERS(*a), lambda *a: ([1], 7)], jobs=2, backend="rc2"
    )
    assert results[["reduction", "verdict"]].values.tolist() == [
        ["<lambda>", "match"],
        ["<lambda> (2)", "mismatch"],
    ]


def test_a_function_may_decline_a_case():
    def declining(graph, equation):
        raise NotApplicableError(f"not for {equation}")

    (case,) = check("cycle:5", "sidon", reductions=declining).itertuples()
    assert (case.verdict, case.detail) == ("not-applicable", "not for x+y=z+w")


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("return 1 // 0", "mine.py, line 3: ZeroDivisionError"),
        ("return graph.nodes[99]", "mine.py, line 3: KeyError: 99"),
        ("return (1 // v for v in graph), 0", "mine.py, line 3: ZeroDivisionError"),
        ("import beside; beside.fail()", "beside.py, line 2: ValueError: two lines"),
        ("raise SystemExit(0)", "mine.py, line 3: SystemExit"),
        ("while True: pass", "mine.py, line 3: the time limit ran out"),
        ("return [1, 2, 3]", "must return (elements, offset)"),
        ("return [1, 2.5], 0", "element 2: '2.5' is not an integer"),
        ("return [1, 2], None", "the offset: expected an integer"),
    ],
)
def test_an_error_in_the_function_is_reported_with_its_line(lfree, monkeypatch, body, reason):
    monkeypatch.setattr(cases, "_LEAST_TO_BUILD", 0.05 if "while" in body else 60)
    Path("beside.py").write_text("def fail():\n    raise ValueError('two\\nlines')\n")
    Path("mine.py").write_text(f"def f(graph, equation):\n    print('noise')\n    {body}\n")
    run = lfree("check", "cycle:5", "-e", "x+y=z", "--reduction", "mine.py:f", "--time-limit", 0, "--json")
    (case,) = json.loads(run.out)["cases"]
    assert (run.code, case["verdict"], case["structure"]) == (3, "undecided", None) and reason in case[
        "detail"
    ]


@pytest.mark.parametrize(
    ("source", "given", "reason"),
    [
        ("", "absent.py:f", "cannot read absent.py"),
        ("", "mine.py", "name the function too"),
        ("f = 3", "mine.py:f", "no function named f"),
        ("x = 1\ndef f(:", "mine.py:f", "mine.py, line 2: SyntaxError"),
        ("\n\nimport no_such_module", "mine.py:f", "mine.py, line 3: ModuleNotFoundError"),
    ],
)
def test_a_file_that_cannot_be_loaded_gets_one_line_and_exit_code_2(lfree, source, given, reason):
    Path("mine.py").write_text(source)
    run = lfree("check", "--reduction", given)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1) and reason in run.err
    assert not Path("check-results").exists()


def test_the_counterexample_is_printed_stored_and_on_the_page(lfree):
    Path("mine.py").write_text("def f(graph, equation):\n    return [2**v for v in graph], 0\n")
    run = lfree("check", "empty:5", "-e", "x+y=z", "--reduction", "mine.py:f")
    assert run.code == 1 and "2 vertices and no edges" in run.out and "not be there: 1+1=2" in run.out
    stored = pd.read_csv("check-results/results.csv")
    assert stored.iloc[0, -2:].to_dict() == {"structure": "fails", "counterexample": "A?"}
    assert (
        "<li>solutions that should not be there: 1+1=2</li>" in Path("check-results/report.html").read_text()
    )
