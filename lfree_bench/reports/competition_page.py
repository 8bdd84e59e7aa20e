"""`report.html` of a competition."""

import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lfree_bench.competition.judging.verdicts import Judgement
from lfree_bench.competition.running.run_limits import MIB
from lfree_bench.competition.store import log_path
from lfree_bench.reports.comparisons import LEVEL, Comparison
from lfree_bench.reports.competition_plots import CLOCK_NAMES
from lfree_bench.reports.instance_tables import TONES, instance_cell, instance_table
from lfree_bench.reports.pages import Table, link, significant, write_page
from lfree_bench.reports.rankings import readable_ranking
from lfree_bench.reports.scores import TaskScores, per_instance
from lfree_bench.reports.signed_ranks import MARGIN

_TITLES = {"max": "Largest free subset", "decide": "Decision", "count": "Counting"}
_DOUBTFUL = ("wrong", "error", "unconfirmed")


@dataclass(frozen=True, kw_only=True)
class TaskReport:
    """What the page and the other files show of one task."""

    scores: TaskScores
    ranking: pd.DataFrame
    families: pd.DataFrame
    comparisons: list[Comparison]
    notes: list[str]
    plots: dict[str, bytes]


def write_competition_page(folder: Path, judgement: Judgement, reports: Sequence[TaskReport]) -> None:
    setup = judgement.setup
    entrants = [
        [name, entrant.version, task, mode["format"], shlex.join(mode["command"])]
        for name, entrant in sorted(setup.entrants.items())
        for task, mode in entrant.definition["tasks"].items()
    ]
    faults = [(name, truth.fault) for name, truth in judgement.truths.items() if truth.fault]
    times = [judged.run.started for judged in judgement.runs]
    write_page(
        folder / "report.html",
        "competition.html",
        title=f"Competition on {setup.suite}",
        setup=setup,
        runs=len(judgement.runs),
        not_run=sum(int(one.ranking["not_run"].sum()) for one in reports),
        clock=CLOCK_NAMES[reports[0].scores.clock],
        disqualified=sorted(reports[0].scores.disqualified),
        sections=[_section(judgement, one) for one in reports],
        pairs=sum(len(one.comparisons) for one in reports),
        level=f"{LEVEL:.0%}",
        confidence=f"{1 - LEVEL:.0%}",
        margin=f"{MARGIN - 1:.0%}",
        faults=Table(["instance", "fault"], faults),
        doubtful=_doubtful_table(folder, judgement),
        entrants=Table(["solver", "version", "task", "format", "command"], entrants),
        machines=Counter(judged.run.machine for judged in judgement.runs),
        period=(min(times), max(times)) if times else None,
    )


def _section(judgement: Judgement, report: TaskReport) -> dict[str, Any]:
    scores = report.scores
    ranking = readable_ranking(report.ranking.drop(columns=["task", "instances"]))
    ranking.insert(5, "peak MiB", (report.ranking["peak_bytes"] / MIB).round().astype("Int64"))
    family_rows = [
        [family, int(rows["instances"].iloc[0]), *map(_family_cell, rows["solved"], rows["par2_mean"])]
        for family, rows in report.families.groupby("family", sort=False)
    ]
    columns = ["first", "second", "ratio", "low", "high", "p", "instances", "charged", "faster"]
    return {
        "task": scores.task,
        "title": _TITLES[scores.task],
        "size": len(scores.instances),
        "ranking": Table.of(ranking, TONES),
        "notes": report.notes,
        "plots": report.plots,
        "instances": instance_table(judgement, scores),
        "families": Table(["family", "instances", *scores.ranked], family_rows),
        "comparisons": Table(columns, [_comparison_row(one) for one in report.comparisons]),
        "scatter": _scatter_data(report),
    }


def _family_cell(solved: float, par2: float) -> list[Any]:
    if np.isnan(par2):
        return ["not run", "", "quiet"]
    return [f"{round(solved, 2):g} ({significant(par2)} s)", par2, "" if solved else "quiet"]


def _comparison_row(one: Comparison) -> list[Any]:
    numbers = (one.ratio.estimate, one.ratio.low, one.ratio.high)
    p_value = [f"{one.p_value:.4f}" if one.p_value >= 1e-4 else "< 0.0001", one.p_value, "number"]
    faster = ["not separated", "", "quiet"] if one.faster is None else [one.faster, one.faster, "good"]
    ratios = ([significant(number), significant(number), "number"] for number in numbers)
    return [one.first, one.second, *ratios, p_value, one.instances, one.charged, faster]


def _scatter_data(report: TaskReport) -> dict[str, Any]:
    """For pairs.js: each entrant's geometric mean of charged times on each instance, or None."""
    scores = report.scores
    seconds = np.exp(per_instance(scores.log_charged))
    return {
        "limit": scores.limit,
        "solvers": scores.ranked,
        "instances": scores.instances,
        "seconds": [
            [None if np.isnan(time) else float(f"{time:.4g}") for time in seconds[name]]
            for name in scores.ranked
        ],
        "findings": [[one.first, one.second, _finding(one)] for one in report.comparisons],
    }


def _finding(one: Comparison) -> str:
    if not one.instances:
        return "No instance that both have run was solved by either."
    estimate, low, high = map(significant, (one.ratio.estimate, one.ratio.low, one.ratio.high))
    outcome = "They are not separated" if one.faster is None else f"{one.faster} is significantly faster"
    return f"{one.first} takes {estimate} times as long as {one.second} (from {low} to {high}). {outcome}."


def _doubtful_table(folder: Path, judgement: Judgement) -> Table:
    doubtful = [judged for judged in judgement.runs if judged.verdict in _DOUBTFUL]
    doubtful.sort(key=lambda judged: judged.verdict != "wrong")
    rows, families = [], []
    for judged in doubtful:
        run, question = judged.run, judgement.setup.instances[judged.run.instance]
        logs = [link("stdout", log_path(run, "out"))]
        if (folder / log_path(run, "err")).is_file():
            logs.append(link("stderr", log_path(run, "err")))
        repeat = f"repeat {run.repeat}" if judgement.setup.repeats > 1 else ""
        rows.append(
            [run.solver, instance_cell(question), judged.verdict, judged.detail, [repeat, repeat, "", *logs]]
        )
        families.append([question.entry.family])
    filters: dict[str, Any] = {"family": families, "verdict": [[judged.verdict] for judged in doubtful]}
    return Table(["solver", "instance", "verdict", "detail", "log"], rows, TONES, filters)
