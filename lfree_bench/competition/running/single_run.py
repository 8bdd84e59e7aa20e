"""One entrant on one instance. A job carries all it needs and returns all it made, so it runs anywhere."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from lfree_bench.competition.entrants.entrant_file import Entrant
from lfree_bench.competition.entrants.programs import Installation, describe_machine, expand, installation
from lfree_bench.competition.judging.claims import Claim, examine
from lfree_bench.competition.judging.solver_output import read_answer
from lfree_bench.competition.records import Run
from lfree_bench.competition.running.run_limits import MIB, RunLimits, Usage
from lfree_bench.competition.running.supervisor import Execution
from lfree_bench.competition.running.workspace import Workspace, close_workspace, workspace
from lfree_bench.errors import InputError, TooLargeError
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.control import available_cores

_VERSION_LIMITS = RunLimits(wall_seconds=20, cpu_seconds=20)
_WARM_UP_SECONDS = 1800  # on top of the run's own limit


@dataclass(frozen=True, kw_only=True)
class RunJob:
    """`instance` has no provenance, and the known answer is not here at all."""

    entrant: Entrant
    expected: Installation
    name: str
    task: str
    instance: Instance
    limits: RunLimits
    repeat: int
    seed: int


@dataclass(frozen=True)
class Finished:
    run: Run
    stdout: bytes
    stderr: bytes


def survey(entrants: Sequence[Entrant]) -> list[Installation]:
    """Which of the entrants this machine has, and in which versions."""
    try:
        return [_with_version(entrant, installation(entrant)) for entrant in entrants]
    finally:
        close_workspace()


def _with_version(entrant: Entrant, found: Installation) -> Installation:
    if found.missing or not entrant.version_command:
        return found
    with workspace() as space, space.scratch() as folder:
        execution = space.run(
            expand(entrant, entrant.version_command, {}), folder, _VERSION_LIMITS, timed=False
        )
    text = (execution.stdout + execution.stderr).decode(errors="replace").strip()
    number = re.search(r"\d+(\.\d+)+[\w.+-]*", text)
    version = number[0] if number else "".join(filter(str.isprintable, text.partition("\n")[0]))[:60]
    return replace(found, version=version) if version and execution.usage.finished else found


def perform(job: RunJob) -> Finished:
    started = datetime.now(UTC).isoformat(timespec="seconds")
    command, execution = _execute(job)
    usage, claim = execution.usage, Claim()
    if usage.ending != "not-started":
        order, output = len(job.instance.problem.elements), job.entrant.modes[job.task].output
        answer = read_answer(output, execution.stdout, order, cut_off=not usage.finished)
        if output.startswith("pace") and usage.finished and usage.exit_code:
            answer = replace(answer, status="unknown")  # there the exit code is the only sign of success
        claim = examine(answer, job.task, job.instance)
    last_words = execution.stderr[-2000:].decode(errors="replace").strip().rpartition("\n")[2]
    run = Run(
        solver=job.entrant.name,
        instance=job.name,
        repeat=job.repeat,
        seed=job.seed,
        usage=usage,
        claim=claim,
        last_error="".join(filter(str.isprintable, last_words))[:300],
        command=command,
        machine=describe_machine(),
        started=started,
    )
    return Finished(run, execution.stdout, execution.stderr)


def _execute(job: RunJob) -> tuple[list[str], Execution]:
    entrant, limits = job.entrant, job.limits
    if limits.cores > available_cores():
        raise InputError(f"each run is to get {limits.cores} cores, but a machine has {available_cores()}")
    found = installation(entrant)
    if missing := found.missing or job.expected.missing:
        return _not_started(job, f"{missing} is not installed")
    if found.parts != job.expected.parts:
        raise InputError(
            f"the entrant {entrant.name} changed during the competition, or differs between machines"
        )
    with workspace() as space:
        try:
            return _warmed_up_run(space, job)
        except TooLargeError as error:
            return _not_started(job, str(error))


def _warmed_up_run(space: Workspace, job: RunJob) -> tuple[list[str], Execution]:
    """The warm-up comes before an entrant's first run or, with `warm_up_if`, after each run that was cold."""
    entrant, timed = job.entrant, job.entrant.modes[job.task].command
    if entrant.warm_up_if:
        command, execution = _launch(space, job, timed, job.limits)
        if entrant.warm_up_if.encode() not in execution.stderr:
            return command, execution
    if entrant.warm_up_if or (entrant.warm_up and entrant not in space.warmed_up):
        seconds = job.limits.wall_seconds + _WARM_UP_SECONDS
        ample = RunLimits(
            wall_seconds=seconds, cpu_seconds=seconds * job.limits.cores, cores=job.limits.cores
        )
        ample = replace(ample, memory_bytes=max(ample.memory_bytes, job.limits.memory_bytes))
        _launch(space, job, entrant.warm_up, ample)  # if it fails, so will the run, whose log then says why
        if entrant not in space.warmed_up:
            space.warmed_up.append(entrant)
    return _launch(space, job, timed, job.limits)


def _launch(
    space: Workspace, job: RunJob, words: Sequence[str], limits: RunLimits
) -> tuple[list[str], Execution]:
    with space.scratch() as folder:
        path = space.place(job.instance, job.entrant.modes[job.task].format, folder)
        values = {
            "instance": path,
            "task": job.task,
            "at_least": job.instance.at_least or 0,
            "time_limit": math.ceil(min(job.limits.wall_seconds, job.limits.cpu_seconds)),
            "memory_limit": job.limits.memory_bytes // MIB,
            "threads": job.limits.cores,
            "seed": job.seed,
        }
        command = expand(job.entrant, words, values)
        by_name = any("{instance}" in word for word in words)
        # A model names every variable, so a large instance is allowed that much more output.
        model_bytes = path.stat().st_size + 12 * len(job.instance.problem.elements)
        limits = replace(limits, output_bytes=limits.output_bytes + model_bytes)
        return command, space.run(command, folder, limits, stdin=None if by_name else path)


def _not_started(job: RunJob, cause: str) -> tuple[list[str], Execution]:
    execution = Execution(Usage(ending="not-started"), b"", f"{cause}\n".encode())
    return list(job.entrant.modes[job.task].command), execution
