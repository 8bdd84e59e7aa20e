"""Frozen proofs still hold, and each way of damaging one is noticed."""

import json
import shutil
from pathlib import Path

import pytest

from lfree_bench.api.proving import verify_proof

pytest.importorskip("dratify")

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(SAMPLES / "proof-1", tmp_path / "proof"))


def rejection(folder, change=None):
    if change:
        index = json.loads((folder / "proof.json").read_text())
        change(index)
        (folder / "proof.json").write_text(json.dumps(index))
    verdict = verify_proof(folder, threads=1)
    assert verdict.status == "rejected" and not verdict
    return verdict.message


def add_clause(path, clause, counted=True):
    head, _, rest = path.read_text().partition("p cnf ")
    header, _, clauses = rest.partition("\n")
    variables, count = map(int, header.split())
    path.write_text(f"{head}p cnf {variables + 999} {count + counted}\n{clauses}{clause}\n")


def test_the_frozen_proof_holds_and_says_what_it_proves(lfree):
    outcome = lfree("verify-proof", SAMPLES / "proof-1")
    assert outcome.code == 0
    assert outcome.out == (
        "proved: the largest subset of {1, 2, ..., 18} with no non-trivial solution of x+y=2z has size 8\n"
    )


def test_a_folder_from_the_first_release_is_checked_as_far_as_it_goes(lfree, tmp_path):
    outcome = lfree("verify-proof", SAMPLES / "proof-0")
    assert outcome.code == 3 and "refutes formula.cnf, but" in outcome.out
    old = Path(shutil.copytree(SAMPLES / "proof-0", tmp_path / "old"))
    (old / "proof.drat").write_text("0\n")
    assert "does not refute" in rejection(old)


@pytest.mark.parametrize(
    ("question", "fault"),
    [
        ({"equations": ["x+y=2z+100"]}, "reflection"),
        ({"equations": ["x-y=100"]}, "follows from no solution"),
        ({"equations": ["x+y=z"]}, "not free"),
        ({"modulus": 19}, "not free"),
        ({"modulus": 18}, "not residues"),
        ({"elements": list(range(1, 21))}, "the clause"),
        ({"elements": [*range(1, 18), 40]}, "reflection"),
        ({"elements": [1, *range(1, 18)]}, "ascending"),
        ({"at_least": 8}, "true or false"),
    ],
)
def test_a_changed_question_is_rejected(folder, question, fault):
    assert fault in rejection(folder, lambda index: index["question"].update(question))


@pytest.mark.parametrize("clause", ["-1 -2 -4 0", "-1 0", "0", "900 0"])
def test_an_added_clause_is_rejected(lfree, folder, clause):
    add_clause(folder / "formula.cnf", clause)
    outcome = lfree("verify-proof", folder, "--json")
    assert outcome.code == 1 and f"'{clause}' follows from no" in json.loads(outcome.out)["message"]


@pytest.mark.parametrize(("clause", "counted"), [("-1 -2 -3 0", False), ("-1 0 -2 -3 0", True), ("%", True)])
def test_a_formula_that_another_program_might_read_otherwise_is_rejected(folder, clause, counted):
    add_clause(folder / "formula.cnf", clause, counted)
    assert ("not one clause" if counted else "as many clauses") in rejection(folder)


@pytest.mark.parametrize("change", [lambda steps: steps.pop(0), list.reverse])
def test_a_lemma_that_was_never_proved_or_only_later_is_rejected(folder, change):
    assert "earlier lemma" in rejection(folder, lambda index: change(index["steps"]))


def test_a_lemma_cannot_borrow_the_files_of_a_weaker_one(folder):
    assert "the clause" in rejection(folder, lambda index: index["steps"][0].update(size=2))


def test_a_reflection_that_the_equation_lacks_is_rejected(folder):
    """The second equation has no solution here, so that nothing else is wrong."""
    message = rejection(folder, lambda index: index["question"]["equations"].append("x+y=2z+99"))
    assert "uses a reflection that the question lacks" in message


