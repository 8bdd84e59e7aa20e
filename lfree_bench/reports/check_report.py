"""The folder that `check` writes: results.csv and report.html, both made from check.json."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from lfree_bench.checks.cases import Outcome
from lfree_bench.reports import check_plots, check_store
from lfree_bench.reports.check_tables import (
    BRIEF,
    counterexamples,
    headline,
    own_reason,
    results_table,
    summary_table,
    tally,
)
from lfree_bench.reports.pages import Table, Tone, cell_text, write_page
from lfree_bench.reports.spreadsheets import write_csv

_TONES: dict[str, Tone] = {"match": "good", "mismatch": "bad", "undecided": "warn", "not-applicable": "quiet"}
_TONES |= {"holds": "good", "fails": "bad"}
_MOST_COLUMNS = 40
_USERS_CLAIM = "A user's function: the largest free subset is the independence number plus its offset."
_CLAIMS = {
    "max": "Theorem 3.5 and Corollary 3.9: the largest free subset gives the independence number.",
    "sub-equation-free": "Lemma 3.6: as max, on a set with no solution of any proper sub-equation.",
    "approximation": "Lemma 4.1: a nearly largest free subset gives a nearly largest independent set.",
    "proportion": "Theorem 5.3: the set is a yes at the independence number, and a no just above it.",
    "count": "Section 6: the number of free subsets decodes to the number of independent sets.",
}


def write(folder: Path, settings: Mapping[str, Any], outcomes: Sequence[Outcome]) -> pd.DataFrame:
    check_store.save(folder, settings, outcomes)
    return rebuild(folder)


def rebuild(folder: Path) -> pd.DataFrame:
    """Write the table and the page again, and return the table."""
    settings, outcomes = check_store.load(folder)
    results = results_table(outcomes)
    write_csv(folder / "results.csv", results)
    counts, drawn = tally(results), check_store.best_picture(outcomes)
    slopes = sorted({outcome.slope for outcome in outcomes if outcome.slope and outcome.trials})
    write_page(
        folder / "report.html",
        "check.html",
        title="Reductions checked against their graphs",
        headline=headline(results),
        tone=next((_TONES[v] for v in ("mismatch", "undecided", "match") if counts[v]), "warn"),
        settings=settings,
        summary=Table.of(summary_table(results)),
        unmatched=_with_reasons(
            results[(results["verdict"] != "match") | (results["structure"] == "fails")][[*BRIEF, "detail"]]
        ),
        counterexamples=counterexamples(results),
        matrices=[
            (name, _CLAIMS.get(str(name), _USERS_CLAIM), _matrix(group))
            for name, group in results.groupby("reduction", sort=False)
        ],
        label_sizes=check_plots.label_sizes(outcomes),
        solve_times=check_plots.solve_times(outcomes),
        ratios=[(slope, check_plots.approximation_ratios(outcomes, slope)) for slope in slopes],
        drawn=drawn,
        drawing=check_plots.labelled_graph(drawn.picture) if drawn and drawn.picture else None,
        cases=_with_reasons(results.rename(columns=lambda name: name.replace("_", " "))),
    )
    return results


def _with_reasons(results: pd.DataFrame) -> Table:
    """Other cells are cut to one line; a reason must be read whole."""
    reasons = [[text, text, "reason"] for text in map(own_reason, results["detail"])]
    return Table.of(results.assign(detail=pd.Series(reasons, results.index, object)), _TONES)


def _matrix(results: pd.DataFrame) -> Table:
    """Verdicts with the graphs down the side, or the equations if there are too many to go across."""
    down, across = "graph", "equation"
    if results[across].nunique() > max(_MOST_COLUMNS, results[down].nunique()):
        down, across = across, down
    cells = {(row[down], row[across]): _cell(row) for row in results.to_dict("records")}
    columns = list(results[across].unique())
    rows = [[name, *(cells.get((name, column), "") for column in columns)] for name in results[down].unique()]
    return Table([down, *columns], rows)


def _cell(row: Mapping[Any, Any]) -> list[str]:
    verdict = row["verdict"]
    text = f"match (both give {cell_text(row['found'])})" if verdict == "match" else verdict
    if row["structure"] == "fails" or (row["structure"] and verdict == "undecided"):
        text += f", structure {row['structure']}"
    return [text, text, _TONES[verdict]]
