"""Make benchmark suites and verify them."""

import logging
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from lfree_bench.errors import InputError
from lfree_bench.runtime.jobs import run_jobs
from lfree_bench.suites.generation.job_files import make
from lfree_bench.suites.recipes.expansion import plan
from lfree_bench.suites.recipes.grid_point import Job, digest
from lfree_bench.suites.recipes.recipe import read_recipe
from lfree_bench.suites.stored.blind_copy import write_blind_copy
from lfree_bench.suites.stored.folder import SuiteFolder
from lfree_bench.suites.stored.hardness import Hardness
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
    """Write the suite of a built-in recipe (`smoke`, `standard`, `contest`, `challenge`) or a TOML file.

    An interrupted run resumes, and a finished one is left as it is. Any other suite in `out` is replaced
    only with `force`. `blind` is a second folder, for a copy without the answers.
    """
    read = read_recipe(recipe, seed)
    planned = _in_tiers(plan(read), tiers)
    identity = digest(__version__, [job.fingerprint() for job in planned], read.hardness)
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
        try:
            suite = _fill(folder, planned, read.hardness, jobs, scheduler, progress)
        except KeyboardInterrupt:
            _log.warning("interrupted; the finished instances are kept, and the same command resumes")
            raise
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
    hardness: Mapping[str, Hardness],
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
        instances=tuple(
            replace(entry, hardness=hardness.get(entry.question, {}))
            for job in planned
            for entry in done[job.name]
        ),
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
        proved=sum(check.proved for check in checks),
        faults=tuple(fault for check in checks for fault in check.faults),
    )
