"""The graph's own answers, by code that shares nothing with the solvers and counters of sets.

Everything here is plain Python on the graph, so an error in the solution finder, the presolve or any
back end cannot show on both sides of a check. Each function takes a `Graph` or a simple networkx graph, and
raises `Stopped` when its control runs out.
"""

from collections.abc import Hashable
from typing import Any

from lfree_bench.errors import VerificationError
from lfree_bench.graph_solvers.branch_and_bound import largest_independent_set
from lfree_bench.graph_solvers.frontier_sweep import weighted_subsets
from lfree_bench.model.graph import Graph
from lfree_bench.runtime.control import Control


def maximum_independent_set(graph: Any, control: Control | None = None) -> tuple[Hashable, ...]:
    """The nodes of one largest independent set; always the same one."""
    numbered = Graph.of(graph)
    chosen = largest_independent_set(numbered, control or Control())
    if any(v in chosen and w in chosen for v, w in numbered.edges):
        raise VerificationError("the search on the graph returned a set that is not independent")
    return tuple(numbered.nodes[v] for v in sorted(chosen))


def independence_number(graph: Any, control: Control | None = None) -> int:
    return len(maximum_independent_set(graph, control))


def independent_sets_by_size(graph: Any, control: Control | None = None) -> tuple[int, ...]:
    """The number of independent sets of each size from 0 to the independence number."""
    numbered = Graph.of(graph)
    base = 2 << numbered.order
    return _digits(weighted_subsets(numbered, base, 0, control or Control()), base)


def edge_profile(graph: Any, control: Control | None = None) -> tuple[int, ...]:
    """For each j from 0 to |E|, the number of sets of vertices that span exactly j edges."""
    numbered = Graph.of(graph)
    base = 2 << numbered.order
    return _digits(weighted_subsets(numbered, 1, base, control or Control()), base)


def _digits(value: int, base: int) -> tuple[int, ...]:
    """No coefficient exceeds 2^n, so a polynomial's value at 2^(n+1) spells them out."""
    bits = base.bit_length() - 1
    return tuple((value >> start) & (base - 1) for start in range(0, value.bit_length(), bits))
