"""Parts of a hypergraph as lists of edges, and what is left of one once a vertex is decided.

A *part* is stored as its numbers of vertices and of edges, then a column for each 64 vertices: word i of
column w holds those of edge i among the w-th 64. Zeros fill each column up to whole vectors.

Invariant: a part's vertices are numbered from 0 without gaps, each edge has two or more, and no edge contains
another. Leaving a vertex out drops its edges. Choosing it takes it off them; an edge that is then a single
vertex forbids that vertex, and an edge that contains a shortened one says nothing more and is dropped.
"""

from typing import NamedTuple

import numpy as np

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.counts.kernels.machine_words import credited, united
from lfree_bench.search.counts.kernels.truth_tables import extracted
from lfree_bench.search.kernels.bits import word_count
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.lanes import (
    LANES,
    append,
    bit_counts,
    lane_numbers,
    nonzero,
    read,
    where,
    write,
)

HEADER = 2
MOST_VERTICES = 1 << 10


class Bench(NamedTuple):
    """One thread's room for the part at hand. The columns of `rest` and `picked` are `pitch` words apart."""

    pitch: int
    rest: Longs
    picked: Longs
    marks: Longs  # a word for each edge
    members: Longs  # a set of vertices
    scores: Longs  # two vertices to a word


def new_bench(vertices: int, edges: int) -> Bench:
    pitch, words = edges + 2 * LANES, -(-vertices // 64)
    rest, picked = np.empty((2, words * pitch), np.int64)
    return Bench(pitch, rest, picked, *(np.empty(size, np.int64) for size in (pitch, words, 32 * words)))


@inlined
def words_for(vertices: int) -> int:
    return vertices + 63 >> 6


@inlined
def padded(edges: int) -> int:
    return edges + LANES - 1 & -LANES


@inlined
def part_length(store: Longs, part: int) -> int:
    return HEADER + words_for(store[part]) * padded(store[part + 1])


@inlined
def best_vertex(words: int, stack: Longs, part: int, bench: Bench, weights: Longs, favour: Longs) -> int:
    """The greatest sum of `weights[size of edge]`, times `favour[distance from the last vertex]`."""
    vertices, edges = stack[part], stack[part + 1]
    first, pitch, zero = part + HEADER, padded(edges), lane_numbers() & 0
    for block in range(0, edges, LANES):
        sizes = zero
        for word in range(words):
            sizes = sizes + bit_counts(read(stack, first + word * pitch + block))
        write(bench.marks, block, sizes)
    for start in range(0, vertices, 32):
        low = high = zero
        for edge in range(edges):
            members = stack[first + (start >> 6) * pitch + edge] >> (start & 32)
            weight = weights[bench.marks[edge]]
            low, high = credited(low, members, weight), credited(high, members >> 16, weight)
        write(bench.scores, start >> 1, low)
        write(bench.scores, (start >> 1) + LANES, high)
    best = 0
    for vertex in range(vertices):
        score = bench.scores[vertex >> 1] >> 32 * (vertex & 1) & 0xFFFFFFFF
        best = max(best, score * favour[vertices - 1 - vertex] * MOST_VERTICES + vertex)
    return best & MOST_VERTICES - 1


@inlined
def _shorten(words: int, stack: Longs, part: int, bench: Bench, home: int, bit: int) -> int:
    """The edges of a chosen vertex, without it: single vertices go to `members`, the others to `picked`."""
    first, pitch, found, longer = part + HEADER, padded(stack[part + 1]), 0, 0
    for block in range(0, pitch, LANES):
        has = read(stack, first + home * pitch + block) & bit
        for word in range(words):
            shortened = read(stack, first + word * pitch + block) ^ (bit if word == home else 0)
            append(bench.picked, word * bench.pitch + found, shortened, has)
        found += nonzero(has)
    for edge in range(found):
        size = 0
        for word in range(words):
            size += word_count(np.uint64(bench.picked[word * bench.pitch + edge]))
        for word in range(words):
            members = bench.picked[word * bench.pitch + edge]
            bench.members[word] |= members & -np.int64(size == 1)
            bench.picked[word * bench.pitch + longer] = members
        longer += size > 1
    return longer


@inlined
def decide(words: int, stack: Longs, part: int, bench: Bench, vertex: int, chosen: bool) -> tuple[int, int]:
    """Put the edges that remain in `rest`. Returns the numbers of undecided vertices and of those edges."""
    edges, home, bit = stack[part + 1], vertex >> 6 if words > 1 else 0, 1 << (vertex & 63)
    first, pitch, shortened, kept = part + HEADER, padded(edges), 0, 0
    for word in range(words):
        bench.members[word] = 0
    if chosen:
        shortened = _shorten(words, stack, part, bench, home, bit)
    else:
        bench.members[home] = bit
    for block in range(0, edges, LANES):
        containing = lane_numbers() & 0
        for other in range(shortened):
            lacking = lane_numbers() & 0
            for word in range(words):
                outside = read(stack, first + word * pitch + block) ^ -1
                lacking = lacking | outside & bench.picked[word * bench.pitch + other]
            containing = containing | (lacking == 0)
        dropped = where(read(stack, first + home * pitch + block) & bit, 0, containing)
        for word in range(words):
            dropped = dropped | read(stack, first + word * pitch + block) & bench.members[word]
        alive = (dropped == 0) & (edges - block > lane_numbers())
        for word in range(words):
            members = read(stack, first + word * pitch + block) & ~(bit if word == home else 0)
            append(bench.rest, word * bench.pitch + kept, members, alive)
        kept += nonzero(alive)
    undecided = stack[part] - chosen
    for word in range(words):
        undecided -= word_count(np.uint64(bench.members[word]))
    return undecided, kept


@inlined
def _mark_connected(words: int, bench: Bench, edges: int) -> int:
    """Mark and count the edges of `rest` that are connected to its first. Their vertices go to `members`."""
    zero = lane_numbers() & 0
    for word in range(words):
        write(bench.rest, word * bench.pitch + edges, zero)
        bench.members[word] = bench.rest[word * bench.pitch]
    while True:
        marked = grown = 0
        for block in range(0, edges, LANES):
            shared = zero
            for word in range(words):
                shared = shared | read(bench.rest, word * bench.pitch + block) & bench.members[word]
            write(bench.marks, block, shared)
            marked += nonzero(shared)
        for word in range(words):
            reached = zero
            for block in range(0, edges, LANES):
                reached = reached | where(
                    read(bench.marks, block), read(bench.rest, word * bench.pitch + block), 0
                )
            members = united(reached)
            grown, bench.members[word] = grown | members ^ bench.members[word], members
        if marked == edges or not grown:
            return marked


@inlined
def take_part(words: int, bench: Bench, edges: int, stack: Longs, part: int) -> None:
    """Move one connected part from the `edges` of `rest` to the stack. Its vertices keep their order."""
    own, vertices = _mark_connected(words, bench, edges), 0
    for word in range(words):
        vertices += word_count(np.uint64(bench.members[word]))
    stack[part], stack[part + 1] = vertices, own
    first, pitch, numbered = part + HEADER, padded(own), 0
    for block in range(0, words_for(vertices) * pitch, LANES):
        write(stack, first + block, lane_numbers() & 0)
    for word in range(words):
        taken = left = 0
        source, start = (bench.rest, word * bench.pitch) if own == edges else (bench.picked, 0)
        for block in range(0, 0 if own == edges else edges, LANES):
            column, marks = read(bench.rest, word * bench.pitch + block), read(bench.marks, block)
            append(bench.picked, taken, column, marks)
            append(bench.rest, word * bench.pitch + left, column, marks == 0)
            taken, left = taken + nonzero(marks), left + LANES - nonzero(marks)
        members, target, shift = bench.members[word], first + (numbered >> 6) * pitch, numbered & 63
        present = word_count(np.uint64(members))
        for edge in range(own if present else 0):
            closed = extracted(source[start + edge], members)
            stack[target + edge] |= closed << shift
            if words > 1 and shift + present > 64:
                stack[target + pitch + edge] = np.uint64(closed) >> np.uint64(64 - shift)
        numbered += present
