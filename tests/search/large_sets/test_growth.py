"""Greedy sets, packings and annealing, from the equations and from listed edges, against brute force."""

import random

import brute
import pytest
from random_problems import random_problem

from lfree_bench.api.inputs import as_instance
from lfree_bench.runtime.control import Control
from lfree_bench.search.large_sets.density import likely_solutions
from lfree_bench.search.large_sets.growth import Grower, Schedule
from lfree_bench.search.large_sets.kernels.sources import derived, listed
from lfree_bench.search.large_sets.sifting import unblocked
from lfree_bench.solution_finder.finder import build_hypergraph

NAMED = ["ap4", "ap5", "sidon", "a+b+c=d+e+f", "a+b+c+d=4e", "x=3, y+z=w", "x+y=z, x+y=z+1", "2x+2y=4z+2"]


def problems():
    rng = random.Random(0)
    yield from (random_problem(rng, most=9) for _ in range(300))
    for equation in NAMED:
        for more in ({}, {"distinct": True}, {"modulus": 12}, {"modulus": 12, "distinct": True}):
            yield as_instance(equation, rng.sample(range(12), 9), **more).problem


def greedy(edges, start, vertices):
    chosen = set(start)
    for vertex in vertices:
        if not any(edge <= chosen | {vertex} for edge in edges):
            chosen.add(vertex)
    return chosen


def test_growth_agrees_with_brute_force():
    control, tried = Control(), 0
    for problem in problems():
        if not (order := len(problem.elements)):
            continue
        hypergraph = build_hypergraph(problem)
        edges = [set(edge) for edge in hypergraph.edges()]
        free = set(brute.independent_sets(range(order), edges))
        optimum = max(map(len, free))
        start = tuple(random.Random(order).choice(sorted(free, key=sorted)))
        for source in filter(None, (derived(problem, control), listed(hypergraph))):
            grower, tried = Grower(source), tried + (not source.width)
            assert set(grower.completed((), control)) == greedy(edges, (), range(order)), problem
            assert set(grower.completed(start, control, grower.ascending[::-1])) == greedy(
                edges, start, range(order)[::-1]
            ), problem
            assert bool(edges) <= grower.packing(control) <= order - optimum, problem
            [best] = grower.annealed([Schedule(start, 300_000, 0.5, 3.0, 1)], optimum + 1, control)
            assert frozenset(best) in free and len(best) == optimum, problem
    assert tried > 220


@pytest.mark.parametrize(
    ("equation", "elements"),
    [
        ("sidon", range(1, 90)),
        ("ap4", range(400)),
        ("x+y=z", [10**30 * x for x in random.Random(1).sample(range(900), 300)]),
        ("x+y=3z", random.Random(2).sample(range(10**6), 4000)),
        ("x+y=z (mod 17)", range(100)),
    ],
)
def test_rules_give_the_greedy_set_of_the_hypergraph(equation, elements):
    problem, control = as_instance(equation, elements).problem, Control()
    hypergraph = build_hypergraph(problem)
    assert Grower(derived(problem, control)).completed((), control) == hypergraph.greedy_independent_set()


@pytest.mark.parametrize("equation", ["x+y=z", "ap3", "ap4", "sidon", "x+y=z (mod 17)"])
def test_the_guess_at_the_number_of_solutions_is_near(equation):
    problem = as_instance(equation, range(1, 100)).problem
    assert 1 / 8 < likely_solutions(problem) / build_hypergraph(problem).size < 8


def test_sifting_strikes_out_blocked_elements_only():
    struck = 0
    for problem in (one for one in problems() if one.elements):
        hypergraph = build_hypergraph(problem)
        maximal = hypergraph.greedy_independent_set()
        for members in filter(None, (maximal[:-1], maximal)):
            for vertex in {*range(hypergraph.order)} - {*members}:
                if not unblocked(problem, members, Control())[vertex]:
                    assert any({*edge} <= {*members, vertex} for edge in hypergraph.edges()), problem
                    struck += 1
    assert struck > 100
