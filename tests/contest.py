"""Small suites and mock entrants for the tests of competitions."""

import json
import sys
import time
from pathlib import Path

import brute
import psutil

from lfree_bench.competition import store
from lfree_bench.competition.entrants.entrant_file import find_entrants
from lfree_bench.competition.judging.verdicts import judge
from lfree_bench.competition.running.all_runs import Competition, assemble_field
from lfree_bench.competition.running.run_limits import RunLimits
from lfree_bench.formats.instances import write_instance
from lfree_bench.model.parsing import parse_system
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.suites.stored.manifest import Entry, Manifest, file_sha256, read_manifest, write_manifest

MOCK = Path(__file__).with_name("mock_entrant.py")


def interval(n, equation="x+y=2z"):
    return Problem((parse_system(equation),), tuple(range(1, n + 1)))


def make_suite(folder, sizes=(8,), tasks=("max",), **overrides):
    """Progression-free subsets of 1..n, with answers by brute force. A decision is asked on both sides."""
    entries = []
    for n in sizes:
        problem = interval(n)
        free = brute.free_subsets(problem)
        best = max(map(len, free))
        for name, task, at_least, answer in (
            (f"max-{n}", "max", None, best),
            (f"count-{n}", "count", None, len(free)),
            (f"yes-{n}", "decide", best, True),
            (f"no-{n}", "decide", best + 1, False),
        ):
            if task in tasks:
                path = folder / f"{name}.json"
                write_instance(path, Instance(problem, {"secret": "provenance"}, at_least))
                fields = {"name": name, "answer": answer, "answer_source": "computed", "family": "interval"}
                entries.append(
                    Entry(task=task, path=path.name, sha256=file_sha256(path), **fields | overrides)
                )
    write_manifest(Manifest(folder=folder, instances=tuple(entries), name="small"))
    return folder


def write_entrant(path, **keys):
    path.write_text("".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items()))
    return path


def mock(folder, mode, name=None):
    """The entrant file for one behaviour of mock_entrant.py. Its notes go to `folder`."""
    keys = (
        {"task": "count", "format": "mc"}
        if "count" in mode
        else {"task": "max", "format": "hgr", "output": "maxsat"}
    )
    command = [sys.executable, "-I", "-S", str(MOCK), mode, "{instance}", str(folder)]
    return write_entrant(folder / f"{mode}.toml", name=name or mode, command=command, **keys)


def play(suite, out, solvers, *, jobs=1, scheduler=None, seed=0, repeats=1, redo_changed=False, **limits):
    """A competition without its reports, which take most of a short one's time. Returns the judged runs."""
    manifest = read_manifest(suite)
    field = assemble_field(find_entrants(solvers), manifest, scheduler)
    earlier = store.read_setup(out) if (out / store.SETUP).exists() else None
    settings = {"limits": RunLimits(**limits), "seed": seed, "rank_by": "wall", "redo_changed": redo_changed}
    runs = store.read_runs(out, earlier) if earlier else []
    competition = Competition.open(out, manifest, field, earlier, runs, repeats=repeats, **settings)
    competition.run(jobs, scheduler, lambda done, total: None)
    return stored(out)


def stored(out):
    setup = store.read_setup(out)
    return judge(setup, store.read_runs(out, setup)).runs


def verdicts(judged):
    return {(one.run.solver, one.run.instance): one.verdict for one in judged}


def calls(folder):
    return (folder / "calls").read_text().splitlines()


def alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def survivors(folder):
    """The processes that registered in `folder` and still run. At least one must have registered."""
    pids = [int(path.stem) for path in folder.glob("*.pid")]
    assert pids
    return list(filter(alive, pids))


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
