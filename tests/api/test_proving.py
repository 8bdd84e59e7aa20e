import json
import random
from dataclasses import replace

import pytest
from brute import free_subsets
from outside_solvers import cadical
from random_problems import random_problem, random_system

from lfree_bench import InputError, certify
from lfree_bench.api import proving, solving
from lfree_bench.api.inputs import as_instance
from lfree_bench.api.proving import verify_proof
from lfree_bench.backends.libraries import drat
from lfree_bench.backends.proofs import lemma_chain, refuter
from lfree_bench.errors import Interrupted, VerificationError
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.runtime.control import Stopped
from lfree_bench.verifier import refutations

dratify = pytest.importorskip("dratify")


def index(folder):
    return json.loads((folder / "proof.json").read_text())


@pytest.fixture
def in_process(monkeypatch):
    monkeypatch.setattr(refuter, "call_in_worker", lambda function, *arguments, control: function(*arguments))


@pytest.fixture
def long_way(monkeypatch):
    """Small problems get what large ones do: a chain of lemmas, and steps divided into cases."""
    monkeypatch.setattr(lemma_chain, "LARGEST_TRIAL", -1)
    monkeypatch.setattr(refuter, "CASE_CONFLICTS", 2)


@pytest.mark.parametrize("case", [("ap3", "1..14"), ("sum-free", "0"), ("sum-free", "1,2"), ("sidon", "1,2")])
def test_the_optimum_is_a_yes_and_one_more_is_a_certified_no(tmp_path, case):
    subsets = free_subsets(as_instance(*case).problem)
    best = max(map(len, subsets))
    no = certify(*case, at_least=best + 1, out=tmp_path)
    assert (
        no.result.answer is False and no.certified and verify_proof(tmp_path).message.startswith("no subset")
    )
    assert dratify.check_proof(dratify.parse_dimacs(no.cnf.read_text()), no.proof.read_text()).ok
    assert json.loads(json.dumps(no.to_json()))["checker"] == "dratify"
    yes = certify(*case, at_least=best, out=tmp_path)
    assert yes.result.answer is True and frozenset(yes.result.subset) in subsets
    assert not yes.certified and not yes.stopped and yes.cnf.is_file() and not no.proof.exists()
    assert verify_proof(tmp_path).message.startswith("some subset")


def random_interval(rng):
    systems = tuple(random_system(rng, invariant=True) for _ in range(rng.choice([1, 1, 2])))
    problem = Problem(
        systems, tuple(range(-3, 40, rng.choice([1, 1, 2])))[: rng.randint(2, 12)], rng.random() < 0.3
    )
    return problem if problem.has_congruence else replace(problem, modulus=rng.choice([None, None, 11]))


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 13))])
@pytest.mark.parametrize("draw", [random_problem, random_interval])
def test_any_problem_is_certified_at_its_true_optimum(tmp_path, in_process, long_way, draw, seed):
    rng = random.Random(seed)
    for _ in range(15):
        problem = draw(rng)
        best = max(map(len, free_subsets(problem)))
        certificate = certify(
            Instance(problem), at_least=rng.choice([None, None, best + 2]), out=tmp_path, threads=1
        )
        assert certificate.certified and certificate.result.size <= best <= certificate.result.upper_bound
        assert certificate.result.answer is False or certificate.statement.endswith(f"has size {best}")


def test_cases_are_refuted_on_several_cores_and_only_what_is_needed_is_kept(tmp_path, long_way):
    (tmp_path / "lemmas").mkdir()
    for name in ("notes.txt", "1-99-size9.cnf"):
        (tmp_path / "lemmas" / name).touch()
    assert certify("ap3", "1..19", out=tmp_path, threads=2).certified
    steps, verdict = index(tmp_path)["steps"], verify_proof(tmp_path)
    assert verdict and any("cases" in step for step in steps)
    kept = {path.name for path in (tmp_path / "lemmas").iterdir()}
    assert "notes.txt" in kept and len(kept) == 1 + 2 * (verdict.refutations - 1)


def test_sums_are_paired_off_so_that_no_lemma_is_needed(tmp_path, monkeypatch):
    monkeypatch.setattr(lemma_chain, "LARGEST_TRIAL", -1)
    assert certify("x+y=z", "1..20", out=tmp_path).certified
    assert all(step["size"] == 11 and "order" in step for step in index(tmp_path)["steps"])


