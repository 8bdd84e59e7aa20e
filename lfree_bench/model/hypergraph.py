"""Hypergraphs on the vertices 0..order-1. Free subsets are their independent sets."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

PAD = -1
Edge = tuple[int, ...]
Rows = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Hypergraph:
    """Each row of `rows` is one edge: its vertices from highest to lowest, then `PAD`.

    Rows are distinct and in lexicographic order, so equal hypergraphs have equal arrays.
    """

    order: int
    rows: Rows

    @classmethod
    def from_rows(cls, order: int, rows: NDArray[np.integer]) -> "Hypergraph":
        """From rows in any order, which may repeat vertices and edges and hold `PAD` anywhere."""
        return cls(order, canonical_rows(order, rows))

    @classmethod
    def from_edges(cls, order: int, edges: Iterable[Iterable[int]]) -> "Hypergraph":
        listed = [list(edge) for edge in edges]
        width = max(map(len, listed), default=1)
        padded = [edge + [PAD] * (width - len(edge)) for edge in listed]
        return cls.from_rows(order, np.array(padded, np.int32).reshape(-1, width))

    @property
    def size(self) -> int:
        """The number of edges."""
        return len(self.rows)

    @property
    def rank(self) -> int:
        """The size of the largest edge."""
        return self.rows.shape[1] if self.size else 0

    def edges(self) -> Iterator[Edge]:
        """Each edge with its vertices ascending, in bounded memory."""
        for start in range(0, self.size, 1 << 14):
            for row in self.rows[start : start + (1 << 14), ::-1].tolist():
                yield tuple(row[row.count(PAD) :])

    def degrees(self) -> NDArray[np.int64]:
        return np.bincount(self.rows.ravel() + 1, minlength=self.order + 1)[1:]

    def greedy_independent_set(self) -> tuple[int, ...]:
        """Take each vertex in turn unless it would complete an edge."""
        taken = np.ones(self.order + 1, bool)  # the extra entry answers for PAD
        tops, starts = np.unique(self.rows[:, 0], return_index=True)
        for top, rows in zip(tops, np.split(self.rows, starts[1:]), strict=False):
            taken[top] = not taken[rows].all(axis=1).any()
        return tuple(np.flatnonzero(taken[:-1]).tolist())

    def completed(self, start: tuple[int, ...]) -> tuple[int, ...]:
        """The independent set `start`, and then each other vertex in turn that completes no edge."""
        others = np.delete(np.arange(self.order), list(start))
        return (*start, *others[list(self.induced(others, start).greedy_independent_set())].tolist())

    def prefix(self, order: int) -> "Hypergraph":
        """What remains on the first `order` vertices."""
        rows = self.rows[: self.rows[:, 0].searchsorted(order)]
        return Hypergraph(order, rows[:, : max(1, (rows != PAD).any(axis=0).sum())])

    def induced(self, vertices: NDArray[np.integer], given: Iterable[int] = ()) -> "Hypergraph":
        """What remains on `vertices`, numbered by position, once `given` are chosen and the rest dropped.

        No edge may lie wholly inside `given`.
        """
        dropped = PAD - 1
        names = np.full(self.order + 1, dropped, np.int32)
        names[[*given, PAD]] = PAD
        names[vertices] = np.arange(len(vertices))
        rows = names[self.rows]
        return Hypergraph.from_rows(len(vertices), rows[(rows != dropped).all(axis=1)])


def canonical_rows(order: int, rows: NDArray[np.integer]) -> Rows:
    """Sort each row, pad out its repeats, then sort the rows and drop repeated ones."""
    if not len(rows):
        return np.empty((0, 1), np.int32)
    columns = [np.array(column, np.int32) for column in rows.T]
    _sort_descending(columns)
    for later in range(len(columns) - 1, 0, -1):
        columns[later][columns[later] == columns[later - 1]] = PAD
    _sort_descending(columns)
    while len(columns) > 1 and columns[-1].max() == PAD:
        columns.pop()

    bits = order.bit_length()
    if bits * len(columns) > 63:
        table = np.stack(columns, axis=1)[np.lexsort(columns[::-1])]
        return table[np.append(True, (table[1:] != table[:-1]).any(axis=1))]
    keys = np.zeros(len(rows), np.int64)
    for column in columns:
        keys <<= bits
        keys |= column - PAD
    keys.sort()
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    table = np.empty((len(keys), len(columns)), np.int32)
    for position in reversed(range(len(columns))):
        table[:, position] = (keys & ((1 << bits) - 1)) + PAD
        keys >>= bits
    return table


def _sort_descending(columns: list[Rows]) -> None:
    """Sort across a few long columns; much faster than sorting each short row."""
    for end in range(1, len(columns)):
        for i in range(end, 0, -1):
            left, right = columns[i - 1], columns[i]
            columns[i - 1], columns[i] = np.maximum(left, right), np.minimum(left, right)
