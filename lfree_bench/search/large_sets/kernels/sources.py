"""The arrays from which the kernels learn of solutions: rules with their look-up tables, or listed edges."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import PAD, Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.compiled import kernel
from lfree_bench.runtime.control import Control
from lfree_bench.search.large_sets.rules import rules_for
from lfree_bench.search.structure.shapes import exact_array

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]

# Sums beyond a word are compared modulo this prime. A chance match can block an element, never admit one.
_PRIME = 2_718_281_828_459_045_269
GOLDEN = 0x9E3779B97F4A7C15
RULE_FIELDS, TABLE_FIELDS = 3, 5
FIRST_STEP, LENGTH, MODULUS = range(RULE_FIELDS)
KEYS, SLOTS, LOWEST, SPAN, SHIFT = range(TABLE_FIELDS)
TABLE, CONSTANT, TIED, REPEATS, TERMS = range(5)  # a step; TERMS begins an entry for each earlier step


class Source(NamedTuple):
    """Vertex `order` stands for none. Edges are listed if `width` is not 0, and rules are followed otherwise.

    A table finds the vertices with a given key: directly if it has a `SPAN`, and else by a hash and `chains`.
    """

    order: int
    width: int
    first: Longs  # per vertex, where its edges begin in `others`
    others: Ints  # the other vertices of each, `width` at a time
    distinct: int
    closing: int  # the number of closing rules, which come first
    rule_count: int
    stride: int  # entries for each step
    rules: Longs
    steps: Longs
    tables: Longs
    terms: Longs  # rows of a coefficient times each element
    slots: Ints
    chains: Ints  # beside `terms`


@kernel
def _list_others(rows: Ints, free: Longs, others: Ints) -> None:
    for edge in range(len(rows)):
        for own in range(rows.shape[1]):
            vertex = rows[edge, own]
            if vertex != PAD:
                for place in range(rows.shape[1]):
                    if place != own and rows[edge, place] != PAD:
                        others[free[vertex], place - (place > own)] = rows[edge, place]
                free[vertex] += 1


def listed(hypergraph: Hypergraph) -> Source:
    order, rows = hypergraph.order, hypergraph.rows
    first = np.append(0, hypergraph.degrees().cumsum())
    none, nothing = np.zeros(1, np.int64), np.zeros(1, np.int32)
    others = np.full((first[-1], max(2, rows.shape[1] - 1)), order, np.int32)
    _list_others(np.ascontiguousarray(rows), first.copy(), others)
    return Source(
        order, others.shape[1], first, others.ravel(), 0, 0, 0, 0, none, none, none, none, nothing, nothing
    )


class _Tables:
    def __init__(self, elements: tuple[int, ...]) -> None:
        self.elements, self.order, self.values = elements, len(elements), exact_array(elements)
        self.rows: dict[tuple[int, int], int] = {}
        self.known: dict[tuple[int, int], int] = {}
        self.terms: list[Longs] = []
        self.chains: list[Ints] = []
        self.slots: list[Ints] = [np.zeros(1, np.int32)]
        self.fields: list[int] = []

    def row(self, coefficient: int, modulus: int) -> int:
        """Where the products of `coefficient` begin in `terms`."""
        if (coefficient, modulus) not in self.rows:
            self.rows[coefficient, modulus] = len(self.terms) * self.order
            small = abs(coefficient) * max(1, abs(self.elements[0]), abs(self.elements[-1])) < 2**62
            products = (self.values if small else self.values.astype(object)) * coefficient
            self.terms.append((products % modulus if modulus else products).astype(np.int64))
            self.chains.append(np.full(self.order, self.order, np.int32))
        return self.rows[coefficient, modulus]

    def table(self, coefficient: int, modulus: int) -> int:
        if (coefficient, modulus) not in self.known:
            self.known[coefficient, modulus] = len(self.fields)
            row, order = self.row(coefficient, modulus), self.order
            keys = self.terms[row // order]
            lowest, bits = int(keys.min()), (4 * order).bit_length()
            span = int(keys.max()) - lowest + 1
            if span > max(16 * order, 2**18) or np.bincount(keys - lowest).max() > 1:
                span = 0
            hashed = (keys.view(np.uint64) * np.uint64(GOLDEN) >> np.uint64(64 - bits)).astype(np.int64)
            homes = keys - lowest if span else hashed
            ranked = homes.argsort(kind="stable")
            shared = homes[ranked[1:]] == homes[ranked[:-1]]
            self.chains[row // order][ranked[:-1][shared]] = ranked[1:][shared]
            heads = ranked[np.append(True, ~shared)]
            slots = np.full(span + 1 if span else 1 << bits, order, np.int32)
            slots[homes[heads]] = heads
            self.fields += [row, sum(map(len, self.slots)), lowest, span, 64 - bits]
            self.slots.append(slots)
        return self.known[coefficient, modulus]


def derived(problem: Problem, control: Control) -> Source | None:
    """None if the rules cannot express the problem."""
    if (found := rules_for(problem)) is None:
        return None
    rules, tables = [*found[0], *found[1]], _Tables(problem.elements)
    largest = max(1, abs(problem.elements[0]), abs(problem.elements[-1]))
    stride = TERMS + max(system.arity for system in problem.systems)
    heads, steps = [], list[list[int]]()
    for modulus, own in rules:
        control.check()
        if modulus >= 2**62:
            return None
        if not modulus and any(sum(map(abs, one.row)) * largest + abs(one.constant) >= 2**61 for one in own):
            modulus = _PRIME
        heads += [len(steps) * stride, len(own), modulus]
        for row, constant, tied, repeats in own:
            if row and row[-1] < 0:  # so that both signs share a table
                row, constant = tuple(-c for c in row), -constant
            table = tables.table(row[-1], modulus) if row else -1
            fields = [table, constant % modulus if modulus else constant, tied, repeats]
            fields += [tables.row(-c, modulus) for c in row[:-1]]
            steps.append(fields + [0] * (stride - len(fields)))
    none, nothing = np.zeros(1, np.int64), np.zeros(1, np.int32)
    return Source(
        tables.order,
        0,
        none,
        nothing,
        int(problem.distinct),
        len(found[0]),
        len(rules),
        stride,
        np.array(heads, np.int64),
        np.array(steps, np.int64).ravel(),
        np.array(tables.fields, np.int64),
        np.concatenate([*tables.terms, none]),
        np.concatenate(tables.slots),
        np.concatenate([*tables.chains, nothing]),
    )
