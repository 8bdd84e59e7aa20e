"""From what a run left behind, its output, solution file and proof, to its claim. All of it is untimed."""

import sys
from dataclasses import replace
from pathlib import Path

from lfree_bench.competition.judging.claims import Claim, examine
from lfree_bench.competition.judging.solver_output import read_answer
from lfree_bench.competition.running.run_limits import RunLimits
from lfree_bench.competition.running.supervisor import Execution
from lfree_bench.competition.running.workspace import Workspace
from lfree_bench.model.problem import Instance

_CODES_OF_A_STOP = (1, 7)  # of clasp and lp_solve, when their own time limit comes before any model
_FIRST_CODE_OF_A_SIGNAL = 128  # as a shell reports it
_CHECKER = "lfree_bench.competition.judging.proof_check"
_CHECK_FACTOR = 10  # a check may take this many times the run's limit
_LEAST_CHECK_SECONDS = 300


def read_solution(path: Path, limits: RunLimits) -> bytes:
    """At most one byte more than the output limit."""
    try:
        if path.is_file():
            with path.open("rb") as stream:
                return stream.read(limits.output_bytes + 1)
    except OSError:
        pass
    return b""


def claim_of(execution: Execution, solution: bytes, dialect: str, task: str, instance: Instance) -> Claim:
    usage, code = execution.usage, execution.usage.exit_code
    if code is None:
        return Claim()

    def read(last_line_whole: bool) -> Claim:
        answer = read_answer(
            dialect,
            execution.stdout,
            len(instance.problem.elements),
            solution=solution,
            exit_code=code,
            cut_off=not usage.finished,
            last_line_whole=last_line_whole,
        )
        gave_up = answer.stated and (answer.chosen is not None or code in _CODES_OF_A_STOP)
        claim = examine(answer, task, instance)
        return replace(claim, gave_up=gave_up and claim.kind == "none")

    # An entrant that left by itself on SIGTERM finished its last line, unless it only wraps one that did not.
    if usage.ending in ("wall-limit", "cpu-limit") and 0 <= code < _FIRST_CODE_OF_A_SIGNAL:
        claim = read(last_line_whole=True)
        if claim.witness_size is not None and not claim.lie:
            return claim
    return read(last_line_whole=False)


def with_proof_checked(
    claim: Claim, proof: Path, space: Workspace, instance: Instance, limits: RunLimits
) -> Claim:
    """The checker gets a core of its own, like a run, so that it slows no entrant down."""
    if not proof.is_file():
        return replace(claim, proof="rejected", proof_note="it wrote none")
    seconds = max(_LEAST_CHECK_SECONDS, _CHECK_FACTOR * limits.wall_seconds)
    memory = max(RunLimits().memory_bytes, limits.memory_bytes)
    with space.scratch() as folder:
        formula = space.place(instance, "cnf", folder)  # afresh, as the entrant could change its own copy
        check = space.run(
            [sys.executable, "-m", _CHECKER, str(formula), str(proof)],
            folder,
            RunLimits(wall_seconds=seconds, cpu_seconds=seconds, memory_bytes=memory),
        )
    fate, _, note = last_line(check.stdout).partition(" ")
    if check.usage.finished and fate == "accepted":
        return replace(claim, proof="accepted")
    if fate == "rejected":
        return replace(claim, proof="rejected", proof_note=note)
    if fate != "unchecked":
        note = f"the checker ended with {check.usage.ending} {last_line(check.stderr)}".strip()
    return replace(claim, proof="unchecked", proof_note=note)


def last_line(output: bytes) -> str:
    line = output[-2000:].decode(errors="replace").strip().rpartition("\n")[2]
    return "".join(filter(str.isprintable, line))[:300]
