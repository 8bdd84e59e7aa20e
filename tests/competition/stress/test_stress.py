import json
import sys
from itertools import islice
from pathlib import Path

import brute
import pytest
from contest import write_entrant

from lfree_bench.api.stressing import stress
from lfree_bench.competition.stress.small_cases import cases
from lfree_bench.formats.instances import read_instance
from lfree_bench.solution_finder.finder import build_hypergraph

SOLVER = Path(__file__).parents[2] / "buggy_solver.py"


def buggy(folder, bug, task="max"):
    command = [sys.executable, "-I", "-S", str(SOLVER), bug, "{task}", "{instance}", "{at_least}"]
    output = {"output": "maxsat"} if task == "max" else {}
    return write_entrant(folder / "e.toml", name=bug, task=task, format="hgr", command=command, **output)


def test_the_cases_follow_the_seed_and_their_answers_are_those_of_the_definition():
    tasks = ["max", "decide", "count"]
    first, again, other = (list(islice(cases(tasks, seed), 130)) for seed in (0, 0, 1))
    assert first == again != other
    small = [case for case in first if case.order <= 7 and max(s.arity for s in case.problem.systems) <= 4]
    assert len(small) > 60
    for case in small:
        free = brute.free_subsets(case.problem)
        best = max(map(len, free))
        assert (
            case.answer
            == {"max": best, "count": len(free), "decide": best >= (case.instance.at_least or 0)}[case.task]
        )
    widths = [set(map(len, build_hypergraph(case.problem).edges())) for case in first]
    assert set() in widths and {1, 2, 3, 6, 8} <= set().union(*widths)


@pytest.mark.parametrize(
    ("bug", "task", "most"),
    [
        ("skips-units", "max", 1),
        pytest.param("cuts-wide-edges", "count", 6, marks=pytest.mark.slow),
        ("forgets-unused", "count", 1),
        ("off-by-one", "decide", 4),
        pytest.param("greedy", "max", 6, marks=pytest.mark.slow),
        pytest.param("skips-ninth-edge", "count", 6, marks=pytest.mark.slow),
        pytest.param("overflows", "count", 32, marks=pytest.mark.slow),
    ],
)
def test_a_planted_bug_is_found_and_shrunk(tmp_path, bug, task, most):
    result = stress(buggy(tmp_path, bug, task), out=tmp_path / "out", time_limit=1000)
    assert result.verdict == "wrong" and result.minimal
    assert len(read_instance(tmp_path / "out" / "smallest.json").problem.elements) <= most


def test_the_command_keeps_the_failure_and_a_later_pass_sets_it_aside(lfree, tmp_path):
    out = tmp_path / "out"
    found = lfree("stress", buggy(tmp_path, "skips-units"), "--out", out)
    assert found.code == 1 and "max for x+y=z on {0}" in found.out
    assert (out / "smallest.hgr").read_text() == "p hs 1 1\n1\n"
    assert (out / "smallest.log").read_text() == "s OPTIMUM FOUND\nv x1\n"
    mended = lfree("stress", buggy(tmp_path, "none"), "--out", out, "--cases", 25, "--json")
    assert mended.code == 0 and json.loads(mended.out)["verdicts"] == {"correct": 25}
    assert not list(out.glob("smallest*")) and len(list(out.glob("earlier-1/smallest*"))) == 3


def test_a_crash_is_a_failure_and_silence_is_no_pass(lfree, tmp_path):
    result = stress(buggy(tmp_path, "crashes"), out=tmp_path / "out", cases=12)
    assert result.verdict == "error" and "two edges" in result.files["log"].read_text()
    silent = write_entrant(tmp_path / "e.toml", name="e", task="max", format="wcnf", command=["true"])
    assert lfree("stress", silent, "--out", tmp_path / "out", "--cases", 3).code == 3
    absent = write_entrant(tmp_path / "e.toml", name="e", task="max", format="wcnf", command=["./absent"])
    assert "not installed" in lfree("stress", absent, "--out", tmp_path / "out").err


@pytest.mark.slow
def test_rc2_passes(tmp_path):
    command = ["{python}", "-m", "pysat.examples.rc2", "-vv", "{instance}"]
    entrant = write_entrant(tmp_path / "e.toml", name="e", task="max", format="wcnf", command=command)
    result = stress(entrant, out=tmp_path / "out", cases=60, time_limit=1000)
    assert result.verdicts == {"correct": 60}, result
