"""What elimination adds up to count: plain numbers, whole polynomials, or only their leading terms."""

import decimal
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from lfree_bench.model.hypergraph import PAD, Edge, Hypergraph
from lfree_bench.model.integers import from_decimal
from lfree_bench.search.structure.elimination import Algebra

EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])


@dataclass(frozen=True, slots=True)
class Largest:
    """`count` sets of `size`, with any smaller ones forgotten."""

    size: int
    count: int

    def __add__(self, other: "Largest") -> "Largest":
        if not (self.count and other.count):
            return self if self.count else other
        if self.size == other.size:
            return Largest(self.size, self.count + other.count)
        return self if self.size > other.size else other

    def __mul__(self, other: "Largest") -> "Largest":
        return Largest(self.size + other.size, self.count * other.count)

    def __pow__(self, exponent: int) -> "Largest":
        return Largest(self.size * exponent, self.count**exponent)


NUMBERS = Algebra(0, 1, 1)
LARGEST = Algebra(Largest(0, 0), Largest(0, 1), Largest(1, 1))


class Polynomials:
    """Counts by size among `order` vertices, as the digits of one number in a base that none of them reaches.

    `Decimal` multiplies long numbers far faster than `int` does. It is exact under the context `EXACT`.
    """

    def __init__(self, order: int) -> None:
        self.digits = order * 302 // 1000 + 1
        self.algebra = Algebra(Decimal(0), Decimal(1), Decimal("1" + "0" * self.digits))

    def pack(self, by_size: Sequence[int]) -> Decimal:
        return Decimal("".join(f"{Decimal(count):f}".zfill(self.digits) for count in reversed(by_size)))

    def unpack(self, packed: Decimal) -> tuple[int, ...]:
        text = f"{packed:f}"
        return tuple(
            from_decimal(text[max(0, end - self.digits) : end]) for end in range(len(text), 0, -self.digits)
        )


@dataclass(frozen=True)
class SummedOut:
    """A connected hypergraph less its *private* vertices, which have one edge.

    `shrunk` counts the edges that had any, by what is left of the edge and by how many it had. `skeleton` has
    both those remains and the `whole` edges.
    """

    whole: Hypergraph
    shrunk: Counter[tuple[Edge, int]]
    skeleton: Hypergraph

    def soft_edges(self, algebra: Algebra) -> dict[Edge, tuple[Any, Any]]:
        """The private vertices are free, except that they may not complete their edge."""
        weights: dict[Edge, tuple[Any, Any]] = {}
        for (edge, private), copies in self.shrunk.items():
            not_all, every = algebra.group(private)
            full, other = weights.get(edge, (algebra.one, algebra.one))
            weights[edge] = full * not_all**copies, other * (not_all + every) ** copies
        return weights


def sum_out(hypergraph: Hypergraph) -> SummedOut:
    shared = hypergraph.degrees() > 1
    if shared.all() or not shared.any():
        return SummedOut(hypergraph, Counter(), hypergraph)
    order = int(shared.sum())
    rows = np.append(np.where(shared, shared.cumsum() - 1, PAD), PAD)[hypergraph.rows]
    had = ((rows == PAD) & (hypergraph.rows != PAD)).sum(axis=1)
    tallied = Counter(zip(map(tuple, rows[had > 0].tolist()), had[had > 0].tolist(), strict=True))
    shrunk: Counter[tuple[Edge, int]] = Counter()
    for (row, private_count), copies in tallied.items():
        shrunk[_without_padding(row), private_count] += copies
    return SummedOut(Hypergraph.from_rows(order, rows[had == 0]), shrunk, Hypergraph.from_rows(order, rows))


def _without_padding(row: Iterable[int]) -> Edge:
    return tuple(vertex for vertex in row if vertex != PAD)
