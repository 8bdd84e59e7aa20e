"""Find the edges and cliques that the shares violate, and add them to the relaxation.

An edge with no vertex left out needs one of its open vertices left out. A clique of adjacent open vertices
needs all but one.
"""

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.kernels.bits import word_bottom
from lfree_bench.search.kernels.longs import as_long
from lfree_bench.search.optima.kernels.branch_and_cut.node_state import (
    CURSOR,
    EDGES,
    ONE,
    OPEN,
    OPEN_COUNT,
    OUT,
    SIFTED_AT,
    WORK,
    Net,
    Node,
    Scratch,
    without_lowest,
)
from lfree_bench.search.optima.kernels.branch_and_cut.relaxation import add_row

_VIOLATION = ONE // 32
_SAMPLE = 1_500  # edges, and four for each open vertex


@inlined
def add_cliques(net: Net, node: Node, scratch: Scratch) -> None:
    """From each vertex, grow a clique through the neighbours with the least shares."""
    common, steps = scratch.common, 0
    for position in range(node.at[OPEN_COUNT]):
        vertex = as_long(scratch.vertices[position])
        if node.share[vertex] > ONE - _VIOLATION:
            continue
        for word in range(net.words):
            common[word] = node.open[word]
        length = inside = 0
        while True:
            scratch.members[length] = vertex
            length, inside, least = length + 1, inside + ONE - node.share[vertex], 2**62
            for word in range(net.words):
                rest = common[word] = common[word] & node.adjacent[vertex * net.words + word]
                while rest:
                    other = 64 * word + word_bottom(rest)
                    least, rest = min(least, node.share[other] << 16 | other), without_lowest(rest)
                    steps += 2
            steps += 10 + net.words
            if least == 2**62:
                break
            vertex = least & 0xFFFF
        if inside > ONE + _VIOLATION:
            add_row(net, node, scratch, length, length - 1, as_long(0))
    node.at[WORK] += steps


@inlined
def is_sampled(node: Node) -> bool:
    return node.at[EDGES] > _SAMPLE + 4 * node.at[OPEN_COUNT]


@inlined
def sift(net: Net, node: Node) -> None:
    """Move behind `EDGES` those that are hit or down to a pair. A long list waits until that pays."""
    at, kept = node.at, 0
    if is_sampled(node) and 6 * at[OPEN_COUNT] > 5 * at[SIFTED_AT]:
        return
    for place in range(at[EDGES]):
        edge, total = node.edges[place], 0
        entry, end = edge * net.rank, (edge + 1) * net.rank
        while entry < end:
            total += node.state[net.edges[entry]]
            entry += 1
        node.edges[place], node.edges[kept] = node.edges[kept], edge
        kept += (total > 2) & (total < OUT)
    at[WORK] += at[EDGES] * net.rank
    at[EDGES], at[SIFTED_AT] = kept, at[OPEN_COUNT]


@inlined
def add_edges(net: Net, node: Node, scratch: Scratch) -> None:
    """Look at the edges of three or more open vertices, or a sample, and add a violated one for each vertex.

    On the way, `degree` counts them, and `gain` guesses how much choosing a vertex would raise the bound.
    """
    at, worst, cursor = node.at, scratch.worst, node.at[CURSOR]
    for vertex in range(net.order + 1):
        scratch.gain[vertex], scratch.degree[vertex], worst[vertex] = 0, 0, ONE - _VIOLATION << 32
    looks = min(at[EDGES], _SAMPLE + 4 * at[OPEN_COUNT])
    for _ in range(looks):
        cursor = cursor + 1 if cursor + 1 < at[EDGES] else 0
        start = node.edges[cursor] * net.rank
        entry, total, shares = start, 0, 0
        while entry < start + net.rank:
            total += node.state[net.edges[entry]]
            shares += node.share[net.edges[entry]]
            entry += 1
        if total < 3 or total >= OUT:
            continue
        plain, halving, owner = ONE >> min(2 * total - 5, 30), as_long(total > 3), 0
        while entry > start:
            entry -= 1
            vertex = as_long(net.edges[entry])
            scratch.degree[vertex] += 1
            scratch.gain[vertex] += (max(0, ONE - shares + node.share[vertex]) >> halving) + plain
            owner = max(owner, (worst[vertex] & ~0xFFFF | 0x10000 | vertex) * node.state[vertex])
        owner &= 0xFFFF  # the open vertex whose edge is least violated so far
        worst[owner] = min(worst[owner], shares << 32 | start)
    at[CURSOR] = cursor
    at[WORK] += 3 * looks * net.rank + net.order
    for position in range(at[OPEN_COUNT]):
        vertex = as_long(scratch.vertices[position])
        scratch.gain[vertex] = scratch.gain[vertex] * (16 * at[EDGES] // max(1, looks)) >> 4
        if worst[vertex] >> 32 < ONE - _VIOLATION:
            start, length = worst[vertex] & 0xFFFFFFFF, 0
            for entry in range(start, start + net.rank):
                scratch.members[length] = net.edges[entry]
                length += node.state[net.edges[entry]] == OPEN
            add_row(net, node, scratch, length, as_long(1), as_long(0))
