"""Sets of integers that stand on their own, with no graph behind them."""

import math
from collections.abc import Iterator
from itertools import compress, islice
from pathlib import Path
from random import Random

from lfree_bench.formats.numerals import as_integers
from lfree_bench.formats.set_arguments import read_set_or_instance
from lfree_bench.model.limits import require_within
from lfree_bench.model.problem import Instance
from lfree_bench.suites.families.family import Family, Source
from lfree_bench.suites.recipes.fields import Field


def interval(n: int, start: int) -> Iterator[Source]:
    """`n` consecutive integers."""
    require_within("elements", n, "the set")
    yield range(start, start + n)


def random_subset(random: Random, n: int, density: float) -> Iterator[Source]:
    """`n` integers drawn uniformly from 1..n/density."""
    require_within("elements", n, "the set")
    yield tuple(sorted(random.sample(range(1, round(n / density) + 1), n)))


def squares(n: int) -> Iterator[Source]:
    """The first `n` positive squares."""
    require_within("elements", n, "the set")
    yield tuple(root * root for root in range(1, n + 1))


def primes(n: int) -> Iterator[Source]:
    """The first `n` primes."""
    require_within("elements", n, "the set")
    end = 16 + int(2 * n * math.log(n))  # above the n-th prime, by Rosser's theorem
    sieve = bytearray([0, 0]) + bytearray([1]) * (end - 2)
    for factor in range(2, math.isqrt(end) + 1):
        if sieve[factor]:
            sieve[factor * factor :: factor] = bytes(len(range(factor * factor, end, factor)))
    yield tuple(islice(compress(range(end), sieve), n))


def given(elements: list[int] | Path) -> Iterator[Source]:
    """The user's own integers: a list, a file of any kind that holds a set, or an instance file."""
    if not isinstance(elements, Path):
        yield tuple(sorted(set(as_integers(elements))))
        return
    read = read_set_or_instance(str(elements))
    yield read if isinstance(read, Instance) else tuple(sorted(set(read)))


_N = Field(int, least=1)

INTERVAL = Family("interval", interval, {"n": _N, "start": Field(int, 1)})
RANDOM_SUBSET = Family(
    "random-subset", random_subset, {"n": _N, "density": Field(float, 0.5, least=1e-9, most=1)}, seeded=True
)
SQUARES = Family("squares", squares, {"n": _N})
PRIMES = Family("primes", primes, {"n": _N})
GIVEN = Family("set", given, {"elements": Field(list)})
