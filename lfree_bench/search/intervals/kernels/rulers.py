"""Sets that span an interval and are free of x+y=z+w: Golomb rulers, whose differences all differ.

Position 0 is given, and marks are chosen from the top down. The candidates are exactly the lower positions
that could be added. With a > b chosen before, choosing u removes each v that completes a solution:

    u - v = a - b        v + u = a + 0        v + a = 2u        u + 0 = 2v

Each of the first three is one shift of a bitmap, so no hypergraph is built. A branch is cut by these bounds:

- Windows. The marks from u down to 0 fit the optimum for that length.
- Gaps. The gaps still to come differ from each other and from every difference so far, so k of them add up
  to no less than the k smallest unused numbers.
- Quota. If one set is enough, it or its mirror image has half of its marks in the upper half, centre
  included. The same two bounds then apply to that range.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lfree_bench.model.limits import require_within
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.bits import (
    Bits,
    Width,
    Words,
    below,
    count,
    load,
    load_from,
    store,
    stride,
    toggled,
    top,
    width_for,
    word_at,
    word_bit,
    word_bottom,
    words_in,
)
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.kernels.tree_parts import belongs, must_stop
from lfree_bench.search.splitting.walks import Flag, Share, Walk, digest

LONGEST = 1024
_NARROWEST = 128  # one word is hardly faster, and would be compiled separately
_PADDED = 3  # each bitmap takes the room of so many sets, so that a shifted one stays inside it


class _Marks(NamedTuple):
    """One thread's way down the tree. N is the width in bits, and the last five are kept for each depth."""

    positions: Words  # bit a for each mark a
    mirrored: Words  # bit 2N - a
    differences: Words  # bit N - (a - b)
    used: Words  # the differences below 64, with zero and the distances from position 0
    candidates: Words
    chosen: Longs
    lowest: Longs  # where the next mark can still be


def _new_marks(width: Width, size: int) -> _Marks:
    padded = _PADDED * words_in(width)
    return _Marks(
        np.zeros(padded, np.uint64),
        np.zeros(padded + 1, np.uint64),
        np.zeros(size * padded, np.uint64),
        np.ones(size, np.uint64),
        np.zeros(size * words_in(width), np.uint64),
        np.zeros(size, np.int64),
        np.zeros(size, np.int64),
    )


@inlined
def _surviving(width: Width, marks: _Marks, depth: int, mark: int, candidates: Bits) -> Bits:
    bits = 64 * stride(width)
    candidates = candidates & ~load_from(width, marks.differences, (_PADDED * depth + 1) * bits - mark)
    candidates = candidates & ~load_from(width, marks.positions, mark)
    candidates = candidates & ~load_from(width, marks.mirrored, 2 * (bits - mark))
    return candidates & ~toggled(candidates & ~candidates, 0 if mark & 1 else mark >> 1)


@inlined
def _toggle(width: Width, marks: _Marks, mark: int) -> None:
    mirror = 128 * stride(width) - mark
    marks.positions[mark >> 6] ^= word_bit(mark)
    marks.mirrored[mirror >> 6] ^= word_bit(mirror)


@inlined
def _gaps(used: np.uint64, need: int, due: int, half: int) -> tuple[int, int]:
    """The lowest places for the last mark and the next, if `need` are to come and `due` from `half` up."""
    unused, total, for_quota = ~used, 0, 0
    for gaps in range(need):
        for_quota = half + total if gaps < due else for_quota
        total += word_bottom(unused)
        unused &= unused - np.uint64(1)
    return total + word_bottom(unused), max(total, for_quota)


@kernel
def _walk(
    width: Width,
    arrays: tuple[_Marks, Longs, Flag],
    length: int,
    size: int,
    first_only: bool,
    share: Share,
    found: Longs,
) -> tuple[int, int, bool, int]:
    marks, optima, stop = pointers(arrays)
    half, quota = length // 2, (size + 1) // 2 if first_only else 0
    everything = ~load(width, marks.positions, 0)
    store(marks.candidates, 0, toggled(toggled(below(everything, length - 1), length - 1), 0))
    marks.lowest[0] = length - 1
    depth = nodes = cut_size = sets = 0
    while True:
        candidates = load(width, marks.candidates, depth)
        mark, need, due = top(candidates), size - 1 - depth, quota - depth
        if (
            mark < marks.lowest[depth]
            or optima[mark + 1] <= need
            or (due > 0 and optima[mark + 1 - half] < due)
        ):
            if depth == 0:
                return nodes, cut_size, True, sets
            depth -= 1
            _toggle(width, marks, marks.chosen[depth])
            continue
        candidates = toggled(candidates, mark)
        store(marks.candidates, depth, candidates)
        candidates = _surviving(width, marks, depth, mark, candidates)
        if count(candidates) < need - 1:
            continue
        used = (
            marks.used[depth] | word_at(load(width, marks.positions, 0), mark) | word_bit(mark * (mark < 64))
        )
        lowest_now, lowest_next = _gaps(used, need - 1, due - 1, half)
        if need > 1 and (mark < lowest_now or top(candidates) < lowest_next):
            continue
        if depth + 1 == share.cut:
            cut_size += 1
            if not belongs(share, cut_size):
                continue
        nodes += 1
        if must_stop(share, nodes, stop):
            return nodes, cut_size, False, sets
        marks.chosen[depth] = mark
        if need == 1:
            if sets < len(found):
                for i in range(size - 1):
                    found[sets, size - 1 - i] = marks.chosen[i]
            sets += 1
            if first_only:
                return nodes, cut_size, True, sets
            continue
        added = load_from(width, marks.mirrored, 64 * stride(width) - mark)
        store(
            marks.differences, _PADDED * (depth + 1), load(width, marks.differences, _PADDED * depth) | added
        )
        _toggle(width, marks, mark)
        depth += 1
        store(marks.candidates, depth, candidates)
        marks.used[depth], marks.lowest[depth] = used, lowest_next


@dataclass(frozen=True)
class Rulers:
    """Free sets of `size` positions in 0..length-1 with both ends: one, their number, or a list.

    `shorter[L]` bounds the sets within L positions.
    """

    length: int
    size: int
    shorter: tuple[int, ...]
    first_only: bool = True
    listing: bool = False

    node_cost = 1

    @property
    def name(self) -> str:
        sought = "one" if self.first_only else "all" if self.listing else "count"
        return f"rulers {sought} length={self.length} size={self.size} {digest(self.shorter)}"

    @property
    def deepest(self) -> int:
        return self.size - 1

    def walk(self, share: Share, stop: Flag, capacity: int = 64) -> Walk:
        width = width_for(max(self.length, _NARROWEST))
        arrays = (_new_marks(width, self.size), np.array([*self.shorter, self.size], np.int64), stop)
        found = np.zeros((capacity if self.listing else int(self.first_only), self.size), np.int64)
        nodes, cut_size, finished, sets = _walk(
            width, arrays, self.length, self.size, self.first_only, share, found
        )
        if self.listing and finished and sets > capacity:
            require_within("solutions", sets, "the list of sets", "count them without listing")
            return self.walk(share, stop, sets)
        return Walk(nodes, cut_size, finished, tuple(map(tuple, found[:sets].tolist())), (sets,))
