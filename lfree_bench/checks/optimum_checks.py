"""Checks of the reductions that carry the independence number: Section 3 and Theorem 5.3."""

from math import ceil
from typing import Any

from lfree_bench.checks.graph_and_set import Sides, Undecided, require
from lfree_bench.graph_solvers import graph_answers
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
from lfree_bench.solutions.finder import is_free

_DRAWABLE_VERTICES, _DRAWABLE_EDGES = 12, 18


def compare_optima(sides: Sides, reduction: Reduction) -> SolveResult:
    """Corollaries 3.3 and 3.4: both optima, and a witness carried each way."""
    outcome, problem = sides.outcome, reduction.instance.problem
    outcome.label_bound = label_bound(covered_equation(sides.case.system), len(problem.elements))
    witness = sides.ask_graph(graph_answers.maximum_independent_set)
    outcome.expected = len(witness)
    result = sides.solve(problem)
    least, most = result.size - reduction.offset, result.upper_bound - reduction.offset
    if result.settled:
        outcome.found = least
    span = str(least) if result.settled else f"{max(0, least)} to {min(most, sides.graph.order)}"
    require(least <= len(witness) <= most, f"the set gives {span} where the graph gives {len(witness)}")
    lifted = set(reduction.free_subset(witness))
    require(
        len(lifted) == len(witness) + reduction.offset
        and lifted <= set(problem.elements)
        and is_free(problem.on(lifted)),
        "a largest independent set does not map to a free subset of the right size",
    )
    vertices = sides.mapped_back(reduction, result.subset)
    if not result.settled:
        raise Undecided(f"the time limit ran out on the set, which gives {span}")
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
    size = compare_optima(sides, reduction).size
    parts = proper_sub_equations(sides.case.system.single())
    require(
        is_free(Problem(parts, reduction.instance.problem.elements)), "the set solves a proper sub-equation"
    )
    return f"largest free subset {size}, less {reduction.offset}; no solution of a proper sub-equation"


def check_proportion(sides: Sides) -> str:
    """The instance must be a yes at the independence number and a no just above it."""
    outcome, proportion = sides.outcome, require_proportion(sides.settings.proportion)
    alpha = outcome.expected = len(sides.ask_graph(graph_answers.maximum_independent_set))
    for k, expected in ((alpha, True), (alpha + 1, False)):
        reduction = sides.build("proportion", at_least=k, proportion=proportion, gadget=sides.settings.gadget)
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
