"""Every construction is free, and each kind reaches what it is known to."""

import random
from itertools import combinations_with_replacement

import pytest
from random_problems import random_problem

from lfree_bench.api.inputs import as_instance
from lfree_bench.backends.auto import heuristics
from lfree_bench.runtime.control import Control
from lfree_bench.search.constructions.digit_sets import spheres
from lfree_bench.search.constructions.finite_fields import bose_chowla, ruzsa, singer
from lfree_bench.search.constructions.proposals import constructions
from lfree_bench.solution_finder.finder import is_free


def best_size(problem):
    found = list(constructions(problem, Control(), heuristics._small_optima, heuristics._good_small_set))
    for subset in found:
        assert is_free(problem.on(problem.elements[v] for v in subset)), problem
    return max(map(len, found), default=0)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9])
def test_modular_sets_have_their_size_and_distinct_sums(q):
    rng = random.Random(q)
    made = [
        (h, make(q, h, rng), q + extra) for h in (2, 3, 4) for make, extra in [(singer, 1), (bose_chowla, 0)]
    ]
    made += [(2, ruzsa(q, rng), q - 1)] if q in (2, 3, 5, 7) else []
    for h, (residues, modulus), size in made:
        sums = [sum(terms) % modulus for terms in combinations_with_replacement(residues.tolist(), h)]
        assert len(residues) == size and len(set(sums)) == len(sums)


def test_constructions_on_random_problems_are_free(monkeypatch):
    monkeypatch.setattr(heuristics, "_SMALL_SET_WORK", 2_000)
    rng = random.Random(0)
    problems = [one for one in (random_problem(rng, most=12) for _ in range(150)) if one.elements]
    assert sum(best_size(problem) > 1 for problem in problems) > 40


def test_spheres_are_free():
    for equation, weight in [("x+y=2z", 2), ("x+2y=3z", 3), ("a+b+c=3d", 3)]:
        found = list(spheres(weight, 3000))
        assert max(map(len, found)) > 10
        assert all(is_free(as_instance(equation, one.tolist()).problem) for one in found)


@pytest.mark.parametrize(
    ("equation", "elements", "more", "size"),
    [
        ("sidon", range(1, 1001), {}, 35),
        ("sidon", range(183), {"modulus": 183}, 14),  # a projective plane of order 13
        ("sidon", range(0, 900, 3), {"modulus": 1000}, 10),
        ("a+b+c=d+e+f", range(1, 301), {}, 8),
        ("ap3", range(1, 2001), {}, 176),
        ("ap4", range(121), {}, 36),  # six residues modulo 11, twice
        ("x+y=2z (mod 201)", range(300), {}, 24),
        ("x+y=z", range(1, 102), {}, 51),
        ("x+y=z", range(101), {"modulus": 101}, 34),  # the middle third
        ("x+y=2z+1", range(400), {}, 200),
        ("x+y+z=w", range(1, 301), {}, 200),
    ],
)
def test_each_kind_reaches_its_known_size(equation, elements, more, size):
    assert best_size(as_instance(equation, elements, **more).problem) >= size
