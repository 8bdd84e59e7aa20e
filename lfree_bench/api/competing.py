"""Run solvers against each other, and list the solvers there are."""

import logging
import os
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lfree_bench.competition import store
from lfree_bench.competition.entrants.entrant_file import bundled_entrants, find_entrants
from lfree_bench.competition.judging.verdicts import judge
from lfree_bench.competition.records import require_clock
from lfree_bench.competition.running.all_runs import Competition, assemble_field, local_jobs, recall_field
from lfree_bench.competition.running.instance_folder import read_suite, with_answers
from lfree_bench.competition.running.planning import without
from lfree_bench.competition.running.run_limits import RunLimits, parse_size
from lfree_bench.competition.running.single_run import survey
from lfree_bench.errors import InputError, Interrupted
from lfree_bench.reports.competition_results import write_results

if TYPE_CHECKING:
    import pandas as pd

    from lfree_bench.reports.competition_report import CompetitionResult

logger = logging.getLogger(__name__)

_PathLike = str | os.PathLike[str]
_REFRESH_SHARE = 0.05  # of the runner's time, at most, goes to keeping results.csv current


def compete(
    suite: _PathLike,
    *,
    out: _PathLike,
    solvers: _PathLike | Iterable[_PathLike] | None = None,
    time_limit: float | None = None,
    cpu_limit: float | None = None,
    memory_limit: str | float | None = None,
    output_limit: str | float | None = None,
    grace: float | None = None,
    threads: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    seed: int | None = None,
    repeats: int | None = None,
    rank_by: str | None = None,
    redo_changed: bool = False,
    remove: str | Iterable[str] | None = None,
    task: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> "CompetitionResult":
    """Run entrants on the suite in the folder `suite`, judge them, and write the reports to `out`.

    `suite` may also be a folder of instance files; `task` ("max" or "count") is then asked of those with no
    threshold. `solvers` holds built-in names or paths of entrant files. Times are in seconds, and sizes are
    like "512M" or "4G". A setting left out is taken from the competition already in `out`, which is
    resumed, or else is: every installed entrant, 60 s, `threads` times that of CPU, 4G of memory, 8M of
    output, 1 s of grace, one core, seed 0, one repeat, ranked by "wall" and not "cpu". Stored runs that a
    change makes stale are an error unless `redo_changed`. `remove` names stored entrants to delete, with
    their runs. `progress(done, total)` is called after each run. On Ctrl-C the reports are written, and
    `Interrupted` carries the result so far.
    """
    folder = Path(out).expanduser()
    resuming = (folder / store.SETUP).exists()
    known = store.read_setup(folder).instances if resuming else {}
    manifest = read_suite(Path(suite).expanduser(), task, known)
    removed = [remove] if isinstance(remove, str) else list(remove or ())
    if removed and not resuming:
        raise InputError(f"{folder} holds no competition to remove {removed[0]} from")
    clock = rank_by and require_clock(rank_by)
    named = find_entrants([solvers] if isinstance(solvers, str | os.PathLike) else solvers or ())
    given = {
        "wall_seconds": time_limit,
        "cpu_seconds": cpu_limit,
        "memory_bytes": None if memory_limit is None else parse_size(memory_limit, "the memory limit"),
        "output_bytes": None if output_limit is None else parse_size(output_limit, "the output limit"),
        "grace_seconds": grace,
        "cores": threads,
    }
    _limits(RunLimits(), given)  # refuse bad settings before anything is written
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    if repeats is not None and repeats < 1:
        raise InputError(f"the number of repeats must be at least 1, not {repeats}")
    for name in ("results.csv", "report.html"):
        if not resuming and (folder / name).exists():
            raise InputError(f"{folder} already has a {name} that is not a competition's; use another --out")
    field = assemble_field(named, manifest, scheduler) if named or not resuming else None

    with store.exclusive(folder):
        earlier = store.read_setup(folder) if (folder / store.SETUP).exists() else None
        runs = store.read_runs(folder, earlier) if earlier else []
        if earlier:
            earlier, runs = without(earlier, runs, removed)
            field = field or recall_field(earlier, runs, scheduler)
        limits = _limits(earlier.limits if earlier else RunLimits(), given)
        jobs = local_jobs(jobs, limits) if scheduler is None else jobs
        competition = Competition.open(
            folder,
            with_answers(manifest, known, limits.wall_seconds),
            field or {},
            earlier,
            runs,
            limits=limits,
            seed=(earlier.seed if earlier else 0) if seed is None else seed,
            repeats=repeats or (earlier.repeats if earlier else 1),
            rank_by=clock or (earlier.rank_by if earlier else "wall"),
            redo_changed=redo_changed,
        )
        for name in removed:
            store.remove_logs(folder, name)
        try:
            competition.run(jobs, scheduler, _keeping_results_current(competition, progress))
        except KeyboardInterrupt:
            logger.warning("interrupted with %d runs stored; the same command resumes", len(competition.runs))
            raise Interrupted(_report(folder)) from None
        return _report(folder)


def _limits(base: RunLimits, given: dict[str, Any]) -> RunLimits:
    limits = replace(base, **{name: value for name, value in given.items() if value is not None})
    if given["cpu_seconds"] is None and (limits.wall_seconds, limits.cores) != (
        base.wall_seconds,
        base.cores,
    ):
        return replace(limits, cpu_seconds=limits.wall_seconds * limits.cores)
    return limits


def _keeping_results_current(
    competition: Competition, progress: Callable[[int, int], None] | None
) -> Callable[[int, int], None]:
    due = 0.0

    def after_run(done: int, total: int) -> None:
        nonlocal due
        if time.perf_counter() >= due:
            before = time.thread_time()
            write_results(competition.folder, judge(competition.setup, competition.runs))
            due = time.perf_counter() + (time.thread_time() - before) / _REFRESH_SHARE
        if progress:
            progress(done, total)

    return after_run


def _report(folder: Path) -> "CompetitionResult":
    from lfree_bench.reports.competition_report import rebuild

    return rebuild(folder)


def solvers() -> "pd.DataFrame":
    """The back ends and the built-in entrants, with what is installed here.

    Columns: kind ("backend" or "entrant"), name, tasks, installed, version, missing, description.
    """
    import pandas as pd

    from lfree_bench.backends.registry import BACKENDS

    rows = []
    for name, backend in BACKENDS.items():
        missing = "" if backend.installed else f"the Python package {backend.package}"
        rows.append(("backend", name, list(backend.tasks), backend.version or "", missing, backend.summary))
    entrants = bundled_entrants()
    for entrant, found in zip(entrants, survey(entrants), strict=True):
        tasks = list(entrant.modes)
        rows.append(("entrant", entrant.name, tasks, found.version, found.missing, entrant.description))
    table = pd.DataFrame(rows, columns=["kind", "name", "tasks", "version", "missing", "description"])
    table.insert(3, "installed", table["missing"] == "")
    return table
