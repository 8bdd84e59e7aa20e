"""`check.json`, from which a check's table and page can be made again.

While a check is unfinished, that file names the run and lists its cases, and each case that ends adds a line
to `cases.jsonl`.
"""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from lfree_bench.checks.cases import Outcome
from lfree_bench.errors import InputError
from lfree_bench.formats.documents import read_versioned, write_json
from lfree_bench.version import __version__

FORMAT = 2
FILE_NAME = "check.json"
JOURNAL_NAME = "cases.jsonl"
_DAMAGE = (KeyError, IndexError, TypeError, ValueError)


class Entry(NamedTuple):
    """A line of the journal. A later run may reuse the outcome if it has a `key`."""

    position: int
    key: str | None
    outcome: Outcome


def save(
    folder: Path, settings: Mapping[str, Any], outcomes: Sequence[Outcome], unfinished: str | None = None
) -> None:
    """Only the picture that the page shows is kept."""
    drawn = best_picture(outcomes)
    cases = [
        (outcome if outcome is drawn else replace(outcome, picture=None)).to_json() for outcome in outcomes
    ]
    document = {
        "format": FORMAT,
        "generator": f"lfree-bench {__version__}",
        "unfinished": unfinished,
        "settings": settings,
        "cases": cases,
    }
    write_json(folder / FILE_NAME, document)


def load(folder: Path) -> tuple[dict[str, Any], list[Outcome]]:
    document = read_versioned(folder / FILE_NAME, "check", FORMAT)
    try:
        if not document["cases"]:
            raise ValueError("it has no cases")
        outcomes = [Outcome.from_json(case) for case in document["cases"]]
        if document.get("unfinished") and (folder / JOURNAL_NAME).exists():
            for entry in journal_entries((folder / JOURNAL_NAME).read_bytes(), document["unfinished"]):
                outcomes[entry.position] = entry.outcome
        return dict(document["settings"]), outcomes
    except _DAMAGE as error:
        raise InputError(f"{folder / FILE_NAME} is damaged ({error})") from None


def unfinished_run(folder: Path) -> str | None:
    return read_versioned(folder / FILE_NAME, "check", FORMAT).get("unfinished")


def journal_line(run: str, entry: Entry) -> bytes:
    line = {"run": run, "position": entry.position, "key": entry.key, "case": entry.outcome.to_json()}
    return json.dumps(line).encode() + b"\n"


def journal_entries(data: bytes, run: str) -> list[Entry]:
    """A line that a kill cut short, or that is otherwise damaged, only leaves its case to be run again."""
    entries = []
    for text in data.split(b"\n")[:-1]:
        with suppress(*_DAMAGE):
            if (line := json.loads(text))["run"] == run:
                entries.append(Entry(int(line["position"]), line["key"], Outcome.from_json(line["case"])))
    return entries


def best_picture(outcomes: Sequence[Outcome]) -> Outcome | None:
    """The easiest to read: one label on each edge, then the most edges, then the first."""
    return min(
        (outcome for outcome in outcomes if outcome.picture and outcome.verdict == "match"),
        key=lambda outcome: (
            ((outcome.elements or 0) - outcome.vertices) // outcome.edges > 1,
            -outcome.edges,
        ),
        default=None,
    )
