"""Take a list of cases to their outcomes, reusing those of a run that was cut short."""

import hashlib
import pickle
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from types import SimpleNamespace
from typing import Any, Protocol

from lfree_bench.checks.case_runner import run_case
from lfree_bench.checks.cases import Case, Outcome
from lfree_bench.checks.counterexamples import Shrinker
from lfree_bench.checks.user_reduction import UserReduction
from lfree_bench.model.limits import overridden_limits
from lfree_bench.runtime.jobs import run_jobs
from lfree_bench.version import __version__


class Keeper(Protocol):
    """Where outcomes go. One that is kept under a key may be given back for the same key in a later run."""

    def earlier(self, key: str) -> Outcome | None: ...

    def keep(self, index: int, key: str | None, outcome: Outcome) -> None: ...


class CheckRun:
    def __init__(self, cases: Sequence[Case], users: Mapping[str, UserReduction]) -> None:
        self.cases, self._users = cases, users
        graphs = {id(case.graph): case.graph for case in cases}
        self._graphs = {name: _digest(graph.order, graph.edges) for name, graph in graphs.items()}

    @property
    def identity(self) -> str:
        """The same for two runs of the same command."""
        return _digest([self._key(case) for case in self.cases])

    def run(self, keeper: Keeper, jobs: int | None, scheduler: str | None) -> None:
        shrinker = Shrinker(lambda case: run_case(self._applied(case)))
        running: dict[int, tuple[int, str]] = {}

        def pending() -> Iterator[Case]:
            for index, case in enumerate(self.cases):
                # Nothing shows that a bare function is unchanged, except that it gives the same set again.
                ready = self._applied(case) if self._is_bare(case) else case
                key = self._key(ready)
                if earlier := keeper.earlier(key):
                    keeper.keep(index, key, earlier)
                    continue
                ready = ready if ready.product else self._applied(case)
                running[id(ready)] = index, key
                yield ready

        with closing(run_jobs(run_case, pending(), jobs=jobs, scheduler=scheduler)) as finished:
            for case, outcome in finished:
                index, key = running.pop(id(case))
                reusable = not (case.product and case.product.error)
                if outcome.verdict == "mismatch" and not _blames_the_given_number(case, outcome):
                    keeper.keep(index, None, outcome)
                    outcome, reusable = shrinker.explained(case, outcome), not self._is_bare(case)
                keeper.keep(index, key if reusable else None, outcome)

    def _is_bare(self, case: Case) -> bool:
        return case.reduction in self._users and not self._users[case.reduction].source_digest

    def _applied(self, case: Case) -> Case:
        if (user := self._users.get(case.reduction)) is None:
            return case
        return replace(case, product=user.apply(case.graph, case.system, case.settings.build_limit))

    def _key(self, case: Case) -> str:
        """Everything that an outcome depends on, but for the number of threads."""
        user, product = self._users.get(case.reduction), case.product
        return _digest(
            *(__version__, sorted(overridden_limits().items()), vars(replace(case.settings, threads=None))),
            *(case.name, self._graphs[id(case.graph)], case.independence_number, str(case.system)),
            *(case.reduction, user and user.source_digest),
            product and (product.elements, product.offset, str(product.error)),
        )


def _blames_the_given_number(case: Case, outcome: Outcome) -> bool:
    return case.independence_number is not None and outcome.structure == "holds"


def _digest(*parts: Any) -> str:
    """Pickle takes integers of any length, and without its memo gives equal bytes for equal values."""
    digest = hashlib.sha256()
    pickler = pickle.Pickler(SimpleNamespace(write=digest.update), protocol=4)
    pickler.fast = True
    pickler.dump(parts)
    return digest.hexdigest()
