from collections import Counter
from itertools import combinations

import networkx as nx
import pytest
from brute import independent_sets

from lfree_bench.graph_solvers import graph_answers
from lfree_bench.runtime.control import Control, Stopped


@pytest.mark.parametrize("density", [0.06, 0.1, 0.2, 0.5, 0.9])
def test_the_independence_number_agrees_with_networkx(density, monkeypatch):
    for seed in range(12):
        if seed == 6:  # from here the exact search must find the optimum without a good start
            monkeypatch.setattr(
                "lfree_bench.graph_solvers.branch_and_bound.large_independent_set", lambda *_: 0
            )
        graph = nx.gnp_random_graph(20 + 5 * (seed % 6), density, seed=seed)
        _, expected = nx.max_weight_clique(nx.complement(graph), weight=None)
        assert graph_answers.independence_number(graph) == expected


@pytest.mark.parametrize("seed", range(20))
def test_both_counts_agree_with_listing_every_subset(seed):
    graph = nx.gnp_random_graph(seed % 10, 0.4, seed=seed)
    sizes = Counter(map(len, independent_sets(graph, graph.edges)))
    subsets = (chosen for k in range(len(graph) + 1) for chosen in combinations(graph, k))
    spanned = Counter(sum(v in chosen and w in chosen for v, w in graph.edges) for chosen in subsets)
    assert Counter(dict(enumerate(graph_answers.independent_sets_by_size(graph)))) == sizes
    assert Counter(dict(enumerate(graph_answers.edge_profile(graph)))) == spanned


def test_the_dodecahedron_has_5828_independent_sets():
    assert sum(graph_answers.independent_sets_by_size(nx.dodecahedral_graph())) == 5828


@pytest.mark.parametrize("answer", [graph_answers.independence_number, graph_answers.edge_profile])
def test_a_cancelled_search_gives_no_answer(answer):
    control = Control()
    control.cancel()
    with pytest.raises(Stopped):
        answer(nx.petersen_graph(), control)
