"""Time a solver on one size of a family."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.errors import InputError
from lfree_bench.graph_solvers.graph_answers import independence_number
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.suites.calibration.sizes import Trial
from lfree_bench.suites.families.family import GraphSource
from lfree_bench.suites.recipes.expansion import grid_jobs, require_reducible
from lfree_bench.suites.recipes.grid import read_grid
from lfree_bench.suites.recipes.grid_point import Job
from lfree_bench.suites.recipes.recipe import recipe_from
from lfree_bench.suites.stored.hardness import Timing, question_key

Timer = Callable[[Instance, str, float], Timing]  # given the instance, the task and the time limit

_THRESHOLD_EFFORT = 20  # finding a decision's threshold may take this many times the target
_WARM_UP_ELEMENTS = 12


@dataclass(frozen=True, kw_only=True)
class Bench:
    """Times a solver on what a recipe with this table and seed would generate."""

    table: Mapping[str, Any]
    seconds: float
    timer: Timer
    samples: int
    threads: int | None
    seed: int
    timings: dict[str, Timing] = field(default_factory=dict)  # of every run, by `question_key`

    def trial_at(self, n: int) -> Trial | None:
        table = {**self.table, "n": n}
        grid = read_grid(table)
        if grid.size > (2 if table["task"] == "decide" else 1):
            raise InputError("calibration takes one value for each key, not a list or copies")
        degree = grid.parameters.get("degree", [0])[0]
        if degree >= n or degree * n % 2:
            return None
        recipe = recipe_from({"seed": self.seed, "instances": [table]}, "calibration", Path())
        jobs = list(grid_jobs(replace(grid, copies=self.samples if grid.family.seeded else 1), recipe))
        instances = [self._instance(job) for job in jobs] * (self.samples // len(jobs))
        runs = sorted(self._timed(instance, table["task"]) for instance in instances)
        unsolved, seconds, elements = runs[len(runs) // 2]
        return Trial(n=n, elements=elements, seconds=seconds, solved=not unsolved)

    def _instance(self, job: Job) -> Instance:
        if job.reduction:
            require_reducible(job)
        at_least = job.at_least
        if job.task == "decide" and at_least is None:
            at_least = self._optimum(job) + (job.sides != "yes")
        return job.reduced(at_least).instances[-1] if job.reduction else Instance(job.problem(), {}, at_least)

    def _optimum(self, job: Job) -> int:
        allowance = _THRESHOLD_EFFORT * max(1, self.seconds)
        if job.largest is not None:
            return len(job.largest)
        if isinstance(job.source, GraphSource):
            return independence_number(job.source.graph(), Control(allowance))
        result = solve_problem(job.problem(), time_limit=allowance, threads=self.threads)
        if not result.settled:
            raise Stopped
        return result.size

    def _timed(self, instance: Instance, task: str) -> tuple[bool, float, int]:
        seconds, solved = self.timer(instance, task, self.seconds)
        timing = Timing(round(seconds, 3), solved and seconds < self.seconds)
        self.timings[question_key(task, instance)] = timing
        return not timing.solved, seconds, len(instance.problem.elements)


def backend_timer(backend: str, threads: int | None, seed: int) -> Timer:
    def run(instance: Instance, task: str, time_limit: float | None) -> Timing:
        options: dict[str, Any] = {
            "backend": backend,
            "time_limit": time_limit,
            "threads": threads,
            "seed": seed,
        }
        if task == "count":
            counted = count_problem(instance.problem, **options)
            return Timing(counted.seconds, counted.count is not None)
        result = solve_problem(instance.problem, at_least=instance.at_least, **options)
        return Timing(result.seconds, result.settled)

    def timer(instance: Instance, task: str, time_limit: float) -> Timing:
        # A run that timed out took its worker with it, and starting another is no part of the hardness.
        problem = instance.problem
        run(Instance(problem.on(problem.elements[:_WARM_UP_ELEMENTS])), task, None)
        return run(instance, task, time_limit)

    return timer
