"""Elimination whose tables list only independent choices, for bags that are wide but crowded with edges.

Vertices that lie in exactly the same edges are first merged into one, which is chosen when all of them are.
A bag's table has a row for each independent subset of the bag. Edges inside the bag are applied at once,
though they may belong to a later bag: forbidding a choice twice is the same as forbidding it once.
"""

import heapq
from collections import defaultdict
from typing import Any

from lfree_bench.model.hypergraph import Edge, Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.structure.elimination import Algebra

_WIDEST = 128

Step = tuple[int, set[int], list[int]]  # a vertex, its neighbours, and their independent subsets as masks


def _merge_twins(hypergraph: Hypergraph) -> tuple[list[int], list[Edge]]:
    """The size of each class of twins, and the edges on the classes."""
    through: list[list[int]] = [[] for _ in range(hypergraph.order)]
    for index, edge in enumerate(hypergraph.edges()):
        for vertex in edge:
            through[vertex].append(index)
    sizes: defaultdict[tuple[int, ...], int] = defaultdict(int)
    for own in through:
        sizes[tuple(own)] += 1
    edges: list[list[int]] = [[] for _ in range(hypergraph.size)]
    for merged, indices in enumerate(sizes):
        for index in indices:
            edges[index].append(merged)
    return list(sizes.values()), list(map(tuple, edges))


def _plan(order: int, edges: list[Edge], most_rows: int, control: Control) -> list[Step] | None:
    around: list[set[int]] = [{vertex} for vertex in range(order)]
    topped: list[list[int]] = [[] for _ in range(order)]  # the rest of each edge, by its highest vertex
    for edge in edges:
        topped[edge[-1]].append(sum(1 << vertex for vertex in edge[:-1]))
        for vertex in edge:
            around[vertex].update(edge)
    queue = sorted((len(own), vertex) for vertex, own in enumerate(around))
    steps: list[Step] = []
    while queue:
        size, vertex = heapq.heappop(queue)
        if size != len(bag := around[vertex]):
            continue
        if size > _WIDEST:
            return None
        rows, inside = [0], sum(1 << member for member in bag)
        for member in sorted(bag):
            control.check()
            open_rows = rows
            for rest in topped[member]:
                if rest & inside == rest:
                    open_rows = [row for row in open_rows if row & rest != rest]
            rows = rows + [row | 1 << member for row in open_rows]
            if len(rows) > most_rows:
                return None
        most_rows -= len(rows)
        steps.append((vertex, bag - {vertex}, rows))
        around[vertex] = set()
        for other in bag - {vertex}:
            around[other] |= bag
            around[other].remove(vertex)
            heapq.heappush(queue, (len(around[other]), other))
    return steps


def eliminate_sparsely(hypergraph: Hypergraph, most_rows: int, algebra: Algebra, control: Control) -> Any:
    """The sum of the independent sets' weights, or None if the tables would exceed `most_rows` in all."""
    if hypergraph.size > hypergraph.order * _WIDEST:
        return None
    sizes, edges = _merge_twins(hypergraph)
    if len(sizes) >= (hypergraph.degrees() > 1).sum():  # without twins, a plan seldom repays its cost
        return None
    if (steps := _plan(len(sizes), edges, most_rows, control)) is None:
        return None
    total, inbox = algebra.one, defaultdict[int, list[tuple[int, dict[int, Any]]]](list)
    position = {vertex: index for index, (vertex, _, _) in enumerate(steps)}
    for vertex, neighbours, rows in steps:
        scope = sum(1 << other for other in neighbours)
        not_all, every = algebra.group(sizes[vertex])
        values = [every if row >> vertex & 1 else not_all for row in rows]
        for mask, table in inbox.pop(vertex, ()):
            control.check()
            values = [value * table[row & mask] for value, row in zip(values, rows, strict=True)]
        summed: dict[int, Any] = {}
        for value, row in zip(values, rows, strict=True):
            summed[row & scope] = summed.get(row & scope, algebra.zero) + value
        if scope:
            inbox[min(neighbours, key=position.__getitem__)].append((scope, summed))
        else:
            total = total * summed[0]
    return total
