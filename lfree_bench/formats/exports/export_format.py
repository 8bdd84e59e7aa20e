"""What every export format is given, and what it must provide."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from lfree_bench.model.hypergraph import PAD, Rows

Task = Literal["max", "decide", "count"]

STAND_IN = "nothing"  # a variable fixed at 0 for the empty set, as GLPK and lp_solve refuse a model with none

_EDGES_PER_CHUNK = 1 << 14


@dataclass(frozen=True, eq=False)
class Formula:
    """The edges to write, in file order. Vertex `i` is variable `i + 1`, and `PAD` fills short rows."""

    order: int
    rows: Rows
    comments: tuple[str, ...]
    at_least: int
    encoding: str

    @property
    def size(self) -> int:
        return len(self.rows)

    @property
    def variables(self) -> range:
        return range(1, self.order + 1)

    @cached_property
    def lengths(self) -> Rows:
        return (self.rows != PAD).sum(axis=1, dtype=np.int32)

    def comment_lines(self, marker: str) -> Iterator[str]:
        return (f"{marker} {comment}\n" for comment in self.comments)

    def edge_lines(
        self, term: str, end: str | Callable[[int], str], start: str = "", numbered: bool = False
    ) -> Iterator[str]:
        """One line per edge, many lines per string: `start`, `term` for each variable, then `end`.

        `term` has a `{}` for the variable. `end` may depend on the length of the edge, and a `numbered`
        `start` has a `{}` for the line. Joining ready-made words is much faster than formatting each.
        """
        width = self.rows.shape[1]
        terms = np.array([*map(term.format, self.variables), ""], object)  # PAD picks the last
        ends = np.array([(end if isinstance(end, str) else end(n)) + "\n" for n in range(width + 1)], object)
        for first in range(0, self.size, _EDGES_PER_CHUNK):
            chunk = slice(first, first + _EDGES_PER_CHUNK)
            rows = self.rows[chunk]
            words = np.empty((len(rows), width + 2), object)
            words[:, 0] = [start.format(first + i + 1) for i in range(len(rows))] if numbered else start
            words[:, 1:-1] = terms[rows[:, ::-1]]
            words[:, -1] = ends[self.lengths[chunk]]
            yield "".join(words.ravel().tolist())

    def variable_lines(self, term: str, per_line: int = 1) -> Iterator[str]:
        """`term` for each variable, with a line break after every `per_line` of them."""
        for first in range(0, self.order, per_line):
            yield "".join(map(term.format, self.variables[first : first + per_line])) + "\n"


@dataclass(frozen=True)
class Format:
    """`text` yields the file in pieces. If `complemented`, a true variable is an element left out."""

    name: str
    suffix: str
    task: Task
    text: Callable[[Formula], Iterable[str]]
    complemented: bool = False
