"""`lfree stress`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit, print_json
from lfree_bench.errors import Interrupted

if TYPE_CHECKING:
    from lfree_bench.api.stressing import StressResult


def stress(
    entrant: Annotated[str, Argument(metavar="ENTRANT", help="A built-in entrant, or an entrant file.")],
    out: Annotated[Path, Option(metavar="DIR", help="Where the smallest failure goes.")],
    time_limit: Annotated[float, Option(metavar="SECONDS", help="Stop looking after this long.")] = 30,
    cases: Annotated[int, Option(metavar="N", help="Stop looking after this many instances.")] = 500,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Example: lfree stress mine.toml --out failure

    Look for a small instance on which a solver is wrong or crashes. Exits with 1 if there is one, and with
    3 if the solver gave no answer that could be confirmed.
    """
    from lfree_bench.api import stressing

    try:
        result = stressing.stress(entrant, out=out, time_limit=time_limit, cases=cases, seed=seed)
    except Interrupted as stop:
        _show(cast("StressResult", stop.result), as_json)
        raise typer.Exit(Exit.INTERRUPTED) from None
    _show(result, as_json)
    if result.failed:
        raise typer.Exit(Exit.DISAGREED)
    # A heuristic claims nothing, but its subsets were checked; that is as much as it can pass.
    if not (result.verdicts.get("correct") or result.subsets_checked):
        raise typer.Exit(Exit.STOPPED)


def _show(result: "StressResult", as_json: bool) -> None:
    if as_json:
        print_json(result.to_json())
        return
    tally = ", ".join(f"{number} {verdict}" for verdict, number in result.verdicts.items())
    print(f"{result.entrant} on {sum(result.verdicts.values())} instances: {tally or 'none finished'}")
    if not result.instance:
        checked = result.verdicts.get("correct") or result.subsets_checked
        print("No failure was found." if checked else "It gave no answer that could be confirmed.")
        return
    problem, at_least = result.instance.problem, result.instance.at_least
    question = result.task if at_least is None else f"at least {at_least}"
    rules = "; ".join(map(str, problem.systems)) + " (distinct)" * problem.distinct
    rules += f" in Z_{problem.modulus}" if problem.modulus else ""
    print(f"{result.verdict}: {result.detail}")
    print(f"{question} for {rules} on {{{', '.join(map(str, problem.elements))}}}")
    if not result.minimal:
        print("Shrinking stopped early, so a smaller instance may fail too.")
    print("Kept:", *dict.fromkeys(result.files.values()))


def register(app: typer.Typer) -> None:
    app.command()(stress)
