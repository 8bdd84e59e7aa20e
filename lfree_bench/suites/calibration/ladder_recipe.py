"""A ladder of sizes, written as a recipe with its measured hardness beside it."""

import json
from pathlib import Path
from typing import Any

from lfree_bench.runtime.files import write_text
from lfree_bench.suites.calibration.bench import Bench
from lfree_bench.suites.calibration.sizes import Calibration
from lfree_bench.suites.families.registry import FAMILIES
from lfree_bench.suites.recipes.recipe import FORMAT
from lfree_bench.suites.stored.hardness import hardness_path, write_hardness

_EFFORT = 100_000_000


def _toml(value: Any) -> str:
    """Numbers, truth values, text and lists of them are written in TOML as in JSON."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(inner)}" for key, inner in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False, default=str)


def write_ladder(path: Path, bench: Bench, found: Calibration) -> None:
    """With the same seed and keys, the recipe makes the very instances that were timed."""
    family = FAMILIES[bench.table["family"]]
    table = {"family": family.name, **bench.table}
    if family.seeded and bench.samples > 1:
        table["copies"] = bench.samples
    if table["task"] == "decide" and "at_least" not in table:
        table |= {"sides": "yes" if table.get("sides") == "yes" else "no", "compute": True}
        table |= {} if family.graphs else {"backend": "auto"}
    lines = [f"# Graded for {_toml(found.backend)} by lfree calibrate.", f"format = {FORMAT}"]
    lines += [
        'name = "ladder"',
        f"seed = {bench.seed}",
        f"effort = {_EFFORT:_}  # search nodes to spend on each answer",
    ]
    trials = {trial.n: trial for trial in found.trials}
    for rung, n in enumerate(found.ladder, 1):
        took = f"{trials[n].seconds:.2f} s" if trials[n].solved else f"over {found.seconds:g} s"
        keys = table | {"n": n, "tier": f"rung-{rung}"}
        lines += ["", f"[[instances]]  # {took}", *(f"{key} = {_toml(value)}" for key, value in keys.items())]
    write_text(path, "\n".join([*lines, ""]))
    timings = {key: {found.backend: timing} for key, timing in bench.timings.items()}
    write_hardness(hardness_path(path), "wall-clock seconds, from lfree calibrate", timings)
