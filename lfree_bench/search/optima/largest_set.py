"""The largest independent set of any hypergraph: presolve, then one connected part at a time."""

from collections.abc import Callable

import numpy as np

from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Bounds, Progress, Report
from lfree_bench.search.optima.symmetries import Symmetries, restricted
from lfree_bench.search.splitting.explorer import Explorer
from lfree_bench.search.structure import elimination
from lfree_bench.search.structure.components import Vertices, split
from lfree_bench.search.structure.presolve import presolve

PartSolver = Callable[..., None]  # of a part and its bounds, and of `symmetries=` if it has any

_MOST_ENTRIES = 2**25  # of five bytes each
_REPORT_SECONDS = 0.1


def search_part(
    part: Hypergraph,
    bounds: Bounds,
    control: Control,
    explorer: Explorer,
    symmetries: Symmetries | None = None,
) -> None:
    """Settle `bounds` with our own kernels."""
    from lfree_bench.search.optima import turns

    if explorer.needs_trees or not turns.can_take(part):
        search_trees(part, bounds, control, explorer)
    else:
        turns.Turns(part, bounds, explorer, symmetries).advance(control)


def search_trees(part: Hypergraph, bounds: Bounds, control: Control, explorer: Explorer) -> None:
    """Settle `bounds` with trees alone, the same ones in every run."""
    if part.rank == 2:
        from lfree_bench.search.optima.graph_optimum import search_graph

        search_graph(part, bounds, control, explorer)
    else:
        from lfree_bench.search.optima.russian_dolls import search_dolls

        search_dolls(part, bounds, control, explorer)


class _Parts:
    """Adds up the bounds of the parts, and carries them back through the presolve."""

    def __init__(
        self, hypergraph: Hypergraph, at_least: int | None, control: Control, report: Report
    ) -> None:
        self.presolved = presolve(hypergraph, control)
        self.isolated, self.components = split(self.presolved.core)
        self.bounds = [Bounds(part.order) for part, _ in self.components]
        self.at_least, self.control, self.report = at_least, control, report
        self.solved = self.presolved.offset + len(self.isolated)  # the optimum outside the open parts
        self.source: str | None = None
        self._reported_at = 0.0

    def open(self, index: int) -> Bounds:
        """The last part need only make up what the others leave of a threshold."""
        part, copies = self.components[index]
        last = index == len(self.components) - 1
        wanted = (
            -((self.solved - self.at_least) // len(copies)) if last and self.at_least is not None else None
        )
        self.bounds[index] = Bounds(part.order, wanted, self._changed)
        return self.bounds[index]

    def symmetries_within(self, vertices: Vertices, symmetries: Symmetries | None) -> Symmetries | None:
        """Those of a part. What presolve did to its edges is symmetric unless it chose between equals."""
        if symmetries is None or not self.presolved.is_canonical:
            return None
        return restricted(symmetries, self.presolved.names[vertices])

    def _changed(self, progress: Progress) -> None:
        self.source = progress.source
        if self.control.elapsed > self._reported_at + _REPORT_SECONDS:
            self.publish()

    def publish(self) -> None:
        chosen, upper = [self.isolated], self.presolved.offset + len(self.isolated)
        for (part, copies), bounds in zip(self.components, self.bounds, strict=True):
            if bounds.best is None:
                bounds.best = part.greedy_independent_set()
            chosen.append(copies[:, list(bounds.best)].ravel())
            upper += len(copies) * bounds.upper
        self.report(Progress(self.presolved.lift(np.concatenate(chosen)), upper, self.source))
        self._reported_at = self.control.elapsed


def eliminate_if_narrow(part: Hypergraph, bounds: Bounds, control: Control) -> None:
    worthwhile = min(_MOST_ENTRIES, 2 ** min(30, 10 + part.order // 8))
    if bags := elimination.decompose(part, worthwhile, control):
        bounds.report(Progress(*elimination.largest_set(part, bags, control)))


def maximise(
    hypergraph: Hypergraph,
    at_least: int | None,
    control: Control,
    report: Report,
    solve_part: PartSolver,
    symmetries: Symmetries | None = None,
    eliminating: bool = True,
) -> None:
    """Narrow parts are solved here, by elimination, unless that too is left to `solve_part`."""
    parts = _Parts(hypergraph, at_least, control, report)
    try:
        for index, (part, copies) in enumerate(parts.components):
            bounds = parts.open(index)
            if eliminating:
                eliminate_if_narrow(part, bounds, control)
            if not bounds.settled:
                own = parts.symmetries_within(copies[0], symmetries)
                solve_part(part, bounds, **({} if own is None else {"symmetries": own}))
            parts.solved += len(copies) * bounds.size
    finally:
        parts.publish()
