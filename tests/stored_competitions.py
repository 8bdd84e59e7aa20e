"""Competitions made up in memory, for the tests of judging and reporting."""

import random
from dataclasses import replace

from lfree_bench.competition.judging.claims import Claim
from lfree_bench.competition.records import Participant, Question, Run, Setup
from lfree_bench.competition.running.run_limits import RunLimits, Usage
from lfree_bench.suites.stored.manifest import Entry


def question(name="i", task="max", at_least=None, **known):
    entry = Entry(name=name, task=task, path="i.json", sha256="0" * 64, **known)
    return Question(entry=entry, elements=20, at_least=at_least)


def run(solver="a", instance="i", seconds=1.0, ending="exit", repeat=1, **claim):
    usage = Usage(ending=ending, exit_code=0, cpu_seconds=seconds / 2, wall_seconds=seconds, peak_bytes=1)
    return Run(
        solver=solver,
        instance=instance,
        repeat=repeat,
        usage=usage,
        claim=Claim(**claim),
        command=[],
        machine="m",
        started="t",
    )


def optimum(size):
    return {"kind": "optimum", "value": size, "witness_size": size}


def setup(questions, solvers, repeats=1):
    tasks = {one.entry.task: {"format": "hgr", "command": ["solver"]} for one in questions}
    return Setup(
        suite="made up",
        limits=RunLimits(wall_seconds=10, cpu_seconds=10),
        seed=0,
        repeats=repeats,
        rank_by="wall",
        generator="tests",
        entrants={name: Participant(name=name, definition={"tasks": tasks}, parts={}) for name in solvers},
        instances={one.entry.name: one for one in questions},
    )


def simulated(slowness, instances=20, repeats=3, noise=0.3, seed=0):
    """A setup and its runs. A time is the instance's hardness, the entrant's `slowness` and log-normal
    noise multiplied; about one instance in six is too hard for the limit of 10 s."""
    chance, questions, runs = random.Random(seed), [], []
    for number in range(instances):
        family, equation = (("interval", "x+y=2z"), ("primes", "x+y=z+w"))[number % 2]
        one = question(f"{family}-{number}", answer=5, answer_source="planted", family=family)
        questions.append(replace(one, equations=(equation,), parameters={"n": 100 + number}))
        hardness = chance.lognormvariate(0.8, 1.5)
        for solver, factor in slowness.items():
            for repeat in range(1, repeats + 1):
                seconds = hardness * factor * chance.lognormvariate(0, noise)
                ended = (seconds, "exit") if seconds < 10 else (10, "wall-limit")
                claim = optimum(5) | {"cost": "15"} if seconds < 10 else {"witness_size": 4, "cost": "16"}
                made = run(solver, one.entry.name, *ended, repeat, **claim)
                runs.append(replace(made, usage=replace(made.usage, peak_bytes=(40 + number) << 20)))
    return setup(questions, slowness, repeats), runs
