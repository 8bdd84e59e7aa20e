"""Check reductions against the graph's own answers."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, nullcontext
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from lfree_bench.api.inputs import as_systems
from lfree_bench.api.reducing import listed, optional_set
from lfree_bench.backends.registry import BACKENDS, get_backend
from lfree_bench.checks import default_cases
from lfree_bench.checks.case_runner import CHECKS
from lfree_bench.checks.cases import Case, Outcome, Settings
from lfree_bench.checks.check_run import CheckRun
from lfree_bench.checks.user_reduction import UserReduction, is_users
from lfree_bench.errors import InputError, Interrupted
from lfree_bench.formats.graphs import load_graphs
from lfree_bench.formats.numerals import as_integer
from lfree_bench.model.graph import Graph
from lfree_bench.model.parsing import parse_proportion
from lfree_bench.reductions.registry import get_reduction
from lfree_bench.reductions.section5_proportion.proportion_reduction import require_proportion
from lfree_bench.reports.check_folder import CheckFolder
from lfree_bench.reports.check_tables import results_table
from lfree_bench.runtime.control import Control, available_cores

Named = TypeVar("Named")


def check(
    graphs: Any = None,
    equations: Any = None,
    *,
    reductions: str | Callable[..., Any] | Iterable[str | Callable[..., Any]] | None = None,
    out: str | os.PathLike[str] | None = None,
    proportion: str | float | Fraction | None = None,
    gadget: Any = None,
    complement: bool = False,
    independence_number: int | Iterable[int] | None = None,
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
    graphs, a built-in selection gets all five. `time_limit` holds for each side of each case, and `structure`
    is reported even if it runs out. A known `independence_number`, one for each graph, replaces that side.

    A reduction may be your own function, or "FILE.py:NAME". `f(graph, equation)` gets a networkx graph on
    0..n-1 and the equation as text, and returns `(elements, offset)`, claiming that the largest free subset
    is the independence number plus `offset`. With no graphs it is tried on all small and some larger ones.

    Cases run one at a time unless `jobs` or `scheduler` is given. On Ctrl-C, `Interrupted.result` holds the
    table, with the unfinished cases `undecided`. After that or any kill, the same call resumes from `out`.

    >>> check("petersen", "x+y=z")[["expected", "found", "verdict"]].values.tolist()
    [[4, 4, 'match']]
    """
    sources = listed(graphs)
    names, users = _reductions(listed(reductions) or (["max"] if sources else list(default_cases.BUILT_IN)))
    if "proportion" not in names and (proportion is not None or gadget is not None):
        raise InputError("--proportion and --gadget apply only with --reduction proportion")
    share = None if proportion is None else parse_proportion(proportion)
    if "proportion" in names:
        share = require_proportion(
            default_cases.PROPORTION if share is None and not listed(reductions) else share
        )
    tasks = ["max" if name in users else CHECKS[name][1] for name in names]
    get_backend(
        backend, next((t for t in tasks if backend in BACKENDS and t in BACKENDS[backend].tasks), tasks[0])
    )
    Control(time_limit, threads)  # refuses bad values before any work
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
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
    given = _load(sources, complement, seed)
    known = _known_numbers(listed(independence_number), given, names)
    run = CheckRun(list(_cases(given, known, listed(equations), names, complement, settings)), users)
    stored = {
        "backend": backend,
        "time_limit": None if time_limit == float("inf") else time_limit,
        "threads": settings.threads,
        "seed": seed,
        "proportion": share and str(share),
    }
    with nullcontext() if out is None else closing(CheckFolder(Path(out).expanduser())) as folder:
        results = _Results(run.cases, folder, progress)
        if folder:
            folder.start(run.identity, stored, results.outcomes)
        try:
            run.run(results, jobs, scheduler)
        except KeyboardInterrupt:
            raise Interrupted(results.table()) from None
        if folder:
            folder.finish(stored, results.outcomes)
        return results.table()


