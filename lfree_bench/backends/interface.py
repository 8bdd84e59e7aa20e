"""What a back end is given and what it hands back.

A back end is a module with one or both of

    def maximise(question: Question, report: Report) -> None
    def count(question: Question, kind: CountKind) -> Tally

It sees the equations, the set and the hypergraph, and speaks in vertex numbers. It never sees where they came
from.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Progress, Subset
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.solution_finder.finder import build_hypergraph

if TYPE_CHECKING:
    from lfree_bench.search.intervals.interval_search import Interval
    from lfree_bench.search.large_sets.growth import Grower


@dataclass
class Notes:
    """What one turn at a question leaves for the next, so that no work is done twice."""

    interval: "Interval | None" = None
    grower: "Grower | None" = None
    greedy: Subset | None = None
    maximal: Subset | None = None  # the last subset that nothing could be added to


@dataclass(frozen=True)
class Question:
    """`at_least` makes it a decision. The last four fields matter to our own search only.

    `known` is the best subset and bound from before this turn.
    """

    source: Problem | Hypergraph
    control: Control
    at_least: int | None = None
    listing: bool = False
    assumed: tuple[int, ...] = ()
    explorer: Explorer = field(default_factory=Explorer)
    known: Progress = field(default_factory=Progress)

    @property
    def order(self) -> int:
        return len(self.source.elements) if isinstance(self.source, Problem) else self.source.order

    @cached_property
    def hypergraph(self) -> Hypergraph:
        return (
            build_hypergraph(self.source, self.control) if isinstance(self.source, Problem) else self.source
        )

    @property
    def has_hypergraph(self) -> bool:
        return "hypergraph" in vars(self)

    @cached_property
    def notes(self) -> Notes:
        return Notes()

    def under(self, control: Control, known: Progress | None = None) -> "Question":
        """The same question with another deadline."""
        question = replace(self, control=control, known=known or self.known)
        vars(question)["notes"] = self.notes
        return question.knowing(self.hypergraph) if self.has_hypergraph else question

    def knowing(self, hypergraph: Hypergraph) -> "Question":
        """Spare the search for solutions, which has been done."""
        vars(self)["hypergraph"] = hypergraph
        return self

    def clauses(self) -> Iterator[list[int]]:
        """The plain encoding: variable i + 1 chooses vertex i, and each edge has an unchosen vertex."""
        return ([-vertex - 1 for vertex in edge] for edge in self.hypergraph.edges())

    def chosen(self, model: list[int]) -> tuple[int, ...]:
        """The vertices of a SAT model. One that the solver never saw is in no edge, so it is chosen."""
        unchosen = {-literal - 1 for literal in model if literal < 0}
        return tuple(vertex for vertex in range(self.order) if vertex not in unchosen)
