"""The final check of a subset, by the quickest exact method. None of them is used to find subsets."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from lfree_bench.model.equation import System
from lfree_bench.model.limits import limit
from lfree_bench.model.problem import Problem
from lfree_bench.solution_finder import finder, join
from lfree_bench.solution_finder.split import best_split
from lfree_bench.solution_finder.sum_counts import SumCounter

# Rough costs in seconds. They choose the method, and tell a run how much time to keep for its check.
_PROBE, _JOINED, _HIT, _AT_ONCE = 1.5e-9, 6e-8, 1.5e-7, 0.02


def _finder_cost(problem: Problem, system: System) -> float:
    size = len(problem.elements)
    if len(system.equations) > 1 or system.arity < 3:
        steps = join.steps_needed(system, size)
        return inf if 32 * steps > limit("steps") else _JOINED * steps
    equation = system.equations[0]
    split = best_split(equation, size)
    if split.steps > limit("steps"):
        return inf
    # With `distinct`, the solutions that repeat a value are all met and thrown away.
    reach = sum(map(abs, equation.coefficients)) * (problem.elements[-1] - problem.elements[0]) + 1
    repeats = min(2**200, split.stored_sums * split.probed_sums // reach) if problem.distinct else 0
    return _PROBE * split.steps + _HIT * (split.stored_sums + repeats)


def _method(problem: Problem, system: System) -> tuple[float, Callable[[], bool]]:
    if len(problem.elements) < (system.arity if problem.distinct else 1):
        return 0.0, lambda: True
    methods = [(_finder_cost(problem, system), lambda: finder.is_free(replace(problem, systems=(system,))))]
    if methods[0][0] > _AT_ONCE and len(system.equations) == 1:
        counter = SumCounter(problem, system.equations[0])
        methods += [
            (counter.products_cost(), counter.by_products),
            (counter.subsets_cost(), counter.by_subsets),
        ]
    return min(methods, key=lambda method: method[0])


def check_seconds(problem: Problem) -> float:
    """Roughly what `holds_no_solution` takes. Infinite if it would be refused."""
    return sum(_method(problem, system)[0] for system in problem.systems)


def holds_no_solution(problem: Problem) -> bool:
    """`is_free`, by whichever exact method is the quickest for each equation."""
    return all(_method(problem, system)[1]() for system in problem.systems)
