"""A large independent set by tabu search, so that the exact search starts with a good one to beat."""

from random import Random

from lfree_bench.graph_solvers.vertex_sets import members
from lfree_bench.runtime.control import Control


def large_independent_set(
    adjacent: list[int], vertices: int, enough: int, steps: int, control: Control
) -> int:
    """Add a vertex with no chosen neighbour, or else swap in one that has a single chosen neighbour."""
    random = Random(0).random
    chosen: list[int] = []
    inside = best = tabu = 0
    release: dict[int, int] = {}

    def any_of(options: int) -> int:
        later = options >> (start := int(random() * options.bit_length()))
        return start + (later & -later).bit_length() - 1

    for step in range(steps):
        once = twice = 0
        for v in chosen:
            twice |= once & adjacent[v]
            once |= adjacent[v]
        tabu &= ~release.pop(step, 0)
        outside = vertices & ~inside
        if not outside:
            break
        options = outside & ~once or outside & ~twice & ~tabu
        v = any_of(options if options and (options & ~once or random() > 0.002) else outside)
        for w in members(leaving := adjacent[v] & inside):
            chosen.remove(w)
        back = step + 5 + int(random() * 8)
        release[back] = release.get(back, 0) | leaving
        tabu |= leaving
        chosen.append(v)
        inside ^= leaving | 1 << v
        if len(chosen) > best.bit_count():
            best = inside
            if len(chosen) >= enough:
                break
        if not step % 16:
            control.check()
    return best
