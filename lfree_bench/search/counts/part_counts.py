"""The independent sets of one part, in all or by size, by the method that its measured shape favours."""

import math
from functools import cache

import numpy as np

from lfree_bench.model.hypergraph import PAD, Hypergraph, Rows
from lfree_bench.runtime.control import Control
from lfree_bench.search.counts import narrow_counts
from lfree_bench.search.counts.cached_search import CachedSearch
from lfree_bench.search.counts.kernels.branching import Rules
from lfree_bench.search.counts.kernels.edge_lists import MOST_VERTICES
from lfree_bench.search.counts.kernels.first_part import minimal_edges
from lfree_bench.search.optima.kernels.local_search import LocalSearch

_MOST_STACK_WORDS = 2**26  # vertices times edges times words in an edge; a bound that is seldom approached
_ENTRIES_PER_NODE = 250  # of tables, in the time of one node of the search
_WORTH_IMPROVING = 2**33  # entries
_LONG = 2.75  # vertices for each one in the widest bag
_DENSE_GRAPH = 1 / 12  # edges for each square of the order
_MOST_BY_SIZE = 128  # vertices; a product of two counts takes their fourth power of time
_LOCAL_STEPS = 100_000


@cache
def _rules(base: float, decay: float) -> Rules:
    """An edge weighs `base` times one with a vertex more. A score falls by `decay` with each place."""
    steps = np.arange(MOST_VERTICES + 1)
    weights, favour = 2**12 * (1 / base) ** (steps - 2), 2**20 * decay**steps
    return Rules(np.ceil(weights).astype(np.int64), np.ceil(favour).astype(np.int64), uncached=8, outright=9)


def _minimal_rows(part: Hypergraph) -> Rows:
    sizes = (part.rows != PAD).sum(axis=1)
    ascending = sizes.argsort(kind="stable")
    rows = part.rows[ascending]
    return rows[minimal_edges(rows, sizes[ascending], part.order)]


def fits(part: Hypergraph, by_size: bool = False) -> bool:
    words = part.order * part.size * -(-part.order // 64)
    return (
        part.order <= (_MOST_BY_SIZE if by_size else narrow_counts.MOST_VERTICES)
        and 0 < words <= _MOST_STACK_WORDS
    )


def _suits_enumeration(part: Hypergraph, control: Control) -> bool:
    """Its nodes are far cheaper, which tells on dense graphs and where all sets are small.

    Triples leave it a dense graph if they are many, yet half of the vertices meet them all.
    """
    order, density = part.order, part.size / part.order**2
    if part.rank == 2:
        return density >= _DENSE_GRAPH
    if not (1 / 5 <= density <= 2 / 5 if part.rank == 3 else density >= order / 20):
        return False
    share = len(LocalSearch(part, 0).improve(_LOCAL_STEPS + 20 * part.size, order, control)) / order
    return share >= 0.47 if part.rank == 3 else share <= 0.25


def by_tables(part: Hypergraph, control: Control) -> int | None:
    """None unless the part has a narrow tree decomposition."""
    if not fits(part):
        return None
    rows = _minimal_rows(part)
    return _by_tables(narrow_counts.decomposition(rows, part.order), rows, control)


def _by_tables(found: narrow_counts.Decomposition, rows: Rows, control: Control) -> int | None:
    if found.entries > _WORTH_IMPROVING:
        return None
    return narrow_counts.count(narrow_counts.improved(found, rows, control), rows, control)


def _is_long(found: narrow_counts.Decomposition) -> bool:
    return len(found.order) > _LONG * math.log2(found.entries)


def _search(found: narrow_counts.Decomposition, rows: Rows, by_size: bool, control: Control) -> CachedSearch:
    """Among few edges it pays to cut the part up, and among many to forbid vertices soon."""
    density = len(rows) / len(found.order)
    base = 1.25 if density < 3 else 2 if density < 6 else 4 if density < 9 else 8
    rules = _rules(base, 0.95 if _is_long(found) else 0.995)
    return CachedSearch(len(found.order), found.renumbered(rows), rules, control.threads, by_size)


def count(part: Hypergraph, control: Control) -> int | None:
    """None where enumeration does better. No edge may be a single vertex."""
    if not fits(part) or _suits_enumeration(part, control):
        return None
    rows = _minimal_rows(part)
    found = narrow_counts.decomposition(rows, part.order)
    if _is_long(found):
        return _by_tables(found, rows, control) or _search(found, rows, False, control).run(control)
    search = _search(found, rows, False, control)
    if found.entries <= _WORTH_IMPROVING:
        # The tables' cost is known and the search's is not, so the search gets as long as they would take.
        nodes = int(min(found.entries, narrow_counts.MOST_ENTRIES)) // _ENTRIES_PER_NODE
        if total := search.run(control, nodes + 16) or _by_tables(found, rows, control):
            return total
    return search.run(control)


def count_by_size(part: Hypergraph, control: Control) -> tuple[int, ...] | None:
    """As `count`. Enumeration has no quick way with graphs here, so it is left only the small sets."""
    if not fits(part, by_size=True) or (part.rank > 3 and _suits_enumeration(part, control)):
        return None
    rows, bits = _minimal_rows(part), 64 * -(-part.order // 64)
    packed = _search(narrow_counts.decomposition(rows, part.order), rows, True, control).run(control) or 0
    return tuple(packed >> start & (1 << bits) - 1 for start in range(0, packed.bit_length(), bits))
