"""Free sets with a given highest vertex, found from the sums of the chosen elements and no list of solutions.

Invariant: at each depth the bitsets hold the sums of the chosen elements, and the candidates are exactly the
lower vertices that could be added one at a time. A search for one size cuts a branch by these bounds:

- Dolls. `room[v]` bounds what can still be chosen within 0..v; earlier steps proved it.
- Quota. The caller may ask that `quota` vertices lie in an upper range, where `quota_room[v]` bounds what
  fits from v down to the end of the range and is 0 below it.
- The candidates must be as many as are needed.
"""

from dataclasses import dataclass

import numpy as np

from lfree_bench.model.limits import require_within
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.bits import Words
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.kernels.tree_parts import belongs, must_stop
from lfree_bench.search.splitting.walks import Flag, Share, Walk, digest
from lfree_bench.search.sums.sum_tables import (
    FROM_DEPTH,
    OFFSET,
    ORIGIN,
    PERIOD,
    SHIFT_FIELDS,
    SLOPE,
    TARGET,
    TEST_FIELDS,
    WORDS,
    Longs,
    Tables,
)


@inlined
def _choose(tables: Tables, sums: Words, level: int, position: int) -> None:
    """Make the bitsets for `level` + 1 chosen elements from those for `level`."""
    old, new = level * tables.words, (level + 1) * tables.words
    for word in range(tables.words):
        sums[new + word] = sums[old + word]
    for at in range(0, tables.shift_count * SHIFT_FIELDS, SHIFT_FIELDS):
        if tables.shifts[at + FROM_DEPTH] > level:
            break
        distance = tables.shifts[at + SLOPE] * position + tables.shifts[at + OFFSET]
        origin = (old if tables.distinct else new) + tables.shifts[at + ORIGIN]
        target, bits = new + tables.shifts[at + TARGET] + (distance >> 6), np.uint64(distance & 63)
        carry, words = np.uint64(0), tables.shifts[at + WORDS]
        for word in range(words):
            moved = sums[origin + word]
            sums[target + word] |= moved << bits | carry
            carry = moved >> np.uint64(1) >> np.uint64(63) - bits
        sums[target + words] |= carry


@inlined
def _sift(
    tables: Tables,
    sums: Words,
    level: int,
    positions: Longs,
    candidates: Longs,
    start: int,
    end: int,
    need: int,
) -> int:
    """Keep the candidates in start..end-1 that are not blocked, and return their new end.

    It gives up once fewer than `need` are left.
    """
    for at in range(0, tables.test_count * TEST_FIELDS, TEST_FIELDS):
        if tables.tests[at + FROM_DEPTH] > level or end - start < need:
            continue
        origin, bits = level * tables.words + tables.tests[at + ORIGIN], 64 * tables.tests[at + WORDS]
        slope, offset, period = tables.tests[at + SLOPE], tables.tests[at + OFFSET], tables.tests[at + PERIOD]
        kept = start
        for place in range(start, end):
            vertex = candidates[place]
            bit = slope * positions[vertex] + offset
            if period:
                bit %= period
                while bit < bits and not sums[origin + (bit >> 6)] >> np.uint64(bit & 63) & np.uint64(1):
                    bit += period
            bit = bit if 0 <= bit < bits else bits  # the spare word is empty
            candidates[kept] = vertex
            kept += not sums[origin + (bit >> 6)] >> np.uint64(bit & 63) & np.uint64(1)
        end = kept
    return end


