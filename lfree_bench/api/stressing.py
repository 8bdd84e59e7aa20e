"""Look for a small instance on which a solver fails."""

import logging
import math
import os
from dataclasses import dataclass, replace
from itertools import count, islice
from pathlib import Path
from typing import Any

from lfree_bench.competition.entrants.entrant_file import INSTANCE_FORMAT, find_entrants
from lfree_bench.competition.entrants.programs import installation
from lfree_bench.competition.running.workspace import close_workspace
from lfree_bench.competition.store import exclusive
from lfree_bench.competition.stress import small_cases
from lfree_bench.competition.stress.hunting import Hunt
from lfree_bench.errors import InputError, Interrupted, MissingDependencyError
from lfree_bench.formats.exports import FORMATS, write_export
from lfree_bench.formats.instances import write_instance
from lfree_bench.model.integers import json_integers
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.files import write_bytes
from lfree_bench.solution_finder.finder import build_hypergraph

logger = logging.getLogger(__name__)

_LEAST_SECONDS_TO_SHRINK = 20


@dataclass(frozen=True, kw_only=True)
class StressResult:
    """`verdicts` counts the cases tried, and `subsets_checked` those in which the entrant gave a free subset.

    The rest describes the smallest failure, if there was one.
    `verdict` is then "wrong" or "error", and `minimal` is False if the time for shrinking ran out.
    `files` has the paths of the "instance", its "export" and the "log".
    """

    entrant: str
    verdicts: dict[str, int]
    subsets_checked: int
    verdict: str | None = None
    detail: str = ""
    task: str | None = None
    instance: Instance | None = None
    minimal: bool = False
    files: dict[str, Path]

    @property
    def failed(self) -> bool:
        return self.verdict is not None

    def to_json(self) -> dict[str, Any]:
        about = {key: value for key, value in vars(self).items() if key != "instance"}
        return about | {
            "failed": self.failed,
            "elements": self.instance and json_integers(self.instance.problem.elements),
            "files": {kind: str(path) for kind, path in self.files.items()},
        }


def stress(
    entrant: str | os.PathLike[str],
    *,
    out: str | os.PathLike[str],
    time_limit: float = 30,
    cases: int = 500,
    seed: int = 0,
) -> StressResult:
    """Run a built-in entrant, or an entrant file, on small instances whose answers are known.

    The search ends at a wrong answer, after `cases` instances or after `time_limit` seconds. A wrong answer,
    or else a crash, is shrunk for as long again, and at least 20 s. The folder `out` then gets
    `smallest.json`, its export and `smallest.log`. On Ctrl-C, `Interrupted` carries the result so far.
    """
    if not 0 < time_limit < math.inf:
        raise InputError(f"the time limit must be a finite number above zero, not {time_limit}")
    if cases < 1:
        raise InputError(f"the number of cases must be at least 1, not {cases}")
    [found] = find_entrants([entrant])
    installed = installation(found)
    if installed.missing:
        raise MissingDependencyError(f"{found.name} needs {installed.missing}, which is not installed")
    folder, hunt = Path(out).expanduser(), Hunt(found, installed, seed)
    with exclusive(folder):
        try:
            hunt.search(islice(small_cases.cases(list(found.modes), seed), cases), time_limit)
            hunt.shrink(max(time_limit, _LEAST_SECONDS_TO_SHRINK))
        except KeyboardInterrupt:
            raise Interrupted(_kept(hunt, folder)) from None
        finally:
            close_workspace()
        return _kept(hunt, folder)


def _kept(hunt: Hunt, folder: Path) -> StressResult:
    _set_aside(folder)
    result = StressResult(
        entrant=hunt.entrant.name,
        verdicts=dict(hunt.verdicts),
        subsets_checked=hunt.subsets_checked,
        files={},
    )
    if not (trial := hunt.failure):
        return result
    case, format = trial.case, hunt.entrant.modes[trial.case.task].format
    provenance = {"family": "stress", "task": case.task, "answer": case.answer, "seed": hunt.seed}
    instance = replace(case.instance, provenance=provenance)
    suffix = ".json" if format == INSTANCE_FORMAT else FORMATS[format].suffix
    suffixes = {"instance": ".json", "export": suffix, "log": ".log"}
    files = {kind: folder / f"smallest{suffix}" for kind, suffix in suffixes.items()}
    write_instance(files["instance"], instance)
    if format != INSTANCE_FORMAT:  # with no comments, just as the entrant got it
        at_least = instance.at_least if FORMATS[format].task == "decide" else None
        write_export(files["export"], build_hypergraph(case.problem), format, at_least=at_least)
    write_bytes(files["log"], trial.finished.stdout + trial.finished.stderr)
    return replace(
        result,
        verdict=trial.verdict,
        detail=trial.detail,
        task=case.task,
        instance=instance,
        minimal=hunt.minimal,
        files=files,
    )


def _set_aside(folder: Path) -> None:
    """An earlier failure must neither pass for this one nor be lost."""
    suffixes = {".json", ".log", *(format.suffix for format in FORMATS.values())}
    if earlier := [path for suffix in suffixes if (path := folder / f"smallest{suffix}").is_file()]:
        aside = next(path for number in count(1) if not (path := folder / f"earlier-{number}").exists())
        aside.mkdir()
        for path in earlier:
            path.rename(aside / path.name)
        logger.warning("the earlier failure is now in %s", aside)
