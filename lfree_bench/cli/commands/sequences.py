"""`lfree sequence` and `lfree audit`."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit, print_json
from lfree_bench.cli.printed_results import assumption_lines, conclude, lines
from lfree_bench.cli.progress import Status, duration
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.results import SequenceResult


def _closing_lines(result: SequenceResult) -> Iterator[str]:
    """As comments, so that the whole output is a b-file."""
    yield from (f"# {line}" for line in assumption_lines(result.assumptions))
    if result.confirmed_by:
        yield f"# every term above is confirmed by {result.confirmed_by}"
    if result.confirmation == "unconfirmed":
        yield "# the next term is unconfirmed, and is left out"
    elif result.status == "stopped":
        yield "# stopped before the next term was proved"


def sequence(
    to: Annotated[int, Option("--to", metavar="N", help="The last n.")],
    equations: options.Equations = None,
    what: Annotated[str, Option("--what", metavar="WHAT", help="max, count, maximum or maximal.")] = "max",
    distinct: options.Distinct = False,
    cyclic: Annotated[bool, Option("--mod", help="Work in Z_n for each n. Takes no value here.")] = False,
    b_file: Annotated[str | None, Option("--b-file", metavar="FILE", help="Write an OEIS b-file.")] = None,
    plot: Annotated[str | None, Option("--plot", metavar="FILE", help="Draw a .png, .svg or .pdf.")] = None,
    backend: options.Backend = "auto",
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    confirm: options.Confirm = False,
    estimate: options.Estimate = False,
    assume: options.Assume = None,
    ledger: options.Ledger = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree sequence -e ap3 --to 60

    Print the answer for 1..n for each n, as soon as it is proved.
    """
    from lfree_bench.api import long_runs, sequences

    shared: dict[str, Any] = {
        "to": to,
        "what": what,
        "distinct": distinct,
        "cyclic": cyclic,
        "assume": assume,
    }
    shared |= {"time_limit": time_limit, "threads": threads, "seed": seed}
    if estimate:
        options.require_search(backend, confirm)
        conclude(lambda _: long_runs.estimate(equations, **shared), as_json)
    shared |= {
        "backend": backend,
        "ledger": ledger,
        "scheduler": scheduler,
        "confirm": confirm,
        "b_file": b_file,
        "plot": plot,
    }

    def compute(status: Status) -> SequenceResult:
        def on_term(n: int, value: int) -> None:
            status.text = f"n = {n + 1}"
            if not as_json:
                print(n, to_decimal(value), flush=True)

        return sequences.sequence(equations, on_term=on_term, on_parts=status.parts, **shared)

    conclude(compute, as_json, _closing_lines)


def audit(
    ledger: Annotated[str, Argument(metavar="LEDGER", help="The file of a run with --ledger.")],
    sample: Annotated[int, Option("--sample", metavar="PARTS", help="How many parts to walk again.")] = 8,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree audit run.jsonl --sample 20

    Check that a ledger covers its whole search, and walk a random sample of it again.
    Exits with 3 if work is missing, and with 1 if a part comes out differently.
    """
    from lfree_bench.api import long_runs

    found = long_runs.audit(ledger, sample=sample, threads=threads, seed=seed, scheduler=scheduler)
    if as_json:
        print_json(found.to_json())
    else:
        reach = f" to n = {terms[-1].n}" if (terms := getattr(found.result, "terms", None)) else ""
        print(f"complete{reach}" if found.complete else f"incomplete: {found.gap}")
        print(f"{found.parts:,} parts, {found.nodes:,} nodes, {duration(found.core_seconds)} of one core")
        print(f"{found.rerun} parts were walked again, and agree")
        for line in lines(found.result) if found.result else ():
            print(line)
        for line in _closing_lines(found.result) if isinstance(found.result, SequenceResult) else ():
            print(line)
    raise typer.Exit(Exit.ANSWERED if found.complete else Exit.STOPPED)


def register(app: typer.Typer) -> None:
    app.command()(sequence)
    app.command()(audit)
