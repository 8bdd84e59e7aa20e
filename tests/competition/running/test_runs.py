"""Real processes that misbehave. A limit that is not under test is set far out of reach."""

import sys
from pathlib import Path

import pytest
from contest import calls, make_suite, mock, play, survivors, verdicts, write_entrant

from lfree_bench.competition.running.all_runs import local_jobs
from lfree_bench.competition.running.cores import reserve_cores, usable_cores
from lfree_bench.competition.running.run_limits import MIB, RunLimits, parse_size
from lfree_bench.competition.store import log_path
from lfree_bench.errors import InputError

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="orphans and cores are tracked on Linux only")


@pytest.fixture
def suite(tmp_path):
    return make_suite(tmp_path / "suite", tasks=("max", "count"))


def run_until_it_has_started(suite, tmp_path, mode):
    """On a busy machine a short limit can pass before the mock has set its signal handlers."""
    for seconds in (0.3, 2, 20):
        [one] = play(
            suite,
            tmp_path / str(seconds),
            [mock(tmp_path, mode)],
            wall_seconds=seconds,
            grace_seconds=seconds if mode == "stubborn" else 120,
        )
        if list(tmp_path.glob("*.pid")):
            return one, seconds
    raise AssertionError("the mock never started")


def test_liars_and_crashes_get_their_verdicts(suite, tmp_path):
    expected = {
        "honest": ("correct", ""),
        "count": ("correct", ""),
        "too-small": ("wrong", "the optimum is 3, but the suite has 4"),
        "everything": ("wrong", "not free"),
        "unsatisfiable": ("wrong", "the empty set is free"),
        "miscount": ("wrong", "the count is 107, but it is 106"),
        "crash": ("error", "SIGSEGV"),
        "fail": ("error", "exit code 1: something broke"),
        "snoop": ("unknown", "no answer"),
        "flood": ("error", "output limit"),
    }
    out = tmp_path / "out"
    judged = play(suite, out, [mock(tmp_path, mode) for mode in expected], output_bytes=MIB)
    by_name = {one.run.solver: one for one in judged}
    for name, (verdict, detail) in expected.items():
        assert by_name[name].verdict == verdict and detail in by_name[name].detail, by_name[name]
    assert MIB <= (out / log_path(by_name["flood"].run, "out")).stat().st_size < 1.01 * MIB
    assert (out / log_path(by_name["snoop"].run, "out")).read_text() == "c instance.hgr\n"
    assert not Path(by_name["snoop"].run.command[-2]).parent.parent.exists()
    assert not survivors(tmp_path)


@pytest.mark.parametrize(("mode", "exit_code"), [("hang", -15), ("stubborn", -9)])
def test_an_entrant_gets_sigterm_and_then_sigkill(suite, tmp_path, mode, exit_code):
    one, seconds = run_until_it_has_started(suite, tmp_path, mode)
    assert (one.verdict, one.run.usage.exit_code) == ("timeout", exit_code)
    assert one.run.usage.wall_seconds >= seconds * (2 if mode == "stubborn" else 1)
    assert not survivors(tmp_path)


def test_a_subset_printed_in_the_grace_period_earns_an_anytime_score(suite, tmp_path):
    one, _ = run_until_it_has_started(suite, tmp_path, "anytime")
    assert (one.verdict, one.run.claim.witness_size, one.score) == ("timeout", 3, (4 + 1) / (5 + 1))


@linux_only
@pytest.mark.parametrize(
    ("mode", "limits", "verdict", "ending"),
    [
        ("grandchild", {}, "correct", "exit"),
        ("hidden-spin", {"cpu_seconds": 0.3, "grace_seconds": 0}, "timeout", "cpu-limit"),
        ("two-hogs", {"memory_bytes": 120 * MIB}, "memout", "memory-limit"),
    ],
)
def test_a_detached_grandchild_is_charged_and_killed(suite, tmp_path, mode, limits, verdict, ending):
    [one] = play(suite, tmp_path / "out", [mock(tmp_path, mode)], **limits)
    assert (one.verdict, one.run.usage.ending) == (verdict, ending)
    assert len(list(tmp_path.glob("*.pid"))) == 2 and not survivors(tmp_path)


