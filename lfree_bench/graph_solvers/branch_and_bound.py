"""A largest independent set of a graph, by branch and bound on Python integers.

Sparse parts are shrunk by exact rules and split on a vertex of highest degree. Dense parts are bounded by
covers with cliques. Each search is asked only for a set larger than `floor`, and gives None if there is none.
"""

from collections.abc import Generator
from typing import Any

from lfree_bench.graph_solvers.dense_parts import search_dense
from lfree_bench.graph_solvers.tabu_search import large_independent_set
from lfree_bench.graph_solvers.vertex_sets import clique_cover, component_of_lowest, members, require_memory
from lfree_bench.model.graph import Graph
from lfree_bench.runtime.control import Control

_SPARSE_DEGREE = 4.5  # on average; above it the rules seldom apply, and clique covers do better
_TINY = 30  # vertices
Fold = tuple[int, int, int]
Search = Generator[Any, int | None, int | None]


def largest_independent_set(graph: Graph, control: Control) -> set[int]:
    require_memory(graph.order**2 // 16)
    adjacent = [sum(1 << w for w in around) for around in graph.neighbours]
    everything = (1 << graph.order) - 1
    # The searches yield their sub-searches, so that no graph is too deep for Python's stack.
    stack, found = [_search(adjacent, everything, everything, -1, control)], None
    while stack:
        control.check()
        try:
            stack.append(stack[-1].send(found))
            found = None
        except StopIteration as finished:
            stack.pop()
            found = finished.value
    return set(members(found or 0))


def _shrink(adjacent: list[int], vertices: int, changed: int) -> tuple[int, int, list[Fold]]:
    """Apply exact rules around `changed`, editing `adjacent`. Returns what is left, chosen and folded.

    A neighbour adjacent to all of v's other neighbours is never better than v, so it goes. If v has just two
    neighbours, not adjacent, some largest set has v or both of them, so the three fold into one vertex.
    """
    chosen, folds = 0, []
    while changed := changed & vertices:
        bit = changed & -changed
        changed ^= bit
        v = bit.bit_length() - 1
        around = adjacent[v] & vertices
        for w in members(around):
            if around & ~adjacent[w] == 1 << w:
                around ^= 1 << w
                vertices ^= 1 << w
                changed |= adjacent[w]
        if not around:
            chosen |= bit
            vertices ^= bit
        elif around.bit_count() == 2:
            a, b = members(around)
            if not adjacent[a] >> b & 1:
                vertices ^= around
                adjacent[v] = (adjacent[a] | adjacent[b]) & vertices & ~bit
                for w in members(adjacent[v]):
                    adjacent[w] |= bit
                changed |= adjacent[v] | bit
                folds.append((v, a, b))
    return vertices, chosen, folds


def _search(adjacent: list[int], vertices: int, changed: int, floor: int, control: Control) -> Search:
    adjacent = list(adjacent)
    vertices, chosen, folds = _shrink(adjacent, vertices, changed)
    parts = []
    while vertices:
        parts.append(component_of_lowest(adjacent, vertices))
        vertices ^= parts[-1]
    parts.sort(key=int.bit_count)
    for part in parts:
        needed = floor - chosen.bit_count() - len(folds) if part is parts[-1] else -1
        found = yield from _search_connected(adjacent, part, needed, control)
        if found is None:
            return None
        chosen |= found
    for v, a, b in reversed(folds):
        chosen ^= (1 << v | 1 << a | 1 << b) if chosen >> v & 1 else 1 << v
    return chosen if chosen.bit_count() > floor else None


def _search_connected(adjacent: list[int], vertices: int, floor: int, control: Control) -> Search:
    size, best = vertices.bit_count(), None
    bound = len(clique_cover(adjacent, vertices))
    if floor < 0 and size > _TINY:
        best = large_independent_set(adjacent, vertices, bound, 20 * size, control)
        floor = best.bit_count()
    if bound <= floor:
        return best
    degrees = {v: (adjacent[v] & vertices).bit_count() for v in members(vertices)}
    if size > _TINY and sum(degrees.values()) > _SPARSE_DEGREE * size:
        return search_dense(adjacent, vertices, floor, control) or best
    v = max(degrees, key=degrees.__getitem__)
    around = adjacent[v] & vertices
    found = yield _search(adjacent, vertices ^ 1 << v, around, floor, control)
    if found is not None:
        best, floor = found, found.bit_count()
    touched = 0
    for w in members(around):
        touched |= adjacent[w]
    found = yield _search(adjacent, vertices ^ around ^ 1 << v, touched, max(floor - 1, -1), control)
    return best if found is None else found | 1 << v
