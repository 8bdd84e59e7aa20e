"""What a run asserts, once its witness has been checked against the integers."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from lfree_bench.competition.judging.dialects.answer import Answer
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Instance
from lfree_bench.solution_finder.finder import some_solutions


@dataclass(frozen=True, kw_only=True)
class Claim:
    """`value` is the size claimed to be the optimum, the count, or the estimate.

    `witness_size` is set only for a subset that we found to be free. `lie` is a fault that the instance
    alone shows, and `garbled` is output that could not be read. `cost` is the objective as it was
    printed. `proof` is the fate of the proof of a "no", and `proof_note` why it was not accepted.
    `gave_up` means that the entrant said that it had stopped early, which explains an unusual exit code.
    """

    kind: Literal["none", "optimum", "yes", "no", "count", "estimate"] = "none"
    value: int | None = None
    witness_size: int | None = None
    lie: str = ""
    garbled: str = ""
    cost: str = ""
    proof: Literal["", "accepted", "rejected", "unchecked"] = ""
    proof_note: str = ""
    gave_up: bool = False


def examine(answer: Answer, task: str, instance: Instance) -> Claim:
    claim = Claim(garbled=answer.garbled, cost=answer.cost)
    if answer.status == "unsatisfiable":
        if task == "decide":
            return replace(claim, kind="no")
        return replace(claim, kind="no", lie="it says unsatisfiable, but the empty set is free")
    if task == "count":
        return claim if answer.count is None else _count_claim(answer.count, answer.exact, instance)

    if not instance.problem.elements and answer.status != "unknown" and not answer.garbled:
        # There is one subset and nothing to optimise, so solvers print neither a model nor a cost.
        answer = replace(answer, status="optimum", chosen=())
    size = answer.size if answer.chosen is None else len(answer.chosen)
    if task == "decide" and answer.status != "unknown":
        claim = replace(claim, kind="yes")
    elif answer.status == "optimum":
        claim = replace(claim, kind="optimum", value=size)
    if answer.chosen is None:
        return claim

    problem = instance.problem
    for solution in some_solutions(problem.on(problem.elements[i] for i in answer.chosen), at_most=1):
        values = ", ".join(map(to_decimal, solution.values))
        return replace(claim, lie=f"its subset is not free: ({values}) solves {solution.equation}"[:400])
    claim = replace(claim, witness_size=size)
    if answer.size not in (None, size):
        return replace(claim, lie=f"its cost says {answer.size} elements, but its subset has {size}")
    if claim.kind == "yes" and len(answer.chosen) < (instance.at_least or 0):
        return replace(claim, lie=f"its subset has {size} elements, not the {instance.at_least} asked for")
    return claim


def _count_claim(count: Decimal, exact: bool, instance: Instance) -> Claim:
    order = len(instance.problem.elements)
    # The exponent is looked at first, since an absurd count would take minutes to make into an integer.
    if count.adjusted() > order // 3 + 1 or (exact and not 1 <= int(count) <= 1 << order):
        problem = f"its count is not between 1 and 2^{order}"
        return Claim(kind="count", lie=problem) if exact else Claim(garbled=problem)
    return Claim(kind="count" if exact else "estimate", value=max(0, round(count)))
