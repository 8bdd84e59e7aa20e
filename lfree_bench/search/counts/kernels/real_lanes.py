"""Lanes read as floating-point numbers, which most processors multiply far faster than long integers."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from lfree_bench.runtime.compiled import intrinsic
from lfree_bench.search.kernels.lanes import LANES

_INDEX = ir.IntType(32)
_REALS, _WORDS = ir.VectorType(ir.DoubleType(), LANES), ir.VectorType(ir.IntType(64), LANES)
_ROUNDER = ir.Constant(_REALS, [1.5 * 2**52] * LANES)  # a sum with it has no bits after the point


def _on_reals(emit: Callable[..., Any]) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(emit(builder, *(builder.bitcast(one, _REALS) for one in arguments)), _WORDS)

    return generate


@intrinsic
def plus(_: Any, a: Any, b: Any) -> Any:
    return a(a, a), _on_reals(ir.IRBuilder.fadd)


@intrinsic
def times(_: Any, a: Any, b: Any) -> Any:
    return a(a, a), _on_reals(ir.IRBuilder.fmul)


@intrinsic
def times_modulo(_: Any, a: Any, b: Any, modulus: Any, inverse: Any) -> Any:
    """An integer congruent to a * b and no larger than the modulus, if a * b / modulus is under 2^50.

    The quotient is rounded to an integer after errors of at most 1/4, so the remainder is within 3/4 of the
    modulus. It is exact: a fused multiply-add recovers what the product lost, and each sum is below 2^53.
    """

    def emit(builder: Any, a: Any, b: Any, modulus: Any, inverse: Any) -> Any:
        kind = ir.FunctionType(_REALS, [_REALS] * 3)
        fused = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fma.v{LANES}f64")
        product = builder.fmul(a, b)
        lost = builder.call(fused, [a, b, builder.fneg(product)])
        quotient = builder.fsub(builder.call(fused, [product, inverse, _ROUNDER]), _ROUNDER)
        return builder.fadd(builder.call(fused, [builder.fneg(quotient), modulus, product]), lost)

    return a(a, a, a, a), _on_reals(emit)


@intrinsic
def gathered(_: Any, words: Any, start: Any, offsets: Any) -> Any:
    """The words at `start` plus each of the `offsets`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first, lanes = builder.gep(arguments[0], [arguments[1]]), arguments[2]
        for lane in map(_INDEX, range(LANES)):
            word = builder.load(builder.gep(first, [builder.extract_element(arguments[2], lane)]))
            lanes = builder.insert_element(lanes, word, lane)
        return lanes

    return offsets(words, types.int64, offsets), generate
