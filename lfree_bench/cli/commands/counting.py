"""`lfree count`."""

from typing import Annotated, Any

import typer
from typer import Option

from lfree_bench.cli import options
from lfree_bench.cli.printed_results import conclude


def count(
    elements: options.Elements,
    equations: options.Equations = None,
    by_size: Annotated[bool, Option("--by-size", help="Give the count for each size too.")] = False,
    maximum: Annotated[bool, Option("--maximum", help="Count those of the largest size.")] = False,
    maximal: Annotated[bool, Option("--maximal", help="Count those to which nothing can be added.")] = False,
    approx: Annotated[
        bool, Option("--approx", help="Approximate the count, with a stated tolerance.")
    ] = False,
    list_sets: Annotated[bool, Option("--list", help="List the maximum sets, one on each line.")] = False,
    distinct: options.Distinct = False,
    modulus: options.Modulus = None,
    backend: options.Backend = "auto",
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    confirm: options.Confirm = False,
    estimate: options.Estimate = False,
    ledger: options.Ledger = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree count -e sum-free 1..30

    Count the free subsets, the empty one included.
    """
    from lfree_bench.api import counting, long_runs

    shared: dict[str, Any] = {
        "distinct": distinct,
        "modulus": modulus,
        "time_limit": time_limit,
        "threads": threads,
        "seed": seed,
    }
    kinds = {
        "by_size": by_size,
        "maximum": maximum,
        "maximal": maximal,
        "approx": approx,
        "list_sets": list_sets,
    }
    if estimate:
        options.require_search("approxmc" if approx else backend, confirm)
        what = counting.quantity(**kinds)
        conclude(lambda _: long_runs.estimate(equations, elements, what=what, **shared), as_json)
    shared |= {"backend": backend, "ledger": ledger, "scheduler": scheduler, "confirm": confirm, **kinds}
    conclude(lambda status: counting.count(equations, elements, on_parts=status.parts, **shared), as_json)


def register(app: typer.Typer) -> None:
    app.command()(count)
