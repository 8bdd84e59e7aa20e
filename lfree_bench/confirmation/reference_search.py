"""A plain search over all independent sets, short enough to check by eye. It uses nothing from `search`.

A node stands for the independent sets S with chosen <= S <= allowed; its two children take one more vertex
or bar it. A vertex that would complete an edge is barred at once. When no edge lies inside `allowed`, the
node is a leaf, and every such S is independent. The only pruning is of nodes that allow too few vertices.
"""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import PAD, Hypergraph
from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.runtime.control import Control

Words = NDArray[np.uint64]  # a set of vertices, 64 in each word; or a table of such sets

_ONE = np.uint64(1)
_WORK_AT_A_TIME = 5_000_000  # edges looked at


@inlined
def _outside(inner: Words, outer: Words) -> int:
    """How many vertices of `inner` are not in `outer`."""
    number = 0
    for i in range(len(inner)):
        word = inner[i] & ~outer[i]
        while word:
            word &= word - _ONE
            number += 1
    return number


@inlined
def _keep_inside(edges: Words, live: int, allowed: Words) -> int:
    """Of the first `live` edges, move those inside `allowed` to the front, and count them."""
    kept = 0
    for e in range(live):
        if _outside(edges[e], allowed) == 0:
            for i in range(len(allowed)):
                edges[kept, i], edges[e, i] = edges[e, i], edges[kept, i]
            kept += 1
    return kept


@inlined
def _is_maximal(through: Words, starts: NDArray[np.int64], inside: Words) -> bool:
    """Does each other vertex complete an edge? Those through v are `through[starts[v] : starts[v + 1]]`."""
    for v in range(len(starts) - 1):
        if not inside[v // 64] >> np.uint64(v % 64) & _ONE:
            e = starts[v]
            while e < starts[v + 1] and _outside(through[e], inside) > 1:
                e += 1
            if e == starts[v + 1]:
                return False
    return True


@kernel
def _descend(
    edges: Words,
    stack: tuple[Words, Words, NDArray[np.int64]],
    top: int,
    least: int,
    maximal: tuple[bool, Words, NDArray[np.int64]],
    leaves: NDArray[np.int64],
) -> int:
    """Work off nodes from the stack for a while, and return its new top. It is empty at -1."""
    chosen, allowed, live = stack
    only_maximal, through, starts = maximal
    words = chosen.shape[1]
    nothing, busy, work = np.zeros(words, np.uint64), np.zeros(words, np.uint64), 0
    while top >= 0 and work < _WORK_AT_A_TIME:
        work += 1 + live[top]
        live[top] = _keep_inside(edges, live[top], allowed[top])
        for e in range(live[top]):
            if _outside(edges[e], chosen[top]) == 1:
                for i in range(words):
                    allowed[top, i] &= ~edges[e, i] | chosen[top, i]
        if _outside(allowed[top], nothing) < least:
            top -= 1
            continue
        live[top] = _keep_inside(edges, live[top], allowed[top])
        if live[top] == 0:
            if not only_maximal or _is_maximal(through, starts, allowed[top]):
                leaves[_outside(chosen[top], nothing), _outside(allowed[top], chosen[top])] += 1
            work += len(starts) * only_maximal
            top -= 1
            continue
        for i in range(words):
            busy[i] = 0
            for e in range(live[top]):
                busy[i] |= edges[e, i] & ~chosen[top, i]
            chosen[top + 1, i], allowed[top + 1, i] = chosen[top, i], allowed[top, i]
        i = 0
        while not busy[i]:
            i += 1
        vertex = busy[i] & ~(busy[i] - _ONE)
        allowed[top, i] &= ~vertex
        chosen[top + 1, i] |= vertex
        live[top + 1] = live[top]
        top += 1
    return top


@dataclass
class _Walker:
    """One thread's stack of nodes, with its own order of the edges."""

    edges: Words
    stack: tuple[Words, Words, NDArray[np.int64]]
    leaves: NDArray[np.int64]
    top: int = -1


@dataclass
class ReferenceSearch:
    """Looks only at sets of `least` vertices or more; with `maximal`, only at those that cannot grow."""

    hypergraph: Hypergraph
    least: int = 0
    maximal: bool = False
    walkers: list[_Walker] = field(default_factory=list)

    def leaves(self, control: Control, first_only: bool = False) -> Counter[tuple[int, int]]:
        """How many leaves have each number of chosen and of optional vertices. It resumes if stopped."""
        if not self.walkers:
            self._begin(control.threads)
        with ThreadPoolExecutor(len(self.walkers)) as pool:
            while busy := self._busy_walkers():
                if first_only and any(walker.leaves.any() for walker in self.walkers):
                    break
                control.check()
                list(pool.map(self._advance, busy))
        total = np.sum([walker.leaves for walker in self.walkers], axis=0)
        return Counter({(int(a), int(b)): int(total[a, b]) for a, b in np.argwhere(total)})

    def _begin(self, threads: int) -> None:
        order, rows = self.hypergraph.order, self.hypergraph.rows
        busiest_first = np.argsort(np.argsort(-self.hypergraph.degrees(), kind="stable"))
        members, numbers = busiest_first[rows[rows != PAD]], np.nonzero(rows != PAD)[0]
        edges = _sets(len(rows), order, numbers, members)
        by_vertex = np.argsort(members, kind="stable")
        starts = np.searchsorted(members[by_vertex], np.arange(order + 1))
        self._maximal = self.maximal, edges[numbers[by_vertex] if self.maximal else []], starts
        for _ in range(threads):
            chosen, allowed = np.zeros((2, order + 2, edges.shape[1]), np.uint64)
            stack = chosen, allowed, np.full(order + 2, len(edges))
            self.walkers.append(_Walker(edges.copy(), stack, np.zeros((order + 1, order + 1), np.int64)))
        self.walkers[0].stack[1][0] = _sets(1, order, np.zeros(order, int), np.arange(order))[0]
        self.walkers[0].top = 0

    def _busy_walkers(self) -> list[_Walker]:
        """An idle walker takes over the lowest node of the fullest stack."""
        for idle in self.walkers:
            giver = max(self.walkers, key=lambda walker: walker.top)
            if idle.top < 0 < giver.top:
                for mine, theirs in zip(idle.stack, giver.stack, strict=True):
                    mine[0], theirs[:-1] = theirs[0], theirs[1:].copy()
                idle.stack[2][0], idle.top, giver.top = len(idle.edges), 0, giver.top - 1
        return [walker for walker in self.walkers if walker.top >= 0]

    def _advance(self, walker: _Walker) -> None:
        walker.top = _descend(
            walker.edges, walker.stack, walker.top, self.least, self._maximal, walker.leaves
        )


def _sets(number: int, order: int, owners: NDArray[np.int64], members: NDArray[np.int64]) -> Words:
    table = np.zeros((number, order // 64 + 1), np.uint64)
    np.bitwise_or.at(table, (owners, members // 64), _ONE << (members % 64).astype(np.uint64))
    return table
