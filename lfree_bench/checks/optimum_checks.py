"""Checks of the reductions that carry the independence number: Section 3 and Theorem 5.3."""

from contextlib import suppress
from math import ceil
from typing import Any

from lfree_bench.checks.cases import Undecided
from lfree_bench.checks.graph_and_set import Sides, require
from lfree_bench.checks.structure import map_faults, show_set, solution_sets
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import SolveResult
from lfree_bench.reductions.section3_maximum.homogeneous import label_bound, proper_sub_equations
from lfree_bench.reductions.section5_proportion.kappa import excluded_value
from lfree_bench.reductions.section5_proportion.proportion_reduction import (
    ProportionReduction,
    require_proportion,
)
from lfree_bench.reductions.shared.reduction import Reduction
from lfree_bench.reductions.shared.standard_form import covered_equation
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.solution_finder.finder import build_hypergraph, is_free, some_solutions

_DRAWABLE_VERTICES, _DRAWABLE_EDGES = 12, 18


def _confirm_map(sides: Sides, reduction: Reduction, problem: Problem) -> None:
    def faults(control: Control) -> list[str]:
        found = solution_sets(problem, build_hypergraph(problem, control))
        return map_faults(problem, found, sides.graph, reduction.graph_map)

    sides.confirm_structure(faults)


def compare_optima(sides: Sides, reduction: Reduction) -> SolveResult:
    """The structure, then Corollaries 3.3 and 3.4: both optima, and a witness carried each way."""
    outcome, problem = sides.outcome, reduction.instance.problem
    outcome.label_bound = label_bound(covered_equation(sides.case.system), len(problem.elements))
    _confirm_map(sides, reduction, problem)
    witness, result = sides.compare_sizes(problem, reduction.offset)
    if witness is not None:
        lifted = set(reduction.free_subset(witness))
        require(
            len(lifted) == len(witness) + reduction.offset
            and lifted <= set(problem.elements)
            and is_free(problem.on(lifted)),
            "a largest independent set does not map to a free subset of the right size",
        )
    vertices = sides.mapped_back(reduction, result.subset)
    sides.require_settled(result, reduction.offset)
    if sides.graph.order <= _DRAWABLE_VERTICES and 0 < len(sides.graph.edges) <= _DRAWABLE_EDGES:
        outcome.picture = _picture(reduction, vertices)
    return result


def _picture(reduction: Reduction, chosen: set[int]) -> dict[str, Any] | None:
    stored = reduction.graph_map.to_json()
    if stored["detours"]:
        return None
    return {key: stored[key] for key in ("edges", "vertex_labels", "edge_labels")} | {
        "chosen": sorted(chosen)
    }


def check_maximum(sides: Sides) -> str:
    reduction = sides.build("max")
    return f"largest free subset {compare_optima(sides, reduction).size}, less {reduction.offset}"


def check_sub_equation_free(sides: Sides) -> str:
    reduction = sides.build("sub-equation-free")
    parts = Problem(proper_sub_equations(sides.case.system.single()), reduction.instance.problem.elements)
    sides.confirm_structure(
        lambda _: [
            f"the set solves a proper sub-equation with {show_set(solution.values)}"
            for solution in some_solutions(parts, at_most=1)
        ]
    )
    size = compare_optima(sides, reduction).size
    return f"largest free subset {size}, less {reduction.offset}; no solution of a proper sub-equation"


def _build_proportion(sides: Sides, k: int) -> Reduction:
    """Lemma 5.2 claims a structure for the graph's labels with the padding and the free part of each copy."""
    settings = sides.settings
    reduction = sides.build(  # the search for a gadget runs solvers, so it takes the sides' limit
        "proportion",
        at_least=k,
        proportion=settings.proportion,
        gadget=settings.gadget,
        time_limit=settings.time_limit,
    )
    problem, claimed = reduction.instance.problem, {*reduction.graph_map.labels, *reduction.graph_map.padding}
    _confirm_map(sides, reduction, problem.on(claimed.intersection(problem.elements)))
    return reduction


def check_proportion(sides: Sides) -> str:
    """The instance must be a yes at the independence number and a no just above it."""
    outcome, proportion = sides.outcome, require_proportion(sides.settings.proportion)
    ProportionReduction.require_fits(covered_equation(sides.case.system), outcome.vertices, outcome.edges)
    try:
        alpha, _ = sides.independence_number()
    except Undecided:
        with suppress(Stopped):
            _build_proportion(sides, sides.graph.order // 2)  # any k shows the structure
        raise
    for k, expected in ((alpha, True), (alpha + 1, False)):
        reduction = _build_proportion(sides, k)
        problem = reduction.instance.problem
        threshold = ceil(proportion * len(problem.elements))
        require(reduction.instance.at_least == threshold, "the instance does not ask for the proportion")
        require(excluded_value(sides.case.system.single()) not in problem.elements, "the set holds S_L")
        result = sides.solve(problem, threshold)
        if result.answer is None:
            raise Undecided(f"the time limit ran out on the set for k = {k}")
        if result.answer != expected:
            outcome.found = f"above {alpha}" if result.answer else f"below {alpha}"
        require(result.answer == expected, f"the set says {'yes' if result.answer else 'no'} for k = {k}")
        if expected:
            require(
                len(sides.mapped_back(reduction, result.subset)) == k, f"the yes does not give {k} vertices"
            )
    outcome.found = alpha
    assert isinstance(reduction, ProportionReduction)
    return f"at {proportion}: yes for k = {alpha}, no for k = {alpha + 1}; {reduction.describe_gadget()}"
