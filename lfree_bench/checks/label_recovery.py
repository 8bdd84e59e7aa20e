"""Which integer stands for which vertex, in a set that comes with no map back to its graph.

Everything here is a guess that `structure` then confirms or rejects, so no guess can make a wrong set pass.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, permutations
from typing import NamedTuple

from lfree_bench.checks.isomorphism import isomorphism
from lfree_bench.checks.structure import Values, solutions_through
from lfree_bench.model.graph import Edge, Graph
from lfree_bench.reductions.shared.colouring import components
from lfree_bench.runtime.control import Control

_MOST_EDGES_TO_SEARCH, _MOST_STEPS = 30, 20_000


class Reading(NamedTuple):
    """A label for each vertex, and for the edges that have one, a solution that shares only their ends."""

    vertex_labels: Sequence[int]
    solutions: dict[Edge, Values]


def recover_labels(
    graph: Graph, listed: Sequence[int], found: set[Values], control: Control
) -> Reading | None:
    """A reading that gives a solution to as many edges as could be managed. `listed` has no repeats.

    If the solutions are exactly one for each edge under some choice of labels, such a choice is returned.
    """
    if len(listed) < graph.order:
        return None
    place = {element: i for i, element in enumerate(listed)}
    ranked = sorted(found, key=lambda solution: (-len(solution), sorted(map(place.__getitem__, solution))))
    as_listed = _with_labels(graph, listed[: graph.order], ranked)  # most reductions list the vertices first
    if len(as_listed.solutions) == len(graph.edges):
        return as_listed
    if len(found) == len(graph.edges) and (labels := _by_isomorphism(graph, listed, ranked, control)):
        return _with_labels(graph, labels, ranked)
    if len(graph.edges) <= _MOST_EDGES_TO_SEARCH:
        search = _Search(graph, listed, ranked)
        for misses in range(len(graph.edges) - len(as_listed.solutions)):
            if reading := search.extend(0, misses):
                return reading
    return as_listed if 2 * len(as_listed.solutions) >= len(graph.edges) - 1 else None


def suspects(graph: Graph, found: set[Values]) -> list[Values]:
    """The solutions with the most elements that lie in a number of solutions for which no vertex is left."""
    degrees = Counter(chain.from_iterable(found))
    surplus = set(Counter(degrees.values()) - Counter(map(len, graph.neighbours))) - {1}
    scores = {solution: sum(degrees[x] in surplus for x in solution) for solution in found}
    most = max(scores.values(), default=0)
    return [solution for solution, score in scores.items() if score == most > 0]


def _with_labels(graph: Graph, labels: Sequence[int], ranked: list[Values]) -> Reading:
    vertex, edges = {label: v for v, label in enumerate(labels)}, set(graph.edges)
    solutions: dict[Edge, Values] = {}
    used: set[int] = set()
    for solution in ranked:
        ends = sorted(vertex[x] for x in solution if x in vertex)
        if len(ends) == 2 and (edge := (ends[0], ends[1])) in edges and used.isdisjoint(solution):
            edges.remove(edge)
            solutions[edge] = solution
            used.update(x for x in solution if x not in vertex)
    return Reading(labels, solutions)


def _by_isomorphism(
    graph: Graph, listed: Sequence[int], ranked: list[Values], control: Control
) -> list[int] | None:
    """An element of several solutions must be a vertex. The others of one solution are interchangeable."""
    degrees = Counter(chain.from_iterable(ranked))
    pairs = [sorted(solution, key=lambda x: (-degrees[x], x))[:3] for solution in ranked]
    if any(len(pair) < 2 or (len(pair) > 2 and degrees[pair[2]] > 1) for pair in pairs):
        return None
    labels = list(dict.fromkeys(x for pair in pairs for x in pair[:2]))
    labels += [x for x in listed if x not in degrees][: max(0, graph.order - len(labels))]
    number = {label: v for v, label in enumerate(labels)}
    host = Graph.joining(labels, ((number[pair[0]], number[pair[1]]) for pair in pairs))
    image = isomorphism(graph, host, control)
    return None if image is None else [labels[v] for v in image]


class _Search:
    """Backtracking for a small graph among solutions that include strays. It gives up after a while."""

    def __init__(self, graph: Graph, listed: Sequence[int], ranked: list[Values]) -> None:
        self.graph, self.listed, self.ranked = graph, listed, ranked
        self.through = solutions_through(ranked)
        turn = {v: i for i, v in enumerate(chain.from_iterable(components(graph)))}
        self.edges = sorted(graph.edges, key=lambda edge: sorted((turn[v] for v in edge), reverse=True))
        self.labels: dict[int, int] = {}
        self.used: set[int] = set()
        self.steps = 0

    def extend(self, done: int, misses: int) -> Reading | None:
        """Give a solution to all but `misses` of the edges after the first `done`."""
        if done == len(self.edges):
            spare = iter(sorted((x for x in self.listed if x not in self.used), key=self._degree))
            return Reading([self._label(v, spare) for v in range(self.graph.order)], {})
        edge, labels, used = self.edges[done], self.labels, self.used
        known, unknown = {labels[v] for v in edge if v in labels}, [v for v in edge if v not in labels]
        for solution in self.through[min(known)] if known else self.ranked:
            self.steps += 1
            if self.steps > _MOST_STEPS:
                return None
            fresh = solution - known
            room = len(self.listed) - len(used) - len(fresh) >= self.graph.order - len(labels) - len(unknown)
            if room and known <= solution and used.isdisjoint(fresh):
                for chosen in permutations(sorted(fresh), len(unknown)):
                    self.labels, self.used = labels | dict(zip(unknown, chosen, strict=True)), used | fresh
                    if reading := self.extend(done + 1, misses):
                        reading.solutions[edge] = solution
                        return reading
                    self.labels, self.used = labels, used
        return self.extend(done + 1, misses - 1) if misses and self.steps <= _MOST_STEPS else None

    def _degree(self, element: int) -> int:
        return len(self.through[element])

    def _label(self, vertex: int, spare: Iterator[int]) -> int:
        return self.labels[vertex] if vertex in self.labels else next(spare)
