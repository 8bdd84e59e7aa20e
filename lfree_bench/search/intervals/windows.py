"""The hypergraph of the first few elements of a set, rebuilt for more of them as a search goes on.

A search that stops at n = 80 should not have to find the solutions up to n = 10,000 first.
"""

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control
from lfree_bench.solution_finder.finder import build_hypergraph

_WORD_LENGTHS = (65, 129, 257)  # the kernels leave out the first element, and slow down past each of these


class Windows:
    def __init__(self, problem: Problem, control: Control) -> None:
        self.problem, self.control = problem, control
        self.freedom = max(1, *(system.arity - len(system.equations) for system in problem.systems))
        self._built = Hypergraph.from_edges(0, ())

    def at_least(self, length: int) -> Hypergraph:
        """The hypergraph on `length` elements or more, with a few times the edges that are needed at most."""
        if length > self._built.order:
            roomy = max(length * 4 ** (1 / self.freedom), 2 ** (19 / self.freedom))
            roomy = min([roomy, *(limit for limit in _WORD_LENGTHS if limit >= length)])
            if self.freedom == 1:
                roomy = min(roomy, 4 * length)
            self._built = self.build(int(roomy))
        return self._built

    def exactly(self, length: int) -> Hypergraph:
        return self.at_least(length).prefix(length)

    def build(self, length: int) -> Hypergraph:
        if length <= self._built.order:
            return self._built.prefix(length)
        return build_hypergraph(self.problem.on(self.problem.elements[:length]), self.control)

    def longest_within(self, edges: int) -> int:
        """Roughly the most elements whose hypergraph has no more than `edges`."""
        built = self.at_least(2)
        reach = built.order * (edges / max(1, built.size)) ** (1 / self.freedom)
        return min(len(self.problem.elements), max(built.order, int(reach)))
