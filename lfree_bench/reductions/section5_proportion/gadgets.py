"""The set S of Theorem 5.3, whose largest free subset S' is a small proportion of it."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from lfree_bench.backends.engine import solve_problem
from lfree_bench.errors import InputError, NotApplicableError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import SolveResult
from lfree_bench.reductions.section5_proportion.kappa import excluded_value
from lfree_bench.reductions.shared.label_choice import Labels
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.solution_finder.finder import build_hypergraph


@dataclass(frozen=True)
class Gadget:
    """S and S', both ascending."""

    elements: Labels
    free: Labels

    @property
    def ratio(self) -> Fraction:
        return Fraction(len(self.free), len(self.elements))


def _settled(result: SolveResult) -> SolveResult:
    if not result.settled:
        raise Stopped
    return result


def largest_free(equation: Equation, elements: Labels, control: Control) -> Labels:
    """Some largest free subset, proved so by the solver."""
    problem = Problem((System.of(equation),), elements)
    return _settled(solve_problem(problem, time_limit=control.remaining, threads=1)).subset


def prove_gadget(equation: Equation, elements: Labels, control: Control) -> Gadget:
    """S with the first of its largest free subsets in lexicographic order.

    The instance depends on S', so S' must not depend on which subset a solver happens to find.
    """
    problem = Problem((System.of(equation),), elements)
    hypergraph = build_hypergraph(problem, control)
    witness = {problem.elements.index(s) for s in largest_free(equation, elements, control)}
    size, edges = len(witness), [set(edge) for edge in hypergraph.edges()]
    for vertex in range(hypergraph.order):
        trial = {v for v in witness if v < vertex} | {vertex}
        if vertex in witness or any(edge <= trial for edge in edges):
            continue
        later = hypergraph.induced(np.arange(vertex + 1, hypergraph.order), given=trial)
        result = solve_problem(later, at_least=size - len(trial), time_limit=control.remaining, threads=1)
        if _settled(result).answer:
            witness = trial | {vertex + 1 + v for v in result.subset}
    return Gadget(problem.elements, tuple(problem.elements[v] for v in sorted(witness)))


def given_gadget(equation: Equation, elements: Labels, proportion: Fraction, control: Control) -> Gadget:
    """The user's S, once its ratio is proved to be below the proportion."""
    if not elements:
        raise InputError("the gadget is empty")
    if (excluded := excluded_value(equation)) is not None and excluded in elements:
        raise NotApplicableError(
            f"the gadget cannot hold {to_decimal(excluded)}, which is a solution on its own"
        )
    gadget = prove_gadget(equation, elements, control)
    if gadget.ratio >= proportion:
        raise NotApplicableError(
            f"the gadget has a free subset with {len(gadget.free)} of its {len(gadget.elements)} elements, "
            f"and that ratio must be below the proportion {proportion}"
        )
    return gadget
