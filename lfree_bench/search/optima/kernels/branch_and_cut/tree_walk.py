"""Is there an independent set of `target` vertices? A depth-first search that can pause after any node.

A node branches on one vertex: first it is chosen, then left out. These rules shorten the search:

- Bound. At most `room` more vertices may be left out, and the relaxation may prove that more must be.
- Reduced costs. Choosing a vertex of positive excess raises the bound by that much, and leaving out one of
  negative excess does likewise. If that passes `room`, the vertex is fixed the other way.
- Dominance. A vertex in at most one edge is chosen, since any set can swap it for another of that edge. If
  all edges of v are pairs, and its neighbour u is next to all its other neighbours, then any set can swap u
  for v, so u is left out.
- Symmetry. When the branch that chose v is done, no set of `target` holds v and the earlier branching
  choices. So none holds an image of v under a symmetry that fixes those choices. That must be true of every
  set, and not only of the undominated ones, so dominance waits until no symmetry is left.
"""

from lfree_bench.runtime.compiled import inlined, kernel
from lfree_bench.search.kernels.bits import word_bottom, word_count
from lfree_bench.search.kernels.longs import as_long
from lfree_bench.search.kernels.pointers import pointers
from lfree_bench.search.optima.kernels.branch_and_cut.node_state import (
    ARENA_END,
    BITS,
    BRANCH,
    CEILING,
    CHOSEN,
    CLOSED,
    DEPTH,
    FIXED,
    FLOOR,
    FOUND,
    LEFT_OUT,
    NODES,
    ONE,
    OPEN,
    OPEN_COUNT,
    PAIRS,
    ROUND_AT,
    ROWS_END,
    SAVED,
    SYMMETRIES,
    WEIGHT,
    WEIGHT_DONE,
    WORK,
    Net,
    Node,
    Scratch,
    choose,
    in_order,
    leave_out,
    undo,
    without_lowest,
)
from lfree_bench.search.optima.kernels.branch_and_cut.parity_cuts import add_parity_cuts
from lfree_bench.search.optima.kernels.branch_and_cut.relaxation import ascend, least_left_out, tidy
from lfree_bench.search.optima.kernels.branch_and_cut.violated_rows import (
    add_cliques,
    add_edges,
    is_sampled,
    sift,
)

_ROUNDS, _ROOT_ROUNDS = 4, 12
_FEWEST_FOR_PARITY = 80  # open vertices; a smaller tree is searched faster than it is cut
_MOST_DOMINATED_DEGREE = 4
_FIRST_BRANCH = 5  # its usual sixteenths of a subtree, by which progress is guessed
_ROUNDING_PAUSE = 10  # times its own work


@inlined
def _relax(net: Net, node: Node, scratch: Scratch, room: int) -> int:
    """Alternate between prices and new rows for as long as the bound may yet pass `room`."""
    at, bound, done = node.at, 0, 0
    with_parity, root = at[OPEN_COUNT] >= _FEWEST_FOR_PARITY, at[NODES] <= 2
    while True:
        add_cliques(net, node, scratch)
        if with_parity and done > 1:
            add_parity_cuts(net, node, scratch)
        ascend(node, scratch)
        before, bound, done = bound, least_left_out(node, scratch), done + 1
        if bound > room or done == (_ROOT_ROUNDS if root else _ROUNDS):
            return bound
        if done == 1:
            sift(net, node)
        elif done > 1 + with_parity and not root:
            shares = 0
            for position in range(at[OPEN_COUNT]):
                shares += node.share[scratch.vertices[position]]
            if max(shares, bound) + 3 * max(0, bound - before) // 2 < room:
                return bound
        add_edges(net, node, scratch)


@inlined
def _round(net: Net, node: Node, scratch: Scratch) -> None:
    """Choose greedily from the least share up, and keep the set if it is the best."""
    at = node.at
    fixed, pairs, started = at[FIXED], at[PAIRS], at[WORK]
    for position in range(at[OPEN_COUNT]):
        scratch.keys[position] = node.share[scratch.vertices[position]] >> BITS - 6
    in_order(scratch, at[OPEN_COUNT])
    for place in range(at[OPEN_COUNT]):
        vertex = as_long(scratch.vertices[scratch.ranked[place]])
        if node.state[vertex] == OPEN and net.order - at[LEFT_OUT] > at[FOUND]:
            choose(net, node, vertex)
    if net.order - at[LEFT_OUT] > at[FOUND]:
        at[FOUND] = net.order - at[LEFT_OUT]
        for vertex in range(net.order):
            scratch.found[vertex] = node.state[vertex] == CHOSEN
    undo(net, node, fixed, pairs)
    at[ROUND_AT] = at[WORK] + _ROUNDING_PAUSE * (at[WORK] - started)


@inlined
def _neighbours_left(net: Net, node: Node, vertex: int, unless_next_to: int) -> int:
    """The number of open neighbours, less those of the second vertex. Vertex `order` has none."""
    number = 0
    for word in range(net.words):
        others = ~node.adjacent[unless_next_to * net.words + word] & node.open[word]
        number += word_count(node.adjacent[vertex * net.words + word] & others)
    return number


@inlined
def _is_safe(net: Net, node: Node, scratch: Scratch, vertex: int) -> bool:
    """May `vertex` be chosen, once the neighbours that it dominates are left out? `degree` may overcount."""
    if scratch.degree[vertex] > 1:
        return False
    pairs = _neighbours_left(net, node, vertex, net.order)
    if not scratch.degree[vertex] and 1 < pairs <= _MOST_DOMINATED_DEGREE:
        for word in range(net.words):
            rest = node.adjacent[vertex * net.words + word] & node.open[word]
            while rest:
                other, rest = 64 * word + word_bottom(rest), without_lowest(rest)
                if _neighbours_left(net, node, vertex, other) == 1:
                    leave_out(node, other)
                    pairs -= 1
    return scratch.degree[vertex] + pairs <= 1