def test_a_missing_program_is_an_error_until_it_is_installed(suite, tmp_path):
    entrant = write_entrant(tmp_path / "e.toml", name="e", task="count", format="mc", command=["./my solver"])
    [one] = play(suite, tmp_path / "out", [entrant])
    assert one.verdict == "error" and "./my solver is not installed" in one.detail
    program = tmp_path / "my solver"
    program.write_text("#!/bin/sh\ngrep -q 'p cnf 8' && echo s mc 106\n")  # reads standard input
    program.chmod(0o755)
    assert verdicts(play(suite, tmp_path / "out", [entrant])) == {("e", "count-8"): "correct"}


def test_no_shell_reads_the_command_and_no_provenance_reaches_the_entrant(suite, tmp_path):
    common = {"task": "max", "format": "instance"}
    echo = write_entrant(
        tmp_path / "1.toml", name="../echo", command=["echo", "$(id); {x} {threads}"], **common
    )
    cat = write_entrant(tmp_path / "2.toml", name="cat", command=["cat", "{instance}"], **common)
    out = tmp_path / "out"
    echoed, shown = ((out / log_path(one.run, "out")) for one in play(suite, out, [echo, cat]))
    assert echoed.read_text() == "$(id); {x} 1\n" and echoed.resolve().parent.parent == out / "logs"
    assert '"elements"' in shown.read_text() and "secret" not in shown.read_text()


def test_a_warm_up_runs_once_before_the_timed_runs(tmp_path):
    suite, marks = make_suite(tmp_path / "suite", sizes=(4, 5)), tmp_path / "marks"
    warm_up, command = (["sh", "-c", f'echo {word} >> "$0"', str(marks)] for word in ("warm", "run"))
    entrant = write_entrant(
        tmp_path / "e.toml", name="e", task="max", format="wcnf", command=command, warm_up=warm_up
    )
    play(suite, tmp_path / "out", [entrant])
    assert marks.read_text().split() == ["warm", "run", "run"]


def test_a_run_that_says_it_was_cold_is_repeated_after_a_warm_up(tmp_path):
    suite, marks = make_suite(tmp_path / "suite", sizes=(4, 5)), tmp_path / "marks"
    command = ["sh", "-c", 'echo run >> "$0"; grep -q warm "$0" || echo compiling >&2', str(marks)]
    warm_up = ["sh", "-c", 'test -s "$1" && echo warm >> "$0"', str(marks), "{instance}"]
    keys = {"command": command, "warm_up": warm_up, "warm_up_if": "compiling"}
    entrant = write_entrant(tmp_path / "e.toml", name="e", task="max", format="wcnf", **keys)
    assert [one.run.last_error for one in play(suite, tmp_path / "out", [entrant])] == ["", ""]
    assert marks.read_text().split() == ["run", "warm", "run", "run"]


@linux_only
def test_a_run_is_pinned_to_a_core_that_nobody_else_holds(suite, tmp_path):
    cores = usable_cores()
    if len(cores) < 2:
        pytest.skip("needs two cores")
    with reserve_cores(len(cores) - 1, lambda: None) as taken:
        play(suite, tmp_path / "out", [mock(tmp_path, "honest")])
    assert [int(core) for core in calls(tmp_path)[0].split()[1:]] == sorted(set(cores) - set(taken))


def test_jobs_never_exceed_the_cores():
    cores = len(usable_cores())
    assert local_jobs(1000, RunLimits()) == cores and local_jobs(None, RunLimits(cores=cores)) == 1
    with pytest.raises(InputError, match="cores"):
        local_jobs(None, RunLimits(cores=cores + 1))


def test_sizes_are_read_in_binary_units():
    assert [parse_size(size, "it") // MIB for size in ("512M", "2GiB", "1.5 gb", 100)] == [
        512,
        2048,
        1536,
        100,
    ]
