"""Count independent sets in floating point or modulo one number, over a tree decomposition.

A step eliminates one vertex. Its table has an entry for each choice among the other vertices of its bag: the
product of its children's tables, summed over the vertex being out or in, less the choices that fill an edge.
In a child's table that vertex is the highest bit.

Entries are floats. Under a modulus, which is between 2^49 and 2^50, they are integers no larger than it. A
sum over fewer than 50 vertices is that small by itself, and needs no reducing.
"""

from typing import NamedTuple

import numpy as np

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.counts.kernels.real_lanes import gathered, plus, times, times_modulo
from lfree_bench.search.counts.kernels.truth_tables import extracted
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.lanes import LANES, Lanes, lane_numbers, read, where, write
from lfree_bench.search.kernels.pointers import is_raised, pointers
from lfree_bench.search.splitting.walks import Flag

MODULUS_BITS = 50


class Steps(NamedTuple):
    """The arrays from `places` to `first_edge` go by vertex. A mask names bits of a table's index."""

    sequence: Longs  # children before parents
    places: Longs  # of the tables
    lengths: Longs
    summed: Longs  # the number of vertices that a table has summed over
    masks: Longs  # the bits of its parent's table on which a table depends
    first_child: Longs
    first_edge: Longs
    children: Longs  # of one parent, those that have summed over the fewest come first
    edges: Longs  # each as the mask of its other vertices


@inlined
def _spread(real: float) -> Lanes:
    return lane_numbers() & 0 | np.float64(real).view(np.int64)


@inlined
def _step(steps: Steps, tables: Longs, offsets: Longs, vertex: int, modulus: int) -> None:
    lanes, one, divisor, inverse = lane_numbers(), _spread(1), _spread(modulus), _spread(1 / max(modulus, 1))
    eldest, end = steps.first_child[vertex], steps.first_child[vertex + 1]
    summed, unreduced = 0, eldest + 1
    for number in range(eldest, end):
        summed += steps.summed[steps.children[number]]
        unreduced = number + 1 if summed < MODULUS_BITS or not modulus else unreduced
        for lane in range(LANES):
            offsets[LANES * number + lane] = extracted(lane, steps.masks[steps.children[number]])
    for index in range(0, steps.lengths[vertex], LANES):
        without = within = one
        for number in range(eldest, end):
            child = steps.children[number]
            mask, half = steps.masks[child], steps.lengths[child] >> 1
            place = steps.places[child] + extracted(index, mask)
            if mask & LANES - 1 == LANES - 1:
                low, high = read(tables, place), read(tables, place + half)
            elif mask & LANES - 1:
                own = read(offsets, LANES * number)
                low, high = gathered(tables, place, own), gathered(tables, place + half, own)
            else:
                low, high = lanes & 0 | tables[place], lanes & 0 | tables[place + half]
            if number < unreduced:
                without, within = times(without, low), times(within, high)
            else:
                without = times_modulo(without, low, divisor, inverse)
                within = times_modulo(within, high, divisor, inverse)
        unchosen = lanes + index ^ -1
        for edge in range(steps.first_edge[vertex], steps.first_edge[vertex + 1]):
            within = where(unchosen & steps.edges[edge], within, 0)
        total = plus(without, within)
        if modulus and steps.summed[vertex] >= MODULUS_BITS:
            total = times_modulo(total, one, divisor, inverse)
        write(tables, steps.places[vertex] + index, total)


@kernel
def residue(arrays: tuple[Steps, Longs, Longs, Flag], vertices: int, modulus: int) -> float:
    """A number congruent to the count, or near it if the modulus is 0. Meaningless if the flag was raised."""
    steps, tables, offsets, stop = pointers(arrays)
    for position in range(vertices):
        if is_raised(stop):
            return 0.0
        _step(steps, tables, offsets, steps.sequence[position], modulus)
    return np.int64(tables[steps.places[vertices - 1]]).view(np.float64)
