"""From a problem to its solutions and its hypergraph."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from lfree_bench.errors import VerificationError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.hypergraph import PAD, Hypergraph, canonical_rows
from lfree_bench.model.limits import require_within
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import Solution
from lfree_bench.runtime.control import Control, kernels_loaded
from lfree_bench.solution_finder import join
from lfree_bench.solution_finder.matching import BATCH
from lfree_bench.solution_finder.split import best_split

_JOIN_COST = 32  # one step of the join, measured in steps of the kernel
_WORTH_CALLING_KERNEL = 10_000
_WORTH_LOADING_KERNEL = 1_000_000


def _use_kernel(system: System, size: int, modulus: int | None) -> bool:
    if len(system.equations) > 1 or system.has_congruence or system.arity < 3 or (modulus or 0) >= 2**62:
        return False
    threshold = _WORTH_CALLING_KERNEL if kernels_loaded() else _WORTH_LOADING_KERNEL
    return join.steps_needed(system, size) > threshold


def require_feasible(systems: Iterable[System], size: int, modulus: int | None = None) -> None:
    """Refuse at once if finding the solutions among `size` elements would exceed the limits."""
    require_within("elements", size, "the set")
    for system in systems:
        if _use_kernel(system, size, modulus):
            steps = best_split(system.single(), size).steps
        else:
            steps = _JOIN_COST * join.steps_needed(system, size)
        subject = f"an equation of {system.arity} variables on {size:,} elements"
        require_within("steps", steps, subject, "use fewer elements or variables")


def _counting_solutions(problem: Problem, system: System, batch: NDArray[np.integer]) -> NDArray[np.integer]:
    """Drop the solutions that are trivial or, with `distinct`, repeat a value."""
    if problem.distinct:
        keep = np.ones(batch.shape[1], bool)
        for position in range(1, len(batch)):
            keep &= (batch[:position] != batch[position]).all(axis=0)
        return batch[:, keep]
    if not all(equation.translation_invariant for equation in system.equations):
        return batch
    # In a trivial solution the first value occurs again, which spares most solutions the full test.
    trivial = (batch[1:] == batch[0]).any(axis=0)
    suspects = np.flatnonzero(trivial)
    if not len(suspects):
        return batch
    weights = [equation.coefficients for equation in system.equations]
    small = all(sum(map(abs, row)) < 2**63 for row in weights)
    matrix, values = np.array(weights, np.int64 if small else object), batch[:, suspects]
    for value in values:
        trivial[suspects] &= (matrix @ (values == value).astype(matrix.dtype) == 0).all(axis=0)
    return batch[:, ~trivial]


def _batches(
    problem: Problem, control: Control, keeping_all: bool
) -> Iterator[tuple[System, NDArray[np.integer], bool]]:
    """Each batch comes with its system, and with whether the kernel found it, and so only up to symmetry."""
    size = len(problem.elements)
    require_feasible(problem.systems, size, problem.modulus)
    for system in problem.systems if size else ():
        found: Iterator[NDArray[np.integer]]
        if by_kernel := _use_kernel(system, size, problem.modulus):
            from lfree_bench.solution_finder import halves

            found = halves.candidates(problem, system.single(), control, keeping_all)
        else:
            found = join.candidates(problem, system, control)
        for batch in found:
            yield system, _counting_solutions(problem, system, batch), by_kernel


def build_hypergraph(problem: Problem, control: Control | None = None) -> Hypergraph:
    """One edge for each set of values of a non-trivial solution. Vertex `i` is `problem.elements[i]`."""
    order = len(problem.elements)
    width = max(system.arity for system in problem.systems)
    parts, held = [np.empty((0, width), np.int32)], 0
    for _, batch, _ in _batches(problem, control or Control(), keeping_all=True):
        rows = canonical_rows(order, batch.T) if batch.shape[1] > BATCH // 2 else batch.T
        parts.append(np.full((len(rows), width), PAD, np.int32))
        parts[-1][:, : rows.shape[1]] = rows
        held += len(rows)
        require_within("solutions", held, "this set", "use a smaller one")
    rows = np.concatenate(parts)
    del parts
    return Hypergraph.from_rows(order, rows)


def _confirmed(problem: Problem, system: System, text: str, indices: Iterable[int]) -> Solution:
    values = tuple(problem.elements[i] for i in indices)
    if not problem.forbids(system, values):
        raise VerificationError(f"the solution finder reported a false solution of {system}")
    return Solution(equation=text, variables=system.variables, values=values)


def _reorderings(values: list[int], kinds: list[tuple[bool, int]], start: int = 0) -> Iterator[list[int]]:
    """Each different way to exchange the values from `start` on between places of the same kind."""
    if start == len(values):
        yield values
        return
    for place in {values[i]: i for i in range(start, len(values)) if kinds[i] == kinds[start]}.values():
        exchanged = values.copy()
        exchanged[start], exchanged[place] = values[place], values[start]
        yield from _reorderings(exchanged, kinds, start + 1)


def _with_symmetric(found: Iterable[list[int]], equation: Equation, size: int) -> Iterator[list[int]]:
    """Restore what the kernel skips: other orders of a half's like terms, and like halves exchanged."""
    split, coefficients = best_split(equation, size), equation.coefficients
    kinds = [(variable in split.stored, c) for variable, c in enumerate(coefficients)]
    alike = [-coefficients[v] for v in split.stored] == [coefficients[v] for v in split.probed]
    opposite = dict(zip(split.stored + split.probed, split.probed + split.stored, strict=True))
    for indices in found:
        yield from _reorderings(indices, kinds)
        if alike and equation.homogeneous:
            yield from _reorderings([indices[opposite[v]] for v in range(equation.arity)], kinds)


def all_solutions(problem: Problem, control: Control | None = None) -> Iterator[Solution]:
    """Every non-trivial solution once, confirmed from the definition, in bounded memory and no set order.

    1+2=3 and 2+1=3 are two solutions, though they give one edge of the hypergraph.
    """
    for system, batch, up_to_symmetry in _batches(problem, control or Control(), keeping_all=False):
        found: Iterator[list[int]] = (column.tolist() for column in batch.T)
        if up_to_symmetry:
            found = _with_symmetric(found, system.equations[0], len(problem.elements))
        text = str(system)
        for indices in found:
            yield _confirmed(problem, system, text, indices)


def some_solutions(problem: Problem, at_most: int = 10) -> tuple[Solution, ...]:
    """Non-trivial solutions with different sets of values, each confirmed from the definition."""
    found: dict[frozenset[int], Solution] = {}
    for system, batch, _ in _batches(problem, Control(), keeping_all=False):
        for indices in batch.T:
            solution = _confirmed(problem, system, str(system), indices)
            found.setdefault(frozenset(solution.values), solution)
            if len(found) >= at_most:
                return tuple(found.values())
    return tuple(found.values())


def is_free(problem: Problem) -> bool:
    return not some_solutions(problem, at_most=1)
