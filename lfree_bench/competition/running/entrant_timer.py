"""Time an entrant on one instance whose answer is not known, as a competition would."""

from lfree_bench.competition.entrants.entrant_file import Entrant
from lfree_bench.competition.entrants.programs import installation
from lfree_bench.competition.judging.verdicts import establish, verdict_of
from lfree_bench.competition.running.planning import question
from lfree_bench.competition.running.run_limits import RunLimits
from lfree_bench.competition.running.single_run import RunJob, perform
from lfree_bench.errors import BackendError, InputError, MissingDependencyError, VerificationError
from lfree_bench.model.problem import Instance
from lfree_bench.suites.calibration.bench import Timer
from lfree_bench.suites.stored.hardness import Timing
from lfree_bench.suites.stored.manifest import Entry


def entrant_timer(entrant: Entrant, cores: int, seed: int) -> Timer:
    installed = installation(entrant)
    if installed.missing:
        raise MissingDependencyError(f"{entrant.name} needs {installed.missing}, which is not installed")

    def timer(instance: Instance, task: str, seconds: float) -> Timing:
        if task not in entrant.modes:
            raise InputError(
                f"{entrant.name} does {', '.join(entrant.modes)}, not {task}: choose one with --task"
            )
        bare = Instance(instance.problem, at_least=instance.at_least)
        limits = RunLimits(wall_seconds=seconds, cpu_seconds=seconds * cores, cores=cores)
        run = perform(
            RunJob(
                entrant=entrant,
                expected=installed,
                name="trial",
                task=task,
                instance=bare,
                limits=limits,
                seed=seed,
            )
        ).run
        asked = question(Entry(name=run.instance, task=task, path="", sha256=""), bare)
        verdict, detail = verdict_of(run, asked, establish(asked, [run]), entrant.tolerance)
        where = f"{entrant.name}, on {len(bare.problem.elements)} elements"
        if verdict == "wrong":
            raise VerificationError(f"{where}, was wrong: {detail}")
        if verdict == "error":
            raise BackendError(f"{where}, failed: {detail}")
        return Timing(run.usage.wall_seconds, verdict in ("correct", "unconfirmed"))

    return timer
