"""Count the maximal independent sets of a hypergraph, in the manner of Bron and Kerbosch.

Invariant: the *addable* vertices are those that could join the chosen ones. Some are still candidates; the
others were passed over, and a set is maximal only once later choices have blocked them all. So a branch is
cut when a passed vertex has no edge left whose other vertices are all chosen or candidates.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lfree_bench.model.hypergraph import PAD, Hypergraph
from lfree_bench.model.limits import require_within
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.bits import (
    Bits,
    Width,
    Words,
    any_in,
    count,
    load,
    pack,
    store,
    toggled,
    top,
    words_in,
)
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.kernels.tree_parts import belongs, must_stop
from lfree_bench.search.optima.kernels.local_search import incidence
from lfree_bench.search.splitting.walks import Flag, Share, Walk


class Links(NamedTuple):
    """Sets `first[v]` to `first[v + 1]` of `others` are the edges of v, each without v."""

    first: Longs
    others: Words


def build_links(hypergraph: Hypergraph, width: Width) -> Links:
    graph = incidence(hypergraph)
    require_within("part", hypergraph.order, "the search", "use another back end")
    require_within("solutions", hypergraph.size * words_in(width), "counting maximal sets")
    rows = hypergraph.rows[graph.edges]
    owners = np.arange(hypergraph.order).repeat(np.diff(graph.first))
    links, columns = np.nonzero((rows != PAD) & (rows != owners[:, None]))
    return Links(graph.first, pack(width, rows[links, columns], links, len(rows)))


class _Space(NamedTuple):
    chosen: Words  # these three have a set for each depth
    candidates: Words
    passed: Words
    watched: Longs  # per vertex, the link that last showed that it could be blocked
    found: Longs  # by size


@inlined
def _can_block_all(width: Width, links: Links, space: _Space, passed: Bits, possible: Bits) -> bool:
    while any_in(passed):
        vertex = top(passed)
        passed = toggled(passed, vertex)
        link = space.watched[vertex]
        while any_in(load(width, links.others, link) & ~possible):
            link = link + 1 if link + 1 < links.first[vertex + 1] else links.first[vertex]
            if link == space.watched[vertex]:
                return False
        space.watched[vertex] = link
    return True


@kernel
def _walk(width: Width, arrays: tuple[Links, _Space, Flag], share: Share) -> tuple[int, int, bool]:
    links, space, stop = pointers(arrays)
    depth = nodes = cut_size = 0
    while depth >= 0:
        chosen, candidates = load(width, space.chosen, depth), load(width, space.candidates, depth)
        passed = load(width, space.passed, depth)
        if not any_in(candidates) or not _can_block_all(width, links, space, passed, chosen | candidates):
            depth -= 1
            continue
        vertex = top(candidates)
        candidates = toggled(candidates, vertex)
        store(space.candidates, depth, candidates)
        store(space.passed, depth, toggled(passed, vertex))
        if depth + 1 == share.cut:
            cut_size += 1
            if not belongs(share, cut_size):
                continue
        nodes += 1
        if must_stop(share, nodes, stop):
            return nodes, cut_size, False
        blocked = nothing = chosen & ~chosen
        for link in range(links.first[vertex], links.first[vertex + 1]):
            unchosen = load(width, links.others, link) & ~chosen
            blocked = blocked | (unchosen if count(unchosen) == 1 else nothing)
        depth += 1
        if not any_in((candidates | passed) & ~blocked) and (depth >= share.cut or share.part == 0):
            space.found[depth] += 1
        store(space.chosen, depth, toggled(chosen, vertex))
        store(space.candidates, depth, candidates & ~blocked)
        store(space.passed, depth, passed & ~blocked)
    return nodes, cut_size, True


@dataclass(frozen=True)
class MaximalSets:
    """Their number, in a hypergraph where each vertex has an edge and none is an edge by itself."""

    subject: str
    width: Width
    links: Links
    by_size: bool = False

    first_only = False

    @property
    def name(self) -> str:
        return f"maximal{'-by-size' * self.by_size} {self.subject}"

    @property
    def deepest(self) -> int:
        return len(self.links.first) - 1

    @property
    def node_cost(self) -> int:
        return 1 + len(self.links.others) // (128 * self.deepest)

    def walk(self, share: Share, stop: Flag) -> Walk:
        words = words_in(self.width)
        chosen, candidates, passed = np.zeros((3, (self.deepest + 1) * words), np.uint64)
        candidates[:words] = pack(self.width, np.arange(self.deepest))
        found = np.zeros(self.deepest + 1, np.int64)
        space = _Space(chosen, candidates, passed, self.links.first.copy(), found)
        nodes, cut_size, finished = _walk(self.width, (self.links, space, stop), share)
        counts = np.trim_zeros(found, "b").tolist() if self.by_size else [int(found.sum())]
        return Walk(nodes, cut_size, finished, counts=tuple(counts))
