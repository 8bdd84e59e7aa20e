"""The rules that rest on symmetry, against brute force and against the search that has none."""

import os
import random
import subprocess
import sys
from collections import Counter
from itertools import combinations

import pytest
from brute import free_subsets
from random_problems import random_system

from lfree_bench.api.inputs import as_instance
from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Bounds
from lfree_bench.search.intervals import interval_counts
from lfree_bench.search.intervals.interval_search import Interval
from lfree_bench.search.intervals.kernels.progressions.sweep import Progressions
from lfree_bench.search.intervals.kernels.rulers import Rulers
from lfree_bench.search.intervals.symmetry import interval_symmetry
from lfree_bench.search.intervals.windows import Windows
from lfree_bench.search.splitting.explorer import Explorer, attempt, merged
from lfree_bench.search.splitting.walks import UNLIMITED, Share
from lfree_bench.solution_finder.finder import build_hypergraph


def interval_of(problem, **changes):
    control = Control()
    return Interval(
        Windows(problem, control), interval_symmetry(problem)._replace(**changes), control, Explorer()
    )


def random_interval(rng):
    """Asymmetric equations, constants, systems, steps and circles all occur."""
    systems = tuple(random_system(rng, invariant=True) for _ in range(rng.choice([1, 1, 2])))
    order, step = rng.randint(2, 11), rng.choice([1, 1, 1, 2, 3])
    modulus = rng.choice([None, None, order * step, order * step + rng.randint(1, 5)])
    modulus = None if any(system.has_congruence for system in systems) else modulus
    start = 0 if modulus else rng.randint(-9, 9)
    return Problem(systems, tuple(range(start, start + order * step, step)), rng.random() < 0.2, modulus)


@pytest.mark.parametrize("reordering_from", [0, 10**9])
def test_intervals_agree_with_brute_force(monkeypatch, reordering_from):
    monkeypatch.setattr(interval_counts, "_WORTH_REORDERING", reordering_from)
    for seed in range(reordering_from % 7, 300, 2):
        problem = random_interval(random.Random(seed))
        order = len(problem.elements)
        sets = {tuple(sorted(map(problem.elements.index, one))) for one in free_subsets(problem)}
        sizes = Counter(map(len, sets))
        optimum = max(sizes)
        for at_least in (None, optimum, optimum + 1):
            interval_of(problem).maximise(bounds := Bounds(order, at_least))
            assert bounds.settled and bounds.size <= optimum <= bounds.upper and bounds.best in sets, seed
        tally = interval_counts.count_all(interval_of(problem), order, by_size=True)
        assert tally.by_size == tuple(sizes[size] for size in range(optimum + 1)), seed
        assert dict(interval_counts.counts(interval_of(problem), order))[order] == len(sets), seed
        listed = interval_counts.count_maximum(interval_of(problem), order, listing=True).subsets
        assert sorted(listed) == sorted(one for one in sets if len(one) == optimum), seed


@pytest.mark.parametrize(
    ("equations", "mirrored"),
    [(["x+y+z=3w"], True), (["x+2y+4z=7w+1", "x+y=z+w"], False), (["x+y=z+w+3"], True)],
)
def test_intervals_across_a_word_boundary_agree_with_the_general_search(equations, mirrored):
    problem = as_instance([*equations, "x+y=z+w", "x+2y=3z"], range(67)).problem
    assert interval_symmetry(problem).mirrored == mirrored
    hypergraph = build_hypergraph(problem)
    assert solve_problem(problem, backend="search").size == solve_problem(hypergraph, backend="search").size
    for kind in ("all", "maximum"):
        on_interval, general = (
            count_problem(one, kind=kind, backend="search") for one in (problem, hypergraph)
        )
        assert on_interval.count == general.count


def test_the_progression_kernel_agrees_with_the_general_one():
    problem = as_instance("ap3", range(68)).problem
    special, general = (interval_of(problem, progressions=flag) for flag in (True, False))
    assert list(interval_counts.optima(special, 68)) == list(interval_counts.optima(general, 68))
    for length in (2, 9, 14, 33, 41, 50, 54, 63, 64, 65, 66):
        found = (sorted(one.spanning_maximum(length, listing=True).sets) for one in (special, general))
        assert next(found) == next(found)


