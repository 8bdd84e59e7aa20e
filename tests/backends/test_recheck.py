"""What a back end says is checked before anyone sees it, and a back end that fails says so."""

import os

import pytest

from lfree_bench import count, sequence, solve
from lfree_bench.backends import dispatch, own_search
from lfree_bench.backends.engine import solve_problem
from lfree_bench.backends.interface import Question
from lfree_bench.errors import BackendError, VerificationError
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.runtime.processes import call_in_worker
from lfree_bench.search.bounds import Progress, Tally
from lfree_bench.search.intervals.interval_search import Interval


def claim(monkeypatch, *reports):
    monkeypatch.setattr(own_search, "maximise", lambda question, report: [report(one) for one in reports])


@pytest.mark.parametrize(
    "reports",
    [
        [Progress((0, 1, 2), 3)],
        [Progress((0, 0, 1), 3)],
        [Progress((0, 1, 3)), Progress(upper=2)],
    ],
    ids=["a solution", "a repeated element", "a bound below its own subset"],
)
@pytest.mark.parametrize("at_least", [None, 3])
def test_a_false_claim_is_withheld(monkeypatch, reports, at_least):
    claim(monkeypatch, *reports)
    with pytest.raises(VerificationError):
        solve("ap3", range(1, 6), at_least=at_least, backend="search")
    with pytest.raises(VerificationError):
        solve_problem(Hypergraph.from_edges(5, [[0, 1, 2]]), at_least=at_least, backend="search")


def test_a_withheld_answer_prints_nothing_and_exits_with_1(lfree, monkeypatch):
    claim(monkeypatch, Progress((0, 1, 2), 3))
    outcome = lfree("solve", "-e", "ap3", "1..5", "--backend", "search", "--json")
    assert (outcome.code, outcome.out) == (1, "") and "not free" in outcome.err


def test_the_check_uses_the_equations_and_not_the_hypergraph(monkeypatch):
    monkeypatch.setattr(Question, "hypergraph", Hypergraph.from_edges(5, []))
    with pytest.raises(VerificationError):
        solve("ap3", range(1, 6), backend="rc2")


def test_a_subset_without_a_matching_bound_is_not_called_optimal(monkeypatch):
    claim(monkeypatch, Progress((0, 1, 3, 4)))
    result = solve("ap3", range(1, 6), backend="search")
    assert (result.status, result.size, result.upper_bound, result.settled) == ("feasible", 4, 5, False)


def test_listed_sets_are_checked(monkeypatch):
    monkeypatch.setattr(own_search, "count", lambda *_: Tally(2, size=3, subsets=((0, 1, 3), (1, 2, 3))))
    with pytest.raises(VerificationError):
        count("ap3", range(1, 5), list_sets=True, backend="search")


def test_the_sets_behind_a_sequence_are_checked(monkeypatch):
    def take_everything(interval):
        interval.best = tuple(range(len(interval.optima)))
        interval.optima.append(len(interval.best))

    monkeypatch.setattr(Interval, "extend", take_everything)
    monkeypatch.setattr(dispatch, "maximise", lambda _, one, report: report(Progress((*range(one.order),))))
    for backend in ("search", "rc2"):
        seen = {}
        with pytest.raises(VerificationError):
            sequence("ap3", 5, backend=backend, on_term=seen.__setitem__)
        assert seen == {1: 1, 2: 2}


def test_a_solver_that_dies_or_raises_is_an_error_and_the_next_call_works():
    with pytest.raises(BackendError, match="exit code 7"):
        call_in_worker(os._exit, 7, control=Control())
    with pytest.raises(BackendError, match="TypeError"):
        call_in_worker(os.strerror, "text", control=Control())
    assert call_in_worker(os.getppid, control=Control()) == os.getpid()
