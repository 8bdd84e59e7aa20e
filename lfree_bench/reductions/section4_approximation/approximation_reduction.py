"""Lemma 4.1: a PTAS reduction from independent sets in graphs of maximum degree 3."""

from collections.abc import Iterable
from fractions import Fraction

from lfree_bench.errors import NotApplicableError
from lfree_bench.model.equation import Equation
from lfree_bench.model.graph import Graph
from lfree_bench.reductions.section3_maximum.inhomogeneous import construct_inhomogeneous
from lfree_bench.reductions.section3_maximum.maximum_reduction import MaximumReduction, direct_map
from lfree_bench.reductions.shared.colouring import components, is_k4, three_colouring
from lfree_bench.reductions.shared.graph_map import GraphMap
from lfree_bench.reductions.shared.reduction import Request
from lfree_bench.runtime.control import Control


class ApproximationReduction(MaximumReduction):
    """`embed` is the lemma's f, `vertices_of` its g, and `allowed_ratio` its alpha."""

    name = "approximation"
    options = ()

    @classmethod
    def embed(cls, equation: Equation, request: Request) -> GraphMap:
        if request.graph.max_degree > 3:
            raise NotApplicableError(
                "the approximation reduction needs a graph of maximum degree 3, and this one has a vertex "
                f"of degree {request.graph.max_degree}"
            )
        if equation.homogeneous:
            return super().embed(equation, request)
        return _embed_with_k4s_contracted(equation, request.graph, request.control)

    def vertices_of(self, free_subset: Iterable[int]) -> list[int]:
        """Corollary 3.4, then made maximal, so that it holds at least a quarter of the vertices."""
        return self.graph_map.extend(super().vertices_of(free_subset), range(self.graph_map.graph.order))

    @property
    def slope(self) -> int:
        """6(l-2) + 1: the most by which g can multiply a relative error."""
        return 6 * (self.instance.problem.systems[0].arity - 2) + 1

    def allowed_ratio(self, error: Fraction) -> Fraction:
        """A free subset within this factor of the best gives an independent set within 1 + `error`."""
        return 1 + error / self.slope

    def describe(self) -> str:
        return (
            f"{super().describe()}; a free subset within a factor 1 + e/{self.slope} of the largest gives "
            "an independent set within 1 + e"
        )


def _embed_with_k4s_contracted(equation: Equation, graph: Graph, control: Control) -> GraphMap:
    """Lemma 3.8 needs three colours, which by Brooks' theorem only a K4 component can prevent.

    Subdividing it would break the lemma's bound of six edges for each vertex of a maximal independent set.
    Its four vertices share one label instead, since every maximal independent set has just one of them.
    """
    leader = list(range(graph.order))
    for component in components(graph):
        if is_k4(graph, component):
            for v in component:
                leader[v] = component[0]
    number = {v: i for i, v in enumerate(sorted(set(leader)))}
    host = Graph.joining(number, ((number[v], number[w]) for v, w in graph.edges if leader[v] != leader[w]))
    labelled = direct_map(construct_inhomogeneous(equation, host, three_colouring(host), control))
    remaining = iter(labelled.edge_labels)
    return GraphMap(
        graph,
        tuple(labelled.vertex_labels[number[v]] for v in leader),
        tuple(() if leader[v] == leader[w] else next(remaining) for v, w in graph.edges),
    )
