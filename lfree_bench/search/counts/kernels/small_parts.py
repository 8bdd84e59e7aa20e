"""Count the independent sets of a part with few vertices or few edges outright, without branching.

With few vertices, a table has a bit for every subset: six vertices number the bits of a word, three the lanes
of a vector, and the others the vectors. Each edge marks its supersets within one vector, and the marks then
spread to the vectors above. With few edges, inclusion and exclusion runs over the unions of edges.
"""

from typing import NamedTuple

import numpy as np

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.counts.kernels.edge_lists import HEADER
from lfree_bench.search.kernels.bits import word_count
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.lanes import LANES, added_up, bit_counts, lane_numbers, read, where, write

_HOLDING = np.array([sum(1 << s for s in range(64) if s & held == held) for held in range(64)], np.uint64)
_OF_SIZE = np.array([sum(1 << s for s in range(64) if s.bit_count() == k) for k in range(7)], np.uint64)
_NEVER = 64


class Tables(NamedTuple):
    holding: Longs  # for each set of the first six vertices, the subsets that contain it
    of_size: Longs  # and for each size, those that have it
    sizes: Longs  # a vector for each
    words: Longs


def new_tables(most_effort: int) -> Tables:
    words = np.empty((LANES << max(most_effort, 2)) + LANES, np.int64)
    aligned, sizes = words[-words.ctypes.data // 8 % LANES :], np.empty(64 * LANES, np.int64)
    return Tables(_HOLDING.view(np.int64), _OF_SIZE.view(np.int64), sizes, aligned)


@inlined
def effort(vertices: int, edges: int, by_size: bool) -> int:
    """The cheaper way takes about 2 to this power of steps, and no more vectors than that."""
    if by_size:
        return vertices - 6
    return min(vertices - 8, edges - 3) if vertices < 63 else _NEVER


@inlined
def _mark_edges(tables: Tables, stack: Longs, part: int, length: int) -> None:
    table, lanes = tables.words, lane_numbers()
    for place in range(0, length, LANES):
        write(table, place, lanes & 0)
    for edge in range(part + HEADER, part + HEADER + stack[part + 1]):
        members = stack[edge]
        marks = where((lanes ^ 7) & members >> 6, 0, tables.holding[members & 63])
        write(table, members >> 9 << 3, read(table, members >> 9 << 3) | marks)


@inlined
def _by_subsets(tables: Tables, stack: Longs, part: int) -> int:
    vertices, table, lanes = max(stack[part], 11), tables.words, lane_numbers()
    length, step = 1 << vertices - 6, LANES
    _mark_edges(tables, stack, part, length)
    if not vertices & 1:
        for place in range(0, length, 2 * LANES):
            write(table, place + LANES, read(table, place) | read(table, place + LANES))
        step *= 2
    while 4 * step < length:  # two vertices at a time
        for number in range(length >> 5):
            place = 4 * (LANES * number & -step) + (LANES * number & step - 1)
            neither, second = read(table, place), read(table, place + 2 * step)
            first = read(table, place + step) | neither
            write(table, place + step, first)
            write(table, place + 2 * step, second | neither)
            write(table, place + 3 * step, read(table, place + 3 * step) | first | second)
        step *= 4
    marked = lanes & 0
    for place in range(0, step, LANES):
        neither, second = read(table, place), read(table, place + 2 * step)
        first = read(table, place + step) | neither
        marked = marked + bit_counts(neither) + bit_counts(first) + bit_counts(second | neither)
        marked = marked + bit_counts(read(table, place + 3 * step) | first | second)
    return (1 << vertices) - added_up(marked) >> vertices - stack[part]


@inlined
def _by_unions(tables: Tables, stack: Longs, part: int) -> int:
    """Three edges number the lanes. The sums may wrap round, since the result fits in a word."""
    edges, first, lanes = stack[part + 1], part + HEADER, lane_numbers()
    unions = where(lanes & 1, stack[first], 0) | where(lanes & 2, stack[first + 1], 0)
    unions = unions | where(lanes & 4, stack[first + 2], 0)
    every = (lanes & 0) + (1 << stack[part])
    total, vectors = every >> bit_counts(unions), 1
    write(tables.words, 0, unions)
    for edge in range(first + 3, first + edges):
        members = stack[edge]
        for old in range(vectors):
            unions = read(tables.words, LANES * old) | members
            write(tables.words, LANES * (vectors + old), unions)
            sign = (word_count(np.uint64(old)) & 1) - 1
            total = total + (every >> bit_counts(unions) ^ sign) - sign
        vectors *= 2
    return added_up(where(lanes >> edges, 0, where(bit_counts(lanes) & 1, 0 - total, total)))


@inlined
def count_outright(tables: Tables, stack: Longs, part: int) -> int:
    if stack[part + 1] - 3 <= stack[part] - 8:
        return _by_unions(tables, stack, part)
    return _by_subsets(tables, stack, part)


@inlined
def count_sizes_outright(tables: Tables, stack: Longs, part: int, target: int, digit: int) -> None:
    """Write the number of each size to the stack, `digit` words apart."""
    vertices, table, lanes = stack[part], tables.words, lane_numbers()
    length = 1 << max(vertices - 6, 3)
    _mark_edges(tables, stack, part, length)
    for size in range(max(vertices, 9)):
        write(tables.sizes, LANES * size, lanes & 0)
    for bit in range(3, vertices - 6):
        for place in range(0, length, LANES):
            write(table, place, read(table, place) | read(table, place & ~(1 << bit)))
    existing = where(lanes >> max(vertices - 6, 0), 0, -1 if vertices > 5 else (1 << (1 << vertices)) - 1)
    for place in range(0, length, LANES):
        unmarked = (read(table, place) ^ -1) & existing
        for size in range(7):
            total = LANES * (word_count(np.uint64(place)) + size)
            write(
                tables.sizes, total, read(tables.sizes, total) + bit_counts(unmarked & tables.of_size[size])
            )
    for word in range((vertices + 1) * digit):
        stack[target + word] = 0
    for size in range(vertices):
        for lane in range(LANES):
            whole = min(size + word_count(np.uint64(lane)), vertices)  # no set is larger, so 0 is added there
            stack[target + whole * digit] += tables.sizes[LANES * size + lane]
