import json
import shutil

import pytest
from contest import calls, make_suite, mock

from lfree_bench.reports.spreadsheets import read_csv


def test_a_competition_is_run_extended_and_reported_again(lfree, tmp_path):
    suite, out = make_suite(tmp_path / "my suite"), tmp_path / "out"
    common = ("compete", suite, "--out", out, "--jobs", 1, "--solver")
    first = lfree(*common, mock(tmp_path, "honest"), "--time-limit", 100)
    assert first.code == 0 and "honest" in first.out and "report.html" in first.out

    refused = lfree(*common, mock(tmp_path, "too-small"), "--time-limit", 99)
    assert refused.code == 2 and "the time limit was 100 s and is now 99 s" in refused.err
    second = lfree(*common, mock(tmp_path, "too-small"), "--json")
    summary = json.loads(second.out)
    assert second.code == 1 and "wrong: too-small on max-8" in second.err
    assert summary["verdicts"] == {"correct": 1, "wrong": 1} and summary["disqualified"] == ["too-small"]
    contract = ["solver", "instance", "verdict", "cpu_seconds", "wall_seconds", "peak_bytes"]
    assert list(read_csv(out / "results.csv"))[:6] == contract

    page = (out / "report.html").read_bytes()
    (out / "report.html").unlink()
    shutil.rmtree(suite)
    assert json.loads(lfree("report", out, "--json").out) == summary
    assert (out / "report.html").read_bytes() == page and len(calls(tmp_path)) == 2


def test_resuming_keeps_the_entrants_and_the_seed_and_one_can_be_removed(lfree, tmp_path):
    out = tmp_path / "out"
    common = ("compete", make_suite(tmp_path / "suite"), "--out", out, "--jobs", 1)
    lfree(*common, "--solver", mock(tmp_path, "honest"), "--solver", mock(tmp_path, "too-small"), "--seed", 3)
    assert "the seed was 3 and is now 4" in lfree(*common, "--seed", 4).err
    assert "cannot remove nobody" in lfree(*common, "--remove", "nobody").err
    assert "no entrant would be left" in lfree(*common, "--remove", "honest", "--remove", "too-small").err
    assert len(calls(tmp_path)) == len(read_csv(out / "results.csv")) == 2

    assert lfree(*common, "--remove", "too-small", "--repeats", 2).code == 0
    rows = read_csv(out / "results.csv")[["solver", "repeat", "seed", "cost"]].astype(str)
    assert rows.values.tolist() == [["honest", "1", "3", "4"], ["honest", "2", "4", "4"]]
    assert [path.name for path in (out / "logs").iterdir()] == ["honest"]


def test_a_folder_of_instance_files_is_a_suite(lfree, tmp_path, caplog):
    (folder := tmp_path / "mine").mkdir()
    for name, *options in (
        ("plain.json.gz",),
        ("no.json", "--at-least", 3),
        ("n.json", "--reduction", "count"),
    ):
        assert lfree("reduce", "-e", "x+y=z", "path:2", "--out", folder / name, *options).code == 0
    (folder / "notes.json").write_text("{}")
    decider = tmp_path / "no.toml"
    entrants = [
        "--solver",
        mock(tmp_path, "honest"),
        "--solver",
        mock(tmp_path, "count"),
        "--solver",
        decider,
    ]
    decider.write_text('name = "no"\ntask = "decide"\nformat = "cnf"\ncommand = ["echo", "s UNSATISFIABLE"]')
    outcome = lfree("compete", folder, "--out", tmp_path / "out", "--jobs", 1, *entrants)
    rows = read_csv(tmp_path / "out" / "results.csv")
    assert outcome.code == 0 and "notes.json, which is not an instance file" in caplog.text
    assert set(zip(rows["task"], rows["verdict"], strict=True)) == {
        (task, "correct") for task in ("max", "decide", "count")
    }
    (folder / "cut.json").write_text('{"format": 1, "equations": [')
    assert "cut.json, line 1" in lfree("compete", folder, "--out", tmp_path / "out").err


def test_a_witness_that_beats_the_stored_answer_is_a_fault_of_the_suite(lfree, tmp_path):
    suite = make_suite(tmp_path / "suite", answer=3)
    outcome = lfree(
        "compete", suite, "--solver", mock(tmp_path, "honest"), "--jobs", 1, "--out", tmp_path / "out"
    )
    assert outcome.code == 1 and "Fault of the suite in max-8" in outcome.out
    assert "disqualified" not in outcome.out
    assert "Faults of the suite" in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--time-limit", "0"], "time limit must be"),
        (["--time-limit", "nan"], "time limit must be"),
        (["--memory-limit", "lots"], "such as 512M"),
        (["--jobs", "0"], "at least 1"),
        (["--repeats", "0"], "at least 1"),
        (["--remove", "rc2"], "no competition to remove"),
        (["--task", "count"], "has a manifest"),
        (["--rank-by", "luck"], "wall or by cpu"),
        (["--solver", "nobody"], "neither an entrant file"),
        (["--solver", "ganak"], "no entrant takes part"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(lfree, tmp_path, arguments, cause):
    outcome = lfree("compete", make_suite(tmp_path / "suite"), "--out", tmp_path / "out", *arguments)
    assert outcome.code == 2 and cause in outcome.err and not (tmp_path / "out").exists()


def test_another_commands_folder_is_neither_overwritten_nor_reported(lfree, tmp_path):
    (tmp_path / "results.csv").write_text("mine")
    assert lfree("compete", make_suite(tmp_path / "suite"), "--out", tmp_path).code == 2
    assert "no competition.json" in lfree("report", tmp_path).err
    assert (tmp_path / "results.csv").read_text() == "mine"


def test_solvers_says_what_is_missing(lfree, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    listing = json.loads(lfree("solvers", "--json").out)
    entrants = {entrant["name"]: entrant for entrant in listing["entrants"]}
    assert entrants["rc2"]["installed"] and entrants["cadical"]["missing"] == "the program cadical"
    assert "search" in {backend["name"] for backend in listing["backends"]}
    assert "no: needs the program cadical" in lfree("solvers").out
