"""Sets of vertices as Python integers. `adjacent[v]` is the set of v's neighbours."""

import math
from collections.abc import Iterator

from lfree_bench.model.limits import require_within

_BYTES_PER_SOLUTION = 32


def require_memory(size: int) -> None:
    """The graph's side may use as many bytes as the set's solutions may."""
    require_within("solutions", size // _BYTES_PER_SOLUTION, "the graph's own answer", "use a smaller graph")


def members(vertices: int) -> Iterator[int]:
    while vertices:
        lowest = vertices & -vertices
        yield lowest.bit_length() - 1
        vertices ^= lowest


def component_of_lowest(adjacent: list[int], vertices: int) -> int:
    reached = fresh = vertices & -vertices
    while fresh:
        around = 0
        for v in members(fresh):
            around |= adjacent[v]
        fresh = around & vertices & ~reached
        reached |= fresh
    return reached


def clique_cover(adjacent: list[int], vertices: int, at_most: float = math.inf) -> list[int]:
    """The first of the greedy cliques that partition `vertices`. No independent set meets one twice."""
    cliques: list[int] = []
    while vertices and len(cliques) < at_most:
        clique, candidates = 0, vertices
        while candidates:
            lowest = candidates & -candidates
            clique |= lowest
            candidates &= adjacent[lowest.bit_length() - 1]
        cliques.append(clique)
        vertices ^= clique
    return cliques
