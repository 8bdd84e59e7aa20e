"""Competitions made up in memory, for the tests of judging and reporting."""

from lfree_bench.competition.judging.claims import Claim
from lfree_bench.competition.records import Participant, Question, Run, Setup
from lfree_bench.competition.running.run_limits import RunLimits, Usage
from lfree_bench.suites.stored.manifest import Entry


def question(name="i", task="max", at_least=None, **known):
    entry = Entry(name=name, task=task, path="i.json", sha256="0" * 64, **known)
    return Question(entry=entry, elements=20, at_least=at_least)


def run(solver="a", instance="i", seconds=1.0, ending="exit", **claim):
    usage = Usage(ending=ending, exit_code=0, cpu_seconds=seconds / 2, wall_seconds=seconds, peak_bytes=1)
    return Run(
        solver=solver,
        instance=instance,
        usage=usage,
        claim=Claim(**claim),
        command=[],
        machine="m",
        started="t",
    )


def optimum(size):
    return {"kind": "optimum", "value": size, "witness_size": size}


def setup(questions, solvers):
    tasks = {one.entry.task: {"format": "hgr", "command": ["solver"]} for one in questions}
    return Setup(
        suite="made up",
        limits=RunLimits(wall_seconds=10, cpu_seconds=10),
        seed=0,
        rank_by="wall",
        generator="tests",
        entrants={name: Participant(name=name, definition={"tasks": tasks}, parts={}) for name in solvers},
        instances={one.entry.name: one for one in questions},
    )
