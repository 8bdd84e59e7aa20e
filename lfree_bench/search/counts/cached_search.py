"""Run `kernels.branching` on all threads, with a cache that grows to `CACHE_BYTES` and no further."""

from functools import partial

import numpy as np

from lfree_bench.model.hypergraph import PAD, Rows
from lfree_bench.runtime.control import Control
from lfree_bench.search.counts.kernel_threads import new_flag, side_by_side
from lfree_bench.search.counts.kernels import branching
from lfree_bench.search.counts.kernels.branching import Counter, Rules, advance
from lfree_bench.search.counts.kernels.edge_lists import HEADER, new_bench
from lfree_bench.search.counts.kernels.part_cache import END, FREE, NO_ENTRY, QUOTA, START, Cache, tidy
from lfree_bench.search.counts.kernels.small_parts import new_tables
from lfree_bench.search.kernels.bits import pack
from lfree_bench.search.kernels.lanes import LANES
from lfree_bench.search.splitting.walks import UNLIMITED, Flag

CACHE_BYTES = 2**29
_FIRST_SLOTS = 2**16
_WORDS_PER_SLOT = 16  # at the cap
_KEPT_SHARE = 3
_UNSHARED_WORK = 50_000  # nodes times words in the whole: a millisecond or so


def _stack_words(vertices: int, edges: int, length: int) -> int:
    """Each frame has fewer vertices than the last. Its parts have at most `edges`, and two vertices each."""
    words = -(-vertices // 64)
    return (vertices + 2) * (words * edges + 2 * length + (HEADER + LANES) * vertices)


class CachedSearch:
    """The count of the hypergraph with these edges, of which none is a single vertex or contains another.

    If `by_size`, it is one number whose digits, of as many words as an edge, count the sets of each size.
    """

    def __init__(
        self,
        vertices: int,
        rows: Rows,
        rules: Rules,
        threads: int,
        by_size: bool = False,
        cache_bytes: int = CACHE_BYTES,
    ) -> None:
        words, (edges, places) = -(-vertices // 64), np.nonzero(rows != PAD)
        columns = pack(words, rows[edges, places], edges, len(rows)).reshape(-1, words).T.astype(np.int64)
        self._vertices, self._columns, self._rules = vertices, columns, rules
        self._digit = words * by_size
        self._length = words * (vertices + 1 if by_size else 1)
        self._most_slots = 1 << (cache_bytes // 8 // _WORDS_PER_SLOT).bit_length() - 1
        room = cache_bytes // 8 - self._most_slots
        # A region must have room for the largest part, even just after it was tidied.
        threads = max(1, min(threads, room // (2 * (columns.size + LANES * words + self._length + 8))))
        self._counters = [self._new_counter(room // threads * i, room // threads) for i in range(threads)]
        self._cache = Cache(
            0, self._digit, np.empty(0, np.int64), np.empty(room, np.int64)
        )  # pages are taken when used
        self._index(min(_FIRST_SLOTS, self._most_slots), 1)
        self._count: int | None = None

    @property
    def nodes(self) -> int:
        return sum(int(counter.progress[branching.NODES]) for counter in self._counters)

    def _new_counter(self, start: int, room: int) -> Counter:
        words, edges = self._columns.shape
        pitch, part = -(-edges // LANES) * LANES, 2 * self._length
        top = part + HEADER + words * pitch
        stack = np.empty(_stack_words(self._vertices, edges, self._length), np.int64)
        stack[:top] = 0
        stack[[self._length, part, part + 1]] = 1, self._vertices, edges
        stack[part + HEADER : top].reshape(words, pitch)[:, :edges] = self._columns
        frames = np.zeros((self._vertices + 2) * branching.FRAME, np.int64)
        frames[[branching.LENGTH, branching.NEXT, branching.TOP]] = self._length, part, top
        region = np.zeros(4 * LANES, np.int64)  # so long that no two threads write to one cache line
        region[[START, FREE, END]] = start, start, start + room
        bench, tables = new_bench(self._vertices, edges), new_tables(self._rules.outright)
        return Counter(np.zeros(2, np.int64), frames, stack, region, bench, tables)

    def _index(self, slots: int, share: int) -> None:
        """The threads' quotas leave a part of the slots empty, so every probe ends."""
        self._cache = Cache(slots - 1, self._digit, np.zeros(slots, np.int64), self._cache.entries)
        kept = sum(tidy(self._cache, counter.region, share) for counter in self._counters)
        for counter in self._counters:
            counter.region[QUOTA] = (slots // 2 - kept) // len(self._counters)
            if share > 1:
                counter.frames[branching.ENTRY :: branching.FRAME] = NO_ENTRY

    def _take(self, counters: list[Counter], outcomes: list[int]) -> None:
        if branching.FINISHED in outcomes:
            length, stack = self._length, counters[outcomes.index(branching.FINISHED)].stack
            self._count = int.from_bytes(stack[length : 2 * length].astype("<i8").tobytes(), "little")
        elif branching.FULL in outcomes:
            slots, full = len(self._cache.slots), counters[outcomes.index(branching.FULL)]
            if slots < self._most_slots and full.region[QUOTA] <= 0:
                self._index(min(8 * slots, self._most_slots), 1)
            else:
                self._index(slots, _KEPT_SHARE)

    def _advance(self, counter: Counter, nodes: int, stop: Flag) -> int:
        return advance(
            (self._rules, self._cache, counter, stop), int(counter.progress[branching.NODES]) + nodes
        )

    def run(self, control: Control, most_nodes: int = UNLIMITED) -> int | None:
        """The count, or None once there have been `most_nodes` in all. A later call goes on from there."""
        if not self.nodes:
            nodes, first = min(most_nodes, 1 + _UNSHARED_WORK // self._columns.size), self._counters[0]
            self._take([first], [self._advance(first, nodes, new_flag())])
        while self._count is None and self.nodes < most_nodes:
            control.check()
            counters = self._counters[: control.threads]
            share = -(-(most_nodes - self.nodes) // len(counters))
            calls = [partial(self._advance, counter, share) for counter in counters]
            self._take(counters, side_by_side(calls, control, pausable=True))
        return self._count
