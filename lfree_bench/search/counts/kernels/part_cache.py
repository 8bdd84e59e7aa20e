"""The counts of parts that were met before, shared by all threads.

An entry holds its whole part, and a match compares every edge: the hash only says where to look. While
threads run, entries are added and never moved. Each thread writes to its own region and then publishes the
entry in the index, so two that collide can lose an entry but never see half of one. `tidy` runs alone.
"""

from typing import NamedTuple

import numpy as np

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.counts.kernels.edge_lists import HEADER, padded, part_length, words_for
from lfree_bench.search.counts.kernels.machine_words import observed, publish
from lfree_bench.search.kernels.bits import word_top
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.lanes import LANES, added_up, lane_numbers, nonzero, read, write

# An entry is these words, then the part, then its count. The work is 0 until the count is there.
WORK, VISITS, _HASH, _PART = range(4)
# A thread's region: where it starts, its first free word, its end, and how many more entries the index takes.
START, FREE, END, QUOTA = range(4)
NO_ENTRY = -1
_PLACE = 2**36 - 1  # a slot of the index has 1 + an entry's place in these bits, and its hash in the others


class Cache(NamedTuple):
    mask: int  # the number of slots, less one
    digit: int  # the words for each size, in counts by size; otherwise 0
    slots: Longs
    entries: Longs


@inlined
def _hash(words: int, stack: Longs, part: int) -> int:
    """The same for any order of the edges."""
    total, pitch = lane_numbers() & 0, padded(stack[part + 1])
    for block in range(0, pitch, LANES):
        mixed = lane_numbers() & 0
        for word in range(words):
            mixed = (mixed ^ read(stack, part + HEADER + word * pitch + block)) * 0x2545F4914F6CDD1D
            mixed = mixed ^ mixed >> 32
        mixed = mixed * 0x5851F42D4C957F2D
        total = total + (mixed ^ mixed >> 29)
    return added_up(total)


@inlined
def _same(words: int, stack: Longs, part: int, entries: Longs, other: int) -> bool:
    """A part's edges are distinct, so it equals another with as many that has each of them."""
    edges = stack[part + 1]
    if stack[part] != entries[other] or edges != entries[other + 1]:
        return False
    pitch = padded(edges)
    for edge in range(edges):
        block = start = edge & -LANES  # most edges keep their place
        while True:
            differing = lane_numbers() & 0
            for word in range(words):
                column = HEADER + word * pitch
                differing = differing | read(entries, other + column + block) ^ stack[part + column + edge]
            if nonzero(differing == 0):
                break
            block = block + LANES if block + LANES < pitch else 0
            if block == start:
                return False
    return True


@inlined
def count_length(cache: Cache, vertices: int) -> int:
    return (vertices + 1) * cache.digit if cache.digit else words_for(vertices)


@inlined
def count_place(entries: Longs, entry: int) -> int:
    return entry + _PART + part_length(entries, entry + _PART)


@inlined
def find_or_add(words: int, cache: Cache, region: Longs, stack: Longs, part: int) -> int:
    """The part's entry, or `NO_ENTRY` if there is no room for it."""
    hashed = _hash(words, stack, part)
    slot = hashed & cache.mask
    held = observed(cache.slots, slot)
    while held:
        entry = (held & _PLACE) - 1
        if not (held ^ hashed) & ~_PLACE and _same(words, stack, part, cache.entries, entry + _PART):
            return entry
        slot = slot + 1 & cache.mask
        held = observed(cache.slots, slot)
    entry, length = region[FREE], part_length(stack, part)
    end = entry + _PART + length + count_length(cache, stack[part])
    if end > region[END] or region[QUOTA] <= 0:
        return NO_ENTRY
    region[FREE], region[QUOTA] = end, region[QUOTA] - 1
    cache.entries[entry + WORK], cache.entries[entry + VISITS], cache.entries[entry + _HASH] = 0, 0, hashed
    cache.entries[entry + _PART], cache.entries[entry + _PART + 1] = stack[part], stack[part + 1]
    for block in range(HEADER, length, LANES):
        write(cache.entries, entry + _PART + block, read(stack, part + block))
    publish(cache.slots, slot, hashed & ~_PLACE | entry + 1)
    return entry


@inlined
def _entry_length(cache: Cache, entry: int) -> int:
    return count_place(cache.entries, entry) - entry + count_length(cache, cache.entries[entry + _PART])


@kernel
def tidy(cache: Cache, region: Longs, share: int) -> int:
    """Enter a region in an index that was emptied, and return its number of entries.

    Unless `share` is 1, first keep the counts that took the most work, in one `share` of the words in use.
    """
    entries, entry, least, used = cache.entries, region[START], 0, 0
    if share > 1:
        by_work = np.zeros(65, np.int64)
        while entry < region[FREE]:
            by_work[word_top(np.uint64(entries[entry + WORK])) + 1] += _entry_length(cache, entry)
            entry += _entry_length(cache, entry)
        least = 64
        while least > 1 and (used + by_work[least - 1]) * share <= region[FREE] - region[START]:
            least -= 1
            used += by_work[least]
    entry = free = region[START]
    kept = 0
    while entry < region[FREE]:
        length, hashed = _entry_length(cache, entry), entries[entry + _HASH]
        if word_top(np.uint64(entries[entry + WORK])) + 1 >= least:
            for word in range(length if free < entry else 0):
                entries[free + word] = entries[entry + word]
            slot = hashed & cache.mask
            while cache.slots[slot]:
                slot = slot + 1 & cache.mask
            cache.slots[slot] = hashed & ~_PLACE | free + 1
            free, kept = free + length, kept + 1
        entry += length
    region[FREE] = free
    return kept
