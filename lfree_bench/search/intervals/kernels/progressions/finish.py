"""Complete a branch that has already met the balance rule, by plain depth-first search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.intervals.kernels.progressions.layout import LONGEST, WIDTH, Layout, choose, fits
from lfree_bench.search.kernels.bits import Bits, Words, bottom, count, load, store, toggled

NODES, SETS = range(2)


class Trail(NamedTuple):
    """One state per depth. The far end is not among the `chosen`."""

    candidates: Words
    reflections: Words
    chosen: Words
    last: NDArray[np.int64]
    score: NDArray[np.int64]


def new_trail(states: int) -> Trail:
    sets, numbers = np.empty((3, states * len(WIDTH)), np.uint64), np.empty((2, states), np.int64)
    return Trail(sets[0], sets[1], sets[2], numbers[0], numbers[1])


class Findings(NamedTuple):
    totals: NDArray[np.int64]  # by NODES and SETS
    sets: Words
    capacity: int


@inlined
def put(
    trail: Trail, slot: int, candidates: Bits, reflections: Bits, chosen: Bits, last: int, score: int
) -> None:
    store(trail.candidates, slot, candidates)
    store(trail.reflections, slot, reflections)
    store(trail.chosen, slot, chosen)
    trail.last[slot], trail.score[slot] = last, score


@inlined
def get(trail: Trail, slot: int) -> tuple[Bits, Bits, Bits, int, int]:
    sets = (
        load(WIDTH, trail.candidates, slot),
        load(WIDTH, trail.reflections, slot),
        load(WIDTH, trail.chosen, slot),
    )
    return sets[0], sets[1], sets[2], trail.last[slot], trail.score[slot]


@inlined
def finish(layout: Layout, trail: Trail, findings: Findings) -> None:
    """Record every completion of the state in slot 0."""
    depth = 0
    while depth >= 0:
        candidates, reflections, chosen, last, _ = get(trail, depth)
        need, position = layout.size - 1 - count(chosen), bottom(candidates)
        if need == 0:
            if findings.totals[SETS] < findings.capacity:
                store(findings.sets, findings.totals[SETS], chosen)
            findings.totals[SETS] += 1
            depth -= 1
        elif need < 0 or position == LONGEST or fits(layout, candidates, position, layout.length, 1) < need:
            depth -= 1
        else:
            findings.totals[NODES] += 1
            store(trail.candidates, depth, toggled(candidates, position))
            candidates, reflections = choose(layout, candidates, reflections, last, position)
            depth += 1
            put(trail, depth, candidates, reflections, toggled(chosen, position), position, 0)
