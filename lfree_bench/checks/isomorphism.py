"""An isomorphism between two graphs, by colour refinement and backtracking.

A colour is a hash of a vertex's surroundings, computed alike in both graphs, so an isomorphism keeps it. A
collision can only leave classes merged, and a map is returned only once it has been tried on every edge.
networkx's matchers do not refine, which on a regular graph of thousands of vertices leaves them guessing.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.graph import Graph
from lfree_bench.reductions.shared.colouring import components
from lfree_bench.runtime.control import Control

Colours = NDArray[np.uint64]
_NEARBY = 100  # edges to follow from each vertex for its first colour


def isomorphism(first: Graph, second: Graph, control: Control) -> list[int] | None:
    """For each vertex of `first` its image in `second`, or None if the graphs differ."""
    if sorted(map(len, first.neighbours)) != sorted(map(len, second.neighbours)):
        return None
    ours, theirs = _first_colours(first, control), _first_colours(second, control)
    unused: dict[tuple[int, ...], list[list[int]]] = defaultdict(list)
    for part in components(second):
        unused[tuple(sorted(theirs[v] for v in part))].append(part)
    image = [0] * first.order
    for part in components(first):
        candidates = unused[tuple(sorted(ours[v] for v in part))]
        for other in reversed(candidates):
            colours = np.array([ours[v] for v in part] + [theirs[v] for v in other], np.uint64)
            found = [0] if len(part) == 1 else _Pair(first, part, second, other, control).match(colours)
            if found is not None:
                candidates.remove(other)
                for v, position in zip(part, found, strict=True):
                    image[v] = other[position]
                break
        else:
            return None
    return image


def _first_colours(graph: Graph, control: Control) -> list[int]:
    """The sizes of the nearest layers, which show the short cycles that refinement cannot see."""
    around, colours = graph.neighbours, []
    for root in range(graph.order):
        control.check()
        seen, layer, sizes = {root}, {root}, [len(around[root])]
        while layer and sum(sizes) <= _NEARBY:
            layer = {w for v in layer for w in around[v]} - seen
            seen |= layer
            sizes += [len(layer), sum(len(around[v]) for v in layer)]
        colours.append(hash(tuple(sizes)) % 2**64)
    return colours


def _mixed(colours: Colours) -> Colours:
    for _ in range(2):
        colours = (colours ^ colours >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(1)
    return colours


class _Pair:
    """Two connected parts of equal size, numbered 0..size-1 and size..2*size-1."""

    def __init__(
        self, first: Graph, part: Sequence[int], second: Graph, other: Sequence[int], control: Control
    ) -> None:
        self.size, self.control = len(part), control
        lists = []
        for graph, vertices, start in ((first, part, 0), (second, other, self.size)):
            number = {v: i for i, v in enumerate(vertices, start)}
            lists += [[number[w] for w in graph.neighbours[v]] for v in vertices]
        degrees = np.array([len(around) for around in lists])
        self.starts = degrees.cumsum() - degrees
        self.tails = np.arange(len(lists)).repeat(degrees)
        self.heads = np.array([w for around in lists for w in around])

    def match(self, first_colours: Colours) -> list[int] | None:
        pairs: list[tuple[int, int]] = []
        untried: list[Iterator[int]] = []
        colours = first_colours
        while True:
            colours = self._refined(colours)
            left, right = colours[: self.size].argsort(), colours[self.size :].argsort()
            if np.array_equal(colours[left], colours[right + self.size]):
                image = np.empty(self.size, np.int64)
                image[left] = right
                if self._keeps_edges(image):
                    return image.tolist()
                _, starts, sizes = np.unique(colours[left], return_index=True, return_counts=True)
                if sizes.max() > 1:
                    smallest = np.where(sizes > 1, sizes, self.size + 1).argmin()
                    start = starts[smallest]
                    untried.append(iter((right[start : start + sizes[smallest]] + self.size).tolist()))
                    pairs.append((left[start], next(untried[-1])))
                    colours[list(pairs[-1])] = len(pairs)
                    continue
            while untried and (following := next(untried[-1], None)) is None:
                del untried[-1], pairs[-1]
            if not untried:
                return None
            assert following is not None
            pairs[-1] = pairs[-1][0], following
            colours = first_colours.copy()
            for depth, pair in enumerate(pairs, 1):
                colours[list(pair)] = depth

    def _refined(self, colours: Colours) -> Colours:
        classes = 0
        while True:
            self.control.check()
            for _ in range(4):  # counting the classes costs more than a round
                colours = _mixed(colours + np.add.reduceat(_mixed(colours)[self.heads], self.starts))
            earlier, classes = classes, int(np.count_nonzero(np.diff(np.sort(colours)))) + 1
            if classes <= earlier:
                return colours

    def _keeps_edges(self, image: NDArray[np.int64]) -> bool:
        half = self.starts[self.size]
        ours = image[self.tails[:half]] * self.size + image[self.heads[:half]]
        theirs = (self.tails[half:] - self.size) * self.size + self.heads[half:] - self.size
        return np.array_equal(np.sort(ours), np.sort(theirs))
