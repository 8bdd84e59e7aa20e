"""Prepare a hypergraph for counting: drop the edges that contain others, and find an order of elimination."""

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import PAD, Rows
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.bits import Words, word_bit, word_bottom, word_count
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.pointers import pointers

_STALE, _GONE = -1, 2**62
_ONE = np.uint64(1)


@kernel
def minimal_edges(rows: Rows, sizes: Longs, vertices: int) -> NDArray[np.bool_]:
    """Which edges contain no other. They are distinct, and ascend by their `sizes`."""
    edges, words = len(rows), len(rows) + 63 >> 6
    through, containing = np.zeros((vertices, words), np.uint64), np.zeros(words, np.uint64)
    needed, common, larger = np.empty(edges, np.bool_), np.empty(words, np.uint64), 0
    for edge in range(edges):
        for column in range(sizes[edge]):
            through[rows[edge, column], edge >> 6] |= word_bit(edge)
    for edge in range(edges):
        needed[edge] = not containing[edge >> 6] & word_bit(edge)
        while larger < edges and sizes[larger] <= sizes[edge]:
            larger += 1
        if needed[edge] and larger < edges:
            later = range(np.uint64(larger >> 6), np.uint64(words))  # unsigned, so that it is vectorised
            for word in later:
                common[word] = ~np.uint64(0)
            for column in range(sizes[edge]):
                vertex = np.uint64(rows[edge, column])
                for word in later:
                    common[word] &= through[vertex, word]
            for word in later:
                containing[word] |= common[word]
    return needed


@kernel
def neighbourhoods(rows: Rows, vertices: int) -> Words:
    """For each vertex, a set of itself and those that share an edge with it."""
    around = np.zeros((vertices, vertices + 63 >> 6), np.uint64)
    for vertex in range(vertices):
        around[vertex, vertex >> 6] = word_bit(vertex)
    for edge in range(len(rows)):
        for one in range(rows.shape[1]):
            for other in range(rows.shape[1]):
                if rows[edge, one] != PAD and rows[edge, other] != PAD:
                    around[rows[edge, one], rows[edge, other] >> 6] |= word_bit(rows[edge, other])
    return around


@inlined
def _lacking_links(around: Words, words: int, vertex: int) -> int:
    lacking = 0
    for word in range(words):
        rest = around[vertex * words + word]
        while rest:
            neighbour = 64 * word + word_bottom(rest)
            for other in range(words):
                lacking += word_count(around[vertex * words + other] & ~around[neighbour * words + other])
            rest &= rest - _ONE
    return lacking


@kernel
def eliminate_greedily(sets: Words, noise: Longs, order: Longs, most: float) -> float:
    """Eliminate the vertex whose neighbours lack the fewest links, times its `noise`, again and again.

    The neighbourhoods in `sets` become the bags. Returns the sum of 2^size over them, up to `most`.
    """
    (vertices, words), around = sets.shape, pointers(sets)
    costs, total = np.full(vertices, _STALE), 0.0
    for position in range(vertices):
        best = size = 0
        for vertex in range(vertices):
            if costs[vertex] == _STALE:
                costs[vertex] = _lacking_links(around, words, vertex) * noise[vertex]
            if costs[vertex] < costs[best]:
                best = vertex
        order[position], costs[best] = best, _GONE
        for word in range(words):
            size += word_count(around[best * words + word])
        total += 2.0 ** min(size, 512)
        if total > most:
            break
        for vertex in range(vertices):
            if costs[vertex] != _GONE:
                adjacent, shared = around[best * words + (vertex >> 6)] & word_bit(vertex), 0
                for word in range(words):
                    shared += word_count(around[vertex * words + word] & around[best * words + word])
                    if adjacent:
                        around[vertex * words + word] |= around[best * words + word]
                around[vertex * words + (best >> 6)] &= ~word_bit(best)
                if shared > 1:
                    costs[vertex] = _STALE
    return total
