"""What a long run was asked, in enough detail to resume, estimate or replay it."""

from dataclasses import dataclass
from typing import Literal

from lfree_bench.model.problem import Problem

Quantity = Literal["max", "count", "by-size", "maximum", "maximal", "maximal-by-size"]


@dataclass(frozen=True)
class Task:
    """A `sequence` asks for `what` on each start 1..n of the problem's set, or on Z_n if it is `cyclic`.

    `assumed` holds optima for n = 1, 2, ... that are taken on trust.
    """

    problem: Problem
    what: Quantity = "max"
    at_least: int | None = None
    listing: bool = False
    sequence: bool = False
    cyclic: bool = False
    assumed: tuple[int, ...] = ()
    seed: int = 0
