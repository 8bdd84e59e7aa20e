"""Orders in which to number the vertices before a search."""

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import PAD
from lfree_bench.runtime.compiled import kernel
from lfree_bench.search.kernels.bits import word_bit
from lfree_bench.search.optima.kernels.local_search import Incidence, Longs, next_random


@kernel
def peeled(graph: Incidence, busiest_first: bool) -> Longs:
    """Take away, again and again, the vertex in the most of the remaining edges, or in the fewest."""
    sign = 1 if busiest_first else -1
    degrees = np.empty(graph.order, np.int64)
    for vertex in range(graph.order):
        degrees[vertex] = sign * (graph.first[vertex + 1] - graph.first[vertex])
    gone, order = np.zeros(len(graph.rows) // graph.rank, np.bool_), np.empty(graph.order, np.int64)
    for position in range(graph.order):
        vertex = 0
        for other in range(graph.order):
            if degrees[other] > degrees[vertex]:
                vertex = other
        order[position], degrees[vertex] = vertex, -(2**62)
        for place in range(graph.first[vertex], graph.first[vertex + 1]):
            edge = graph.edges[place]
            for entry in range(edge * graph.rank, (edge + (not gone[edge])) * graph.rank):
                if graph.rows[entry] != PAD:
                    degrees[graph.rows[entry]] -= sign
            gone[edge] = True
    return order


@kernel
def refine_cover(adjacent: NDArray[np.uint64], order: Longs, rounds: int, enough: int, seed: Longs) -> int:
    """Cover a graph with few cliques, list them one after another in `order`, and return their number.

    Each round puts every vertex in the first clique that takes it. Meeting the vertices clique by clique, in
    any order of the cliques, can only lower the number (Culberson's iterated greedy).
    """
    vertices, words = adjacent.shape
    common, home = np.empty((vertices, words), np.uint64), np.empty(vertices, np.int64)
    place, turn = np.empty(vertices, np.int64), np.empty(vertices, np.int64)
    cliques = vertices
    for round_number in range(rounds):
        cliques = 0
        for vertex in order:
            clique = 0
            while clique < cliques and not common[clique, vertex >> 6] & word_bit(vertex):
                clique += 1
            for word in range(words):
                joined = common[clique, word] if clique < cliques else ~np.uint64(0)
                common[clique, word] = joined & adjacent[vertex, word]
            place[clique] = place[clique] + 1 if clique < cliques else 1
            home[vertex], cliques = clique, max(cliques, clique + 1)

        for clique in range(cliques):  # backwards, at random, and largest first, by turns
            at, style = clique, round_number % 3
            if style == 1:
                at = next_random(seed, 0, clique + 1)
                turn[clique] = turn[at]
            while style != 1 and at and (style == 0 or place[turn[at - 1]] <= place[clique]):
                turn[at] = turn[at - 1]
                at -= 1
            turn[at] = clique
        start = 0
        for clique in turn[:cliques]:
            place[clique], start = start, start + place[clique]
        for vertex in order.copy():
            order[place[home[vertex]]] = vertex
            place[home[vertex]] += 1
        if cliques <= enough:
            break
    return cliques
