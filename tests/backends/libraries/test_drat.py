import itertools
import random
import shutil
import subprocess
from importlib.util import find_spec

import pytest

from lfree_bench import export
from lfree_bench.backends.libraries.drat import proof_fault
from lfree_bench.verifier import refutations

pytest.importorskip("dratify")


@pytest.fixture(params=["cdclkit_native", "dratify"])
def fault(request, tmp_path, monkeypatch):
    """`proof_fault` on two texts, by each of the checker's two engines."""
    pytest.importorskip(request.param)
    if request.param == "dratify":
        monkeypatch.setattr(refutations, "find_spec", lambda name: name == "dratify" and find_spec(name))

    def check(cnf, proof):
        (tmp_path / "f.cnf").write_text(cnf)
        (tmp_path / "p.drat").write_bytes(proof if isinstance(proof, bytes) else proof.encode())
        return proof_fault(tmp_path / "f.cnf", tmp_path / "p.drat")

    return check


@pytest.mark.skipif(not shutil.which("cadical"), reason="cadical is not installed")
@pytest.mark.parametrize("flags", [[], ["--no-binary"]])
def test_cadicals_proof_is_accepted_whole_and_for_its_own_formula_only(fault, tmp_path, flags):
    no, yes, proof = tmp_path / "no.cnf", tmp_path / "yes.cnf", tmp_path / "real.drat"
    export("ap3", "1..22", format="cnf", at_least=10, out=no)
    export("ap3", "1..22", format="cnf", at_least=9, out=yes)
    assert subprocess.run(["cadical", "-q", *flags, no, proof], capture_output=True).returncode == 20
    written = proof.read_bytes()
    assert (b"\0" in written) == (not flags)
    assert fault(no.read_text(), written) is None
    assert fault(no.read_text(), written[: len(written) // 3])
    assert fault(yes.read_text(), written)


def test_a_rat_step_on_a_new_variable_of_any_size_is_accepted(fault):
    cnf = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
    assert fault(cnf, f"c a definition\n{10**15} 1 0 d {10**15}\n1 0\n2 0\n") is None
    cnf = "p cnf 3 8\n" + "".join(f"{a} {b} {c} 0\n" for a in (1, -1) for b in (2, -2) for c in (3, -3))
    assert fault(cnf, f"{10**15} 0\n1 2 0\n1 0\n2 0\n0\n") is None


def test_deleting_the_reason_for_a_unit_does_not_let_a_step_contradict_it(fault):
    assert "step" in fault("p cnf 2 2\n1 0\n-1 2 0\n", "d -1 2 0\n-2 0\n0\n")


def test_no_random_proof_refutes_a_satisfiable_formula(fault):
    rng = random.Random(0)

    def clause():
        return [rng.choice((1, -1)) * rng.randint(1, 3) for _ in range(rng.randint(1, 2))]

    def text(clauses, prefix=""):
        return "".join(f"{prefix}{' '.join(map(str, literals))} 0\n" for literals in clauses)

    for _ in range(150):
        clauses, first = [clause() for _ in range(4)], [clause()]
        models = itertools.product((1, -1), (2, -2), (3, -3))
        if any(all(set(model) & set(literals) for literals in clauses) for model in models):
            proof = text(first) + text(rng.sample(clauses + first, 3), "d ") + text([clause(), clause()])
            assert fault("p cnf 3 4\n" + text(clauses), proof)


@pytest.mark.parametrize("proof", ["s UNSATISFIABLE 0\n", b"x\x02\0", b"a\x01\0", "1 d 0\n", "-0 0\n"])
def test_what_is_not_drat_is_called_so(fault, proof):
    assert "not a DRAT proof" in fault("p cnf 1 1\n1 0\n", proof)
