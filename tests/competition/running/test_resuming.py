import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from contest import calls, make_suite, mock, play, stored, survivors, verdicts, wait_until, write_entrant

from lfree_bench.competition import store
from lfree_bench.competition.entrants.recalling import recall_entrants
from lfree_bench.errors import InputError, OutputError

SAMPLES = Path(__file__).parents[2] / "samples"
SIZES = (4, 5, 6, 7, 8)


@pytest.fixture
def suite(tmp_path):
    return make_suite(tmp_path / "suite", SIZES)


@pytest.mark.parametrize(("number", "jobs"), [(signal.SIGINT, 1), (signal.SIGKILL, 1), (signal.SIGKILL, 2)])
def test_a_stopped_runner_leaves_no_entrant_and_resumes_with_each_run_once(suite, tmp_path, number, jobs):
    entrant, out = mock(tmp_path, "gated"), tmp_path / "out"
    command = ["compete", suite, "--solver", entrant, "--jobs", str(jobs), "--out", out]
    with subprocess.Popen(
        [sys.executable, "-m", "lfree_bench", *command],
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
    ) as runner:
        try:
            wait_until(lambda: list(tmp_path.glob("waiting-*")) and stored(out))
        finally:
            os.killpg(runner.pid, number)
    assert runner.returncode == (130 if number == signal.SIGINT else -number)
    wait_until(lambda: not survivors(tmp_path))
    before = stored(out)
    if number == signal.SIGINT:
        assert "unfinished: 3 runs" in (out / "report.html").read_text()

    (tmp_path / "gate").touch()
    started = len(calls(tmp_path))
    after = play(suite, out, [entrant])
    assert verdicts(after) == {("gated", f"max-{n}"): "correct" for n in SIZES}
    assert len((out / store.RUNS).read_text().splitlines()) == len(SIZES)
    assert len(calls(tmp_path)) - started == len(SIZES) - len(before)
    assert all(one in after for one in before)


def test_a_torn_last_line_is_redone_and_other_damage_is_named(suite, tmp_path):
    entrant, out = mock(tmp_path, "honest"), tmp_path / "out"
    play(suite, out, [entrant])
    runs = out / store.RUNS
    runs.write_bytes(runs.read_bytes()[:-20])
    assert len(play(suite, out, [entrant])) == len(SIZES) and len(calls(tmp_path)) == len(SIZES) + 1
    runs.write_bytes(b"{oops\n" + runs.read_bytes())
    with pytest.raises(InputError, match="line 1, is damaged"):
        play(suite, out, [entrant])


def test_a_later_entrant_joins_and_refutes_an_earlier_claim(tmp_path):
    suite, out = make_suite(tmp_path / "suite", answer=None), tmp_path / "out"
    assert verdicts(play(suite, out, [mock(tmp_path, "too-small")])) == {
        ("too-small", "max-8"): "unconfirmed"
    }
    assert verdicts(play(suite, out, [mock(tmp_path, "honest")])) == {
        ("too-small", "max-8"): "wrong",
        ("honest", "max-8"): "unconfirmed",
    }
    make_suite(suite)  # the answer becomes known, and nothing runs again
    assert verdicts(play(suite, out, [mock(tmp_path, "honest")]))["honest", "max-8"] == "correct"
    assert len(calls(tmp_path)) == 2


@pytest.mark.parametrize("change", ["limit", "command", "script", "instance", "removal"])
def test_a_change_is_refused_and_then_redone_on_request(tmp_path, change):
    suite, out, script = make_suite(tmp_path / "suite", (4, 5)), tmp_path / "out", tmp_path / "run.sh"
    script.write_text("echo s UNKNOWN\n")
    keys = {"name": "e", "task": "max", "format": "wcnf"}
    entrant = write_entrant(tmp_path / "e.toml", command=["sh", "run.sh"], **keys)
    before = play(suite, out, [entrant])
    limits = {"wall_seconds": 59} if change == "limit" else {}
    if change == "command":
        write_entrant(entrant, command=["sh", "run.sh", "--fast"], **keys)
    elif change == "script":
        script.write_text("echo c new version\n")
    elif change == "instance":
        make_suite(suite, (6,), name="max-5")
    elif change == "removal":
        make_suite(suite, (4,))
    causes = {
        "limit": "the time limit was 60 s and is now 59 s",
        "command": "the entrant e has a changed file",
        "script": "the entrant e has a changed run.sh",
        "instance": "the instance max-5 has changed",
        "removal": "the instance max-5 is no longer",
    }
    with pytest.raises(InputError, match=causes[change]):
        play(suite, out, [entrant], **limits)
    assert stored(out) == before
    after = play(suite, out, [entrant], redo_changed=True, **limits)
    assert after and sum(one in before for one in after) == (change == "removal")


def test_an_edited_instance_is_refused_before_any_run(suite, tmp_path):
    with (suite / "max-8.json").open("a") as stream:
        stream.write("\n")
    with pytest.raises(InputError, match="SHA-256"):
        play(suite, tmp_path / "out", [mock(tmp_path, "honest")])
    assert not (tmp_path / "calls").exists()


