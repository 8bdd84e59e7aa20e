"""Branch and bound for the dense parts of a graph, where covers with cliques give good bounds."""

from lfree_bench.graph_solvers.vertex_sets import clique_cover, members
from lfree_bench.runtime.control import Control


def search_dense(adjacent: list[int], vertices: int, floor: int, control: Control) -> int | None:
    """The largest independent set among `vertices`, if it is larger than `floor`."""
    order = _by_cliques(adjacent, vertices, control)
    renumbered = _renumbered(adjacent, vertices, order)
    everything = (1 << len(order)) - 1
    if len(clique_cover(renumbered, everything)) > floor + 2:
        order = _by_degeneracy(adjacent, vertices, control)
        renumbered = _renumbered(adjacent, vertices, order)

    best = None
    stack = [[0, everything, _worth_trying(renumbered, everything, floor)]]
    while stack:
        chosen, candidates, untried = stack[-1]
        if not untried:
            stack.pop()
            continue
        control.check()
        v = untried.bit_length() - 1
        stack[-1][1:] = candidates ^ 1 << v, untried ^ 1 << v
        chosen, candidates = chosen | 1 << v, (candidates ^ 1 << v) & ~renumbered[v]
        if chosen.bit_count() > floor:
            best, floor = chosen, chosen.bit_count()
        stack.append([chosen, candidates, _worth_trying(renumbered, candidates, floor - chosen.bit_count())])
    return None if best is None else sum(1 << order[v] for v in members(best))


def _worth_trying(adjacent: list[int], candidates: int, room: int) -> int:
    """Candidates of which any independent set larger than `room` must hold one.

    The rest are `room` cliques, and vertices that each rule out taking one vertex from every clique of a
    group. The groups are disjoint, so the rest hold no independent set larger than `room`.
    """
    cliques = clique_cover(adjacent, candidates, room)
    untried = candidates - sum(cliques)
    for v in members(untried):
        if (spared := _outside_conflict(adjacent, cliques, v)) is None:
            break
        cliques, untried = spared, untried ^ 1 << v
    return untried


def _outside_conflict(adjacent: list[int], cliques: list[int], v: int) -> list[int] | None:
    """Choose v, and then each vertex that is the last one left in its clique.

    If that empties a clique, return the cliques that played no part in it.
    """
    allowed, waiting = ~adjacent[v], cliques
    forced: list[tuple[int, int]] = []
    while True:
        undecided = []
        for clique in waiting:
            left = clique & allowed
            if left & (left - 1):
                undecided.append(clique)
            elif left:
                excluded = adjacent[left.bit_length() - 1]
                forced.append((clique, excluded & allowed))
                allowed &= ~excluded
            else:
                involved = clique
                for cause, excluded in reversed(forced):
                    if excluded & involved:
                        involved |= cause
                return [other for other in cliques if not other & involved]
        if len(undecided) == len(waiting):
            return None
        waiting = undecided


def _by_degeneracy(adjacent: list[int], vertices: int, control: Control) -> list[int]:
    """Last a vertex of highest degree, and the same again for the others."""
    order = []
    while vertices:
        control.check()
        order.append(_busiest(adjacent, vertices))
        vertices ^= 1 << order[-1]
    return order[::-1]


def _by_cliques(adjacent: list[int], vertices: int, control: Control) -> list[int]:
    """One large clique after another. The better order when the graph is little more than a few cliques."""
    order = []
    while vertices:
        control.check()
        v = min(members(vertices), key=lambda v: (adjacent[v] & vertices).bit_count())
        candidates = vertices
        while candidates:
            order.append(v)
            vertices ^= 1 << v
            candidates &= adjacent[v]
            v = _busiest(adjacent, candidates)
    return order


def _busiest(adjacent: list[int], vertices: int) -> int:
    return max(members(vertices), key=lambda v: (adjacent[v] & vertices).bit_count(), default=-1)


def _renumbered(adjacent: list[int], vertices: int, order: list[int]) -> list[int]:
    place = {v: i for i, v in enumerate(order)}
    return [sum(1 << place[w] for w in members(adjacent[v] & vertices)) for v in order]
