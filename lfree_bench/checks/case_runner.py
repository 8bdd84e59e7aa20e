"""Run one case to a verdict."""

from collections.abc import Callable

from lfree_bench.checks.approximation_check import check_approximation
from lfree_bench.checks.cases import Case, Outcome, Undecided
from lfree_bench.checks.count_check import check_count
from lfree_bench.checks.graph_and_set import Sides
from lfree_bench.checks.optimum_checks import check_maximum, check_proportion, check_sub_equation_free
from lfree_bench.checks.user_check import check_users
from lfree_bench.errors import BackendError, NotApplicableError, TooLargeError, VerificationError
from lfree_bench.reductions.section5_proportion.gadget_search import NoGadgetError
from lfree_bench.runtime.control import Stopped

# Each reduction's check, which returns what it established, and the task it puts to the back end.
CHECKS: dict[str, tuple[Callable[[Sides], str], str]] = {
    "max": (check_maximum, "max"),
    "sub-equation-free": (check_sub_equation_free, "max"),
    "approximation": (check_approximation, "max"),
    "proportion": (check_proportion, "decide"),
    "count": (check_count, "count"),
}


def run_case(case: Case) -> Outcome:
    """Only a check that reaches its end is a match.

    The paper's reductions claim a structure, so for them its failure is a mismatch. A user's claims only
    the optimum, which a set of another shape may well give.
    """
    outcome = Outcome.of(case)
    sides = Sides(case, outcome)
    try:
        outcome.detail = (check_users if case.product else CHECKS[case.reduction][0])(sides)
        outcome.verdict = "match"
    except VerificationError as error:
        outcome.verdict, outcome.detail = "mismatch", str(error)
    except (Undecided, NoGadgetError, TooLargeError, BackendError) as error:
        outcome.detail = str(error)
    except NotApplicableError as error:
        outcome.verdict, outcome.detail = "not-applicable", str(error)
    except Stopped:
        outcome.detail = "the time limit ran out while building the set"
    except MemoryError:
        outcome.detail = "out of memory"
    notes = [outcome.detail, *sides.structure_notes]
    if outcome.structure == "fails" and outcome.verdict != "mismatch":
        notes[1] = f"the structure fails: {notes[1]}"
        if not case.product:
            outcome.verdict, notes = "mismatch", notes[1:]
    elif outcome.structure == "holds" and outcome.verdict == "undecided":
        notes.append("the structure holds")
    if case.independence_number is not None and case.reduction != "count":
        if outcome.verdict == "match":
            notes.append("the independence number was given")
        elif outcome.verdict == "mismatch" and outcome.structure == "holds":
            notes.append("the structure holds, so doubt the given number")
    outcome.detail = "; ".join(notes)
    return outcome
