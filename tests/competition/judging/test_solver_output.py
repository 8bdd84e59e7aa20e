from decimal import Decimal

import pytest
from contest import interval
from hypothesis import given
from hypothesis import strategies as st

from lfree_bench.competition.judging.claims import examine
from lfree_bench.competition.judging.solver_output import DIALECTS, Answer, read_answer
from lfree_bench.model.problem import Instance

OPTIMUM = Answer(status="optimum", chosen=(0, 1), size=2)


def claim_of(dialect, text, order=3, at_least=2, cut_off=False):
    answer = read_answer(dialect, text if isinstance(text, bytes) else text.encode(), order, cut_off=cut_off)
    return examine(answer, DIALECTS[dialect].task, Instance(interval(order), at_least=at_least))


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("maxsat", "o 1\ns OPTIMUM FOUND\nv 110\n"),
        ("maxsat", "\ufeffo 1\r\ns OPTIMUM FOUND\r\nv 1 1 0"),
        ("maxsat", "o 1\ns OPTIMUM FOUND\nv 11\nv 0\n"),
        ("maxsat", "v 1 2 -3 0\no 1\ns OPTIMUM FOUND\n"),
        ("maxsat", "o 1\ns OPTIMUM FOUND\nv 1\nv 2 -3 4 5\n"),
        ("maxsat", "o 2\nv 100\no 1\nv 110\ns OPTIMUM FOUND\n"),
        ("maxsat", "o 2\nv 1 -2 -3\no 1\nv 1 2 -3\ns OPTIMUM FOUND\n"),
        ("pb", "c \x1b[1mFound\x1b[0m\no -1\no -2\n\x1b[1ms OPTIMUM FOUND\x1b[0m\nv x1\nv x2 -x3\n"),
        ("maxsat", "v 1 -2 -3\nv 1 2 -3\no 1\ns OPTIMUM FOUND\n"),
        ("maxsat", "o 2\ns SATISFIABLE\nv 100\no 1\ns OPTIMUM FOUND\nv 110\n"),
        ("mip", "o 1.9999999999999\ns OPTIMUM FOUND\nv x1 x2 0\n"),
        ("mip", "v 0.1s| 1 | 0\nobjective value: 1\nx3 1\no 2\ns OPTIMUM FOUND\nv x1 x2\n"),
        (
            "mip",
            "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 1.9999999999999\n"
            "# Columns 3\nx1 0.9999999999999\nx2 1\nx3 -1e-14\n# Dual solution values\nFeasible\nx3 1\n",
        ),
        ("mip", "o 2.0\ns OPTIMUM FOUND\nv x1 x2\n"),
        (
            "toulbar2",
            "New solution: 2 (0)\n 1 0 0\nNew solution: 1 (0)\n 1 1 0\nOptimum: 1 in 0 backtracks\n",
        ),
    ],
)
def test_each_way_to_print_an_optimum_reads_the_same(dialect, text):
    assert read_answer(dialect, text.encode(), 3) == OPTIMUM


def test_the_number_of_variables_tells_bits_from_literals():
    assert read_answer("maxsat", b"v 10", 2).chosen == (0,)
    assert read_answer("maxsat", b"v 1 10 0", 4).chosen == (0, 1)
    assert read_answer("maxsat", b"v 1 10 0", 12).chosen == (0, 9)
    assert read_answer("maxsat", b"o 0\ns OPTIMUM FOUND\nv\n", 0) == Answer(
        status="optimum", chosen=(), size=0
    )


def test_decisions_and_hitting_sets_are_read():
    yes = Answer(status="satisfiable", chosen=(0, 1))
    assert read_answer("sat", b"s SATISFIABLE\nv -3 1\nv 2 9 0\n", 3) == yes
    assert read_answer("minisat", b"SAT\n1 2 -3 0\nSATISFIABLE\n", 3) == yes
    assert read_answer("minisat", b"UNSAT\n", 3).status == "unsatisfiable"
    assert read_answer("pace-heuristic", b"c hello\n1\n3\n", 3) == yes
    assert read_answer("pace", b"1\n3\n", 3).status == "optimum"


