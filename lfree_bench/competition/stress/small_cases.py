"""Seeded small instances, corner cases first, with answers by exhaustion. No back end is involved."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np

from lfree_bench.model.parsing import parse_system
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.solution_finder.finder import build_hypergraph

_MOST_INVOLVED = 16  # elements that are in some solution; the table of their subsets has 2^16 rows
_EQUATIONS = (
    *("x+y=z", "x+y=2z", "x=2y", "x+y=z+w", "x+y=3z", "x-y=1", "x+y=7", "x+y=z+1", "2x+y=3z"),
    *("x+y+z=w", "x+y+z=3w", "a+b+c+d=e", "ap4", "x+y=0 (mod 5)", "x+y=z (mod 7)"),
)


@dataclass(frozen=True)
class Case:
    """A decision asks for `excess` elements more than the optimum, so it keeps its answer as it shrinks."""

    task: str
    problem: Problem
    excess: int = 0

    @cached_property
    def _exhausted(self) -> tuple[int, int]:
        """The optimum and the count. An element in no solution adds 1 to one and doubles the other."""
        edges = list(build_hypergraph(self.problem).edges())
        involved = sorted({vertex for edge in edges for vertex in edge})
        subsets = np.arange(1 << len(involved))
        for edge in edges:
            mask = sum(1 << involved.index(vertex) for vertex in edge)
            subsets = subsets[subsets & mask != mask]
        unused = self.order - len(involved)
        return max(map(int.bit_count, subsets.tolist())) + unused, len(subsets) << unused

    @property
    def order(self) -> int:
        return len(self.problem.elements)

    @property
    def instance(self) -> Instance:
        at_least = max(0, self._exhausted[0] + self.excess) if self.task == "decide" else None
        return Instance(self.problem, at_least=at_least)

    @property
    def answer(self) -> int:
        optimum, free_subsets = self._exhausted
        return {"max": optimum, "count": free_subsets, "decide": self.excess <= 0}[self.task]


def cases(tasks: Sequence[str], seed: int) -> Iterator[Case]:
    """Endless, and on the whole growing, so that the first failure is already small."""
    chance = random.Random(seed)
    for problem in _corners():
        for task in tasks:
            for excess in (0, 1) if task == "decide" else (0,):
                yield Case(task, problem, excess)
    for number in count(1):
        task = tasks[number % len(tasks)]
        if chance.random() < 0.04 and number > 40:
            yield Case(task, _padded(chance), chance.choice((0, 1)))
        else:
            most = min(_MOST_INVOLVED, 6 + number // 4)
            yield random_case(chance, task, chance.randint(most // 2, most))


def random_case(chance: random.Random, task: str, order: int) -> Case:
    equations = chance.sample(_EQUATIONS, chance.choice((1, 1, 1, 2, 3)))
    first = chance.choice((1, 1, 1, 0, -order // 2))
    elements = chance.sample(range(first, first + chance.choice((1, 2, 3)) * order), order)
    modulus = None
    if chance.random() < 0.1 and not any("mod" in equation for equation in equations):
        modulus = chance.randint(order + 1, 2 * order + 2)
    problem = _problem(equations, elements, distinct=chance.random() < 0.25, modulus=modulus)
    return Case(task, problem, chance.choice((0, 0, 1, 1, -1, 2, -order)))


def _corners() -> Iterator[Problem]:
    yield _problem(["x+y=2z"], range(1, 6))
    yield _problem(["x+y=2z"], [1, 2, 4])  # no solution
    yield _problem(["x+y=z"], [0, 1, 2, 3])  # 0+0=0 has one element
    yield _problem(["x+y=z"], [1, 2, 4])  # values that repeat within a solution
    yield _problem(["x+y=2z"], [1, 2, 3, 50])  # the last variable is in no constraint
    yield _problem(["x+y=2z"], [-50, 1, 2, 3])  # the first is in none
    yield _problem(["a+b+c+d+e=f"], [1, 2, 3, 4, 5, 15], distinct=True)  # one wide solution
    yield _problem(["x+y+z=w"], [1, 2, 3, 6], distinct=True)
    yield _problem(["x+y=z", "x=2y", "2x=y"], range(1, 7))  # the same solutions, several times
    yield _problem(["x=2y"], [1, 2, 4, 5, 10])  # two parts
    yield _problem(["x+y=7"], [1, 2, 5, 6])
    yield _problem(["x=2y", "x=3y", "x=5y"], [1, 2, 3, 5])  # the first element is the worst choice
    yield _problem(["x=2y", "x=3y", "x=5y"], [6, 10, 15, 30])  # the last is
    yield _problem(["x+y=z"], [0])  # only the empty set is free
    yield _problem(["x+y=z"], [1])
    yield _problem(["x+y=z"], [])
    yield _problem(["x+y=2z"], range(-2, 4))
    yield _problem(["x+y=2z"], [2**64 + i for i in range(5)])  # beyond machine words
    yield _problem(["x+y=z"], range(7), modulus=7)
    yield _problem(["ap8"], range(1, 10))
    yield _problem(["x+y=2z"], range(1, 12))  # variables with two digits


def _padded(chance: random.Random) -> Problem:
    """More variables than a machine word has bits, and a count that a double cannot hold. Few are used."""
    unused = [sign * 3 ** (5 + i) for i in range(chance.choice((14, 30))) for sign in (1, -1)]
    return _problem(["x-y=1", "x-y=3"], [*chance.sample(range(1, 15), 9), *unused])


def _problem(
    equations: Sequence[str], elements: Sequence[int], distinct: bool = False, modulus: int | None = None
) -> Problem:
    return Problem(tuple(map(parse_system, equations)), tuple(elements), distinct, modulus)
