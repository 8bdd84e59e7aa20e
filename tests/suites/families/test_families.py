from random import Random

import networkx as nx
import pytest

from lfree_bench.errors import TooLargeError
from lfree_bench.formats.graphs import load_graph
from lfree_bench.suites.families import codes, graph_families, model_rb, set_families


def independence_number(graph):
    return nx.max_weight_clique(nx.complement(graph), weight=None)[1]


def test_the_sets_are_what_their_names_say():
    assert list(*set_families.interval(4, -1)) == [-1, 0, 1, 2]
    assert list(*set_families.squares(4)) == [1, 4, 9, 16]
    by_division = [p for p in range(2, 600) if all(p % q for q in range(2, p))]
    for n in range(1, 100):
        assert list(*set_families.primes(n)) == by_division[:n]


def test_a_random_subset_has_its_size_and_density_and_follows_its_seed():
    first, again, other = (next(set_families.random_subset(Random(seed), 50, 0.25)) for seed in (0, 0, 1))
    assert first == again != other
    assert len(set(first)) == 50 and min(first) >= 1 and 150 < max(first) <= 200


@pytest.mark.parametrize("n", [2, 3, 5, 8])
@pytest.mark.parametrize("tightness", [0.25, 0.99])
def test_the_planted_set_of_model_rb_is_a_maximum_independent_set(n, tightness):
    for seed in range(4):
        [source] = model_rb.model_rb(Random(seed), n, 0.8, tightness, 1.0)
        graph = source.graph()
        assert not graph.subgraph(source.planted).edges
        assert len(source.planted) == independence_number(graph) == n


def test_model_rb_has_the_shape_of_the_published_frb30_graphs():
    [source] = model_rb.model_rb(Random(0), 30, 0.8, 0.25, 1.0)
    assert len(source.nodes) == 450 and 17_300 < len(source.edges) < 18_300


def test_random_graphs_have_their_parameters():
    [regular], [dense] = graph_families.regular(Random(0), 12, 5), graph_families.gnp(Random(0), 60, 0.25)
    assert {degree for _, degree in regular.graph().degree} == {5}
    assert len(dense.nodes) == 60 and 380 < len(dense.edges) < 500


@pytest.mark.parametrize(
    ("errors", "n", "file"),
    [("1dc", 6, "1dc.64.txt"), ("1tc", 6, "1tc.64.txt"), ("1zc", 7, "sloane_1zc_128.gph")],
)
def test_code_graphs_are_sloanes(shared_data, errors, n, file):
    [source] = codes.code(n, errors)
    assert nx.vf2pp_is_isomorphic(source.graph(), load_graph(shared_data / "graphs" / file).graph)


# Sloane's challenge graphs (OEIS A265032), and the Hamming bound's A(5, 3) = 4.
@pytest.mark.parametrize(
    ("errors", "n", "largest"), [("1dc", 6, 10), ("2dc", 7, 5), ("1et", 6, 18), ("hamming", 5, 4)]
)
def test_code_graphs_have_the_published_largest_codes(errors, n, largest):
    [source] = codes.code(n, errors)
    graph = source.graph()
    assert (
        sum(independence_number(graph.subgraph(part)) for part in nx.connected_components(graph)) == largest
    )


def test_huge_sizes_are_refused_before_any_work():
    for sources in (
        set_families.primes(10**13),
        codes.code(60, "1dc"),
        model_rb.model_rb(Random(0), 5000, 0.8, 0.25, 1),
    ):
        with pytest.raises(TooLargeError):
            next(sources)
