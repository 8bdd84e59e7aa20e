"""Section 3, against the definitions."""

from collections import Counter
from itertools import combinations

import networkx as nx
import pytest
from brute import independent_sets
from hypothesis import assume, given
from lemmas import SEEDS, build, edge_solutions, equations, graphs, solution_sets, solutions_in

from lfree_bench.errors import InputError, NotApplicableError, TooLargeError, VerificationError
from lfree_bench.model.equation import Equation
from lfree_bench.model.graph import Graph
from lfree_bench.reductions.section3_maximum.homogeneous import HomogeneousScheme
from lfree_bench.reductions.shared.colouring import three_colouring
from lfree_bench.reductions.shared.standard_form import has_mixed_signs, standard_form


@given(equations(homogeneous=True, arities=(3, 4, 5, 6)))
def test_the_standard_form_is_the_same_equation_in_the_order_of_lemma_3_1(equation):
    form = standard_form(equation)
    left = [*form.ends, *form.free]
    assert sorted([*left, -form.dependent]) in (sorted(s * c for c in equation.coefficients) for s in (1, -1))
    assert left == sorted(left) and left[-2] > 0 and sum(left) > 0
    assert (form.dependent > 0) == has_mixed_signs(equation)


@given(equations(), graphs(where=lambda graph: len(graph.edges) < 6), SEEDS)
def test_a_three_colourable_graph_gets_one_solution_for_each_edge_and_no_other(equation, graph, seed):
    reduction = build("max", equation, graph, seed=seed)
    elements = reduction.instance.problem.elements
    assert len(elements) == len(graph) + (equation.arity - 2) * len(graph.edges)
    assert solutions_in(equation, elements) == edge_solutions(reduction.graph_map)
    assert not has_mixed_signs(equation) or all(x > 0 for x in elements)


@pytest.mark.parametrize("coefficients", [(1, 1, 1, -1, -2), (2, 3, -1, -1, -1), (1, 1, 1, -1, -1, -1)])
@pytest.mark.parametrize("constant", [0, 7])
def test_five_and_six_variables_get_one_solution_for_each_edge(coefficients, constant):
    equation = Equation(coefficients, constant)
    reduction = build("max", equation, nx.path_graph(3))
    assert solutions_in(equation, reduction.instance.problem.elements) == edge_solutions(reduction.graph_map)


@given(equations(homogeneous=True), graphs(), SEEDS)
def test_the_sub_equation_free_set_solves_no_equation_with_terms_deleted(equation, graph, seed):
    reduction = build("sub-equation-free", equation, graph, seed=seed)
    elements = reduction.instance.problem.elements
    assert solutions_in(equation, elements) == edge_solutions(reduction.graph_map)
    for kept in range(1, equation.arity):
        assert not any(solution_sets(part, 0, elements) for part in combinations(equation.coefficients, kept))


@given(equations(homogeneous=False), graphs(5), SEEDS)
def test_the_avoided_set_adds_no_solution(equation, graph, seed):
    avoided = build("max", equation, graph, seed=seed).graph_map.vertex_labels[:2]  # the likeliest to clash
    assume(avoided)
    reduction = build("max", equation, graph, seed=seed, avoid=avoided)
    elements = reduction.instance.problem.elements
    assert set(avoided).isdisjoint(elements)
    assert solutions_in(equation, elements + avoided) == edge_solutions(reduction.graph_map)


@given(equations(arities=(3,)), graphs(5), SEEDS)
def test_independent_sets_match_the_free_subsets_that_hold_every_edge_label(equation, graph, seed):
    reduction = build("max", equation, graph, seed=seed)
    elements = reduction.instance.problem.elements
    edge_labels = set(elements).difference(reduction.graph_map.vertex_labels)
    free = independent_sets(elements, solutions_in(equation, elements))
    lifted = [frozenset(reduction.free_subset(chosen)) for chosen in independent_sets(graph, graph.edges)]
    assert Counter(lifted) == Counter(subset for subset in free if subset >= edge_labels)


