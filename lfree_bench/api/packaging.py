"""Pack a suite for a solver competition."""

import logging
import os
from collections.abc import Iterable
from pathlib import Path

from lfree_bench.errors import InputError, OutputError
from lfree_bench.reports.submission_paper import CC_BY, description, licence_notice
from lfree_bench.runtime.files import write_text
from lfree_bench.suites.stored.manifest import read_manifest
from lfree_bench.suites.stored.submission import VENUES, described, file_names, slug, write_archive

_log = logging.getLogger(__name__)


def package(
    suite: str | os.PathLike[str],
    *,
    competition: str,
    out: str | os.PathLike[str],
    authors: str | Iterable[str] = (),
    licence: str = CC_BY,
    force: bool = False,
) -> Path:
    """Write to `out` the archive that the `competition` (`sat`, `maxsat` or `mc`) asks for, and return it.

    It holds the suite's instances of that competition's task. Its description, licence, answers and
    checksums also lie beside it. Files that are already there are replaced only with `force`.
    """
    if competition not in VENUES:
        raise InputError(f"there is no competition {competition!r}; choose from {', '.join(VENUES)}")
    venue, manifest = VENUES[competition], read_manifest(Path(suite).expanduser())
    entries = [described(manifest, entry) for entry in manifest.instances if entry.task == venue.task]
    if not entries:
        raise InputError(f"the {venue.title} takes instances of the task {venue.task}, and {suite} has none")
    names = [authors] if isinstance(authors, str) else list(authors)
    texts = {
        "description.tex": description(manifest, entries, venue, names, licence),
        "LICENSE": licence_notice(names, licence),
    }
    folder = Path(out).expanduser()
    archive = folder / f"lfree-{slug(manifest.name) or 'suite'}-{competition}.tar"
    for name in () if force else (archive.name, *texts, venue.answers, "checksums.txt"):
        if (folder / name).exists():
            raise InputError(f"{folder / name} exists: choose another folder, or replace it with --force")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"cannot make the folder {folder}: {error.strerror}") from None
    files = dict(zip(file_names(entries, venue), entries, strict=True))
    for name, text in write_archive(manifest, files, venue, texts, archive).items():
        write_text(folder / name, text)
    if len(entries) < venue.fewest:
        _log.warning(
            "the %s asks for %d instances, and these are %d", venue.title, venue.fewest, len(entries)
        )
    if not names:
        _log.warning("the description names no author; give one with --author")
    return archive
