"""Where one thread runs entrants: a supervisor, scratch folders, and the current instance's files."""

import os
import re
import shutil
import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from lfree_bench.competition.entrants.entrant_file import INSTANCE_FORMAT, Entrant
from lfree_bench.competition.running.run_limits import RunLimits
from lfree_bench.competition.running.supervisor import Execution, Request, Supervisor
from lfree_bench.formats.exports import FORMATS, write_export
from lfree_bench.formats.instances import write_instance
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Instance
from lfree_bench.solution_finder.finder import build_hypergraph

_local = threading.local()
_SET_BY_DASK = re.compile("(OMP|MKL|OPENBLAS)_NUM_THREADS|MALLOC_TRIM_THRESHOLD_|PYTHONHASHSEED|DASK_.*")


def tuning_variables() -> dict[str, str]:
    """This process's values of the variables that Dask changes for its workers. A job takes them along."""
    return {name: value for name, value in os.environ.items() if _SET_BY_DASK.fullmatch(name)}


class Workspace:
    def __init__(self) -> None:
        self.supervisor = Supervisor()
        self.warmed_up: list[Entrant] = []
        self._instance: Instance | None = None
        self._hypergraph: Hypergraph | None = None

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        folder = Path(tempfile.mkdtemp(dir=self.supervisor.folder))
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def place(self, instance: Instance, format: str, folder: Path) -> Path:
        """Put `instance` in `folder`. Its files are kept until another instance is asked for."""
        exports = self.supervisor.folder / "exports"
        if instance != self._instance:
            shutil.rmtree(exports, ignore_errors=True)
            self._instance, self._hypergraph = instance, None
        name = "instance" + (
            ".json" if format == INSTANCE_FORMAT else Path(f"x{FORMATS[format].suffix}").suffix
        )
        path = exports / format / name
        if not path.exists():
            if format == INSTANCE_FORMAT:
                write_instance(path, instance)
            else:
                self._hypergraph = self._hypergraph or build_hypergraph(instance.problem)
                at_least = instance.at_least if FORMATS[format].task == "decide" else None
                write_export(path, self._hypergraph, format, at_least=at_least)
        return Path(shutil.copyfile(path, folder / name))  # a copy, as an entrant may write to it

    def run(
        self,
        command: Sequence[str],
        folder: Path,
        limits: RunLimits,
        stdin: Path | None = None,
        *,
        timed: bool = True,
        tuning: Mapping[str, str] | None = None,
    ) -> Execution:
        environment = dict(os.environ)
        if tuning is not None:
            environment = {name: os.environ[name] for name in environment if not _SET_BY_DASK.fullmatch(name)}
            environment |= tuning
        environment |= {"PWD": str(folder), "OLDPWD": str(folder), "TMPDIR": str(folder)}
        return self.supervisor.run(
            Request(command, str(folder), environment, str(stdin or os.devnull), limits, timed)
        )


@contextmanager
def workspace() -> Iterator[Workspace]:
    """This thread's workspace. It is kept between runs, since starting one costs more than a short run."""
    if not hasattr(_local, "workspace"):
        _local.workspace = Workspace()
    try:
        yield _local.workspace
    except BaseException:
        close_workspace()
        raise


def close_workspace() -> None:
    if current := vars(_local).pop("workspace", None):
        current.supervisor.stop()
