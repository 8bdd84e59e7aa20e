"""A check says `match` on the known values, and never when something is broken or unfinished."""

import json
from dataclasses import replace

import pandas as pd
import pytest

from lfree_bench import check, limits
from lfree_bench.backends.engine import solve_problem
from lfree_bench.reductions.section3_maximum import homogeneous
from lfree_bench.reductions.section3_maximum.maximum_reduction import (
    MaximumReduction,
    SubEquationFreeReduction,
    direct_map,
)
from lfree_bench.reductions.section4_approximation.approximation_reduction import ApproximationReduction
from lfree_bench.reductions.section5_proportion import gadget_search, proportion_reduction
from lfree_bench.reductions.section6_counting import counting_theorems
from lfree_bench.reductions.shared import labelling
from lfree_bench.reductions.shared.graph_map import GraphMap
from lfree_bench.runtime.control import Stopped


def only_case(graph, equation, reduction="max", **options):
    (case,) = check(graph, equation, reductions=reduction, **options).itertuples()
    return case


@pytest.mark.parametrize("equation", ["x+y+z=0", "2x+3y=5z+1", "x+y+z=3w", "a+b+c=d+e", "a+b+c=d+e+f"])
def test_petersen_has_independence_number_4(equation):
    case = only_case("petersen", equation)
    assert (case.verdict, case.found) == ("match", 4)


@pytest.mark.parametrize(
    ("graph", "equation", "count"),
    [
        ("petersen", "x+y=z", 76),
        ("petersen", "x+y=2z", 76),
        ("petersen", "x+y+z=w", 76),
        ("petersen", "x+y=z+w", 76),
        ("cube", "x+y=z+1", 35),
        ("cube", "x+2y+3w=z+1", 35),
    ],
)
def test_counts_decode_to_the_number_of_independent_sets(graph, equation, count):
    case = only_case(graph, equation, "count")
    assert (case.verdict, case.found) == ("match", count)


@pytest.mark.parametrize(
    ("equation", "share"),
    [
        ("x+y=z", "2/5"),
        ("x+y=z", "1/2"),
        ("x+y=z", "9/10"),
        ("x+y=2z", "1/3"),
        ("x+y=z+w", "3/4"),
        ("x+y=z+1", "3/4"),
    ],
)
def test_the_proportion_is_a_yes_at_the_independence_number_and_a_no_above(equation, share):
    case = only_case("cycle:5", equation, "proportion", proportion=share)
    assert case.verdict == "match" and "yes for k = 2, no for k = 3" in case.detail


def test_published_independence_numbers_are_found(shared_data):
    for entry in json.loads((shared_data / "graphs" / "index.json").read_text()):
        if entry["published_independence_number"] and entry["edges"] <= 250:
            results = check(shared_data / "graphs" / entry["file"], ["x+y=z", "2x+3y=5z+1"])
            assert set(results["verdict"]) == {"match"}
            assert set(results["found"]) == {entry["published_independence_number"]}


def unverified_labels(patch):
    """Edge labels that complete no solution, with the construction's own verification switched off."""
    patch.setattr(labelling, "choose", lambda design, *_: [(3**v,) for v in range(design.choices)])
    patch.setattr(
        homogeneous.HomogeneousScheme, "dependent_label", lambda _, e, ends, y: 1000 * sum(ends) + 1
    )


def wrong_offset(patch):
    offset = GraphMap.offset.fget
    patch.setattr(GraphMap, "offset", property(lambda self: offset(self) + 1))


def dependent_vertices(patch):
    patch.setattr(GraphMap, "project", lambda self, subset: [0, 1])


def sub_equations_ignored(patch):
    def embed(equation, request):
        labels = (1, 2, 10, 100, 1000)  # 1 and 2 solve 2y = z
        scheme = homogeneous.HomogeneousScheme(equation)
        patch.setattr(scheme, "vertex_label", lambda vertex, *_: labels[vertex], raising=False)
        return direct_map(labelling.label_graph(scheme, request.graph, request.control))

    patch.setattr(SubEquationFreeReduction, "embed", staticmethod(embed))


def g_not_maximal(patch):
    patch.setattr(ApproximationReduction, "vertices_of", MaximumReduction.vertices_of)


