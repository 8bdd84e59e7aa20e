"""`lfree verify-proof`."""

from typing import Annotated

import typer

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit, print_json, progress_bar


def verify_proof(
    folder: Annotated[str, typer.Argument(metavar="DIR", help="A folder that solve --proof wrote.")],
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree verify-proof proof

    Check a proof folder from its files alone. Say what it proves; exit with 0 only if it holds.
    """
    from lfree_bench.api import proving

    with progress_bar("refutations") as progress:
        verdict = proving.verify_proof(folder, time_limit=time_limit, threads=threads, on_parts=progress)
    if as_json:
        print_json(verdict.to_json())
    else:
        print(f"{verdict.status}: {verdict.message}")
    raise typer.Exit({"proved": Exit.ANSWERED, "rejected": Exit.DISAGREED}.get(verdict.status, Exit.STOPPED))


def register(app: typer.Typer) -> None:
    app.command("verify-proof")(verify_proof)
