import pytest
from stored_competitions import optimum, question, run, setup

from lfree_bench.competition.judging.verdicts import judge

YES, NO = {"kind": "yes", "witness_size": 5}, {"kind": "no"}
DECIDE = {"task": "decide", "at_least": 5}


def count(value, kind="count"):
    return {"kind": kind, "value": value}


@pytest.mark.parametrize(
    ("known", "claims", "expected", "suite_at_fault"),
    [
        ({"answer": 5}, [optimum(5), optimum(4), {"witness_size": 5}], "correct wrong unknown", False),
        ({"answer": 5}, [count(5, "optimum"), count(6, "optimum")], "unconfirmed wrong", False),
        ({"answer": 5}, [optimum(5) | {"ending": "wall-limit"}], "timeout", False),
        ({"answer": 5}, [optimum(5), optimum(6)], "wrong unconfirmed", True),
        ({}, [optimum(5), optimum(5)], "unconfirmed unconfirmed", False),
        ({}, [optimum(5), {"witness_size": 6, "ending": "cpu-limit"}], "wrong timeout", False),
        ({}, [optimum(5), count(6, "optimum")], "unconfirmed unconfirmed", False),
        ({}, [optimum(20)], "correct", False),
        ({"lower_bound": 5, "upper_bound": 7}, [optimum(4), optimum(6)], "wrong unconfirmed", False),
        ({"lower_bound": 5, "upper_bound": 7}, [optimum(7)], "correct", False),
        ({"upper_bound": 7}, [optimum(8)], "unconfirmed", True),
        (DECIDE | {"answer": True}, [YES, NO, {"kind": "yes"}], "correct wrong unconfirmed", False),
        (DECIDE | {"answer": True}, [NO | {"ending": "wall-limit"}], "wrong", False),
        (DECIDE | {"answer": False}, [NO, {"kind": "yes"}], "correct wrong", False),
        (DECIDE | {"answer": False}, [NO, YES], "wrong correct", True),
        (DECIDE, [NO, NO], "unconfirmed unconfirmed", False),
        (DECIDE, [NO, YES], "wrong correct", False),
        ({"task": "count", "answer": 10**40}, [count(10**40), count(10**40 + 1)], "correct wrong", False),
        (
            {"task": "count", "answer": 70},
            [count(70, "estimate"), count(9, "estimate")],
            "unknown unknown",
            False,
        ),
        ({"task": "count"}, [count(70), count(71)], "unconfirmed unconfirmed", False),
        ({"task": "count", "lower_bound": 71}, [count(70), count(71)], "wrong unconfirmed", False),
    ],
)
def test_claims_are_judged_by_the_suite_and_by_each_others_witnesses(known, claims, expected, suite_at_fault):
    runs = [run(str(number), **claim) for number, claim in enumerate(claims)]
    judgement = judge(setup([question(**known)], [one.solver for one in runs]), runs)
    assert [one.verdict for one in judgement.runs] == expected.split()
    assert bool(judgement.truths["i"].fault) == suite_at_fault


def test_the_anytime_score_is_measured_against_the_best_subset_of_anyone():
    runs = [run("a", witness_size=16), run("b", witness_size=11), run("c"), run("d", **optimum(15))]
    assert [one.score for one in judge(setup([question()], "abcd"), runs).runs] == [1, 5 / 10, 0, 0]
