"""The verifier's own reading of a question and its rules for clauses, against brute force."""

import random
from dataclasses import replace

import pytest
from brute import free_subsets, solution_sets
from random_problems import random_problem, random_system

from lfree_bench.api.inputs import as_instance
from lfree_bench.formats.instances import instance_to_json
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.verifier.clause_rules import Rules
from lfree_bench.verifier.question import Question, Rejected


def read(problem):
    return Question(instance_to_json(Instance(problem)))


def test_a_set_has_a_solution_exactly_when_the_definition_says_so():
    rng = random.Random(0)
    for _ in range(150):
        problem = random_problem(rng, most=6)
        question, solutions = read(problem), solution_sets(problem)
        for _ in range(10):
            subset = {x for x in problem.elements if rng.random() < 0.6}
            assert question.has_solution(subset) == any(values <= subset for values in solutions)


def test_a_symmetry_is_granted_only_if_it_keeps_the_solutions():
    rng, granted = random.Random(1), set()
    for _ in range(200):
        problem = Problem((random_system(rng),), tuple(range(6)), rng.random() < 0.3)
        problem = problem if problem.has_congruence else replace(problem, modulus=rng.choice([None, 6, 10]))
        question, solutions = read(problem), solution_sets(problem)
        granted.add((question.invariant, question.reflects))
        if question.invariant:
            moved = {frozenset(x + 1 for x in values) for values in solutions if 5 not in values}
            assert moved == {values for values in solutions if 0 not in values}
        if question.reflects:
            assert solutions == {frozenset(5 - x for x in values) for values in solutions}
    assert len(granted) == 3


@pytest.mark.parametrize("text", ["x_{ab}+y'=2z_1", "α+β=3γ-7", "-x-y=4", "x+y=0 (mod 7)", "ap5", "b3"])  # noqa: RUF001
def test_each_way_that_an_equation_is_printed_is_read(text):
    problem = as_instance(text, "-3..1").problem
    for subset in ({-3, -1}, {-3, -2, 1}, {-1, 0, 1}, problem.elements):
        assert read(problem).has_solution(subset) == bool(solution_sets(problem.on(subset)))


@pytest.mark.parametrize(
    "text", ["ap3", "xy=z", "x+y=y+z", "0x+y=z", "x+=y", "x--y=1", "x=y=z", "x=y (mod 0)", "1=1"]
)
def test_an_equation_that_could_be_misread_is_refused(text):
    with pytest.raises(Rejected, match="cannot read"):
        Question({"equations": [text], "distinct": False, "modulus": None, "elements": []})


@pytest.mark.parametrize("equation", ["ap3", "x-y=2", "x+y=z"])
def test_an_admitted_clause_is_true_of_every_subset_that_a_step_supposes(equation):
    rng, verdicts = random.Random(2), []
    problem = as_instance(equation, "1..10").problem
    question, subsets = read(problem), free_subsets(problem)
    for _ in range(60):
        start, end = rng.randint(0, 2), rng.randint(7, 10)
        members, length = list(range(start + 1, end + 1)), end - start
        inside = [subset for subset in subsets if subset <= set(members)]
        size = max(map(len, inside)) - rng.choice([0, 0, 1])
        windows = [sorted(rng.sample(range(length + 1), 2)) for _ in range(rng.randint(0, 12))]
        caps = {(a, b): max(len(subset & set(members[a:b])) for subset in inside) for a, b in windows}
        recount = rng.sample(members, length) if rng.random() < 0.2 else []
        mirror = rng.sample(range(length + 1), 3) if question.reflects and not recount else []
        width, models = max(1, min(size, length - size)), []
        for subset in (subset for subset in inside if len(subset) == size):
            counts = [len(subset & set((recount or members)[:i])) for i in range(length + 1)]
            if [counts[m] + counts[length - m] for m in mirror] >= [size] * len(mirror):
                models.append(
                    subset
                    | {
                        10 + (i - 1) * width + t
                        for i in range(1, length + 1)
                        for t in range(1, width + 1)
                        if counts[i] >= t + max(0, size - length + i)
                    }
                )
        assert models
        rules = Rules(question, members, size, caps, recount, mirror)
        for _ in range(150):
            clause = [
                rng.choice((1, -1)) * rng.randint(1, rng.choice([10, 12 + length * width]))
                for _ in range(rng.randint(0, 4))
            ]
            verdicts.append(rules.admit(clause))
            assert not verdicts[-1] or all(
                any((abs(x) in model) == (x > 0) for x in clause) for model in models
            )
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9
