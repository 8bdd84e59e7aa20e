"""Count the independent sets of a hypergraph, in all or by size.

Each node is one set, built from its highest vertex down, with the conflict graph of `conflicts`. Once none
of its remaining candidates can add a conflict, they form a graph, and the node is closed in one of two ways:

- `small_graphs` counts it outright. Those counts are added up in two words with a carry.
- It is branched on until only isolated vertices are left. The kernel tallies (chosen, free) pairs, one for
  each node, and each free vertex doubles the count afterwards, in Python's integers.

So nothing can overflow before 2^63 nodes have been walked.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.counts.kernels.small_graphs import (
    MOST_VERTICES,
    SmallGraph,
    count_sets,
    new_small_graph,
)
from lfree_bench.search.counts.kernels.truth_tables import extracted
from lfree_bench.search.kernels.bits import (
    Width,
    Words,
    any_in,
    below,
    count,
    load,
    store,
    stride,
    toggled,
    top,
    word_count,
    words_in,
)
from lfree_bench.search.kernels.conflicts import (
    Longs,
    Path,
    Trie,
    ascend,
    conflict_word,
    conflicts,
    descend,
    new_path,
    unsettling,
)
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.kernels.tree_parts import belongs, must_stop
from lfree_bench.search.splitting.walks import Flag, Share, Walk

_NODES_PER_SPLIT = 6  # so that a node stands for about the same time everywhere
_CARRY = 2**62


class _Space(NamedTuple):
    tally: Longs  # by free vertices, then by chosen ones
    pending: Words  # the stack of `_close_by_size`
    pending_cells: Longs
    outright: Longs  # a total, as its remainder and its multiple of _CARRY
    unsettling: Words  # by depth
    graph: SmallGraph


@inlined
def _close_outright(width: Width, path: Path, space: _Space, depth: int, nodes: int) -> int:
    """Add a node and the sets that its remaining candidates, which form a graph, give. Returns `nodes`."""
    unseen = load(width, path.candidates, depth)
    vertices = count(unseen)
    for number in range(vertices - 1, -1, -1):
        vertex, lower = top(unseen), 0
        unseen = toggled(unseen, vertex)
        for word in range(min(stride(width) - 1, vertex >> 6), -1, -1):
            present = path.candidates[depth * stride(width) + word]
            adjacent = extracted(conflict_word(width, path, depth, vertex, word), present)
            lower = lower << word_count(present) | adjacent
        space.graph.neighbours[number] = lower
    total, splits = count_sets(space.graph, vertices, nodes)
    total += space.outright[0]
    space.outright[0], space.outright[1] = total & _CARRY - 1, space.outright[1] + (total >> 62)
    return nodes + 1 + _NODES_PER_SPLIT * splits


@inlined
def _close_by_size(
    width: Width, path: Path, space: _Space, depth: int, share: Share, nodes: int, stop: Flag
) -> int:
    """As `_close_outright`, into the tally."""
    candidates, cell, height = load(width, path.candidates, depth), depth, 0
    while not must_stop(share, nodes, stop):
        nodes += 1
        unseen, touched = candidates, candidates & ~candidates
        while any_in(unseen):
            vertex = top(unseen)
            unseen = toggled(unseen, vertex)
            lower = unseen & conflicts(width, path, depth, vertex)
            touched = touched | (toggled(lower, vertex) if any_in(lower) else lower)
        cell += (path.order + 1) * count(candidates & ~touched)
        if any_in(touched):
            vertex = top(touched)
            candidates = toggled(touched, vertex)
            store(space.pending, height, candidates & ~conflicts(width, path, depth, vertex))
            space.pending_cells[height] = cell + 1
            height += 1
            continue
        space.tally[cell] += 1
        if not height:
            break
        height -= 1
        candidates, cell = load(width, space.pending, height), space.pending_cells[height]
    return nodes


@kernel
def _walk(
    width: Width, arrays: tuple[Trie, Path, _Space, Flag], first: int, by_size: bool, share: Share
) -> tuple[int, int, bool]:
    trie, path, space, stop = pointers(arrays)
    candidates = load(width, trie.allowed, 0)
    store(path.candidates, 0, candidates if first < 0 else toggled(below(candidates, first), first))
    depth = nodes = cut_size = 0
    while not must_stop(share, nodes, stop):
        candidates = load(width, path.candidates, depth)
        vertex = top(candidates)
        if depth == 0 and vertex < max(first, 0):
            return nodes, cut_size, True
        if depth >= max(share.cut, 1):
            left = count(candidates)
            is_graph = left <= 2 or not any_in(candidates & load(width, space.unsettling, depth))
            if is_graph and (by_size or left <= MOST_VERTICES):
                if by_size:
                    nodes = _close_by_size(width, path, space, depth, share, nodes, stop)
                else:
                    nodes = _close_outright(width, path, space, depth, nodes)
                vertex = -1
        elif vertex < 0 and share.part == 0:
            space.tally[depth] += 1
        if vertex < 0:
            depth -= 1
            ascend(width, path, depth)
            continue
        candidates = toggled(candidates, vertex)
        store(path.candidates, depth, candidates)
        if depth + 1 == share.cut:
            cut_size += 1
            if not belongs(share, cut_size):
                continue
        nodes += 1
        candidates = candidates & ~conflicts(width, path, depth, vertex)
        left = count(candidates)
        if depth + 1 >= share.cut and left < 2:
            space.tally[(path.order + 1) * left + depth + 1] += 1
            continue
        descend(width, trie, path, depth, vertex, candidates, top(candidates))
        depth += 1
        store(space.unsettling, depth, unsettling(width, trie, path, depth))
    return nodes, cut_size, False


@dataclass(frozen=True)
class Counting:
    """The non-empty independent sets, or those whose highest vertex is `first`, which is no edge by itself.

    `counts[k]` is the number of size k if `by_size`; otherwise only the sum of `counts` has a meaning.
    """

    subject: str
    width: Width
    trie: Trie
    by_size: bool
    first: int = -1

    first_only = False

    @property
    def name(self) -> str:
        return f"counting {'by-size' if self.by_size else 'all'} {self.subject} top={self.first}"

    @property
    def deepest(self) -> int:
        return self.first + 1 or self._order

    @property
    def node_cost(self) -> float:
        return words_in(self.width) ** 2 / 4

    @property
    def _order(self) -> int:
        return len(self.trie.graph) // words_in(self.width)

    def walk(self, share: Share, stop: Flag) -> Walk:
        side = self._order + 1
        tally, pending = np.zeros((side, side), np.int64), np.empty(side * words_in(self.width), np.uint64)
        outright = np.zeros(2, np.int64)
        space = _Space(
            tally.ravel(),
            pending,
            np.empty(side, np.int64),
            outright,
            np.empty_like(pending),
            new_small_graph(),
        )
        arrays = (self.trie, new_path(self.trie, self.width, side), space, stop)
        nodes, cut_size, finished = _walk(self.width, arrays, self.first, self.by_size, share)
        if not finished or share.part < 0:
            return Walk(nodes, cut_size, finished)
        if self.by_size:
            return Walk(nodes, cut_size, True, counts=_by_size(tally))
        total = sum(sets << free for free, sets in enumerate(tally.sum(axis=1).tolist()) if sets)
        return Walk(nodes, cut_size, True, counts=(total + int(outright[0]) + _CARRY * int(outright[1]),))


def _by_size(tally: Longs) -> tuple[int, ...]:
    """Horner's rule for the sum of tally[free, chosen] * x^chosen * (1 + x)^free."""
    total = np.zeros(len(tally) + 1, object)
    for row in tally[np.flatnonzero(tally.any(axis=1)).max(initial=0) :: -1]:
        total[1:] = total[1:] + total[:-1]
        total[:-1] += row.astype(object)
    return tuple(np.trim_zeros(total, "b"))