def test_a_generous_no_does_not_wait_for_exact_bounds(tmp_path, monkeypatch):
    known = replace(solving.solve("ap3", "1..9"), status="feasible", upper_bound=39, at_least=40)
    monkeypatch.setattr(solving, "solve", lambda *arguments, **options: known)
    assert certify("ap3", "1..80", at_least=40, out=tmp_path).certified
    assert max(step["end"] for step in index(tmp_path)["steps"][:-1]) < 30


def test_a_truncated_proof_is_rejected_and_the_answer_withheld(tmp_path, in_process, monkeypatch):
    def truncating(clauses, proof, budget, solve=drat.solve_with_proof):
        outcome = solve(clauses, proof, budget)
        proof.write_text("0\n")
        return outcome

    monkeypatch.setattr(drat, "solve_with_proof", truncating)
    with pytest.raises(VerificationError, match="rejected"):
        certify("ap3", "1..14", at_least=9, out=tmp_path)


@pytest.mark.parametrize(("subset", "fault"), [((1, 2, 4, 5), "said no"), ((1, 2, 3, 4, 5), "not free")])
def test_a_wrong_optimum_from_the_search_is_withheld(tmp_path, monkeypatch, subset, fault):
    wrong = replace(solving.solve("ap3", "1..9"), subset=subset, upper_bound=len(subset))
    monkeypatch.setattr(solving, "solve", lambda *arguments, **options: wrong)
    with pytest.raises(VerificationError, match=fault):
        certify("ap3", "1..9", out=tmp_path)


def test_a_false_solution_from_the_finder_is_caught(tmp_path, monkeypatch):
    def with_one_more(problem, control, build=proving.build_hypergraph):
        return Hypergraph.from_edges(9, [*build(problem).edges(), (0, 1, 3)])

    monkeypatch.setattr(proving, "build_hypergraph", with_one_more)
    with pytest.raises(VerificationError, match="-1 -2 -4 0"):
        certify("ap3", "1..9", out=tmp_path)


def test_without_the_checker_the_proof_is_written_but_nothing_is_claimed(
    lfree, tmp_path, monkeypatch, caplog
):
    with monkeypatch.context() as patch:
        patch.setattr(refutations, "checker_installed", lambda: False)
        outcome = lfree("solve", "-e", "ap3", "1..9", "--at-least", 6, "--proof", tmp_path)
        assert outcome.code == 0 and "\nnot certified: " in outcome.out and "refutes" not in outcome.out
        assert "lfree-bench[proofs]" in caplog.text
        refusal = lfree("verify-proof", tmp_path)
        assert refusal.code == 2 and "lfree-bench[proofs]" in refusal.err
    assert verify_proof(tmp_path)


def test_a_time_limit_leaves_the_question_open(tmp_path):
    certificate = certify("ap3", "1..150", at_least=36, out=tmp_path, time_limit=0.3)
    assert certificate.result.answer is None and not certificate.certified and certificate.proof is None


@pytest.mark.parametrize("module", [refuter, proving])
@pytest.mark.parametrize(("stop", "code"), [(Stopped, 3), (KeyboardInterrupt, 130)])
def test_a_stop_in_the_proof_or_its_check_claims_no_refutation(
    lfree, tmp_path, monkeypatch, module, stop, code
):
    def stopping(*arguments, control):
        raise stop

    monkeypatch.setattr(module, "call_in_worker", stopping)
    outcome = lfree("solve", "-e", "ap3", "1..9", "--proof", tmp_path)
    assert outcome.code == code and "\nnot certified: " in outcome.out and "refutes" not in outcome.out


def test_ctrl_c_in_the_search_still_gives_a_certificate(tmp_path, monkeypatch):
    def interrupted(*arguments, result=solving.solve("ap3", "1..9"), **options):  # noqa: B008
        raise Interrupted(result)

    monkeypatch.setattr(solving, "solve", interrupted)
    with pytest.raises(Interrupted) as stop:
        certify("ap3", "1..9", out=tmp_path)
    assert stop.value.result.stopped and not stop.value.result.certified


def test_a_file_in_the_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "taken").write_text("mine")
    with pytest.raises(InputError, match="not a folder"):
        certify("ap3", "1..9", out=tmp_path / "taken")


def test_the_command_certifies_a_formula_that_another_solver_also_refutes(lfree, tmp_path):
    outcome = lfree("solve", "-e", "ap3", "1..20", "--at-least", 10, "--proof", tmp_path / "new")
    assert outcome.code == 0 and outcome.out.startswith("no\n") and "\ncertified: " in outcome.out
    assert {path.name for path in (tmp_path / "new").iterdir()} == {"formula.cnf", "proof.drat", "proof.json"}
    assert cadical(tmp_path / "new" / "formula.cnf", 20)[0] is False
