"""Large problems get a subset and a bound, and a stopped run loses neither."""

import random
import threading

import brute
import pytest
from random_problems import random_problem

from lfree_bench import TooLargeError, audit, solve, verify
from lfree_bench.backends import auto, dispatch
from lfree_bench.backends.engine import solve_problem
from lfree_bench.model.limits import limits
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.runtime.deadlines import call_until
from lfree_bench.search.bounds import Progress
from lfree_bench.search.large_sets import cooling

MIAN_CHOWLA_TO_1000 = 27  # OEIS A005282


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(cooling, "_FIRST_WORK", 2_000)
    monkeypatch.setattr(auto.heuristics, "_SMALL_SET_WORK", 2_000)


def is_maximal(equation, elements, subset):
    return not any(verify(equation, [*subset, x]) for x in elements if x not in subset)


def test_a_construction_that_meets_a_bound_needs_no_list_of_solutions():
    with limits(solutions=1):
        result = solve("sum-free", range(1, 100_001))
    assert (result.status, result.size) == ("optimal", 50_000)


def test_a_decision_is_settled_by_heuristics_and_bounds():
    assert solve("sidon", range(1, 10_001), at_least=100).answer is True
    assert solve("sidon", range(1, 10_001), at_least=112).answer is False


def test_heuristics_before_the_exact_search_change_no_answer(monkeypatch, brief):
    for name in ("_SMALL", "_SHORT_INTERVAL", "_DENSE"):
        monkeypatch.setattr(auto, name, -1)
    rng = random.Random(1)
    for problem in (random_problem(rng, most=9) for _ in range(60)):
        optimum, result = max(map(len, brute.free_subsets(problem))), solve_problem(problem, threads=1)
        assert (result.status, result.size) == ("optimal", optimum), problem


@pytest.mark.parametrize("backend", ["auto", "search", "cpsat"])
@pytest.mark.parametrize("ending", [Stopped, TooLargeError("too many solutions")])
def test_a_run_that_ends_early_returns_a_maximal_subset_and_its_bound(monkeypatch, backend, ending):
    def stopped(name, question, report):
        report(Progress((5, 700), 500))
        raise ending

    monkeypatch.setattr(dispatch, "maximise", stopped)
    monkeypatch.setattr("lfree_bench.backends.engine._GRACE_SECONDS", 60)
    result = solve("sidon", range(1, 1001), backend=backend)
    assert (result.status, result.upper_bound) == ("feasible", 500) and result.size >= MIAN_CHOWLA_TO_1000
    assert is_maximal("sidon", range(1, 1001), result.subset)


def test_the_limit_on_solutions_refuses_only_the_libraries(brief):
    with limits(solutions=1000):
        for backend in ("auto", "search"):
            result = solve("x+y=4z", range(1, 601), backend=backend)
            assert result.status == "feasible" and 200 < result.size < result.upper_bound
        with pytest.raises(TooLargeError):
            solve("x+y=4z", range(1, 601), backend="rc2")


def test_a_step_that_cannot_be_interrupted_is_left_behind():
    released = threading.Event()
    with pytest.raises(Stopped):
        call_until(released.wait, Control(0.01))
    released.set()
    assert call_until(lambda: 7, Control(60)) == 7


def test_a_ledger_of_a_wide_equation_is_audited(tmp_path):
    result = solve("a+b+c=d+e+f", range(1, 101), ledger=tmp_path / "ledger.jsonl")
    audited = audit(tmp_path / "ledger.jsonl")
    assert audited.complete and audited.result.size == result.size == 7
