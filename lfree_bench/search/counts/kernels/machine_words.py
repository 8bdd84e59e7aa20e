"""What the counting kernels need of the processor and Numba lacks: long products, fences, more on lanes."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from lfree_bench.runtime.compiled import inlined, intrinsic
from lfree_bench.search.kernels.conflicts import Longs
from lfree_bench.search.kernels.lanes import LANES

_WORD, _DOUBLE, _HALF = ir.IntType(64), ir.IntType(128), ir.IntType(32)
_HALVES = ir.VectorType(_HALF, 2 * LANES)


@intrinsic
def _times_plus(_: Any, a: Any, b: Any, c: Any) -> Any:
    """The low and the high word of a * b + c, all read as unsigned."""
    pair = types.UniTuple(types.int64, 2)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b, c = (builder.zext(argument, _DOUBLE) for argument in arguments)
        whole = builder.add(builder.mul(a, b), c)
        halves = whole, builder.lshr(whole, _DOUBLE(64))
        return context.make_tuple(builder, pair, [builder.trunc(half, _WORD) for half in halves])

    return pair(types.int64, types.int64, types.int64), generate


@inlined
def add_multiple(
    target: Longs, start: int, end: int, source: Longs, first: int, words: int, factor: int
) -> None:
    """Add `factor` times the number of `words` at `first` to the one from `start` to `end`.

    A long number is a run of unsigned words, lowest first. The result must fit.
    """
    carry = 0
    for place in range(end - start):
        low, high = _times_plus(source[first + place] if place < words else 0, factor, carry)
        target[start + place], overflow = _times_plus(low, 1, target[start + place])
        carry = _times_plus(high, 1, overflow)[0]


@inlined
def multiply(target: Longs, start: int, end: int, source: Longs, first: int, words: int) -> None:
    """As `add_multiple`, for the two numbers' product. Going down, a word is used before it changes."""
    for place in range(end - 1, start - 1, -1):
        factor, target[place] = target[place], 0
        if factor:
            add_multiple(target, place, end, source, first, words, factor)


@intrinsic
def publish(_: Any, words: Any, place: Any, value: Any) -> Any:
    """Store a word, so that a thread that has `observed` it also sees everything written before it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store_atomic(arguments[2], builder.gep(arguments[0], [arguments[1]]), "release", 8)

    return types.void(words, types.int64, types.int64), generate


@intrinsic
def observed(_: Any, words: Any, place: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load_atomic(builder.gep(arguments[0], [arguments[1]]), "acquire", 8)

    return types.int64(words, types.int64), generate


@intrinsic
def united(_: Any, lanes: Any) -> Any:
    """The bits that are set in any lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, name = ir.FunctionType(_WORD, [arguments[0].type]), f"llvm.vector.reduce.or.v{LANES}i64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

    return types.int64(lanes), generate


@intrinsic
def credited(_: Any, lanes: Any, members: Any, amount: Any) -> Any:
    """Read the lanes as 16 counters of 32 bits, and add `amount` to those in the low bits of `members`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        counters, zeros = builder.bitcast(arguments[0], _HALVES), ir.Constant(_HALVES, None)
        bits = builder.trunc(arguments[1], ir.IntType(2 * LANES))
        named = builder.bitcast(bits, ir.VectorType(ir.IntType(1), 2 * LANES))
        first = builder.insert_element(zeros, builder.trunc(arguments[2], _HALF), _HALF(0))
        raised = builder.add(counters, builder.shuffle_vector(first, first, zeros))
        return builder.bitcast(builder.select(named, raised, counters), arguments[0].type)

    return lanes(lanes, types.int64, types.int64), generate
