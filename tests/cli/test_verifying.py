import json
from itertools import islice

import pytest

from lfree_bench.api.verifying import solutions
from lfree_bench.errors import TooLargeError


def test_all_lists_every_solution_and_not_just_ten(lfree):
    expected = sorted((x, y, x + y) for x in range(1, 13) for y in range(1, 13 - x))
    outcome = lfree("verify", "-e", "x+y=z", "1..12", "--all", "--json")
    listed = sorted(tuple(found["values"].values()) for found in json.loads(outcome.out)["solutions"])
    assert (outcome.code, listed) == (1, expected)
    assert lfree("verify", "-e", "x+y=z", "1..12", "--all").out.count("holds at") == len(expected)
    assert lfree("verify", "-e", "x+y=z", "1,3", "--all").out == "free\n"


def test_solutions_come_one_by_one_from_a_set_that_has_too_many_to_hold():
    first = list(islice(solutions("x+y=z", range(1, 30_000)), 50))
    assert len({found.values for found in first}) == 50
    assert all(x + y == z for x, y, z in (found.values for found in first))


def test_a_hopeless_listing_is_refused_before_it_is_iterated():
    with pytest.raises(TooLargeError):
        solutions("b6", range(1000))


def test_a_file_of_several_sets_gets_a_verdict_for_each(lfree, tmp_path):
    path = tmp_path / "sets.txt"
    path.write_text("A = {1, 4}\nB = {2, 4}\n")
    outcome = lfree("verify", "-e", "x+y=z", path)
    assert (outcome.code, outcome.out) == (1, "A: free\nB: not free\nx+y=z holds at x=2, y=2, z=4\n")
    printed = json.loads(lfree("verify", "-e", "x+y=z", path, "--json").out)
    assert [(one["name"], one["free"]) for one in printed["sets"]] == [("A", True), ("B", False)]
    assert printed["free"] is False
    assert lfree("verify", "-e", "x+y=z", f"{path}:A").code == 0
    assert "holds 2 sets: choose one" in lfree("solve", "-e", "x+y=z", path).err


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        (["-e", "x+y\u22610 (mod 7)", "--distinct", "1..50"], 23),
        (["-e", "x+y=0", "--mod", "7", "--distinct", "1..50"], 4),
        (["-e", "|x-y|=4", "-e", "|x-y|=7", "1..1989"], 905),
    ],
)
def test_questions_as_people_put_them_get_their_known_answers(lfree, arguments, size):
    assert json.loads(lfree("solve", *arguments, "--json").out)["size"] == size


def test_a_congruence_is_refused_where_it_has_no_meaning(lfree):
    assert "modulus divides" in lfree("verify", "-e", "x+y=z (mod 7)", "--mod", "10", "1,2").err
    assert "is a congruence" in lfree("reduce", "-e", "x+y=z (mod 7)", "cycle:5", "--out", "-").err
