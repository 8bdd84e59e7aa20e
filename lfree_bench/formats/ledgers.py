"""The ledger of a long run: a file of JSON lines that only ever grows.

    {"format": 1, "kind": "ledger", "task": {...}}           first
    {"split": 0, "name": "...", "cut": 29, "parts": 8192}    a search tree, and how it is divided
    [0, 17, 69751127, 481]                                   split, part, nodes, milliseconds of one core
    [0, 18, 1200, 1, {"sets": [[0, 1, 3]], "counts": ["2"]}]     and what the part found, if anything
    {"n": 40, "value": "15"}                                 a term of a sequence

A line counts once it is complete, so a kill or a full disk loses only the line that was being written.
"""

import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, get_args

from lfree_bench.errors import InputError, OutputError
from lfree_bench.formats.documents import require_version
from lfree_bench.formats.instances import instance_from_json, instance_to_json
from lfree_bench.model.integers import from_decimal, to_decimal
from lfree_bench.model.problem import Instance
from lfree_bench.model.tasks import Quantity, Task
from lfree_bench.runtime.files import (
    COMPRESSED_SUFFIXES,
    STANDARD_STREAM,
    AnyPath,
    decode_text,
    describe,
    lock_or_refuse,
    read_text,
)

FORMAT = 1
_SYNC_SECONDS = 2.0
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, RecursionError)


class Part(NamedTuple):
    nodes: int
    milliseconds: int
    sets: tuple[tuple[int, ...], ...] = ()
    counts: tuple[int, ...] = ()


@dataclass
class Split:
    number: int
    cut: int
    parts: int
    finished: dict[int, Part] = field(default_factory=dict)


def _identity(task: Task) -> Task:
    """A sequence may be resumed with a further end, so its set is not recorded."""
    return replace(task, problem=task.problem.on(())) if task.sequence else task


def _header(task: Task) -> dict[str, Any]:
    instance = instance_to_json(Instance(task.problem, at_least=task.at_least and max(0, task.at_least)))
    settings = {name: getattr(task, name) for name in ("what", "listing", "sequence", "cyclic", "seed")}
    task_json = {**settings, "instance": instance, "assumed": list(task.assumed)}
    return {"format": FORMAT, "kind": "ledger", "task": task_json}


def _natural(value: Any) -> int:
    if type(value) is not int or not 0 <= value < 2**63:
        raise ValueError(value)
    return value


def _read_header(line: str, source: str) -> Task:
    try:
        header = json.loads(line)
        is_ledger = header["kind"] == "ledger"
    except _DAMAGE:
        is_ledger = False
    if not is_ledger:
        raise InputError(f"{source} is not a ledger")
    require_version(header, "ledger", FORMAT, source)
    try:
        stored = header["task"]
        instance = instance_from_json(stored["instance"], source)
        if stored["what"] not in get_args(Quantity) or type(stored["seed"]) is not int:
            raise ValueError
        listing, sequence, cyclic = (bool(stored[name]) for name in ("listing", "sequence", "cyclic"))
        assumed = tuple(map(_natural, stored["assumed"]))
        return Task(
            instance.problem,
            stored["what"],
            instance.at_least,
            listing,
            sequence,
            cyclic,
            assumed,
            stored["seed"],
        )
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(f"{source}, line 1, is damaged") from None


