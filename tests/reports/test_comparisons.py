import json
from dataclasses import replace

import pytest
from stored_competitions import optimum, question, run, setup, simulated

from lfree_bench.api.reporting import report
from lfree_bench.competition import store
from lfree_bench.competition.judging.verdicts import judge
from lfree_bench.reports.comparisons import compare, count_pairs, with_separation
from lfree_bench.reports.rankings import ranking_notes
from lfree_bench.reports.scores import results_table, score_tasks
from lfree_bench.reports.spreadsheets import read_csv


def compared(made_up, runs):
    [scores] = tasks = score_tasks(made_up, results_table(judge(made_up, runs)), "wall")
    return scores, compare(scores, count_pairs(tasks))


def timed(seconds, repeats=1):
    """`seconds` has each entrant's time on each instance, or None for a time-out."""
    runs = [
        run(solver, f"i{number}", time or 10, "exit" if time else "wall-limit", repeat, **optimum(5))
        for solver, times in seconds.items()
        for number, time in enumerate(times)
        for repeat in range(1, repeats + 1)
    ]
    names = dict.fromkeys(one.instance for one in runs)
    return setup([question(name, answer=5) for name in names], seconds, repeats), runs


def winners(slowness, trials, **options):
    """For each simulated competition, the entrants that it finds faster than another."""
    competitions = (simulated(slowness, seed=seed, **options) for seed in range(trials))
    return [{one.faster for one in compared(*pair)[1]} - {None} for pair in competitions]


@pytest.mark.slow
@pytest.mark.parametrize(("entrants", "trials"), [("ab", 400), ("abcdef", 200)])
def test_equal_entrants_are_called_different_in_at_most_5_percent_of_competitions(entrants, trials):
    false = sum(map(bool, winners(dict.fromkeys(entrants, 1), trials)))
    print(f"{false} of {trials}")
    assert false <= 0.05 * trials


@pytest.mark.parametrize("trials", [10, pytest.param(200, marks=pytest.mark.slow)])
def test_half_as_long_again_is_detected_with_20_instances_and_3_repeats(trials):
    found = winners({"a": 1.5, "b": 1}, trials)
    print(f"{found.count({'b'})} of {trials}")
    assert {"a"} not in found and found.count({"b"}) >= 0.95 * trials


def test_repeats_are_not_counted_as_more_instances():
    scores, [one] = compared(*timed({"a": [1] * 3, "b": [5] * 3}, repeats=30))
    assert (one.instances, one.faster) == (3, None) and one.ratio.estimate == pytest.approx(0.2)
    assert "needs 6 solved instances, not 3" in ranking_notes(scores, [one], 1)[0]


def test_a_time_out_is_charged_twice_the_limit_and_two_of_them_say_nothing():
    _, [one] = compared(*timed({"a": [2] * 6 + [None] * 30, "b": [None] * 36}))
    assert (one.instances, one.charged, one.faster) == (6, 6, "a")
    assert one.ratio.estimate == pytest.approx(2 / 20)


def test_a_repeat_that_only_one_of_a_pair_has_run_is_left_out():
    made_up, runs = timed({"a": [1], "b": [1]})
    _, [one] = compared(replace(made_up, repeats=2), [*runs, run("b", "i0", 9, repeat=2, **optimum(5))])
    assert one.ratio.estimate == 1


def test_the_correction_covers_the_pairs_of_every_task(tmp_path):
    made_up, runs = timed({"a": [1] * 6, "b": [5] * 6})
    assert compared(made_up, runs)[1][0].faster == "a"
    store.begin(tmp_path, setup([*made_up.instances.values(), question(task="count")], "ab"), runs)
    result = report(tmp_path)
    assert (tmp_path / "comparisons.csv").read_text().splitlines()[2] == "count,a,b,,0.0,inf,false"
    assert json.loads(json.dumps(result.to_json(), allow_nan=False))["comparisons"][0] == {
        **{"task": "max", "first": "a", "second": "b"},
        **{"ratio": 0.2, "low": 0, "high": None, "significant": False},
    }


def test_the_ranking_says_which_places_are_not_separated(tmp_path):
    seconds = {
        name: [1 + (number + shift) % 4 / 9 for number in range(12)] for shift, name in enumerate("abcd")
    }
    seconds = {name: [time + shift / 1000 for time in seconds[name]] for shift, name in enumerate(seconds)}
    store.begin(tmp_path, *timed(seconds | {"slow": [9] * 12}))
    assert report(tmp_path).notes["max"] == ["No clear winner: a is not separated from b, c or d."]
    places = list(read_csv(tmp_path / "ranking.csv")["not_separated_from"])
    assert places == ["2 to 4", "1, 3, 4", "1, 2, 4", "1 to 3", "", ""]
    table = read_csv(tmp_path / "comparisons.csv")
    assert list(table.columns) == ["task", "first", "second", "ratio", "low", "high", "significant"]
    assert list(table["significant"]) == ["true" if name == "slow" else "false" for name in table["second"]]
    assert len(table) == 10 and "not separated from" in (tmp_path / "ranking.tex").read_text()


def test_a_place_is_not_separated_from_a_lower_one_that_is_faster():
    scores, comparisons = compared(*timed({"steady": [2] * 20, "quick": [0.1] * 19 + [None]}))
    assert scores.ranked == ["steady", "quick"] and comparisons[0].faster == "quick"
    assert list(with_separation(scores.ranking, comparisons)["not_separated_from"]) == ["2", "1", ""]
    assert ranking_notes(scores, comparisons, 1)[1].endswith("typical instance: quick than steady.")
