"""Meet in the middle on one equation, in bounded memory.

Both sides' sums are taken modulo a word-sized number and cut into slices by their residue, so one slice of
the stored side is in memory at a time. A true solution agrees modulo anything, so none is missed. Where the
residues do not determine the sums, each hit is confirmed exactly.
"""

from collections.abc import Callable, Iterator, Sequence
from math import gcd

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.equation import Equation
from lfree_bench.model.limits import require_within
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.half_sums import HalfSums, sieve_of
from lfree_bench.solution_finder.matching import BATCH, Matches
from lfree_bench.solution_finder.split import best_split

PRIME = 3_141_592_653_589_793_239  # below 2^62, so two residues add without overflow
SLICE = 1 << 18

Hits = NDArray[np.int32]


def _exact_test(equation: Equation, elements: Sequence[int]) -> Callable[[Hits], Hits]:
    """A filter for hits that agree modulo PRIME. Agreeing modulo 2^64 too settles all but vast integers."""
    reach = sum(map(abs, equation.coefficients)) * max(-elements[0], elements[-1]) + abs(equation.constant)
    if reach < PRIME:
        return lambda hits: hits
    words = np.array([x % 2**64 for x in elements], np.uint64)
    coefficients = np.array([c % 2**64 for c in equation.coefficients], np.uint64)

    def true_ones(hits: Hits) -> Hits:
        hits = hits[:, coefficients @ words[hits] == np.uint64(equation.constant % 2**64)]
        if reach < PRIME << 64:
            return hits
        true = [not equation.excess([elements[i] for i in hit]) for hit in hits.T.tolist()]
        return hits[:, np.array(true, bool)]

    return true_ones


def candidates(
    problem: Problem, equation: Equation, control: Control, keeping_all: bool
) -> Iterator[NDArray[np.int32]]:
    """Every non-trivial solution up to symmetry, and some trivial ones, as `join` gives them."""
    elements, split = problem.elements, best_split(equation, len(problem.elements))
    own_modulus = equation.modulus or problem.modulus  # where there are both, the first divides the second
    modulus = own_modulus or PRIME
    true_ones = None if own_modulus else _exact_test(equation, elements)
    # Multiplying by a unit near the golden section spreads close sums over all the slices.
    spread = next(m for m in range(modulus * 618_033_988_749 // 10**12, modulus + 1) if gcd(m, modulus) == 1)
    left = [-spread * equation.coefficients[variable] for variable in split.stored]
    right = [spread * equation.coefficients[variable] for variable in split.probed]
    slices = min(modulus, -(-split.stored_sums // SLICE))
    mirrored = left == right and equation.homogeneous
    stored = HalfSums(left, 0, elements, modulus, slices, BATCH)
    probed = (
        stored if mirrored else HalfSums(right, -spread * equation.constant, elements, modulus, slices, BATCH)
    )
    by_variable = np.argsort(split.stored + split.probed)

    for part in range(slices):
        low, high = modulus * part // slices, modulus * (part + 1) // slices
        parts = list(stored.sums(low, high, np.full(1, ~np.uint64(0)), control))
        table = np.concatenate([sums for sums, _ in parts])
        order = table.argsort()
        if mirrored:  # the table is matched with itself, so only a repeated sum is of use
            repeats = np.flatnonzero(np.diff(table[order]) == 0)
            order = order[np.union1d(repeats, repeats + 1)]
        table, table_picks = (
            table[order],
            np.concatenate([picks for _, picks in parts], axis=1).take(order, 1),
        )
        sieve = sieve_of(table - low, high - low)
        for sums, picks in [(table, table_picks)] if mirrored else probed.sums(low, high, sieve, control):
            matches = Matches(table, sums)
            if keeping_all:
                require_within(
                    "solutions", len(matches) // (2 if mirrored else 1), "this set", "use a smaller one"
                )
            for probe, entry in matches:
                control.check()
                if mirrored:  # each pair is needed one way round
                    once = probe < entry
                    probe, entry = probe[once], entry[once]
                halves = (
                    stored.elements(table_picks.take(entry, axis=1)),
                    probed.elements(picks.take(probe, axis=1)),
                )
                hits = np.vstack(halves)[by_variable]
                yield true_ones(hits) if true_ones else hits
