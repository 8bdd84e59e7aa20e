"""The bulk of the tree: the last weighted positions, where a state fits in three words.

Whether a branch survives is close to a coin toss, so a depth-first search would spend its time on
mispredicted jumps. Here states are taken from a stack many at a time, and handled eight abreast. Each gives
two children, with and without its lowest candidate, and those that can still reach the score of the balance
rule go back on the stack.

Midpoints with the far end are not struck out here. That only keeps some dead branches, which the replay
drops.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.intervals.kernels.progressions.finish import (
    NODES,
    Findings,
    Trail,
    finish,
    get,
    new_trail,
    put,
)
from lfree_bench.search.intervals.kernels.progressions.layout import (
    CENTRE,
    INNER_FAR,
    INNER_NEAR,
    OUTER,
    Layout,
    choose,
    low_bits,
)
from lfree_bench.search.kernels.bits import raised, toggled, word_at, word_bit, word_top
from lfree_bench.search.kernels.lanes import (
    LANES,
    Lanes,
    append,
    bit_counts,
    lane_numbers,
    look_up,
    nonzero,
    read,
    where,
)

ROOTS = 256
_ROUND = 256

# A state is its candidates, counted from `word_start`; the distances from its last choice back to all
# choices; and a tag. Each is a column of one array. A column holds the stack, then the states that are being
# branched on, then those that have reached the score.
_STACK = ROOTS + 66 * _ROUND
_TAKEN, _REACHED = _STACK + LANES, _STACK + _ROUND + 2 * LANES
_COLUMN = _REACHED + _ROUND + 3 * LANES

# The bytes of a tag: the last choice, the root, what the far cell can score, what both middle cells can, and
# in the rest the score that is still lacking. A cell's bound is only read while a candidate lies before that
# cell.
_ROOT, _FAR, _MIDDLE, _LACK = 8, 16, 24, 32

Longs = NDArray[np.int64]


class Batch(NamedTuple):
    roots: Trail
    tail: Trail
    columns: Longs


def new_batch(layout: Layout) -> Batch:
    return Batch(new_trail(ROOTS), new_trail(layout.size + 1), np.empty(3 * _COLUMN, np.int64))


class _Cells(NamedTuple):
    """Where the two middle cells start in a word of candidates, and masks for its parts."""

    near_start: int
    far_start: int
    outer: np.int64
    near: np.int64  # with the centre
    centre: np.int64
    weighted: np.int64


@inlined
def _cells(layout: Layout) -> _Cells:
    near, far = layout.outer_end - layout.word_start, layout.half_end - layout.word_start
    weighted = np.int64(~np.uint64(0) >> np.uint64(64 - (layout.middle_end - layout.word_start)))
    centre = np.int64(word_bit(layout.length // 2 - layout.word_start)) * (layout.length % 2)
    outer = np.int64(low_bits(near))
    return _Cells(near, far, outer, np.int64(low_bits(far)) & ~outer, centre, weighted)


@inlined
def _push(columns: Longs, height: int, candidates: Lanes, distances: Lanes, tags: Lanes, keep: Lanes) -> int:
    append(columns, height, candidates, keep)
    append(columns, _COLUMN + height, distances, keep)
    append(columns, 2 * _COLUMN + height, tags, keep)
    return height + nonzero(keep)


@inlined
def _states(columns: Longs, start: int, live: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """A lane that is not `live` gets no candidates, so that its look-ups stay inside the table."""
    return read(columns, start) & live, read(columns, _COLUMN + start), read(columns, 2 * _COLUMN + start)


@inlined
def _sift(layout: Layout, cells: _Cells, columns: Longs, height: int, states: int) -> int:
    """Stack those of the states at `_TAKEN` whose candidates can make up the score that they lack."""
    for first in range(0, states, LANES):
        live = states - first > lane_numbers()
        candidates, distances, tags = _states(columns, _TAKEN + first, live)
        far = INNER_FAR * look_up(layout.best, candidates >> cells.far_start)
        middle = far + INNER_NEAR * look_up(layout.best, (candidates & cells.near) >> cells.near_start)
        attainable, outer = middle, candidates & cells.outer
        if nonzero(outer):
            attainable = middle + OUTER * look_up(layout.best, outer)
        keep = (attainable + 1 > tags >> _LACK) & live
        height = _push(columns, height, candidates, distances, tags | far << _FAR | middle << _MIDDLE, keep)
    return height


@inlined
def _branch(layout: Layout, cells: _Cells, columns: Longs, base: int, states: int) -> tuple[int, int, int]:
    """Replace the top states by their hopeful children without the lowest candidate.

    The children with it go to `_TAKEN` or `_REACHED`. Returns where the three lists end.
    """
    height, taken, reached = base, _TAKEN, _REACHED
    for first in range(0, states, LANES):
        live = states - first > lane_numbers()
        candidates, distances, tags = _states(columns, base + first, live)
        rest = candidates & candidates - 1
        bit = candidates ^ rest
        position = bit_counts(bit - 1) & 63
        in_outer, in_near = bit & cells.outer, bit & cells.near
        weight = where(in_outer, OUTER, where(in_near, INNER_NEAR, INNER_FAR))

        cell = where(in_outer, rest & cells.outer, where(in_near, rest & cells.near, rest))
        later = where(in_outer, tags >> _MIDDLE, where(in_near, tags >> _FAR, 0)) & 255
        keep = (later + weight * look_up(layout.best, cell >> position) + 1 > tags >> _LACK) & live
        height = _push(columns, height, rest, distances, tags, keep)

        gap = position - tags & 63
        distances = distances << gap | 1
        candidates = rest & (distances << position ^ -1)
        lack = (tags >> _LACK) - where(bit == cells.centre, CENTRE, weight)
        tags = lack << _LACK | tags & ROOTS - 1 << _ROOT | position
        taken = _push(columns, taken, candidates, distances, tags, (lack > 0) & live)
        arrived = where(lack > 0, 0, live)
        if nonzero(arrived):
            reached = _push(columns, reached, candidates, distances, tags, arrived)
    return height, taken, reached


@inlined
def _replay(layout: Layout, batch: Batch, distances: int, tag: int, findings: Findings) -> None:
    """Make a state's choices again on its root's full sets, and search on from there."""
    candidates, reflections, chosen, last, _ = get(batch.roots, tag >> _ROOT & ROOTS - 1)
    newest = layout.word_start + (tag & 63)
    new = np.uint64(distances) & ~np.uint64(0) >> np.uint64(63 - (newest - max(last + 1, layout.word_start)))
    while new:
        position = newest - word_top(new)
        if not word_at(candidates, position) & np.uint64(1):
            return
        candidates, reflections = choose(layout, candidates, reflections, last, position)
        chosen, last, new = toggled(chosen, position), position, new ^ word_bit(word_top(new))
    put(batch.tail, 0, candidates, reflections, chosen, last, 0)
    finish(layout, batch.tail, findings)


@inlined
def drain(layout: Layout, batch: Batch, roots: int, findings: Findings) -> None:
    """Search below the first `roots` of `batch.roots`, whose candidates all lie from `word_start` on."""
    cells, columns, start = _cells(layout), batch.columns, layout.word_start
    height, taken = 0, _TAKEN
    for root in range(roots):
        candidates, reflections, chosen, last, score = get(batch.roots, root)
        if score >= CENTRE * layout.size:
            put(batch.tail, 0, candidates, reflections, chosen, last, 0)
            finish(layout, batch.tail, findings)
            continue
        pivot = max(last, start)
        columns[taken] = np.int64(word_at(candidates, start)) & cells.weighted
        columns[_COLUMN + taken] = np.int64(word_at(raised(reflections, 2 * (pivot - last)), pivot))
        columns[2 * _COLUMN + taken] = CENTRE * layout.size - score << _LACK | root << _ROOT | pivot - start
        taken += 1

    while True:
        height = _sift(layout, cells, columns, height, taken - _TAKEN)
        if not height:
            return
        # Near the end of the stack, go on one state at a time; that needs room for 64 more at most.
        states = min(height, _ROUND if height < _STACK - 2 * _ROUND else 1)
        findings.totals[NODES] += states
        height, taken, reached = _branch(layout, cells, columns, height - states, states)
        for state in range(_REACHED, reached):
            _replay(layout, batch, columns[_COLUMN + state], columns[2 * _COLUMN + state], findings)
