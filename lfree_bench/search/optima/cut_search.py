"""Run branch and cut on all threads, a turn at a time. An idle thread takes over another's oldest branch."""

import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from lfree_bench.model.hypergraph import PAD, Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Bounds, Progress
from lfree_bench.search.kernels.bits import pack
from lfree_bench.search.optima.kernels.branch_and_cut import node_state as at
from lfree_bench.search.optima.kernels.branch_and_cut.node_state import Net, Node, Scratch
from lfree_bench.search.optima.kernels.branch_and_cut.parity_cuts import LONGEST_SUM
from lfree_bench.search.optima.kernels.branch_and_cut.relaxation import SEEN_BITS
from lfree_bench.search.optima.kernels.branch_and_cut.tree_walk import walk
from lfree_bench.search.optima.kernels.local_search import Incidence
from lfree_bench.search.optima.symmetries import Symmetries

MOST_VERTICES = 4_096
MOST_EDGES = 4_000_000
WIDEST_EDGE = at.OUT - 1

_ARENA_SPACE = 2**22  # entries of four bytes, for each thread
_SLICE = 1_000_000  # about a millisecond
_NODES_PER_THREAD = 32  # searched so far, before another thread is worth starting
_WHOLE_TREE = 2**59


def _net(hypergraph: Hypergraph, graph: Incidence, symmetries: Symmetries | None) -> Net:
    order = hypergraph.order
    edges = np.minimum(graph.rows.astype(np.uint16), order)  # PAD wraps round to the largest value
    keys = np.random.default_rng(0).integers(2**62, size=order)
    images = np.empty(0, np.uint16) if symmetries is None else symmetries.astype(np.uint16).ravel()
    words, row_space = -(-order // 64), 96 * order + 1_024
    return Net(
        order, graph.rank, words, edges, graph.first, graph.edges, keys, images, row_space, _ARENA_SPACE
    )


def _root(hypergraph: Hypergraph, net: Net) -> Node:
    order, rows = hypergraph.order, hypergraph.rows
    is_long = rows[:, 2] != PAD if net.rank > 2 else np.zeros(len(rows), bool)
    pairs, edges = rows[~is_long, :2], np.flatnonzero(is_long).astype(np.int32)
    # Any stretch of the list should be a fair sample.
    stride = next(step for step in range(1 + len(edges) // 200, len(edges) + 2) if step % 2)
    spare = len(edges) % stride
    edges = np.concatenate([edges[spare:].reshape(-1, stride).T.ravel(), edges[:spare]])
    symmetries = np.arange(len(net.images) // order, dtype=np.int32)
    scalars = np.zeros(at.SCALARS, np.int64)
    scalars[[at.EDGES, at.SYMMETRIES, at.SIFTED_AT, at.CEILING]] = len(edges), len(symmetries), order, order
    scalars[at.WEIGHT] = _WHOLE_TREE
    return Node(
        at=scalars,
        state=np.append(np.full(order, at.OPEN), at.CHOSEN).astype(np.uint8),
        open=pack(net.words, np.arange(order)),
        adjacent=pack(net.words, pairs.ravel(), pairs[:, ::-1].ravel(), order + 1),
        fixed=np.empty(order, np.int32),
        pairs=np.empty(min(len(edges), order**2 // 2), np.int32),
        edges=edges,
        symmetries=symmetries,
        share=np.append(np.full(order, at.ONE // 5), 0),
        rows=np.empty(net.row_space, np.int32),
        frames=np.empty((order + 1) * at.SAVED, np.int64),
        arena=np.empty(net.arena_space, np.int32),
    )


def _scratch(net: Net) -> Scratch:
    size = 2 * net.order + 66 + LONGEST_SUM
    ints = "vertices", "members", "keys", "tallies", "ranked", "columns", "pivots"
    longs = "excess", "gain", "degree", "worst", "weights", "tight"
    lists: dict[str, Any] = dict(zip(ints, np.empty((len(ints), size), np.int32), strict=True))
    lists.update(zip(longs, np.empty((len(longs), size), np.int64), strict=True))
    return Scratch(
        **lists,
        seen=np.zeros(1 << SEEN_BITS, np.int64),
        common=np.empty(net.words, np.uint64),
        matrix=np.empty(2 * net.order * (3 * net.words + 1), np.uint64),
        found=np.empty(net.order, np.uint8),
    )


def _split_off(node: Node) -> Node:
    """A copy that has only the oldest waiting branch left to search, which `node` gives up."""
    used = {"arena": node.at[at.ARENA_END], "rows": 0, "pairs": node.at[at.PAIRS]}
    copy = Node(*map(np.empty_like, node))
    for name in Node._fields:
        getattr(copy, name)[: used.get(name)] = getattr(node, name)[: used.get(name)]
    copy.at[[at.DEPTH, at.CLOSED, at.WEIGHT]] = node.at[at.FLOOR] + 1, 1, 0
    node.at[at.FLOOR] += 1
    return copy


class _Branches:
    """One thread's part of the tree, with what is known of it between two slices."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.review()

    def review(self) -> None:
        depth, floor, closed = self.node.at[[at.DEPTH, at.FLOOR, at.CLOSED]].tolist()
        self.can_split = depth > floor + closed
        self.ceiling = int(
            self.node.frames[floor * at.SAVED + at.CEILING] if depth > floor else self.node.at[at.CEILING]
        )


class CutSearch:
    """Settles `bounds` for a hypergraph with no edge of one vertex, within the limits above."""

    def __init__(
        self, hypergraph: Hypergraph, graph: Incidence, bounds: Bounds, symmetries: Symmetries | None = None
    ) -> None:
        self.nodes = self._weight_done = 0
        self._bounds, self._net = bounds, _net(hypergraph, graph, symmetries)
        self._waiting = [_Branches(_root(hypergraph, self._net))]
        self._unfinished = self._waiting.copy()
        self._scratches: list[Scratch] = []
        self._changed = threading.Condition()
        self._idle = 0

    @property
    def done(self) -> float:
        """A rough guess at the share of the tree that has been searched."""
        return (self._weight_done + 1) / _WHOLE_TREE

    def start(self) -> None:
        """Bound the root, and round its relaxation to a set."""
        self._scratches = self._scratches or [_scratch(self._net)]
        self._slice(self._waiting[0], self._scratches[0], 1)

    def advance(self, control: Control) -> None:
        """Search until the question is settled or `control` runs out."""
        turn, threads = control.child(), min(control.threads, 2 + self.nodes // _NODES_PER_THREAD)
        self._scratches += [_scratch(self._net) for _ in range(len(self._scratches), threads)]
        with ThreadPoolExecutor(threads) as pool:
            others = [pool.submit(self._work, scratch, turn) for scratch in self._scratches[1:threads]]
            self._work(self._scratches[0], turn)
        for other in others:
            other.result()

    def _work(self, scratch: Scratch, turn: Control) -> None:
        try:
            while branches := self._next(turn):
                while self._slice(branches, scratch, _SLICE):
                    if self._bounds.settled or not turn.remaining:
                        self._waiting.append(branches)
                        return
        finally:
            turn.cancel()
            with self._changed:
                self._changed.notify_all()

    def _next(self, turn: Control) -> _Branches | None:
        with self._changed:
            while turn.remaining and not self._bounds.settled:
                if self._waiting:
                    return self._waiting.pop()
                self._idle += 1
                self._changed.wait()
                self._idle -= 1
        return None

    def _slice(self, branches: _Branches, scratch: Scratch, work: int) -> bool:
        """Is anything left of these branches?"""
        bounds, node = self._bounds, branches.node
        size, nodes = bounds.size, int(node.at[at.NODES])
        node.at[at.FOUND], node.at[at.WEIGHT_DONE] = size, 0
        finished = walk((self._net, node, scratch), bounds.at_least or size + 1, work)
        if node.at[at.FOUND] > size:
            bounds.report(Progress(tuple(np.flatnonzero(scratch.found).tolist())))
        with self._changed:
            self.nodes += int(node.at[at.NODES]) - nodes
            self._weight_done += int(node.at[at.WEIGHT_DONE])
            branches.review()
            if finished:
                self._unfinished.remove(branches)
            elif self._idle > len(self._waiting) and branches.can_split:
                self._waiting.append(_Branches(_split_off(node)))
                self._unfinished.append(self._waiting[-1])
                branches.review()
                self._changed.notify()
            # What was cut off holds no set of the size that was sought then, which only grows.
            ceiling = max((one.ceiling for one in self._unfinished), default=0)
            refuted = bounds.at_least or bounds.size + 1
        bounds.report(Progress(upper=max(ceiling, refuted - 1, bounds.size)))
        return not finished
