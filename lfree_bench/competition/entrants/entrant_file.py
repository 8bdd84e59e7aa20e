"""An entrant is a TOML file that says which tasks a command solves, and in which language."""

import difflib
import math
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from lfree_bench.competition.judging.solver_output import DIALECTS, usual_dialect
from lfree_bench.errors import InputError
from lfree_bench.formats.documents import read_toml
from lfree_bench.formats.exports import FORMATS
from lfree_bench.runtime.bundled import bundled_folder
from lfree_bench.suites.stored.manifest import TASKS

FORMAT = 2
VERSION_KEY = "file_version"  # `format` names the instance's format here
INSTANCE_FORMAT = "instance"  # the equations and the integers, with nothing on where they came from

_ANY_TASK = (INSTANCE_FORMAT, "hgr")  # these say nothing about the question that is asked
_USUAL_TOLERANCE = 0.8  # ApproxMC's default
_REQUIRED = ("name", "task", "format", "command")
_LISTS = ("files", "packages", "version_command", "warm_up")
_KEYS = (*_REQUIRED, "output", "description", *_LISTS, "warm_up_if", "approximate", "tolerance", VERSION_KEY)


@dataclass(frozen=True)
class Mode:
    """How an entrant takes on one task."""

    format: str
    output: str
    command: tuple[str, ...]

    def uses(self, placeholder: str) -> bool:
        return any(f"{{{placeholder}}}" in word for word in self.command)


@dataclass(frozen=True, kw_only=True)
class Entrant:
    """`tolerance` is None unless its counts are estimates. `file` is empty for a built-in entrant."""

    name: str
    modes: Mapping[str, Mode]
    folder: str
    description: str = ""
    files: tuple[str, ...] = ()
    packages: tuple[str, ...] = ()
    version_command: tuple[str, ...] = ()
    warm_up: tuple[str, ...] = ()
    warm_up_if: str = ""
    tolerance: float | None = None
    file: str = field(default="", compare=False)

    def definition(self, seed: int) -> dict[str, Any]:
        """As JSON, everything in the file that can change a result."""
        tasks = {task: asdict(mode) | {"command": list(mode.command)} for task, mode in self.modes.items()}
        seeded = any(mode.uses("seed") for mode in self.modes.values())
        return {
            "tasks": tasks,
            "warm_up": list(self.warm_up),
            "warm_up_if": self.warm_up_if,
            "seed": seed if seeded else None,
        }


def read_entrant(path: Path) -> Entrant:
    document = read_toml(path)
    try:
        return _entrant(document, path.absolute())
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def bundled_entrants() -> list[Entrant]:
    return [read_entrant(path) for path in sorted(bundled_folder("solvers").glob("*.toml"))]


def find_entrants(wanted: Iterable[str | os.PathLike[str]]) -> list[Entrant]:
    """The entrants for a mix of built-in names and paths."""
    bundled = {entrant.name: entrant for entrant in bundled_entrants()}
    found: list[Entrant] = []
    for word in wanted:
        if isinstance(word, str) and word in bundled:
            entrant = bundled[word]
        elif Path(word).is_file():
            entrant = read_entrant(Path(word))
        else:
            raise InputError(f"{word} is neither an entrant file nor one of {', '.join(bundled)}")
        if entrant not in found:
            found.append(entrant)
    for name, times in Counter(entrant.name for entrant in found).items():
        if times > 1:
            raise InputError(f"{times} entrants are named {name!r}; give each its own name")
    return found


