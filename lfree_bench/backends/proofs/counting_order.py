"""The order in which a proof counts the elements, on which its length depends more than on anything else."""

import heapq
from collections import Counter, defaultdict
from dataclasses import replace

import networkx as nx

from lfree_bench.backends.proofs.step_formula import Clause, Step


def connected_parts(count: int, edges: list[Clause]) -> list[list[int]]:
    """The variables 1..count of each, ascending; the largest part comes last."""
    graph = nx.empty_graph(range(1, count + 1))
    graph.add_edges_from((edge[0], variable) for edge in edges for variable in edge[1:])
    return sorted(map(sorted, nx.connected_components(graph)), key=len)


def densest_first(parts: list[list[int]], edges: list[Clause]) -> list[list[int]]:
    """Each part, arranged by putting last, again and again, the variable that is in the fewest solutions.

    Every prefix is then dense, so its bound is tight. A shorter solution forbids more, and weighs more.
    """
    through: defaultdict[int, list[Clause]] = defaultdict(list)
    weight: Counter[int] = Counter()
    longest = max(map(len, edges), default=0)
    for edge in edges:
        for variable in edge:
            through[variable].append(edge)
            weight[variable] += 1 << longest - len(edge)
    heap = sorted((weight[variable], variable) for part in parts for variable in part)
    taken: dict[int, int] = {}
    while heap:
        if (variable := heapq.heappop(heap)[1]) in taken:
            continue
        whole = [edge for edge in through[variable] if taken.keys().isdisjoint(edge)]
        taken[variable] = -len(taken)
        for edge in whole:
            for other in edge:
                weight[other] -= 1 << longest - len(edge)
        for other in {other for edge in whole for other in edge}:
            heapq.heappush(heap, (weight[other], other))
    return [sorted(part, key=taken.__getitem__) for part in parts]


def along_solutions(step: Step) -> Step | None:
    """The step counted along disjoint solutions, if those alone refute it once its last element is in.

    That is a pigeonhole argument, which is short only if the counter takes each solution's values together.
    """
    last = step.members[-1]
    order, packed = {last: None}, 0
    for edge in sorted(step.edges, key=lambda edge: (len(edge) - (last in edge), last not in edge)):
        rest = [variable for variable in edge if variable != last]
        if rest and order.keys().isdisjoint(rest):
            order |= dict.fromkeys(rest)
            packed += 1
    if len(step.members) - packed >= step.size:
        return None
    return replace(step, members=list(order | dict.fromkeys(step.members)), windows={}, packed=True)