def test_clauses_of_a_reflection_need_it_declared(folder):
    assert "the clause" in rejection(folder, lambda index: [step.pop("mirror") for step in index["steps"]])


def test_a_lemma_does_not_move_along_a_set_that_is_not_evenly_spaced(tmp_path):
    """1,2,3 holds two, but 10,20,40 holds three."""
    (tmp_path / "f.cnf").write_text("p cnf 3 4\n-1 -2 -3 0\n1 0\n2 0\n3 0\n")
    (tmp_path / "p.drat").write_text("0\n")
    question = {"equations": ["x+y=2z"], "distinct": False, "modulus": None, "at_least": 5}
    step = {"start": 0, "end": 3, "size": 3, "cnf": "f.cnf", "proof": "p.drat"}
    question["elements"] = [1, 2, 3, 4, 5, 6]
    index = {"format": 1, "question": question, "answer": False, "subset": [], "steps": [step]}
    (tmp_path / "proof.json").write_text(json.dumps(index))
    assert verify_proof(tmp_path)
    uneven = [1, 2, 3, 10, 20, 40]
    assert "show only 5" in rejection(tmp_path, lambda index: index["question"].update(elements=uneven))


def test_a_case_that_is_left_out_is_rejected(folder):
    def drop(index):
        next(step for step in index["steps"] if "cases" in step)["cases"].pop(0)

    assert "the clause" in rejection(folder, drop)


def test_a_cut_proof_is_rejected(folder):
    longest = max(folder.rglob("*.drat"), key=lambda path: path.stat().st_size)
    longest.write_bytes(longest.read_bytes()[: longest.stat().st_size // 2])
    assert f"{longest.name} does not refute" in rejection(folder)


def test_the_steps_that_fool_the_checker_are_rejected(folder):
    """With RAT allowed, it lets a step contradict a unit whose reason was deleted."""
    (folder / "formula.cnf").write_text("p cnf 1 1\n1 0\n")
    (folder / "proof.drat").write_text("2 -1 0\nd 2 -1 0\n-2 0\n0\n")
    assert "does not refute" in rejection(folder)


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"subset": [1, 2, 3, 5, 10, 11, 13, 14]}, "not free"),
        ({"subset": [1, 2, 4, 5, 10, 11, 13, 28]}, "not a subset"),
        ({"subset": [1, 2, 4, 5, 10, 11, 13, 13]}, "not a subset"),
        ({"subset": [1, 2]}, "has 2 elements"),
        ({"answer": 7}, "show only 8"),
        ({"answer": 8.0}, "not an integer"),
        ({"steps": []}, "show only 18"),
        ({"steps": [{}]}, "lacks the key"),
        ({"steps": 7}, "malformed"),
        ({"order": [1] * 18}, "each element once"),
    ],
)
def test_a_false_witness_or_a_stronger_claim_is_rejected(folder, fields, fault):
    assert fault in rejection(folder, lambda index: index.update(fields))


@pytest.mark.parametrize("name", ["../outside.drat", "link.drat", "missing.drat", "lemmas"])
def test_only_files_in_the_folder_are_read(folder, name):
    shutil.copy(folder / "proof.drat", folder.parent / "outside.drat")
    (folder / "link.drat").symlink_to(folder.parent / "outside.drat")
    assert "not a file in the folder" in rejection(
        folder, lambda index: index["steps"][-1].update(proof=name)
    )


def test_a_newer_format_an_empty_folder_and_a_time_limit_prove_nothing(lfree, folder, tmp_path):
    assert lfree("verify-proof", folder, "--time-limit", 0).code == 3
    assert lfree("verify-proof", tmp_path).code == 2
    (folder / "proof.json").write_text('{"format": 2}')
    outcome = lfree("verify-proof", folder)
    assert outcome.code == 2 and "upgrade" in outcome.err
