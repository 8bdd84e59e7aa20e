"""A job's instances, each with its answer and where that came from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.errors import InputError, VerificationError
from lfree_bench.graph_solvers import graph_answers
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Instance
from lfree_bench.solution_finder.finder import build_hypergraph
from lfree_bench.suites.families.family import GraphSource
from lfree_bench.suites.generation.effort import count_within, optimum_within
from lfree_bench.suites.generation.quick_bounds import estimate
from lfree_bench.suites.recipes.grid_point import Job, derived_seed

_QUICK_BOUNDS = "computed: a greedy subset and disjoint edges"
_WITHIN_EFFORT = "computed: search, within the effort"


@dataclass(frozen=True, kw_only=True)
class Answered:
    """The answer lies in `lower..upper`; for a decision, the optimum does. `witness` attains `lower`."""

    instance: Instance
    suffix: str = ""
    lower: int
    upper: int
    source: str
    witness: tuple[int, ...] | None = None
    graph_answer: int | None = None
    disjoint_solutions: tuple[tuple[int, ...], ...] = ()

    @property
    def answer(self) -> int | None:
        at_least = self.instance.at_least
        if at_least is None:
            return self.lower if self.lower == self.upper else None
        return None if self.lower < at_least <= self.upper else self.lower >= at_least


def answered_instances(job: Job) -> Iterator[Answered]:
    if job.task == "count":
        yield from _reduction_counts(job) if job.reduction else [_count(job, Instance(job.problem()))]
        return
    lower, upper, source, subset = _optimum(job)
    if job.task == "decide" and job.at_least is None and lower < upper:
        raise InputError("the effort did not reach the optimum, which a decision at the threshold needs")
    for suffix, at_least in _thresholds(job, lower):
        if not job.reduction:
            instance = Instance(job.problem(), at_least=at_least)
            yield Answered(
                instance=instance,
                suffix=suffix,
                lower=lower,
                upper=upper,
                source=source,
                witness=subset,
                disjoint_solutions=job.made.disjoint_solutions,
            )
            continue
        reduction = job.reduced(at_least)
        answered = Answered(
            instance=reduction.instance,
            suffix=suffix,
            lower=lower + reduction.offset,
            upper=upper + reduction.offset,
            source=source.replace("computed:", "transferred:"),
            witness=None if subset is None else reduction.free_subset(subset),
            graph_answer=lower if lower == upper else None,
        )
        if lower == upper and answered.answer != reduction.set_answer(lower):
            raise VerificationError(f"{job.name}: the threshold does not match the graph's")
        yield answered


def _thresholds(job: Job, optimum: int) -> list[tuple[str, int | None]]:
    """The seed decides which side of a pair is `a`, and which side `either` takes."""
    if job.task == "max" or job.at_least is not None:
        return [("", job.at_least)]
    coin = derived_seed(job.seed, "side", job.name) % 2
    if job.sides == "both":
        return [("-a", optimum + coin), ("-b", optimum + 1 - coin)]
    return [("", optimum + {"yes": 0, "no": 1, "either": coin}[job.sides])]


def _optimum(job: Job) -> tuple[int, int, str, tuple[Any, ...] | None]:
    """Bounds on the optimum of the set or the graph, their source, and a subset that no solver chose."""
    if job.largest is not None:
        return (
            len(job.largest),
            len(job.largest),
            "planted" if job.reduction else job.made.reason,
            job.largest,
        )
    if isinstance(job.source, GraphSource):
        members, hypergraph = job.source.nodes, Hypergraph.from_rows(job.order, job.source.edges)
    else:
        members, hypergraph = job.problem().elements, build_hypergraph(job.problem())
    quick, published = estimate(hypergraph), job.published
    lower, upper = quick.sizes
    lower = max(lower, published.lower_bound or 0, published.optimum or 0)
    upper = min(size for size in (upper, published.upper_bound, published.optimum) if size is not None)
    source = published.credit
    if job.compute or (published.optimum is None and job.computes):
        size, source = _computed_optimum(job)
        lower, upper = max(lower, size), min(upper, size)
    elif (lower, upper) == quick.sizes and published.optimum is None:
        source = _QUICK_BOUNDS
    if lower < upper and job.settings.effort:
        found = optimum_within(hypergraph if job.reduction else job.problem(), job.settings.effort)
        if found is not None:
            lower, upper, source = max(lower, found), min(upper, found), _WITHIN_EFFORT
    if lower > upper:
        if published.source:
            raise InputError(f"the {published.kind} value is wrong for this set or graph")
        raise VerificationError(f"{job.name}: the computed optimum contradicts the quick bounds")
    subset = tuple(members[vertex] for vertex in quick.subset) if len(quick.subset) == lower else None
    return lower, upper, source, subset


def _computed_optimum(job: Job) -> tuple[int, str]:
    if isinstance(job.source, GraphSource):
        return graph_answers.independence_number(
            job.source.graph()
        ), "computed: the graph's independence number"
    result = solve_problem(job.problem(), backend=job.backend, threads=1)
    if not result.settled:
        raise VerificationError(f"{job.name}: {job.backend} stopped without proving an optimum")
    return result.size, f"computed: {job.backend}"


def _count(job: Job, instance: Instance) -> Answered:
    lower, upper = estimate(build_hypergraph(instance.problem)).counts
    count = stated = job.published.count
    source = job.published.credit
    if not job.reduction and (job.compute or (count is None and job.computes)):
        count = count_problem(instance.problem, backend=job.backend, threads=1).count
        source = f"computed: {job.backend}"
    if stated is not None and (count != stated or not lower <= stated <= upper):
        raise InputError(f"the {job.published.kind} count is wrong for this set")
    if count is None and lower < upper and job.settings.effort:
        count, source = count_within(instance.problem, job.settings.effort), _WITHIN_EFFORT
    if count is None:
        return Answered(instance=instance, lower=lower, upper=upper, source=_QUICK_BOUNDS)
    return Answered(instance=instance, lower=count, upper=count, source=source)


def _reduction_counts(job: Job) -> Iterator[Answered]:
    """Section 6 read forwards: the graph's vertex sets, by the edges that they span, give each count."""
    assert isinstance(job.source, GraphSource)
    reduction, formula = job.reduced(), job.source.edge_profile
    if job.published.count is not None and len(reduction.instances) > 1:
        raise InputError("one computed count cannot serve the several instances of this reduction")
    computed = job.computes and (job.compute or job.published.count is None)
    profile = formula() if formula else graph_answers.edge_profile(job.source.graph()) if computed else None
    counts = reduction.set_counts(profile) if profile else ()
    if counts and job.published.count not in (None, counts[0]):
        raise InputError("the computed count is wrong for this set")
    for position, instance in enumerate(reduction.instances):
        suffix = f"-r{position + 1:02}" if len(reduction.instances) > 1 else ""
        if not profile:
            yield replace(_count(job, instance), suffix=suffix)
            continue
        yield Answered(
            instance=instance,
            suffix=suffix,
            lower=counts[position],
            upper=counts[position],
            source=f"{'theorem' if formula else 'transferred'}: the graph's vertex sets by spanned edges",
            graph_answer=profile[0],
        )
