"""Count independent sets by deciding one vertex after another, splitting what is left, and caching the parts.

The count of a part is the sum over its best vertex, in or out. Each term is 2 for each vertex that is left in
no edge, times the counts of the connected parts that remain. A part of n vertices has an edge, so its count,
and every sum and product on the way to it, is below 2^n and is held in n bits. Counts by size are the
digits of one long number, in a base x that none of them reaches: a chosen vertex gives x, a free one 1 + x.

All threads count the same whole, each by itself, and share only the cache. One that enters a part on which
another is at work takes the other branch first, and later finds the parts of the first branch counted.
"""

from typing import NamedTuple

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.counts.kernels.edge_lists import (
    Bench,
    best_vertex,
    decide,
    part_length,
    take_part,
    words_for,
)
from lfree_bench.search.counts.kernels.machine_words import add_multiple, multiply, observed, publish
from lfree_bench.search.counts.kernels.part_cache import (
    NO_ENTRY,
    VISITS,
    WORK,
    Cache,
    count_length,
    count_place,
    find_or_add,
)
from lfree_bench.search.counts.kernels.small_parts import Tables, count_outright, count_sizes_outright, effort
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.pointers import is_raised, pointers
from lfree_bench.search.splitting.walks import Flag

# A frame is a part under way. From `SUM` on, the stack has its sum so far, the product for the branch at
# hand, and that branch's parts, of which those from `NEXT` to `TOP` are still to be counted.
LENGTH, SUM, NEXT, TOP, ENTRY, _PART, _VERTEX, _BRANCHES, _CHOSEN, _BEGUN, FRAME = range(11)
DEPTH, NODES = range(2)
PAUSED, FULL, FINISHED = range(3)


class Rules(NamedTuple):
    """They change the work, and never the count."""

    weights: Longs  # these two as in `best_vertex`
    favour: Longs
    uncached: int  # the most `effort` that is spent sooner than look a part up
    outright: int  # and sooner than branch


class Counter(NamedTuple):
    """One thread's state. Frame 0 has a single part, the whole, and ends with its count as the product."""

    progress: Longs
    frames: Longs
    stack: Longs
    region: Longs
    bench: Bench
    tables: Tables


@inlined
def _start_product(stack: Longs, product: int, length: int, digit: int, chosen: int, free: int) -> None:
    for word in range(length):
        stack[product + word] = 0
    if not digit:
        stack[product + (free >> 6)] = 1 << (free & 63)
        return
    stack[product + chosen * digit] = 1
    for degree in range(chosen, chosen + free):
        for place in range(product + degree * digit, product - 1, -digit):
            add_multiple(stack, place + digit, place + 2 * digit, stack, place, digit, 1)


@inlined
def _open_branch(words: int, digit: int, rules: Rules, own: Counter, frame: int) -> None:
    frames, stack, length = own.frames, own.stack, own.frames[frame + LENGTH]
    part, product = frames[frame + _PART], frames[frame + SUM] + length
    if not frames[frame + _BRANCHES]:
        frames[frame + _VERTEX] = best_vertex(words, stack, part, own.bench, rules.weights, rules.favour)
    free, edges = decide(words, stack, part, own.bench, frames[frame + _VERTEX], frames[frame + _CHOSEN] != 0)
    top = frames[frame + NEXT] = product + length
    while edges:
        take_part(words, own.bench, edges, stack, top)
        free, edges, top = free - stack[top], edges - stack[top + 1], top + part_length(stack, top)
    _start_product(stack, product, length, digit, frames[frame + _CHOSEN], free)
    frames[frame + TOP] = top
    frames[frame + _BRANCHES] += 1
    frames[frame + _CHOSEN] ^= 1


@inlined
def _push(own: Counter, frame: int, part: int, length: int, entry: int, chosen: int, nodes: int) -> None:
    frames, start = own.frames, own.frames[frame - FRAME + TOP]
    frames[frame + LENGTH], frames[frame + SUM], frames[frame + ENTRY] = length, start, entry
    frames[frame + NEXT] = frames[frame + TOP] = frames[frame + _BRANCHES] = 0
    frames[frame + _PART], frames[frame + _CHOSEN], frames[frame + _BEGUN] = part, chosen, nodes
    for word in range(2 * length):
        own.stack[start + word] = 0


@inlined
def _record(cache: Cache, entry: int, source: Longs, first: int, length: int, work: int) -> None:
    """Two threads may do this at once, but they write the same count."""
    place = count_place(cache.entries, entry)
    for word in range(length):
        cache.entries[place + word] = source[first + word]
    publish(cache.entries, entry + WORK, max(work, observed(cache.entries, entry + WORK)))


@kernel
def advance(arrays: tuple[Rules, Cache, Counter, Flag], most_nodes: int) -> int:
    """Count on from where the last call stopped."""
    rules, cache, own, stop = pointers(arrays)
    frames, stack, nodes, frame = own.frames, own.stack, own.progress[NODES], FRAME * own.progress[DEPTH]
    outcome = PAUSED
    while nodes < most_nodes and not is_raised(stop):
        part, length = frames[frame + NEXT], frames[frame + LENGTH]
        source, first = stack, frames[frame + TOP]  # of the count by which the frame's product is multiplied
        if part < frames[frame + TOP]:
            words, length, entry = words_for(stack[part]), count_length(cache, stack[part]), NO_ENTRY
            cost = effort(stack[part], stack[part + 1], cache.digit != 0)
            if cost > rules.uncached:
                # Here and below, a constant lets the compiler drop the loops over words.
                if words == 1:
                    entry = find_or_add(1, cache, own.region, stack, part)
                else:
                    entry = find_or_add(words, cache, own.region, stack, part)
                if entry == NO_ENTRY:
                    outcome = FULL
                    break
                nodes += 1
            frames[frame + NEXT] += part_length(stack, part)
            if entry != NO_ENTRY and observed(cache.entries, entry + WORK):
                source, first = cache.entries, count_place(cache.entries, entry)
            elif cost <= rules.outright:
                if cache.digit:
                    count_sizes_outright(own.tables, stack, part, first, cache.digit)
                else:
                    stack[first] = count_outright(own.tables, stack, part)
                if entry != NO_ENTRY:
                    _record(cache, entry, stack, first, length, 1)
            else:
                visits, frame = observed(cache.entries, entry + VISITS), frame + FRAME
                publish(cache.entries, entry + VISITS, visits + 1)
                _push(own, frame, part, length, entry, visits & 1, nodes)
                continue
        elif not frame:
            outcome = FINISHED
            break
        else:
            first, words = frames[frame + SUM], words_for(stack[frames[frame + _PART]])
            add_multiple(stack, first, first + length, stack, first + length, length, 1)
            if frames[frame + _BRANCHES] < 2:
                if words == 1:
                    _open_branch(1, cache.digit, rules, own, frame)
                else:
                    _open_branch(words, cache.digit, rules, own, frame)
                continue
            if frames[frame + ENTRY] != NO_ENTRY:
                _record(
                    cache, frames[frame + ENTRY], stack, first, length, 2 + nodes - frames[frame + _BEGUN]
                )
            frame -= FRAME
        product = frames[frame + SUM] + frames[frame + LENGTH]
        multiply(stack, product, product + frames[frame + LENGTH], source, first, length)
    own.progress[NODES], own.progress[DEPTH] = nodes, frame // FRAME
    return outcome