@inlined
def _fix_vertices(net: Net, node: Node, scratch: Scratch, spare: int) -> bool:
    """Apply reduced costs, and then dominance. False if the reduced costs contradict each other."""
    for rule in range(2 if node.at[SYMMETRIES] or is_sampled(node) else 3):
        for position in range(node.at[OPEN_COUNT]):
            vertex = as_long(scratch.vertices[position])
            forced = rule == 1 and -scratch.excess[vertex] > spare
            if node.state[vertex] != OPEN:
                if forced:
                    return False
            elif rule == 0 and scratch.excess[vertex] > spare:
                leave_out(node, vertex)
            elif forced or (rule == 2 and _is_safe(net, node, scratch, vertex)):
                choose(net, node, vertex)
    return True


@inlined
def _branching_vertex(net: Net, node: Node, scratch: Scratch) -> int:
    """The open vertex with the best product of what its two branches seem to gain."""
    best = -1
    for position in range(node.at[OPEN_COUNT]):
        vertex = as_long(scratch.vertices[position])
        if node.state[vertex] == OPEN:
            gain = scratch.gain[vertex]
            for word in range(net.words):
                rest = node.adjacent[vertex * net.words + word] & node.open[word]
                while rest:
                    gain += 2 * ONE - node.share[64 * word + word_bottom(rest)]
                    rest = without_lowest(rest)
            best = max(best, (gain >> 10) * (ONE + ONE // 8 - node.share[vertex] >> 10) << 16 | vertex)
    return best & 0xFFFF


@inlined
def _descend(net: Net, node: Node, vertex: int) -> None:
    at, start = node.at, node.at[ARENA_END]
    at[BRANCH], end = vertex, start + net.order + at[ROWS_END]
    weight = at[WEIGHT] * _FIRST_BRANCH >> 4
    at[WEIGHT] -= weight
    for entry in range(SAVED):
        node.frames[at[DEPTH] * SAVED + entry] = at[entry]
    if end > net.arena_space:  # the second branch will have to find its rows again
        node.frames[at[DEPTH] * SAVED + ROWS_END] = 0
    elif at[ROWS_END]:
        for other in range(net.order):
            node.arena[start + other] = node.share[other]
        for entry in range(at[ROWS_END]):
            node.arena[start + net.order + entry] = node.rows[entry]
        at[ARENA_END] = end
    at[DEPTH], at[WEIGHT] = at[DEPTH] + 1, weight
    kept = 0
    for place in range(at[SYMMETRIES]):
        symmetry = node.symmetries[place]
        node.symmetries[place], node.symmetries[kept] = node.symmetries[kept], symmetry
        kept += net.images[symmetry * net.order + vertex] == vertex
    at[SYMMETRIES] = kept
    choose(net, node, vertex)


@inlined
def _take_second_branch(net: Net, node: Node) -> None:
    at = node.at
    at[DEPTH] -= 1
    frame = at[DEPTH] * SAVED
    undo(net, node, node.frames[frame + FIXED], node.frames[frame + PAIRS])
    for entry in range(SAVED):
        at[entry] = node.frames[frame + entry]
    start = at[ARENA_END]
    for other in range(net.order if at[ROWS_END] else 0):
        node.share[other] = node.arena[start + other]
    for entry in range(at[ROWS_END]):
        node.rows[entry] = node.arena[start + net.order + entry]
    leave_out(node, at[BRANCH])
    at[CLOSED] = 0
    for place in range(at[SYMMETRIES]):
        image = as_long(net.images[node.symmetries[place] * net.order + at[BRANCH]])
        at[CLOSED] |= node.state[image] == CHOSEN
        if node.state[image] == OPEN:
            leave_out(node, image)


@kernel
def walk(arrays: tuple[Net, Node, Scratch], target: int, work: int) -> bool:
    """Go on for about `work` nanoseconds, or until a set beats `FOUND`. True if no branch is left."""
    net, node, scratch = pointers(arrays)
    at = node.at
    until, found = at[WORK] + work, at[FOUND]
    while at[WORK] < until and at[FOUND] == found:
        if at[CLOSED]:
            at[WEIGHT_DONE] += at[WEIGHT]
            if at[DEPTH] == at[FLOOR]:
                return True
            _take_second_branch(net, node)
            continue
        at[NODES] += 1
        at[CLOSED] = 1
        room = net.order - target - at[LEFT_OUT] << BITS
        if room < 0 or at[CEILING] < target or not tidy(net, node, scratch):
            continue
        bound = _relax(net, node, scratch, room)
        if bound > room:
            continue
        at[CEILING] = min(at[CEILING], net.order - at[LEFT_OUT] + (-bound >> BITS))
        at[CLOSED] = 0
        if at[WORK] >= at[ROUND_AT] or not at[OPEN_COUNT]:
            _round(net, node, scratch)
            if at[FOUND] >= target:  # the node is met again, with the next target
                break
        fixed = at[FIXED]
        if not _fix_vertices(net, node, scratch, room - bound):
            at[CLOSED] = 1
        elif 8 * (at[FIXED] - fixed) < at[OPEN_COUNT]:
            _descend(net, node, _branching_vertex(net, node, scratch))
    return False
