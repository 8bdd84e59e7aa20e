"""A competition's folder: `competition.json`, one line of `runs.jsonl` per run, and the raw logs.

A run exists once its line is complete. The logs are written before it, and a line that a kill or a full
disk cut short is dropped, so a resumed competition has each run exactly once.
"""

import hashlib
import json
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from lfree_bench.competition.records import FORMAT, Run, Setup
from lfree_bench.errors import InputError, OutputError
from lfree_bench.formats.documents import read_versioned, require_version, write_json
from lfree_bench.runtime.files import atomic_writer, lock_or_refuse, write_bytes

SETUP = "competition.json"
RUNS = "runs.jsonl"

_DAMAGE = (ValueError, KeyError, TypeError, AttributeError)


def read_setup(folder: Path) -> Setup:
    document = read_versioned(folder / SETUP, "competition", FORMAT)
    try:
        return Setup.from_json(document)
    except _DAMAGE as error:
        raise InputError(f"{folder / SETUP} is damaged: {type(error).__name__}: {error}") from None


def read_runs(folder: Path, setup: Setup) -> list[Run]:
    path = folder / RUNS
    runs: dict[tuple[str, str, int], Run] = {}
    for number, line in enumerate(path.read_bytes().split(b"\n")[:-1] if path.exists() else (), 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
            if record["format"] != FORMAT:
                require_version(record, "run", FORMAT, f"{path}, line {number}")
            entrant = setup.entrants[record["solver"]]
            if record["format"] == 1:  # it has no seed, but an entrant that took one recorded it
                seed = entrant.definition.get("seed")
                record["seed"] = setup.seed if seed is None else seed
            run = Run.from_json(record)
            known = setup.instances[run.instance].entry.task in entrant.tasks
            known &= 1 <= run.repeat <= setup.repeats
        except InputError:
            raise
        except _DAMAGE:
            known = False
        if not known or runs.setdefault((run.solver, run.instance, run.repeat), run) is not run:
            raise InputError(
                f"{path}, line {number}, is damaged or repeated; delete it to have the run redone"
            )
    return list(runs.values())


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Make `folder`, and keep a second runner out of it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = open(folder / ".lock", "a")  # noqa: SIM115
    except OSError as error:
        raise OutputError(f"cannot write to {folder}: {error.strerror}") from None
    with lock:
        lock_or_refuse(lock, f"another run is writing to {folder}")
        yield


def begin(folder: Path, setup: Setup, kept: Iterable[Run]) -> None:
    """The runs go first: those that are kept are valid under both the old setup and the new."""
    with atomic_writer(folder / RUNS) as stream:
        stream.writelines(map(_line, kept))
    write_json(folder / SETUP, setup.to_json())


def add_run(folder: Path, run: Run, stdout: bytes, stderr: bytes) -> None:
    write_bytes(folder / log_path(run, "out"), stdout)
    if stderr:
        write_bytes(folder / log_path(run, "err"), stderr)
    try:
        if not stderr:
            (folder / log_path(run, "err")).unlink(missing_ok=True)
        with open(folder / RUNS, "a", encoding="ascii") as stream:
            stream.write(_line(run))
            stream.flush()
            os.fsync(stream.fileno())
    except OSError as error:
        raise OutputError(
            f"cannot write {folder / RUNS}: {error.strerror}; the earlier runs are kept"
        ) from None


def remove_logs(folder: Path, solver: str) -> None:
    shutil.rmtree(folder / "logs" / _file_name(solver), ignore_errors=True)


def log_path(run: Run, stream: str) -> str:
    repeat = f"repeat-{run.repeat}/" if run.repeat > 1 else ""
    return f"logs/{_file_name(run.solver)}/{repeat}{_file_name(run.instance)}.{stream}"


def _file_name(name: str) -> str:
    """A name that is safe on any file system, with a hash wherever two names could come out the same."""
    safe = re.sub(r"[^a-z0-9_+.-]|^\.", "_", name.lower())[:100]
    if safe and safe == name:
        return name
    return f"{safe}~{hashlib.sha256(name.encode(errors='backslashreplace')).hexdigest()[:10]}"


def _line(run: Run) -> str:
    return json.dumps(run.to_json()) + "\n"
