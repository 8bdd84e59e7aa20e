"""Two- and three-colourings, for the constructions that tie each vertex to a coefficient."""

from collections.abc import Collection, Iterator
from heapq import heapify, heappop, heappush
from itertools import combinations

from lfree_bench.model.graph import Graph

_NONE = -1


def components(graph: Graph) -> Iterator[list[int]]:
    """The vertices of each component, in breadth-first order from its lowest."""
    seen: set[int] = set()
    for root in range(graph.order):
        if root not in seen:
            component = _reach(graph, root)
            seen.update(component)
            yield component


def is_k4(graph: Graph, component: list[int]) -> bool:
    return len(component) == 4 and all(len(graph.neighbours[v]) == 3 for v in component)


def two_colouring(graph: Graph) -> list[int] | None:
    """A proper colouring with 0 and 1, or None if the graph has an odd cycle."""
    colours = [_NONE] * graph.order
    for component in components(graph):
        for v in component:
            colours[v] = int(any(colours[w] == 0 for w in graph.neighbours[v]))
    return None if any(colours[v] == colours[w] for v, w in graph.edges) else colours


def three_colouring(graph: Graph) -> list[int]:
    """Colours 0, 1 and 2, with few edges inside a colour.

    There are none if the graph is bipartite, or has maximum degree 3 and no K4 (Brooks' theorem).
    """
    colours = [_NONE] * graph.order
    for component in components(graph):
        if all(len(graph.neighbours[v]) <= 3 for v in component) and not is_k4(graph, component):
            _colour_subcubic(graph, component, colours)
        else:
            _colour_most_constrained_first(graph, component, colours)
    return colours


def _reach(graph: Graph, root: int, without: Collection[int] = ()) -> list[int]:
    order, seen = [root], {root, *without}
    for v in order:
        fresh = [w for w in graph.neighbours[v] if w not in seen]
        seen.update(fresh)
        order += fresh
    return order


def _least_used(graph: Graph, v: int, colours: list[int]) -> int:
    nearby = [colours[w] for w in graph.neighbours[v]]
    return min(range(3), key=nearby.count)


def _colour_towards_root(graph: Graph, order: list[int], colours: list[int]) -> None:
    """Each vertex but the root still has an uncoloured neighbour at its turn, so a colour is left for it."""
    for v in reversed(order):
        colours[v] = _least_used(graph, v, colours)


def _colour_subcubic(graph: Graph, component: list[int], colours: list[int]) -> None:
    """Lovász's proof of Brooks' theorem: find a root that will see at most two colours."""
    import networkx as nx

    root = min(component, key=lambda v: len(graph.neighbours[v]))
    if len(graph.neighbours[root]) < 3:
        return _colour_towards_root(graph, _reach(graph, root), colours)
    if bridges := sorted(map(sorted, nx.bridges(nx.Graph({v: graph.neighbours[v] for v in component})))):
        v, w = bridges[0]
        near = _reach(graph, v, without=[w])
        _colour_towards_root(graph, near, colours)
        near_colours = [colours[u] for u in near]
        colours[v] = _NONE
        _colour_towards_root(graph, _reach(graph, w, without=[v]), colours)
        turn = near_colours[0] == colours[w]
        for u, colour in zip(near, near_colours, strict=True):
            colours[u] = (colour + turn) % 3
        return None
    for root in component:
        for a, b in combinations(graph.neighbours[root], 2):
            if (
                b not in graph.neighbours[a]
                and len(order := _reach(graph, root, (a, b))) == len(component) - 2
            ):
                colours[a] = colours[b] = 0
                return _colour_towards_root(graph, order, colours)
    raise AssertionError("a 2-connected cubic graph other than K4 always has such a root")


def _colour_most_constrained_first(graph: Graph, component: list[int], colours: list[int]) -> None:
    """DSATUR, except that a vertex which sees all three colours takes the one it sees least."""
    seen: dict[int, set[int]] = {v: set() for v in component}
    queue = [(0, -len(graph.neighbours[v]), v) for v in component]
    heapify(queue)
    while queue:
        v = heappop(queue)[2]
        if colours[v] != _NONE:
            continue
        colours[v] = _least_used(graph, v, colours)
        for w in graph.neighbours[v]:
            if colours[w] == _NONE and colours[v] not in seen[w]:
                seen[w].add(colours[v])
                heappush(queue, (-len(seen[w]), -len(graph.neighbours[w]), w))
