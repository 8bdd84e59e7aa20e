"""Find a tree decomposition, and count over it: once in floating point, then modulo several numbers.

The first count adds and multiplies numbers that are not negative, and none of them exceeds the result. So it
is exact below 2^52. Otherwise it has under 2^11 roundings of 2^-53 behind it, which leaves an interval of
2^-41 of its size on either side. Moduli whose product exceeds that interval's length single out the count.
"""

import math
from collections import ChainMap
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import PAD, Rows
from lfree_bench.runtime.control import Control
from lfree_bench.search.counts.kernel_threads import new_flag, side_by_side
from lfree_bench.search.counts.kernels.first_part import eliminate_greedily, neighbourhoods
from lfree_bench.search.counts.kernels.residue_tables import MODULUS_BITS, Steps, residue
from lfree_bench.search.kernels.bits import Words
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.lanes import LANES
from lfree_bench.search.splitting.walks import Flag

MOST_VERTICES = 1000  # so that a count is a finite float, with two roundings for each vertex
TABLE_BYTES = 2**30  # for all threads together
MOST_ENTRIES = 2**30  # in all the bags, of which few are held at a time
_UNSHARED_ENTRIES = 2**19
_EXACT_BITS, _TRUSTED_BITS = 52, 41


class Decomposition(NamedTuple):
    """`bags[v]` holds v and its neighbours when it is eliminated, and `entries` sums 2^size over them."""

    entries: float
    order: Longs
    bags: Words

    def renumbered(self, rows: Rows) -> Rows:
        """With the vertices numbered in the order of elimination."""
        return np.append(self.order.argsort(), PAD).astype(np.int32)[rows]


def decomposition(rows: Rows, vertices: int) -> Decomposition:
    around, order = neighbourhoods(rows, vertices), np.empty(vertices, np.int64)
    return Decomposition(eliminate_greedily(around, np.ones_like(order), order, math.inf), order, around)


def improved(best: Decomposition, rows: Rows, control: Control) -> Decomposition:
    """The best of many randomised tries, for a fraction of the time that the tables would take."""
    vertices, tries, rng = len(best.order), 0, np.random.default_rng(0)
    around, entries_per_try = neighbourhoods(rows, vertices), 40_000 + 50 * vertices * best.bags.size
    while (tries := tries + 1) * entries_per_try < min(best.entries, MOST_ENTRIES) * (1 + vertices // 64):
        control.check()
        bags, order = around.copy(), np.empty(vertices, np.int64)
        noise = rng.integers(100, (110, 150, 250)[tries % 3], vertices)
        if (entries := eliminate_greedily(bags, noise, order, best.entries)) < best.entries:
            best = Decomposition(entries, order, bags)
    return best


def _starts(owners: NDArray[np.integer], vertices: int) -> Longs:
    return np.append(0, np.bincount(owners, minlength=vertices).cumsum())


def _plan(found: Decomposition, rows: Rows) -> tuple[Steps, int]:
    """The steps, and the words for their tables. Those are on two stacks, by the parity of their depth."""
    vertices, rows = len(found.order), found.renumbered(rows)
    bags = np.unpackbits(found.bags.astype("<u8").view(np.uint8), axis=1, bitorder="little")
    scopes = bags[found.order][:, np.append(found.order, 0)].astype(bool)  # the extra column answers for PAD
    scopes[:, PAD] = scopes[np.diag_indices(vertices)] = False
    scopes[:-1, vertices - 1] |= ~scopes[:-1].any(axis=1)  # so that separate trees join at the last vertex
    parents, later = scopes[:-1].argmax(axis=1), scopes[:, ::-1].cumsum(axis=1)[:, ::-1]
    bits, lengths = np.where(scopes, 1 << later >> 1, 0), 1 << later[:, 0]
    owners = np.where(rows == PAD, vertices, rows).min(axis=1)
    summed = [1] * vertices
    for child, parent in enumerate(parents.tolist()):
        summed[parent] += summed[child]
    children, first_child = np.lexsort((summed[:-1], parents)), _starts(parents, vertices)

    listed, starts, room = children.tolist(), first_child.tolist(), np.maximum(lengths, LANES).tolist()
    sequence, places, sides, heights = [], [0] * vertices, [0] * vertices, [0, 0]
    waiting = [(vertices - 1, 0, 0, 0)]
    while waiting:
        vertex, side, own, other = waiting.pop()
        sequence.append(vertex)
        places[vertex], sides[vertex], heights[side] = own, side, max(heights[side], own + room[vertex])
        for child in listed[starts[vertex] : starts[vertex + 1]]:
            waiting.append((child, 1 - side, other, own))
            other += room[child]
    return Steps(
        sequence=np.array(sequence[::-1]),
        places=np.array(places) + heights[0] * np.array(sides),
        lengths=lengths,
        summed=np.array(summed),
        masks=(bits[parents] * scopes[:-1]).sum(axis=1),
        first_child=first_child,
        first_edge=_starts(owners, vertices),
        children=children,
        edges=bits[owners[:, None], rows].sum(axis=1)[owners.argsort()],
    ), sum(heights) + LANES


def _moduli(span: int) -> list[int]:
    """Pairwise coprime, with a product of at least `span`."""
    chosen, product, candidate = [], 1, 2**MODULUS_BITS - 1
    while product < span:
        if math.gcd(candidate, product) == 1:
            chosen.append(candidate)
            product *= candidate
        candidate -= 2
    return chosen


def count(found: Decomposition, rows: Rows, control: Control) -> int | None:
    """None if the tables are too large."""
    if found.entries > MOST_ENTRIES or (vertices := len(found.order)) > MOST_VERTICES:
        return None
    steps, words = _plan(found, rows)
    if 8 * words > TABLE_BYTES:
        return None
    rooms = [np.empty(words, np.int64) for _ in range(min(control.threads, TABLE_BYTES // (8 * words)))]

    def share(moduli: list[int], tables: Longs, stop: Flag) -> dict[int, int]:
        arrays = steps, tables, np.empty(LANES * vertices, np.int64), stop
        return {modulus: int(residue(arrays, vertices, modulus)) for modulus in moduli}

    def residues(moduli: list[int]) -> dict[int, int]:
        if found.entries * len(moduli) <= _UNSHARED_ENTRIES:
            return share(moduli, rooms[0], new_flag())
        calls = [partial(share, moduli[i :: len(rooms)], room) for i, room in enumerate(rooms[: len(moduli)])]
        return dict(ChainMap(*side_by_side(calls, control, pausable=False)))

    rough = residues([0])[0]
    error = (rough >> _TRUSTED_BITS) + 1 if rough >> _EXACT_BITS else 0
    total, product = rough - error, 1
    for modulus, left in residues(_moduli(2 * error + 1)).items():  # the Chinese remainder theorem
        total += product * ((left - total) * pow(product, -1, modulus) % modulus)
        product *= modulus
    return total
