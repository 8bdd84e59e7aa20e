"""Local search with edge weights, which finds the large independent sets of a sparse hypergraph.

The current set has one vertex more than the best, so some edges are *broken*: they lie wholly inside it. A
move adds the vertex that breaks the least weight, and drops from a random broken edge the vertex that mends
the most. Edges that stay broken grow heavier, which drives the search out of local optima (as in Cai's
NuMVC). A set is kept only when the exact counts in `missing` show that no edge is broken.
"""

from typing import NamedTuple

import numpy as np

from lfree_bench.model.hypergraph import PAD
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.bounds import Subset
from lfree_bench.search.kernels.longs import as_long
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.optima.kernels.local_search import Incidence, Ints, Longs, next_random

_UNIT = 1 << 32
_WINDOW = 512  # vertices among which a move looks for the cheapest
_SIZE, _BEST, _BROKEN, _MOVES, _RANDOM, _DROPPED, _WORK = range(7)


class _State(NamedTuple):
    missing: Longs  # per edge, its unchosen vertices: their number times 2^32, plus their sum
    weight: Ints
    broken: Ints
    place: Ints  # of an edge in `broken`
    key: Longs  # the weight that flipping a vertex breaks or mends, times 2^32, plus the move that last did
    inside: Longs
    best: Longs
    at: Longs


@inlined
def _credit(graph: Incidence, state: _State, edge: int, change: int) -> None:
    for entry in range(edge * graph.rank, (edge + 1) * graph.rank):
        state.key[graph.order if graph.rows[entry] == PAD else graph.rows[entry]] += change


@inlined
def _flip(graph: Incidence, state: _State, vertex: int) -> None:
    at, sign, score = state.at, 1 - 2 * state.inside[vertex], state.key[vertex] >> 32
    entry = _UNIT + vertex
    for place in range(graph.first[vertex], graph.first[vertex + 1]):
        edge = as_long(graph.edges[place])
        others = state.missing[edge] - (entry if sign > 0 else 0)
        state.missing[edge] -= sign * entry
        if others >> 32 == 1:
            state.key[others & 0xFFFFFFFF] += sign * _UNIT * state.weight[edge]
        elif others == 0:
            _credit(graph, state, edge, sign * _UNIT * state.weight[edge])
            if sign > 0:
                state.broken[at[_BROKEN]], state.place[edge] = edge, at[_BROKEN]
            else:
                last = state.broken[at[_BROKEN] - 1]
                state.broken[state.place[edge]], state.place[last] = last, state.place[edge]
            at[_BROKEN] += sign
    state.key[vertex] = score << 32 | at[_MOVES] & 0xFFFFFFFF
    state.inside[vertex] += sign
    at[_SIZE] += sign
    at[_WORK] += 30 + 3 * (graph.first[vertex + 1] - graph.first[vertex])


@inlined
def _cheapest(graph: Incidence, state: _State) -> int:
    """The unchosen vertex of a window that breaks least and has waited longest, or -1."""
    start = next_random(state.at, _RANDOM, graph.order + _WINDOW) - _WINDOW
    start = max(0, min(start, graph.order - _WINDOW))
    end, lowest, barred = min(graph.order, start + _WINDOW), 2**62, state.at[_DROPPED]
    for vertex in range(start, end):
        lowest = min(lowest, state.key[vertex] | (state.inside[vertex] | (vertex == barred)) << 62)
    state.at[_WORK] += 20 + (end - start) // 2
    for vertex in range(start, end):
        if state.key[vertex] == lowest and not state.inside[vertex] and vertex != barred:
            return vertex
    return -1


@inlined
def _best_to_drop(graph: Incidence, state: _State, added: int) -> int:
    edge = state.broken[next_random(state.at, _RANDOM, state.at[_BROKEN])]
    best, highest = added, -(2**62)
    for entry in range(edge * graph.rank, (edge + 1) * graph.rank):
        vertex = as_long(graph.rows[entry])
        if vertex != PAD and vertex != added and state.key[vertex] ^ 0xFFFFFFFF > highest:
            best, highest = vertex, state.key[vertex] ^ 0xFFFFFFFF
    return best


@kernel
def _start_from(arrays: tuple[Incidence, _State], edges: int) -> None:
    """Make `best`, which is independent, the current set."""
    graph, state = pointers(arrays)
    for vertex in range(graph.order):
        state.inside[vertex], state.key[vertex] = state.best[vertex], 0
    for edge in range(edges):
        missing = 0
        for entry in range(edge * graph.rank, (edge + 1) * graph.rank):
            vertex = graph.rows[entry]
            missing += (_UNIT + vertex) * (1 - state.inside[max(vertex, 0)]) * (vertex != PAD)
        state.missing[edge], state.weight[edge] = missing, 1
        state.key[missing & 0xFFFFFFFF if missing >> 32 == 1 else graph.order] += _UNIT


@kernel
def _run(arrays: tuple[Incidence, _State], work: int, enough: int) -> None:
    graph, state = pointers(arrays)
    at, added = state.at, -1
    at[_WORK] = 0
    while at[_WORK] < work and at[_BEST] < enough:
        at[_MOVES] += 1
        if not at[_BROKEN] and at[_SIZE] > at[_BEST]:
            at[_BEST] = at[_SIZE]
            for vertex in range(graph.order):
                state.best[vertex] = state.inside[vertex]
            at[_WORK] += graph.order // 4
        if at[_BROKEN] and at[_SIZE] > at[_BEST] + 1:
            vertex = at[_DROPPED] = _best_to_drop(graph, state, added)
        else:
            for place in range(at[_BROKEN]):
                state.weight[state.broken[place]] += 1
                _credit(graph, state, as_long(state.broken[place]), as_long(_UNIT))
            at[_WORK] += 2 * graph.rank * at[_BROKEN]
            vertex = added = _cheapest(graph, state)
            at[_DROPPED] = -1
        if vertex >= 0:
            _flip(graph, state, vertex)


class WeightedSearch:
    """For a hypergraph with no edge of one vertex. Each call goes on from the last."""

    def __init__(self, graph: Incidence, seed: int) -> None:
        self._graph, edges = graph, len(graph.rows) // graph.rank
        weight, broken, place = np.empty((3, edges), np.int32)
        key, inside, best = np.zeros((3, graph.order + 1), np.int64)
        at = np.array([0, -1, 0, 0, seed % 2**63, -1, 0], np.int64)
        self._state = _State(np.empty(edges, np.int64), weight, broken, place, key, inside, best, at)

    def improve(self, known: Subset, work: int, enough: int) -> Subset:
        """The best set after about `work` nanoseconds. The search moves to `known` if that is better."""
        state = self._state
        if len(known) > state.at[_BEST]:
            state.best[:] = 0
            state.best[list(known)] = 1
            state.at[[_SIZE, _BEST, _BROKEN]] = len(known), len(known), 0
            _start_from((self._graph, state), len(state.missing))
        _run((self._graph, state), work, enough)
        return tuple(np.flatnonzero(state.best).tolist())