def _entrant(document: Mapping[str, Any], path: Path) -> Entrant:
    version = document.get(VERSION_KEY, 1)
    if type(version) is not int or version < 1:
        raise InputError(f"{VERSION_KEY} must be a positive integer, not {version!r}")
    if version > FORMAT:
        raise InputError(
            f"this entrant has {VERSION_KEY} {version}, and this release reads up to {FORMAT}: "
            "install a newer lfree-bench"
        )
    for key in document:
        if key not in _KEYS:
            close = difflib.get_close_matches(key, _KEYS, 1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(_KEYS)}"
            raise InputError(f"unknown key {key!r}; {hint}")
    for key in _REQUIRED:
        if key not in document:
            raise InputError(f"the key {key!r} is missing")
    name = document["name"]
    if not isinstance(name, str) or not name.strip() or not name.isprintable():
        raise InputError("'name' must be one line of text")
    for key in ("description", "warm_up_if"):
        if not isinstance(document.get(key, ""), str):
            raise InputError(f"{key!r} must be text")
    if document.get("warm_up_if") and not document.get("warm_up"):
        raise InputError("'warm_up_if' needs a 'warm_up' command")
    tasks = document["task"] if isinstance(document["task"], list) else [document["task"]]
    if not tasks or any(task not in TASKS for task in tasks):
        raise InputError(f"'task' must be max, decide, count or a list of them, not {document['task']!r}")
    return Entrant(
        name=name,
        modes={task: _mode(document, task) for task in TASKS if task in tasks},
        folder=str(path.parent),
        file="" if path.parent == bundled_folder("solvers") else str(path),
        tolerance=_tolerance(document, tasks),
        description=document.get("description", ""),
        warm_up_if=document.get("warm_up_if", ""),
        **{key: _words(key, document.get(key, [])) for key in _LISTS},
    )


def _tolerance(document: Mapping[str, Any], tasks: list[str]) -> float | None:
    approximate, tolerance = document.get("approximate", False), document.get("tolerance", _USUAL_TOLERANCE)
    if not isinstance(approximate, bool):
        raise InputError("'approximate' must be true or false")
    if approximate and "count" not in tasks:
        raise InputError("'approximate' is for the task count; a subset needs no claim that it is optimal")
    if "tolerance" in document and not approximate:
        raise InputError("'tolerance' needs approximate = true")
    if type(tolerance) not in (int, float) or not 0 <= tolerance < math.inf:
        raise InputError(f"'tolerance' must be a number from 0 upwards, such as 0.8, not {tolerance!r}")
    return tolerance if approximate else None


def _mode(document: Mapping[str, Any], task: str) -> Mode:
    def setting(key: str) -> Any:
        value = document.get(key)
        if isinstance(value, dict) and key in _REQUIRED and task not in value:
            raise InputError(f"the table {key!r} has no entry for the task {task}")
        return value.get(task) if isinstance(value, dict) else value

    format = setting("format")
    formats = [name for name in FORMATS if FORMATS[name].task == task and name not in _ANY_TASK]
    formats += _ANY_TASK
    if format not in formats:
        raise InputError(f"the format for the task {task} is one of {', '.join(formats)}, not {format!r}")
    output = setting("output") or usual_dialect(format, task)
    outputs = [name for name, dialect in DIALECTS.items() if dialect.task == task]
    if output not in outputs:
        raise InputError(f"the output for the task {task} is one of {', '.join(outputs)}, not {output!r}")
    command = _words("command", setting("command"))
    if not command or not command[0]:
        raise InputError("'command' must start with a program")
    mode = Mode(format, output, command)
    if (task, format) == ("decide", "hgr") and not mode.uses("at_least"):
        raise InputError("an hgr file has no threshold, so the command must pass on {at_least}")
    if task == "decide" and format != "cnf" and mode.uses("proof"):
        raise InputError("a {proof} refutes a formula, so the format for the task decide must be cnf")
    return mode


def _words(key: str, value: Any) -> tuple[str, ...]:
    if not isinstance(value, list) or not all(isinstance(word, str) and "\0" not in word for word in value):
        example = ', such as ["solver", "{instance}"]; no shell splits it' if key == "command" else ""
        raise InputError(f"{key!r} must be a list of strings{example}")
    return tuple(value)
