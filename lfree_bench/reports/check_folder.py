"""The output folder of a running check: it keeps each case as it ends, and never loses an earlier check."""

import logging
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from lfree_bench.checks.cases import Outcome
from lfree_bench.errors import InputError, OutputError
from lfree_bench.reports import check_store
from lfree_bench.runtime.files import lock_or_refuse, write_bytes

log = logging.getLogger(__name__)

_FILES = ("report.html", "results.csv", check_store.FILE_NAME)


class CheckFolder:
    """Holds the folder's lock until `close`. `earlier` has the outcomes of an unfinished check, by key."""

    def __init__(self, path: Path) -> None:
        """Find out before the run, not after it, that its results cannot go there."""
        if (path / "competition.json").exists():
            raise InputError(
                f"{path} holds a competition, whose results would be overwritten: use another folder"
            )
        try:
            path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(f"cannot make the folder {path}: {error.strerror}") from None
        if not os.access(path, os.W_OK):
            raise OutputError(f"cannot write to the folder {path}")
        self.path = path
        self.earlier: dict[str, Outcome] = {}
        self._journal = open(path / check_store.JOURNAL_NAME, "a+b", buffering=0)  # noqa: SIM115
        self._run = ""

    def start(self, run: str, settings: Mapping[str, Any], waiting: Sequence[Outcome]) -> None:
        """Resume if the folder holds this `run` unfinished. Anything else there is moved aside."""
        lock_or_refuse(self._journal, f"another check is running in {self.path}")
        self._journal.seek(0)
        data = self._journal.read()
        self._run, stored, entries = run, None, []
        with suppress(InputError):  # a damaged or newer check cannot be resumed, and is still kept
            stored = check_store.unfinished_run(self.path)
            entries = check_store.journal_entries(data, stored) if stored else []
        self.earlier = {entry.key: entry.outcome for entry in entries if entry.key}
        if stored == run:
            self._journal.truncate(data.rfind(b"\n") + 1)
            # Until its key comes up again, nothing shows that a user's function would give the same outcome.
            ended = {entry.position for entry in entries}.intersection(range(len(waiting)))
            self._write(check_store.Entry(position, None, waiting[position]) for position in sorted(ended))
            log.info(
                "resuming the check in %s: %d of %d cases had ended", self.path, len(ended), len(waiting)
            )
        else:
            self._move_aside(data)
            self._journal.truncate(0)
            check_store.save(self.path, settings, waiting, unfinished=run)

    def append(self, position: int, key: str | None, outcome: Outcome) -> None:
        self._write([check_store.Entry(position, key, outcome)])

    def _write(self, entries: Iterable[check_store.Entry]) -> None:
        lines = b"".join(check_store.journal_line(self._run, entry) for entry in entries)
        try:
            while lines:
                lines = lines[self._journal.write(lines) :]
            os.fsync(self._journal.fileno())
        except OSError as error:
            raise OutputError(f"cannot write {self._journal.name}: {error.strerror}") from None

    def finish(self, settings: Mapping[str, Any], outcomes: Sequence[Outcome]) -> None:
        check_store.save(self.path, settings, outcomes)
        (self.path / check_store.JOURNAL_NAME).unlink()

    def close(self) -> None:
        self._journal.close()

    def _move_aside(self, journal: bytes) -> None:
        if not (names := [name for name in _FILES if (self.path / name).exists()]):
            return
        aside = next(path for n in count(1) if not (path := self.path / f"earlier-{n}").exists())
        aside.mkdir()
        if journal:
            write_bytes(aside / check_store.JOURNAL_NAME, journal)
        for name in names:
            (self.path / name).rename(aside / name)
        log.warning("%s held an earlier check, which is now in %s", self.path, aside)
