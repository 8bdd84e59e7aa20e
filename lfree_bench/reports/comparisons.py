"""Every pair of entrants compared, and the places of a ranking that the runs do not separate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from lfree_bench.reports.scores import TaskScores
from lfree_bench.reports.signed_ranks import Ratio, paired_ratio

LEVEL = 0.05  # the chance that a whole report calls any two equal entrants different
COMPARISON_COLUMNS = ["task", "first", "second", "ratio", "low", "high", "significant"]


@dataclass(frozen=True)
class Comparison:
    """`first` stands above `second` in the ranking, and `ratio` is its time over the other's.

    It rests on `instances`, of which `charged` have an unsolved run. `p_value` is corrected.
    """

    first: str
    second: str
    ratio: Ratio
    instances: int
    charged: int
    p_value: float

    @property
    def faster(self) -> str | None:
        """The entrant that is significantly faster, if one is."""
        return self.first if self.ratio.high < 1 else self.second if self.ratio.low > 1 else None


def count_pairs(tasks: Sequence[TaskScores]) -> int:
    return sum(math.comb(len(scores.ranked), 2) for scores in tasks)


def compare(scores: TaskScores, pairs: int) -> list[Comparison]:
    """The pairs of one task, with Bonferroni's correction for `pairs` in the whole report.

    Repeats of an instance are not independent evidence about other instances, so they are averaged into
    one datum. Only repeats that both entrants have run count, and an instance that neither solved says
    nothing about which is faster. Both rules treat the two alike, so the test stays exact.
    """
    logs = {name: scores.by_repeat(scores.log_charged[name]) for name in scores.ranked}
    solved = {name: scores.by_repeat(scores.times[name].notna()) for name in scores.ranked}
    found = []
    for first, second in combinations(scores.ranked, 2):
        differences = logs[first] - logs[second]
        shared = ~np.isnan(differences)
        telling = (shared & (solved[first] | solved[second])).any(axis=1)
        charged = (shared & ~(solved[first] & solved[second])).any(axis=1) & telling
        ratio = paired_ratio(np.nanmean(differences[telling], axis=1), LEVEL / pairs)
        corrected = min(1.0, ratio.p_value * pairs)
        found.append(Comparison(first, second, ratio, int(telling.sum()), int(charged.sum()), corrected))
    return found


def comparison_table(by_task: dict[str, list[Comparison]]) -> pd.DataFrame:
    rows = [
        (
            task,
            one.first,
            one.second,
            one.ratio.estimate,
            one.ratio.low,
            one.ratio.high,
            one.faster is not None,
        )
        for task, comparisons in by_task.items()
        for one in comparisons
    ]
    kinds = dict.fromkeys(("ratio", "low", "high"), "float64") | {"significant": "bool"}
    return pd.DataFrame(rows, columns=COMPARISON_COLUMNS).astype(kinds)


def with_separation(ranking: pd.DataFrame, comparisons: Sequence[Comparison]) -> pd.DataFrame:
    """One task's ranking, with the places that each entrant is not separated from.

    Two places are separated only if the entrant in the better one is significantly faster.
    """
    placed = ranking.dropna(subset="rank")
    places = dict(zip(placed["solver"], map(int, placed["rank"]), strict=True))
    near: dict[str, set[int]] = {name: set() for name in ranking["solver"]}
    for one in comparisons:
        if one.first in places and one.second in places and one.faster != one.first:
            near[one.first].add(places[one.second])
            near[one.second].add(places[one.first])
    return ranking.assign(not_separated_from=[_spans(numbers) for numbers in near.values()])


def _spans(numbers: set[int]) -> str:
    """As in "1, 3 to 6". A spreadsheet would take "3-6" for a date."""
    starts = sorted(number for number in numbers if number - 1 not in numbers)
    ends = sorted(number for number in numbers if number + 1 not in numbers)
    return ", ".join(
        str(start) if start == end else f"{start}{', ' if end == start + 1 else ' to '}{end}"
        for start, end in zip(starts, ends, strict=True)
    )
