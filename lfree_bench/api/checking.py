"""Check reductions against the graph's own answers."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from typing import Any

import pandas as pd

from lfree_bench.api.inputs import as_systems
from lfree_bench.api.reducing import listed, optional_set
from lfree_bench.backends.registry import BACKENDS, get_backend
from lfree_bench.checks import default_cases
from lfree_bench.checks.case_runner import CHECKS, run_case
from lfree_bench.checks.cases import Case, Outcome, Settings
from lfree_bench.errors import InputError, Interrupted, OutputError
from lfree_bench.formats.graphs import NamedGraph, load_graphs
from lfree_bench.model.graph import Graph
from lfree_bench.model.parsing import parse_proportion
from lfree_bench.reductions.registry import get_reduction
from lfree_bench.reductions.section5_proportion.proportion_reduction import require_proportion
from lfree_bench.reports.check_tables import results_table
from lfree_bench.runtime.control import Control, available_cores
from lfree_bench.runtime.jobs import run_jobs


def check(
    graphs: Any = None,
    equations: Any = None,
    *,
    reductions: str | Iterable[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    proportion: str | float | Fraction | None = None,
    gadget: Any = None,
    complement: bool = False,
    backend: str = "auto",
    time_limit: float | None = 60.0,
    threads: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
) -> pd.DataFrame:
    """Run each reduction on each graph and equation, and compare the set's answer with the graph's.

    Returns the rows of results.csv, and with `out` writes that file and report.html there. A graph is a
    file, a name or a networkx graph. Given graphs get the `max` reduction unless others are named; with no
    graphs, a built-in selection gets all five. `time_limit` holds for each side of each case. Cases run one
    at a time unless `jobs` or `scheduler` is given. On Ctrl-C, `Interrupted.result` holds the table, with
    the unfinished cases `undecided`.

    >>> check("petersen", "x+y=z")[["expected", "found", "verdict"]].values.tolist()
    [[4, 4, 'match']]
    """
    sources = listed(graphs)
    names = list(dict.fromkeys(listed(reductions))) or (["max"] if sources else list(default_cases.BUILT_IN))
    for name in names:
        get_reduction(name)
    if "proportion" not in names and (proportion is not None or gadget is not None):
        raise InputError("--proportion and --gadget apply only with --reduction proportion")
    share = None if proportion is None else parse_proportion(proportion)
    if "proportion" in names:
        share = require_proportion(
            default_cases.PROPORTION if share is None and not listed(reductions) else share
        )
    tasks = [CHECKS[name][1] for name in names]
    get_backend(
        backend, next((t for t in tasks if backend in BACKENDS and t in BACKENDS[backend].tasks), tasks[0])
    )
    Control(time_limit, threads)  # refuses bad values before any work
    if jobs is None and scheduler is None:
        jobs = 1
    settings = Settings(
        backend=backend,
        time_limit=time_limit,
        threads=threads or (1 if scheduler else max(1, available_cores() // max(1, jobs or 1))),
        seed=seed,
        proportion=share,
        gadget=optional_set(gadget),
    )
    cases = list(_cases(sources, listed(equations), names, complement, settings))
    folder = None if out is None else _prepared(Path(out).expanduser())

    outcomes = {id(case): Outcome.of(case, "the run was interrupted") for case in cases}
    try:
        with closing(run_jobs(run_case, cases, jobs=jobs, scheduler=scheduler)) as finished:
            for done, (case, outcome) in enumerate(finished, 1):
                outcomes[id(case)] = outcome
                if progress:
                    progress(done, len(cases))
    except KeyboardInterrupt:
        raise Interrupted(_results(folder, settings, list(outcomes.values()))) from None
    return _results(folder, settings, list(outcomes.values()))


def _cases(
    sources: list[Any], equations: list[Any], names: list[str], complement: bool, settings: Settings
) -> Iterator[Case]:
    def load(chosen: Iterable[Any]) -> dict[str, Graph]:
        loaded = (load_graphs(source, complement=complement, seed=settings.seed) for source in chosen)
        return _by_distinct_name(graph for graphs in loaded for graph in graphs)

    given = load(sources)
    for name in names:
        usual_graphs, usual_equations = default_cases.BUILT_IN[name]
        systems = as_systems(
            equations or (default_cases.EQUATIONS_FOR_GIVEN_GRAPHS if given else usual_equations)
        )
        for title, graph in (given or load(usual_graphs)).items():
            yield from (Case(title, graph, system, name, settings) for system in systems)


def _by_distinct_name(graphs: Iterable[NamedGraph]) -> dict[str, Graph]:
    """Files in different folders, or unnamed graphs, must not share a row of the report."""
    uses: Counter[str] = Counter()
    named: dict[str, Graph] = {}
    for graph in graphs:
        title = graph.name
        while title in named:
            uses[graph.name] += 1
            title = f"{graph.name} ({uses[graph.name] + 1})"
        named[title] = Graph(tuple(range(len(graph.graph))), Graph.of(graph.graph).edges)
    return named


def _prepared(folder: Path) -> Path:
    """Find out before the run, not after it, that its results cannot go there."""
    if (folder / "competition.json").exists():
        raise InputError(
            f"{folder} holds a competition, whose results would be overwritten: use another folder"
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"cannot make the folder {folder}: {error.strerror}") from None
    if not os.access(folder, os.W_OK):
        raise OutputError(f"cannot write to the folder {folder}")
    return folder


def _results(folder: Path | None, settings: Settings, outcomes: list[Outcome]) -> pd.DataFrame:
    if folder is None:
        return results_table(outcomes)
    from lfree_bench.reports import check_report

    stored = {
        "backend": settings.backend,
        "time_limit": None if settings.time_limit == float("inf") else settings.time_limit,
        "threads": settings.threads,
        "seed": settings.seed,
        "proportion": settings.proportion and str(settings.proportion),
    }
    return check_report.write(folder, stored, outcomes)
