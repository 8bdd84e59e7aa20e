"""The modular B_h sets of Singer, of Bose and Chowla, and of Ruzsa.

A field of p^d elements is the set of vectors of length d modulo p, on which a generator t acts as a matrix.
Each set consists of the exponents i at which t^i meets a linear condition, so only matrix products are
needed.

"""

import random
from math import isqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Longs = NDArray[np.int64]


class CyclicSet(NamedTuple):
    """Sums of h of the `residues` differ modulo `modulus`, unless their terms are the same."""

    residues: Longs
    modulus: int


def prime_factors(number: int) -> list[int]:
    found, factor = [], 2
    while factor * factor <= number:
        if number % factor == 0:
            found.append(factor)
            while number % factor == 0:
                number //= factor
        factor += 1
    return found + [number] * (number > 1)


class _Field:
    """Of q^degree elements, where q is a prime power. The generator is a random one."""

    def __init__(self, q: int, degree: int, rng: random.Random) -> None:
        [self.prime], units = prime_factors(q), q**degree - 1
        size = degree * next(e for e in range(1, q) if self.prime**e == q)
        self.one = np.eye(size, dtype=np.int64)
        proper = [units // factor for factor in prime_factors(units)]
        while True:  # a companion matrix of order q^degree - 1 belongs to a primitive polynomial
            self.t = np.eye(size, k=-1, dtype=np.int64)
            self.t[:, -1] = [rng.randrange(self.prime) for _ in range(size)]
            if self._is_one(units) and not any(map(self._is_one, proper)):
                break
        self.frobenius = self._orbit(self.power(self.t, q), self.one[:, 0], size).T  # x -> x^q

    def _is_one(self, exponent: int) -> bool:
        return np.array_equal(self.power(self.t, exponent), self.one)

    def power(self, matrix: Longs, exponent: int) -> Longs:
        result = self.one
        for bit in f"{exponent:b}":
            result = result @ result % self.prime
            if bit == "1":
                result = result @ matrix % self.prime
        return result

    def _orbit(self, matrix: Longs, start: Longs, length: int) -> Longs:
        found = [start]
        for _ in range(length - 1):
            found.append(matrix @ found[-1] % self.prime)
        return np.array(found)

    def exponents(self, condition: Longs, value: Longs, below: int) -> Longs:
        """The i with `condition` t^i = `value`, each written as a long stride and a short one."""
        stride, found = isqrt(below) + 1, []
        short = self._orbit(self.t, self.one[:, 0], stride).T
        leap, condition = self.power(self.t, stride), condition % self.prime
        for start in range(0, below, stride):
            places = np.arange(stride)
            for row, wanted in zip(condition, value % self.prime, strict=True):
                places = places[row @ short[:, places] % self.prime == wanted]
                if not len(places):
                    break
            found.append(start + places)
            condition = condition @ leap % self.prime
        exponents = np.concatenate(found)
        return exponents[exponents < below]


def bose_chowla(q: int, h: int, rng: random.Random) -> CyclicSet:
    """The q logarithms of t + a, for a in GF(q), in GF(q^h).

    Two products of h such factors differ by a polynomial in t of degree below h, which is not 0 unless the
    factors agree. An x is of that form if x^q - x = t^q - t.
    """
    field = _Field(q, h, rng)
    moved = field.frobenius - field.one
    return CyclicSet(field.exponents(moved, moved @ field.t[:, 0], q**h - 1), q**h - 1)


def singer(q: int, h: int, rng: random.Random) -> CyclicSet:
    """The q + 1 logarithms of at + b in GF(q^(h + 1)), up to factors from GF(q).

    A product of h of them has degree at most h in t, and so determines its factors. An x is of that form if
    (x^q - x) / (t^q - t) lies in GF(q), that is, equals its own q-th power.
    """
    field, modulus = _Field(q, h + 1, rng), (q ** (h + 1) - 1) // (q - 1)
    divisor = (field.power(field.t, q) - field.t) % field.prime
    fixed = (divisor @ field.frobenius - field.power(divisor, q)) % field.prime
    return CyclicSet(field.exponents(fixed @ (field.frobenius - field.one), 0 * field.t[0], modulus), modulus)


def ruzsa(p: int, rng: random.Random) -> CyclicSet:
    """The p - 1 numbers that are i modulo p - 1 and t^i modulo the prime p, for h = 2.

    A sum of two gives the product and the sum of t^i and t^j, and so the two themselves.
    """
    root, modulus = int(_Field(p, 1, rng).t[0, 0]), p * (p - 1)
    return CyclicSet(np.array([(p * i - (p - 1) * pow(root, i, p)) % modulus for i in range(p - 1)]), modulus)
