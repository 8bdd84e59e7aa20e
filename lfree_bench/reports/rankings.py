"""A ranking for people: its table, and the sentences that say how far it can be trusted."""

from collections.abc import Sequence

import pandas as pd

from lfree_bench.reports.comparisons import LEVEL, Comparison
from lfree_bench.reports.scores import TaskScores, as_count
from lfree_bench.reports.signed_ranks import instances_needed

HEADINGS = {
    "par2_mean": "mean PAR-2",
    "anytime_mean": "anytime",
    "not_run": "not run",
    "not_separated_from": "not separated from",
}
_ALWAYS_SHOWN = ("rank", "solver", "solved", "par2_mean", "unique")
_NEVER_SHOWN = ("disqualified", "peak_bytes", "tolerance")
_MOST_NAMED = 3


def readable_ranking(ranking: pd.DataFrame) -> pd.DataFrame:
    """Plain headings, and no column that holds only zeros."""
    kept = [name for name in ranking if name in _ALWAYS_SHOWN or ranking[name].dropna().astype(bool).any()]
    table = ranking[[name for name in kept if name not in _NEVER_SHOWN]].rename(columns=HEADINGS)
    return table.assign(
        rank=ranking["rank"].astype(object).mask(ranking["disqualified"], "disqualified"),
        solved=as_count(ranking["solved"], "int64"),
        unique=as_count(ranking["unique"], "Int64"),
        solver=ranking["solver"].mask(ranking["tolerance"].notna(), ranking["solver"] + " (approximate)"),
    )


def ranking_notes(scores: TaskScores, comparisons: Sequence[Comparison], pairs: int) -> list[str]:
    placed = list(scores.ranking.dropna(subset="rank")["solver"])
    notes = _separation(placed, [one for one in comparisons if {one.first, one.second} <= {*placed}], pairs)
    if not scores.made.all(axis=None):
        notes.insert(
            0, "Provisional: runs not yet made are left out, so entrants may have met different instances."
        )
    if scores.repeats > 1:
        notes.append(f"Scores are means over {scores.repeats} repeats; the columns of verdicts count runs.")
    return notes + [
        f"{name} is approximate: an estimate within a factor of {1 + tolerance:g} counts as solved."
        for name, tolerance in scores.tolerances.items()
        if tolerance is not None
    ]


def _separation(placed: Sequence[str], comparisons: Sequence[Comparison], pairs: int) -> list[str]:
    if not comparisons:
        return []
    needed, most = instances_needed(LEVEL / pairs), max(one.instances for one in comparisons)
    if most < needed:
        among = f" among {pairs} pairs" if pairs > 1 else ""
        return [f"No places are separated: a test{among} needs {needed} solved instances, not {most}."]
    leader = placed[0]
    rivals = [one.second for one in comparisons if one.first == leader and one.faster != leader]
    if rivals:
        notes = [f"No clear winner: {leader} is not separated from {_listed(rivals, 'or')}."]
    else:
        notes = [f"{leader} is significantly faster than every other ranked entrant."]
    upsets = [f"{one.second} than {one.first}" for one in comparisons if one.faster == one.second]
    if upsets:
        notes.append(
            f"Ranked lower, yet significantly faster on a typical instance: {_listed(upsets, 'and')}."
        )
    return notes


def _listed(names: Sequence[str], word: str) -> str:
    if len(names) > _MOST_NAMED + 1:
        names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} more"]
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else names[0]
