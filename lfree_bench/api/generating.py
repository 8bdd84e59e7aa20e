"""Make benchmark suites, verify them, and size them for a solver."""

import logging
import math
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from lfree_bench.api.inputs import as_systems
from lfree_bench.errors import InputError, Interrupted
from lfree_bench.runtime.jobs import run_jobs
from lfree_bench.suites.calibration import Bench, Calibration, find_size
from lfree_bench.suites.families.registry import FAMILIES
from lfree_bench.suites.generation.job_files import make
from lfree_bench.suites.recipes.expansion import plan
from lfree_bench.suites.recipes.grid_point import Job, digest
from lfree_bench.suites.recipes.recipe import read_recipe
from lfree_bench.suites.stored.blind_copy import write_blind_copy
from lfree_bench.suites.stored.folder import SuiteFolder
from lfree_bench.suites.stored.manifest import Manifest, read_manifest
from lfree_bench.suites.stored.verification import SuiteCheck, check_entry
from lfree_bench.version import __version__

_log = logging.getLogger(__name__)

Progress = Callable[[int, int], None]


def generate(
    recipe: str | os.PathLike[str],
    *,
    out: str | os.PathLike[str],
    seed: int | None = None,
    tiers: Iterable[str] | None = None,
    blind: str | os.PathLike[str] | None = None,
    force: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Manifest:
    """Write the suite of a built-in recipe (`smoke`, `standard`, `challenge`) or a TOML file.

    An interrupted run resumes, and a finished one is left as it is. Any other suite in `out` is replaced
    only with `force`. `blind` is a second folder, for a copy without the answers.
    """
    planned = _in_tiers(plan(read_recipe(recipe, seed)), tiers)
    identity = digest(__version__, [job.fingerprint() for job in planned])
    folder = SuiteFolder(Path(out).expanduser(), identity)
    copy = None if blind is None else SuiteFolder(Path(blind).expanduser(), digest(identity, "blind"))
    if copy and folder.path.resolve().is_relative_to(copy.path.resolve()):
        raise InputError("the blind copy needs a folder of its own, which does not contain the suite")
    if copy and copy.finished():
        copy = None
    if copy:
        copy.require_claimable(force)

    suite = folder.finished()
    if suite:
        _log.info("%s already holds this suite, and its hashes are right", folder.path)
        folder.tidy()
    else:
        folder.require_claimable(force)
        suite = _fill(folder, planned, jobs, scheduler, progress)
    if copy:
        kept = write_blind_copy(suite, copy).instances
        _log.info("%s: a blind copy of %d instances, with one side of each pair", copy.path, len(kept))
    return suite


def _in_tiers(planned: list[Job], tiers: Iterable[str] | None) -> list[Job]:
    wanted = [tiers] if isinstance(tiers, str) else list(tiers or ())
    present = dict.fromkeys(job.tier for job in planned if job.tier)
    for tier in wanted:
        if tier not in present:
            raise InputError(f"the recipe has no tier {tier!r}; it has {', '.join(present) or 'none'}")
    return [job for job in planned if not wanted or job.tier in wanted]


def _fill(
    folder: SuiteFolder,
    planned: list[Job],
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> Manifest:
    done = {job.name: entries for job in planned if (entries := folder.stored(job.name))}
    if done:
        _log.info("resuming: %d of %d jobs were already done", len(done), len(planned))
    waiting = [job for job in planned if job.name not in done]
    with closing(run_jobs(make, waiting, jobs=jobs, scheduler=scheduler)) as results:
        for position, (job, (made, files)) in enumerate(results):
            if not position:
                folder.claim()  # only now, so that a run that cannot even start removes nothing
            folder.store(job.name, made, files)
            done[job.name] = tuple(made)
            if progress:
                progress(len(done), len(planned))
    settings = planned[0].settings
    suite = Manifest(
        folder=folder.path,
        instances=tuple(entry for job in planned for entry in done[job.name]),
        name=settings.name,
        seed=settings.seed,
        recipe_sha256=folder.identity,
        generator=f"lfree-bench {__version__}",
    )
    folder.finish(suite)
    return suite


def verify_suite(
    folder: str | os.PathLike[str], *, solve_seconds: float | None = None, progress: Progress | None = None
) -> SuiteCheck:
    """Check every hash, and every witness against the equations and the stored answer.

    With `solve_seconds`, each instance is also solved again for at most that long.
    """
    suite = read_manifest(Path(folder).expanduser())
    checks = []
    for entry in suite.instances:
        checks.append(check_entry(suite, entry, solve_seconds))
        if progress:
            progress(len(checks), len(suite.instances))
    return SuiteCheck(
        instances=len(checks),
        files=len({path for entry in suite.instances for path in entry.hashes}),
        witnesses=sum(check.witnesses for check in checks),
        resolved=sum(check.resolved for check in checks),
        faults=tuple(fault for check in checks for fault in check.faults),
    )


def calibrate(
    family: str,
    equations: Any,
    *,
    seconds: float = 10.0,
    backend: str = "auto",
    task: str = "max",
    parameters: Mapping[str, Any] | None = None,
    samples: int = 1,
    max_n: int = 10_000,
    threads: int | None = None,
    seed: int = 0,
) -> Calibration:
    """Grow a family's size `n` until `backend` needs `seconds`, by the median of `samples` runs.

    `parameters` are further keys of a recipe's table; an `n` among them is the size to start from.
    A decision is the "no" at the threshold, unless `sides` is "yes".
    """
    sized = [name for name, known in FAMILIES.items() if "n" in known.parameters]
    if family not in sized:
        raise InputError(f"{family!r} is not a family with a size to grow; choose from {', '.join(sized)}")
    if not 0 < seconds < math.inf or samples < 1:
        raise InputError("calibration needs a positive number of seconds and at least one sample")
    equation = [[str(system) for system in as_systems(equations)]]
    table = {**(parameters or {}), "family": family, "equation": equation, "task": task}
    first = FAMILIES[family].parameters["n"].one("n", {"n": 4} | table)
    bench = Bench(table=table, seconds=seconds, backend=backend, samples=samples, threads=threads, seed=seed)
    try:
        trials = find_size(bench.trial_at, first, max_n)
    except Interrupted:
        raise KeyboardInterrupt from None  # it holds one run's result, which is no calibration
    n = min((trial.n for trial in trials if not trial.solved), default=None)
    return Calibration(n=n, seconds=seconds, backend=backend, trials=tuple(trials))
