"""Scores of a competition, one ranking per task. Only a `correct` run counts as solved."""

from typing import TypeVar

import numpy as np
import pandas as pd

from lfree_bench.competition.judging.verdicts import VERDICTS, Judgement
from lfree_bench.competition.records import Clock, Setup
from lfree_bench.reports.competition_results import COLUMNS, result_rows
from lfree_bench.suites.stored.manifest import TASKS

VIRTUAL_BEST = "(virtual best)"
FLOOR_SECONDS = 0.001  # shorter times count as this in ratios and on logarithmic axes
RANKING_COLUMNS = [
    *("task", "rank", "solver", "solved", "instances", "par2_mean", "unique", "anytime_mean"),
    *VERDICTS[1:],
    *("not_run", "disqualified", "peak_bytes", "tolerance"),
]
FAMILY_COLUMNS = ["task", "family", "solver", "solved", "instances", "par2_mean"]

_Matrix = TypeVar("_Matrix", pd.DataFrame, pd.Series)


def results_table(judgement: Judgement) -> pd.DataFrame:
    table = pd.DataFrame(list(result_rows(judgement)), columns=COLUMNS)
    numbers = dict.fromkeys(("cpu_seconds", "wall_seconds", "anytime_score"), "float64")
    return table.astype(
        numbers | dict.fromkeys(("witness_size", "exit_code"), "Int64") | {"peak_bytes": "int64"}
    )


