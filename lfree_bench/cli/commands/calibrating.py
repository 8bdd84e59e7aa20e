"""`lfree calibrate`."""

import tomllib
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit, note, print_json
from lfree_bench.errors import InputError


def calibrate(
    family: Annotated[
        str,
        Argument(metavar="FAMILY", help="One with a size n, such as interval, planted or gnp."),
    ],
    equations: options.Equations = None,
    seconds: Annotated[float, Option("--seconds", help="The time that the solver should need.")] = 10.0,
    backend: options.Backend = "auto",
    solver: Annotated[
        str | None,
        Option("--solver", metavar="ENTRANT", help="An entrant or its file, in place of a back end."),
    ] = None,
    task: Annotated[str, Option("--task", help="max, count, or decide (the no at the threshold).")] = "max",
    settings: Annotated[
        list[str] | None,
        Option("--set", metavar="KEY=VALUE", help="A key of a recipe's table, such as density=0.3."),
    ] = None,
    samples: Annotated[int, Option("--samples", help="Runs at each size; the median counts.")] = 1,
    max_n: Annotated[int, Option("--max-n", metavar="N", help="Give up beyond this size.")] = 10_000,
    ladder: Annotated[int | None, Option("--ladder", metavar="N", help="Also find N graded sizes.")] = None,
    out: Annotated[
        Path | None, Option("--out", metavar="RECIPE", help="Write the ladder as a recipe.")
    ] = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Example: lfree calibrate interval -e ap3 --backend rc2 --seconds 5

    Grow a family's size n until a solver needs the given time. Exits with 3 if no size is that hard.
    """
    from lfree_bench.api import calibrating

    found = calibrating.calibrate(
        family,
        equations,
        seconds=seconds,
        backend=backend,
        task=task,
        parameters=dict(map(_setting, settings or ())),
        samples=samples,
        max_n=max_n,
        threads=threads,
        seed=seed,
        solver=solver,
        ladder=ladder,
        out=out,
    )
    if as_json:
        print_json(found.to_json())
    else:
        print(f"{'n':>8} {'elements':>9} {'seconds':>9}")
        for trial in found.trials:
            time = f"{trial.seconds:.2f}" if trial.solved else f">{seconds:g}"
            print(f"{trial.n:>8} {trial.elements:>9} {time:>9}")
        if found.n is not None:
            print(f"n = {found.n} needs at least {seconds:g} s of {found.backend}")
        if found.ladder:
            print(f"ladder: {' '.join(map(str, found.ladder))}" + (f", in {out}" if out else ""))
    if found.n is None:
        note(f"no size that was tried needs {seconds:g} s")
        raise typer.Exit(Exit.STOPPED)


def _setting(text: str) -> tuple[str, Any]:
    key, equals, value = (part.strip() for part in text.partition("="))
    if not equals:
        raise InputError(f"--set takes KEY=VALUE, as in density=0.3, not {text!r}")
    try:
        return key, tomllib.loads(f"value = {value}")["value"]
    except ValueError:
        return key, value  # text needs no quotes on a command line


def register(app: typer.Typer) -> None:
    app.command()(calibrate)
