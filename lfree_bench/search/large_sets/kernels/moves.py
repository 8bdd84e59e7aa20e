"""Simulated annealing among the free sets.

A sweep visits each vertex. One that is not blocked joins. One that a single solution blocks takes the place
of a member of that solution. A member leaves with probability e^-mu, and mu rises as the work is spent.
Effort is counted in steps of about a nanosecond, so a seed fixes the outcome.
"""

import math

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.pointers import is_raised, pointers
from lfree_bench.search.large_sets.kernels.solution_walks import (
    BEST,
    RANDOM,
    SIZE,
    WORK,
    State,
    blockers,
    drop_last,
    enrol,
    move_last,
    spread,
)
from lfree_bench.search.large_sets.kernels.sources import Source

_ONE = 2**31


@inlined
def _draw(state: State) -> int:
    """A number below `_ONE`, from a linear congruential generator."""
    state.scalars[RANDOM] = state.scalars[RANDOM] * 6364136223846793005 + 1442695040888963407
    return state.scalars[RANDOM] >> 33 & _ONE - 1


@inlined
def _remember(state: State) -> None:
    if state.scalars[SIZE] > state.scalars[BEST]:
        state.scalars[BEST] = state.scalars[SIZE]
        for place in range(state.scalars[SIZE]):
            state.best[place] = state.members[place]


@kernel
def anneal(
    arrays: tuple[Source, State], work: int, hot: float, cold: float, swaps: float, unit: int, enough: int
) -> None:
    """`unit` is the cost that one solution causes: a symmetry of a system lets the rules meet it again."""
    source, state = pointers(arrays)
    scalars, swapping = state.scalars, int(swaps * _ONE)
    scalars[WORK] = vertex = 0
    while scalars[WORK] < work and scalars[SIZE] < enough and not is_raised(state.stop):
        leaving = int(_ONE * math.exp(-hot - (cold - hot) * scalars[WORK] / work))
        for _ in range(256):
            vertex = vertex + 1 if vertex + 1 < source.order else 0
            inside, cost = state.inside[vertex], state.cost[vertex]
            if _draw(state) >= (leaving if inside else _ONE if not cost else swapping if cost <= unit else 0):
                continue
            leaver = vertex if inside else -1
            if cost and not inside:
                length = blockers(source, state, vertex)
                leaver = state.picks[1 + (_draw(state) * (length - 1) >> 31)] if length > 1 else -1
            if leaver >= 0:
                _remember(state)
                move_last(state, leaver)
                spread(source, state, leaver, -1)
                drop_last(state)
            if not (inside or state.cost[vertex] or is_raised(state.stop)):
                enrol(state, vertex)
                spread(source, state, vertex, 1)
            if scalars[WORK] >= work:
                break
        scalars[WORK] += 512
    _remember(state)
