"""The structure holds exactly when the integers have the lemma's solutions, with or without the optima."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from brute import independent_sets
from hypothesis import given
from lemmas import SEEDS, equations, graphs, solution_sets

from lfree_bench import InputError, check, reduce
from lfree_bench.checks import graph_and_set
from lfree_bench.checks.isomorphism import isomorphism
from lfree_bench.model.equation import System
from lfree_bench.model.graph import Graph
from lfree_bench.runtime.control import Control

ALL_FIVE = ["max", "sub-equation-free", "approximation", "proportion", "count"]


def only_case(graph, equation, reduction="max", **options):
    options |= {"proportion": "3/4"} if reduction == "proportion" else {}
    (case,) = check(graph, equation, reductions=[reduction], **options).itertuples()
    return case


def ours(graph, equation):
    """Sorted, so the order says nothing of which element is which."""
    built = reduce(equation, graph)
    return built.instance.problem.elements, built.offset


def renumbered(graph, random):
    order = random.sample(range(len(graph)), len(graph))
    return Graph.joining(range(len(graph)), ((order[v], order[w]) for v, w in graph.edges))


def test_isomorphism_agrees_with_networkx_where_refinement_alone_cannot_tell():
    random, rook = Random(0), nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    steps = ((0, 1), (1, 0), (1, 1))
    shrikhande = nx.Graph(((a, b), ((a + c) % 4, (b + d) % 4)) for a, b in rook for c, d in steps)
    pool = [rook, shrikhande, nx.disjoint_union(rook, shrikhande), nx.disjoint_union(rook, rook)]
    # These are connected and regular, and a first guess can be wrong.
    pool += [
        nx.complement(nx.disjoint_union_all(map(nx.cycle_graph, sizes))) for sizes in ((3, 4, 5), (4, 8))
    ]
    pool += [nx.random_regular_graph(3, 8, seed) for seed in range(8)]
    pool += [nx.gnm_random_graph(6, 4, seed) for seed in range(10)]
    pool = [nx.convert_node_labels_to_integers(graph) for graph in pool]
    for i, first in enumerate(pool):
        for j, second in enumerate(pool):
            other = renumbered(second, random)
            image = isomorphism(Graph.of(first), other, Control())
            assert (image is not None) == (i == j or (min(i, j) > 5 and nx.is_isomorphic(first, second)))
            if image:
                assert Graph.joining(other.nodes, ((image[v], image[w]) for v, w in first.edges)) == other


@pytest.mark.parametrize("reduction", ALL_FIVE)
def test_the_structure_is_reported_though_the_graph_times_out(monkeypatch, reduction):
    monkeypatch.setattr(graph_and_set, "_timed", lambda *_: (None, 0.0))
    case = only_case("cube", "x+y=z", reduction)
    assert (case.verdict, case.structure) == ("undecided", "holds")


@pytest.mark.parametrize(
    ("reduction", "equation"),
    [*((name, "x+y=z") for name in ALL_FIVE), ("count", "x+y=z+w"), ("count", "x+y+z=w")],
)
def test_a_stray_that_the_construction_missed_fails_the_structure(monkeypatch, reduction, equation):
    build = graph_and_set.build_reduction

    def planted(*arguments, **options):
        built = build(*arguments, **options)
        *others, last = built.instances
        *terms, _ = last.problem.systems[0].equations[0].coefficients
        stray = sum(c * x for c, x in zip(terms, sorted(built.graph_map.labels)[::-1], strict=False))
        instance = replace(last, problem=last.problem.on([*last.problem.elements, stray]))
        graph_map = replace(built.graph_map, padding=(*built.graph_map.padding, stray))
        return replace(
            built,
            instances=(*others, instance),
            graph_map=built.graph_map if reduction == "count" else graph_map,
        )

    monkeypatch.setattr(graph_and_set, "build_reduction", planted)
    monkeypatch.setattr(graph_and_set, "_timed", lambda *_: (None, 0.0))
    case = only_case("cycle:4", equation, reduction)
    assert (case.verdict, case.structure) == ("mismatch", "fails") and "should not be there" in case.detail


@given(equations(homogeneous=True), graphs(10), SEEDS)
def test_the_labels_are_recovered_from_the_integers_in_any_order(equation, graph, seed):
    def shuffled(graph, text):
        elements, offset = ours(graph, text)
        return Random(seed).sample(elements, len(elements)), offset

    assert only_case(graph, System.of(equation), shuffled, time_limit=0).structure == "holds"


def test_a_structure_that_holds_implies_the_claim_on_random_sets():
    random, verdicts = Random(0), []
    for _ in range(400):
        graph = nx.graph_atlas(random.randrange(1, 15))
        elements = random.sample(range(1, 25), len(graph) + len(graph.edges))
        if (structure := _structure_of(graph, elements)) == "holds":
            optimum = max(map(len, independent_sets(elements, solution_sets((1, 1, -1), 0, elements))))
            assert optimum == max(map(len, independent_sets(graph, graph.edges))) + len(graph.edges)
        verdicts.append((structure, bool(graph.edges)))
    assert verdicts.count(("holds", True)) > 5 and verdicts.count(("fails", True)) > 100


def _structure_of(graph, elements):
    return only_case(graph, "x+y=z", lambda *_: (elements, len(graph.edges)), time_limit=0).structure


def test_the_set_of_another_graph_with_the_same_degrees_fails():
    other = nx.random_regular_graph(3, 60, seed=5)
    case = only_case("cubic:60", "x+y=z", lambda _, text: ours(other, text), time_limit=0)
    assert (case.verdict, case.structure) == ("undecided", "fails")


def test_a_wrong_offset_is_a_mismatch_with_neither_optimum():
    def off_by_one(graph, equation):
        return ours(graph, equation)[0], len(graph.edges) + 1

    case = only_case("cubic:200", "x+y=z", off_by_one, time_limit=0)
    assert (case.verdict, case.structure) == ("mismatch", "fails") and "make the offset 300" in case.detail
    assert len(nx.from_graph6_bytes(case.counterexample.encode())) == 1


@pytest.mark.parametrize(
    ("graph", "equation"),
    [
        ("cubic:300", "x+y=z"),
        ("cubic:500", "x+y=z+w"),
        pytest.param("cubic:10000", "x+y=z", marks=pytest.mark.slow),
    ],
)
def test_the_structure_of_a_large_set_holds_until_a_stray_is_planted(graph, equation):
    def planted(graph, text):
        (*elements, x, y), offset = ours(graph, text)
        return [*elements, x, y, x + y - (elements[0] if "w" in text else 0)], offset + 1

    results = check(graph, equation, reductions=["max", ours, planted], time_limit=0)
    assert list(results["structure"]) == ["holds", "holds", "fails"]
    assert set(results["verdict"]) == {"undecided"}


@pytest.mark.parametrize("reduction", ["max", "proportion", ours])
def test_a_known_independence_number_replaces_the_graphs_side(monkeypatch, reduction):
    monkeypatch.setattr(graph_and_set, "_timed", None)
    right = only_case("petersen", "x+y=z", reduction, independence_number=4)
    assert right.verdict == "match" and "was given" in right.detail
    for number in (3, 5):
        wrong = only_case("petersen", "x+y=z", reduction, independence_number=number)
        assert (wrong.verdict, wrong.structure, wrong.counterexample) == ("mismatch", "holds", None)
        assert "doubt the given number" in wrong.detail


@pytest.mark.parametrize(
    ("graphs", "numbers", "reason"),
    [(None, 4, "for each graph"), (["cube", "petersen"], [4], "for each graph"), ("cube", 9, "8 vertices")],
)
def test_independence_numbers_that_do_not_fit_the_graphs_are_refused(graphs, numbers, reason):
    with pytest.raises(InputError, match=reason):
        check(graphs, independence_number=numbers)
