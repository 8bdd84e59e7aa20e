"""A user's own reduction: loading it, calling it, and saying where it went wrong.

It is only ever called in the process that started the check, so it may be a lambda or live in a notebook.
"""

import ast
import hashlib
import signal
import sys
import sysconfig
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import networkx as nx

from lfree_bench.checks.cases import Product, Undecided
from lfree_bench.errors import InputError, NotApplicableError, TooLargeError
from lfree_bench.formats.numerals import as_integer, as_integers
from lfree_bench.model.equation import System
from lfree_bench.model.graph import Graph
from lfree_bench.runtime.files import describe, read_bytes

_LIBRARIES = (
    *(sysconfig.get_path(kind) for kind in ("stdlib", "purelib", "platlib")),
    str(Path(__file__).parents[1]) + "/",
    "<frozen ",
)


class _OutOfTime(BaseException):
    """Not an `Exception`, so that the user's own handlers let it pass."""


@dataclass(frozen=True)
class UserReduction:
    """`source_digest` covers its file and the modules beside it that it imports; a bare function has none."""

    name: str
    function: Callable[..., Any]
    folder: Path | None = None
    source_digest: str | None = None

    @classmethod
    def of(cls, given: Any) -> "UserReduction":
        """From a function, or from `FILE.py:NAME`."""
        if callable(given):
            return cls(str(getattr(given, "__name__", type(given).__name__)), given)
        if not isinstance(given, str):
            raise InputError(f"a reduction is a name, FILE.py:NAME or a function, not {type(given).__name__}")
        file, _, name = given.rpartition(":")
        if not file or not name.isidentifier():
            raise InputError(f"name the function too, as in {describe(given.rstrip(':'))}:my_reduction")
        path, source = Path(file).expanduser().absolute(), read_bytes(file)
        module = ModuleType(f"lfree_reduction_{path.stem}")
        module.__file__ = str(path)
        sys.modules[module.__name__] = module  # dataclasses look for it there
        try:
            with _importing_from(path.parent):
                exec(compile(source, path, "exec", dont_inherit=True), vars(module))
        except (Exception, SystemExit) as error:
            raise InputError(_located(error)) from None
        if not callable(function := vars(module).get(name)):
            raise InputError(f"{describe(file)} has no function named {name}")
        return cls(f"{path.name}:{name}", function, path.parent, _source_digest(path.parent, source))

    def apply(self, graph: Graph, system: System, time_limit: float | None) -> Product:
        given = nx.empty_graph(graph.order)
        given.add_edges_from(graph.edges)
        started, error = time.perf_counter(), None
        try:
            with _importing_from(self.folder), _stopped_after(time_limit):
                elements, offset = self._read(self.function(given, str(system)))
        except (NotApplicableError, TooLargeError, Undecided) as refusal:
            kind = NotApplicableError if isinstance(refusal, NotApplicableError) else Undecided
            error = kind(str(refusal) or "the function declined")
        except (Exception, SystemExit, _OutOfTime) as raised:
            error = Undecided(_located(raised))
        seconds = time.perf_counter() - started
        return Product((), 0, seconds, error) if error else Product(elements, offset, seconds)

    def _read(self, returned: Any) -> tuple[tuple[int, ...], int]:
        demand = f"{self.name} must return (elements, offset)"
        if not isinstance(returned, tuple | list) or len(returned) != 2 or isinstance(returned[0], str):
            raise Undecided(f"{demand}, and returned a {type(returned).__name__} that is not such a pair")
        try:
            return tuple(as_integers(returned[0])), as_integer(returned[1], "the offset")
        except InputError as error:
            raise Undecided(f"{demand}: {error}") from None


def is_users(given: Any) -> bool:
    return not isinstance(given, str) or ":" in given or given.endswith(".py")


def _located(error: BaseException) -> str:
    """The error in one line, at the last line of the user's own code that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [(f.filename, f.lineno) for f in frames if not f.filename.startswith(_LIBRARIES)]
    message = str(error)
    if isinstance(error, SyntaxError) and error.filename and not places:
        places, message = [(error.filename, error.lineno)], error.msg
    what = "the time limit ran out" if isinstance(error, _OutOfTime) else type(error).__name__
    what += f": {' '.join(message.split())}" if message else ""
    if not places:
        return f"cannot call the function as f(graph, equation): {what}"
    return f"{Path(places[-1][0]).name}, line {places[-1][1]}: {what}"


@contextmanager
def _importing_from(folder: Path | None) -> Iterator[None]:
    """As when the file is run as a script, it can import its neighbours."""
    added = [] if folder is None else [str(folder)]
    sys.path[:0] = added
    try:
        yield
    finally:
        for entry in added:
            with suppress(ValueError):
                sys.path.remove(entry)


@contextmanager
def _stopped_after(seconds: float | None) -> Iterator[None]:
    """Only the main thread gets signals, and a timer of the caller's is left alone."""
    main = threading.current_thread() is threading.main_thread()
    if not seconds or seconds > 1e8 or not main or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return

    def stop(*_: object) -> None:
        raise _OutOfTime

    earlier = signal.signal(signal.SIGALRM, stop)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier or signal.SIG_DFL)


def _source_digest(folder: Path, source: bytes) -> str:
    sources, seen = [source], set[str]()
    for text in sources:
        for name in sorted(set(_imported_names(text)) - seen):
            seen.add(name)
            files = [folder / f"{name}.py", *sorted((folder / name).rglob("*.py"))]
            sources += [file.read_bytes() for file in files if file.is_file()]
    return hashlib.sha256(repr(sources).encode()).hexdigest()


def _imported_names(source: bytes) -> Iterator[str]:
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module:
                yield node.module.partition(".")[0]
