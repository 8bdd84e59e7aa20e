"""Lemma 3.8: a tripartite graph as a set of integers, for an equation with a non-zero constant."""

from collections.abc import Sequence
from math import gcd, lcm
from operator import mul
from random import Random

from lfree_bench.errors import InputError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.graph import Edge, Graph
from lfree_bench.model.problem import Problem
from lfree_bench.reductions.shared.label_choice import Labels, below
from lfree_bench.reductions.shared.labelling import Labelling, label_graph
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.finder import is_free


def bezout(coefficients: Sequence[int]) -> list[int]:
    """Integers q_i for which the sum of c_i q_i is the greatest common divisor of the non-zero c_i."""
    divisor, multipliers = abs(coefficients[0]), [1 if coefficients[0] > 0 else -1]
    for coefficient in coefficients[1:]:
        common = gcd(divisor, coefficient)
        scale = pow(divisor // common, -1, abs(coefficient) // common)
        multipliers = [q * scale for q in multipliers] + [(common - divisor * scale) // coefficient]
        divisor = common
    return multipliers


class InhomogeneousScheme:
    """A vertex of colour i takes the coefficient c_i, and y_e^0 takes the colour that its edge lacks.

    A label for c_i is congruent to K q_i modulo c_1, c_2 and c_3, so that y_e^0 is an integer. It lies just
    above a centre m_i, where the centres solve the homogeneous equation and are so large that y_e^0,
    which stays near its own centre, is positive. The equation must be in lowest terms.
    """

    def __init__(self, equation: Equation, colours: Sequence[int]) -> None:
        self.equation, self.colours = equation, colours
        self.coefficients = sorted(equation.coefficients, key=lambda c: (abs(c), c))  # for a small step
        self.step = lcm(*self.coefficients[:3])
        self.residues = [equation.constant * q % self.step for q in bezout(self.coefficients)]
        self.positive = sum(c for c in self.coefficients if c > 0)
        self.negative = self.positive - sum(self.coefficients)

    def _label(self, role: int, random: Random, width: int, margin: int) -> int:
        label = self.residues[role] + self.step * below(random, width)
        if not self.positive or not self.negative:
            return label
        spread = abs(self.equation.constant) + max(self.positive, self.negative) * self.step * width
        lowest_centre = margin + spread // abs(self.coefficients[0])
        scale = lowest_centre // (self.step * min(self.positive, self.negative)) + 1
        return label + self.step * scale * (self.negative if self.coefficients[role] > 0 else self.positive)

    def vertex_label(self, vertex: int, random: Random, width: int, margin: int) -> int:
        return self._label(self.colours[vertex], random, width, margin)

    def free_labels(self, random: Random, width: int, margin: int) -> Labels:
        return tuple(self._label(role, random, width, margin) for role in range(3, self.equation.arity))

    def end_coefficients(self, edge: Edge, ends: tuple[int, int]) -> tuple[int, int]:
        return self.coefficients[self.colours[edge[0]]], self.coefficients[self.colours[edge[1]]]

    def dependent_label(self, edge: Edge, ends: tuple[int, int], free: Labels) -> int:
        chosen = sum(map(mul, (*self.end_coefficients(edge, ends), *self.coefficients[3:]), ends + free))
        third_colour = 3 - self.colours[edge[0]] - self.colours[edge[1]]
        return (self.equation.constant - chosen) // self.coefficients[third_colour]


def construct_inhomogeneous(
    equation: Equation, graph: Graph, colours: Sequence[int], control: Control, avoided: Labels = ()
) -> Labelling:
    """Lemma 3.8: as Lemma 3.2, and no solution mixes the labels with the free set `avoided` (S')."""
    if avoided and not is_free(Problem((System.of(equation),), avoided)):
        raise InputError("the set to avoid must itself be free of solutions; `lfree verify` shows them")
    return label_graph(InhomogeneousScheme(equation, colours), graph, control, avoided=avoided)
