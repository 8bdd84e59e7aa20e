"""Quick bounds for an instance that nobody has solved. They use no solver, clock or random choice."""

from dataclasses import dataclass
from math import prod

import numpy as np

from lfree_bench.model.hypergraph import PAD, Hypergraph


@dataclass(frozen=True)
class Estimate:
    """`subset` is independent. `sizes` and `counts` bound the optimum and the number of independent sets."""

    subset: tuple[int, ...]
    sizes: tuple[int, int]
    counts: tuple[int, int]


def estimate(hypergraph: Hypergraph) -> Estimate:
    """Every subset of an independent set is one too, and none holds all of any of some disjoint edges."""
    subset, lengths = _greedy_subset(hypergraph), _disjoint_edge_lengths(hypergraph)
    most = prod(2**length - 1 for length in lengths) << hypergraph.order - sum(lengths)
    return Estimate(subset, (len(subset), hypergraph.order - len(lengths)), (1 << len(subset), most))


def _greedy_subset(hypergraph: Hypergraph) -> tuple[int, ...]:
    """Take the vertices in the fewest edges first."""
    rows, degrees = hypergraph.rows, hypergraph.degrees()
    edge_numbers = np.argsort(rows.ravel(), kind="stable")[rows.size - degrees.sum() :] // rows.shape[1]
    edges_through = np.split(edge_numbers, degrees.cumsum()[:-1])
    missing = (rows != PAD).sum(axis=1)
    chosen = []
    for vertex in np.argsort(degrees, kind="stable").tolist():
        if (missing[edges_through[vertex]] > 1).all():
            missing[edges_through[vertex]] -= 1
            chosen.append(vertex)
    return tuple(sorted(chosen))


def _disjoint_edge_lengths(hypergraph: Hypergraph) -> list[int]:
    used: set[int] = set()
    lengths = []
    for edge in hypergraph.edges():
        if used.isdisjoint(edge):
            used.update(edge)
            lengths.append(len(edge))
    return lengths
