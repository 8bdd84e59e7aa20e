"""The bounds of the progression search, and why each is sound.

- Windows. Any L consecutive positions hold at most `room[L]` elements, the optimum for that length.
- Masks. `best[m]` is the largest progression-free subset of the bit mask m, so cutting the candidates into
  short cells and adding up bounds how many of them fit.
- Balance. Each position has a weight, and a position and its mirror image weigh 10 together. The scores of a
  set and of its mirror image thus add up to 10 * size, so one of the two scores at least 5 * size, and only
  that one is sought. The weights are 10 on the first two fifths, 6 and 4 on the halves of the middle fifth,
  and 0 after that. A set that starts thin must then be very dense in the middle, which is refuted early. Of
  the profiles that were sampled this gave the smallest trees, about a quarter of those for the plain "left
  half holds half" rule.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.bits import (
    Bits,
    Words,
    load,
    raised,
    toggled,
    word_at,
    word_bit,
    word_bottom,
    word_count,
)

WIDTH = (0, 0, 0, 0)
LONGEST = 64 * len(WIDTH)
OUTER, INNER_NEAR, CENTRE, INNER_FAR = 10, 6, 5, 4
_WIDEST_MIDDLE = 42  # with one cell of the outer part, the middle must fit in a word


class Layout(NamedTuple):
    """Positions below `outer_end` weigh OUTER, and those from `middle_end` on weigh nothing."""

    length: int
    size: int
    outer_end: int
    half_end: int
    middle_end: int
    word_start: int  # the word from here on holds the last weighted positions
    cell_bits: int
    best: NDArray[np.uint8]
    room: NDArray[np.int64]
    weights: NDArray[np.int64]
    after: Words  # per position p, the positions above it, less its midpoint with the far end


@kernel
def _fill_best(best: NDArray[np.uint8], bits: int) -> None:
    for mask in range(1, len(best)):
        best[mask] = word_count(np.uint64(mask))
        for step in range(1, (bits + 1) // 2):
            starts = mask & mask >> step & mask >> 2 * step
            if starts:  # one of the three terms has to go
                first = starts & -starts
                best[mask] = max(
                    best[mask ^ first], best[mask ^ first << step], best[mask ^ first << 2 * step]
                )
                break


@cache
def best_by_mask(bits: int) -> NDArray[np.uint8]:
    best = np.zeros(1 << bits, np.uint8)
    _fill_best(best, bits)
    return best


@kernel
def _fill_positions(weights: NDArray[np.int64], after: Words, outer_end: int) -> None:
    length = len(weights)
    for position in range(length):
        mirror = length - 1 - position
        if min(position, mirror) < outer_end:
            weights[position] = OUTER if position < mirror else 0
        else:
            weights[position] = (
                INNER_NEAR if position < mirror else INNER_FAR if position > mirror else CENTRE
            )
        for later in range(position + 1, length - 1):
            if 2 * later != position + length - 1:
                after[position * len(WIDTH) + (later >> 6)] |= word_bit(later)


def lay_out(length: int, size: int, shorter: tuple[int, ...]) -> Layout:
    """`shorter[L]` is the optimum for each L below `length`."""
    outer_end = (length - min(length // 5, _WIDEST_MIDDLE) + 1) // 2
    outer_end = min(outer_end, length // 2)
    middle_end = length - outer_end
    weights, after = np.empty(length, np.int64), np.zeros(length * len(WIDTH), np.uint64)
    _fill_positions(weights, after, outer_end)
    cell_bits = 12 if length <= 64 else 16 if length <= 112 else 22  # a table must repay its making
    return Layout(
        length, size, outer_end, (length + 1) // 2, middle_end, max(0, outer_end - cell_bits), cell_bits,
        best_by_mask(cell_bits), np.array([*shorter[:length], size], np.int64), weights, after,
    )  # fmt: skip


@inlined
def low_bits(bits: int) -> np.uint64:
    return word_bit(bits) - np.uint64(1)


@inlined
def fits(layout: Layout, candidates: Bits, start: int, end: int, far_end: int) -> int:
    """A bound on how many candidates in [start, end) fit, less `far_end` if the window holds that."""
    total, bound = 0, LONGEST
    while start < end:
        cell = word_at(candidates, start)
        skipped = word_bottom(cell)
        start += skipped
        if skipped < 64 and start < end:
            bound = min(bound, total + layout.room[end - start] - far_end)
            total += layout.best[word_at(candidates, start) & low_bits(min(layout.cell_bits, end - start))]
            start += layout.cell_bits
    return min(bound, total)


@inlined
def choose(
    layout: Layout, candidates: Bits, reflections: Bits, last: int, position: int
) -> tuple[Bits, Bits]:
    """The candidates and reflections after choosing `position`, when the choice before it was `last`."""
    reflections = raised(reflections, 2 * (position - last))
    return candidates & ~reflections & load(WIDTH, layout.after, position), toggled(reflections, position)
