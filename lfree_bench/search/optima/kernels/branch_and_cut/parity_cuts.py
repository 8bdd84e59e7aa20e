"""Cuts from halving a sum of rows, known as {0, 1/2}-cuts. The odd cycles of a graph are among them.

Add up some rows. Make each odd coefficient even, by adding "left out >= 0" or "-left out >= -1" for its
vertex. Halving then leaves whole numbers on the left, so the need may be rounded up. That is sound for any
choice of rows. Gaussian elimination modulo 2 merely looks for a few tight rows whose fractional vertices
cancel.
"""

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.kernels.bits import word_bit, word_bottom, word_count
from lfree_bench.search.kernels.longs import as_long
from lfree_bench.search.optima.kernels.branch_and_cut.node_state import (
    BITS,
    ONE,
    OPEN_COUNT,
    ROWS_END,
    WORK,
    Net,
    Node,
    Scratch,
    in_order,
    without_lowest,
)
from lfree_bench.search.optima.kernels.branch_and_cut.relaxation import HEAD, NEED, add_row

LONGEST_SUM = 40  # entries in the rows that make one cut

_MOST_SUMMED = 20
_FRACTIONAL = ONE // 32
_TIGHT = ONE // 7
_MOST_LOST = ONE * 7 // 10  # of the 1 that the rounding gains before halving


@inlined
def _number_columns(node: Node, scratch: Scratch) -> int:
    """Give each fractional vertex a column and what its rounding loses, those nearest to a half first."""
    for position in range(node.at[OPEN_COUNT]):
        scratch.keys[position] = abs(2 * node.share[scratch.vertices[position]] - ONE) >> BITS - 6
    in_order(scratch, node.at[OPEN_COUNT])
    columns = 0
    for place in range(node.at[OPEN_COUNT]):
        vertex = scratch.vertices[scratch.ranked[place]]
        loss = min(node.share[vertex], ONE - node.share[vertex])
        scratch.columns[vertex] = columns if loss > _FRACTIONAL else -1
        scratch.weights[columns], scratch.pivots[columns] = loss, -1
        columns += loss > _FRACTIONAL
    return columns


@inlined
def _list_tight_rows(net: Net, node: Node, scratch: Scratch) -> int:
    """Each entry of `tight` is a row's slack times 2^32 plus its place. The short and tightest rank first."""
    rows, row, number = node.rows, 0, 0
    while row < node.at[ROWS_END] and number < 2 * net.order:
        slack, fractional, after = -as_long(rows[row + NEED]) << BITS, False, row + HEAD + rows[row]
        for entry in range(row + HEAD, after):
            slack += node.share[rows[entry]]
            fractional |= scratch.columns[rows[entry]] >= 0
        if fractional and abs(slack) < _TIGHT and 2 * rows[row] <= LONGEST_SUM:
            scratch.tight[number] = slack << 32 | row
            noise = (node.at[WORK] + row) * 40503 >> 7 & 3
            scratch.keys[number] = (max(0, slack) >> BITS - 7) + rows[row] + noise
            number += 1
        row = after
    in_order(scratch, number)
    return number


@inlined
def _add_halved_sum(net: Net, node: Node, scratch: Scratch, start: int, words: int) -> bool:
    """Add the cut from the tight rows that are marked in `matrix` from `start` on, if it is violated."""
    rows, members, entries, need = node.rows, scratch.members, 0, 0
    for word in range(words):
        marked = scratch.matrix[start + word]
        while marked:
            row = scratch.tight[64 * word + word_bottom(marked)] & 0xFFFFFFFF
            marked = without_lowest(marked)
            if entries + rows[row] > LONGEST_SUM:
                return False
            need += rows[row + NEED]
            for entry in range(row + HEAD, row + HEAD + rows[row]):
                place = entries
                while place and members[place - 1] > rows[entry]:
                    members[place] = members[place - 1]
                    place -= 1
                members[place] = rows[entry]
                entries += 1
    place = length = total = 0
    while place < entries:
        vertex = members[place]
        paired = place + 1 < entries and members[place + 1] == vertex
        place += 1 + paired
        if paired or 2 * node.share[vertex] <= ONE:
            members[length] = vertex
            length, total = length + 1, total + node.share[vertex]
        else:
            need -= 1
    need = need + 1 >> 1
    node.at[WORK] += 8 * entries
    if not length or 2 * (need * ONE - total) < ONE - _MOST_LOST:
        return False
    add_row(net, node, scratch, length, need, as_long(0))
    return True


@inlined
def _loses_little(scratch: Scratch, start: int, words: int) -> bool:
    lost = 0
    for word in range(words):
        odd = scratch.matrix[start + word]
        while odd:
            lost += scratch.weights[64 * word + word_bottom(odd)]
            if lost >= _MOST_LOST:
                return False
            odd = without_lowest(odd)
    return True


@inlined
def _eliminate(net: Net, node: Node, scratch: Scratch, own: int, left: int, width: int) -> None:
    """Cancel the first odd column of a line again and again, and take one cut on the way."""
    matrix, wanted = scratch.matrix, True
    for _ in range(3 * _MOST_SUMMED):
        column = -1
        for word in range(left):
            if matrix[own + word]:
                column = 64 * word + word_bottom(matrix[own + word])
                break
        if column < 0:
            return
        other, summed = scratch.pivots[column], 0
        if other < 0:
            scratch.pivots[column] = own
            return
        for word in range(width):
            matrix[own + word] ^= matrix[other + word]
            summed += word_count(matrix[own + word]) * (word >= left)
        node.at[WORK] += 30 + width
        if summed > _MOST_SUMMED:
            return
        if wanted and matrix[own + width - 1] and _loses_little(scratch, own, left):
            wanted = not _add_halved_sum(net, node, scratch, own + left, width - left - 1)


@inlined
def add_parity_cuts(net: Net, node: Node, scratch: Scratch) -> None:
    """A line of `matrix` holds the odd columns of a sum, the rows in it, and the parity of its need."""
    rows, matrix = node.rows, scratch.matrix
    left = _number_columns(node, scratch) + 63 >> 6
    number = _list_tight_rows(net, node, scratch)
    width = left + (number + 63 >> 6) + 1
    for line in range(number):
        own, tight = line * width, as_long(scratch.ranked[line])
        for word in range(width):
            matrix[own + word] = 0
        row = scratch.tight[tight] & 0xFFFFFFFF
        parity = as_long(rows[row + NEED])
        for entry in range(row + HEAD, row + HEAD + rows[row]):
            parity += 2 * node.share[rows[entry]] > ONE
            column = as_long(scratch.columns[rows[entry]])
            if column >= 0:
                matrix[own + (column >> 6)] ^= word_bit(column)
        matrix[own + left + (tight >> 6)], matrix[own + width - 1] = word_bit(tight), parity & 1
        _eliminate(net, node, scratch, own, left, width)
