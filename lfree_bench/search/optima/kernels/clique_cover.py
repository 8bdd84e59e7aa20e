"""Does a graph have an independent set of a given size? Branch and bound on covers by cliques.

Invariant: the chosen vertices are independent, and no candidate is next to one. With `need` vertices to go,
the node sets aside candidates that can hold at most need - 1 of them, and branches only on the others:

- Cliques. Each holds at most one, so need - 1 greedy cliques are set aside.
- Propagation. Suppose a further vertex is chosen and every clique holds one. Cliques that are down to one
  vertex force it. If some clique runs empty, then the vertex and the cliques involved hold no more than those
  cliques alone, so the vertex is set aside too. Each clique serves in one such argument only.
- In a sparse graph, a candidate with at most one neighbour left is simply taken.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.bits import (
    Bits,
    Width,
    Words,
    any_in,
    count,
    load,
    members,
    pack,
    store,
    toggled,
    top,
    words_in,
)
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.kernels.tree_parts import belongs, must_stop
from lfree_bench.search.splitting.walks import Flag, Share, Walk


class _Space(NamedTuple):
    adjacent: Words
    chosen: Words  # these three have a set for each depth
    aside: Words
    branches: Words
    cliques: Words
    forced: Longs  # the vertex that is left of each clique at the front of `cliques`


@inlined
def _take_leaves(width: Width, space: _Space, candidates: Bits, chosen: Bits) -> tuple[Bits, Bits]:
    unseen = candidates
    while any_in(unseen):
        vertex = top(unseen)
        unseen = toggled(unseen, vertex)
        neighbours = candidates & load(width, space.adjacent, vertex)
        if count(neighbours) <= 1:
            chosen, candidates = toggled(chosen, vertex), toggled(candidates, vertex) & ~neighbours
            if any_in(neighbours):
                unseen = (unseen | load(width, space.adjacent, top(neighbours))) & candidates
    return candidates, chosen


@inlined
def _retire(width: Width, space: _Space, vertex: int, emptied: int, units: int, live: int) -> int:
    """Drop the emptied clique and those whose forced vertices emptied it. Returns how many are left."""
    spared = ~load(width, space.adjacent, vertex)
    unexplained = load(width, space.cliques, emptied) & spared
    live -= 1
    store(space.cliques, emptied, load(width, space.cliques, live))
    for unit in range(units - 1, -1, -1):
        struck = load(width, space.adjacent, space.forced[unit])
        if any_in(unexplained & struck):
            others = toggled(load(width, space.cliques, unit), space.forced[unit])
            unexplained = unexplained & ~struck | others & spared
            live -= 1
            store(space.cliques, unit, load(width, space.cliques, live))
    return live


@inlined
def _absorb(width: Width, space: _Space, vertex: int, live: int) -> int:
    """Propagate the choice of `vertex` through the `live` cliques. Fewer are left if it can be set aside."""
    allowed, units, settled = ~load(width, space.adjacent, vertex), 0, -1
    while settled < units:
        settled = units
        for index in range(settled, live):
            clique = load(width, space.cliques, index)
            left = count(clique & allowed)
            if left == 0:
                return _retire(width, space, vertex, index, units, live)
            if left == 1:
                space.forced[units] = top(clique & allowed)
                allowed = allowed & ~load(width, space.adjacent, space.forced[units])
                store(space.cliques, index, load(width, space.cliques, units))
                store(space.cliques, units, clique)
                units += 1
    return live


@inlined
def _branches(width: Width, space: _Space, rest: Bits, need: int) -> Bits:
    live = 0
    while live < need - 1 and any_in(rest):
        before = common = rest
        while any_in(common):
            vertex = top(common)
            rest, common = toggled(rest, vertex), common & load(width, space.adjacent, vertex)
        store(space.cliques, live, before & ~rest)
        live += 1
    untried = rest
    while any_in(untried):
        vertex = top(untried)
        untried = toggled(untried, vertex)
        left = _absorb(width, space, vertex, live)
        if left < live:
            rest, live = toggled(rest, vertex), left
    return rest


@kernel
def _walk(
    width: Width, arrays: tuple[_Space, Flag], size: int, sparse: bool, share: Share
) -> tuple[int, int, bool, bool]:
    """Starts from the candidates in `aside` at depth 0, and leaves a set that it finds in `chosen` there."""
    space, stop = pointers(arrays)
    candidates, chosen = load(width, space.aside, 0), load(width, space.chosen, 0)
    depth = nodes = cut_size = 0
    while True:
        nodes += 1
        if must_stop(share, nodes, stop):
            return nodes, cut_size, False, False
        if sparse:
            candidates, chosen = _take_leaves(width, space, candidates, chosen)
        if count(chosen) >= size:
            store(space.chosen, 0, chosen)
            return nodes, cut_size, True, True
        branches = _branches(width, space, candidates, size - count(chosen))
        store(space.chosen, depth, chosen)
        store(space.aside, depth, candidates & ~branches)
        store(space.branches, depth, branches)
        while True:
            branches = load(width, space.branches, depth)
            if not any_in(branches):
                if depth == 0:
                    return nodes, cut_size, True, False
                depth -= 1
                continue
            vertex, aside = top(branches), load(width, space.aside, depth)
            store(space.branches, depth, toggled(branches, vertex))
            store(space.aside, depth, toggled(aside, vertex))
            cut_size += depth + 1 == share.cut
            if depth + 1 != share.cut or belongs(share, cut_size):
                break
        candidates = aside & ~load(width, space.adjacent, vertex)
        chosen = toggled(load(width, space.chosen, depth), vertex)
        depth += 1


@dataclass(frozen=True)
class CliqueCover:
    """One independent set of at least `size` vertices. Cliques are grown from the highest vertex down."""

    subject: str
    width: Width
    order: int
    adjacent: Words
    sparse: bool
    size: int

    first_only = True

    @property
    def name(self) -> str:
        return f"cliques {self.subject} size={self.size}"

    @property
    def deepest(self) -> int:
        return self.size

    @property
    def node_cost(self) -> int:
        return 1 + words_in(self.width) * (self.order + 4 * self.size) // 64

    def walk(self, share: Share, stop: Flag) -> Walk:
        words = words_in(self.width)
        chosen, aside, branches, cliques = np.zeros((4, (self.size + 1) * words), np.uint64)
        aside[:words] = pack(self.width, np.arange(self.order))
        space = _Space(self.adjacent, chosen, aside, branches, cliques, np.empty(self.size + 1, np.int64))
        nodes, cut_size, finished, found = _walk(self.width, (space, stop), self.size, self.sparse, share)
        return Walk(nodes, cut_size, finished, (members(chosen[:words]),) if found else ())
