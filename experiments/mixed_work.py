"""Seeded mixed work: a class names the kind of set, and the seed draws the equation and the rest.

A draw is a whole ladder of problems, one for each size, so that a benchmark can size it by its peers:

    work = draw("thin", seed=3)
    work.name(80), work.problem(80)
"""

import heapq
import math
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count, islice

from lfree_bench import reduce
from lfree_bench.api.inputs import as_instance
from lfree_bench.model.equation import Equation
from lfree_bench.model.problem import Problem


@dataclass(frozen=True)
class Work:
    """`size` is the number of elements, or of vertices where the set is the reduction of a graph."""

    equation: str
    where: Callable[[int], str]
    problem: Callable[[int], Problem]

    def name(self, size: int) -> str:
        return f"{self.equation}, {self.where(size)}"


def random_equation(rng: random.Random, balanced: bool | None = None) -> str:
    """Three to five variables, a constant in one of three, and `balanced` if the coefficients sum to zero."""
    arity = rng.choice([3, 3, 3, 4, 4, 5])
    balanced = rng.random() < 0.4 if balanced is None else balanced
    while True:
        coefficients = sorted(rng.choice([1, 1, 2, 3, -1, -1, -2, -3, -4, -5]) for _ in range(arity))[::-1]
        both_signs = coefficients[0] > 0 > coefficients[-1]
        if both_signs and math.gcd(*coefficients) == 1 and (sum(coefficients) == 0) == balanced:
            constant = rng.randint(1, 6) if rng.random() < 1 / 3 else 0
            return Equation(tuple(coefficients), constant).written_in("vwxyz"[-arity:])


def _on(equation: str, where: Callable[[int], str], elements: Callable[[int], Iterable[int]]) -> Work:
    return Work(equation, where, lambda size: as_instance(equation, list(elements(size))).problem)


def _interval(equation: str) -> Work:
    return _on(equation, "1..{}".format, lambda size: range(1, size + 1))


def _signed(rng: random.Random) -> Work:
    share = rng.choice([2, 2, 3])
    return _on(
        random_equation(rng, balanced=False),
        lambda size: f"-{size // share}..{size - size // share}",
        lambda size: range(-(size // share), size - size // share + 1),
    )


def _cyclic(rng: random.Random) -> Work:
    equation = random_equation(rng)
    return Work(
        equation, "Z_{}".format, lambda size: as_instance(equation, range(size), modulus=size).problem
    )


def _random_set(rng: random.Random, spreads: list[int]) -> Work:
    spread, seed = rng.choice(spreads), rng.getrandbits(32)
    return _on(
        random_equation(rng),
        lambda size: f"{size} random of 1..{spread * size}",
        lambda size: random.Random(seed).sample(range(1, spread * size + 1), size),
    )


def _primes() -> Iterator[int]:
    return (n for n in count(2) if all(n % d for d in range(2, math.isqrt(n) + 1)))


def _squares() -> Iterator[int]:
    return (n * n for n in count(1))


def smooth_numbers(largest_prime: int) -> Iterator[int]:
    """The numbers with no larger prime factor, ascending."""
    primes = [p for p in islice(_primes(), largest_prime) if p <= largest_prime]
    waiting = [(1, 0)]
    while True:
        number, first = heapq.heappop(waiting)
        yield number
        for index in range(first, len(primes)):
            heapq.heappush(waiting, (number * primes[index], index))


def _first(rng: random.Random, what: str, numbers: Callable[[], Iterator[int]]) -> Work:
    return _on(random_equation(rng), lambda size: f"{size} {what}", lambda size: islice(numbers(), size))


def _smooth(rng: random.Random) -> Work:
    prime = rng.choice([3, 5, 7])
    return _first(rng, f"{prime}-smooth numbers", lambda: smooth_numbers(prime))


def _reduction(rng: random.Random, graphs: list[Callable[[int], str]]) -> Work:
    equation, graph = rng.choice(["x+y=z", "x+y=2z", "x+2y=4z", "x+y=z+1"]), rng.choice(graphs)
    seed = rng.getrandbits(32)
    return Work(
        equation,
        lambda size: f"from {graph(size)}",
        lambda size: reduce(equation, graph(size), seed=seed).instance.problem,
    )


def _of_degree(degree: int) -> Callable[[int], str]:
    return lambda size: f"gnp:{size}:{min(1, degree / size):.4f}"


CLASSES: dict[str, Callable[[random.Random], Work]] = {
    "interval": lambda rng: _interval(random_equation(rng, balanced=False)),
    "balanced": lambda rng: _interval(random_equation(rng, balanced=True)),
    "progressions": lambda rng: _interval(f"ap{rng.randint(4, 8)}"),
    "signed": _signed,
    "cyclic": _cyclic,
    "dense": lambda rng: _random_set(rng, [2, 3]),
    "thin": lambda rng: _random_set(rng, [10, 15, 25]),
    "primes": lambda rng: _first(rng, "primes", _primes),
    "squares": lambda rng: _first(rng, "squares", _squares),
    "smooth": _smooth,
    "sparse graph": lambda rng: _reduction(
        rng, [lambda size: f"cubic:{size + size % 2}", _of_degree(5), _of_degree(8)]
    ),
    "dense graph": lambda rng: _reduction(rng, ["gnp:{}:0.2".format, "gnp:{}:0.35".format]),
}


def draw(kind: str, seed: int) -> Work:
    """Some draws are easy at every size, as when parity rules the equation out; a benchmark skips those."""
    return CLASSES[kind](random.Random(f"{kind} {seed}"))
