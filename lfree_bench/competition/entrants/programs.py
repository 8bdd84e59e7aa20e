"""From an entrant's words to the programs on this machine, and what identifies them."""

import os
import platform
import re
import shutil
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib import metadata
from pathlib import Path

import psutil

from lfree_bench.competition.entrants.entrant_file import Entrant
from lfree_bench.competition.running.process_tree import LINUX
from lfree_bench.runtime.control import available_cores
from lfree_bench.suites.stored.manifest import file_sha256

_SCRIPTS = (".py", ".sh", ".jar", ".pl", ".rb", ".js", ".jl")


@dataclass(frozen=True)
class Installation:
    """`parts` has the SHA-256 of each program and file, and the version of each Python package."""

    parts: Mapping[str, str] = field(default_factory=dict)
    missing: str = ""
    version: str = ""


def expand(entrant: Entrant, command: Sequence[str], values: Mapping[str, object]) -> list[str]:
    """Fill in the placeholders, and find scripts beside the entrant's file. Other braces are left alone."""
    values = {"python": sys.executable, "folder": entrant.folder, **values}
    words = [re.sub(r"\{(\w+)\}", lambda m: str(values.get(m[1], m[0])), word) for word in command]
    for position, word in enumerate(words):
        if position == 0 and os.sep not in word and (found := shutil.which(word)):
            words[0] = os.path.abspath(found)
        elif _is_program(beside := os.path.join(entrant.folder, os.path.expanduser(word))):
            words[position] = beside
    return words


def _is_program(path: str) -> bool:
    return os.path.isfile(path) and (path.endswith(_SCRIPTS) or os.access(path, os.X_OK))


def installation(entrant: Entrant) -> Installation:
    """What the entrant consists of here. Other arguments that name files are taken for data or logs."""
    paths = {}
    for mode in entrant.modes.values():
        words = expand(entrant, mode.command, {})
        if not (os.path.isabs(words[0]) and os.path.isfile(words[0]) and os.access(words[0], os.X_OK)):
            return Installation(missing=f"the program {mode.command[0]}")
        for written, word in zip(mode.command, words, strict=True):
            if written != "{python}" and os.path.isabs(word) and _is_program(word):
                paths[written] = word
    for name in entrant.files:
        paths[name] = os.path.join(entrant.folder, name)
    parts = {}
    for written, path in paths.items():
        try:
            status = os.stat(path)
            parts[written] = _digest(path, status.st_size, status.st_ctime_ns)
        except OSError:
            return Installation(missing=f"the file {written}")
    for package in entrant.packages:
        try:
            parts[package] = metadata.version(package)
        except (metadata.PackageNotFoundError, ValueError):
            return Installation(missing=f"the Python package {package}")
    return Installation(parts, version=", ".join(f"{name} {parts[name]}" for name in entrant.packages))


@lru_cache(256)
def _digest(path: str, *_stamp: int) -> str:
    return file_sha256(Path(path))


@cache
def describe_machine() -> str:
    processor = platform.machine()
    with suppress(OSError):
        if model := re.search(r"^model name\s*: (.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            processor = model[1]
    enforcement = "runs pinned to cores, orphans adopted" if LINUX else "runs not pinned, process groups"
    return (
        f"{platform.node()}: {processor}, {available_cores()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()} {platform.release()}, "
        f"Python {platform.python_version()}; limits by sampling the process tree, {enforcement}"
    )
