"""The two sides of a check: the graph answered directly, and the set answered by a back end."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.backends.registry import BACKENDS
from lfree_bench.checks.cases import Case, Outcome, Undecided
from lfree_bench.errors import TooLargeError, VerificationError
from lfree_bench.graph_solvers import graph_answers
from lfree_bench.model.graph import Graph
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Problem
from lfree_bench.model.results import CountKind, CountResult, SolveResult
from lfree_bench.reductions.registry import build_reduction
from lfree_bench.reductions.shared.reduction import Reduction
from lfree_bench.runtime.control import Control, Stopped

Answer = TypeVar("Answer")


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise VerificationError(otherwise)


@lru_cache(maxsize=16)
def _timed(ask: Callable[[Graph, Control], Any], graph: Graph, time_limit: float | None) -> tuple[Any, float]:
    """Remembered, because one graph is usually checked with several equations in a row."""
    control = Control(time_limit)
    try:
        return ask(graph, control), control.elapsed
    except Stopped:
        return None, control.elapsed


class Sides:
    """Runs the steps of one case within its limits, and notes their cost in its outcome."""

    def __init__(self, case: Case, outcome: Outcome) -> None:
        self.case, self.settings, self.outcome = case, case.settings, outcome
        # Vertices are compared by number, which needs no assumption about the nodes.
        self.graph = Graph(tuple(range(case.graph.order)), case.graph.edges)
        self.structure_notes: list[str] = []

    def ask_graph(self, ask: Callable[[Graph, Control], Answer]) -> Answer:
        answer, seconds = _timed(ask, self.graph, self.settings.time_limit)
        self.outcome.graph_seconds += seconds
        if answer is None:
            raise Undecided("the time limit ran out on the graph")
        return answer

    @property
    def remaining(self) -> float | None:
        """The time left to the set's side."""
        if self.settings.time_limit is None:
            return None
        return max(0.0, self.settings.time_limit - self.outcome.set_seconds)

    def independence_number(self) -> tuple[int, tuple[Any, ...] | None]:
        """The graph's answer, with a witness unless the user gave the number."""
        given = self.case.independence_number
        witness = self.ask_graph(graph_answers.maximum_independent_set) if given is None else None
        self.outcome.expected = size = len(witness or ()) if given is None else given
        return size, witness

    def build(self, name: str, **options: Any) -> Reduction:
        clock = Control()
        options = {"seed": self.settings.seed, "time_limit": self.settings.build_limit} | options
        try:
            reduction = build_reduction(name, self.case.system, self.graph, **options)
        except VerificationError:
            self.outcome.structure = "fails"
            raise
        finally:
            self.outcome.build_seconds += clock.elapsed
        self.note_size(reduction.instances[-1].problem)
        return reduction

    def note_size(self, problem: Problem) -> None:
        if len(problem.elements) >= (self.outcome.elements or 0):
            self.outcome.elements = len(problem.elements)
            self.outcome.largest_label = max(map(abs, problem.elements), default=0)

    def confirm_structure(self, find_faults: Callable[[Control], list[str]]) -> None:
        """Of a case with several sets, the structure holds only if it does for each."""
        control = Control(self.settings.build_limit)
        try:
            if faults := find_faults(control):
                self.outcome.structure, self.structure_notes = "fails", faults
            elif not self.structure_notes:
                self.outcome.structure = "holds"
        except (Stopped, TooLargeError) as error:
            if self.outcome.structure != "fails":
                self.outcome.structure = None
                self.structure_notes = [f"the structure is unknown: {str(error) or 'time ran out'}"]
        finally:
            self.outcome.build_seconds += control.elapsed

    def compare_sizes(self, problem: Problem, offset: int) -> tuple[tuple[Any, ...] | None, SolveResult]:
        """Both sides' witnesses. The graph's answer must lie within the set's bounds, proved or not."""
        alpha, witness = self.independence_number()
        result = self.solve(problem)
        if result.settled:
            self.outcome.found = result.size - offset
        source = "the given independence number is" if witness is None else "the graph gives"
        require(
            result.size <= alpha + offset <= result.upper_bound,
            f"the set gives {self._span(result, offset)} where {source} {alpha}",
        )
        return witness, result

    def require_settled(self, result: SolveResult, offset: int) -> None:
        if not result.settled:
            raise Undecided(f"the time limit ran out on the set, which gives {self._span(result, offset)}")

    def _span(self, result: SolveResult, offset: int) -> str:
        least, most = result.size - offset, result.upper_bound - offset
        if least < most and most >= 0 and least <= self.graph.order:
            least, most = max(0, least), min(most, self.graph.order)
        return to_decimal(least) if least == most else f"{to_decimal(least)} to {to_decimal(most)}"

    def _options(self, task: str) -> dict[str, Any]:
        """A back end that was chosen for one task of a run leaves the others to `auto`."""
        backend = self.settings.backend if task in BACKENDS[self.settings.backend].tasks else "auto"
        return {"backend": backend, "threads": self.settings.threads, "seed": self.settings.seed}

    def _note(self, result: SolveResult | CountResult) -> None:
        self.outcome.set_seconds += result.seconds
        self.outcome.backend = self.outcome.backend or result.backend

    def solve(
        self, problem: Problem, at_least: int | None = None, time_limit: float | None = None
    ) -> SolveResult:
        options = self._options("max" if at_least is None else "decide")
        time_limit = self.remaining if time_limit is None else time_limit
        result = solve_problem(problem, at_least=at_least, time_limit=time_limit, **options)
        self._note(result)
        return result

    def count(self, problem: Problem | Hypergraph, kind: CountKind = "all") -> CountResult:
        options = self._options("count" if kind == "all" else kind)
        result = count_problem(problem, kind=kind, time_limit=self.remaining, **options)
        self._note(result)
        if result.status != "exact":
            raise Undecided("the time limit ran out while counting on the set")
        return result

    def mapped_back(self, reduction: Reduction, subset: Sequence[int]) -> set[int]:
        """The vertices for a free subset, confirmed on the graph to be as Corollary 3.4 says."""
        vertices = set(reduction.vertices_of(subset))
        require(
            all(
                0 <= v < self.graph.order and vertices.isdisjoint(self.graph.neighbours[v]) for v in vertices
            ),
            "a free subset maps back to vertices that are not independent",
        )
        require(
            len(vertices) >= len(subset) - reduction.offset,
            f"a free subset of size {len(subset)} maps back to only {len(vertices)} vertices",
        )
        return vertices
