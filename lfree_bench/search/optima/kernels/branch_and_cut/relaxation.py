"""The rows of the relaxation, their prices, and the bound that the prices prove.

Invariant: for every independent set below the node, each row has at least its need of vertices left out, a
repeated vertex counting each time. So for any prices that are not negative, the number of open vertices left
out is at least the sum of price times need, less every positive excess (weak duality). How the prices were
found does not matter to that: they come from a few sweeps of coordinate ascent on an augmented Lagrangian,
starting from those of the parent node.

A row is stored as its length, need, price and step, and then its vertices.
"""

import numpy as np

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.kernels.longs import as_long
from lfree_bench.search.optima.kernels.branch_and_cut.node_state import (
    BITS,
    CHOSEN,
    ONE,
    OPEN,
    OPEN_COUNT,
    OUT,
    ROWS_END,
    SALT,
    WORK,
    Net,
    Node,
    Scratch,
)

NEED, PRICE, STEP, HEAD = 1, 2, 3, 4
SEEN_BITS = 13

_SWEEPS = 8
_DAMPING = ONE * 7 // 8
_HIGHEST_PRICE = 1000 * ONE
_KEPT_SLACK = ONE // 10


@inlined
def add_row(net: Net, node: Node, scratch: Scratch, length: int, need: int, price: int) -> None:
    """Add the first `length` of `members`, unless there is no space or the row seems to be there."""
    rows, row = node.rows, node.at[ROWS_END]
    if row + HEAD + length > net.row_space:
        return
    key, norm, repeats, last = node.at[SALT] + need, 0, 0, -1
    for position in range(length):
        vertex = as_long(scratch.members[position])
        rows[row + HEAD + position] = vertex
        key += net.keys[vertex]
        repeats = repeats + 1 if vertex == last else 0
        norm, last = norm + 2 * repeats + 1, vertex
    slot = key >> 40 & (1 << SEEN_BITS) - 1
    if price or scratch.seen[slot] != key:
        scratch.seen[slot] = key
        rows[row], rows[row + NEED], rows[row + PRICE] = length, need, price
        rows[row + STEP] = np.uint32(_DAMPING) // np.uint32(norm)
        node.at[ROWS_END] = row + HEAD + length


@inlined
def tidy(net: Net, node: Node, scratch: Scratch) -> bool:
    """List the open vertices, and drop fixed vertices and idle rows. False if some row cannot be met."""
    at, rows, number = node.at, node.rows, 0
    for vertex in range(net.order):
        scratch.vertices[number] = vertex
        number += node.state[vertex] == OPEN
        node.share[vertex] *= node.state[vertex] != CHOSEN
    at[OPEN_COUNT] = number
    at[SALT] = at[SALT] * 6364136223846793005 + 1442695040888963407
    row, end = 0, at[ROWS_END]
    at[ROWS_END] = 0
    at[WORK] += 2 * end + net.order
    while row < end:
        need, price, after = as_long(rows[row + NEED]), as_long(rows[row + PRICE]), row + HEAD + rows[row]
        length = total = 0
        row += HEAD
        while row < after:
            vertex = as_long(rows[row])
            scratch.members[length] = vertex
            length += node.state[vertex] == OPEN
            total += node.share[vertex] * (node.state[vertex] == OPEN)
            need -= node.state[vertex] == OUT
            row += 1
        if need > length:
            return False
        if need > 0 and (price > 0 or total < need * ONE + _KEPT_SLACK):
            add_row(net, node, scratch, length, need, price)
    return True


@inlined
def _spread(node: Node, scratch: Scratch, row: int, change: int) -> int:
    """Add `change` to the excess of a row's vertices. Returns where the next row starts."""
    entry, after = row + HEAD, row + HEAD + node.rows[row]
    while entry < after:
        scratch.excess[node.rows[entry]] += change
        entry += 1
    return after


@inlined
def ascend(node: Node, scratch: Scratch) -> None:
    """Improve the prices and the shares. During a sweep, `excess` also holds the share from before it."""
    rows, share, excess, end = node.rows, node.share, scratch.excess, node.at[ROWS_END]
    for position in range(node.at[OPEN_COUNT]):
        excess[scratch.vertices[position]] = share[scratch.vertices[position]] - ONE
    row = 0
    while row < end:
        row = _spread(node, scratch, row, as_long(rows[row + PRICE]))
    for sweep in range(_SWEEPS):
        row = 0
        while row < end:
            lack, entry, after = as_long(rows[row + NEED]) << BITS, row + HEAD, row + HEAD + rows[row]
            while entry < after:
                lack -= min(ONE, max(0, excess[rows[entry]]))
                entry += 1
            price = min(_HIGHEST_PRICE, max(0, rows[row + PRICE] + (lack * rows[row + STEP] >> BITS)))
            _spread(node, scratch, row, price - rows[row + PRICE])
            rows[row + PRICE], row = price, after
        for position in range(node.at[OPEN_COUNT]):
            vertex = scratch.vertices[position]
            moved = min(ONE, max(0, excess[vertex]))
            excess[vertex] += (moved if sweep < _SWEEPS - 1 else 0) - share[vertex]
            share[vertex] = moved
    node.at[WORK] += (_SWEEPS + 2) * (end + node.at[OPEN_COUNT])


@inlined
def least_left_out(node: Node, scratch: Scratch) -> int:
    """The bound, after moving the price of each edge and clique to where it proves most.

    The moved prices would spoil the ascent, so only `excess` keeps them.
    """
    rows, row, bound = node.rows, 0, 0
    while row < node.at[ROWS_END]:
        length, need, change = rows[row], rows[row + NEED], 0
        if length > 1 and (need == 1 or need == length - 1):
            sign = 1 if need == 1 else -1
            first = second = -(2**60)
            entry = row + HEAD
            while entry < row + HEAD + length:
                value = sign * scratch.excess[rows[entry]]
                first, second = max(first, value), max(second, min(first, value))
                entry += 1
            change = max(-rows[row + PRICE], -sign * (first + second) >> 1)
        bound += need * (rows[row + PRICE] + change)
        row = _spread(node, scratch, row, change)
    for position in range(node.at[OPEN_COUNT]):
        bound -= max(0, scratch.excess[scratch.vertices[position]])
    return bound
