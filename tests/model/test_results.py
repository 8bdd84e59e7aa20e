from dataclasses import replace

import pytest

from lfree_bench import count
from lfree_bench.model.results import CountResult, Estimate, SequenceResult, Solution, SolveResult, Term

HUGE = 10**5000 + 7
RESULTS = [
    SolveResult(status="optimal", subset=(-HUGE,), upper_bound=1, backend="search", seconds=0),
    CountResult(status="exact", count=HUGE, by_size=(1, HUGE), backend="search", seconds=0),
    SequenceResult(status="complete", terms=(Term(1, HUGE),), seconds=0),
]


def test_a_huge_integer_is_shown_by_its_ends_and_its_length():
    solution = Solution(equation="x=y", variables=("x", "y"), values=(HUGE, HUGE))
    estimate = Estimate(status="estimated", nodes=HUGE, core_seconds=0, sampled_nodes=0, guesses=0, seconds=0)
    for result in (*RESULTS, solution, estimate):
        assert "...000000000007, 5,001 digits>" in repr(result) and len(repr(result)) < 300
    assert len(repr(count("x=2y", range(1, 30000)))) < 300


def test_an_ordinary_result_is_shown_as_the_call_that_makes_it():
    result = SequenceResult(status="complete", terms=(Term(1, 2**80),), seconds=0.5)
    assert eval(repr(result)) == result


@pytest.mark.parametrize("result", RESULTS)
def test_the_json_speaks_of_a_confirmation_only_if_one_was_tried(result):
    assert not {"confirmed_by", "confirmation"} & result.to_json().keys()
    tried = replace(result, confirmation="unconfirmed").to_json()
    assert (tried["confirmed_by"], tried["confirmation"]) == (None, "unconfirmed")
