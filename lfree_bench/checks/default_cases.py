"""What `check` runs when it is not told."""

from fractions import Fraction
from functools import cache

import networkx as nx

from lfree_bench.model.graph import Graph

_HOMOGENEOUS = ("x+y=z", "x+y=2z", "x+y=z+w", "x+y+z=0", "x+y+z=3w")
_EQUATIONS = (*_HOMOGENEOUS, "x+y=z+1", "2x+3y=5z+1")

PROPORTION = Fraction(3, 4)
EQUATIONS_FOR_GIVEN_GRAPHS = ("x+y=z", "x+y=2z")

# For each reduction, graphs and equations that it covers.
BUILT_IN: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "max": (
        ("cycle:5", "complete:5", "cube", "petersen", "dodecahedron", "karate", "cubic:60", "gnp:50:0.2"),
        _EQUATIONS,
    ),
    "sub-equation-free": (("cycle:5", "petersen", "karate"), _HOMOGENEOUS),
    "approximation": (("complete:4", "petersen", "tutte", "cubic:60"), _EQUATIONS),
    "proportion": (("cycle:5", "cube", "petersen"), _EQUATIONS),
    "count": (("cycle:4", "cube", "bipartite:2x3"), _EQUATIONS),
}

# What a user's reduction gets after the small graphs. The random ones follow the seed.
LARGER_GRAPHS = (
    *("gnp:7:0.5", "cube", "gnp:8:0.7", "gnp:9:0.3", "petersen", "gnp:10:0.5"),
    *("tree:12", "gnp:12:0.3", "gnp:16:0.2", "cubic:20", "gnp:24:0.12", "cubic:30"),
)


@cache
def small_graphs() -> dict[str, Graph]:
    """Every graph of one to six vertices, by vertices and then edges, under its number in the atlas."""
    atlas = enumerate(nx.graph_atlas_g())
    return {f"atlas {number}": Graph.of(graph) for number, graph in atlas if 1 <= len(graph) <= 6}
