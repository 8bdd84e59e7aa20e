"""Find a size at which a family keeps a back end busy for a chosen time."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.errors import InputError, TooLargeError
from lfree_bench.graph_solvers.graph_answers import independence_number
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.suites.families.family import GraphSource
from lfree_bench.suites.recipes.expansion import grid_jobs, require_reducible
from lfree_bench.suites.recipes.grid import read_grid
from lfree_bench.suites.recipes.grid_point import Job
from lfree_bench.suites.recipes.recipe import recipe_from

_log = logging.getLogger(__name__)

_GROWTH = 1.3
_CLOSE_ENOUGH = 1.03  # of sizes; beyond this, halving the gap only measures noise
_THRESHOLD_EFFORT = 20  # finding a decision's threshold may take this many times the target
_WARM_UP_ELEMENTS = 12


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The median run at one size. If it was not `solved`, `seconds` is only a lower bound."""

    n: int
    elements: int
    seconds: float
    solved: bool


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """`n` is the least size tried that needed the time, or None if none did. `trials` ascend in size."""

    n: int | None
    seconds: float
    backend: str
    trials: tuple[Trial, ...]

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "trials": [vars(trial) for trial in self.trials]}


def find_size(trial_at: Callable[[int], Trial | None], first: int, last: int) -> list[Trial]:
    """Grow until a size is too hard, then close the gap. `trial_at` gives None for a size that cannot be."""
    trials: list[Trial] = []
    easy, hard, n = first - 1, None, first
    while easy < n <= (last if hard is None else hard - 1):
        try:
            trial = trial_at(n)
        except (TooLargeError, Stopped) as error:
            if not trials and isinstance(error, TooLargeError):
                raise
            _log.warning("stopped at n = %d: %s", n, str(error) or "its threshold took too long to find")
            break
        if trial is None:
            n += 1
            continue
        trials.append(trial)
        _log.info("n = %d: %s%.2f s", n, "" if trial.solved else "over ", trial.seconds)
        easy, hard = (n, hard) if trial.solved else (easy, n)
        if hard is None:
            n = min(last, max(n + 1, int(n * _GROWTH)))
        else:
            n = (easy + hard) // 2 if hard > easy * _CLOSE_ENOUGH else easy
    return sorted(trials, key=lambda trial: trial.n)


@dataclass(frozen=True, kw_only=True)
class Bench:
    """Times `backend` on what a recipe with this table and seed would generate."""

    table: Mapping[str, Any]
    seconds: float
    backend: str
    samples: int
    threads: int | None
    seed: int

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
        if job.planted is not None:
            return len(job.planted)
        if isinstance(job.source, GraphSource):
            return independence_number(job.source.graph(), Control(allowance))
        result = solve_problem(job.problem(), time_limit=allowance, threads=self.threads)
        if not result.settled:
            raise Stopped
        return result.size

    def _timed(self, instance: Instance, task: str) -> tuple[bool, float, int]:
        problem = instance.problem
        # A run that timed out took its worker with it, and starting another is no part of the hardness.
        self._run(Instance(problem.on(problem.elements[:_WARM_UP_ELEMENTS])), task, None)
        solved, seconds = self._run(instance, task, self.seconds)
        return not solved or seconds >= self.seconds, seconds, len(problem.elements)

    def _run(self, instance: Instance, task: str, time_limit: float | None) -> tuple[bool, float]:
        options: dict[str, Any] = {"backend": self.backend, "time_limit": time_limit, "threads": self.threads}
        if task == "count":
            counted = count_problem(instance.problem, seed=self.seed, **options)
            return counted.count is not None, counted.seconds
        result = solve_problem(instance.problem, at_least=instance.at_least, seed=self.seed, **options)
        return result.settled, result.seconds
