from random import Random

from brute import independent_sets

from lfree_bench import check
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.counts.count_algebras import LARGEST, NUMBERS, Largest
from lfree_bench.search.structure.sparse_tables import eliminate_sparsely


def test_sparse_tables_agree_with_listing_on_hypergraphs_with_twins():
    answered = 0
    for seed in range(150):
        random = Random(seed)
        owners = [random.randrange(6) for _ in range(10)]
        groups = [random.sample(range(6), random.randint(1, 3)) for _ in range(random.randint(3, 9))]
        edges = [edge for group in groups if (edge := [v for v in range(10) if owners[v] in group])]
        hypergraph, sizes = (
            Hypergraph.from_edges(10, edges),
            list(map(len, independent_sets(range(10), edges))),
        )
        if (count := eliminate_sparsely(hypergraph, 10**4, NUMBERS, Control())) is not None:
            answered += 1
            assert count == len(sizes)
            largest = eliminate_sparsely(hypergraph, 10**4, LARGEST, Control())
            assert largest == Largest(max(sizes), sizes.count(max(sizes)))
    assert answered > 75


def test_petersen_decodes_to_76_for_the_sidon_equation():
    assert check("petersen", "sidon", reductions="count")[["found", "verdict"]].values.tolist() == [
        [76, "match"]
    ]
