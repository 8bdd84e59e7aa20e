"""Lemmas 3.2 and 3.6: a graph as a set of integers, for a homogeneous equation."""

from collections import Counter
from itertools import product
from math import gcd
from operator import mul
from random import Random

from lfree_bench.model.equation import Equation, System
from lfree_bench.model.graph import Edge, Graph
from lfree_bench.reductions.shared.label_choice import Labels, below, paper_width
from lfree_bench.reductions.shared.labelling import Labelling, label_graph, require_buildable
from lfree_bench.reductions.shared.standard_form import standard_form
from lfree_bench.runtime.control import Control


class HomogeneousScheme:
    """Chosen labels are multiples of b_0, so that y_e^0 is an integer.

    Along each edge x_v < x_w < y_e^1 < y_e^2 < ..., which with the standard form makes y_e^0 positive.
    The paper's ordering of the vertices is that of their labels.
    """

    def __init__(self, equation: Equation) -> None:
        self.equation = equation
        self.form = standard_form(equation)
        self.step = abs(self.form.dependent)

    def vertex_label(self, vertex: int, random: Random, width: int, margin: int) -> int:
        return self.step * (margin + 1 + below(random, width))

    def free_labels(self, random: Random, width: int, margin: int) -> Labels:
        return tuple(sorted(self.step * (margin + width + 1 + below(random, width)) for _ in self.form.free))

    def end_coefficients(self, edge: Edge, ends: tuple[int, int]) -> tuple[int, int]:
        a_1, a_2 = self.form.ends
        return (a_1, a_2) if ends[0] < ends[1] else (a_2, a_1)

    def dependent_label(self, edge: Edge, ends: tuple[int, int], free: Labels) -> int:
        c_v, c_w = self.end_coefficients(edge, ends)
        return (c_v * ends[0] + c_w * ends[1] + sum(map(mul, self.form.free, free))) // self.form.dependent


def construct_homogeneous(equation: Equation, graph: Graph, control: Control) -> Labelling:
    """Lemma 3.2: |V| + (l-2)|E| integers whose only non-trivial solutions are one for each edge."""
    return label_graph(HomogeneousScheme(equation), graph, control)


def label_bound(equation: Equation, size: int) -> int | None:
    """L(M+1)|b_0|, from the proof of Lemma 3.2. It says nothing of an inhomogeneous equation."""
    if not equation.homogeneous:
        return None
    return paper_width(equation, size) * abs(standard_form(equation).dependent)


def construct_sub_equation_free(equation: Equation, graph: Graph, control: Control) -> Labelling:
    """Lemma 3.6: as Lemma 3.2, and with no non-trivial solution of any proper sub-equation."""
    # The sub-equations can be exponentially many, so the refusal must come before they are listed.
    require_buildable(equation, max(equation.arity, graph.order + (equation.arity - 2) * len(graph.edges)))
    return label_graph(
        HomogeneousScheme(equation), graph, control, also_free_of=proper_sub_equations(equation)
    )


def proper_sub_equations(equation: Equation) -> tuple[System, ...]:
    """What remains when some, but not all, of the terms are deleted; one of each set of equivalent ones."""
    supply = Counter(equation.coefficients)
    found = set()
    for taken in product(*(range(times + 1) for times in supply.values())):
        terms = [c for c, times in zip(supply, taken, strict=True) for _ in range(times)]
        if 0 < len(terms) < equation.arity:
            divisor = gcd(*terms)
            found.add(max(tuple(sorted(sign * c // divisor for c in terms)) for sign in (1, -1)))
    return tuple(System.of(Equation(terms)) for terms in sorted(found))
