import json

import pytest

from lfree_bench import InputError, calibrate, generate
from lfree_bench.errors import TooLargeError
from lfree_bench.suites.calibration.sizes import Trial, find_ladder, find_size


@pytest.mark.parametrize("step", [1, 2])
@pytest.mark.parametrize("first_hard", [4, 6, 14, 20, 30])
def test_the_search_finds_the_first_hard_size_among_those_that_exist(first_hard, step):
    def trial_at(n):
        return None if n % step else Trial(n=n, elements=n, seconds=1, solved=n < first_hard)

    assert min(trial.n for trial in find_size(trial_at, 4, 1000) if not trial.solved) == first_hard


def test_the_search_ends_at_the_last_size_or_at_a_limit():
    def trial_at(n):
        if n > 100:
            raise TooLargeError("too many")
        return Trial(n=n, elements=n, seconds=0, solved=True)

    assert find_size(trial_at, 4, 50)[-1].n == 50
    assert 70 < find_size(trial_at, 4, 1000)[-1].n <= 100


def test_a_real_solver_is_outgrown():
    found = calibrate("interval", "ap3", backend="rc2", seconds=0.1, parameters={"n": 20})
    assert found.n is not None and all(trial.solved for trial in found.trials if trial.n < found.n)


@pytest.mark.parametrize(
    ("family", "task"), [("regular", "decide"), ("model-rb", "max"), ("primes", "count")]
)
def test_the_command_says_when_no_size_is_hard_enough(lfree, family, task):
    backend = "ganak" if task == "count" else "rc2"
    options = ("--task", task, "--backend", backend, "--seconds", 60, "--max-n", 6, "--set", "n=5")
    outcome = lfree("calibrate", family, "-e", "x+y=z", *options, "--json")
    found = json.loads(outcome.out)
    assert outcome.code == 3 and found["n"] is None and found["trials"][-1]["n"] == 6


@pytest.mark.parametrize(
    ("family", "options"),
    [
        ("graph", {}),
        ("gnp", {"seconds": 0}),
        ("gnp", {"parameters": {"p": [0.1, 0.2]}}),
        ("gnp", {"backend": "x"}),
    ],
)
def test_a_calibration_that_makes_no_sense_is_refused(family, options):
    with pytest.raises(InputError):
        calibrate(family, "x+y=z", **options)


@pytest.mark.parametrize("rungs", [1, 2, 5, 8])
@pytest.mark.parametrize("step", [1, 2])
def test_a_ladder_rises_by_about_equal_factors_up_to_the_first_hard_size(rungs, step):
    def trial_at(n):
        seconds = 1.1 ** (n - 100) * 10
        return None if n % step else Trial(n=n, elements=n, seconds=min(10, seconds), solved=seconds < 10)

    sizes = find_ladder(trial_at, find_size(trial_at, 4, 1000), rungs)
    even = [100 - 48 * below / max(1, rungs - 1) for below in reversed(range(rungs))]  # 1.1^48 is about 100
    assert 100 <= sizes[-1] <= 103 and sizes == pytest.approx(even, abs=3)


SLOW_ON_LARGE_SETS = """
import runpy, sys, time
time.sleep(60 * (sum(line.startswith("1 ") for line in open(sys.argv[-1])) > 6))
runpy.run_module("pysat.examples.rc2", run_name="__main__")
"""


def entrant(folder, script):
    (folder / "solver.py").write_text(script)
    command = '["{python}", "solver.py", "-vv", "{instance}"]'
    (folder / "mine.toml").write_text(f'name = "mine"\ntask = "max"\nformat = "wcnf"\ncommand = {command}')
    return folder / "mine.toml"


def test_an_entrant_is_graded_and_its_ladder_is_a_recipe_of_the_instances_that_were_timed(lfree, tmp_path):
    options = "--solver", entrant(tmp_path, SLOW_ON_LARGE_SETS), "--seconds", 2, "--set", "density=0.4"
    command = "calibrate", "random-subset", "-e", "ap3", *options, "--ladder", 3, "--out", tmp_path / "r.toml"
    found = json.loads(lfree(*command, "--json").out)
    assert (found["backend"], found["n"], len(found["ladder"])) == ("mine", 7, 3)
    entries = generate(tmp_path / "r.toml", out=tmp_path / "suite", jobs=1).instances
    assert [entry.elements for entry in entries] == found["ladder"]
    assert [entry.hardness["mine"].solved for entry in entries] == [True, True, False]
    assert "exists" in lfree(*command).err


def test_an_entrant_that_is_wrong_or_lacks_the_task_ends_the_calibration(lfree, tmp_path):
    liar = entrant(tmp_path, "print('s OPTIMUM FOUND\\no 0\\nv 1111')")
    outcome = lfree("calibrate", "interval", "-e", "ap3", "--solver", liar)
    assert outcome.code == 1 and "was wrong" in outcome.err
    assert "--task" in lfree("calibrate", "interval", "-e", "ap3", "--solver", liar, "--task", "count").err
