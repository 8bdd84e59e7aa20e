"""Count the independent sets of a graph of a few vertices, with one bit for every subset.

Bit s of the table says whether the subset s is independent. Each vertex doubles the table: the new half is
the old one, less the subsets that hold a neighbour. Six vertices number the bits of a word, three more the
lanes of a vector, and the others the vectors. Nothing branches on the edges.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from lfree_bench.runtime.compiled import inlined, intrinsic
from lfree_bench.search.kernels.bits import word_bottom, word_count
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.lanes import LANES, added_up, bit_counts, lane_numbers, read, where, write

MOST_TABULATED = 15
_IN_WORD, _IN_VECTOR = 6, 9
_AVOIDING = np.array([sum(1 << s for s in range(64) if not s & held) for held in range(64)], np.uint64)
_SLOW_AT_EXTRACTING = ("znver1", "znver2", "bdver4")


class TruthTable(NamedTuple):
    avoiding: Longs  # for each set of the first six vertices, the subsets that miss it
    words: Longs


def new_truth_table() -> TruthTable:
    return TruthTable(_AVOIDING.view(np.int64), np.empty(1 << MOST_TABULATED - _IN_WORD, np.int64))


def _extract_one_by_one(word: int, mask: int) -> int:
    packed, rest = 0, word & mask
    while rest:
        packed |= 1 << word_count(np.uint64(mask & (rest & -rest) - 1))
        rest &= rest - 1
    return packed


@intrinsic
def extracted(_: Any, word: Any, mask: Any) -> Any:
    """The bits of `word` at the places in `mask`, closed up."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        triple, processor, features = context.codegen().magic_tuple()
        if not triple.startswith("x86_64") or "+bmi2" not in features or processor in _SLOW_AT_EXTRACTING:
            return context.compile_internal(builder, _extract_one_by_one, signature, arguments)
        kind = ir.FunctionType(ir.IntType(64), [ir.IntType(64)] * 2)
        return builder.call(
            cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.bmi.pext.64"), arguments
        )

    return types.int64(types.int64, types.int64), generate


@inlined
def count_by_table(table: TruthTable, neighbours: Longs, members: int) -> int:
    """The independent sets among `members`. A row of `neighbours` need hold only the lower ones."""
    rest, word = members, 1
    for number in range(_IN_WORD):
        if not rest:
            break
        adjacent = extracted(neighbours[word_bottom(np.uint64(rest))], members)
        word |= (word & table.avoiding[adjacent & 63]) << (1 << number)
        rest &= rest - 1
    if not rest:
        return word_count(np.uint64(word))

    lanes = lane_numbers()
    vector = where(lanes, word, word)
    for number in range(_IN_VECTOR - _IN_WORD):
        adjacent = extracted(neighbours[word_bottom(np.uint64(rest or members))], members)
        lower_lanes = adjacent >> _IN_WORD & (1 << number) - 1
        kept = where(lanes & lower_lanes, 0, table.avoiding[adjacent & 63] if rest else 0)
        vector = where(lanes & 1 << number, vector & kept, vector)
        rest &= rest - 1

    write(table.words, 0, vector)
    totals, vectors = bit_counts(vector), 1
    while rest:
        adjacent = extracted(neighbours[word_bottom(np.uint64(rest))], members)
        kept = where(lanes & adjacent >> _IN_WORD, 0, table.avoiding[adjacent & 63])
        for old in range(vectors):
            vector = read(table.words, LANES * old) & kept & -np.int64(not old & adjacent >> _IN_VECTOR)
            write(table.words, LANES * (vectors + old), vector)
            totals = totals + bit_counts(vector)
        rest, vectors = rest & rest - 1, 2 * vectors
    return added_up(totals)
