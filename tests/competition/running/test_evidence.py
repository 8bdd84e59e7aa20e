"""Solution files, proofs and estimates, and runs that end in unusual ways."""

import os
import resource
import shutil

import pytest
from contest import make_suite, mock, play, verdicts, write_entrant

from lfree_bench.backends.libraries.drat import checker_installed
from lfree_bench.competition import store
from lfree_bench.competition.judging.verdicts import judge


def shell(folder, script, name="e", **keys):
    keys = {"task": "max", "format": "wcnf"} | keys
    return write_entrant(folder / f"{name}.toml", name=name, command=["sh", "-c", script], **keys)


def test_a_solution_file_is_read_with_the_output_and_kept_in_the_log(tmp_path):
    entrant = shell(tmp_path, "echo s OPTIMUM FOUND; printf 'v 11011000' > {solution}")
    [one] = play(make_suite(tmp_path / "suite"), tmp_path / "out", [entrant])
    assert one.verdict == "correct"
    assert (tmp_path / "out" / store.log_path(one.run, "out")).read_text().endswith("v 11011000")


def test_a_solution_file_counts_towards_the_output_limit(tmp_path):
    entrant = shell(tmp_path, "head -c 99999 /dev/zero > {solution}")
    [one] = play(make_suite(tmp_path / "suite"), tmp_path / "out", [entrant], output_bytes=1000)
    assert (one.verdict, one.run.usage.ending) == ("error", "output-limit")


def test_a_last_line_with_no_newline_counts_if_the_entrant_left_by_itself(tmp_path):
    entrant = shell(tmp_path, "trap 'printf \"v 11011000\"; exit 0' TERM; while :; do sleep 0.05; done")
    [one] = play(
        make_suite(tmp_path / "suite"), tmp_path / "out", [entrant], wall_seconds=0.5, grace_seconds=60
    )
    assert (one.verdict, one.score) == ("timeout", 1)


@pytest.mark.parametrize(
    ("script", "verdict"),
    [("echo s SATISFIABLE; echo v 11011000; exit 11", "unknown"), ("echo v 11011000; exit 11", "error")],
)
def test_an_unusual_exit_code_is_no_error_after_a_status(tmp_path, script, verdict):
    [one] = play(make_suite(tmp_path / "suite"), tmp_path / "out", [shell(tmp_path, script)])
    assert (one.verdict, one.score) == (verdict, 1)


def test_estimates_are_judged_against_the_tolerance_and_never_disqualify(tmp_path):
    suite, keys = (
        make_suite(tmp_path / "suite", tasks=("count",), answer=100),
        {"task": "count", "format": "mc"},
    )
    expected = {79: "unknown", 80: "correct", 125: "correct", 126: "unknown", 300: "error"}
    entrants = [
        shell(tmp_path, f"echo s mc {n}", str(n), approximate=True, tolerance=0.25, **keys) for n in expected
    ]
    judged = play(suite, tmp_path / "out", [*entrants, shell(tmp_path, "echo s mc 101", "101", **keys)])
    assert {int(one.run.solver): one.verdict for one in judged} == expected | {101: "wrong"}


def prover(folder, script, name="e"):
    if not (shutil.which("cadical") and checker_installed()):
        pytest.skip("needs the program cadical and the extra `proofs`")
    return shell(folder, script, name, task="decide", format="cnf")


@pytest.mark.parametrize("option", ["", "--no-binary"])
def test_a_good_proof_confirms_an_answer_that_the_suite_lacks_for_every_entrant(tmp_path, option):
    suite, out = make_suite(tmp_path / "suite", tasks=("decide",), answer=None), tmp_path / "out"
    assert (
        verdicts(play(suite, out, [prover(tmp_path, "cadical {instance}", "plain")]))["plain", "no-8"]
        == "unconfirmed"
    )
    judged = play(suite, out, [prover(tmp_path, f"cadical {option} {{instance}} {{proof}}")])
    assert [one.verdict for one in judged] == ["correct"] * 4
    assert [one.run.claim.proof for one in judged] == ["", "", "accepted", ""]

    make_suite(suite, tasks=("decide",), answer=True)
    play(suite, out, [tmp_path / "plain.toml"])
    setup = store.read_setup(out)
    assert (
        "e proved that no free subset has 5" in judge(setup, store.read_runs(out, setup)).truths["no-8"].fault
    )


@pytest.mark.parametrize(
    "script",
    [
        "echo s UNSATISFIABLE # {proof}",
        "echo s UNSATISFIABLE; echo 0 > {proof}",
        "printf 'p cnf 1 2\\n1 0\\n-1 0\\n' > {instance}; cadical {instance} {proof}",
    ],
)
def test_a_missing_or_bad_proof_or_one_of_another_formula_is_reported(tmp_path, script):
    suite = make_suite(tmp_path / "suite", tasks=("decide",), answer=None)
    for one in play(suite, tmp_path / "out", [prover(tmp_path, script)]):
        assert one.verdict == "error" and one.detail.startswith("its proof was rejected: ")


def test_a_run_that_kills_its_supervisor_is_one_error(tmp_path):
    entrants = [shell(tmp_path, "kill -9 $PPID"), mock(tmp_path, "honest")]
    judged = play(make_suite(tmp_path / "suite", (4, 5)), tmp_path / "out", entrants)
    assert [(one.verdict, one.run.usage.ending) for one in judged] == [
        ("error", "lost"),
        ("correct", "exit"),
    ] * 2


def test_a_caller_with_over_1024_open_files_can_run_a_competition(tmp_path):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= hard < 2048:
        pytest.skip("needs a higher limit on open files")
    resource.setrlimit(resource.RLIMIT_NOFILE, (2048, hard))
    held = [os.open(os.devnull, os.O_RDONLY) for _ in range(1100)]
    try:
        [one] = play(make_suite(tmp_path / "suite"), tmp_path / "out", [mock(tmp_path, "honest")])
    finally:
        for descriptor in held:
            os.close(descriptor)
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
    assert one.verdict == "correct"
