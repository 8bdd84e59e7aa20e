import json

import pytest
from brute import free_subsets
from outside_solvers import cadical

from lfree_bench import InputError, certify
from lfree_bench.api import proving
from lfree_bench.api.inputs import as_instance
from lfree_bench.backends.libraries import drat
from lfree_bench.errors import VerificationError

needs_checker = pytest.mark.skipif(not drat.checker_installed(), reason="the extra `proofs` is not installed")


@needs_checker
@pytest.mark.parametrize("case", [("ap3", "1..14"), ("sum-free", "0"), ("sum-free", "1,2"), ("sidon", "1,2")])
def test_the_optimum_is_a_yes_and_one_more_is_a_certified_no(tmp_path, case):
    subsets = free_subsets(as_instance(*case).problem)
    best = max(map(len, subsets))
    no = certify(*case, at_least=best + 1, out=tmp_path)
    assert no.result.answer is False and no.certified and no.proof.is_file()
    assert json.loads(json.dumps(no.to_json()))["checker"] == "dratify"
    yes = certify(*case, at_least=best, out=tmp_path)
    assert yes.result.answer is True and frozenset(yes.result.subset) in subsets
    assert not yes.certified and not no.proof.exists()


@needs_checker
def test_a_truncated_proof_is_rejected_and_the_answer_withheld(tmp_path, monkeypatch):
    def truncating(function, cnf, proof, control):
        result = function(cnf, proof)
        proof.write_text("0\n")
        return result

    monkeypatch.setattr(proving, "call_in_worker", truncating)
    with pytest.raises(VerificationError, match="rejected"):
        certify("ap3", "1..14", at_least=9, out=tmp_path)


def test_a_false_model_is_withheld(tmp_path, monkeypatch):
    monkeypatch.setattr(proving, "call_in_worker", lambda *arguments, control: [1, 2, 3])
    with pytest.raises(VerificationError, match="not a free subset"):
        certify("ap3", "1..3", at_least=3, out=tmp_path)


def test_without_the_checker_the_proof_is_written_but_not_certified(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(drat, "checker_installed", lambda: False)
    certificate = certify("ap3", "1..9", at_least=6, out=tmp_path)
    assert certificate.result.answer is False and certificate.proof.is_file() and not certificate.certified
    assert "lfree-bench[proofs]" in caplog.text


def test_a_time_limit_leaves_the_question_open(tmp_path):
    certificate = certify("ap3", "1..150", at_least=36, out=tmp_path, time_limit=0.3)
    assert certificate.result.answer is None and not certificate.certified and certificate.proof is None


def test_a_proof_needs_a_threshold(tmp_path):
    with pytest.raises(InputError, match="--at-least"):
        certify("ap3", "1..9", out=tmp_path)


def test_a_no_that_a_greedy_subset_refutes_is_withheld(tmp_path, monkeypatch):
    monkeypatch.setattr(proving, "call_in_worker", lambda *arguments, control: None)
    with pytest.raises(VerificationError, match="said no"):
        certify("ap3", "1..9", at_least=2, out=tmp_path)


@needs_checker
def test_the_command_certifies_a_formula_that_another_solver_also_refutes(lfree, tmp_path):
    outcome = lfree("solve", "-e", "ap3", "1..20", "--at-least", 10, "--proof", tmp_path / "new")
    assert outcome.code == 0 and outcome.out.startswith("no\n") and "\ncertified: " in outcome.out
    assert {path.name for path in (tmp_path / "new").iterdir()} == {"formula.cnf", "proof.drat"}
    assert cadical(tmp_path / "new" / "formula.cnf", 20)[0] is False
