"""`check.json`, from which a check's table and page can be made again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from lfree_bench.checks.cases import Outcome
from lfree_bench.errors import InputError
from lfree_bench.formats.documents import read_versioned, write_json
from lfree_bench.version import __version__

FORMAT = 1
FILE_NAME = "check.json"


def save(folder: Path, settings: Mapping[str, Any], outcomes: Sequence[Outcome]) -> None:
    """Only the picture that the page shows is kept."""
    drawn = best_picture(outcomes)
    cases = [
        (outcome if outcome is drawn else replace(outcome, picture=None)).to_json() for outcome in outcomes
    ]
    document = {
        "format": FORMAT,
        "generator": f"lfree-bench {__version__}",
        "settings": settings,
        "cases": cases,
    }
    write_json(folder / FILE_NAME, document)


def load(folder: Path) -> tuple[dict[str, Any], list[Outcome]]:
    document = read_versioned(folder / FILE_NAME, "check", FORMAT)
    try:
        if not document["cases"]:
            raise ValueError("it has no cases")
        return dict(document["settings"]), [Outcome.from_json(case) for case in document["cases"]]
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise InputError(f"{folder / FILE_NAME} is damaged ({error})") from None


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
