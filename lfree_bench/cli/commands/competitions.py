"""`lfree compete`, `lfree report` and `lfree solvers`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit, note, print_json, progress_bar
from lfree_bench.errors import Interrupted

if TYPE_CHECKING:
    from lfree_bench.reports.competition_report import CompetitionResult

_MOST_LISTED = 10

RankBy = Annotated[
    str | None, Option(metavar="wall|cpu", help="The clock for PAR-2 and plots. Default: wall.")
]


def compete(
    suite: Annotated[
        Path,
        Argument(metavar="SUITE_DIR", help="A suite from `lfree generate`, or a folder of instance files."),
    ],
    out: Annotated[Path, Option(metavar="DIR", help="Where results and reports go.")],
    solver: Annotated[
        list[str] | None,
        Option(
            metavar="NAME_OR_TOML",
            help="An entrant; repeat for more. Default: those stored, or all installed.",
        ),
    ] = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="Wall-clock time for each run. Default: 60.")
    ] = None,
    cpu_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="CPU time for each run. Default: time limit x threads.")
    ] = None,
    memory_limit: Annotated[
        str | None, Option(metavar="SIZE", help="Memory for each run. Default: 4G.")
    ] = None,
    output_limit: Annotated[
        str | None, Option(metavar="SIZE", help="Output of each run. Default: 8M.")
    ] = None,
    grace: Annotated[
        float | None, Option(metavar="SECONDS", help="Time from SIGTERM to SIGKILL. Default: 1.")
    ] = None,
    threads: Annotated[int | None, Option(help="Cores for each run. Default: 1.")] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    seed: Annotated[
        int | None, Option(help="Orders the runs, and fills {seed} in an entrant's command. Default: 0.")
    ] = None,
    repeats: Annotated[
        int | None,
        Option(
            metavar="N", help="Runs of each entrant on each instance, each with the next seed. Default: 1."
        ),
    ] = None,
    rank_by: RankBy = None,
    redo_changed: Annotated[
        bool, Option("--redo-changed", help="Discard stored runs whose limits, entrant or instance changed.")
    ] = False,
    remove: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Delete a stored entrant and its runs; repeat for more."),
    ] = None,
    task: Annotated[
        str | None, Option(metavar="max|count", help="For instance files with no threshold. Default: max.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree compete suite --solver rc2 --solver mine.toml --time-limit 10 --out results

    Run solvers on a suite, check their answers and rank them. The same command resumes, and a setting
    that is left out keeps the value it has in DIR. Exits with 1 if an entrant or the suite is wrong.
    """
    from lfree_bench.api import competing

    try:
        with progress_bar("Running") as progress:
            result = competing.compete(
                suite,
                out=out,
                solvers=solver,
                time_limit=time_limit,
                cpu_limit=cpu_limit,
                memory_limit=memory_limit,
                output_limit=output_limit,
                grace=grace,
                threads=threads,
                jobs=jobs,
                scheduler=scheduler,
                seed=seed,
                repeats=repeats,
                rank_by=rank_by,
                redo_changed=redo_changed,
                remove=remove,
                task=task,
                progress=progress,
            )
    except Interrupted as stop:
        _show(cast("CompetitionResult", stop.result), as_json)
        raise typer.Exit(Exit.INTERRUPTED) from None
    _show(result, as_json)
    if result.disqualified or result.suite_faults:
        raise typer.Exit(Exit.DISAGREED)


def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="The --out of `compete` or `check`.")],
    rank_by: RankBy = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree report results

    Rebuild the tables, plots and page of a competition or a check. Nothing is run.
    """
    from lfree_bench.api import reporting
    from lfree_bench.reports.competition_report import CompetitionResult

    result = reporting.report(folder, rank_by=rank_by)
    if isinstance(result, CompetitionResult):
        _show(result, as_json)
    elif as_json:
        print_json({"report": str(folder / "report.html")})
    else:
        print(f"Report: {folder / 'report.html'}")


def solvers(as_json: options.Json = False) -> None:
    """Example: lfree solvers

    List the back ends (for --backend) and the entrants (for --solver), with what is installed.
    """
    from lfree_bench.api import competing
    from lfree_bench.reports.terminal import text_table

    table = competing.solvers()
    groups = {kind: table[table["kind"] == kind].drop(columns="kind") for kind in ("backend", "entrant")}
    if as_json:
        print_json({f"{kind}s": group.to_dict("records") for kind, group in groups.items()})
        return
    for title, group in zip(("Back ends (--backend)", "\nEntrants (--solver)"), groups.values(), strict=True):
        installed = ("no: needs " + group["missing"]).mask(group["installed"], "yes")
        shown = group.assign(tasks=group["tasks"].str.join(" "), installed=installed).drop(columns="missing")
        print(f"{title}\n{text_table(shown)}")


def _show(result: "CompetitionResult", as_json: bool) -> None:
    from lfree_bench.reports.rankings import readable_ranking
    from lfree_bench.reports.terminal import text_table

    for verdict in ("wrong", "error"):
        runs = result.results[result.results["verdict"] == verdict]
        for run in runs.head(_MOST_LISTED).itertuples():
            note(f"{verdict}: {run.solver} on {run.instance}: {run.detail}")
        if len(runs) > _MOST_LISTED:
            note(f"{verdict}: {len(runs) - _MOST_LISTED} more runs; see results.csv")
    if as_json:
        print_json(result.to_json())
        return
    clock = "CPU" if result.rank_by == "cpu" else "wall-clock"
    for task, ranking in result.ranking.groupby("task", sort=False):
        print(f"{task}: {ranking['instances'].iloc[0]} instances, {clock} seconds")
        table = text_table(readable_ranking(ranking.drop(columns=["task", "instances"])))
        print(table, *result.notes[str(task)], sep="\n", end="\n\n")
    for instance, fault in result.suite_faults.items():
        print(f"Fault of the suite in {instance}: {fault}")
    if result.not_run:
        print(f"Unfinished: {result.not_run} runs are still to do, and are left out of the scores.")
    print(f"Report: {result.folder / 'report.html'}")


def register(app: typer.Typer) -> None:
    for command in (compete, report, solvers):
        app.command()(command)
