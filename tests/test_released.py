"""Whatever a release offered is still there. Additions pass, unless they are new required arguments."""

from pathlib import Path

import interface
import pytest

import lfree_bench

SAMPLES = Path(__file__).parent / "samples"
RELEASED = {fact for path in SAMPLES.glob("interface-*.txt") for fact in path.read_text().splitlines()}
FROM_OUTPUTS = {fact for fact in RELEASED if fact.startswith(("exit ", "key ", "file ", "column ", "field "))}


def broken_declarations():
    facts = {*interface.of_names(), *interface.of_commands()}
    gone = {fact for fact in RELEASED - FROM_OUTPUTS - facts if not fact.startswith("required ")}
    demanded = {
        fact
        for fact in facts - RELEASED
        if fact.startswith("required ") and fact.replace("required", "name", 1).split(":")[0] in RELEASED
    }
    return sorted(gone | demanded)


def test_names_arguments_defaults_commands_and_flags_stay():
    assert "default solve: backend = 'auto'" in RELEASED
    assert broken_declarations() == []


def test_json_keys_csv_columns_and_fields_stay(tmp_path, monkeypatch):
    pytest.importorskip("pyapproxmc")
    monkeypatch.chdir(tmp_path)
    assert any(fact.startswith("column contest/results.csv: verdict") for fact in FROM_OUTPUTS)
    assert sorted(FROM_OUTPUTS - set(interface.of_outputs())) == []


@pytest.mark.parametrize(
    ("replacement", "noticed"),
    [
        (lambda folder, *, rank_by=None, added=1: None, []),
        (lambda folder, *, rank_by=None, added: None, ["required report: added"]),
        (lambda folder, *, rank_by="cpu": None, ["default report: rank_by = None"]),
        (lambda folder: None, ["argument report: rank_by", "default report: rank_by = None"]),
        (lambda *, folder, rank_by=None: None, ["position report: folder is number 0"]),
    ],
)
def test_a_break_is_noticed_and_an_addition_passes(monkeypatch, replacement, noticed):
    monkeypatch.setitem(vars(lfree_bench), "report", replacement)
    assert broken_declarations() == noticed
