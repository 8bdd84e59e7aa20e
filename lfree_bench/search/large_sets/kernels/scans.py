"""One pass over some vertices: to grow a free set, or to pack disjoint solutions."""

from lfree_bench.runtime.compiled import kernel
from lfree_bench.search.kernels.pointers import is_raised, pointers
from lfree_bench.search.large_sets.kernels.solution_walks import (
    State,
    blockers,
    drop_last,
    enrol,
    move_last,
    spread,
)
from lfree_bench.search.large_sets.kernels.sources import Ints, Source

BY_COSTS, BY_TRIAL, PACKING, BARRING = range(4)
BARRED = 2**30


@kernel
def scan(arrays: tuple[Source, State], vertices: Ints, given: int, mode: int) -> int:
    """Take the first `given` vertices on trust, and each later one unless it is blocked.

    Only `BY_COSTS` keeps the costs. `PACKING` removes each solution that it meets from the members, so those
    are disjoint, and returns their number. `BARRING` takes nothing, and marks the solutions of one element.
    """
    source, state = pointers(arrays)
    packed = 0
    for index in range(len(vertices)):
        vertex = vertices[index] + 0
        if state.inside[vertex]:
            continue
        length = 0
        if index >= given:
            length = state.cost[vertex] if mode == BY_COSTS else blockers(source, state, vertex)
        if is_raised(state.stop):
            break
        if mode == BARRING:
            state.cost[vertex] = BARRED if length else 0
        elif not length:
            enrol(state, vertex)
            if mode == BY_COSTS:
                spread(source, state, vertex, 1)
        elif mode == PACKING:
            packed += 1
            for place in range(1, length):
                if state.inside[state.picks[place]]:
                    move_last(state, state.picks[place])
                    drop_last(state)
    return packed
