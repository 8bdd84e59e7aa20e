"""Theorem 3.5 and Corollaries 3.7 and 3.9: the largest free subset gives the independence number."""

from collections.abc import Sequence
from typing import ClassVar, Self

from lfree_bench.errors import NotApplicableError
from lfree_bench.model.equation import Equation
from lfree_bench.model.graph import Graph
from lfree_bench.model.integers import json_integers
from lfree_bench.reductions.section3_maximum.homogeneous import (
    construct_homogeneous,
    construct_sub_equation_free,
)
from lfree_bench.reductions.section3_maximum.inhomogeneous import construct_inhomogeneous
from lfree_bench.reductions.shared.colouring import three_colouring
from lfree_bench.reductions.shared.graph_map import GraphMap
from lfree_bench.reductions.shared.label_choice import Labels
from lfree_bench.reductions.shared.labelling import Labelling, require_buildable
from lfree_bench.reductions.shared.reduction import Reduction, Request
from lfree_bench.reductions.shared.standard_form import covered_equation
from lfree_bench.runtime.control import Control


def direct_map(labelling: Labelling) -> GraphMap:
    """The map of a labelling with one solution for each edge."""
    return GraphMap(labelling.graph, labelling.vertex_labels, tuple(e[0] for e in labelling.edge_labels))


def embed_subdivided(equation: Equation, graph: Graph, control: Control, avoided: Labels = ()) -> GraphMap:
    """Lemma 3.8 for any graph.

    An edge vw inside a colour becomes a path v-a-b-w through the other two colours. That raises the
    independence number by exactly one.
    """
    require_buildable(equation, graph.order + (equation.arity - 2) * len(graph.edges))
    colours = three_colouring(graph)
    paths = []
    for v, w in graph.edges:
        if colours[v] == colours[w]:
            a, b = len(colours), len(colours) + 1
            colours += [(colours[v] + 1) % 3, (colours[v] + 2) % 3]
            paths.append([(v, a), (a, b), (w, b)])
        else:
            paths.append([(v, w)])
    host = Graph.joining(range(len(colours)), (edge for path in paths for edge in path))
    labelled = direct_map(construct_inhomogeneous(equation, host, colours, control, avoided))
    labels, on_edge = labelled.vertex_labels, dict(zip(host.edges, labelled.edge_labels, strict=True))
    return GraphMap(
        graph,
        labels[: graph.order],
        tuple(tuple(label for edge in path for label in on_edge[edge]) for path in paths),
        tuple((path[0][0], labels[path[1][0]], labels[path[1][1]]) for path in paths if len(path) > 1),
    )


class MaximumReduction(Reduction):
    """Lemma 3.2 or 3.8. With `at_least`, the decision problem of Theorem 3.5."""

    name = "max"
    options: ClassVar[tuple[str, ...]] = ("at_least", "avoid")

    @classmethod
    def embed(cls, equation: Equation, request: Request) -> GraphMap:
        if not equation.homogeneous:
            return embed_subdivided(equation, request.graph, request.control, request.avoid or ())
        if request.avoid:
            raise NotApplicableError(
                f"only the inhomogeneous construction avoids a set, and {request.system} is homogeneous"
            )
        return direct_map(construct_homogeneous(equation, request.graph, request.control))

    @classmethod
    def build(cls, request: Request) -> Self:
        graph_map = cls.embed(covered_equation(request.system), request)
        given = {"at_least": request.at_least, "avoid": request.avoid and json_integers(request.avoid)}
        parameters = {key: value for key, value in given.items() if value not in (None, ())}
        threshold = None if request.at_least is None else request.at_least + graph_map.offset
        return cls((cls.instance_of(request, graph_map, graph_map.labels, parameters, threshold),), graph_map)

    def set_counts(self, edge_profile: Sequence[int]) -> tuple[int, ...]:
        """An edge's own labels are free in any choice, except all of them together with both ends."""
        equation = self.instance.problem.systems[0].single()
        if not equation.homogeneous:
            return super().set_counts(edge_profile)
        choices, edges = 2 ** (equation.arity - 2), len(self.graph_map.graph.edges)
        return (
            sum(sets * (choices - 1) ** j * choices ** (edges - j) for j, sets in enumerate(edge_profile)),
        )

    def describe(self) -> str:
        if self.instance.at_least is None:
            return f"independence number = size of the largest free subset - {self.offset}"
        return (
            f"the graph has an independent set of size {self.parameters['at_least']} exactly if the set has "
            f"a free subset of size {self.instance.at_least}"
        )


class SubEquationFreeReduction(MaximumReduction):
    """Lemma 3.6 and Corollary 3.7."""

    name = "sub-equation-free"
    options = ("at_least",)

    @classmethod
    def embed(cls, equation: Equation, request: Request) -> GraphMap:
        if not equation.homogeneous:
            raise NotApplicableError(
                f"sub-equations are defined for homogeneous equations only, and {request.system} is not one"
            )
        return direct_map(construct_sub_equation_free(equation, request.graph, request.control))
