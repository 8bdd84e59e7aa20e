"""The reductions by name: build one from a graph, or restore one from its stored instances."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import isqrt
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.formats.graphs import named
from lfree_bench.model.equation import System
from lfree_bench.model.graph import Graph
from lfree_bench.model.problem import Instance
from lfree_bench.reductions.section3_maximum.maximum_reduction import (
    MaximumReduction,
    SubEquationFreeReduction,
)
from lfree_bench.reductions.section4_approximation.approximation_reduction import ApproximationReduction
from lfree_bench.reductions.section5_proportion.proportion_reduction import ProportionReduction
from lfree_bench.reductions.section6_counting.counting_reduction import CountingReduction
from lfree_bench.reductions.shared.graph_map import GraphMap
from lfree_bench.reductions.shared.reduction import Reduction, Request
from lfree_bench.reductions.shared.standard_form import covered_equation
from lfree_bench.runtime.control import Control

_KINDS: tuple[type[Reduction], ...] = (
    MaximumReduction,
    SubEquationFreeReduction,
    ApproximationReduction,
    ProportionReduction,
    CountingReduction,
)
REDUCTIONS = {kind.name: kind for kind in _KINDS}


def get_reduction(name: str) -> type[Reduction]:
    if name not in REDUCTIONS:
        raise InputError(f"there is no reduction named {name!r}; choose from {', '.join(REDUCTIONS)}")
    return REDUCTIONS[name]


def require_reducible(name: str, system: System, source: Any, complement: bool) -> None:
    """If `source` names a graph, such as cubic:200000, refuse it for its size before it is generated."""
    if not isinstance(source, str) or (size := named.size(source)) is None:
        return
    vertices, edges = size
    if complement:
        edges = vertices * (vertices - 1) // 2 - edges
    if isinstance(edges, Fraction):  # a mean; falling ten standard deviations short has a chance below e^-50
        edges = int(edges) - 10 * (isqrt(int(edges)) + 1)
    get_reduction(name).require_fits(covered_equation(system), vertices, max(0, edges))


def build_reduction(
    name: str,
    system: System,
    graph: Any,
    *,
    seed: int = 0,
    at_least: int | None = None,
    proportion: Fraction | None = None,
    gadget: Iterable[int] | None = None,
    avoid: Iterable[int] | None = None,
    time_limit: float | None = None,
    in_haste: bool = False,
) -> Reduction:
    """Build and verify a reduction of `graph`, a simple networkx graph or a `Graph`.

    `at_least` asks whether the graph has an independent set of that size; `proportion` needs it. The result
    depends on the arguments and the limits on size alone; `time_limit` raises `Stopped` when it runs out.
    """
    kind = get_reduction(name)
    given = {"at_least": at_least, "proportion": proportion, "gadget": gadget, "avoid": avoid}
    for option, value in given.items():
        if value is not None and option not in kind.options:
            raise InputError(f"--{option.replace('_', '-')} does not apply to the {name} reduction")
    if at_least is not None and at_least < 0:
        raise InputError(f"the size of independent set to ask for cannot be negative, and is {at_least}")
    request = Request(
        system=system,
        graph=Graph.of(graph),
        control=Control(time_limit, seed=seed),
        at_least=at_least,
        proportion=proportion,
        gadget=None if gadget is None else tuple(sorted(set(gadget))),
        avoid=None if avoid is None else tuple(sorted(set(avoid))),
        in_haste=in_haste,
    )
    return kind.build(request)


def restore_reduction(instances: Sequence[Instance]) -> Reduction:
    """The reduction that wrote these instances, from their provenance alone."""
    if not instances or any("graph_map" not in instance.provenance for instance in instances):
        raise InputError("only an instance written by a reduction holds a map back to a graph")
    first = instances[0]
    for other in instances[1:]:
        same_map = other.provenance["graph_map"] == first.provenance["graph_map"]
        if not same_map or other.problem.systems != first.problem.systems:
            raise InputError("those instances come from different reductions")
    try:
        graph_map = GraphMap.from_json(first.provenance["graph_map"])
        reduction = get_reduction(first.provenance["reduction"])(tuple(instances), graph_map)
        reduction.describe()  # reads the parameters, so that damage to them shows here
    except InputError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"the instance's map back to the graph is damaged ({error})") from None
    if not all(set(graph_map.labels) <= set(instance.problem.elements) for instance in instances):
        raise InputError("the instance's elements have changed since its map back to the graph was made")
    return reduction
