import random
import re

import pytest
from brute import solutions
from random_problems import random_equation, random_problem

from lfree_bench.api.inputs import as_instance
from lfree_bench.model.doubts import why_vacuous
from lfree_bench.model.equation import System
from lfree_bench.model.problem import Problem


def test_merged_elements_are_named(caplog):
    as_instance("sidon", "0,1,3,7", modulus=7)
    assert "0 and 7 coincide, and the 4 elements become 3" in caplog.text


def test_elements_that_stay_apart_need_no_warning(caplog):
    as_instance("sidon", "1..7,7", modulus=7)
    as_instance("x+y=0 (mod 7)", "1..50")
    as_instance(["x-y=4", "x-y=7", "ap5", "b3"], "1..50", distinct=True)
    assert not caplog.text


@pytest.mark.parametrize(
    ("equation", "options", "warning"),
    [
        ("x-y=4, x-y=7", {}, "can never hold in the integers.* repeat -e"),
        ("2x+4y=1", {}, "can never hold in the integers"),
        ("x+y=1, x-y=0", {}, "can never hold in the integers"),
        ("2x+2y=1 (mod 4)", {}, "can never hold"),
        ("x=0 (mod 4), x=1 (mod 6)", {}, "can never hold"),
        ("3x+6y=1", {"modulus": 9}, "can never hold modulo 9"),
        ("x+y=z, x+y=2z", {}, "needs z=0.* repeat -e"),
        ("x+y=2z, x+2y=3z", {}, "only trivial solutions.* repeat -e"),
        ("x+y=z, x=y", {"distinct": True}, "values that all differ"),
    ],
)
def test_a_system_that_forbids_nothing_gets_one_warning(caplog, equation, options, warning):
    as_instance(as_instance(equation, "1..8", **options))
    [record] = caplog.records
    assert re.search(warning, record.getMessage())


def test_a_system_that_is_called_vacuous_has_no_solution():
    rng, called = random.Random(3), 0
    for problem in (random_problem(rng, most=6) for _ in range(300)):
        for system in problem.systems:
            if why_vacuous(system, problem):
                called += 1
                assert all(solved != system for solved, _ in solutions(problem)), problem
    assert called > 20


def test_a_system_is_said_never_to_hold_in_z_n_exactly_if_it_does_not():
    rng, verdicts = random.Random(4), set()
    for _ in range(200):
        system = System(tuple(random_equation(rng, 3) for _ in range(rng.randint(1, 4))), ("x", "y", "z"))
        order = rng.choice([2, 4, 6])
        problem = Problem((system,), tuple(range(order)), modulus=order)
        cause = why_vacuous(system, problem) or ""
        verdicts.add(cause[:9])
        if "never" in cause or not all(row.translation_invariant for row in system.equations):
            assert bool(cause) == (not any(solutions(problem))), problem
    assert {"", "can never"} <= verdicts
