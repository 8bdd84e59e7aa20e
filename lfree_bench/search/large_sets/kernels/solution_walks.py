"""Keep a free set, and for each other element the number of solutions that it would complete.

Invariant: `members[:size]` is free, and `cost[u]` counts the ways in which the blocking rules, or the listed
edges, lead from members to u. That depends on the members alone, so leaving undoes joining exactly, and an
element outside can join if and only if its cost is 0. A raised `stop` leaves the costs useless but the
members free.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.kernels.pointers import is_raised
from lfree_bench.search.large_sets.kernels.sources import (
    CONSTANT,
    FIRST_STEP,
    GOLDEN,
    KEYS,
    LENGTH,
    LOWEST,
    MODULUS,
    REPEATS,
    RULE_FIELDS,
    SHIFT,
    SLOTS,
    SPAN,
    TABLE,
    TERMS,
    TIED,
    Ints,
    Longs,
    Source,
)
from lfree_bench.search.splitting.walks import Flag

SIZE, BEST, WORK, RANDOM = range(4)


class State(NamedTuple):
    members: Ints
    place: Ints  # of each member in `members`
    inside: NDArray[np.uint8]  # the extra entry is 1, which pads short edges
    cost: Ints
    best: Ints
    picks: Longs  # the vertex at each step of a rule
    cursor: Longs  # at each step, the place in `members`, or else the key that is looked up
    scalars: Longs
    stop: Flag


@inlined
def _sum(a: int, b: int, modulus: int) -> int:
    return a + b - (modulus if a + b >= modulus else 0)


@inlined
def _key(source: Source, state: State, step: int, known: int, modulus: int) -> int:
    key = source.steps[step + CONSTANT]
    for earlier in range(known):
        key = _sum(key, source.terms[source.steps[step + TERMS + earlier] + state.picks[earlier]], modulus)
    return key


@inlined
def _matching(source: Source, keys: int, vertex: int, key: int) -> int:
    while vertex < source.order and source.terms[keys + vertex] != key:
        vertex = source.chains[keys + vertex]
    return vertex


@inlined
def _direct(source: Source, slots: int, offset: int, span: int) -> int:
    return source.slots[slots + np.int64(min(np.uint64(offset), np.uint64(span)))]


@inlined
def _look_up(source: Source, table: int, key: int) -> int:
    tables = source.tables
    if tables[table + SPAN]:
        return _direct(source, tables[table + SLOTS], key - tables[table + LOWEST], tables[table + SPAN])
    home = np.int64(np.uint64(key) * np.uint64(GOLDEN) >> np.uint64(tables[table + SHIFT]))
    return _matching(source, tables[table + KEYS], source.slots[tables[table + SLOTS] + home], key)


@inlined
def _is_repeat(source: Source, state: State, depth: int, vertex: int) -> bool:
    repeated = False
    for earlier in range(depth * source.distinct):
        repeated |= state.picks[earlier] == vertex
    return repeated


@inlined
def _next_member(
    source: Source, state: State, step: int, depth: int, at: int, modulus: int, change: int
) -> int:
    """The next place from `at` that is worth taking, or -1. A `change` goes to what the last step finds."""
    end = state.scalars[SIZE] - 1 + source.steps[step + REPEATS]
    after, start = step + source.stride, at
    table, row = source.steps[after + TABLE], source.steps[after + TERMS + depth]
    base = _key(source, state, after, depth, modulus)
    if change and source.tables[table + SPAN] and depth * source.distinct < 2:
        slots, lowest, span = (
            source.tables[table + SLOTS],
            source.tables[table + LOWEST],
            source.tables[table + SPAN],
        )
        while at < end:
            key = _sum(base, source.terms[row + state.members[at]], modulus)
            state.cost[_direct(source, slots, key - lowest, span)] += change
            at += 1
    while at < end:
        vertex, leads_on = state.members[at], table < 0
        if table >= 0:
            found = _look_up(source, table, _sum(base, source.terms[row + vertex], modulus))
            leads_on = found < source.order and (
                change != 0 or state.inside[found] != 0 or (modulus != 0 and not source.tables[table + SPAN])
            )
        if leads_on and not _is_repeat(source, state, depth, vertex):
            break
        at += 1
    state.scalars[WORK] += at - start + 12
    return at if at < end else -1


@inlined
def _follow(source: Source, state: State, rule: int, vertex: int, change: int) -> int:
    """With a `change`, add it to the cost of all that the rule ends in. Without, find a way through members.

    Returns the number of `picks` that make up that way, or 0.
    """
    first, length = source.rules[rule + FIRST_STEP], source.rules[rule + LENGTH]
    modulus, table = source.rules[rule + MODULUS], source.steps[first + TABLE]
    if table >= 0 and source.terms[source.tables[table + KEYS] + vertex] != source.steps[first + CONSTANT]:
        return 0
    state.picks[0] = vertex
    depth, entering = 1, True
    while 0 < depth < length and not is_raised(state.stop):
        step = first + depth * source.stride
        table, pick = source.steps[step + TABLE], source.order
        if table < 0:
            at = state.cursor[depth] + 1
            if entering:
                at = state.cursor[depth - 1] + source.distinct if source.steps[step + TIED] else 0
            at = _next_member(source, state, step, depth, at, modulus, change if depth + 2 == length else 0)
            state.cursor[depth] = at
            if at >= 0:
                pick = state.members[at]
        else:
            keys = source.tables[table + KEYS]
            state.scalars[WORK] += 12
            if entering:
                state.cursor[depth] = _key(source, state, step, depth, modulus)
                pick = _look_up(source, table, state.cursor[depth])
            else:
                pick = _matching(source, keys, source.chains[keys + state.picks[depth]], state.cursor[depth])
            while pick < source.order:
                if change and depth + 1 == length:
                    state.cost[pick] += change
                elif (
                    state.inside[pick]
                    and (pick != vertex or source.steps[step + REPEATS])
                    and not _is_repeat(source, state, depth, pick)
                ):
                    break
                pick = _matching(source, keys, source.chains[keys + pick], state.cursor[depth])
        state.picks[depth], entering = pick, pick < source.order
        depth += 1 if entering else -1
    return length if depth == length else 0


@inlined
def blockers(source: Source, state: State, vertex: int) -> int:
    """Put a solution that `vertex` would complete into `picks`, itself first. Returns its length, or 0."""
    if not source.width:
        for rule in range(source.closing):
            length = _follow(source, state, rule * RULE_FIELDS, vertex, 0)
            if length:
                return length
        return 0
    for edge in range(source.first[vertex], source.first[vertex + 1]):
        at = edge * source.width
        if state.inside[source.others[at]] & state.inside[source.others[at + 1]]:
            state.picks[0], length, whole = vertex, 1, 1
            for place in range(at, at + source.width):
                whole &= state.inside[source.others[place]]
                state.picks[length] = source.others[place]
                length += source.others[place] < source.order
            if whole:
                return length
    return 0


@inlined
def spread(source: Source, state: State, vertex: int, change: int) -> None:
    """Change the costs to which `vertex`, the last of the members, contributes."""
    if not source.width:
        for rule in range(source.closing, source.rule_count):
            _follow(source, state, rule * RULE_FIELDS, vertex, change)
        return
    start, end = source.first[vertex], source.first[vertex + 1]
    state.scalars[WORK] += (end - start) * source.width + 12
    if source.width == 2:
        for edge in range(start, end):
            a, b = source.others[2 * edge], source.others[2 * edge + 1]
            state.cost[a] += change * state.inside[b]
            state.cost[b] += change * state.inside[a]
        return
    for edge in range(start, end):
        missing = lone = 0
        for place in range(edge * source.width, (edge + 1) * source.width):
            outside = 1 - state.inside[source.others[place]]
            missing += outside
            lone += outside * source.others[place]
        state.cost[lone * (missing == 1)] += change * (missing == 1)


@inlined
def enrol(state: State, vertex: int) -> None:
    state.members[state.scalars[SIZE]], state.place[vertex] = vertex, state.scalars[SIZE]
    state.inside[vertex] = 1
    state.scalars[SIZE] += 1


@inlined
def move_last(state: State, vertex: int) -> None:
    last = state.scalars[SIZE] - 1
    other = state.members[last]
    state.members[state.place[vertex]], state.place[other] = other, state.place[vertex]
    state.members[last], state.place[vertex] = vertex, last


@inlined
def drop_last(state: State) -> None:
    state.scalars[SIZE] -= 1
    state.inside[state.members[state.scalars[SIZE]]] = 0
