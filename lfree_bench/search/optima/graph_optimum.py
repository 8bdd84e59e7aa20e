"""The optimum of a graph: local search from below, a clique cover from above, then the proof."""

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.limits import require_within
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Bounds, Progress
from lfree_bench.search.kernels.bits import Width, Words, pack, width_for
from lfree_bench.search.kernels.orders import peeled, refine_cover
from lfree_bench.search.optima.kernels.clique_cover import CliqueCover
from lfree_bench.search.optima.kernels.local_search import LocalSearch
from lfree_bench.search.splitting.explorer import Explorer, attempt
from lfree_bench.search.splitting.walks import digest

_COVER_STEPS = 2 * 10**8
_LONGEST_LOCAL_SEARCH = 10**9
_TIGHT = 1.15  # a cover within this factor of a known set makes a better order than peeling does
_SPARSE_DEGREE = 16
_QUICK_WORK = 20_000


def _adjacency(width: Width, order: int, pairs: NDArray[np.integer]) -> Words:
    return pack(width, pairs.ravel(), pairs[:, ::-1].ravel(), order)


def search_graph(graph: Hypergraph, bounds: Bounds, control: Control, explorer: Explorer) -> None:
    order, width = graph.order, width_for(graph.order)
    local = LocalSearch(graph, control.seed)
    bounds.report(Progress(local.improve(min(10 * order**2, 10**7), bounds.enough, control)))
    if bounds.settled:
        return
    require_within("part", order, "the search", "use another back end")
    names = peeled(local.incidence, True)
    cover, adjacent = names[::-1].copy(), _adjacency(width, order, graph.rows).reshape(order, -1)
    rounds = max(1, min(order, _COVER_STEPS // order**2))
    cliques = refine_cover(adjacent, cover, rounds, bounds.size, np.array([control.seed % 2**63]))
    bounds.report(Progress(upper=cliques))
    if cliques <= _TIGHT * bounds.size + 1:
        names = cover[::-1]
    pairs = names.argsort()[graph.rows]
    subject, adjacent = digest(pairs), _adjacency(width, order, pairs)
    sparse = 2 * graph.size <= _SPARSE_DEGREE * order

    rested = True  # local search has not had its long turn
    while not bounds.settled:
        tree = CliqueCover(subject, width, order, adjacent, sparse, bounds.at_least or bounds.size + 1)
        walk = attempt(tree, _QUICK_WORK) if rested else explorer.explore(tree, control)
        if not walk.finished:
            steps, rested = min(2 * order**3, _LONGEST_LOCAL_SEARCH), False
            bounds.report(Progress(local.improve(steps, bounds.enough, control)))
        elif walk.sets:
            bounds.report(Progress(tuple(names[list(walk.sets[0])].tolist())))
        else:
            bounds.report(Progress(upper=tree.size - 1))
        if not bounds.settled:
            control.check()
