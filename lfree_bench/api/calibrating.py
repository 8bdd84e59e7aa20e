"""Size a family for a solver."""

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lfree_bench.api.inputs import as_systems
from lfree_bench.competition.entrants.entrant_file import find_entrants
from lfree_bench.competition.running.entrant_timer import entrant_timer
from lfree_bench.competition.running.workspace import close_workspace
from lfree_bench.errors import InputError, Interrupted
from lfree_bench.suites.calibration.bench import Bench, backend_timer
from lfree_bench.suites.calibration.ladder_recipe import write_ladder
from lfree_bench.suites.calibration.sizes import Calibration, find_ladder, find_size
from lfree_bench.suites.families.registry import FAMILIES


def calibrate(
    family: str,
    equations: Any,
    *,
    seconds: float = 10.0,
    backend: str = "auto",
    solver: str | os.PathLike[str] | None = None,
    task: str = "max",
    parameters: Mapping[str, Any] | None = None,
    samples: int = 1,
    max_n: int = 10_000,
    threads: int | None = None,
    seed: int = 0,
    ladder: int | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Calibration:
    """Grow a family's size `n` until `backend` needs `seconds`, by the median of `samples` runs.

    `parameters` are further keys of a recipe's table; an `n` among them is the size to start from.
    A decision is the "no" at the threshold, unless `sides` is "yes". `solver`, a built-in entrant or an
    entrant file, takes the place of `backend`. `ladder` asks for that many graded sizes, and `out` for
    a recipe of them.
    """
    sized = [name for name, known in FAMILIES.items() if "n" in known.parameters]
    if family not in sized:
        raise InputError(f"{family!r} is not a family with a size to grow; choose from {', '.join(sized)}")
    if not 0 < seconds < math.inf or samples < 1:
        raise InputError("calibration needs a positive number of seconds and at least one sample")
    if solver is not None and backend != "auto":
        raise InputError("calibrate a back end or an entrant, not both")
    if ladder is not None and ladder < 1:
        raise InputError(f"a ladder needs at least one size, not {ladder}")
    recipe = None if out is None else Path(out).expanduser()
    if recipe and (ladder is None or os.path.lexists(recipe)):
        raise InputError(f"{out} exists: choose another name" if ladder else "--out needs --ladder N")
    timer = backend_timer(backend, threads, seed)
    if solver is not None:
        [entrant] = find_entrants([solver])
        backend, timer = entrant.name, entrant_timer(entrant, threads or 1, seed)
    equation = [[str(system) for system in as_systems(equations)]]
    table = {**(parameters or {}), "family": family, "equation": equation, "task": task}
    first = FAMILIES[family].parameters["n"].one("n", {"n": 4} | table)
    bench = Bench(table=table, seconds=seconds, timer=timer, samples=samples, threads=threads, seed=seed)
    try:
        trials = find_size(bench.trial_at, first, max_n)
        sizes = find_ladder(bench.trial_at, trials, ladder) if ladder and trials else ()
    except Interrupted:
        raise KeyboardInterrupt from None  # it holds one run's result, which is no calibration
    finally:
        close_workspace()
    n = min((trial.n for trial in trials if not trial.solved), default=None)
    found = Calibration(n=n, seconds=seconds, backend=backend, trials=tuple(trials), ladder=sizes)
    if recipe and sizes:
        write_ladder(recipe, bench, found)
    return found
