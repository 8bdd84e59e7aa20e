"""Every report of a competition, built from its stored runs alone."""

import json
import shlex
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, islice
from pathlib import Path
from typing import Any

import pandas as pd

from lfree_bench.competition import store
from lfree_bench.competition.judging.verdicts import Judgement, judge
from lfree_bench.competition.records import Clock
from lfree_bench.reports import competition_plots
from lfree_bench.reports.competition_results import write_results
from lfree_bench.reports.instance_tables import INSTANCE_COLUMNS, TONES, instance_rows, instance_table
from lfree_bench.reports.latex import write_latex
from lfree_bench.reports.pages import Table, write_page
from lfree_bench.reports.scores import TaskScores, results_table, score_tasks
from lfree_bench.reports.spreadsheets import write_csv
from lfree_bench.runtime.files import write_bytes

_MOST_SCATTER_PLOTS = 6  # per task: all pairs of four entrants, or the winner against the next six
_TITLES = {"max": "Largest free subset", "decide": "Decision", "count": "Counting"}
_HEADINGS = {"par2_mean": "mean PAR-2", "anytime_mean": "anytime", "not_run": "not run"}
_ALWAYS_SHOWN = ("rank", "solver", "solved", "par2_mean", "unique")


@dataclass(frozen=True, kw_only=True, eq=False)
class CompetitionResult:
    """The tables of a competition; each is also the CSV file of the same name in `folder`.

    `suite_faults` maps each instance whose stored answer was disproved to the reason. `not_run` counts the
    runs that are still to do, and `rank_by` names the clock behind PAR-2.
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
        }


def rebuild(folder: Path, rank_by: Clock | None = None) -> CompetitionResult:
    setup = store.read_setup(folder)
    judgement = judge(setup, store.read_runs(folder, setup))
    write_results(folder, judgement)
    results = results_table(judgement)
    tasks = score_tasks(setup, results, rank_by or setup.rank_by)
    ranking = pd.concat([scores.ranking for scores in tasks], ignore_index=True)
    families = [scores.by_family() for scores in tasks]
    result = CompetitionResult(
        folder=folder,
        results=results,
        ranking=ranking,
        families=pd.concat(families, ignore_index=True),
        instances=pd.DataFrame(instance_rows(judgement), columns=INSTANCE_COLUMNS).astype(
            {"at_least": "Int64"}
        ),
        disqualified=tuple(sorted(tasks[0].disqualified)),
        suite_faults={name: truth.fault for name, truth in judgement.truths.items() if truth.fault},
        not_run=int(ranking["not_run"].sum()),
        rank_by=tasks[0].clock,
    )
    for name in ("ranking", "families", "instances"):
        write_csv(folder / f"{name}.csv", getattr(result, name))
    write_latex(folder / "ranking.tex", readable_ranking(ranking))
    write_latex(folder / "families.tex", result.families.rename(columns=_HEADINGS))
    sections = [_section(folder, judgement, *pair) for pair in zip(tasks, families, strict=True)]
    _write_html(result, judgement, sections)
    return result


def readable_ranking(ranking: pd.DataFrame) -> pd.DataFrame:
    """The ranking for people: plain headings, and no column that holds only zeros."""
    kept = [name for name in ranking if name in _ALWAYS_SHOWN or ranking[name].dropna().astype(bool).any()]
    table = ranking[[name for name in kept if name != "disqualified"]].rename(columns=_HEADINGS)
    return table.assign(rank=ranking["rank"].astype(object).mask(ranking["disqualified"], "disqualified"))


def _section(
    folder: Path, judgement: Judgement, scores: TaskScores, families: pd.DataFrame
) -> dict[str, Any]:
    cactus = competition_plots.cactus(scores)
    write_bytes(folder / f"cactus-{scores.task}.svg", cactus)
    contenders = [solver for solver in scores.ranked if scores.times[solver].notna().any()]
    pairs = islice(combinations(contenders, 2), _MOST_SCATTER_PLOTS)
    family_rows = [
        [family, int(rows["instances"].iloc[0]), *map(_family_cell, rows["solved"], rows["par2_mean"])]
        for family, rows in families.groupby("family", sort=False)
    ]
    return {
        "task": scores.task,
        "title": _TITLES[scores.task],
        "size": len(scores.times),
        "ranking": Table.of(readable_ranking(scores.ranking.drop(columns=["task", "instances"])), TONES),
        "cactus": cactus,
        "scatters": [(f"{a} against {b}", competition_plots.scatter(scores, a, b)) for a, b in pairs],
        "families": Table(["family", "instances", *scores.ranked], family_rows),
        "instances": instance_table(judgement, scores),
    }


def _family_cell(solved: int, par2: float) -> list[Any]:
    return [f"{solved} ({par2:.2f} s)", par2, "" if solved else "quiet"]


def _write_html(result: CompetitionResult, judgement: Judgement, sections: list[dict[str, Any]]) -> None:
    setup, results = judgement.setup, result.results
    doubtful = results[results["verdict"].isin(["wrong", "error", "unconfirmed"])]
    doubtful = doubtful.sort_values("verdict", key=lambda verdicts: verdicts != "wrong", kind="stable")
    entrants = [
        [name, entrant.version, task, mode["format"], shlex.join(mode["command"])]
        for name, entrant in sorted(setup.entrants.items())
        for task, mode in entrant.definition["tasks"].items()
    ]
    machines = Counter(judged.run.machine for judged in judgement.runs)
    times = [judged.run.started for judged in judgement.runs]
    write_page(
        result.folder / "report.html",
        "competition.html",
        title=f"Competition on {setup.suite}",
        result=result,
        setup=setup,
        sections=sections,
        faults=Table(["instance", "fault"], list(result.suite_faults.items())),
        doubtful=Table.of(doubtful[["solver", "instance", "verdict", "detail", "log"]], TONES),
        entrants=Table(["solver", "version", "task", "format", "command"], entrants),
        machines=machines,
        period=(min(times), max(times)) if times else None,
    )