class TaskScores:
    """One task's runs as matrices, with a row per instance and repeat, and a column per entrant.

    `times` holds the seconds of solved runs and NaN elsewhere. `charged` has twice the limit for an
    unsolved run, and NaN only for a run that has not been made, which no score counts. Every score is
    first averaged over the repeats of each instance, so that instances weigh the same.

    Disqualified entrants, those with a wrong answer in any task, have no rank and no part in the virtual
    best or in the others' unique solves.
    """

    def __init__(self, task: str, setup: Setup, results: pd.DataFrame, clock: Clock) -> None:
        self.task, self.clock, self.repeats = task, clock, setup.repeats
        self.limit = setup.limits.cpu_seconds if clock == "cpu" else setup.limits.wall_seconds
        entries = [question.entry for question in setup.instances.values() if question.entry.task == task]
        self.instances = [entry.name for entry in entries]
        solvers = sorted(name for name, entrant in setup.entrants.items() if task in entrant.tasks)
        self.families = pd.Series([entry.family for entry in entries], index=self.instances)
        self.disqualified = set(results.loc[results["verdict"] == "wrong", "solver"])
        self.honest = [solver for solver in solvers if solver not in self.disqualified]
        self.tolerances = {name: setup.entrants[name].tolerance for name in solvers if task == "count"}
        runs = results[results["task"] == task].set_index(["instance", "repeat", "solver"])
        rows = pd.MultiIndex.from_product([self.instances, range(1, self.repeats + 1)])

        def matrix(column: str) -> pd.DataFrame:
            return runs[column].unstack().reindex(index=rows, columns=solvers).rename_axis(columns="solver")

        self.verdicts = matrix("verdict")
        self.made = self.verdicts.notna()
        self.times = matrix(f"{clock}_seconds").astype(float).where(self.verdicts == "correct")
        self.charged = self.times.fillna(2 * self.limit).where(self.made)
        self.log_charged = np.log(self.charged.clip(lower=FLOOR_SECONDS))
        anytime = matrix("anytime_score").astype(float)
        self.anytime = anytime.fillna(0.0).where(self.made)[anytime.notna().any(axis=1)]
        self.peaks = matrix("peak_bytes").astype(float).max()
        self.best_times = self.times[self.honest].min(axis=1)
        self.best_made = self.made[self.honest].any(axis=1)
        self.ranking = self._ranking()
        # The entrants, best first and the disqualified last.
        self.ranked: list[str] = list(self.ranking["solver"][:-1])

    def by_repeat(self, column: pd.Series) -> np.ndarray:
        """A column of a matrix, with a row per instance and a column per repeat."""
        return column.to_numpy().reshape(-1, self.repeats)

    def _solved(self) -> pd.DataFrame:
        return per_instance(self.times.notna().astype(float).where(self.made))

    def _ranking(self) -> pd.DataFrame:
        solved = self.times[self.honest].notna()
        alone = solved.mul(solved.sum(axis=1) == 1, axis=0).astype(float)
        table = pd.DataFrame(
            {
                "solved": self._solved().sum(),
                "share": self._solved().mean().round(12),
                "par2_mean": _mean(per_instance(self.charged)),
                "unique": per_instance(alone[self.made[self.honest].all(axis=1)]).sum(),
                "anytime_mean": _mean(per_instance(self.anytime)),
                **{str(verdict): (self.verdicts == verdict).sum() for verdict in VERDICTS[1:]},
                "not_run": (~self.made).sum(),
                "peak_bytes": self.peaks,
                "tolerance": pd.Series(self.tolerances, dtype=float),
            }
        )
        table["disqualified"] = table.index.isin(self.disqualified)
        order = ["disqualified", "share", "par2_mean", "anytime_mean"]
        table = table.sort_values(order, ascending=[True, False, True, False], kind="stable")
        tied = table.duplicated(order)
        table["rank"] = pd.Series(np.arange(1, len(table) + 1), table.index).mask(tied).ffill()
        table["rank"] = table["rank"].mask(table["disqualified"] | table["share"].isna())
        best_times = self.best_times[self.best_made]
        best = {
            "solver": VIRTUAL_BEST,
            "solved": per_instance(best_times.notna()).sum(),
            "par2_mean": per_instance(best_times.fillna(2 * self.limit)).mean(),
            "anytime_mean": per_instance(self.anytime[self.honest].max(axis=1)).mean(),
            "disqualified": False,
        }
        table = pd.DataFrame([*table.rename_axis("solver").reset_index().to_dict("records"), best])
        counts = dict.fromkeys(("rank", *VERDICTS[1:], "not_run", "peak_bytes"), "Int64")
        table = table.assign(task=self.task, instances=len(self.instances)).astype(counts)
        table = table.assign(
            solved=as_count(table["solved"], "int64"), unique=as_count(table["unique"], "Int64")
        )
        return table[RANKING_COLUMNS]

    def by_family(self) -> pd.DataFrame:
        families = self.families.rename("family")
        table = pd.DataFrame(
            {
                "solved": self._solved()[self.ranked].groupby(families).sum().stack(future_stack=True),
                "par2_mean": per_instance(self.charged)[self.ranked]
                .groupby(families)
                .mean()
                .stack(future_stack=True),
            }
        ).reset_index()
        sizes, solved = table["family"].map(families.value_counts()), as_count(table["solved"], "int64")
        return table.assign(task=self.task, instances=sizes, solved=solved)[FAMILY_COLUMNS]


def per_instance(matrix: _Matrix) -> _Matrix:
    """The mean over the repeats that are not NaN."""
    return matrix.groupby(level=0, sort=False).mean()


def _mean(matrix: pd.DataFrame) -> pd.Series:
    """Summed in order: the last digit of `mean` depends on how pandas lays the matrix out in memory."""
    return matrix.cumsum().max() / matrix.count()


def as_count(column: pd.Series, kind: str) -> pd.Series:
    """A number of instances is a fraction only where the repeats of one of them differ."""
    column = column.astype(float).round(9)
    return column if (column.dropna() % 1).any() else column.astype(kind)


def score_tasks(setup: Setup, results: pd.DataFrame, clock: Clock) -> list[TaskScores]:
    """The scores of each task that has both instances and entrants."""
    asked = {question.entry.task for question in setup.instances.values()}
    taken = {task for entrant in setup.entrants.values() for task in entrant.tasks}
    return [TaskScores(task, setup, results, clock) for task in TASKS if task in asked & taken]
