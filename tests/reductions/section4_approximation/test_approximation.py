"""Lemma 4.1, on every free subset."""

from fractions import Fraction

import networkx as nx
import pytest
from brute import independent_sets
from hypothesis import given
from lemmas import SEEDS, build, equations, graphs, solutions_in

from lfree_bench.model.equation import Equation


def assert_guarantee(equation, graph, seed=0):
    reduction = build("approximation", equation, graph, seed=seed)
    elements = reduction.instance.problem.elements
    free = independent_sets(elements, solutions_in(equation, elements))
    best, alpha = max(map(len, free)), max(map(len, independent_sets(graph, graph.edges)))
    assert best == alpha + reduction.offset
    for subset in filter(None, free):
        chosen = reduction.independent_set(subset)
        assert not any(graph.has_edge(v, w) for v in chosen for w in chosen)
        assert len(chosen) >= len(subset) - reduction.offset
        # No smaller error than the one that g's result has may allow this subset.
        assert reduction.allowed_ratio(Fraction(alpha, len(chosen)) - 1) <= Fraction(best, len(subset))


@given(equations(), graphs(3, where=len), SEEDS)
def test_g_keeps_the_guarantee_on_every_free_subset(equation, graph, seed):
    assert_guarantee(equation, graph, seed)


@pytest.mark.parametrize("constant", [0, 1])
def test_k4_components_are_covered(constant):
    assert_guarantee(
        Equation((1, 1, -1), constant), nx.disjoint_union(nx.complete_graph(4), nx.path_graph(2))
    )


@pytest.mark.parametrize(("equation", "slope"), [("x+y=z", 7), ("sidon", 13)])
def test_alpha_is_that_of_the_lemma(equation, slope):
    assert build("approximation", equation, nx.path_graph(2)).allowed_ratio(Fraction(1)) == 1 + Fraction(
        1, slope
    )