def test_the_order_of_runs_follows_the_seed(suite, tmp_path):
    entrant = write_entrant(tmp_path / "e.toml", name="e", task="max", format="wcnf", command=["true"])
    orders = []
    for index, seed in enumerate((0, 0, 1)):
        play(suite, tmp_path / str(index), [entrant], seed=seed)
        lines = (tmp_path / str(index) / store.RUNS).read_text().splitlines()
        orders.append([json.loads(line)["instance"] for line in lines])
    assert orders[0] == orders[1] != orders[2]


def test_repeats_have_consecutive_seeds_and_logs_of_their_own_and_can_be_added(tmp_path):
    suite, out = make_suite(tmp_path / "suite"), tmp_path / "out"
    entrant = write_entrant(
        tmp_path / "e.toml", name="e", task="max", format="wcnf", command=["echo", "{seed}"]
    )
    first, more = (play(suite, out, [entrant], seed=7, repeats=repeats) for repeats in (2, 3))
    assert more[:2] == first and [(one.run.repeat, one.run.seed) for one in more] == [(1, 7), (2, 8), (3, 9)]
    assert [(out / store.log_path(one.run, "out")).read_text() for one in more] == ["7\n", "8\n", "9\n"]
    with pytest.raises(InputError, match="repeats was 3 and is now 2"):
        play(suite, out, [entrant], seed=7, repeats=2)


def as_format_1(out):
    """Cut a competition down to what the first release stored."""
    setup = json.loads((out / store.SETUP).read_text().replace("{solution}", "/dev/stdout"))
    runs = [json.loads(line) for line in (out / store.RUNS).read_text().splitlines()]
    old = json.loads((SAMPLES / "competition-1" / store.SETUP).read_text())
    setup["entrants"] = [{key: one[key] for key in old["entrants"][0]} for one in setup["entrants"]]
    for question in setup["instances"]:
        del question["equations"], question["parameters"]
    (out / store.SETUP).write_text(json.dumps({key: setup[key] for key in old} | {"format": 1}))
    old = json.loads((SAMPLES / "competition-1" / store.RUNS).read_text().splitlines()[0])
    for run in runs:
        run |= {"format": 1, "claim": {key: run["claim"][key] for key in old["claim"]}}
    (out / store.RUNS).write_text("".join(json.dumps({key: run[key] for key in old}) + "\n" for run in runs))


@pytest.mark.parametrize("word", ["run.sh", "{folder}/run.sh"])
@pytest.mark.parametrize("lost", ["nothing", "its file", "its place"])
def test_stored_entrants_are_recalled_with_what_is_left_of_them(tmp_path, word, lost):
    suite, out, script = make_suite(tmp_path / "suite"), tmp_path / "out", tmp_path / "run.sh"
    script.write_text("echo s UNKNOWN\n")
    entrant = write_entrant(tmp_path / "e.toml", name="e", task="max", format="wcnf", command=["sh", word])
    play(suite, out, [entrant])
    if lost == "its file":
        entrant.unlink()
    elif lost == "its place":
        as_format_1(out)
    setup = store.read_setup(out)
    [recalled] = recall_entrants(setup, store.read_runs(out, setup))
    assert (recalled.folder, recalled.definition(0)) == (str(tmp_path), setup.entrants["e"].definition)
    script.write_text("echo c another program\n")
    assert bool(recall_entrants(setup, store.read_runs(out, setup))) == (lost == "nothing")


def test_a_format_1_competition_resumes_though_minisat_now_gets_a_solution_file(tmp_path):
    if not shutil.which("minisat"):
        pytest.skip("needs the program minisat")
    suite, out = make_suite(tmp_path / "suite", tasks=("decide",)), tmp_path / "out"
    before = play(suite, out, ["minisat"])
    as_format_1(out)
    assert play(suite, out, ["minisat"]) == before
    assert store.read_setup(out).instances["no-8"].equations == ("x+y=2z",)


def test_the_frozen_competition_of_format_2_opens():
    judged = stored(SAMPLES / "competition-2")
    assert {one.verdict for one in judged} == {"correct"} and {one.run.seed for one in judged} == {5, 6}
    assert {one.run.claim.proof for one in judged} == {"", "accepted"}
    assert store.read_setup(SAMPLES / "competition-2").entrants["rough"].tolerance == 0.8


def test_two_runners_cannot_share_a_folder(tmp_path):
    with store.exclusive(tmp_path), pytest.raises(InputError, match="another"), store.exclusive(tmp_path):
        pass


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_one_clear_error(tmp_path):
    out = tmp_path / "out"
    [one] = play(make_suite(tmp_path / "suite"), out, [mock(tmp_path, "honest")])
    (out / store.RUNS).unlink()
    (out / store.RUNS).symlink_to("/dev/full")
    with pytest.raises(OutputError, match="No space left"):
        store.add_run(out, one.run, b"", b"")
