"""A suite's `manifest.json`: its instances, their hashes, and what is known about their answers."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.formats.documents import read_versioned, write_json
from lfree_bench.model.integers import from_decimal, json_integers, to_decimal
from lfree_bench.suites.stored.hardness import Hardness, hardness_from_json, hardness_to_json

FORMAT = 1
MANIFEST = "manifest.json"
TASKS = ("max", "decide", "count")

_NUMBERS = ("answer", "lower_bound", "upper_bound", "graph_answer")
_SIZES = ("modulus", "elements", "at_least", "cost")
_TEXTS = ("question", "name", "task", "path", "sha256", "answer_source", "family", "tier", "pair", "witness")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One instance. Paths are relative to the suite's folder.

    `answer` is the largest size, True or False, or the count; None if unknown or withheld. Without it,
    the bounds hold the largest size (the count, for that task). `graph_answer` is the independence number
    (the number of independent sets) of the graph behind a reduction. Two decisions on either side of a
    threshold share a `pair`. `files` has the SHA-256 of each export, task file and `witness` by path.

    `cost` is the number of elements that a largest subset leaves out, which a MaxSAT solver prints.
    `question` is the key under which `hardness` was measured.
    """

    name: str
    task: str
    path: str
    sha256: str
    answer: int | None = None
    answer_source: str = "unknown"
    family: str = ""
    tier: str = ""
    equations: tuple[str, ...] = ()
    distinct: bool | None = None
    modulus: int | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    elements: int | None = None
    at_least: int | None = None
    cost: int | None = None
    question: str = ""
    hardness: Hardness = field(default_factory=dict)
    lower_bound: int | None = None
    upper_bound: int | None = None
    graph_answer: int | None = None
    pair: str = ""
    witness: str = ""
    files: Mapping[str, str] = field(default_factory=dict)

    @property
    def hashes(self) -> dict[str, str]:
        return {self.path: self.sha256, **self.files}

    def to_json(self) -> dict[str, Any]:
        record = {key: value for key, value in vars(self).items() if value not in (None, "", {}, ())}
        if self.hardness:
            record["hardness"] = hardness_to_json(self.hardness)
        if self.modulus:
            [record["modulus"]] = json_integers([self.modulus])
        if self.task == "count":
            record |= {key: to_decimal(record[key]) for key in _NUMBERS if key in record}
        return {key: record.get(key) for key in vars(self) if key in record or key == "answer"}

    @classmethod
    def from_json(cls, record: Any) -> "Entry":
        """Raises ValueError, naming the field, for anything that is not a usable entry."""
        if not isinstance(record, dict):
            raise ValueError("it is not an object")
        texts = {key: record[key] for key in _TEXTS if record.get(key) is not None}
        for key in ("name", "task", "path", "sha256", *texts):
            if not isinstance(texts.get(key), str):
                raise ValueError(f"{key!r} must be text")
        if texts["task"] not in TASKS:
            raise ValueError(f"the task must be max, decide or count, not {texts['task']!r}")
        files = record.get("files", {})
        if not isinstance(files, dict):
            raise ValueError("'files' must map paths to hashes")
        numbers = {key: _number(key, record.get(key), texts["task"]) for key in (*_NUMBERS, *_SIZES)}
        entry = replace(cls(**texts, files=files, **_description(record)), **numbers)
        for path in filter(None, (entry.witness, *entry.hashes)):
            if PureWindowsPath(path).anchor or ".." in PureWindowsPath(path).parts:
                raise ValueError(f"the path {path!r} must stay inside the suite's folder")
        if not all(re.fullmatch("[0-9a-f]{64}", str(digest)) for digest in entry.hashes.values()):
            raise ValueError("a SHA-256 must be 64 lower-case hexadecimal digits")
        return entry


def _description(record: dict[str, Any]) -> dict[str, Any]:
    equations, parameters = record.get("equations", []), record.get("parameters", {})
    if not isinstance(equations, list) or not all(isinstance(one, str) for one in equations):
        raise ValueError("'equations' must be a list of text")
    if not isinstance(parameters, dict):
        raise ValueError("'parameters' must be an object")
    return {
        "equations": tuple(equations),
        "distinct": bool(record.get("distinct")) or None,
        "parameters": parameters,
        "hardness": hardness_from_json(record.get("hardness", {})),
    }


def _number(key: str, value: Any, task: str) -> Any:
    if value is None:
        return None
    if (key, task) == ("answer", "decide"):
        if not isinstance(value, bool):
            raise ValueError("the answer of a decision must be true, false or null")
        return value
    if isinstance(value, str) and value.isascii() and value.isdigit():
        return from_decimal(value)
    if type(value) is not int or value < 0:
        raise ValueError(f"{key!r} must be a whole number or null")
    return value


@dataclass(frozen=True, kw_only=True)
class Manifest:
    """`recipe_sha256` identifies everything that decided the files. A blind suite has no answers."""

    folder: Path
    instances: tuple[Entry, ...]
    name: str = ""
    blind: bool = False
    seed: int | None = None
    recipe_sha256: str | None = None
    generator: str | None = None

    def file(self, path: str) -> Path:
        """Where one of an entry's relative paths is on this machine."""
        return self.folder / PurePosixPath(path)

    def damaged_files(self, entry: Entry) -> list[str]:
        """The entry's files that are missing or no longer have their hash."""
        return [
            path
            for path, digest in entry.hashes.items()
            if not self.file(path).is_file() or file_sha256(self.file(path)) != digest
        ]

    def intact(self) -> bool:
        return not any(map(self.damaged_files, self.instances))

    def to_json(self) -> dict[str, Any]:
        about = {key: getattr(self, key) for key in _ABOUT if getattr(self, key) is not None}
        return {"format": FORMAT, **about, "instances": [entry.to_json() for entry in self.instances]}


_ABOUT = ("name", "blind", "seed", "recipe_sha256", "generator")


def read_manifest(folder: str | os.PathLike[str]) -> Manifest:
    path = Path(folder) / MANIFEST
    if not path.is_file():
        raise InputError(f"{folder} has no {MANIFEST}: it is not a suite, or `lfree generate` did not finish")
    document = read_versioned(path, "suite manifest", FORMAT)
    if not isinstance(document.get("instances"), list):
        raise InputError(f"{path} has no list of instances")
    entries = []
    for number, record in enumerate(document["instances"], 1):
        try:
            entries.append(Entry.from_json(record))
        except ValueError as error:
            raise InputError(f"{path}, instance {number}: {error}") from None
    for name, times in Counter(entry.name for entry in entries).items():
        if times > 1:
            raise InputError(f"{path} has {times} instances named {name!r}")
    about = {key: document[key] for key in _ABOUT if key in document}
    return Manifest(folder=Path(folder), instances=tuple(entries), **about)


def write_manifest(manifest: Manifest) -> None:
    write_json(manifest.folder / MANIFEST, manifest.to_json())


def file_sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
