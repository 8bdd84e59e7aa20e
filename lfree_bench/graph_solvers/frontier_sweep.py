"""Sums over all sets of vertices, by a sweep that remembers only the vertices with unseen neighbours."""

from collections import defaultdict
from collections.abc import Iterator

from lfree_bench.graph_solvers.vertex_sets import require_memory
from lfree_bench.model.graph import Graph
from lfree_bench.runtime.control import Control

_STATE_OVERHEAD = 100  # bytes that a dictionary entry costs beside its total


def weighted_subsets(graph: Graph, per_vertex: int, per_edge: int, control: Control) -> int:
    """The sum, over sets of vertices, of per_vertex^(size) * per_edge^(edges spanned).

    `totals` maps each choice among the frontier's vertices to the weight of all the choices so far that
    agree with it.
    """
    totals, frontier = {0: 1}, 0
    for v, finished in _sweep(graph):
        nearby = sum(1 << w for w in graph.neighbours[v]) & frontier
        weights = [per_vertex * per_edge**spanned for spanned in range(nearby.bit_count() + 1)]
        frontier = (frontier | 1 << v) & ~finished
        following: defaultdict[int, int] = defaultdict(int)
        for done, (chosen, total) in enumerate(totals.items()):
            if not done % 4096:
                control.check()
                require_memory(len(following) * (_STATE_OVERHEAD + total.bit_length() // 8))
            following[chosen & frontier] += total
            if weight := weights[(chosen & nearby).bit_count()]:
                following[(chosen | 1 << v) & frontier] += total * weight
        totals = following
    return totals[0]


def _sweep(graph: Graph) -> Iterator[tuple[int, int]]:
    """Each vertex, in an order that keeps the frontier small, with the mask of those it finishes."""
    unseen = [len(around) for around in graph.neighbours]
    seen: set[int] = set()
    adjacent: set[int] = set()
    starts = iter(sorted(range(graph.order), key=unseen.__getitem__))

    def growth(v: int) -> tuple[int, int, int]:
        met = [unseen[w] for w in graph.neighbours[v] if w in seen]
        return (unseen[v] > 0) - met.count(1), unseen[v] - len(met), v

    while len(seen) < graph.order:
        v = min(adjacent, key=growth) if adjacent else next(v for v in starts if v not in seen)
        seen.add(v)
        for w in graph.neighbours[v]:
            unseen[w] -= 1
        adjacent = (adjacent | set(graph.neighbours[v])) - seen
        yield v, sum(1 << w for w in (v, *graph.neighbours[v]) if w in seen and not unseen[w])
