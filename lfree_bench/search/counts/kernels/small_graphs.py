"""Count the independent sets of a graph of at most 62 vertices, so that a set or a count fits in a word.

The count is the product over the connected parts. A part that is too large for `truth_tables` is split on its
busiest vertex, in or out, and its count is kept in a cache of fixed size, under its exact set of vertices.
"""

from typing import NamedTuple

import numpy as np

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.counts.kernels.truth_tables import (
    MOST_TABULATED,
    TruthTable,
    count_by_table,
    new_truth_table,
)
from lfree_bench.search.kernels.bits import word_bottom, word_count
from lfree_bench.search.kernels.conflicts import Longs

MOST_VERTICES = 62
_CACHE_BITS = 10
_NO_BRANCH = -1


class SmallGraph(NamedTuple):
    neighbours: Longs  # the caller fills in each vertex's lower ones
    frames: Longs  # five words each: see `count_sets`
    cache: Longs  # three words each: the graph's serial number, a part, and its count
    table: TruthTable


def new_small_graph() -> SmallGraph:
    cache = np.zeros(3 << _CACHE_BITS, np.int64)
    return SmallGraph(np.empty(64, np.int64), np.empty(5 * 64, np.int64), cache, new_truth_table())


@inlined
def _add_higher_neighbours(graph: SmallGraph, vertices: int) -> None:
    for vertex in range(vertices):
        lower = graph.neighbours[vertex]
        while lower:
            graph.neighbours[word_bottom(np.uint64(lower))] |= 1 << vertex
            lower &= lower - 1


@inlined
def _first_part(graph: SmallGraph, rest: int) -> tuple[int, int, int]:
    """The part of the lowest vertex, its busiest vertex, and the sum of its degrees."""
    part = unseen = rest & -rest
    busiest = degrees = 0
    while unseen:
        vertex = word_bottom(np.uint64(unseen))
        neighbours = graph.neighbours[vertex] & rest
        degree = word_count(np.uint64(neighbours))
        busiest, degrees = max(busiest, degree << 6 | vertex), degrees + degree
        unseen, part = unseen & unseen - 1 | neighbours & ~part, part | neighbours
    return part, busiest, degrees


@inlined
def _slot(part: int) -> np.int64:
    return 3 * np.int64(np.uint64(part) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(64 - _CACHE_BITS))


@inlined
def count_sets(graph: SmallGraph, vertices: int, serial: int) -> tuple[int, int]:
    """The count and the number of splits. `serial` is positive and new for each graph."""
    frames, cache = graph.frames, graph.cache
    rest, product, frame, splits = (1 << vertices) - 1, 1, 0, 0
    if vertices <= MOST_TABULATED:
        return count_by_table(graph.table, graph.neighbours, rest), 0
    _add_higher_neighbours(graph, vertices)
    while True:
        while rest:
            if word_count(np.uint64(rest)) <= MOST_TABULATED:
                product *= count_by_table(graph.table, graph.neighbours, rest)
                break
            part, busiest, degrees = _first_part(graph, rest)
            rest, size, slot = rest ^ part, word_count(np.uint64(part)), _slot(part)
            if degrees == 2 * (busiest >> 6):  # a star, which may be an edge or a single vertex
                product *= (1 << size - 1) + 1
            elif size <= MOST_TABULATED:
                product *= count_by_table(graph.table, graph.neighbours, part)
            elif cache[slot] == serial and cache[slot + 1] == part:
                product *= cache[slot + 2]
            else:
                # A frame holds the rest and the product outside the part, the part, its branch that is still
                # to be counted, and the count of the other branch.
                without = part ^ 1 << (busiest & 63)
                frames[frame], frames[frame + 1], frames[frame + 2] = rest, product, part
                frames[frame + 3] = without & ~graph.neighbours[busiest & 63]
                rest, product, frame, splits = without, 1, frame + 5, splits + 1
        if not frame:
            return product, splits
        if frames[frame - 2] != _NO_BRANCH:
            rest, frames[frame - 2], frames[frame - 1], product = frames[frame - 2], _NO_BRANCH, product, 1
            continue
        frame -= 5
        total, slot = product + frames[frame + 4], _slot(frames[frame + 2])
        cache[slot], cache[slot + 1], cache[slot + 2] = serial, frames[frame + 2], total
        rest, product = frames[frame], frames[frame + 1] * total
