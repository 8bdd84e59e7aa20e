"""What `auto` looks at to choose a method."""

from typing import TYPE_CHECKING

from lfree_bench.backends.interface import Question
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem

if TYPE_CHECKING:
    from lfree_bench.search.intervals.interval_search import Interval

_DENSE = 1 / 12  # edges for each square of the order; three-term progressions in an interval have 1/4
_DENSE_FOR_WINDOWS = 1 / 9  # between five-term and six-term progressions
_LARGEST_DENSE_GRAPH = 1_000


def has_only_small_sets(question: Question) -> bool:
    """Under such equations no free set has positive density, by Roth's and Szemerédi's theorems."""
    problem = question.source
    return isinstance(problem, Problem) and all(
        equation.homogeneous and equation.translation_invariant
        for system in problem.systems
        for equation in system.equations
    )


def search_suffices(question: Question, part: Hypergraph) -> bool:
    if part.rank == 2:
        return part.order <= _LARGEST_DENSE_GRAPH and part.size >= _DENSE * part.order**2
    return has_only_small_sets(question) and part.size >= _DENSE * part.order**2


def interval_suffices(question: Question, interval: "Interval") -> bool:
    if interval.symmetry.progressions or interval.symmetry.rulers:
        return True
    return has_only_small_sets(question) and search_suffices(question, interval.windows.at_least(2))


def windows_suffice(question: Question, interval: "Interval") -> bool:
    """Are solutions so dense that no relaxation could vie with the optima of the shorter intervals?"""
    if interval.symmetry.progressions or interval.symmetry.rulers:
        return True
    sample = interval.windows.at_least(2)
    return has_only_small_sets(question) and sample.size >= _DENSE_FOR_WINDOWS * sample.order**2
