"""Runs an entrant on small cases, as a competition would, until it fails."""

import logging
import time
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from lfree_bench.competition.entrants.entrant_file import Entrant
from lfree_bench.competition.entrants.programs import Installation
from lfree_bench.competition.judging.verdicts import Verdict, establish, verdict_of
from lfree_bench.competition.running.planning import question
from lfree_bench.competition.running.run_limits import RunLimits
from lfree_bench.competition.running.single_run import Finished, RunJob, lost, perform
from lfree_bench.competition.stress.shrinking import shrink
from lfree_bench.competition.stress.small_cases import Case
from lfree_bench.errors import VerificationError
from lfree_bench.runtime.job_worker import WorkerDied
from lfree_bench.suites.stored.manifest import Entry

logger = logging.getLogger(__name__)

RUN_SECONDS = 10
_CASES_AFTER_AN_ERROR = 60  # a wrong answer matters more than a crash, so the search goes on for a while


@dataclass(frozen=True)
class Trial:
    case: Case
    finished: Finished
    verdict: Verdict
    detail: str


class _OutOfTime(Exception):
    pass


class Hunt:
    """`failure` is the best so far, so that an interruption loses nothing. `verdicts` leave out shrinking."""

    def __init__(self, entrant: Entrant, installed: Installation, seed: int) -> None:
        self.entrant, self.installed, self.seed = entrant, installed, seed
        self.verdicts: Counter[str] = Counter()
        self.subsets_checked = 0
        self.failure: Trial | None = None
        self.minimal = False

    def search(self, cases: Iterable[Case], seconds: float) -> None:
        deadline, since_error = time.monotonic() + seconds, 0
        too_hard: dict[str, int] = {}  # by task, the fewest elements on which the entrant reached a limit
        for case in cases:
            if case.order >= too_hard.get(case.task, case.order + 1):
                continue
            trial = self._try(case)
            self.verdicts[trial.verdict] += 1
            self.subsets_checked += trial.finished.run.claim.witness_size is not None
            if trial.verdict in ("timeout", "memout"):
                logger.warning("%s on a %s instance of %d elements", trial.verdict, case.task, case.order)
                if case.order > 8:  # a smaller one is no matter of size
                    too_hard[case.task] = case.order
            if trial.verdict == "wrong" or (trial.verdict == "error" and not self.failure):
                self.failure = trial
            since_error += self.failure is not None
            if trial.verdict == "wrong" or since_error > _CASES_AFTER_AN_ERROR or time.monotonic() > deadline:
                return

    def shrink(self, seconds: float) -> None:
        if not self.failure:
            return
        first, deadline = self.failure, time.monotonic() + seconds
        logger.info("%s on %d elements; shrinking", first.verdict, first.case.order)

        def fails(case: Case) -> bool:
            if time.monotonic() > deadline:
                raise _OutOfTime
            trial = self._try(case)
            if trial.verdict == first.verdict:
                self.failure = trial
            return trial.verdict == first.verdict

        with suppress(_OutOfTime):
            shrink(first.case, fails, self.seed)
            self.minimal = True

    def _try(self, case: Case) -> Trial:
        job = RunJob(
            entrant=self.entrant,
            expected=self.installed,
            name="case",
            task=case.task,
            instance=case.instance,
            limits=RunLimits(wall_seconds=RUN_SECONDS, cpu_seconds=RUN_SECONDS),
            seed=self.seed,
        )
        try:
            finished = perform(job)
        except WorkerDied as death:
            finished = lost(job, death)
        entry = Entry(name=job.name, task=case.task, path="", sha256="", answer=case.answer)
        asked = question(entry, job.instance)
        truth = establish(asked, [finished.run])
        if truth.fault:
            raise VerificationError(f"the exhaustive answer was disproved: {truth.fault}")
        verdict, detail = verdict_of(finished.run, asked, truth, self.entrant.tolerance)
        return Trial(case, finished, verdict, detail.replace("the suite has", "exhaustive search gives"))
