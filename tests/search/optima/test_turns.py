"""The methods in turn, on problems too large for brute force, against the trees alone and known optima."""

import random

import pytest
from random_problems import random_hypergraph

from lfree_bench import solve
from lfree_bench.backends.auto import optimum_choice
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Bounds
from lfree_bench.search.optima import turns
from lfree_bench.search.optima.largest_set import search_trees
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.search.splitting.sampling import Sampler


@pytest.mark.parametrize("threads", [1, 2])
def test_very_short_turns_give_the_optimum_of_the_trees(threads, monkeypatch):
    monkeypatch.setattr(turns, "_FIRST_TURN", 2e-5)
    for seed in range(12):
        rng = random.Random(seed)
        part = random_hypergraph(rng, 36, rng.choice([80, 250]), rng.choice([[2], [3], [2, 3, 4]]))
        ours, trees = Bounds(part.order), Bounds(part.order)
        turns.Turns(part, ours, Explorer()).advance(Control(threads=threads))
        search_trees(part, trees, Control(threads=1), Explorer())
        assert ours.size == ours.upper == trees.size


def test_search_proves_the_optimum_of_the_first_300_smooth_numbers():
    smooth = sorted(2**a * 3**b for a in range(40) for b in range(26))[:300]
    result = solve("y=2x, z=3x", smooth, backend="search", threads=1, time_limit=20)
    assert (result.status, result.size) == ("optimal", 201)


def test_a_sample_or_a_cluster_keeps_to_the_trees():
    assert Sampler().needs_trees and Explorer(scheduler="tcp://127.0.0.1:1").needs_trees
    assert not Explorer().needs_trees


def test_a_fresh_process_spends_nothing_on_rc2_where_free_sets_are_small(monkeypatch):
    tried = []
    monkeypatch.setattr(optimum_choice, "is_cold_one_shot", lambda: True)
    monkeypatch.setattr(optimum_choice.rc2, "maximise_obediently", lambda asked, _: tried.append(asked.order))
    for last in (12, 46):
        assert solve("x+2y=3z", range(1, last + 1)).status == "optimal"
    assert tried == [12]
