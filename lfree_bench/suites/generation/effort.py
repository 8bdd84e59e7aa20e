"""Answers within a number of search nodes. Unlike a time limit, that ends alike on every machine."""

from lfree_bench.backends.engine import count_question, solve_question
from lfree_bench.backends.interface import Question
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.splitting.explorer import Explorer, walk_shares
from lfree_bench.search.splitting.walks import UNLIMITED, Share, Tree, Walk


class _Rationed(Explorer):
    def __init__(self, effort: int) -> None:
        super().__init__()
        self.effort = effort

    def explore_large(self, tree: Tree, control: Control) -> Walk:
        budget = min(UNLIMITED, max(1, self.effort - self.nodes))
        [(_, walk)] = walk_shares(tree, [Share(budget=budget)], control)
        if not walk.finished:
            raise Stopped
        return walk


def _question(source: Problem | Hypergraph, effort: int) -> Question:
    return Question(source, Control(threads=1), explorer=_Rationed(effort))


def optimum_within(source: Problem | Hypergraph, effort: int) -> int | None:
    result = solve_question(_question(source, effort), "search")
    return result.size if result.settled else None


def count_within(source: Problem, effort: int) -> int | None:
    return count_question(_question(source, effort), "all", "search").count
