"""Every report of a competition, built from its stored runs alone."""

import json
from collections import Counter
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

from lfree_bench.competition import store
from lfree_bench.competition.judging.verdicts import judge
from lfree_bench.competition.records import Clock
from lfree_bench.reports.comparisons import compare, comparison_table, count_pairs, with_separation
from lfree_bench.reports.competition_page import TaskReport, write_competition_page
from lfree_bench.reports.competition_plots import cactus, performance_profile
from lfree_bench.reports.competition_results import write_results
from lfree_bench.reports.instance_tables import INSTANCE_COLUMNS, instance_rows
from lfree_bench.reports.latex import write_latex
from lfree_bench.reports.rankings import HEADINGS, ranking_notes, readable_ranking
from lfree_bench.reports.scores import TaskScores, results_table, score_tasks
from lfree_bench.reports.spreadsheets import write_csv
from lfree_bench.runtime.files import write_bytes
from lfree_bench.suites.stored.manifest import TASKS


@dataclass(frozen=True, kw_only=True, eq=False)
class CompetitionResult:
    """The tables of a competition; each is also the CSV file of the same name in `folder`.

    `suite_faults` maps each instance whose stored answer was disproved to the reason. `not_run` counts the
    runs that are still to do, and `rank_by` names the clock behind PAR-2. `notes` has, for each task,
    the sentences that belong beside its ranking.
    """

    folder: Path
    results: pd.DataFrame
    ranking: pd.DataFrame
    families: pd.DataFrame
    instances: pd.DataFrame
    disqualified: tuple[str, ...]
    suite_faults: dict[str, str]
    not_run: int
    rank_by: Clock
    comparisons: pd.DataFrame = field(default_factory=lambda: comparison_table({}))
    notes: dict[str, list[str]] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return {
            "report": str(self.folder / "report.html"),
            "runs": len(self.results),
            "not_run": self.not_run,
            "verdicts": dict(Counter(self.results["verdict"])),
            "rank_by": self.rank_by,
            "ranking": json.loads(self.ranking.to_json(orient="records")),
            "disqualified": list(self.disqualified),
            "suite_faults": self.suite_faults,
            "comparisons": json.loads(self.comparisons.to_json(orient="records")),
        }


def rebuild(folder: Path, rank_by: Clock | None = None) -> CompetitionResult:
    setup = store.read_setup(folder)
    judgement = judge(setup, store.read_runs(folder, setup))
    write_results(folder, judgement)
    results = results_table(judgement)
    tasks = score_tasks(setup, results, rank_by or setup.rank_by)
    reports = [_task_report(scores, count_pairs(tasks)) for scores in tasks]
    ranking = pd.concat([one.ranking for one in reports], ignore_index=True)
    result = CompetitionResult(
        folder=folder,
        results=results,
        ranking=ranking,
        families=pd.concat([one.families for one in reports], ignore_index=True),
        instances=pd.DataFrame(instance_rows(judgement), columns=INSTANCE_COLUMNS).astype(
            {"at_least": "Int64"}
        ),
        comparisons=comparison_table({one.scores.task: one.comparisons for one in reports}),
        notes={one.scores.task: one.notes for one in reports},
        disqualified=tuple(sorted(tasks[0].disqualified)),
        suite_faults={name: truth.fault for name, truth in judgement.truths.items() if truth.fault},
        not_run=int(ranking["not_run"].sum()),
        rank_by=tasks[0].clock,
    )
    _write_tables(result)
    _write_plots(folder, reports)
    write_competition_page(folder, judgement, reports)
    return result


def _task_report(scores: TaskScores, pairs: int) -> TaskReport:
    comparisons = compare(scores, pairs)
    return TaskReport(
        scores=scores,
        ranking=with_separation(scores.ranking, comparisons),
        families=scores.by_family(),
        comparisons=comparisons,
        notes=ranking_notes(scores, comparisons, pairs),
        plots={"cactus": cactus(scores), "profile": performance_profile(scores)},
    )


def _write_tables(result: CompetitionResult) -> None:
    folder, comparisons = result.folder, result.comparisons
    for name in ("ranking", "families", "instances"):
        write_csv(folder / f"{name}.csv", getattr(result, name))
    comparisons = comparisons.assign(significant=comparisons["significant"].map(json.dumps))
    write_csv(folder / "comparisons.csv", comparisons)
    write_latex(folder / "ranking.tex", readable_ranking(result.ranking))
    write_latex(folder / "families.tex", result.families.rename(columns=HEADINGS))


def _write_plots(folder: Path, reports: list[TaskReport]) -> None:
    """A task goes when its last entrant is removed, and its plots must not outlive it."""
    by_task = {one.scores.task: one.plots for one in reports}
    for task, kind in product(TASKS, reports[0].plots):
        if task in by_task:
            write_bytes(folder / f"{kind}-{task}.svg", by_task[task][kind])
        else:
            (folder / f"{kind}-{task}.svg").unlink(missing_ok=True)
