"""The back ends. A new one is a module that follows `interface`, and a line here."""

from dataclasses import dataclass
from importlib import metadata, util

from lfree_bench.errors import InputError, MissingDependencyError, NotApplicableError

_SOLVES = ("max", "decide")
_COUNTS = ("count", "by-size", "maximum", "maximal", "maximal-by-size")
_IMPORT_NAMES = {"python-sat": "pysat", "lfree-bench": "lfree_bench"}


@dataclass(frozen=True)
class Backend:
    """`package` is the distribution behind it. Any but our own runs in a process that can be killed."""

    name: str
    package: str
    tasks: tuple[str, ...]
    summary: str

    @property
    def own(self) -> bool:
        return self.package == "lfree-bench"

    @property
    def module(self) -> str:
        """Where its functions are, from this package."""
        return {"auto": "auto", "search": "own_search"}.get(self.name, f"libraries.{self.name}")

    @property
    def installed(self) -> bool:
        return util.find_spec(_IMPORT_NAMES.get(self.package, self.package)) is not None

    @property
    def version(self) -> str | None:
        try:
            return metadata.version(self.package)
        except metadata.PackageNotFoundError:
            return None


BACKENDS = {
    backend.name: backend
    for backend in (
        Backend("auto", "lfree-bench", (*_SOLVES, *_COUNTS, "approx"), "chooses by structure, or races"),
        Backend("search", "lfree-bench", (*_SOLVES, *_COUNTS), "presolve and bitset branch and bound"),
        Backend("rc2", "python-sat", _SOLVES, "core-guided MaxSAT"),
        Backend("sat", "python-sat", _SOLVES, "CaDiCaL with a totalizer"),
        Backend("cpsat", "ortools", _SOLVES, "CP-SAT"),
        Backend("mip", "ortools", _SOLVES, "integer programming with SCIP"),
        Backend("ganak", "pyganak", _COUNTS, "exact model counter"),
        Backend("approxmc", "pyapproxmc", ("approx",), "approximate model counter"),
    )
}


def get_backend(name: str, task: str) -> Backend:
    """The back end called `name`, if it is installed and does `task`."""
    if name not in BACKENDS:
        raise InputError(f"there is no back end named {name!r}; choose from {', '.join(BACKENDS)}")
    backend = BACKENDS[name]
    if task not in backend.tasks:
        able = ", ".join(other.name for other in BACKENDS.values() if task in other.tasks)
        raise NotApplicableError(f"the back end {name} does not do the task {task!r}; use one of {able}")
    if not backend.own and not backend.installed:
        raise MissingDependencyError(f"the back end {name} needs the package {backend.package}: install it")
    return backend
