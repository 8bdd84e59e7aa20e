"""Run one case to a verdict."""

from collections.abc import Callable

from lfree_bench.checks.approximation_check import check_approximation
from lfree_bench.checks.cases import Case, Outcome
from lfree_bench.checks.count_check import check_count
from lfree_bench.checks.graph_and_set import Sides, Undecided
from lfree_bench.checks.optimum_checks import check_maximum, check_proportion, check_sub_equation_free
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
    """Only a check that reaches its end is a match. A construction that fails its own test is a mismatch."""
    outcome = Outcome.of(case)
    try:
        outcome.detail = CHECKS[case.reduction][0](Sides(case, outcome))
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
    return outcome
