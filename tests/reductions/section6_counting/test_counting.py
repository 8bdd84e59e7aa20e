"""Section 6, against the definitions."""

from collections import Counter
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from brute import independent_sets
from hypothesis import assume, given
from hypothesis import strategies as st
from lemmas import SEEDS, build, equations, graphs, solutions_in

from lfree_bench import count, decode, limits, reduce
from lfree_bench.errors import InputError
from lfree_bench.graph_solvers.graph_answers import edge_profile
from lfree_bench.model.equation import Equation
from lfree_bench.model.graph import Graph
from lfree_bench.reductions.section6_counting.counting_theorems import (
    CopiesTheorem,
    SidonTheorem,
    theorem_for,
)
from lfree_bench.reductions.section6_counting.decoding import (
    Weights,
    interpolate,
    interpolate_digits,
    read_digits,
    total,
)
from lfree_bench.runtime.control import Control

DIGITS = st.lists(st.integers(0, 1000), min_size=1, max_size=8)


@given(equations() | st.just(Equation((1, -1, 1, -1))), graphs(2), st.integers(1, 2), SEEDS)
def test_the_sets_have_the_solutions_and_the_count_that_the_lemmas_give(equation, graph, r, seed):
    theorem = theorem_for(equation, len(graph), len(graph.edges))
    assume(r <= len(graph.edges) + 1 and len(graph) <= 3)
    # The lemmas hold for every r, and the paper's is too large to list. The first set is cut from the second.
    labelling, _ = theorem.construct(Graph.of(graph), [r, 2], Control(seed=seed))
    found = solutions_in(equation, labelling.elements)
    clashes = r * (r - 1) // 2 if isinstance(theorem, SidonTheorem) else 0
    assert len(found) == len(graph.edges) * (r + clashes if isinstance(theorem, CopiesTheorem) else r + 1)

    spanned = Counter(
        len(graph.subgraph(chosen).edges) for k in range(len(graph) + 1) for chosen in combinations(graph, k)
    )
    z = theorem.z_vector([spanned[j] for j in range(len(graph.edges) + 1)])
    assert len(independent_sets(labelling.elements, found)) == total(z, theorem.weights(r))
    assert z[theorem.answer_index] == len(independent_sets(graph, graph.edges))


@given(DIGITS)
def test_lemma_6_3_reads_the_digits_in_a_rational_base(z):
    weights = Weights(3**32, 4**32)
    count = sum(z_t * weights.low ** (len(z) - 1 - t) * weights.high**t for t, z_t in enumerate(z))
    assert read_digits(count, weights, len(z) - 1) == z


@given(DIGITS)
def test_interpolation_recovers_the_coefficients(z):
    weights = [Weights(3, r + 3) for r in range(1, len(z) + 1)]
    counts = [sum(z_t * 3 ** (len(z) - 1 - t) * high**t for t, z_t in enumerate(z)) for _, high in weights]
    assert interpolate(counts, weights) == z


@given(st.lists(st.integers(0, 4095), min_size=1, max_size=12))
def test_three_points_recover_any_number_of_coefficients_below_the_product_of_the_weights(z):
    weights = [Weights(3**r, 4**r) for r in (1, 2, 3)]
    assert interpolate_digits([total(z, pair) for pair in weights], weights, len(z) - 1) == z


@given(equations(arities=(3, 4, 5, 7, 9)), graphs(10))
def test_the_small_values_of_r_determine_z_and_lie_below_the_papers(equation, graph):
    theorem = theorem_for(equation, len(graph), len(graph.edges))
    z, small = theorem.z_vector(edge_profile(graph)), theorem.small_repetitions()
    assert theorem.solve(small, [total(z, theorem.weights(r)) for r in small]) == z
    papers = theorem.papers_repetitions()
    assert list(papers) == list(small) or papers[0] > small[-1]


def test_the_pentagons_count_is_decoded_for_seven_variables(tmp_path):
    reduce("a+b+c+d=e+f+g", "cycle:5", reduction="count", out=tmp_path / "s.json")
    files = sorted(tmp_path.iterdir())
    counts = [count(file).count for file in files]
    assert len(files) == 2 and decode(files, counts=counts).count == 11
    with pytest.raises(InputError, match="each of the reduction's 2 instances"):
        decode(files[1], counts=counts[1])
    for wrong in ([counts[0] + 1, counts[1]], [counts[0], counts[1] - 1], counts[::-1]):
        with pytest.raises(InputError, match="no graph of this size"):
            decode(files, counts=wrong)


@pytest.mark.parametrize(("equation", "most"), [("x+y=z", 70), ("x+y=z+1", 70), ("x+y+z=w", 50)])
def test_a_set_beyond_the_limits_gives_way_to_small_ones_that_decode_under_any_limits(equation, most):
    with limits(elements=most):
        reduction = reduce(equation, "path:4", reduction="count")
    assert len(reduction.instances) > 1
    assert decode(reduction, counts=[count(instance) for instance in reduction.instances]).count == 8


def test_stored_counting_instances_still_decode():
    samples = Path(__file__).parents[2] / "samples"
    for pattern, expected in (("count-one-r-1.json", 5), ("count-small-r-1-*.json", 11)):
        files = sorted(samples.glob(pattern))
        assert decode(files, counts=[count(file) for file in files]).count == expected


def test_petersen_needs_r_61():
    reduction = build("count", "x+y=z", nx.petersen_graph())
    assert (reduction.parameters["r"], len(reduction.instance.problem.elements)) == (61, 1855)


def test_a_multiple_of_the_sidon_equation_is_interpolated():
    assert len(build("count", "2x+2y=2z+2w", nx.path_graph(3)).instances) == 3


@pytest.mark.parametrize("equation", ["x+y=z", "x+y+z=w", "sidon", "x+y=z+1"])
def test_a_count_that_is_off_by_one_is_refused(equation):
    reduction = build("count", equation, nx.path_graph(3))
    *others, last = reduction.set_counts([5, 2, 1])
    assert reduction.decode_counts([*others, last]).independent_sets == 5
    for wrong in (last - 1, last + 1, 0, -last):
        with pytest.raises(InputError, match="no graph of this size"):
            reduction.decode_counts([*others, wrong])
