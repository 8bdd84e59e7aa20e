"""From a recipe to its jobs. Whatever can be refused without building an instance is refused here."""

import logging
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Any

from lfree_bench.backends.registry import get_backend
from lfree_bench.errors import InputError
from lfree_bench.formats.exports import FORMATS
from lfree_bench.formats.graphs import named
from lfree_bench.model.doubts import warn_if_merged
from lfree_bench.model.limits import require_within
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.control import Stopped
from lfree_bench.solution_finder.finder import require_feasible
from lfree_bench.suites.recipes.fields import located
from lfree_bench.suites.recipes.grid import Grid, points, read_grid
from lfree_bench.suites.recipes.grid_point import Job, Published, derived_seed
from lfree_bench.suites.recipes.recipe import Recipe

_log = logging.getLogger(__name__)

# The reductions that carry the answer of each task; the first is the default.
_CARRIERS = {
    "max": ("max", "sub-equation-free", "approximation"),
    "decide": ("max", "sub-equation-free", "proportion"),
    "count": ("count", "max"),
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
    _require_exports(recipe, {job.task for job in jobs})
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
                    job = Job(
                        settings=recipe.settings,
                        name=grid.name,
                        parameters=parameters,
                        seed=seed,
                        source=source,
                        **question,
                        **grid.fixed,
                    )
                    yield _with_fitting_answer(_with_own_rules(job))


def _with_own_rules(job: Job) -> Job:
    """An instance file supplies what its table leaves out."""
    if isinstance(job.source, Instance) and not job.systems:
        stored = job.source.problem
        if stored.modulus and job.modulus not in (None, stored.modulus):
            raise InputError("the instance has a modulus of its own, which differs from the one given")
        rules: dict[str, Any] = {
            "distinct": job.distinct or stored.distinct,
            "modulus": job.modulus or stored.modulus,
        }
        asked = job.source.at_least if job.task == "decide" and job.at_least is None else job.at_least
        return replace(job, systems=stored.systems, at_least=asked, **rules)
    if not job.systems:
        raise InputError("the key 'equation' is missing")
    return job


def _with_fitting_answer(job: Job) -> Job:
    if job.published.key is None or job.published.key == job.key():
        return job
    _log.warning(
        "%s: the computed answer is left out, as it is for the key %s and this set or graph has %s",
        *(job.name, job.published.key, job.key()),
    )
    return replace(job, published=Published())


def _sources(grid: Grid, parameters: Mapping[str, Any], seed: int, recipe: Recipe) -> list[Any]:
    arguments, random = dict(parameters), Random(seed)
    if "graph" in arguments and not named.recognises(arguments["graph"]):
        path = arguments["graph"]
        arguments["graph"] = path if path.startswith("~") else recipe.folder / path
    if isinstance(arguments.get("elements"), str):
        arguments["elements"] = recipe.folder / os.path.expanduser(arguments["elements"])
    sources = list(grid.family.build(**arguments, **({"random": random} if grid.family.seeded else {})))
    stated = grid.fixed["published"]
    if stated.source and not stated.key and (len(sources) > 1 or _is_random(grid, parameters)):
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
        if job.modulus and isinstance(job.source, tuple) and job.family == "set":
            warn_if_merged(job.source, job.problem())
        if job.computes:
            get_backend(job.backend, "count" if job.task == "count" else "max")
    optimum_known = job.knows_optimum or job.computes or job.settings.effort or published.optimum is not None
    if job.task == "decide" and job.at_least is None and not optimum_known:
        raise InputError(
            "a decision at the threshold needs the optimum: give a published one, "
            "set compute = true, or choose the size with at_least"
        )


def _require_exports(recipe: Recipe, tasks: set[str]) -> None:
    """A task that none of the formats states would be left without files, unnoticed."""
    stated = {FORMATS[name].task for name in recipe.settings.formats}
    for task in sorted(tasks - stated) if stated else ():
        fitting = ", ".join(name for name, format in FORMATS.items() if format.task == task)
        cause = f"{recipe.source}: none of the 'formats' states the task {task}"
        if tasks.isdisjoint(stated):
            raise InputError(f'{cause}; set task = "{min(stated)}" in each table, or add one of {fitting}')
        _log.warning("%s, so those instances have no export; add one of %s", cause, fitting)


def require_reducible(job: Job) -> None:
    if len(job.systems) > 1:
        raise InputError("a reduction forbids one equation, not several at once")
    if job.reduction not in _CARRIERS[job.task]:
        raise InputError(
            f"the {job.reduction} reduction does not make {job.task} instances; "
            f"use {' or '.join(_CARRIERS[job.task])}"
        )
    if (job.task, job.reduction) == ("count", "max") and not job.systems[0].single().homogeneous:
        raise InputError("the max reduction makes count instances for homogeneous equations only")
    # A reduction refuses what it does not cover before it first looks at the clock.
    with suppress(Stopped):
        job.reduced(1 if job.task == "decide" else None, time_limit=0)
