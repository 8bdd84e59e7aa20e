"""From a case on which an entrant fails to a minimal one."""

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from lfree_bench.competition.stress.small_cases import Case, random_case

_MOST_FOR_PAIRS = 12
_FRESH_TRIES = 40


def shrink(case: Case, fails: Callable[[Case], bool], seed: int) -> Case:
    """In the end no element and no equation can be dropped alone. `fails` is last true for the result."""
    chance, passed = random.Random(seed), set()
    while True:
        for smaller in _smaller(case, chance):
            if smaller not in passed and fails(smaller):
                case = smaller
                break
            passed.add(smaller)
        else:
            return case


def _smaller(case: Case, chance: random.Random) -> Iterator[Case]:
    """The boldest cuts come first, and the costly ways out of a local minimum last."""
    problem, elements = case.problem, case.problem.elements
    length = (case.order + 1) // 2
    while length:
        for start in range(0, case.order, length):
            yield replace(case, problem=problem.on(elements[:start] + elements[start + length :]))
        length //= 2
    if len(problem.systems) > 1:
        for systems in combinations(problem.systems, len(problem.systems) - 1):
            yield replace(case, problem=replace(problem, systems=systems))
    if 4 < case.order <= _MOST_FOR_PAIRS:
        for kept in combinations(elements, case.order - 2):
            yield replace(case, problem=problem.on(kept))
    if 4 < case.order <= 16:
        for _ in range(_FRESH_TRIES * (case.order - 4)):
            yield random_case(chance, case.task, chance.randint(3, min(case.order - 1, 8)))
