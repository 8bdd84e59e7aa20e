"""Pair up equal keys, a bounded number of pairs at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

BATCH = 1 << 18
Positions = NDArray[np.intp]


class Matches:
    """Every (i, j) with `probes[i] == table[j]`, for a sorted table."""

    def __init__(self, table: NDArray[Any], probes: NDArray[Any]) -> None:
        self._first = table.searchsorted(probes, "left")
        self._counts = table.searchsorted(probes, "right") - self._first
        self._ends = self._counts.cumsum()

    def __len__(self) -> int:
        return int(self._ends[-1]) if len(self._ends) else 0

    def __iter__(self) -> Iterator[tuple[Positions, Positions]]:
        start = done = 0
        while done < len(self):
            stop = max(start + 1, int(self._ends.searchsorted(done + BATCH, "right")))
            counts, ends = self._counts[start:stop], self._ends[start:stop]
            offsets = (self._first[start:stop] + counts - ends).repeat(counts)
            yield np.arange(start, stop).repeat(counts), offsets + np.arange(done, ends[-1])
            start, done = stop, int(ends[-1])
