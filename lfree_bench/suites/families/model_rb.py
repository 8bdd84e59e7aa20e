"""Model RB graphs with a planted optimum (Xu, Boussemart, Hemery and Lecoutre, IJCAI 2005)."""

import math
from collections.abc import Iterator
from itertools import combinations
from random import Random

from lfree_bench.suites.families.family import Family, GraphSource, Source, require_graph_size, sorted_edges
from lfree_bench.suites.recipes.fields import Field


def model_rb(random: Random, n: int, alpha: float, tightness: float, ratio: float) -> Iterator[Source]:
    """`n` cliques of n^alpha vertices, with random edges between them that spare one vertex of each.

    An independent set has at most one vertex of a clique, so the spared ones are a maximum. Each round
    joins a share `tightness` of the pairs between two cliques. `ratio` scales the number of rounds; at 1
    it is the model's phase transition, where the planted set is hardest to find.
    """
    require_graph_size(n, 0)
    width = max(2, round(n**alpha))
    rounds = round(ratio * alpha / -math.log1p(-tightness) * n * math.log(n))
    joined = min(round(tightness * width**2), width**2 - 1)
    require_graph_size(n * width, n * math.comb(width, 2) + rounds * max(1, joined))

    # Vertices are numbered at random, so the first of each clique can be the planted one.
    vertices = random.sample(range(n * width), n * width)
    cliques = [vertices[first : first + width] for first in range(0, n * width, width)]
    edges = [edge for clique in cliques for edge in combinations(clique, 2)]
    for _ in range(rounds):
        left, right = random.sample(cliques, 2)
        pairs = random.sample(range(1, width**2), joined)
        edges += [(left[pair // width], right[pair % width]) for pair in pairs]
    yield GraphSource(tuple(range(n * width)), sorted_edges(edges), tuple(sorted(vertices[::width])))


MODEL_RB = Family(
    "model-rb",
    model_rb,
    {
        "n": Field(int, least=2),
        "alpha": Field(float, 0.8, least=0.1, most=2),
        "tightness": Field(float, 0.25, least=0.01, most=0.99),
        "ratio": Field(float, 1.0, least=0, most=100),
    },
    graphs=True,
    seeded=True,
)
