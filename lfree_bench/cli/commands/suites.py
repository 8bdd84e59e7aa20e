"""`lfree generate` and `lfree verify-suite`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit, print_json, progress_bar


def generate(
    recipe: Annotated[
        str, Argument(metavar="RECIPE", help="smoke, standard, contest, challenge, or a TOML file.")
    ],
    out: Annotated[Path, Option("--out", metavar="DIR", help="The suite's folder.")],
    seed: Annotated[int | None, Option("--seed", help="Use this seed in place of the recipe's.")] = None,
    tiers: Annotated[
        list[str] | None, Option("--tier", metavar="NAME", help="Make only this tier. May be repeated.")
    ] = None,
    blind: Annotated[
        Path | None, Option("--blind", metavar="DIR", help="Also write a copy without the answers.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace a suite that is already there.")] = False,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree generate smoke --out suite

    Make a benchmark suite from a recipe. Run the same command again to resume.
    """
    from lfree_bench.api import generating

    with progress_bar("generating") as progress:
        suite = generating.generate(
            recipe,
            out=out,
            seed=seed,
            tiers=tiers,
            blind=blind,
            force=force,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    if as_json:
        print_json({"folder": str(suite.folder), **suite.to_json()})
        return
    tasks = Counter(entry.task for entry in suite.instances)
    known = sum(entry.answer is not None for entry in suite.instances)
    by_task = ", ".join(f"{number} {task}" for task, number in tasks.items())
    print(f"{suite.folder}: {len(suite.instances)} instances ({by_task}), {known} with known answers")


def verify_suite(
    folder: Annotated[Path, Argument(metavar="SUITE_DIR", help="A folder with a manifest.json.")],
    solve: Annotated[
        float | None,
        Option("--solve", metavar="SECONDS", help="Also solve each instance again, for this long at most."),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree verify-suite suite

    Check a suite's hashes and witnesses. Exits with 1 on any fault.
    """
    from lfree_bench.api import generating

    with progress_bar("verifying") as progress:
        found = generating.verify_suite(folder, solve_seconds=solve, progress=progress)
    if as_json:
        print_json(found.to_json())
    else:
        for fault in found.faults:
            print(fault)
        again = "" if solve is None else f", {found.resolved} answers found again"
        proved = f", {found.proved} answers proved with no solver" if found.proved else ""
        print(
            f"{'ok' if found.ok else 'FAULTY'}: {found.instances} instances, {found.files} hashes, "
            f"{found.witnesses} witnesses{proved}{again}"
        )
    if not found.ok:
        raise typer.Exit(Exit.DISAGREED)


def register(app: typer.Typer) -> None:
    app.command("generate")(generate)
    app.command("verify-suite")(verify_suite)
