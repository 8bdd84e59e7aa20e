"""Runs a competition: works out what is still to do, does it in a seeded order, and stores each run."""

import hashlib
import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import psutil

from lfree_bench.competition import store
from lfree_bench.competition.entrants.entrant_file import Entrant, bundled_entrants
from lfree_bench.competition.entrants.programs import Installation
from lfree_bench.competition.entrants.recalling import recall_entrants
from lfree_bench.competition.records import Clock, Run, Setup
from lfree_bench.competition.running import planning
from lfree_bench.competition.running.run_limits import RunLimits
from lfree_bench.competition.running.single_run import RunJob, lost, perform, survey
from lfree_bench.competition.running.workspace import close_workspace
from lfree_bench.errors import InputError
from lfree_bench.runtime.control import available_cores
from lfree_bench.runtime.jobs import run_jobs
from lfree_bench.suites.stored.manifest import Manifest
from lfree_bench.version import __version__

logger = logging.getLogger(__name__)

Field = dict[str, tuple[Entrant, Installation]]


def assemble_field(named: Sequence[Entrant] | None, manifest: Manifest, scheduler: str | None) -> Field:
    """The entrants that take part. Programs are looked for where they will run."""
    tasks = {entry.task for entry in manifest.instances}
    candidates = [entrant for entrant in named or bundled_entrants() if tasks & entrant.modes.keys()]
    for entrant in named or ():
        if entrant not in candidates:
            logger.warning(
                "%s sits out: the suite has no %s instance", entrant.name, " or ".join(entrant.modes)
            )
    [(_, installations)] = run_jobs(survey, [candidates], jobs=1, scheduler=scheduler)
    field = {}
    for entrant, found in zip(candidates, installations, strict=True):
        if found.missing and named:
            logger.warning("the runs of %s will be errors: %s is not installed", entrant.name, found.missing)
        if named or not found.missing:
            field[entrant.name] = (entrant, found)
    if not field:
        raise InputError(f"no entrant takes part in any instance of {manifest.folder}")
    return field


def recall_field(setup: Setup, runs: Sequence[Run], scheduler: str | None) -> Field:
    """The stored entrants. One that has since been uninstalled keeps its runs, and gets no more."""
    entrants = recall_entrants(setup, runs)
    [(_, installations)] = run_jobs(survey, [entrants], jobs=1, scheduler=scheduler)
    field = {}
    for entrant, found in zip(entrants, installations, strict=True):
        if found.missing:
            logger.warning("%s sits out: %s is not installed", entrant.name, found.missing)
        else:
            version = found.version or setup.entrants[entrant.name].version
            field[entrant.name] = (entrant, replace(found, version=version))
    return field


def local_jobs(jobs: int | None, limits: RunLimits) -> int:
    """How many runs go at once on this machine: never more than its cores can hold."""
    cores = available_cores()
    if limits.cores > cores:
        raise InputError(f"each run is to get {limits.cores} cores, but this machine has {cores}")
    room = cores // limits.cores
    if jobs is not None and jobs > room:
        logger.warning("running %d jobs at once, not %d, as this machine has %d cores", room, jobs, cores)
    jobs = room if jobs is None else min(jobs, room)
    if jobs * limits.memory_bytes > psutil.virtual_memory().total:
        logger.warning("%d runs at the memory limit would not fit in this machine's memory", jobs)
    return jobs


@dataclass
class Competition:
    """`runs` grows as they are stored."""

    folder: Path
    manifest: Manifest
    field: Field
    setup: Setup
    runs: list[Run]

    @classmethod
    def open(
        cls,
        folder: Path,
        manifest: Manifest,
        field: Field,
        earlier: Setup | None,
        stored: Sequence[Run],
        *,
        limits: RunLimits,
        seed: int,
        rank_by: Clock,
        redo_changed: bool,
        repeats: int = 1,
    ) -> "Competition":
        setup = Setup(
            suite=manifest.name or manifest.folder.resolve().name,
            limits=limits,
            seed=seed,
            repeats=repeats,
            rank_by=rank_by,
            generator=f"lfree-bench {__version__}",
            entrants={name: planning.participant(*field[name], seed) for name in field},
            instances=planning.questions(manifest, earlier.instances if earlier else {}),
        )
        runs: list[Run] = []
        if earlier:
            setup, runs = planning.carry_over(earlier, setup, stored, redo_changed=redo_changed)
        tasks = {entry.task for entry in manifest.instances}
        if not any(tasks.intersection(entrant.tasks) for entrant in setup.entrants.values()):
            raise InputError(f"no entrant would be left for any instance of {manifest.folder}")
        store.begin(folder, setup, runs)
        return cls(folder, manifest, field, setup, runs)

    def pending(self) -> list[tuple[int, str, str]]:
        """The (repeat, instance, entrant) of each run to do.

        Each repeat is a round in an order of its own, so that a slow spell of the machine cannot hit all
        the repeats of one pair. Within it an instance's runs are adjacent, to share its exports.
        """
        done = {(run.repeat, run.instance, run.solver) for run in self.runs}
        wanted = [
            (repeat, name, solver)
            for repeat in range(1, self.setup.repeats + 1)
            for name, question in self.setup.instances.items()
            for solver, (entrant, _) in self.field.items()
            if question.entry.task in entrant.modes and (repeat, name, solver) not in done
        ]

        def lot(repeat: int, *names: str) -> bytes:
            return hashlib.sha256(ascii((self.setup.seed_of(repeat), names)).encode()).digest()

        return sorted(wanted, key=lambda run: (run[0], lot(*run[:2]), lot(*run)))

    def run(self, jobs: int | None, scheduler: str | None, progress: Callable[[int, int], None]) -> None:
        pending = self.pending()
        total = len(self.runs) + len(pending)
        logger.info("%d runs to do, %d already stored", len(pending), len(self.runs))
        progress(len(self.runs), total)
        try:
            results = run_jobs(perform, self._jobs(pending), jobs=jobs, scheduler=scheduler, if_lost=lost)
            with closing(results):
                for _, finished in results:
                    store.add_run(self.folder, finished.run, finished.stdout, finished.stderr)
                    self.runs.append(finished.run)
                    progress(len(self.runs), total)
        finally:
            close_workspace()

    def _jobs(self, pending: Sequence[tuple[int, str, str]]) -> Iterator[RunJob]:
        for name, runs in groupby(pending, key=lambda run: run[1]):
            entry = self.setup.instances[name].entry
            instance = planning.load_instance(self.manifest, entry)
            for repeat, _, solver in runs:
                entrant, expected = self.field[solver]
                yield RunJob(
                    entrant=entrant,
                    expected=expected,
                    name=name,
                    task=entry.task,
                    instance=instance,
                    limits=self.setup.limits,
                    repeat=repeat,
                    seed=self.setup.seed_of(repeat),
                )
