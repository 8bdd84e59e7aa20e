"""ApproxMC on the plain encoding: an estimate with a stated tolerance."""

from itertools import combinations, groupby

from lfree_bench.backends.interface import Question
from lfree_bench.model.hypergraph import Edge, Hypergraph
from lfree_bench.model.results import CountKind
from lfree_bench.search.bounds import Tally

EPSILON, DELTA = 0.8, 0.2


def count(question: Question, kind: CountKind) -> Tally:
    import pyapproxmc

    # pyapproxmc 4.4.0 loses a factor 2 for each variable on which the formula does not depend. So it gets
    # only those of the minimal edges, and each of the others doubles the count here.
    edges = _minimal_edges(question.hypergraph)
    involved = sorted({vertex + 1 for edge in edges for vertex in edge})
    cell, hashes = 1, 0
    if involved:
        counter = pyapproxmc.Counter(seed=question.control.seed % 2**31, epsilon=EPSILON, delta=DELTA)
        for edge in edges:
            counter.add_clause([-vertex - 1 for vertex in edge])
        cell, hashes = counter.count(involved)
    return Tally(cell << (hashes + question.order - len(involved)), epsilon=EPSILON, delta=DELTA)


def _minimal_edges(hypergraph: Hypergraph) -> list[Edge]:
    """Those that contain no other edge."""
    by_size: dict[int, set[Edge]] = {}
    for size, edges in groupby(sorted(hypergraph.edges(), key=len), len):
        by_size[size] = {
            edge
            for edge in edges
            if all(kept.isdisjoint(combinations(edge, k)) for k, kept in by_size.items())
        }
    return sorted(edge for kept in by_size.values() for edge in kept)
