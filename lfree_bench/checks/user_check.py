"""The check of a user's own reduction: is the optimum the independence number plus its offset?"""

from collections import Counter

from lfree_bench.checks.cases import Product, Undecided
from lfree_bench.checks.graph_and_set import Sides, require
from lfree_bench.checks.label_recovery import recover_labels, suspects
from lfree_bench.checks.structure import map_faults, show_set, show_solutions, solution_faults, solution_sets
from lfree_bench.errors import TooLargeError, VerificationError
from lfree_bench.model.graph import Graph
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Problem
from lfree_bench.reductions.shared.graph_map import GraphMap
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.finder import build_hypergraph

_MOST_LISTED = 40
_MOST_STRAYS = 100_000


def check_users(sides: Sides) -> str:
    product = sides.case.product
    assert product is not None
    sides.outcome.build_seconds = product.seconds
    if product.error:
        raise product.error
    problem = Problem((sides.case.system,), product.elements)
    sides.note_size(problem)
    offsets: list[int] = []
    sides.confirm_structure(lambda control: _faults(problem, product, sides.graph, offsets, control))
    try:
        try:
            size = sides.compare_sizes(problem, product.offset)[1]
            sides.require_settled(size, product.offset)
        except (Undecided, TooLargeError):
            # Corollaries 3.3 and 3.4 give the true offset of such a set, with no need of either optimum.
            require(offsets in ([], [product.offset]), "the offset is wrong")
            raise
    except VerificationError as error:
        raise VerificationError("; ".join([str(error), *_about_the_set(product)])) from None
    return f"largest free subset {size.size}, less {to_decimal(product.offset)}"


def _faults(
    problem: Problem, product: Product, graph: Graph, offsets: list[int], control: Control
) -> list[str]:
    """How the set departs from Lemma 3.2. If it has that shape, its true offset joins `offsets`."""
    hypergraph = build_hypergraph(problem, control)
    tally = (
        f"the set has {hypergraph.size:,} solutions for {len(graph.edges):,} edges, not in the graph's shape"
    )
    if hypergraph.size > len(graph.edges) + _MOST_STRAYS:
        return [tally]
    found = solution_sets(problem, hypergraph)
    listed = list(dict.fromkeys(product.elements))
    reading = recover_labels(graph, listed, found, control)
    if reading is None:
        if len(listed) < graph.order:
            tally = "the set has fewer elements than the graph has vertices"
        likely = suspects(graph, found)
        return [tally, f"look first at {show_solutions(problem, likely)}"] if likely else [tally]
    if bare := [edge for edge in graph.edges if edge not in reading.solutions]:
        more = f" or {len(bare) - 1:,} more" if len(bare) > 1 else ""
        strays = solution_faults(problem, found, set(reading.solutions.values()))
        return [*strays, f"no solution of its own stands for the edge {bare[0][0]}-{bare[0][1]}{more}"]
    vertex_labels = set(reading.vertex_labels)
    edge_labels = tuple(tuple(reading.solutions[edge] - vertex_labels) for edge in graph.edges)
    padding = tuple(set(listed).difference(vertex_labels, *edge_labels))
    graph_map = GraphMap(graph, tuple(reading.vertex_labels), edge_labels, padding=padding)
    if faults := map_faults(problem, found, graph, graph_map):
        return faults
    offsets.append(graph_map.offset)
    if graph_map.offset != product.offset:
        return [f"the solutions are right, and make the offset {graph_map.offset}"]
    return []


def _about_the_set(product: Product) -> list[str]:
    elements = sorted(set(product.elements))
    shown = f"is {show_set(elements)}" if len(elements) <= _MOST_LISTED else f"has {len(elements):,} elements"
    notes = [f"the set {shown}, with the offset {to_decimal(product.offset)}"]
    if repeated := sorted(x for x, times in Counter(product.elements).items() if times > 1):
        notes.append(f"listed more than once: {', '.join(map(to_decimal, repeated[:_MOST_LISTED]))}")
    return notes
