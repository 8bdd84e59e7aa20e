"""Sidon and B_h sets in an interval: the fullest window of a modular set, over its multipliers.

Multiplying by a unit and adding a constant keep a modular B_h set one, and it is then one in the integers
too.
"""

import random
from collections.abc import Callable, Iterator
from itertools import count, islice

import numpy as np

from lfree_bench.runtime.control import Control
from lfree_bench.search.constructions.finite_fields import (
    CyclicSet,
    Longs,
    bose_chowla,
    prime_factors,
    ruzsa,
    singer,
)

_LONGER_SETS = 3  # of each kind, beside the last one that fits whole
_LARGEST_MODULUS = 20_000_000
_ENTRIES = 4_000_000  # sorted for each modular set
_BATCH = 200_000
_SMALL_FIELD, _GENERATORS = 30_000, 8  # beyond h = 2 another generator gives a set that is no multiple


def _sizes(modulus: Callable[[int], int], length: int, primes_only: bool = False) -> list[int]:
    """The last prime power whose modulus is within `length`, and the next few."""
    fitting = next(q for q in count(2) if modulus(q) > length)

    def usable(q: int) -> bool:
        factors = prime_factors(q)
        return len(factors) == 1 and (not primes_only or factors == [q])

    near = [
        *islice(filter(usable, range(fitting - 1, 1, -1)), 1),
        *islice(filter(usable, count(fitting)), _LONGER_SETS),
    ]
    return [q for q in near if modulus(q) <= _LARGEST_MODULUS]


def cyclic_sets(h: int, length: int, rng: random.Random) -> Iterator[CyclicSet]:
    """Those with a modulus near `length`."""
    length = min(length, _LARGEST_MODULUS)
    repeats = _GENERATORS if h > 2 and length < _SMALL_FIELD else 1
    for q in _sizes(lambda q: (q ** (h + 1) - 1) // (q - 1), length):
        yield from (singer(q, h, rng) for _ in range(repeats if q**h < _SMALL_FIELD else 1))
    for q in _sizes(lambda q: q**h - 1, length):
        yield from (bose_chowla(q, h, rng) for _ in range(repeats if q**h < _SMALL_FIELD else 1))
    if h == 2:
        yield from (ruzsa(p, rng) for p in _sizes(lambda p: p * (p - 1), length, primes_only=True))


def _fuller_windows(cyclic: CyclicSet, length: int, size: int, control: Control) -> Iterator[Longs]:
    """Ever larger sets within 0..length-1, from `size` + 1 on."""
    residues, modulus = cyclic
    marks = len(residues)
    units = np.arange(1, min(modulus // 2, _ENTRIES // marks) + 1)
    units = units[np.gcd(units, modulus) == 1]
    for batch in np.array_split(units, 1 + len(units) * marks // _BATCH):
        if size >= marks:
            return
        control.check()
        rows = np.sort((np.outer(batch, residues) % modulus).astype(np.int32), axis=1)
        rows = np.hstack([rows, rows + modulus])
        while size < marks and (spans := rows[:, size : size + marks] - rows[:, :marks]).min() < length:
            row, first = divmod(int(spans.argmin()), marks)
            size += 1
            window = rows[row, first : first + size]
            if size == marks or (rows[:, size : size + marks] - rows[:, :marks]).min() >= length:
                yield (window - window[0]).astype(np.int64)
            elif size < (reach := int(rows[row].searchsorted(window[0] + length)) - first):
                size = min(reach, marks) - 1


def sidon_sets(h: int, length: int, control: Control) -> Iterator[Longs]:
    """Ever larger B_h sets within 0..length-1."""
    size = 0
    for cyclic in cyclic_sets(h, length, random.Random(0)):
        control.check()
        for window in _fuller_windows(cyclic, length, size, control):
            size = len(window)
            yield window
