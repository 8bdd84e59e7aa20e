"""Tabu search for a large independent set, so that proofs start from a good bound and stopped runs have one.

The current set is always independent. `cost[v]` counts the edges that v would complete. A move takes the
cheapest vertex that is not tabu, and drops one vertex from each edge that it would complete; those may not
come back for a few moves. Effort is counted in steps, not seconds, so a seed fixes the outcome.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import PAD, Hypergraph
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Subset
from lfree_bench.search.kernels.pointers import pointers

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]

_STEPS_PER_CALL = 5_000_000
_INSIDE = 2**62  # the tabu time of a chosen vertex
_SIZE, _BEST, _MOVES, _RANDOM = range(4)


class Incidence(NamedTuple):
    """The edges of vertex v are `edges[first[v]:first[v + 1]]`; those have `rank` entries each in `rows`."""

    order: int
    rank: int
    rows: Ints
    first: Longs
    edges: Ints


def incidence(hypergraph: Hypergraph) -> Incidence:
    rows, rank = np.ascontiguousarray(hypergraph.rows).ravel(), hypergraph.rows.shape[1]
    first = np.append(0, hypergraph.degrees().cumsum())
    edges = np.empty(first[-1], np.int32)
    _list_edges(rows, rank, first.copy(), edges)
    return Incidence(hypergraph.order, rank, rows, first, edges)


@kernel
def _list_edges(rows: Ints, rank: int, free: Longs, edges: Ints) -> None:
    for edge in range(len(rows) // rank):
        for place in range(edge * rank, (edge + 1) * rank):
            if rows[place] != PAD:
                edges[free[rows[place]]] = edge
                free[rows[place]] += 1


class _State(NamedTuple):
    missing: Longs  # per edge, its unchosen vertices: their number times 2^32, plus their sum
    cost: Longs
    tabu: Longs
    best: Longs
    scalars: Longs


@inlined
def next_random(state: Longs, slot: int, limit: int) -> int:
    """A number below `limit`, from a linear congruential generator kept in `state[slot]`."""
    state[slot] = state[slot] * 6364136223846793005 + 1442695040888963407
    return (state[slot] >> 33 & 0x7FFFFFFF) * limit >> 31


@inlined
def _flip(graph: Incidence, state: _State, vertex: int, adding: bool) -> int:
    entry = (1 << 32) + vertex
    for place in range(graph.first[vertex], graph.first[vertex + 1]):
        edge = graph.edges[place]
        others = state.missing[edge] - entry if adding else state.missing[edge]
        state.missing[edge] = others if adding else others + entry
        lone = others & 0xFFFFFFFF if others >> 32 == 1 else graph.order
        state.cost[lone] += 1 if adding else -1
    state.scalars[_SIZE] += 1 if adding else -1
    return graph.first[vertex + 1] - graph.first[vertex]


@inlined
def _cheapest(graph: Incidence, state: _State, move: int) -> int:
    """Ties go to a hash of the vertex, which changes with every move."""
    salt, lowest = 2 * next_random(state.scalars, _RANDOM, 2**30) + 1, _INSIDE
    for vertex in range(graph.order):
        key = state.cost[vertex] << 36 | ((vertex * salt + (salt << 7)) >> 19 & 0xFFF) << 24 | vertex
        lowest = min(lowest, key if state.tabu[vertex] <= move else _INSIDE)
    return -1 if lowest == _INSIDE else lowest & 0xFFFFFF


@kernel
def _run(arrays: tuple[Incidence, _State], steps: int, enough: int) -> None:
    graph, state = pointers(arrays)
    scalars = state.scalars
    while steps > 0 and scalars[_BEST] < enough:
        scalars[_MOVES] += 1
        move = scalars[_MOVES]
        steps -= graph.order // 2 + 16
        vertex = _cheapest(graph, state, move)
        if vertex >= 0 and state.cost[vertex] and not next_random(scalars, _RANDOM, 200):
            vertex = next_random(scalars, _RANDOM, graph.order)
        if vertex < 0 or state.tabu[vertex] == _INSIDE:
            continue
        place = graph.first[vertex]
        while state.cost[vertex]:
            edge = graph.edges[place]
            if state.missing[edge] >> 32 > 1:
                place += 1
                continue
            dropped = graph.rows[edge * graph.rank + next_random(scalars, _RANDOM, graph.rank)]
            if dropped not in (PAD, vertex):
                steps -= _flip(graph, state, dropped, False)
                state.tabu[dropped] = move + 2 + next_random(scalars, _RANDOM, 8)
        steps -= 2 * _flip(graph, state, vertex, True)
        state.tabu[vertex] = _INSIDE
        if scalars[_SIZE] > scalars[_BEST]:
            scalars[_BEST] = scalars[_SIZE]
            for other in range(graph.order):
                state.best[other] = int(state.tabu[other] == _INSIDE)


@kernel
def _start(arrays: tuple[Incidence, _State], edges: int) -> None:
    """Begin with the greedy set in vertex order, which is hard to beat on some intervals."""
    graph, state = pointers(arrays)
    for place in range(edges * graph.rank):
        if graph.rows[place] != PAD:
            state.missing[place // graph.rank] += (1 << 32) + graph.rows[place]
    for vertex in range(graph.order):
        if not state.cost[vertex]:
            _flip(graph, state, vertex, True)
            state.tabu[vertex], state.best[vertex] = _INSIDE, 1
    state.scalars[_BEST] = state.scalars[_SIZE]


class LocalSearch:
    """For a hypergraph of under 2^24 vertices with no edge of one vertex. Each call goes on from the last."""

    def __init__(self, hypergraph: Hypergraph, seed: int) -> None:
        order = hypergraph.order
        self.steps = 0
        self.incidence = incidence(hypergraph)
        self._state = _State(
            np.zeros(hypergraph.size, np.int64),
            np.zeros(order + 1, np.int64),
            np.zeros(order, np.int64),
            np.zeros(order, np.int64),
            np.array([0, 0, 0, seed % 2**63], np.int64),
        )
        _start((self.incidence, self._state), hypergraph.size)

    def improve(self, steps: int, enough: int, control: Control) -> Subset:
        """The best set after `steps` more, of a nanosecond or two each, or as soon as it has `enough`."""
        self.steps += steps
        while steps > 0 and self._state.scalars[_BEST] < enough and control.remaining:
            _run((self.incidence, self._state), min(steps, _STEPS_PER_CALL), enough)
            steps -= _STEPS_PER_CALL
        return tuple(np.flatnonzero(self._state.best).tolist())
