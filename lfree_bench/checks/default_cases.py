"""What `check` runs when it is not told."""

from fractions import Fraction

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