class _Results:
    """The outcomes so far, in memory and, if there is a folder, on disk."""

    def __init__(
        self, cases: Iterable[Case], folder: CheckFolder | None, progress: Callable[[int, int], None] | None
    ) -> None:
        self.outcomes = [Outcome.of(case, "the run was interrupted") for case in cases]
        self._folder, self._progress, self._ended = folder, progress, set[int]()

    def earlier(self, key: str) -> Outcome | None:
        return self._folder.earlier.get(key) if self._folder else None

    def keep(self, index: int, key: str | None, outcome: Outcome) -> None:
        self.outcomes[index] = outcome
        if self._folder:
            self._folder.append(index, key, outcome)
        if self._progress and index not in self._ended:
            self._ended.add(index)
            self._progress(len(self._ended), len(self.outcomes))

    def table(self) -> pd.DataFrame:
        if self._folder is None:
            return results_table(self.outcomes)
        from lfree_bench.reports import check_report

        return check_report.rebuild(self._folder.path)


def _reductions(given: list[Any]) -> tuple[list[str], dict[str, UserReduction]]:
    """The name of each, and the users' own by name."""
    distinct = [one for i, one in enumerate(given) if one not in given[:i]]
    loaded = [UserReduction.of(one) for one in distinct if is_users(one)]
    users = _by_distinct_name(((user.name, user) for user in loaded), taken=CHECKS)
    titles = iter(users)
    return [next(titles) if is_users(one) else get_reduction(one).name for one in distinct], users


def _load(sources: Iterable[Any], complement: bool, seed: int) -> dict[str, Graph]:
    loaded = (named for source in sources for named in load_graphs(source, complement=complement, seed=seed))
    return _by_distinct_name(
        (named.name, Graph(tuple(range(len(named.graph))), Graph.of(named.graph).edges)) for named in loaded
    )


def _known_numbers(numbers: list[Any], graphs: Mapping[str, Graph], names: list[str]) -> dict[str, int]:
    if not numbers:
        return {}
    if names == ["count"]:
        raise InputError("--independence-number does not apply to the count reduction")
    if len(numbers) != len(graphs):
        raise InputError(f"give one --independence-number for each graph: {len(graphs)}, not {len(numbers)}")
    known = {
        title: as_integer(n, "the independence number") for title, n in zip(graphs, numbers, strict=True)
    }
    for title, graph in graphs.items():
        if not min(1, graph.order) <= known[title] <= graph.order:
            raise InputError(f"{title} has {graph.order:,} vertices, so that is not its independence number")
    return known


def _cases(
    given: Mapping[str, Graph],
    known: Mapping[str, int],
    equations: list[Any],
    names: list[str],
    complement: bool,
    settings: Settings,
) -> Iterator[Case]:
    for name in names:
        graphs, usual_equations = given, tuple(default_cases.EQUATIONS_FOR_GIVEN_GRAPHS)
        if not given and name in default_cases.BUILT_IN:
            usual_graphs, usual_equations = default_cases.BUILT_IN[name]
            graphs = _load(usual_graphs, complement, settings.seed)
        elif not given:
            larger = _load(default_cases.LARGER_GRAPHS, complement, settings.seed)
            graphs = default_cases.small_graphs() | larger
        systems = as_systems(equations or usual_equations)
        for title, graph in graphs.items():
            yield from (Case(title, graph, system, name, settings, known.get(title)) for system in systems)


def _by_distinct_name(pairs: Iterable[tuple[str, Named]], taken: Iterable[str] = ()) -> dict[str, Named]:
    """Files in different folders, or unnamed graphs or functions, must not share a row of the report."""
    uses: Counter[str] = Counter()
    named: dict[str, Named] = {}
    for name, thing in pairs:
        title = name
        while title in named or title in taken:
            uses[name] += 1
            title = f"{name} ({uses[name] + 1})"
        named[title] = thing
    return named
