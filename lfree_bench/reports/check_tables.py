"""A check's outcomes as tables."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import networkx as nx
import pandas as pd

from lfree_bench.checks.cases import VERDICTS, Outcome, with_decimal_strings
from lfree_bench.checks.counterexamples import MARK

COLUMNS = (
    *("graph", "equation", "reduction", "expected", "found", "verdict", "detail"),
    *("vertices", "edges", "elements", "largest_label", "label_bound"),
    *("backend", "build_seconds", "graph_seconds", "set_seconds"),
    *("structure", "counterexample"),
)
_EXACT = ("expected", "found", "elements", "largest_label", "label_bound", "structure", "counterexample")
BRIEF = [*COLUMNS[:6], "structure"]


def results_table(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """One row for each case. Answers and labels stay Python integers, so that none is rounded."""
    return pd.DataFrame(
        {
            name: pd.Series([getattr(o, name) for o in outcomes], dtype=object if name in _EXACT else None)
            for name in COLUMNS
        }
    )


def tally(results: pd.DataFrame) -> dict[str, int]:
    return {verdict: int((results["verdict"] == verdict).sum()) for verdict in VERDICTS}


def summary_table(results: pd.DataFrame) -> pd.DataFrame:
    """The number of each verdict, on the answers and on the structure, for each reduction."""
    return pd.DataFrame(
        {"reduction": name, **tally(group)}
        | {f"structure {word}": int((group["structure"] == word).sum()) for word in ("holds", "fails")}
        for name, group in results.groupby("reduction", sort=False)
    )


class Counterexample(NamedTuple):
    """`facts` opens with the graph in words."""

    reduction: str
    equation: str
    graph6: str
    facts: list[str]


def counterexamples(results: pd.DataFrame) -> list[Counterexample]:
    """The smallest for each reduction and equation."""
    refuted = results[results["counterexample"].notna()].to_dict("records")
    smallest: dict[tuple[str, str], Counterexample] = {}
    for row in sorted(refuted, key=lambda row: _graph_size(row["counterexample"])):
        facts = row["detail"].partition(MARK)[2].split("; ")
        found = Counterexample(row["reduction"], row["equation"], row["counterexample"], facts)
        smallest.setdefault((found.reduction, found.equation), found)
    return list(smallest.values())


def own_reason(detail: str) -> str:
    """A case's detail, without the counterexample that it shares with others."""
    return detail.partition(MARK)[0]


@lru_cache
def _graph_size(graph6: str) -> tuple[int, int]:
    graph = nx.from_graph6_bytes(graph6.encode())
    return len(graph), len(graph.edges)


def headline(results: pd.DataFrame) -> str:
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in tally(results).items() if count)
    return f"{len(results):,} {'case' if len(results) == 1 else 'cases'}: {counts}"


def json_rows(results: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as check.json has them, with integers of any length as decimal strings."""
    return [with_decimal_strings(row) for row in results.to_dict("records")]
