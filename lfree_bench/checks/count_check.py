"""The check of Section 6: counts of free subsets decode to the graph's own counts."""

import numpy as np

from lfree_bench.checks.graph_and_set import Sides, require
from lfree_bench.checks.structure import counting_faults, solution_sets
from lfree_bench.errors import InputError, VerificationError
from lfree_bench.graph_solvers import graph_answers
from lfree_bench.reductions.section6_counting.counting_reduction import CountingReduction
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.finder import build_hypergraph


def check_count(sides: Sides) -> str:
    outcome, reduction = sides.outcome, sides.build("count", in_haste=True)
    assert isinstance(reduction, CountingReduction)
    sides.confirm_structure(lambda control: _faults(sides, reduction, control))
    by_size = sides.ask_graph(graph_answers.independent_sets_by_size)
    outcome.expected = sum(by_size)
    z = tuple(reduction.theorem.z_vector(sides.ask_graph(graph_answers.edge_profile)))

    counts = [sides.count(instance.problem).count or 0 for instance in reduction.instances]
    try:
        decoded = reduction.decode_counts(counts)
    except InputError:
        raise VerificationError("the number of free subsets does not decode to that of any graph") from None
    outcome.found = decoded.independent_sets
    require(outcome.found == outcome.expected, "the decoded number of independent sets is wrong")
    require(decoded.z == z, "the decoded vector z differs from the graph's")
    require(_with_every_edge_label(sides, reduction) == by_size, "Corollary 3.3 fails for some size")

    values = [instance.provenance["parameters"]["r"] for instance in reduction.instances]
    span = str(values[0]) if len(values) == 1 else f"{values[0]}..{values[-1]}"
    return f"r = {span}; all {len(z)} values z_t agree, and Corollary 3.3 holds for all {len(by_size)} sizes"


def _faults(sides: Sides, reduction: CountingReduction, control: Control) -> list[str]:
    for instance in reduction.instances:
        problem, shape = instance.problem, reduction.theorem.shape(instance.provenance["parameters"]["r"])
        found = solution_sets(problem, build_hypergraph(problem, control))
        if faults := counting_faults(problem, found, sides.graph, reduction.graph_map, shape):
            return faults
    return []


def _with_every_edge_label(sides: Sides, reduction: CountingReduction) -> tuple[int, ...]:
    """Corollary 3.3: the free subsets of A_V and A_E that hold all of A_E, counted by size."""
    graph_map = reduction.graph_map
    problem = reduction.instances[0].problem.on(graph_map.labels)
    position = {element: vertex for vertex, element in enumerate(problem.elements)}
    vertices = np.array(sorted(position[label] for label in graph_map.vertex_labels), np.int64)
    given = {position[label] for labels in graph_map.edge_labels for label in labels}
    hypergraph = build_hypergraph(problem)
    require(not any(given.issuperset(edge) for edge in hypergraph.edges()), "the edge labels hold a solution")
    counts = sides.count(hypergraph.induced(vertices, given), "by-size").by_size or ()
    return tuple(count for count in counts if count)