def alpha_too_generous(patch):
    patch.setattr(ApproximationReduction, "slope", 1)


def gadget_ratio_understated(patch):
    def find(*arguments):
        gadget = gadget_search.find_gadget(*arguments)
        return replace(gadget, free=gadget.free[1:])

    patch.setattr(proportion_reduction, "find_gadget", find)


def copies_left_out(patch):
    patch.setattr(proportion_reduction, "copies_and_padding", lambda *_: (0, 0))


def r_too_small(patch):
    patch.setattr(counting_theorems.Theorem, "papers_repetitions", lambda _: [5])


def wrong_end_of_z(patch):
    patch.setattr(counting_theorems.CopiesTheorem, "answer_index", 0)


@pytest.mark.parametrize(
    ("reduction", "graph", "equation", "fault", "complaint"),
    [
        ("max", "cycle:5", "x+y=z", unverified_labels, "where the graph gives 2"),
        ("max", "cycle:5", "x+y=z+1", wrong_offset, "the set gives 1 where the graph gives 2"),
        ("max", "cycle:5", "x+y=z", dependent_vertices, "not independent"),
        ("sub-equation-free", "cycle:5", "7x+2y=z", sub_equations_ignored, "solves a proper sub-equation"),
        ("approximation", "petersen", "x+y=z", g_not_maximal, "not maximal"),
        ("approximation", "petersen", "x+y=z", alpha_too_generous, "gives the ratio"),
        ("proportion", "cycle:5", "x+y=z", gadget_ratio_understated, "maps back to only"),
        ("proportion", "cycle:5", "x+y=z", copies_left_out, "proportion does not match"),
        ("count", "cycle:4", "x+y=z", r_too_small, "does not decode"),
        ("count", "cycle:4", "x+y=z+w", wrong_end_of_z, "number of independent sets is wrong"),
    ],
)
def test_a_planted_fault_is_a_mismatch_and_exit_code_1(
    lfree, monkeypatch, tmp_path, reduction, graph, equation, fault, complaint
):
    options = {"proportion": "3/5"} if reduction == "proportion" else {}
    assert only_case(graph, equation, reduction, **options).verdict == "match"
    fault(monkeypatch)
    monkeypatch.setattr("lfree_bench.reports.check_plots.image_bytes", lambda *_: b"")  # drawing is slow
    flags = [f"--{name}={value}" for name, value in options.items()]
    run = lfree("check", graph, "-e", equation, "--reduction", reduction, "--out", tmp_path, *flags)
    (case,) = pd.read_csv(tmp_path / "results.csv").itertuples()
    assert (run.code, case.verdict) == (1, "mismatch")
    assert complaint in case.detail and complaint in run.out


@pytest.mark.parametrize("reduction", ["max", "sub-equation-free", "approximation", "count"])
def test_a_time_out_is_undecided(reduction):
    case = only_case("petersen", "x+y=z", reduction, time_limit=1e-9)
    assert (case.verdict, case.found) == ("undecided", None) and "time limit" in case.detail


def test_the_right_size_without_a_proof_is_undecided(monkeypatch):
    def unproved(*arguments, **options):
        result = solve_problem(*arguments, **options)
        return replace(result, status="feasible", upper_bound=result.size + 1)

    monkeypatch.setattr("lfree_bench.checks.graph_and_set.solve_problem", unproved)
    case = only_case("petersen", "x+y=z")
    assert (case.verdict, case.found) == ("undecided", None) and "4 to 5" in case.detail


def test_a_time_out_on_the_graph_is_undecided(monkeypatch):
    def stopped(graph, control):
        raise Stopped

    monkeypatch.setattr("lfree_bench.graph_solvers.graph_answers.maximum_independent_set", stopped)
    assert only_case("petersen", "x+y=z").detail == "the time limit ran out on the graph; the structure holds"


def test_cases_that_cannot_run_give_their_reasons():
    with limits(elements=100):
        results = check(["cycle:5", "cube"], "x+y=z+1", reductions="count")
    assert list(results["verdict"]) == ["not-applicable", "undecided"]
    assert "bipartite" in results["detail"][0] and "limit is 100" in results["detail"][1]
