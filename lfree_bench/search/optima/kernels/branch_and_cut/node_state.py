"""One node of the search: which vertices are chosen, left out or open, and how to change and restore that.

Invariant: the chosen vertices are independent, any one open vertex could join them, and two open vertices
are `adjacent` exactly if they form an edge together with chosen ones.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.kernels.bits import Words, word_bit, word_bottom
from lfree_bench.search.kernels.longs import as_long
from lfree_bench.search.optima.kernels.local_search import Ints, Longs

BITS = 20
ONE = 1 << BITS
CHOSEN, OPEN, OUT = 0, 1, 64  # so the sum over an edge counts its open vertices, unless one is left out

# The entries of `Node.at`. Those before `SAVED` belong to the node, and are restored on the way back.
FIXED, PAIRS, LEFT_OUT, EDGES, SIFTED_AT, SYMMETRIES, CEILING, ROWS_END, ARENA_END, BRANCH, WEIGHT = range(11)
DEPTH, FLOOR, CLOSED, OPEN_COUNT, NODES, WORK, ROUND_AT, CURSOR, SALT, FOUND, WEIGHT_DONE = range(11, 22)
SAVED, SCALARS = DEPTH, WEIGHT_DONE + 1


class Net(NamedTuple):
    """What never changes. Edges are padded to `rank` entries with the vertex `order`, which is chosen."""

    order: int
    rank: int
    words: int
    edges: NDArray[np.uint16]
    first: Longs
    through: Ints  # the edges of vertex v are through[first[v]:first[v + 1]]
    keys: Longs  # random, for telling rows apart
    images: NDArray[np.uint16]  # `order` entries for each symmetry
    row_space: int
    arena_space: int


class Node(NamedTuple):
    """All that one thread knows of its part of the tree, so that a copy can take over a branch."""

    at: Longs
    state: NDArray[np.uint8]
    open: Words
    adjacent: Words
    fixed: Ints  # the vertices that are no longer open, in order
    pairs: Ints  # the adjacencies that choices have added, in order
    edges: Ints  # the first at[EDGES] include every edge that still has three or more open vertices
    symmetries: Ints  # the first at[SYMMETRIES] fix every vertex that was chosen by branching
    share: Longs
    rows: Ints
    frames: Longs  # `SAVED` entries for each depth
    arena: Ints  # the shares and rows of each depth, as far as they fit


class Scratch(NamedTuple):
    """What does not outlive a node."""

    vertices: Ints  # the open ones
    excess: Longs  # per vertex, the prices of its rows less one
    gain: Longs
    degree: Longs
    worst: Longs
    seen: Longs
    members: Ints  # a row that is being put together
    common: Words
    keys: Ints  # these three serve `in_order`
    tallies: Ints
    ranked: Ints
    columns: Ints  # these five serve the parity cuts
    pivots: Ints
    weights: Longs
    tight: Longs
    matrix: Words
    found: NDArray[np.uint8]


@inlined
def _toggle_pair(net: Net, node: Node, pair: int) -> None:
    a, b = pair >> 16, pair & 0xFFFF
    node.adjacent[a * net.words + (b >> 6)] ^= word_bit(b)
    node.adjacent[b * net.words + (a >> 6)] ^= word_bit(a)


@inlined
def without_lowest(word: np.uint64) -> np.uint64:
    return word & (word - np.uint64(1))


@inlined
def _fix(node: Node, vertex: int) -> None:
    node.open[vertex >> 6] ^= word_bit(vertex)
    node.fixed[node.at[FIXED]] = vertex
    node.at[FIXED] += 1


@inlined
def leave_out(node: Node, vertex: int) -> None:
    _fix(node, vertex)
    node.state[vertex] = OUT
    node.at[LEFT_OUT] += 1


@inlined
def choose(net: Net, node: Node, vertex: int) -> None:
    _fix(node, vertex)
    node.state[vertex] = CHOSEN
    for word in range(net.words):
        neighbours = node.adjacent[vertex * net.words + word] & node.open[word]
        while neighbours:
            leave_out(node, 64 * word + word_bottom(neighbours))
            neighbours = without_lowest(neighbours)
    for place in range(net.first[vertex], net.first[vertex + 1]):
        entry, total, pair = net.through[place] * net.rank, 0, 0
        end = entry + net.rank
        while entry < end:
            other = as_long(net.edges[entry])
            total += node.state[other]
            pair = pair << 16 | other if node.state[other] else pair
            entry += 1
        if total == 2 and not node.adjacent[(pair >> 16) * net.words + (pair >> 6 & 0x3FF)] & word_bit(pair):
            _toggle_pair(net, node, pair)
            node.pairs[node.at[PAIRS]] = pair
            node.at[PAIRS] += 1
    node.at[WORK] += 20 + (net.first[vertex + 1] - net.first[vertex]) * net.rank


@inlined
def undo(net: Net, node: Node, fixed: int, pairs: int) -> None:
    """Go back to when there were that many fixed vertices and added pairs."""
    at = node.at
    for place in range(fixed, at[FIXED]):
        vertex = as_long(node.fixed[place])
        at[LEFT_OUT] -= node.state[vertex] == OUT
        node.state[vertex] = OPEN
        node.open[vertex >> 6] ^= word_bit(vertex)
    for place in range(pairs, at[PAIRS]):
        _toggle_pair(net, node, as_long(node.pairs[place]))
    at[FIXED], at[PAIRS] = fixed, pairs


@inlined
def in_order(scratch: Scratch, number: int) -> None:
    """List in `ranked` the positions of the first `number` keys, which are 0..64, from the lowest key up."""
    tallies = scratch.tallies
    for key in range(66):
        tallies[key] = 0
    for position in range(number):
        tallies[scratch.keys[position] + 1] += 1
    for key in range(65):
        tallies[key + 1] += tallies[key]
    for position in range(number):
        scratch.ranked[tallies[scratch.keys[position]]] = position
        tallies[scratch.keys[position]] += 1
