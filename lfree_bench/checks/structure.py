"""Does a set have exactly the solutions that its lemma claims? The answer needs no optimum.

The solutions are listed afresh from the integers. What they should be is worked out here from the graph and
the stated labels, by code that the constructions do not use.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, combinations
from random import Random

from lfree_bench.model.graph import Graph
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Problem
from lfree_bench.reductions.shared.colouring import components
from lfree_bench.reductions.shared.graph_map import GraphMap
from lfree_bench.reductions.shared.labelling import Shape
from lfree_bench.solution_finder.finder import some_solutions

Values = frozenset[int]
_MOST_SHOWN = 6


def solution_sets(problem: Problem, hypergraph: Hypergraph) -> set[Values]:
    """The values of each non-trivial solution."""
    value = problem.elements.__getitem__
    return {frozenset(map(value, edge)) for edge in hypergraph.edges()}


def solutions_through(solutions: Iterable[Values]) -> dict[int, list[Values]]:
    through = defaultdict(list)
    for solution in solutions:
        for element in solution:
            through[element].append(solution)
    return through


def greedy_free_subset(order: Iterable[int], through: dict[int, list[Values]]) -> list[int]:
    chosen: set[int] = set()
    for element in order:
        chosen.add(element)
        if any(map(chosen.issuperset, through[element])):
            chosen.remove(element)
    return sorted(chosen)


def map_faults(problem: Problem, found: set[Values], graph: Graph, graph_map: GraphMap) -> list[str]:
    """How a set departs from Lemmas 3.2 and 3.8 and Corollaries 3.3 and 3.4, with the labels as stated."""
    if len(graph_map.vertex_labels) != graph.order or len(graph_map.edge_labels) != len(graph.edges):
        return ["the labels do not fit the graph"]
    labels = graph_map.vertex_labels
    # Only the vertices of a complete component, of which every independent set has one, may share a label.
    shared = {v for part in components(graph) if _one_label(graph, part, labels) for v in part[1:]}
    stated = [label for v, label in enumerate(labels) if v not in shared]
    stated += chain(graph_map.padding, *graph_map.edge_labels, *(path[1:] for path in graph_map.detours))
    claimed = set(_edge_solutions(graph, graph_map, problem.systems[0].arity))
    faults = _label_faults(problem, stated) or solution_faults(problem, found, claimed)
    return faults or _witness_faults(problem, found, graph, graph_map)


def counting_faults(
    problem: Problem, found: set[Values], graph: Graph, graph_map: GraphMap, shape: Shape
) -> list[str]:
    """As `map_faults`, for Lemmas 6.1, 6.2 and 6.6. The further copies and pairs are read from `found`."""
    core = set(graph_map.labels)
    inside = {solution for solution in found if solution <= core}
    if faults := map_faults(problem.on(core), inside, graph, graph_map):
        return faults
    arity, through = problem.systems[0].arity, solutions_through(found)
    stated, claimed = list(core), set(inside)

    def completions(base: Values, wanted: int) -> list[Values]:
        fewest = min((through[label] for label in base), key=len)
        rests = (solution - base for solution in fewest if base < solution and len(solution) == arity)
        return sorted(filter(core.isdisjoint, rests), key=sorted)[:wanted]

    for (v, w), labels in zip(graph.edges, graph_map.edge_labels, strict=True):
        ends, own = frozenset((graph_map.vertex_labels[v], graph_map.vertex_labels[w])), frozenset(labels)
        copies, pairs = completions(ends, shape.copies - 1), completions(own, shape.pairs)
        if (len(copies), len(pairs)) != (shape.copies - 1, shape.pairs):
            return [f"the edge {v}-{w} has too few solutions"]
        stated += chain(*copies, *pairs)
        claimed.update((ends | copy for copy in copies), (own | pair for pair in pairs))
        if shape.copies_clash:
            claimed.update(one | other for one, other in combinations([own, *copies], 2))
    return solution_faults(problem, found, claimed) or _label_faults(problem, stated)


def solution_faults(problem: Problem, found: set[Values], claimed: set[Values]) -> list[str]:
    faults = []
    if strays := found - claimed:
        faults.append(f"solutions that should not be there: {show_solutions(problem, strays)}")
    if missing := claimed - found:
        faults.append(f"{show_set(min(map(sorted, missing)))} should be a solution and is not")
    return faults


def show_set(values: Iterable[int]) -> str:
    return "{" + ", ".join(map(to_decimal, values)) + "}"


def show_solutions(problem: Problem, solutions: Collection[Values]) -> str:
    """The first few, written out as in `1+3=2*2`."""
    shown = [_written_out(problem, values) for values in sorted(map(sorted, solutions))[:_MOST_SHOWN]]
    more = len(solutions) - len(shown)
    return ", ".join(shown) + (f" and {more:,} more" if more else "")


def _written_out(problem: Problem, values: list[int]) -> str:
    solutions = some_solutions(problem.on(values), at_most=2 ** len(values))
    whole = max(solutions, key=lambda solution: len(set(solution.values)))
    numbers = [f"({to_decimal(x)})" if x < 0 else to_decimal(x) for x in whole.values]
    return " with ".join(
        row.written_in(
            [("*" if abs(c) > 1 else "") + x for c, x in zip(row.coefficients, numbers, strict=True)]
        )
        for row in problem.systems[0].equations
    )


def _one_label(graph: Graph, part: list[int], labels: Sequence[int]) -> bool:
    return all(labels[v] == labels[part[0]] and len(graph.neighbours[v]) == len(part) - 1 for v in part)


def _edge_solutions(graph: Graph, graph_map: GraphMap, arity: int) -> Iterator[Values]:
    detours, each = iter(graph_map.detours), arity - 2
    for (v, w), labels in zip(graph.edges, graph_map.edge_labels, strict=True):
        x_v, x_w = graph_map.vertex_labels[v], graph_map.vertex_labels[w]
        if len(labels) > each and (detour := next(detours, None)):
            _, x_a, x_b = detour
            for i, ends in enumerate(((x_v, x_a), (x_a, x_b), (x_b, x_w))):
                yield frozenset((*ends, *labels[i * each : (i + 1) * each]))
        elif x_v != x_w or labels:
            yield frozenset((x_v, x_w, *labels))


def _label_faults(problem: Problem, stated: list[int]) -> list[str]:
    if repeated := [label for label, times in Counter(stated).items() if times > 1]:
        return [f"{to_decimal(min(repeated))} is used as a label twice"]
    if odd := set(stated).symmetric_difference(problem.elements):
        return [f"the elements and the labels differ, as at {to_decimal(min(odd))}"]
    return []


def _witness_faults(problem: Problem, found: set[Values], graph: Graph, graph_map: GraphMap) -> list[str]:
    """Carry maximal independent sets over, and maximal free subsets back."""
    random, through, offset = Random(0), solutions_through(found), graph_map.offset
    for vertices in (list(range(graph.order)), random.sample(range(graph.order), graph.order)):
        independent: set[int] = set()
        for v in vertices:
            if independent.isdisjoint(graph.neighbours[v]):
                independent.add(v)
        lifted = set(graph_map.lift(independent))
        if len(lifted) != len(independent) + offset or any(map(lifted.issuperset, found)):
            return ["an independent set does not map to a free subset of the right size"]
    shuffled = random.sample(problem.elements, len(problem.elements))
    for order in (shuffled, dict.fromkeys([*graph_map.vertex_labels, *shuffled])):
        subset = greedy_free_subset(order, through)
        back = set(graph_map.project(subset))
        if len(back) < len(subset) - offset or any(v in back and w in back for v, w in graph.edges):
            return ["a free subset does not map back to an independent set of the right size"]
    return []
