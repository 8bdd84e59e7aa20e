"""Is a set free, and if not, what are its solutions?"""

from collections.abc import Iterator
from typing import Any

from lfree_bench.api.inputs import as_instance
from lfree_bench.model.results import Solution, VerifyResult
from lfree_bench.solution_finder.finder import all_solutions, require_feasible, some_solutions


def verify(
    equations: Any, elements: Any = None, *, distinct: bool = False, modulus: int | None = None
) -> VerifyResult:
    """Is the set free? The result is true if so, and otherwise holds up to ten solutions.

    >>> verify("x+y=z", [1, 3, 4]).solutions[0].values
    (1, 3, 4)
    """
    problem = as_instance(equations, elements, distinct=distinct, modulus=modulus).problem
    return VerifyResult(solutions=some_solutions(problem))


def solutions(
    equations: Any, elements: Any = None, *, distinct: bool = False, modulus: int | None = None
) -> Iterator[Solution]:
    """Every non-trivial solution in the set, as it is found and in no fixed order. None is held in memory.

    >>> sorted(solution.values for solution in solutions("x+y=z", [1, 2, 3]))
    [(1, 1, 2), (1, 2, 3), (2, 1, 3)]
    """
    problem = as_instance(equations, elements, distinct=distinct, modulus=modulus).problem
    require_feasible(problem.systems, len(problem.elements), problem.modulus)  # now, not at the first item
    return all_solutions(problem)
