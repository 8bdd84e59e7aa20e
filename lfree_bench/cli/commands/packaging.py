"""`lfree package`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.output import print_json


def package(
    suite: Annotated[Path, Argument(metavar="SUITE_DIR", help="A folder with a manifest.json.")],
    competition: Annotated[str, Option("--for", metavar="NAME", help="sat, maxsat or mc.")],
    out: Annotated[Path, Option("--out", metavar="DIR", help="The folder for the archive.")],
    authors: Annotated[
        list[str] | None, Option("--author", metavar="NAME", help="For the description. May be repeated.")
    ] = None,
    licence: Annotated[str, Option("--licence", "--license", help="The files' licence.")] = "CC-BY-4.0",
    force: Annotated[bool, Option("--force", help="Replace files that are already there.")] = False,
    as_json: options.Json = False,
) -> None:
    """Example: lfree package suite --for maxsat --out submission

    Pack a suite for the SAT, MaxSAT or Model Counting competition.
    """
    from lfree_bench.api import packaging

    archive = packaging.package(
        suite, competition=competition, out=out, authors=authors or (), licence=licence, force=force
    )
    if as_json:
        print_json({"archive": str(archive), "description": str(archive.with_name("description.tex"))})
    else:
        print(f"Archive: {archive}\nDescription, for pdflatex: {archive.with_name('description.tex')}")


def register(app: typer.Typer) -> None:
    app.command()(package)
