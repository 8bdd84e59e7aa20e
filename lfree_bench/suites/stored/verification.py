"""Is a suite what its manifest says? Hashes and witnesses are checked, and answers on request."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.errors import InputError, Interrupted
from lfree_bench.formats.instances import read_instance
from lfree_bench.model.problem import Instance
from lfree_bench.solution_finder.finder import is_free
from lfree_bench.suites.stored.manifest import Entry, Manifest
from lfree_bench.suites.stored.witnesses import read_disjoint_solutions, read_witness


@dataclass(frozen=True, kw_only=True)
class SuiteCheck:
    """How many things were checked, and one line for each fault.

    `resolved` answers were found again. `proved` ones follow from their witness file, with no solver.
    """

    instances: int
    files: int
    witnesses: int
    resolved: int
    proved: int
    faults: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.faults

    def __bool__(self) -> bool:
        return self.ok

    def to_json(self) -> dict[str, Any]:
        return {"ok": self.ok, **vars(self), "faults": list(self.faults)}


def check_entry(manifest: Manifest, entry: Entry, solve_seconds: float | None) -> SuiteCheck:
    damaged = manifest.damaged_files(entry)
    faults = [f"{path} is {'changed' if manifest.file(path).exists() else 'missing'}" for path in damaged]
    witnessed = resolved = proved = False
    try:
        if entry.path not in damaged:
            instance = read_instance(manifest.file(entry.path))
            if entry.task == "decide" and instance.at_least is None:
                raise InputError("the decision has no threshold")
            if entry.cost is not None and entry.answer != len(instance.problem.elements) - entry.cost:
                faults.append("the stored cost does not fit the stored answer")
            if entry.witness and entry.witness not in damaged:
                faults += _witness_faults(entry, instance, read_witness(manifest.file(entry.witness)))
                if solutions := read_disjoint_solutions(manifest.file(entry.witness)):
                    faults += _bound_faults(entry, instance, solutions)
                witnessed, proved = True, bool(solutions) and not faults
            if solve_seconds is not None and entry.answer is not None:
                found = _solved_again(entry, instance, solve_seconds)
                resolved = found is not None
                if resolved and found != entry.answer:
                    faults.append("solving it again gives another answer than the stored one")
    except InputError as error:
        faults.append(str(error))
    return SuiteCheck(
        instances=1,
        files=len(entry.hashes),
        witnesses=witnessed,
        resolved=resolved,
        proved=proved,
        faults=tuple(f"{entry.name}: {fault}" for fault in faults),
    )


def _witness_faults(entry: Entry, instance: Instance, subset: frozenset[int]) -> Iterator[str]:
    if not subset <= set(instance.problem.elements):
        yield "the witness is not a subset of the instance"
    elif not is_free(instance.problem.on(subset)):
        yield "the witness is not free"
    if entry.task == "decide" and entry.answer is not None:
        agrees = (len(subset) >= (instance.at_least or 0)) == entry.answer
    else:
        agrees = len(subset) == (entry.lower_bound if entry.answer is None else entry.answer)
    if not agrees:
        yield f"the witness has {len(subset)} elements, which does not fit the stored answer"


def _bound_faults(entry: Entry, instance: Instance, solutions: list[list[int]]) -> Iterator[str]:
    problem, members = instance.problem, [x for one in solutions for x in set(one)]
    if len(set(members)) < len(members) or not set(members) <= set(problem.elements):
        yield "the stored solutions are not disjoint subsets of the instance"
    for one in solutions:
        if not any(len(one) == system.arity and problem.forbids(system, one) for system in problem.systems):
            yield "a stored solution does not solve the equation"
            break
    bound = len(problem.elements) - len(solutions)
    if entry.answer != (bound >= (instance.at_least or 0) if entry.task == "decide" else bound):
        yield f"the disjoint solutions allow {bound} elements, which does not fit the stored answer"


def _solved_again(entry: Entry, instance: Instance, seconds: float) -> int | None:
    try:
        if entry.task == "count":
            return count_problem(instance.problem, time_limit=seconds).count
        at_least = instance.at_least if entry.task == "decide" else None
        result = solve_problem(instance.problem, at_least=at_least, time_limit=seconds)
    except Interrupted:
        raise KeyboardInterrupt from None
    if entry.task == "decide":
        return result.answer
    # A larger subset refutes the stored optimum even if the search did not end.
    return result.size if result.settled or result.size > (entry.answer or 0) else None
