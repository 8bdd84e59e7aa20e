"""Dense graphs whose counts follow from a formula, though a counter that ignores symmetry meets 2^n cases."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import combinations, product
from math import comb, prod
from random import Random

from lfree_bench.errors import TooLargeError
from lfree_bench.suites.families.family import Family, GraphSource, Source, require_graph_size, sorted_edges
from lfree_bench.suites.recipes.fields import Field

_MOST_TERMS = 5_000_000


def _edge_profile(sizes: list[int], joined: list[tuple[int, int]]) -> tuple[int, ...]:
    """A set with s_i vertices of each part spans s_i s_j edges for each pair of joined parts."""
    ways = [[comb(size, taken) for taken in range(size + 1)] for size in sizes]
    profile: Counter[int] = Counter()
    for taken in product(*(range(size + 1) for size in sizes)):
        spanned = sum(taken[i] * taken[j] for i, j in joined)
        profile[spanned] += prod(row[number] for row, number in zip(ways, taken, strict=True))
    return tuple(profile[spanned] for spanned in range(max(profile) + 1))


def blow_up(random: Random, n: int, parts: int, p: float) -> Iterator[Source]:
    """`n` vertices in nearly equal `parts`. With probability `p`, two parts have every edge between them.

    An independent set grows to whole parts, so the best choice of parts is a maximum.
    """
    require_graph_size(n, p * comb(n, 2))
    vertices = random.sample(range(n), n)
    members = [vertices[first::parts] for first in range(parts)]
    sizes = [len(part) for part in members]
    if prod(size + 1 for size in sizes) > _MOST_TERMS:
        raise TooLargeError(f"the formula for {n} vertices in {parts} parts is too long; use fewer parts")
    joined = [pair for pair in combinations(range(parts), 2) if random.random() < p]
    edges = sorted_edges(edge for i, j in joined for edge in product(members[i], members[j]))
    free = (one for one in product((0, 1), repeat=parts) if not any(one[i] and one[j] for i, j in joined))
    largest = max(([v for i in range(parts) if one[i] for v in members[i]] for one in free), key=len)
    yield GraphSource(
        tuple(range(n)), edges, tuple(sorted(largest)), None, partial(_edge_profile, sizes, joined)
    )


BLOW_UP = Family(
    "blow-up",
    blow_up,
    {
        "n": Field(int, least=1),
        "parts": Field(int, 4, least=1, most=12),
        "p": Field(float, 0.8, least=0, most=1),
    },
    graphs=True,
    seeded=True,
)
