"""Is a set free?"""

from typing import Any

from lfree_bench.api.inputs import as_instance
from lfree_bench.model.results import VerifyResult
from lfree_bench.solutions.finder import some_solutions


def verify(
    equations: Any, elements: Any = None, *, distinct: bool = False, modulus: int | None = None
) -> VerifyResult:
    """Is the set free? The result is true if so, and otherwise holds up to ten solutions.

    >>> verify("x+y=z", [1, 3, 4]).solutions[0].values
    (1, 3, 4)
    """
    problem = as_instance(equations, elements, distinct=distinct, modulus=modulus).problem
    return VerifyResult(solutions=some_solutions(problem))