@pytest.mark.parametrize("equation", [Equation((1, 1, -1)), Equation((1, 1, -1), 1), Equation((2, 2, 3), -4)])
def test_every_free_subset_maps_back_within_the_offset_even_if_edges_were_subdivided(equation):
    graph = nx.complete_graph(4)
    reduction = build("max", equation, graph)
    elements = reduction.instance.problem.elements
    free = independent_sets(elements, solutions_in(equation, elements))
    assert bool(reduction.graph_map.detours) != equation.homogeneous
    assert max(map(len, free)) == 1 + reduction.offset
    assert all(frozenset(reduction.free_subset([v])) in free for v in graph)
    assert all(len(s) - reduction.offset <= len(reduction.independent_set(s)) <= 1 for s in free)


def test_three_colours_suffice_at_maximum_degree_three():
    half = nx.Graph([(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)])
    bridged = nx.disjoint_union(half, half)
    bridged.add_edge(0, 5)
    cubic = [nx.random_regular_graph(3, 6 + 2 * (seed % 10), seed=seed) for seed in range(200)]
    for graph in map(Graph.of, [bridged, nx.tutte_graph(), *cubic]):
        colours = three_colouring(graph)
        cliques = {v for c in nx.find_cliques(nx.Graph(graph.edges)) if len(c) == 4 for v in c}
        assert all(colours[v] != colours[w] or v in cliques for v, w in graph.edges)


def test_the_labels_depend_on_the_seed_alone():
    first, again, other = (build("max", "x+y=z", nx.petersen_graph(), seed=seed) for seed in (0, 0, 1))
    assert first.instance == again.instance
    assert first.instance.problem != other.instance.problem


def test_coefficients_of_any_size_are_exact():
    equation = Equation((10**40 + 1, 7, -(10**30)), 10**50)
    reduction = build("max", equation, nx.cycle_graph(5))
    assert solutions_in(equation, reduction.instance.problem.elements) == edge_solutions(reduction.graph_map)


@pytest.mark.parametrize(
    ("method", "fault", "complaint"),
    [
        ("dependent_label", lambda self, edge, ends, free: 7 * sum(ends), "is not a solution"),
        ("vertex_label", lambda self, vertex, *_: 10**vertex * (vertex + 1) if vertex else 10, "every draw"),
    ],
)
def test_a_construction_that_breaks_its_lemma_is_withheld(monkeypatch, method, fault, complaint):
    monkeypatch.setattr(HomogeneousScheme, method, fault)
    with pytest.raises(VerificationError, match=complaint):
        build("max", "x+y=z", nx.path_graph(3))


@pytest.mark.parametrize(
    ("name", "equation", "graph", "options", "error", "reason"),
    [
        ("max", "x=2y", nx.path_graph(2), {}, NotApplicableError, "three variables"),
        ("max", "2x+2y=4z+1", nx.path_graph(2), {}, NotApplicableError, "no integer solutions"),
        ("max", "ap4", nx.path_graph(2), {}, NotApplicableError, "system"),
        ("max", "x+y=z", nx.path_graph(2), {"avoid": [1]}, NotApplicableError, "is homogeneous"),
        ("max", "x+y=z+1", nx.path_graph(2), {"avoid": [2, 3]}, InputError, "must itself be free"),
        ("max", "x+y=z", nx.path_graph(2), {"at_least": -1}, InputError, "negative"),
        ("max", "a+b+c+d=e+f+g+h", nx.complete_graph(60), {}, TooLargeError, "steps"),
        ("sub-equation-free", "x+y=z+1", nx.path_graph(2), {}, NotApplicableError, "homogeneous equations"),
        ("approximation", "x+y=z", nx.star_graph(4), {}, NotApplicableError, "of degree 4"),
        ("count", "x+y=z+1", nx.cycle_graph(5), {}, NotApplicableError, "bipartite"),
        ("count", "x+y=z", nx.complete_graph(60), {}, TooLargeError, "elements"),
        ("count", "sidon", nx.complete_graph(30), {}, TooLargeError, "436 instances"),
        ("count", "x+y=z", nx.path_graph(2), {"at_least": 1}, InputError, "does not apply"),
    ],
)
def test_what_a_reduction_does_not_cover_is_refused_before_any_draw(
    monkeypatch, name, equation, graph, options, error, reason
):
    monkeypatch.delattr("lfree_bench.reductions.shared.labelling.choose")
    with pytest.raises(error, match=reason):
        build(name, equation, graph, **options)
