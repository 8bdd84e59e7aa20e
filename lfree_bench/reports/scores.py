"""Scores of a competition, one ranking per task. Only a `correct` run counts as solved."""

import numpy as np
import pandas as pd

from lfree_bench.competition.judging.verdicts import VERDICTS, Judgement
from lfree_bench.competition.records import Clock, Setup
from lfree_bench.reports.competition_results import COLUMNS, result_rows
from lfree_bench.suites.stored.manifest import TASKS

VIRTUAL_BEST = "(virtual best)"
RANKING_COLUMNS = [
    *("task", "rank", "solver", "solved", "instances", "par2_mean", "unique", "anytime_mean"),
    *VERDICTS[1:],
    *("not_run", "disqualified"),
]
FAMILY_COLUMNS = ["task", "family", "solver", "solved", "instances", "par2_mean"]


def results_table(judgement: Judgement) -> pd.DataFrame:
    table = pd.DataFrame(list(result_rows(judgement)), columns=COLUMNS)
    numbers = dict.fromkeys(("cpu_seconds", "wall_seconds", "anytime_score"), "float64")
    return table.astype(
        numbers | dict.fromkeys(("witness_size", "exit_code"), "Int64") | {"peak_bytes": "int64"}
    )


class TaskScores:
    """One task's runs as matrices, with a row per instance and a column per entrant.

    `times` holds the seconds of solved runs and NaN elsewhere. Disqualified entrants, those with a wrong
    answer in any task, have no rank and no part in the virtual best or in the others' unique solves.
    """

    def __init__(self, task: str, setup: Setup, results: pd.DataFrame, clock: Clock) -> None:
        self.task, self.clock = task, clock
        self.limit = setup.limits.cpu_seconds if clock == "cpu" else setup.limits.wall_seconds
        entries = [question.entry for question in setup.instances.values() if question.entry.task == task]
        names = [entry.name for entry in entries]
        solvers = sorted(name for name, entrant in setup.entrants.items() if task in entrant.tasks)
        self.families = pd.Series([entry.family for entry in entries], index=names)
        self.disqualified = set(results.loc[results["verdict"] == "wrong", "solver"])
        runs = results[results["task"] == task]

        def matrix(column: str) -> pd.DataFrame:
            return runs.pivot(index="instance", columns="solver", values=column).reindex(
                names, columns=solvers
            )

        self.verdicts = matrix("verdict")
        self.times = matrix(f"{clock}_seconds").astype(float).where(self.verdicts == "correct")
        self.anytime = matrix("anytime_score").astype(float).dropna(how="all").fillna(0.0)
        self.honest = [solver for solver in solvers if solver not in self.disqualified]
        self.best_times = self.times[self.honest].min(axis=1)
        self.ranking = self._ranking()

    @property
    def ranked(self) -> list[str]:
        """The entrants, best first and the disqualified last."""
        return list(self.ranking["solver"][:-1])

    def _ranking(self) -> pd.DataFrame:
        solved = self.times.notna()
        only_one = solved[self.honest].sum(axis=1) == 1
        table = pd.DataFrame(
            {
                "solved": solved.sum(),
                "par2_mean": self.times.fillna(2 * self.limit).mean(),
                "unique": solved.loc[only_one, self.honest].sum(),
                "anytime_mean": self.anytime.mean(),
                **{str(verdict): (self.verdicts == verdict).sum() for verdict in VERDICTS[1:]},
                "not_run": self.verdicts.isna().sum(),
            }
        )
        table["disqualified"] = table.index.isin(self.disqualified)
        order = ["disqualified", "solved", "par2_mean", "anytime_mean"]
        table = table.sort_values(order, ascending=[True, False, True, False], kind="stable")
        tied = table.duplicated(order)
        table["rank"] = pd.Series(np.arange(1, len(table) + 1), table.index).mask(tied).ffill()
        table["rank"] = table["rank"].mask(table["disqualified"])
        best = {
            "solver": VIRTUAL_BEST,
            "solved": self.best_times.notna().sum(),
            "par2_mean": self.best_times.fillna(2 * self.limit).mean(),
            "anytime_mean": self.anytime[self.honest].max(axis=1).mean(),
            "disqualified": False,
        }
        table = pd.DataFrame([*table.rename_axis("solver").reset_index().to_dict("records"), best])
        counts = dict.fromkeys(("rank", "unique", *VERDICTS[1:], "not_run"), "Int64")
        return table.assign(task=self.task, instances=len(self.times)).astype(counts)[RANKING_COLUMNS]

    def by_family(self) -> pd.DataFrame:
        times = self.times[self.ranked].rename_axis(columns="solver")
        families = self.families.rename("family")
        table = pd.DataFrame(
            {
                "solved": times.notna().groupby(families).sum().stack(),
                "par2_mean": times.fillna(2 * self.limit).groupby(families).mean().stack(),
            }
        ).reset_index()
        sizes = table["family"].map(families.value_counts())
        return table.assign(task=self.task, instances=sizes)[FAMILY_COLUMNS]


def score_tasks(setup: Setup, results: pd.DataFrame, clock: Clock) -> list[TaskScores]:
    """The scores of each task that has both instances and entrants."""
    asked = {question.entry.task for question in setup.instances.values()}
    taken = {task for entrant in setup.entrants.values() for task in entrant.tasks}
    return [TaskScores(task, setup, results, clock) for task in TASKS if task in asked & taken]