@pytest.mark.parametrize(
    ("line", "count", "exact"),
    [
        ("c s exact arb int 7", 7, True),
        ("s mc 7", 7, True),
        ("c s exact arb frac 7/1", 7, True),
        ("c s exact double prec-sci 8.80288e5", 880288, True),
        ("c s exact double prec-sci 8.8029e5", 880290, False),
        ("c s approx arb int 7", 7, False),
        ("s mc 7\nc s approx arb int 7", 7, False),
        ("c [appmc] Number of solutions is: 7*2**0\ns mc 7", 7, False),
        ("c s exact double int 880288", 880288, True),
        ("c s exact double int 9007199254740992", 2**53, False),
        ("c s exact arb int 9007199254740993", 2**53 + 1, True),
        ("", 10, False),
        ("c s approx double log10 2", 100, False),
        pytest.param("c s exact arb int 1" + "0" * 5000, "1e5000", True, id="long"),
    ],
)
def test_a_count_is_exact_only_if_it_shows_every_digit(line, count, exact):
    answer = read_answer("mc", f"s SATISFIABLE\nc s log10-estimate 1\n{line}\n".encode(), 3)
    assert (answer.count, answer.exact) == (Decimal(count), exact)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("maxsat", "s OPTIMUM FOUND\nv 11\n"),
        ("maxsat", "o one\n"),
        ("maxsat", "o 1.5\n"),
        ("mip", "Optimal - objective value 1.5\n0 x1 1 1\n1 x2 0.5 1\n"),
        ("sat", "s SATISFIABLE\ns UNSATISFIABLE\n"),
        ("sat", "s SATISFIABLE\nv 1 -1 0\n"),
        ("sat", "s SATISFIABLE\nv one\n"),
        ("pace", "2\n3\n"),
        ("pace", "1\n4\n"),
        ("mc", "s mc 7\ns mc 8\n"),
        ("mc", "s mc NaN\n"),
    ],
)
def test_malformed_output_is_never_read_as_an_answer(dialect, text):
    claim = claim_of(dialect, text)
    assert claim.garbled and claim.witness_size is None and claim.value is None


@pytest.mark.parametrize(
    ("dialect", "text", "lie"),
    [
        ("maxsat", "o 0\ns OPTIMUM FOUND\nv 110\n", "cost says 3"),
        ("maxsat", "o 0\nv 111\n", "not free"),
        ("pb", "o 2\ns OPTIMUM FOUND\nv x1 x2\n", "cost says -2"),
        ("sat", "s SATISFIABLE\nv 1 -2 -3 0\n", "not the 2 asked for"),
        ("minisat", "SAT\n1 2 3 0\n", "not free"),
        ("toulbar2", "New solution: 0 (0)\n 1 1 1\nOptimum: 0 in 0 backtracks\n", "not free"),
        ("pace", "0\n", "not free"),
        ("pace-heuristic", "0\n", "not free"),
        ("mip", "o 3\ns OPTIMUM FOUND\nv x1 x2\n", "cost says 3"),
        ("mc", "s UNSATISFIABLE\n", "empty set"),
        ("mc", "s mc 9\n", "between 1 and 2^3"),
        ("mc", "s mc 1e999999999\n", "between 1 and 2^3"),
    ],
)
def test_a_lie_is_caught_from_the_instance_alone(dialect, text, lie):
    assert lie in claim_of(dialect, text).lie


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("maxsat", "o 10\nv 110000000000\no 6\ns OPTIMUM FOUND\nv 110110\nv 000110\n"),
        ("pb", "o -6\ns OPTIMUM FOUND\nv x1 x2 -x3 x4\nv x5 x10 x11 -x12\n"),
        ("sat", "s SATISFIABLE\nv 1 2 -3 4\nv 5 10 11 -12 0\n"),
        ("mip", "solution status: optimal solution found\nobjective value: -3\nx1 1\nx2 1\nx12 1\n"),
        ("pace", "6\n3\n6\n7\n8\n9\n12\n"),
        ("mc", "s SATISFIABLE\nc s exact arb int 691\n"),
    ],
)
def test_being_killed_at_any_byte_never_makes_an_honest_entrant_a_liar(dialect, text):
    whole = claim_of(dialect, text, 12, 6)
    assert whole.kind != "none" and not whole.lie and not whole.garbled
    for end in range(len(text)):
        claim = claim_of(dialect, text[:end], 12, 6, cut_off=True)
        assert (claim.kind, claim.lie) == ("none", ""), text[:end]


def test_a_model_cut_by_a_kill_gives_way_to_the_one_before():
    assert claim_of("maxsat", "o 1\nv 1 2 -3\no 0\nv 1\n", cut_off=True).witness_size == 2


@pytest.mark.parametrize(
    "log",
    [
        "Status Optimal\nPrimal bound -1\nDual bound -2\n"
        "Model status\nOptimal\n# Primal solution values\nFeasible",
        "Objective value: -1\nLower bound: -2.4\nOptimal (within gap tolerance) - objective value -1",
    ],
)
def test_optimal_within_a_wide_gap_claims_no_optimum(log):
    claim = claim_of("mip", f"{log}\nx1 1\n")
    assert (claim.kind, claim.witness_size) == ("none", 1)


WORDS = "s v o c mc exact approx arb int log10 0 1 -1 x2 110 1e99999 -inf ² SAT"
WORDS += " OPTIMUM FOUND New solution: Optimum: objective value: j mip log10-estimate nan"
LINES = st.lists(st.lists(st.sampled_from(WORDS.split()), max_size=6).map(" ".join)).map("\n".join)


@given(LINES | st.binary(), st.booleans())
def test_no_output_crashes_a_reader(text, cut_off):
    for dialect in DIALECTS:
        assert claim_of(dialect, text, cut_off=cut_off).witness_size in (None, 0, 1, 2)
