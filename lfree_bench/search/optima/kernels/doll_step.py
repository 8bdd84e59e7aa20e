"""The step of a Russian-doll search: is there an independent set of a given size with a given highest vertex?

Invariant: the chosen vertices are independent, and the candidates are exactly the lower vertices that could
be added one at a time. A branch is cut when it cannot reach the size, by these bounds:

- Dolls. `room[v]` bounds any independent set within 0..v; earlier steps proved it.
- Cliques. A clique of the conflict graph holds at most one vertex of a set. Cliques are peeled off from the
  top, so after c of them, with u the highest vertex left, at most c + room[u] more fit.
- Quota. The caller may ask that `quota` vertices lie in an upper range, where `quota_room[v]` bounds what
  fits from v down to the end of the range and is 0 below it. The same two bounds then apply to that range.
"""

from dataclasses import dataclass

import numpy as np

from lfree_bench.model.limits import require_within
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.bits import (
    Width,
    Words,
    any_in,
    below,
    count,
    load,
    store,
    stored_has,
    toggled,
    top,
    words_in,
)
from lfree_bench.search.kernels.conflicts import Longs, Path, Trie, ascend, conflicts, descend, new_path
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.kernels.tree_parts import belongs, must_stop
from lfree_bench.search.splitting.walks import Flag, Share, Walk, digest


@inlined
def _slack(
    width: Width, path: Path, depth: int, need: int, room: Longs, due: int, due_room: Longs, tails: Words
) -> int:
    """How many cliques of a greedy cover can be spared; negative if the node is hopeless.

    The lowest vertex of each clique goes into `tails`: once the search has passed it, that clique is spent.
    """
    rest = load(width, path.candidates, depth)
    ends = rest & ~rest
    cliques = in_range = 0
    while any_in(rest):
        vertex = top(rest)
        if cliques + room[vertex] < need or cliques + due_room[vertex] < due:
            return -1
        cliques += 1
        in_range += due_room[vertex] > 0
        rest = toggled(rest, vertex)
        common = rest & conflicts(width, path, depth, vertex)
        while any_in(common):
            vertex = top(common)
            rest = toggled(rest, vertex)
            common = common & conflicts(width, path, depth, vertex)
        ends = toggled(ends, vertex)
    store(tails, depth, ends)
    return min(cliques - need, in_range - due) if due > 0 else cliques - need


@kernel
def _walk(
    width: Width,
    arrays: tuple[Trie, Path, Longs, Longs, Longs, Words, Flag],
    first: int,
    size: int,
    quota: int,
    first_only: bool,
    share: Share,
    found: Longs,
) -> tuple[int, int, bool, int]:
    trie, path, room, quota_room, slack, tails, stop = pointers(arrays)
    allowed = load(width, trie.allowed, 0)
    store(path.candidates, 0, toggled(below(allowed, first), first) & allowed)
    store(tails, 0, load(width, path.candidates, 0))
    slack[0] = 0 if stored_has(width, trie.allowed, 0, first) else -1  # so the root has no second branch
    depth = nodes = cut_size = sets = 0
    while True:
        candidates = load(width, path.candidates, depth)
        vertex = top(candidates)
        need, due = size - depth, quota - depth
        if vertex < 0 or slack[depth] < 0 or room[vertex] < need or quota_room[vertex] < due:
            if depth == 0:
                return nodes, cut_size, True, sets
            depth -= 1
            ascend(width, path, depth)
            continue
        candidates = toggled(candidates, vertex)
        store(path.candidates, depth, candidates)
        slack[depth] -= stored_has(width, tails, depth, vertex)
        candidates = candidates & ~conflicts(width, path, depth, vertex)
        highest = top(candidates)
        if need > 1 and (
            count(candidates) < need - 1 or room[highest] < need - 1 or quota_room[highest] < due - 1
        ):
            continue
        if depth + 1 == share.cut:
            cut_size += 1
            if not belongs(share, cut_size):
                continue
        nodes += 1
        if must_stop(share, nodes, stop):
            return nodes, cut_size, False, sets
        if need == 1:
            path.chosen[depth] = vertex
            if sets < len(found):
                for i in range(size):
                    found[sets, i] = path.chosen[i]
            sets += 1
            if first_only:
                return nodes, cut_size, True, sets
            continue
        descend(width, trie, path, depth, vertex, candidates, highest)
        depth += 1
        slack[depth] = _slack(width, path, depth, need - 1, room, due - 1, quota_room, tails)


@dataclass(frozen=True)
class Extension:
    """The independent sets of `size` vertices whose highest is `first`: one, their number, or a list."""

    subject: str
    width: Width
    trie: Trie
    first: int
    size: int
    room: Longs
    quota: int
    quota_room: Longs
    first_only: bool = True
    listing: bool = False

    @property
    def name(self) -> str:
        sought = "one" if self.first_only else "all" if self.listing else "count"
        bounds = digest(self.room[: self.first + 1], self.quota, self.quota_room[: self.first + 1])
        return f"dolls {sought} {self.subject} top={self.first} size={self.size} {bounds}"

    @property
    def deepest(self) -> int:
        return self.size

    @property
    def node_cost(self) -> int:
        return words_in(self.width) ** 2 + len(self.trie.first_child) // 64

    def walk(self, share: Share, stop: Flag, capacity: int = 64) -> Walk:
        slack, tails = (
            np.empty(self.size + 1, np.int64),
            np.empty((self.size + 1) * words_in(self.width), np.uint64),
        )
        path = new_path(self.trie, self.width, self.size)
        arrays = (self.trie, path, self.room, self.quota_room, slack, tails, stop)
        found = np.empty((capacity if self.listing else int(self.first_only), self.size), np.int64)
        nodes, cut_size, finished, sets = _walk(
            self.width, arrays, self.first, self.size, self.quota, self.first_only, share, found
        )
        if self.listing and finished and sets > capacity:
            require_within("solutions", sets, "the list of sets", "count them without listing")
            return self.walk(share, stop, sets)
        return Walk(nodes, cut_size, finished, tuple(map(tuple, found[:sets].tolist())), (sets,))
