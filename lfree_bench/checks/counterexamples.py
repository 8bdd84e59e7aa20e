"""From a graph on which a reduction fails to a smallest one."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, takewhile

import networkx as nx

from lfree_bench.checks.cases import Case, Outcome
from lfree_bench.checks.default_cases import small_graphs
from lfree_bench.model.equation import System
from lfree_bench.model.graph import Graph
from lfree_bench.runtime.control import Control

MARK = "; smallest counterexample: "
_SECONDS_FOR_EACH = 2.0
_MOST_EDGES_LISTED = 30
_MOST_VERTICES = 1000  # beyond this, graph6 outgrows a cell of a CSV reader


class Shrinker:
    """Remembers, for each reduction and equation, the smallest failing graph so far."""

    def __init__(self, run: Callable[[Case], Outcome]) -> None:
        self._run = run
        self._smallest: dict[tuple[str, System], tuple[Graph, str]] = {}

    def explained(self, case: Case, outcome: Outcome) -> Outcome:
        """The outcome of a mismatch, with its counterexample."""
        known = self._smallest.get((case.reduction, case.system))
        if known is None or _size(case.graph) < _size(known[0]):
            known = self._shrink(case, outcome.detail)
            if known[0] is case.graph and case.independence_number is not None:
                return outcome  # the fault may lie in the given number
            self._smallest[case.reduction, case.system] = known
        graph, detail = known
        if graph.order > _MOST_VERTICES:
            return outcome
        own = outcome.detail.partition("; ")[0] if graph == case.graph else outcome.detail
        return replace(
            outcome, counterexample=graph6(graph), detail=f"{own}{MARK}{_in_words(graph)}; {detail}"
        )

    def _shrink(self, case: Case, detail: str) -> tuple[Graph, str]:
        """Try the small graphs, delete from the smallest that fails, then try all numbered small ones."""
        control, smallest = Control(case.settings.build_limit), (case.graph, detail)
        settings = replace(case.settings, time_limit=_SECONDS_FOR_EACH)

        def first_failing(graphs: Iterator[Graph]) -> tuple[Graph, str] | None:
            for graph in graphs:
                if not control.remaining:
                    break
                outcome = self._run(Case(case.name, graph, case.system, case.reduction, settings))
                if outcome.verdict == "mismatch":
                    return graph, outcome.detail
            return None

        smallest = (
            first_failing(g for g in small_graphs().values() if _size(g) < _size(case.graph)) or smallest
        )
        while smaller := first_failing(_deletions(smallest[0])):
            smallest = smaller
        # The atlas numbers each graph in one way, and most reductions depend on the numbering.
        bound = _size(smallest[0])
        return first_failing(takewhile(lambda graph: _size(graph) < bound, _numbered_graphs())) or smallest


def graph6(graph: Graph) -> str:
    """One vertex is `@`, which a spreadsheet would run, so that graph keeps the optional header."""
    whole = nx.empty_graph(graph.order)
    whole.add_edges_from(graph.edges)
    return nx.to_graph6_bytes(whole, header=graph.order == 1).decode().strip()


def _size(graph: Graph) -> tuple[int, int]:
    return graph.order, len(graph.edges)


def _numbered_graphs() -> Iterator[Graph]:
    for order in range(1, 6):
        pairs = list(combinations(range(order), 2))
        for size in range(len(pairs) + 1):
            yield from (Graph(tuple(range(order)), edges) for edges in combinations(pairs, size))


def _deletions(graph: Graph) -> Iterator[Graph]:
    """The graph less a run of its vertices, or else of its edges, the longest runs first."""
    for run in _runs(graph.order) if graph.order > 1 else ():
        number = {v: i for i, v in enumerate(v for v in range(graph.order) if v not in run)}
        edges = ((number[v], number[w]) for v, w in graph.edges if v in number and w in number)
        yield Graph.joining(range(len(number)), edges)
    for run in _runs(len(graph.edges)):
        yield Graph(graph.nodes, graph.edges[: run.start] + graph.edges[run.stop :])


def _runs(total: int) -> Iterator[range]:
    length = max(1, total // 2)
    while length:
        yield from (range(start, start + length) for start in reversed(range(0, total, length)))
        length //= 2


def _in_words(graph: Graph) -> str:
    vertices = "1 vertex" if graph.order == 1 else f"{graph.order:,} vertices"
    if not 0 < len(graph.edges) <= _MOST_EDGES_LISTED:
        return f"{vertices} and {len(graph.edges) or 'no'} edges"
    edges = " ".join(f"{v}-{w}" for v, w in graph.edges)
    return f"{vertices} and the {'edge' if len(graph.edges) == 1 else 'edges'} {edges}"
