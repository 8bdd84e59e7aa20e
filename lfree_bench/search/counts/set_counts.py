"""Count the independent sets of any hypergraph, one connected part at a time."""

import decimal
from collections.abc import Callable
from itertools import chain, product
from math import prod

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.limits import require_within
from lfree_bench.model.results import CountKind
from lfree_bench.runtime.control import Control, kernels_loaded
from lfree_bench.search.bounds import Tally
from lfree_bench.search.counts.count_algebras import EXACT, LARGEST, NUMBERS, Polynomials, sum_out
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.search.splitting.walks import digest
from lfree_bench.search.structure.components import split
from lfree_bench.search.structure.elimination import decompose, eliminate
from lfree_bench.search.structure.presolve import minimal
from lfree_bench.search.structure.sparse_tables import eliminate_sparsely

PartCounter = Callable[[Hypergraph], Tally]

_TABLE_BYTES = 2**30  # for all the tables of one elimination together
_OBJECT_BYTES = 64
_MOST_SPARSE_ROWS = 2**19
_UNCOMPILED_ENTRIES = {True: 2**12, False: 2**22}  # by whether Numba has been loaded


def _by_elimination(part: Hypergraph, kind: CountKind, control: Control) -> Tally | None:
    """None if the part is too wide, or small enough for a kernel to be faster."""
    polynomials = Polynomials(part.order)
    value_bytes = polynomials.digits * (part.order if kind == "by-size" else 1) // 2
    most = min(_TABLE_BYTES // (_OBJECT_BYTES + value_bytes), 2 ** min(30, 8 + part.order // 5))
    algebra = {"all": NUMBERS, "maximum": LARGEST, "by-size": polynomials.algebra}[kind]
    with decimal.localcontext(EXACT):
        if (total := eliminate_sparsely(part, min(most, _MOST_SPARSE_ROWS), algebra, control)) is None:
            summed = sum_out(part)
            if not (bags := decompose(summed.skeleton, most, control)):
                return None
            if kind == "all" and sum(1 << len(bag) for bag in bags) > _UNCOMPILED_ENTRIES[kernels_loaded()]:
                from lfree_bench.search.counts import part_counts

                if total := part_counts.count(part, control):
                    return Tally(total)
            total = eliminate(bags, summed.whole.edges(), algebra, control, summed.soft_edges(algebra))
    if kind == "by-size":
        return Tally(sum(by_size := polynomials.unpack(total)), by_size)
    return Tally(total.count, size=total.size) if kind == "maximum" else Tally(total)


def needs_trees(explorer: Explorer) -> bool:
    """A ledger, a sample and a cluster take a tree in independent parts, which a cached search is not."""
    return type(explorer) is not Explorer or explorer.scheduler is not None


def search_part(
    part: Hypergraph, kind: CountKind, listing: bool, control: Control, explorer: Explorer
) -> Tally:
    """Count with our own kernels."""
    if kind in ("all", "by-size") and not needs_trees(explorer):
        from lfree_bench.search.counts import part_counts

        if kind == "all" and (total := part_counts.count(part, control)):
            return Tally(total)
        if kind == "by-size" and (sizes := part_counts.count_by_size(part, control)):
            return Tally(sum(sizes), sizes)
    from lfree_bench.search.counts.kernels import enumeration, maximal_sets
    from lfree_bench.search.kernels import bits, conflicts, orders
    from lfree_bench.search.optima import russian_dolls
    from lfree_bench.search.optima.kernels import local_search

    if kind == "maximum":
        return russian_dolls.count_maximum(part, listing, control, explorer)
    require_within("part", part.order, "the search", "use another back end")
    ranked = part.induced(orders.peeled(local_search.incidence(part), True)[::-1])
    subject, width = digest(ranked.rows), bits.width_for(part.order)
    if kind.startswith("maximal"):
        links, by_size = maximal_sets.build_links(ranked, width), kind == "maximal-by-size"
        counts = explorer.explore(maximal_sets.MaximalSets(subject, width, links, by_size), control).counts
        return Tally(sum(counts), counts if by_size else None)
    tree = enumeration.Counting(subject, width, conflicts.build_trie(ranked, width), kind == "by-size")
    counts = explorer.explore(tree, control).counts
    return Tally(1 + sum(counts), (1, *counts[1:]) if tree.by_size else None)


def count(
    hypergraph: Hypergraph,
    kind: CountKind,
    listing: bool,
    control: Control,
    count_part: PartCounter,
    dense: bool = False,
) -> Tally:
    """Narrow parts, unless `dense` rules them out, are counted by elimination; the others by `count_part`."""
    core, names = minimal(hypergraph)
    maximal, by_size = kind.startswith("maximal"), kind.endswith("by-size")
    if by_size:
        require_within("part", core.order, "counting by size")
    isolated, components = split(core)
    tallies = []
    for part, copies in components:
        narrow = None if dense or listing or maximal else _by_elimination(part, kind, control)
        tallies.append((narrow or count_part(part), copies))
    total = prod(tally.count ** len(copies) for tally, copies in tallies)
    source = tallies[-1][0].source if tallies else None

    if kind in ("all", "by-size"):  # a vertex in no edge is in every maximal set, and in half of all sets
        total <<= len(isolated)
    if kind in ("all", "maximal"):
        return Tally(total, source=source)
    if by_size:
        polynomials = Polynomials(core.order)
        with decimal.localcontext(EXACT):
            packed = polynomials.pack((0, 1) if maximal else (1, 1)) ** len(isolated)
            for tally, copies in tallies:
                control.check()
                packed *= polynomials.pack(tally.by_size or ()) ** len(copies)
        return Tally(total, polynomials.unpack(packed), source=source)
    size = len(isolated) + sum((tally.size or 0) * len(copies) for tally, copies in tallies)
    if not listing:
        return Tally(total, size=size, source=source)
    require_within("solutions", total, "the list of sets", "count them without listing")
    choices = (
        [names[copy[list(subset)]].tolist() for subset in tally.subsets or ()]
        for tally, copies in tallies
        for copy in copies
    )
    subsets = product([names[isolated].tolist()], *choices)
    return Tally(total, size=size, subsets=tuple(tuple(chain(*pieces)) for pieces in subsets), source=source)
