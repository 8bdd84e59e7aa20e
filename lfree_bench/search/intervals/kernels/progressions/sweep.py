"""The start of the tree, depth first: up to the cut, and up to the word that `batch` takes over.

The cut is a position here, not a depth. Subtrees that start at one position differ far less in size.
"""

from dataclasses import dataclass

import numpy as np

from lfree_bench.model.limits import require_within
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.intervals.kernels.progressions.batch import ROOTS, Batch, drain, new_batch
from lfree_bench.search.intervals.kernels.progressions.finish import (
    NODES,
    SETS,
    Findings,
    Trail,
    get,
    new_trail,
    put,
)
from lfree_bench.search.intervals.kernels.progressions.layout import (
    CENTRE,
    INNER_FAR,
    INNER_NEAR,
    LONGEST,
    OUTER,
    WIDTH,
    Layout,
    choose,
    fits,
    lay_out,
)
from lfree_bench.search.kernels.bits import Bits, bottom, count, load, members, store, toggled
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.kernels.tree_parts import belongs, must_stop
from lfree_bench.search.splitting.walks import Flag, Share, Walk, digest

_NOWHERE = -1


@inlined
def _promising(layout: Layout, candidates: Bits, position: int, chosen: int, score: int) -> bool:
    if position == LONGEST or chosen + layout.room[layout.length - position] < layout.size:
        return False
    score += OUTER * fits(layout, candidates, position, layout.outer_end, 0)
    score += INNER_NEAR * fits(layout, candidates, layout.outer_end, layout.half_end, 0)
    score += INNER_FAR * fits(layout, candidates, layout.half_end, layout.middle_end, 0)
    return score >= CENTRE * layout.size


@kernel
def _walk(
    arrays: tuple[Layout, Trail, Batch, Findings, Flag], first_only: bool, share: Share
) -> tuple[int, bool]:
    layout, trail, batch, findings, stop = pointers(arrays)
    candidates = load(WIDTH, layout.after, 0)
    start = toggled(candidates & ~candidates, 0)
    put(trail, 0, candidates, start, start, 0, layout.weights[0])
    depth = roots = cut_size = 0
    owned_from = _NOWHERE  # the depth at which the current branch crossed the cut
    while depth >= 0 or roots:
        if depth < 0 or roots == ROOTS:
            drain(layout, batch, roots, findings)
            roots = 0
            if first_only and findings.totals[SETS]:
                break
            continue
        if must_stop(share, findings.totals[NODES], stop):
            return cut_size, False
        candidates, reflections, chosen, last, score = get(trail, depth)
        if count(chosen) == layout.size - 1:  # with the far end, the set is complete
            candidates = candidates & ~candidates
        position = bottom(candidates)
        if depth < owned_from:
            owned_from = _NOWHERE
        if owned_from == _NOWHERE and position >= share.cut:
            cut_size += 1
            if not belongs(share, cut_size):
                depth -= 1
                continue
            owned_from = depth
        if owned_from != _NOWHERE and position >= layout.word_start:
            put(batch.roots, roots, candidates, reflections, chosen, last, score)
            roots += 1
            depth -= 1
        elif not _promising(layout, candidates, position, count(chosen), score):
            depth -= 1
        else:
            store(trail.candidates, depth, toggled(candidates, position))
            findings.totals[NODES] += 1
            candidates, reflections = choose(layout, candidates, reflections, last, position)
            depth += 1
            score += layout.weights[position]
            put(trail, depth, candidates, reflections, toggled(chosen, position), position, score)
    return cut_size, True


@dataclass(frozen=True)
class Progressions:
    """Free sets of `size` positions in 0..length-1 with both ends, up to reflection: one or all."""

    length: int
    size: int
    shorter: tuple[int, ...]
    first_only: bool = True

    node_cost = 1

    @property
    def name(self) -> str:
        sought = "one" if self.first_only else "all"
        bounds = digest(self.shorter[: self.length])
        return f"progressions {sought} length={self.length} size={self.size} {bounds}"

    @property
    def deepest(self) -> int:
        return self.length - 1

    def walk(self, share: Share, stop: Flag, capacity: int = 64) -> Walk:
        layout = lay_out(self.length, self.size, self.shorter)
        findings = Findings(np.zeros(2, np.int64), np.zeros(capacity * len(WIDTH), np.uint64), capacity)
        arrays = (layout, new_trail(self.length + 1), new_batch(layout), findings, stop)
        cut_size, finished = _walk(arrays, self.first_only, share)
        nodes, found = findings.totals.tolist()
        if finished and found > capacity and not self.first_only:
            require_within("solutions", found, "the list of sets")
            return self.walk(share, stop, found)
        masks = findings.sets.reshape(capacity, -1)[: min(found, 1) if self.first_only else found]
        return Walk(nodes, cut_size, finished, tuple((*members(mask), self.length - 1) for mask in masks))
