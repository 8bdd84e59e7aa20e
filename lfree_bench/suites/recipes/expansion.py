"""From a recipe to its jobs. Whatever can be refused without building an instance is refused here."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Any

from lfree_bench.backends.registry import get_backend
from lfree_bench.errors import InputError
from lfree_bench.formats.graphs import named
from lfree_bench.model.limits import require_within
from lfree_bench.runtime.control import Stopped
from lfree_bench.solutions.finder import require_feasible
from lfree_bench.suites.recipes.fields import located
from lfree_bench.suites.recipes.grid import Grid, points, read_grid
from lfree_bench.suites.recipes.grid_point import Job, derived_seed
from lfree_bench.suites.recipes.recipe import Recipe

# The reductions that carry the answer of each task; the first is the default.
_CARRIERS = {
    "max": ("max", "sub-equation-free", "approximation"),
    "decide": ("max", "sub-equation-free", "proportion"),
    "count": ("count",),
}


def plan(recipe: Recipe) -> list[Job]:
    """Names are numbered, since parameters can give an answer away. Jobs of one number share a set."""
    places = [f"{recipe.source}, [[instances]] table {i + 1}" for i in range(len(recipe.tables))]
    grids = []
    for place, table in zip(places, recipe.tables, strict=True):
        with located(place):
            grids.append(read_grid(table))
    require_within("instances", sum(grid.size for grid in grids), recipe.source, "use a smaller grid")
    jobs: list[Job] = []
    numbers: Counter[str] = Counter()
    for place, grid in zip(places, grids, strict=True):
        with located(place):
            for job in grid_jobs(grid, recipe):
                require_makeable(job)
                numbers[grid.name] += job.task == grid.questions["task"][0]
                jobs.append(replace(job, name=f"{grid.name}-{numbers[grid.name]:03}-{job.task}"))
                require_within("instances", len(jobs), recipe.source, "use a smaller grid")
    return jobs


def grid_jobs(grid: Grid, recipe: Recipe) -> Iterator[Job]:
    """A seed depends on the parameters and not on their place, so editing a recipe keeps the other sets."""
    family, questions = grid.family, dict(grid.questions)
    questions["task"] = questions.pop("task")  # last, so that the tasks of one set are neighbours
    for parameters in points(grid.parameters):
        for copy in range(grid.copies):
            seed = derived_seed(recipe.settings.seed, family.name, parameters, copy)
            sources = _sources(grid, parameters, seed, recipe)
            for source in sources:
                for question in points(questions):
                    if family.graphs:
                        question["reduction"] = question["reduction"] or _CARRIERS[question["task"]][0]
                    yield Job(
                        settings=recipe.settings,
                        name=grid.name,
                        parameters=parameters,
                        seed=seed,
                        source=source,
                        **question,
                        **grid.fixed,
                    )


def _sources(grid: Grid, parameters: Mapping[str, Any], seed: int, recipe: Recipe) -> list[Any]:
    arguments, random = dict(parameters), Random(seed)
    if "graph" in arguments and not named.recognises(arguments["graph"]):
        path = arguments["graph"]
        arguments["graph"] = path if path.startswith("~") else recipe.folder / path
    sources = list(grid.family.build(**arguments, **({"random": random} if grid.family.seeded else {})))
    if grid.fixed["published"].source and (len(sources) > 1 or _is_random(grid, parameters)):
        raise InputError("a published value belongs to one fixed set or graph, not to random or several ones")
    return sources


def _is_random(grid: Grid, parameters: Mapping[str, Any]) -> bool:
    if "graph" not in parameters:
        return grid.family.seeded
    name = parameters["graph"]
    return named.recognises(name) and len({tuple(named.generate(name, seed).edges) for seed in range(4)}) > 1


def require_makeable(job: Job) -> None:
    published = job.published
    if max(published.optimum or 0, published.lower_bound or 0) > job.order:
        raise InputError(f"a published size exceeds the {job.order} elements or vertices that there are")
    if job.reduction:
        require_reducible(job)
    else:
        require_feasible(job.systems, job.order, job.modulus)
        if job.computes:
            get_backend(job.backend, "count" if job.task == "count" else "max")
    optimum_known = job.computes or job.planted is not None or published.optimum is not None
    if job.task == "decide" and job.at_least is None and not optimum_known:
        raise InputError(
            "a decision at the threshold needs the optimum: give a published one, "
            "set compute = true, or choose the size with at_least"
        )


def require_reducible(job: Job) -> None:
    if len(job.systems) > 1:
        raise InputError("a reduction forbids one equation, not several at once")
    if job.reduction not in _CARRIERS[job.task]:
        raise InputError(
            f"the {job.reduction} reduction does not make {job.task} instances; "
            f"use {' or '.join(_CARRIERS[job.task])}"
        )
    # A reduction refuses what it does not cover before it first looks at the clock.
    with suppress(Stopped):
        job.reduced(1 if job.task == "decide" else None, time_limit=0)
