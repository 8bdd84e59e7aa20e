import random
from collections import Counter
from pathlib import Path

import brute
import pytest
from random_problems import random_problem

from lfree_bench import audit, count
from lfree_bench.backends.engine import count_problem
from lfree_bench.backends.registry import BACKENDS

NEEDS_GANAK = pytest.mark.skipif(not BACKENDS["ganak"].installed, reason="needs pyganak")


@pytest.mark.parametrize("backend", ["auto", "search", pytest.param("ganak", marks=NEEDS_GANAK)])
def test_maximal_sets_by_size_are_those_of_brute_force(backend):
    rng = random.Random(0)
    for _ in range(8 if backend == "ganak" else 40):
        problem = random_problem(rng, most=9)
        free = set(brute.free_subsets(problem))
        sizes = Counter(map(len, free - {one - {element} for one in free for element in one}))
        result = count_problem(problem, kind="maximal-by-size", backend=backend)
        assert result.by_size == tuple(sizes[size] for size in range(max(sizes) + 1)), problem
        assert result.count == sizes.total()


@pytest.mark.parametrize("backend", ["auto", "search"])
def test_the_smallest_maximal_sidon_set_of_ten_has_three_elements(backend):
    result = count("sidon", range(1, 11), maximal=True, by_size=True, backend=backend)
    assert result.by_size[:3] == (0, 0, 0) and result.by_size[3] > 0
    assert sum(result.by_size) == result.count == count("sidon", range(1, 11), maximal=True).count


def test_a_stored_ledger_of_maximal_sets_by_size_passes_its_audit():
    audited = audit(Path(__file__).parents[2] / "samples" / "ledger-1-maximal-by-size.jsonl")
    assert audited.complete and audited.rerun
    assert sum(audited.result.by_size) == count("ap3", range(1, 37), maximal=True, backend="search").count