def test_the_ruler_kernel_agrees_with_the_general_one():
    problem = as_instance("3x-3y=3z-3w", range(76)).problem
    assert interval_symmetry(problem).rulers
    special, general = (interval_of(problem, rulers=flag) for flag in (True, False))
    assert list(interval_counts.optima(special, 76)) == list(interval_counts.optima(general, 76))
    for length in [*range(1, 48), 56, 63, 64, 65, 66, 73]:
        found = (sorted(one.spanning_maximum(length, listing=True).sets) for one in (special, general))
        assert next(found) == next(found)


@pytest.mark.parametrize(
    ("length", "size"),
    [(2, 2), (3, 3), (7, 4), (11, 5), (12, 5), (18, 6), (23, 6), (65, 5), (128, 4), (129, 4), (256, 4)],
)
def test_rulers_of_any_length_are_found_whole_and_in_parts(length, size):
    candidates = ((0, *middle, length - 1) for middle in combinations(range(1, length - 1), size - 2))
    pairs = size * (size - 1) // 2
    expected = [one for one in candidates if len({b - a for a, b in combinations(one, 2)}) == pairs]
    shorter = tuple(min(window, size) for window in range(length))
    for cut, parts in [(0, 1), (1, 2), (size - 1, 3)]:
        every, first = (
            merged(attempt(tree, UNLIMITED, Share(cut, part, parts)) for part in range(parts)).sets
            for tree in (Rulers(length, size, shorter, False, True), Rulers(length, size, shorter))
        )
        assert sorted(every) == expected
        assert bool(first) == bool(expected) and set(first) <= set(expected)


@pytest.mark.parametrize(
    ("equation", "more"),
    [("x+y=z+w", {"distinct": True}), ("x+y=z+w", {"modulus": 20}), ("x+y=z+w+1", {}), ("x+2y=z+2w", {})],
)
def test_relatives_of_the_sidon_equation_are_not_taken_for_it(equation, more):
    assert not interval_symmetry(as_instance(equation, range(20), **more).problem).rulers


@pytest.mark.parametrize(
    ("length", "size"), [(30, 6), (65, 5), (113, 4), (128, 4), (193, 4), (212, 4), (256, 4)]
)
def test_progression_sets_of_any_length_are_found_up_to_reflection(length, size):
    candidates = ((0, *middle, length - 1) for middle in combinations(range(1, length - 1), size - 2))
    expected = {one for one in candidates if all(a + c != 2 * b for a, b, c in combinations(one, 3))}
    tree = Progressions(length, size, tuple(min(window, size) for window in range(length)), first_only=False)
    for cut, parts in [(0, 1), (length // 6, 3), (length // 2, 2)]:
        found = merged(attempt(tree, UNLIMITED, Share(cut, part, parts)) for part in range(parts)).sets
        assert len(set(found)) == len(found) < len(expected)
        assert not {*found, *(tuple(length - 1 - p for p in one[::-1]) for one in found)} ^ expected


LANES = """
import numba, numpy as np
from lfree_bench.search.kernels.lanes import append, nonzero, read
from lfree_bench.search.kernels.pointers import pointers

@numba.njit
def keep_odd(values, kept):
    lanes = read(pointers(values), 0)
    append(pointers(kept), 1, lanes, lanes & 1)
    return nonzero(lanes & 1)

for pattern in range(256):
    values, kept = np.array([2 * i + (pattern >> i & 1) for i in range(8)]), np.zeros(9, np.int64)
    assert kept[1 : 1 + keep_odd(values, kept)].tolist() == values[values % 2 == 1].tolist()
"""


def test_lanes_close_up_on_a_processor_without_the_instruction_for_it():
    generic = {**os.environ, "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    assert subprocess.run([sys.executable, "-c", LANES], env=generic).returncode == 0
