"""One entrant on one instance. A job carries all it needs and returns all it made, so it runs anywhere."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from lfree_bench.competition.entrants.entrant_file import Entrant, Mode
from lfree_bench.competition.entrants.programs import Installation, describe_machine, expand, installation
from lfree_bench.competition.judging.claims import Claim
from lfree_bench.competition.records import Run
from lfree_bench.competition.running import evidence
from lfree_bench.competition.running.run_limits import MIB, Ending, RunLimits, Usage
from lfree_bench.competition.running.supervisor import Execution
from lfree_bench.competition.running.workspace import Workspace, close_workspace, tuning_variables, workspace
from lfree_bench.errors import InputError, TooLargeError
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.control import available_cores

_VERSION_LIMITS = RunLimits(wall_seconds=20, cpu_seconds=20)
_WARM_UP_SECONDS = 1800  # on top of the run's own limit
_BYTES_PER_VARIABLE = 128  # SCIP's solution file has the longest lines


@dataclass(frozen=True, kw_only=True)
class RunJob:
    """`instance` has no provenance, and the known answer is not here at all."""

    entrant: Entrant
    expected: Installation
    name: str
    task: str
    instance: Instance
    limits: RunLimits
    repeat: int = 1
    seed: int
    tuning: Mapping[str, str] = field(default_factory=tuning_variables)

    @property
    def mode(self) -> Mode:
        return self.entrant.modes[self.task]


@dataclass(frozen=True)
class Finished:
    """`stdout` ends with the solution file, if the entrant wrote one."""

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
    entrant, limits = job.entrant, job.limits
    if limits.cores > available_cores():
        raise InputError(f"each run is to get {limits.cores} cores, but a machine has {available_cores()}")
    found = installation(entrant)
    if missing := found.missing or job.expected.missing:
        return _failed(job, "not-started", f"{missing} is not installed")
    if found.parts != job.expected.parts:
        raise InputError(
            f"the entrant {entrant.name} changed during the competition, or differs between machines"
        )
    with workspace() as space:
        try:
            return _warmed_up_run(space, job)
        except TooLargeError as error:
            return _failed(job, "not-started", str(error))


def lost(job: RunJob, death: Exception) -> Finished:
    """The record of a run that took its worker or its supervisor down with it."""
    return _failed(job, "lost", str(death))


def _warmed_up_run(space: Workspace, job: RunJob) -> Finished:
    """The warm-up comes before an entrant's first run or, with `warm_up_if`, after each run that was cold."""
    entrant = job.entrant
    if entrant.warm_up_if:
        finished = _launch(space, job, job.mode.command, job.limits)
        if entrant.warm_up_if.encode() not in finished.stderr:
            return finished
    if entrant.warm_up_if or (entrant.warm_up and entrant not in space.warmed_up):
        seconds = job.limits.wall_seconds + _WARM_UP_SECONDS
        ample = RunLimits(
            wall_seconds=seconds, cpu_seconds=seconds * job.limits.cores, cores=job.limits.cores
        )
        ample = replace(ample, memory_bytes=max(ample.memory_bytes, job.limits.memory_bytes))
        _launch(space, job, entrant.warm_up, ample)  # if it fails, so will the run, whose log then says why
        if entrant not in space.warmed_up:
            space.warmed_up.append(entrant)
    return _launch(space, job, job.mode.command, job.limits)


def _launch(space: Workspace, job: RunJob, words: Sequence[str], limits: RunLimits) -> Finished:
    started, mode = _now(), job.mode
    with space.scratch() as folder:
        path = space.place(job.instance, mode.format, folder)
        solution_file, proof_file = folder / "solution.sol", folder / "proof.drat"
        values = {
            "instance": path,
            "solution": solution_file,
            "proof": proof_file,
            "task": job.task,
            "at_least": job.instance.at_least or 0,
            "time_limit": math.ceil(min(job.limits.wall_seconds, job.limits.cpu_seconds)),
            "memory_limit": job.limits.memory_bytes // MIB,
            "threads": job.limits.cores,
            "seed": job.seed,
        }
        command = expand(job.entrant, words, values)
        stdin = None if any("{instance}" in word for word in words) else path
        # A model names every variable, and a MIP solution every constraint too.
        model_bytes = 3 * path.stat().st_size + _BYTES_PER_VARIABLE * len(job.instance.problem.elements)
        limits = replace(limits, output_bytes=limits.output_bytes + model_bytes)
        execution = space.run(command, folder, limits, stdin, tuning=job.tuning)

        solution = evidence.read_solution(solution_file, limits) if mode.uses("solution") else b""
        if len(solution) > limits.output_bytes:
            execution, solution = (
                replace(execution, usage=replace(execution.usage, ending="output-limit")),
                b"",
            )
        claim = evidence.claim_of(execution, solution, mode.output, job.task, job.instance)
        if job.task == "decide" and claim.kind == "no" and mode.uses("proof") and execution.usage.finished:
            claim = evidence.with_proof_checked(claim, proof_file, space, job.instance, job.limits)
    if solution:
        execution = replace(execution, stdout=execution.stdout + b"\nc the solution file:\n" + solution)
    return _finished(job, command, started, execution, claim)


def _failed(job: RunJob, ending: Ending, cause: str) -> Finished:
    execution = Execution(Usage(ending=ending), b"", f"{cause}\n".encode())
    return _finished(job, list(job.mode.command), _now(), execution, Claim())


def _finished(job: RunJob, command: list[str], started: str, execution: Execution, claim: Claim) -> Finished:
    run = Run(
        solver=job.entrant.name,
        instance=job.name,
        repeat=job.repeat,
        seed=job.seed,
        usage=execution.usage,
        claim=claim,
        last_error=evidence.last_line(execution.stderr),
        command=command,
        machine=describe_machine(),
        started=started,
    )
    return Finished(run, execution.stdout, execution.stderr)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
