"""The folder that a suite is written to: claiming it, storing each job's files, and resuming.

The manifest is written last, so a folder with one is complete. Until then `.unfinished` holds the
recipe's hash and, for each job that ended, a manifest of its own.
"""

import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lfree_bench.errors import InputError, OutputError
from lfree_bench.runtime.files import write_bytes
from lfree_bench.suites.stored.manifest import MANIFEST, Entry, Manifest, read_manifest, write_manifest

UNFINISHED = ".unfinished"

_ADVICE = "choose another folder, or replace it with --force"


class SuiteFolder:
    """`identity` says what the suite is made from. Only a folder with the same one is resumed."""

    def __init__(self, path: Path, identity: str) -> None:
        self.path, self.identity = path, identity
        self._unfinished = path / UNFINISHED

    def finished(self) -> Manifest | None:
        """The manifest, if this very suite is already here and whole."""
        with suppress(InputError):
            manifest = read_manifest(self.path)
            if manifest.recipe_sha256 == self.identity and manifest.intact():
                return manifest
        return None

    def require_claimable(self, force: bool) -> None:
        """Refuse to replace anything but an unfinished run of the same recipe, unless forced."""
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"{self.path} is a file, and a suite needs a folder")
        if force or self._resumable():
            return
        if (self.path / MANIFEST).exists():
            raise InputError(f"{self.path} already holds a different or damaged suite: {_ADVICE}")
        if self._unfinished.exists():
            raise InputError(f"{self.path} holds an unfinished suite from another recipe or seed: {_ADVICE}")
        for name in ("instances", "exports", "witnesses", "benchexec"):
            if any((self.path / name).rglob("*")):
                raise InputError(f"{self.path / name} holds files that could be overwritten: {_ADVICE}")

    def claim(self) -> None:
        """Begin or resume. Of an earlier suite, only the files that it lists are removed."""
        if self._resumable():
            return
        earlier = [self.path, *(path.parent for path in self._unfinished.glob(f"*/{MANIFEST}"))]
        for folder in earlier:
            with suppress(InputError):
                for entry in read_manifest(folder).instances:
                    for path in entry.hashes:
                        (self.path / path).unlink(missing_ok=True)
        (self.path / MANIFEST).unlink(missing_ok=True)
        shutil.rmtree(self._unfinished, ignore_errors=True)
        self._record("recipe", ())

    def stored(self, job: str) -> tuple[Entry, ...] | None:
        """The entries of a job that ended in an earlier run, if its files are still whole."""
        with suppress(InputError):
            record = read_manifest(self._unfinished / job)
            if record.recipe_sha256 == self.identity and replace(record, folder=self.path).intact():
                return record.instances
        return None

    def store(self, job: str, entries: Sequence[Entry], files: Mapping[str, bytes]) -> None:
        # The draft's name keeps bytes that are already compressed from being compressed again.
        draft = self._unfinished / "draft"
        for path, content in files.items():
            write_bytes(draft, content)
            try:
                (self.path / path).parent.mkdir(parents=True, exist_ok=True)
                draft.replace(self.path / path)
            except OSError as error:
                raise OutputError(f"cannot write {self.path / path}: {error.strerror}") from None
        self._record(job, entries)

    def finish(self, manifest: Manifest) -> None:
        write_manifest(manifest)
        self.tidy()

    def tidy(self) -> None:
        shutil.rmtree(self._unfinished, ignore_errors=True)

    def _record(self, name: str, entries: Sequence[Entry]) -> None:
        folder = self._unfinished / name
        write_manifest(Manifest(folder=folder, instances=tuple(entries), recipe_sha256=self.identity))

    def _resumable(self) -> bool:
        try:
            return read_manifest(self._unfinished / "recipe").recipe_sha256 == self.identity
        except InputError:
            return False
