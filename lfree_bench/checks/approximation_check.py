"""The check of Lemma 4.1: g keeps its guarantee on free subsets that are far from the best."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import ceil
from random import Random

from lfree_bench.checks.cases import Trial
from lfree_bench.checks.graph_and_set import Sides, require
from lfree_bench.checks.optimum_checks import compare_optima
from lfree_bench.checks.structure import greedy_free_subset, solution_sets, solutions_through
from lfree_bench.reductions.section4_approximation.approximation_reduction import ApproximationReduction
from lfree_bench.solution_finder.finder import build_hypergraph, is_free

_RANDOM_ORDERS = 4
_ERRORS = (Fraction(1, 4), Fraction(1, 2), Fraction(1), Fraction(2))
_SHORT_LIMIT = 0.002  # seconds

Subset = list[int]


def check_approximation(sides: Sides) -> str:
    reduction = sides.build("approximation")
    assert isinstance(reduction, ApproximationReduction)
    best = compare_optima(sides, reduction).subset
    outcome, graph, problem = sides.outcome, sides.graph, reduction.instance.problem
    alpha, outcome.slope = len(best) - reduction.offset, reduction.slope
    for source, subset, error in _subsets(sides, reduction, list(best)):
        if not subset:  # it has no ratio
            continue
        require(is_free(problem.on(subset)), f"a {source} subset that should be free is not")
        vertices = sides.mapped_back(reduction, subset)
        require(
            all(v in vertices or not vertices.isdisjoint(graph.neighbours[v]) for v in range(graph.order)),
            "g returns an independent set that is not maximal",
        )
        set_ratio, graph_ratio = Fraction(len(best), len(subset)), Fraction(alpha, len(vertices))
        outcome.trials.append(Trial(source, float(set_ratio), float(graph_ratio)))
        allowed = 1 + (reduction.slope * (set_ratio - 1) if error is None else error)
        require(
            graph_ratio <= allowed,
            f"a {source} subset within {set_ratio} of the best gives the ratio {graph_ratio} > {allowed}",
        )
    poor = sum(trial.set_ratio > 1 for trial in outcome.trials)
    worst = max((trial.graph_ratio for trial in outcome.trials), default=1)
    return f"the guarantee held on {poor} sub-optimal subsets; the worst ratio on the graph was {worst:.2f}"


def _subsets(
    sides: Sides, reduction: ApproximationReduction, best: Subset
) -> Iterator[tuple[str, Subset, Fraction | None]]:
    """Free subsets, each with its source and, if it was cut to the limit for some error, that error."""
    problem, random = reduction.instance.problem, Random(sides.settings.seed)
    through = solutions_through(solution_sets(problem, build_hypergraph(problem)))

    def greedy(order: Iterable[int]) -> Subset:
        return greedy_free_subset(order, through)

    def shuffled(values: Iterable[int]) -> list[int]:
        return sorted(values, key=lambda _: random.random())

    by_degree = sorted(problem.elements, key=lambda element: len(through[element]))
    found = [("greedy", greedy(order)) for order in (problem.elements, by_degree, by_degree[::-1])]
    found += [("random", greedy(shuffled(problem.elements))) for _ in range(_RANDOM_ORDERS)]
    found.append(("time-limited", list(sides.solve(problem, time_limit=_SHORT_LIMIT).subset)))
    # The hardest input for g is the image of a small maximal independent set, which it cannot improve.
    orders = (shuffled(range(sides.graph.order)) for _ in range(5 * _RANDOM_ORDERS))
    smallest = min((reduction.graph_map.extend([], order) for order in orders), key=len)
    found.append(("small maximal", list(reduction.graph_map.lift(smallest))))
    found.append(("edge labels only", list(reduction.graph_map.lift([]))))  # g must do all the work
    yield from ((source, subset, None) for source, subset in found)

    candidates = sorted([*(subset for _, subset in found[::-1]), best], key=len)
    for error in _ERRORS:
        size = ceil(len(best) / reduction.allowed_ratio(error))
        poorest = min(
            (subset for subset in candidates if len(subset) >= size),
            key=lambda subset: len(reduction.vertices_of(subset)),
        )
        yield "borderline", shuffled(poorest)[:size], error
