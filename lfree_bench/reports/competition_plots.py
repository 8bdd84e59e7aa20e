"""The cactus plot and the performance profile of one task. The page draws its scatter plots itself."""

import math
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from lfree_bench.reports.plots import image_bytes, new_plot, series_style, use_log_scale
from lfree_bench.reports.scores import FLOOR_SECONDS, VIRTUAL_BEST, TaskScores

CLOCK_NAMES = {"cpu": "CPU", "wall": "wall-clock"}
_MOST_MARKERS = 25
_LEGEND_WIDTH = 78  # characters
_LONGEST_LABEL = 100


@dataclass(frozen=True)
class _Curve:
    """`values` has a number for each solved run, and `made` says which runs there were."""

    label: str
    values: pd.Series
    made: pd.Series
    style: dict[str, Any]

    def steps(self) -> tuple[np.ndarray, np.ndarray]:
        """The values in order, and the share of instances up to each. Repeats divide their instance."""
        weights = self.made / self.made.groupby(level=0, sort=False).transform("sum")
        solved = self.values.notna().to_numpy()
        values, shares = self.values.to_numpy()[solved], (weights / weights.sum()).to_numpy()[solved]
        order = np.argsort(values)
        return values[order], shares[order].cumsum()


def cactus(scores: TaskScores) -> bytes:
    """How many instances each entrant solves if each may take a given time."""
    times, size = scores.times.clip(lower=FLOOR_SECONDS), len(scores.instances)
    best_times = scores.best_times.clip(lower=FLOOR_SECONDS)
    best = _Curve(VIRTUAL_BEST, best_times, scores.best_made, {"color": "black", "linestyle": ":"})
    start = min(scores.limit / 10, times.min().fillna(math.inf).min()) / 1.5
    # A count would show the runs that are still to do as failures.
    finished = bool(scores.made.all(axis=None))
    with _curves([best, *_entrants(scores, times)], start, scores.limit, size if finished else 1) as axes:
        axes.set(xlabel=f"{CLOCK_NAMES[scores.clock]} seconds for one instance")
        if finished:
            axes.set(ylabel=f"{scores.task} instances solved, of {size}")
            axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        else:
            axes.set(ylabel=f"{scores.task} instances solved, of those run so far")
            axes.yaxis.set_major_formatter(PercentFormatter(1))
        return image_bytes(axes)


def performance_ratios(scores: TaskScores) -> pd.DataFrame:
    """Each solved run's time over the virtual best's. A disqualified entrant that beats it gets 1."""
    times = scores.times.clip(lower=FLOOR_SECONDS)
    best = scores.best_times.clip(lower=FLOOR_SECONDS).fillna(math.inf)
    return times.div(best, axis=0).clip(lower=1)


def performance_profile(scores: TaskScores) -> bytes:
    """Dolan and Moré's plot: the share of instances solved within a given factor of the best time."""
    ratios = performance_ratios(scores)
    end = max(2, 1.3 * ratios.max().fillna(1).max())
    with _curves(_entrants(scores, ratios), 1, end, 1) as axes:
        axes.set(xlabel=f"factor of the best {CLOCK_NAMES[scores.clock]} time on the instance")
        axes.set(ylabel=f"{scores.task} instances solved within that factor")
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        return image_bytes(axes)


def _entrants(scores: TaskScores, values: pd.DataFrame) -> list[_Curve]:
    curves = []
    for index, name in enumerate(scores.ranked):
        label = "".join(character if character.isprintable() else " " for character in name)
        if len(label) > _LONGEST_LABEL:  # long names tend to differ at one of their ends
            label = f"{label[: _LONGEST_LABEL // 2]}...{label[-_LONGEST_LABEL // 2 :]}"
        label += " (disqualified)" if name in scores.disqualified else ""
        curves.append(_Curve(label, values[name], scores.made[name], series_style(index)))
    return curves


@contextmanager
def _curves(curves: list[_Curve], start: float, end: float, top: int) -> Iterator[Axes]:
    """Rising steps over a logarithmic axis, above a legend that gets the height its names need."""
    labels = [textwrap.wrap(curve.label, _LEGEND_WIDTH // 2 - 5) for curve in curves]
    columns = min(4, _LEGEND_WIDTH // (5 + max((len(line) for label in labels for line in label), default=1)))
    parts = np.array_split([len(label) + 0.5 for label in labels], columns)
    with new_plot(6.2, 3.5 + 0.14 * max(part.sum() for part in parts)) as axes:
        lines = []
        for curve in curves:
            values, shares = curve.steps()
            first = 1 + int((values <= start).sum())  # markers on the axis would hide each other
            marked = list(range(first, len(values) + 1, 1 + len(values) // _MOST_MARKERS))
            heights = top * np.r_[0, shares]
            x, y = np.r_[start, values, end], np.r_[heights, heights[-1]]
            lines += axes.step(
                x, y, where="post", linewidth=1.2, markersize=3.5, markevery=marked, **curve.style
            )
        axes.set(xlim=(start, end), ylim=(0, top * 1.04))
        use_log_scale(axes, "x")
        # Labels are set afterwards, since a legend would skip one that starts with an underscore.
        legend = axes.figure.legend(lines, ["-"] * len(lines), loc="outside lower center", ncols=columns)
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set_text("\n".join(label))
        yield axes