class Ledger:
    """What the file holds. With a stream, each addition is written there too."""

    def __init__(self, text: str, source: str, stream: BinaryIO | None = None) -> None:
        first, *rest = text.split("\n")
        self.task = _read_header(first, source)
        self.splits: dict[str, Split] = {}
        self.terms: dict[int, int] = {}
        self._numbered: list[Split] = []
        self._source, self._stream, self._synced = source, stream, time.monotonic()
        for number, line in enumerate(rest[:-1], 2):
            try:
                if line.strip():
                    self._take(json.loads(line))
            except _DAMAGE:
                raise InputError(
                    f"{source}, line {number}, is damaged or contradicts an earlier one"
                ) from None

    def _take(self, record: Any) -> None:
        if isinstance(record, list):
            number, index, nodes, milliseconds = map(_natural, record[:4])
            found, split = record[4] if record[4:] else {}, self._numbered[number]
            sets = tuple(tuple(map(_natural, one)) for one in found.get("sets", ()))
            part = Part(nodes, milliseconds, sets, tuple(map(from_decimal, found.get("counts", ()))))
            if index >= split.parts or split.finished.setdefault(index, part) is not part:
                raise ValueError
        elif "split" in record:
            split = Split(_natural(record["split"]), _natural(record["cut"]), _natural(record["parts"]))
            if (
                not 0 < split.parts <= 2**24
                or split.number != len(self.splits)
                or record["name"] in self.splits
            ):
                raise ValueError
            self.splits[record["name"]] = split
            self._numbered.append(split)
        else:
            value = from_decimal(record["value"])
            if self.terms.setdefault(_natural(record["n"]), value) != value:
                raise ValueError

    def _add(self, record: Any) -> None:
        self._take(record)
        if self._stream is not None:
            sync = time.monotonic() > self._synced + _SYNC_SECONDS
            self._synced = time.monotonic() if sync else self._synced
            _append(self._stream, record, self._source, sync)

    def add_split(self, name: str, cut: int, parts: int) -> None:
        self._add({"split": len(self.splits), "name": name, "cut": cut, "parts": parts})

    def add_part(self, name: str, index: int, part: Part) -> None:
        found = {"sets": part.sets, "counts": [to_decimal(count) for count in part.counts]}
        found = {key: value for key, value in found.items() if value}
        self._add(
            [self.splits[name].number, index, part.nodes, part.milliseconds, *([found] if found else [])]
        )

    def add_term(self, n: int, value: int) -> None:
        self._add({"n": n, "value": to_decimal(value)})


def _line(record: Any) -> bytes:
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"


def _append(stream: BinaryIO, record: Any, source: str, sync: bool) -> None:
    try:
        line = _line(record)
        while line:
            line = line[stream.write(line) :]
        if sync:
            os.fsync(stream.fileno())
    except OSError as error:
        raise OutputError(f"cannot write {source}: {error.strerror}; its earlier lines are kept") from None


def read_ledger(path: AnyPath) -> Ledger:
    return Ledger(read_text(path), describe(path))


@contextmanager
def open_ledger(path: AnyPath, task: Task) -> Iterator[Ledger]:
    """Begin a ledger, or go on with one of the same task. A second run is kept out meanwhile."""
    source, header = describe(path), _header(_identity(task))
    if os.fspath(path) == STANDARD_STREAM or os.fspath(path).lower().endswith(COMPRESSED_SUFFIXES):
        raise InputError(f"a ledger must be a file that is not compressed, unlike {source}")
    try:
        target = Path(path).expanduser()
        target.parent.mkdir(parents=True, exist_ok=True)
        stream = open(target, "a+b", buffering=0)  # noqa: SIM115
    except OSError as error:
        raise OutputError(f"cannot write {source}: {error.strerror}") from None
    with stream:
        lock_or_refuse(stream, f"another run is using {source}")
        stream.seek(0)
        content = stream.read() if target.is_file() else b""
        if _line(header).startswith(content.rstrip(b"\r\n")):  # new, or cut short within its first line
            if content:
                stream.truncate(0)
            _append(stream, header, source, sync=False)
            content = _line(header)
        ledger = Ledger(decode_text(content, source), source, stream)
        if ledger.task != _read_header(json.dumps(header), source):
            raise InputError(
                f"{source} belongs to another question: repeat its equations, set, options and seed, "
                "or name a new file"
            )
        if b"\0" in content:
            raise InputError(f"{source} has been saved in another encoding; convert it back to UTF-8")
        if b"\n" not in content:
            raise InputError(f"{source} has lost its line ends")
        if not content.endswith(b"\n"):
            stream.truncate(content.rfind(b"\n") + 1)
        try:
            yield ledger
        finally:
            with suppress(OSError):
                os.fsync(stream.fileno())