@kernel
def _walk(
    arrays: tuple[Tables, Words, Longs, Longs, Longs, Longs, Longs, Longs, Longs, Flag],
    anchored: int,
    first: int,
    size: int,
    quota: int,
    first_only: bool,
    share: Share,
    found: Longs,
) -> tuple[int, int, bool, int]:
    tables, sums, positions, room, quota_room, candidates, ends, chosen, counts, stop = pointers(arrays)
    stride, sums[0] = first + 1, 1
    if anchored:
        _choose(tables, sums, 0, 0)
    for vertex in range(stride):
        candidates[vertex] = vertex
    ends[0] = _sift(tables, sums, anchored, positions, candidates, 0, stride, 0)
    depth = nodes = cut_size = sets = 0
    while True:
        left, need, due = ends[depth] - depth * stride, size - depth, quota - depth
        vertex = candidates[ends[depth] - 1] if left else 0
        if (
            left < max(1, need)
            or room[vertex] < need
            or quota_room[vertex] < due
            or (not depth and vertex < first)
        ):
            if depth == 0:
                return nodes, cut_size, True, sets
            depth -= 1
            continue
        ends[depth] -= 1
        if depth + 1 == share.cut:
            cut_size += 1
            if not belongs(share, cut_size):
                continue
        nodes += 1
        if must_stop(share, nodes, stop):
            return nodes, cut_size, False, sets
        chosen[depth] = vertex
        counts[depth + 1] += depth + 1 >= share.cut or share.part == 0
        if need == 1:
            if sets < len(found):
                for i in range(size):
                    found[sets, i] = chosen[i]
            sets += 1
            if first_only:
                return nodes, cut_size, True, sets
        elif left > 1:
            _choose(tables, sums, depth + anchored, positions[vertex])
            depth += 1
            start = depth * stride
            for place in range(left - 1):
                candidates[start + place] = candidates[start - stride + place]
            ends[depth] = _sift(
                tables, sums, depth + anchored, positions, candidates, start, start + left - 1, need - 1
            )


@dataclass(frozen=True)
class SumWalk:
    """The free sets of `size` vertices whose highest is `first`: one, their number, or a list.

    A `size` of 0 counts those of every size instead. If `anchored`, position 0 is chosen too, and is no
    vertex.
    """

    tables: Tables
    positions: Longs
    anchored: bool
    first: int
    size: int
    room: Longs
    quota: int
    quota_room: Longs
    first_only: bool = True
    listing: bool = False

    @classmethod
    def counting(cls, tables: Tables, positions: Longs, anchored: bool, first: int) -> "SumWalk":
        none = np.zeros(first + 1, np.int64)
        return cls(tables, positions, anchored, first, 0, none, 0, none, first_only=False)

    @property
    def name(self) -> str:
        sought = "one" if self.first_only else "all" if self.listing else "count"
        known = (one[: self.first + 1] for one in (self.positions, self.room, self.quota_room))
        subject = digest(self.tables.shifts, self.tables.tests, self.anchored, self.quota, *known)
        return f"sums {sought} top={self.first} size={self.size} {subject}"

    @property
    def deepest(self) -> int:
        return self.size or self.first + 1

    @property
    def node_cost(self) -> int:
        return 1 + self.tables.words // 32

    def walk(self, share: Share, stop: Flag, capacity: int = 64) -> Walk:
        levels = self.deepest + 2
        sums = np.zeros(levels * self.tables.words, np.uint64)
        candidates = np.empty(levels * (self.first + 1), np.int64)
        ends, chosen, counts = (np.zeros(levels, np.int64) for _ in range(3))
        arrays = (
            self.tables,
            sums,
            self.positions,
            self.room,
            self.quota_room,
            candidates,
            ends,
            chosen,
            counts,
            stop,
        )
        found = np.empty((capacity if self.listing else int(self.first_only), self.size), np.int64)
        nodes, cut_size, finished, sets = _walk(
            arrays, int(self.anchored), self.first, self.size, self.quota, self.first_only, share, found
        )
        if self.listing and finished and sets > capacity:
            require_within("solutions", sets, "the list of sets", "count them without listing")
            return self.walk(share, stop, sets)
        totals = (sets,) if self.size else tuple(np.trim_zeros(counts, "b").tolist())
        return Walk(nodes, cut_size, finished, tuple(map(tuple, found[:sets].tolist())), totals)
