"""What Lemmas 3.2, 3.6, 3.8, 6.1, 6.2 and 6.6 share: a label for each vertex, and solutions for each edge."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations
from random import Random
from typing import Protocol

from lfree_bench.errors import VerificationError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.graph import Edge, Graph
from lfree_bench.model.limits import require_within
from lfree_bench.reductions.shared.label_choice import Claim, Labels, below, choose, paper_width, widths
from lfree_bench.reductions.shared.standard_form import has_mixed_signs
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.finder import require_feasible


class Scheme(Protocol):
    """How one lemma ties labels to coefficients. Labels of one role are `step` apart."""

    equation: Equation
    step: int

    def vertex_label(self, vertex: int, random: Random, width: int, margin: int) -> int:
        """x_v, which exceeds `margin` if the signs are mixed."""

    def free_labels(self, random: Random, width: int, margin: int) -> Labels:
        """y_e^1, ..., y_e^(l-3)."""

    def end_coefficients(self, edge: Edge, ends: tuple[int, int]) -> tuple[int, int]:
        """The coefficients on the labels `ends` in the edge's solution."""

    def dependent_label(self, edge: Edge, ends: tuple[int, int], free: Labels) -> int:
        """y_e^0, which completes the solution."""


@dataclass(frozen=True)
class Shape:
    """Each edge has `copies` edge solutions (Lemma 6.2) and `pairs` further pairs of ends (6.1 and 6.6).

    With `copies_clash`, any two copies of an edge also form a solution: the exception in Lemma 6.2.
    """

    copies: int = 1
    pairs: int = 0
    copies_clash: bool = False

    def size(self, vertices: int, edges: int, arity: int) -> int:
        return vertices + ((arity - 2) * self.copies + 2 * self.pairs) * edges


ONE_SOLUTION_PER_EDGE = Shape()


@dataclass(frozen=True)
class Labelling:
    """A_V, A_E and U. `edge_labels[e][j]` is (y^1, ..., y^0), and `pair_labels[e][i]` is (u_v, u_w)."""

    graph: Graph
    vertex_labels: Labels
    edge_labels: Sequence[Sequence[Labels]]
    pair_labels: Sequence[Sequence[Labels]]

    @property
    def elements(self) -> Labels:
        groups = chain.from_iterable(chain(self.edge_labels, self.pair_labels))
        return (*self.vertex_labels, *chain.from_iterable(groups))

    def solutions(self, copies_clash: bool) -> Iterator[Labels]:
        """Every solution that the lemma allows."""
        for (v, w), copies, pairs in zip(self.graph.edges, self.edge_labels, self.pair_labels, strict=True):
            for labels in copies:
                yield (self.vertex_labels[v], self.vertex_labels[w], *labels)
            for pair in pairs:
                yield pair + copies[0]
            if copies_clash:
                yield from (first + second for first, second in combinations(copies, 2))

    def cut_to(self, shape: Shape) -> "Labelling":
        """A subset has no new solutions, so this needs no verification of its own."""
        return replace(
            self,
            edge_labels=[copies[: shape.copies] for copies in self.edge_labels],
            pair_labels=[pairs[: shape.pairs] for pairs in self.pair_labels],
        )


class _GraphDesign:
    """The choices are the vertex labels, then for each edge its free labels and its pairs' offsets N_e,i."""

    def __init__(self, scheme: Scheme, graph: Graph, shape: Shape, avoided: Labels) -> None:
        self.scheme, self.graph, self.shape, self.avoided = scheme, graph, shape, avoided
        self.drawn_copies = shape.copies if scheme.equation.arity > 3 else 0
        self.per_edge = self.drawn_copies + shape.pairs
        self.choices = graph.order + self.per_edge * len(graph.edges)
        self.reach = max(map(abs, scheme.equation.coefficients)) if shape.pairs else 0

    def draw(self, choice: int, random: Random, width: int) -> Labels:
        margin = self.reach * width  # the furthest that a pair's label lies from its vertex's
        if choice < self.graph.order:
            return (self.scheme.vertex_label(choice, random, width, margin),)
        if (choice - self.graph.order) % self.per_edge < self.drawn_copies:
            return self.scheme.free_labels(random, width, margin)
        return (1 + below(random, width),)

    def labelling(self, drawn: Sequence[Labels]) -> Labelling:
        vertex_labels = tuple(label for (label,) in drawn[: self.graph.order])
        edge_labels, pair_labels = [], []
        for index, edge in enumerate(self.graph.edges):
            start = self.graph.order + index * self.per_edge
            ends = x_v, x_w = vertex_labels[edge[0]], vertex_labels[edge[1]]
            copies = drawn[start : start + self.drawn_copies] or [()]
            edge_labels.append([(*free, self.scheme.dependent_label(edge, ends, free)) for free in copies])
            c_v, c_w = self.scheme.end_coefficients(edge, ends)
            offsets = drawn[start + self.drawn_copies : start + self.per_edge]
            pair_labels.append([(x_v + c_w * offset, x_w - c_v * offset) for (offset,) in offsets])
        return Labelling(self.graph, vertex_labels, edge_labels, pair_labels)

    def claim(self, drawn: Sequence[Labels]) -> Claim:
        labelling = self.labelling(drawn)
        return Claim(labelling.elements + self.avoided, list(labelling.solutions(self.shape.copies_clash)))

    def dependencies(self, drawn: Sequence[Labels]) -> Iterator[tuple[int, tuple[int, ...]]]:
        labelling = self.labelling(drawn)
        yield from ((label, (vertex,)) for vertex, label in enumerate(labelling.vertex_labels))
        for index, edge in enumerate(self.graph.edges):
            start = self.graph.order + index * self.per_edge
            for choice, (*free, dependent) in enumerate(labelling.edge_labels[index], start):
                yield from ((label, (choice,)) for label in free)
                yield dependent, ((*edge, choice) if free else edge)
            for choice, pair in enumerate(labelling.pair_labels[index], start + self.drawn_copies):
                yield from ((label, (end, choice)) for label, end in zip(pair, edge, strict=True))


def require_buildable(equation: Equation, size: int) -> None:
    """Refuse, before any work, a set too large to hold or to verify."""
    require_within("elements", size, "the instance", "use a smaller graph")
    require_feasible((System.of(equation),), size)


def label_graph(
    scheme: Scheme,
    graph: Graph,
    control: Control,
    *,
    shape: Shape = ONE_SOLUTION_PER_EDGE,
    also_free_of: tuple[System, ...] = (),
    avoided: Labels = (),
) -> Labelling:
    """Labels that have been verified to have every property that the lemma lists."""
    equation = scheme.equation
    size = shape.size(graph.order, len(graph.edges), equation.arity)
    require_buildable(equation, size + len(avoided))
    design = _GraphDesign(scheme, graph, shape, avoided)
    ranges = widths(equation, size + len(avoided), tight=True)
    drawn = choose(design, (System.of(equation), *also_free_of), ranges, control.seed, control)
    labelling = design.labelling(drawn)

    elements = labelling.elements
    weight = sum(map(abs, equation.coefficients))
    widest = paper_width(equation, max(size + len(avoided), equation.arity))
    bound = 8 * weight**2 * (abs(equation.constant) + weight * scheme.step * widest)
    if len(elements) != size:
        raise VerificationError(f"the construction is wrong: it has {len(elements)} labels, not {size}")
    if has_mixed_signs(equation) and min(elements, default=1) < 1:
        raise VerificationError("the construction is wrong: a label is not positive")
    if max(map(abs, elements), default=0) > bound:
        raise VerificationError("the construction is wrong: a label exceeds the polynomial bound")
    return labelling
