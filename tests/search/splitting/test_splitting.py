"""Splitting and sampling a tree change its cost, never its answer."""

import random

import pytest
from random_problems import random_hypergraph

from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.counts.kernels.enumeration import Counting
from lfree_bench.search.kernels.conflicts import build_trie
from lfree_bench.search.splitting.explorer import Explorer, attempt
from lfree_bench.search.splitting.sampling import Sampler
from lfree_bench.search.splitting.walks import UNLIMITED


def tree_of(order):
    return Counting(
        "test", (0,), build_trie(random_hypergraph(random.Random(order), order, 8 * order, [3]), (0,)), False
    )


def test_the_split_does_not_depend_on_the_threads():
    tree = tree_of(34)
    one, three = (Explorer().explore(tree, Control(threads=threads)) for threads in (1, 3))
    assert one.counts == three.counts == attempt(tree, UNLIMITED).counts
    assert one.nodes == three.nodes > Explorer.unsplit_work


def test_a_sample_estimates_the_nodes_within_a_factor_of_two():
    tree, sampler = tree_of(44), Sampler()
    real, estimated = (explorer.explore(tree, Control()).nodes for explorer in (Explorer(), sampler))
    assert sampler.sampled_nodes < real / 2 < estimated < 2 * real


def test_a_deadline_stops_a_walk_that_would_never_end():
    endless = Counting(
        "test", (0,), build_trie(random_hypergraph(random.Random(0), 64, 200, [6]), (0,)), False
    )
    with pytest.raises(Stopped):
        Explorer().explore(endless, Control(0.2))
