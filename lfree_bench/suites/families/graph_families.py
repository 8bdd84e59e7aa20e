"""Random graphs, and graphs that the user names or supplies."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from lfree_bench.formats.graphs import load_graphs
from lfree_bench.suites.families.family import Family, GraphSource, Source
from lfree_bench.suites.recipes.fields import Field


def regular(random: Random, n: int, degree: int) -> Iterator[Source]:
    """A random graph on `n` vertices that all have the same degree."""
    return given(random, f"regular:{n}:{degree}", complement=False)


def gnp(random: Random, n: int, p: float) -> Iterator[Source]:
    """G(n, p): each pair of vertices is an edge with probability `p`."""
    return given(random, f"gnp:{n}:{Fraction(str(p))}", complement=False)


def given(random: Random, graph: str, complement: bool) -> Iterator[Source]:
    """Every graph in a file, or the one with a name such as `petersen`."""
    for named in load_graphs(graph, complement=complement, seed=random.getrandbits(32)):
        yield GraphSource.of(named.graph, named.name)


_N = Field(int, least=1)

REGULAR = Family("regular", regular, {"n": _N, "degree": Field(int, 3, least=0)}, graphs=True, seeded=True)
GNP = Family("gnp", gnp, {"n": _N, "p": Field(float, 0.5, least=0, most=1)}, graphs=True, seeded=True)
GIVEN = Family(
    "graph", given, {"graph": Field(str), "complement": Field(bool, False)}, graphs=True, seeded=True
)
