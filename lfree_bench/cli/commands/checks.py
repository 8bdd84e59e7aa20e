"""`lfree check`."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.commands.reductions import NAMES, Gadget, Proportion
from lfree_bench.cli.output import Exit, note, print_json, progress_bar
from lfree_bench.errors import InputError, Interrupted

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS, _MOST_REASONS = 40, 10


def check(
    graphs: Annotated[
        list[str] | None,
        Argument(metavar="[GRAPH]...", help="Files or names. Default: a built-in selection."),
    ] = None,
    equations: options.Equations = None,
    reduction: Annotated[
        list[str] | None,
        Option(
            metavar="R",
            help=f"{NAMES}; or FILE.py:NAME, your own function f(graph, equation) -> (elements, offset). "
            "Repeat for more. Default: max, or all five without a GRAPH.",
        ),
    ] = None,
    out: Annotated[Path, Option(metavar="DIR", help="For results.csv and report.html.")] = Path(
        "check-results"
    ),
    proportion: Proportion = None,
    gadget: Gadget = None,
    complement: options.Complement = False,
    independence_number: Annotated[
        list[int] | None,
        Option(metavar="K", help="A known value, to use in place of solving the graph. One for each graph."),
    ] = None,
    backend: options.Backend = "auto",
    time_limit: Annotated[
        float,
        Option(
            metavar="SECONDS",
            help="For each side of each case; 0 checks the structure alone. "
            "Building a set, and its structure, each get at least 60.",
        ),
    ] = 60.0,
    threads: options.Threads = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Example: lfree check petersen cubic:60 -e "x+y=z" -e sidon --out results

    Reduce each graph for each equation, answer the set, and compare with the graph's own answer.
    Exits with 1 on a mismatch, 3 if a case is undecided, and 2 if the reductions cover none of the cases.
    Each case is stored as it ends, and the same command resumes a run that was stopped.
    """
    from lfree_bench.api import checking
    from lfree_bench.reports.check_tables import tally

    try:
        # What a user's function prints must not mix with the results.
        with progress_bar("Checking") as progress, redirect_stdout(sys.stderr):
            results = checking.check(
                graphs,
                equations,
                reductions=reduction,
                out=out,
                proportion=proportion,
                gadget=gadget,
                complement=complement,
                independence_number=independence_number,
                backend=backend,
                time_limit=time_limit,
                threads=threads,
                jobs=jobs,
                scheduler=scheduler,
                seed=seed,
                progress=progress,
            )
    except Interrupted as stop:
        _show(stop.result, out, as_json)
        note("interrupted; run the same command again to resume")
        raise typer.Exit(Exit.INTERRUPTED) from None
    counts = tally(results)
    if counts["not-applicable"] == len(results):
        raise InputError(results["detail"].iloc[0])
    _show(results, out, as_json)
    if counts["mismatch"] or counts["undecided"]:
        raise typer.Exit(Exit.DISAGREED if counts["mismatch"] else Exit.STOPPED)


def _show(results: "pd.DataFrame", out: Path, as_json: bool) -> None:
    from lfree_bench.reports import check_tables as tables
    from lfree_bench.reports.terminal import text_table

    if as_json:
        rows = tables.json_rows(results)
        print_json({"verdicts": tables.tally(results), "cases": rows, "report": str(out / "report.html")})
        return
    table = results[tables.BRIEF] if len(results) <= _MOST_ROWS else tables.summary_table(results)
    print(text_table(table), end="\n\n")
    # Among many cases, the counterexamples say all that the mismatches would.
    listed = results if len(results) <= _MOST_ROWS else results[results["counterexample"].isna()]
    for verdict in ("mismatch", "undecided", "not-applicable"):
        _show_reasons(verdict, listed[listed["verdict"] == verdict])
    if not (results["verdict"] == "mismatch").any():
        _show_reasons("match", results[(results["verdict"] == "match") & (results["structure"] == "fails")])
    for found in tables.counterexamples(results):
        print(f"Smallest counterexample to {found.reduction} for {found.equation} (graph6 {found.graph6}):")
        print("".join(f"  {fact}\n" for fact in found.facts))
    print(tables.headline(results))
    print(f"Report: {out / 'report.html'}")


def _show_reasons(verdict: str, cases: "pd.DataFrame") -> None:
    """A reason that many cases share, such as an error in a user's function, is given once."""
    from lfree_bench.reports.check_tables import own_reason

    groups = list(cases.groupby(cases["detail"].map(own_reason), sort=False))
    for reason, group in groups[:_MOST_REASONS]:
        case, others = group.iloc[0], f" and {len(group) - 1:,} more" if len(group) > 1 else ""
        print(f"{verdict}: {case['graph']}, {case['equation']}, {case['reduction']}{others}: {reason}")
    if rest := sum(len(group) for _, group in groups[_MOST_REASONS:]):
        print(f"{verdict}: {rest:,} more; see results.csv")


def register(app: typer.Typer) -> None:
    app.command()(check)
