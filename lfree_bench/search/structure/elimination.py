"""Dynamic programming over a tree decomposition, for any hypergraph that has a narrow one.

Vertices are eliminated one at a time, fewest neighbours first. Eliminating a vertex joins its edges and the
tables that mention it into one table over its *bag*, which is itself and its neighbours, and sums it out.
An `Algebra` says what joining and summing mean: one gives counts, another the optimum.
"""

import heapq
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import Edge, Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Subset

Table = NDArray[Any]
Bag = tuple[int, ...]  # in the order of elimination


class Algebra(NamedTuple):
    """The weights of a forbidden choice, of a vertex left out and of a chosen one, and how they combine."""

    zero: Any
    one: Any
    chosen: Any
    times: np.ufunc = np.multiply
    plus: np.ufunc = np.add
    dtype: Any = object

    def group(self, vertices: int) -> tuple[Any, Any]:
        """For an algebra with + and *: the weight of choosing some but not all of `vertices`, and of all."""
        not_all, every = self.zero, self.one
        for _ in range(vertices):
            not_all, every = not_all * (self.one + self.chosen) + every, every * self.chosen
        return not_all, every


_SIZES = Algebra(-(2**30), 0, 1, np.add, np.maximum, np.int32)


def decompose(hypergraph: Hypergraph, most_entries: int, control: Control) -> list[Bag] | None:
    """One bag for each vertex, or None if the tables would have more than `most_entries` in all."""
    widest = most_entries.bit_length()
    if hypergraph.size > hypergraph.order * widest:  # so dense that a narrow decomposition is unlikely
        return None
    around: list[set[int]] = [set() for _ in range(hypergraph.order)]
    for edge in hypergraph.edges():
        for vertex in edge:
            around[vertex].update(edge)
    queue = sorted((len(own), vertex) for vertex, own in enumerate(around))
    position: dict[int, int] = {}
    while queue:
        size, vertex = heapq.heappop(queue)
        bag = around[vertex]
        if vertex in position or size != len(bag):
            continue
        control.check()
        if (most_entries := most_entries - (1 << size)) < 0:
            return None
        position[vertex] = len(position)
        for other in bag - {vertex}:
            around[other] |= bag
            around[other].remove(vertex)
            heapq.heappush(queue, (len(around[other]), other))
    return [tuple(sorted(around[vertex] | {vertex}, key=position.__getitem__)) for vertex in position]


def _all_chosen(bag: Bag, edge: Edge) -> tuple[Any, ...]:
    return tuple(1 if vertex in edge else slice(None) for vertex in bag)


def eliminate(
    bags: list[Bag],
    edges: Iterable[Edge],
    algebra: Algebra,
    control: Control,
    soft_edges: Mapping[Edge, tuple[Any, Any]] | None = None,
    choices: list[Table] | None = None,
) -> Any:
    """The sum, over the independent sets, of the product of their weights.

    A soft edge adds its first weight when it is wholly chosen, and its second otherwise. `choices` gets, for
    each bag, whether choosing its first vertex is the better way on from each state of the others.
    """
    position = {bag[0]: index for index, bag in enumerate(bags)}
    own_edges: list[list[Edge]] = [[] for _ in bags]
    inbox: list[list[tuple[Bag, Table]]] = [[] for _ in bags]
    for edge in edges:
        own_edges[min(map(position.__getitem__, edge))].append(edge)
    for edge, (all_chosen, otherwise) in (soft_edges or {}).items():
        table = np.full((2,) * len(edge), otherwise, algebra.dtype)
        table.flat[-1] = all_chosen
        inbox[min(map(position.__getitem__, edge))].append((edge, table))

    total = algebra.one
    for index, bag in enumerate(bags):
        table = np.array([algebra.one, algebra.chosen], algebra.dtype).reshape(2, *[1] * (len(bag) - 1))
        for scope, factor in sorted(inbox[index], key=lambda message: len(message[0])):
            control.check()
            table = algebra.times(table, factor.reshape([1 + (vertex in scope) for vertex in bag]))
        inbox[index].clear()
        table = np.broadcast_to(table, (2,) * len(bag)).copy()
        for edge in own_edges[index]:
            table[_all_chosen(bag, edge)] = algebra.zero
        if choices is not None:
            choices.append(table[1:] > table[:1])
        summed = algebra.plus(table[:1], table[1:])
        if len(bag) > 1:
            inbox[position[bag[1]]].append((bag[1:], summed))
        else:
            total = algebra.times(summed, np.array([total], algebra.dtype))[0]
    return total


def largest_set(hypergraph: Hypergraph, bags: list[Bag], control: Control) -> tuple[Subset, int]:
    """A maximum independent set, and the optimum as the tables give it."""
    choices: list[Table] = []
    optimum = eliminate(bags, hypergraph.edges(), _SIZES, control, choices=choices)
    chosen = [0] * hypergraph.order
    for bag, better in zip(reversed(bags), reversed(choices), strict=True):
        chosen[bag[0]] = int(better[(0, *(chosen[vertex] for vertex in bag[1:]))])
    return tuple(vertex for vertex, flag in enumerate(chosen) if flag), int(optimum)
