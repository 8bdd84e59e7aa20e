"""The sums of one half of an equation that lie in a slice of the residues and pass a sieve."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.runtime.control import Control

_STEPS_PER_CALL = 1 << 24
_WORTH_A_SEARCH = 128  # sums; finding where a shorter run starts costs more than walking it
_MOST_PAIRS = 1 << 22

Longs = NDArray[np.int64]
Sieve = NDArray[np.uint64]


@inlined
def _sieve_slot(offset: int, coarseness: int) -> tuple[np.uint64, np.uint64, np.uint64]:
    """A word of the sieve and two bits in it, for a sum at `offset` in its slice."""
    value, low = np.uint64(offset), np.uint64(63)
    return value >> np.uint64(coarseness & 63), value & low, value >> np.uint64(6) & low


@kernel
def _fill_sieve(offsets: Longs, sieve: Sieve, coarseness: int) -> None:
    for offset in offsets:
        word, first, second = _sieve_slot(offset, coarseness)
        sieve[word] |= np.uint64(1) << first | np.uint64(1) << second


@inlined
def _next_hit(final: Longs, pick: int, stop: int, offset: int, sieve: Sieve, coarseness: int) -> np.int64:
    for at in range(np.uint64(pick), np.uint64(stop)):
        word, first, second = _sieve_slot(offset + final[at], coarseness)
        if sieve[word] >> first & sieve[word] >> second & np.uint64(1):
            return np.int64(at)
    return np.int64(stop)


@inlined
def _first_at_least(values: Longs, bound: int) -> int:
    low, high = 0, len(values)
    while low < high:
        middle = (low + high) >> 1
        if values[middle] < bound:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _list_sums(
    terms: Longs,
    tied: NDArray[np.bool_],
    tail: Longs,
    firsts: NDArray[np.int32],
    blocks: Longs,
    offset: int,
    modulus: int,
    low: int,
    high: int,
    sieve: Sieve,
    coarseness: int,
    cursor: Longs,
    sums: Longs,
    picks: NDArray[np.int32],
) -> tuple[int, bool]:
    """Store the sums in [low, high) that pass the sieve; return how many, and whether the walk is over.

    A sum takes one entry from each sorted row of `terms`, and one from `tail`, which stands for the last row
    or two and is sorted within each of its `blocks`. A row that is `tied` to the one above has the same
    coefficient, so its pick need never come earlier; `firsts` has that pick for each entry of the tail. A
    block holds a range of those picks, so earlier blocks are skipped. `cursor` holds the picks to go on at.
    """
    last, size = terms.shape
    found = steps = 0
    while found + len(tail) <= len(sums) and steps < _STEPS_PER_CALL:
        base = offset
        for row in range(last):
            base += terms[row, cursor[row]]
            base -= modulus if base >= modulus else 0
        earliest = cursor[last - 1] if tied[last] else 0
        for block in range(earliest * (len(blocks) - 1) // size, len(blocks) - 1):
            # A tail of one row is in the order of its picks. One of two is longer than a row.
            begin = earliest if len(tail) == size else blocks[block]
            final = tail[begin : blocks[block + 1]]
            for shift in (base, base - modulus):
                start, stop = _first_at_least(final, low - shift), _first_at_least(final, high - shift)
                steps += stop - start + 16
                while True:
                    pick = _next_hit(final, start, stop, shift - low, sieve, coarseness)
                    if pick >= stop:
                        break
                    start = int(pick) + 1
                    if firsts[begin + pick] >= earliest:
                        sums[found] = shift + final[pick]
                        for row in range(last):
                            picks[row, found] = cursor[row]
                        picks[last, found] = begin + pick
                        found += 1
        moved = last - 1
        while moved >= 0 and cursor[moved] == size - 1:
            moved -= 1
        if moved < 0:
            return found, True
        cursor[moved] += 1
        for row in range(moved + 1, last):
            cursor[row] = cursor[row - 1] if tied[row] else 0
    return found, False


def _coarseness(span: int, sieve: Sieve) -> int:
    """The bits to drop so that each offset below `span` names one of the sieve's 2^k words."""
    return max(0, (span - 1).bit_length() - (len(sieve) - 1).bit_length())


def sieve_of(offsets: Longs, span: int) -> Sieve:
    """A filter that passes each of `offsets`, and few other numbers below `span`."""
    sieve = np.zeros(2 << len(offsets).bit_length(), np.uint64)
    _fill_sieve(offsets, sieve, _coarseness(span, sieve))
    return sieve


class HalfSums:
    """The sums `offset + c_1 x_1 + ...` modulo `modulus`, each unordered choice once.

    Every slice searches the tail once for each choice of the other terms. With many slices and variables
    those searches would outweigh the sums that they find, so the tail then holds the sums of two terms.
    """

    def __init__(
        self,
        coefficients: Sequence[int],
        offset: int,
        elements: Sequence[int],
        modulus: int,
        slices: int,
        batch: int,
    ) -> None:
        residues = {c: [c * x % modulus for x in elements] for c in set(coefficients)}
        terms = np.array([residues[c] for c in coefficients], np.int64)
        order = terms.argsort(axis=1, kind="stable").astype(np.int32)
        terms.sort(axis=1)
        tied = np.array([i > 0 and c == coefficients[i - 1] for i, c in enumerate(coefficients)])
        arity, size = terms.shape
        pairs = size * (size + 1) // 2 if tied[-1] else size**2
        if arity > 2 and size < _WORTH_A_SEARCH * slices and pairs <= _MOST_PAIRS:
            picks = np.array(
                np.triu_indices(size) if tied[-1] else np.divmod(np.arange(pairs), size), np.int32
            )
            tail = (terms[-2, picks[0]] + terms[-1, picks[1]]) % modulus
            count = min(8, 1 + pairs // (slices * _WORTH_A_SEARCH)) if tied[-2] else 1
            block = picks[0].astype(np.int64) * count // size
            ranks = np.lexsort((tail, block))
            tail, picks, blocks = tail[ranks], picks[:, ranks], block.searchsorted(np.arange(count + 1))
        else:
            tail, picks, blocks = terms[-1], np.arange(size, dtype=np.int32)[None], np.array([0, size])
        head = arity - len(picks)
        self._head_elements, self._tail_elements = (
            order[:head],
            np.take_along_axis(order[head:], picks, axis=1),
        )
        firsts = np.ascontiguousarray(picks[0])
        self._tables = terms[:head], tied, tail, firsts, blocks, offset % modulus, modulus
        self._room = min(batch, size**arity) + len(tail)

    def sums(
        self, low: int, high: int, sieve: Sieve, control: Control
    ) -> Iterator[tuple[Longs, NDArray[np.int32]]]:
        """Batches of sums, with the picks behind them."""
        head, coarseness = len(self._head_elements), _coarseness(high - low, sieve)
        cursor, done = np.zeros(head, np.int64), False
        sums, picks = np.empty(self._room, np.int64), np.empty((head + 1, self._room), np.int32)
        while not done:
            control.check()
            found, done = _list_sums(*self._tables, low, high, sieve, coarseness, cursor, sums, picks)
            yield sums[:found].copy(), picks[:, :found].copy()

    def elements(self, picks: NDArray[np.int32]) -> NDArray[np.int32]:
        """The indices of the elements behind `picks`, in a row per variable."""
        head = np.take_along_axis(self._head_elements, picks[:-1], axis=1)
        return np.vstack([head, self._tail_elements.take(picks[-1], axis=1)])
