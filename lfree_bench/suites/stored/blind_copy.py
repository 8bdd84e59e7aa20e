"""The copy of a suite that entrants may see."""

import tempfile
from dataclasses import replace
from pathlib import Path

from lfree_bench.formats.exports.headers import PUBLIC_PROVENANCE
from lfree_bench.formats.instances import read_instance, write_instance
from lfree_bench.suites.stored.folder import SuiteFolder
from lfree_bench.suites.stored.manifest import Entry, Manifest, file_sha256

_PUBLIC = (
    "name",
    "task",
    "path",
    "family",
    "tier",
    "equations",
    "distinct",
    "modulus",
    "elements",
    "at_least",
)


def write_blind_copy(suite: Manifest, folder: SuiteFolder) -> Manifest:
    """Keep the sets and the exports; drop answers, witnesses, task files, seeds and parameters.

    Of two decisions on one set the lower threshold must be the yes, so only the first of a pair is kept.
    Which side comes first was drawn from the seed.
    """
    entries, pairs = [], set()
    folder.claim()
    for entry in suite.instances:
        if entry.pair and entry.pair in pairs:
            continue
        pairs.add(entry.pair)
        exports = {path: digest for path, digest in entry.files.items() if path.startswith("exports/")}
        instance = read_instance(suite.file(entry.path))
        public = {key: value for key, value in instance.provenance.items() if key in PUBLIC_PROVENANCE}
        with tempfile.TemporaryDirectory() as scratch:
            draft = Path(scratch, "instance.json")
            write_instance(draft, replace(instance, provenance=public))
            digest, files = file_sha256(draft), {entry.path: draft.read_bytes()}
        files |= {path: suite.file(path).read_bytes() for path in exports}
        kept = {key: getattr(entry, key) for key in _PUBLIC}
        entries.append(Entry(**kept, sha256=digest, answer_source="withheld", files=exports))
        folder.store(entry.name, entries[-1:], files)
    blind = replace(
        suite,
        folder=folder.path,
        instances=tuple(entries),
        blind=True,
        seed=None,
        recipe_sha256=folder.identity,
    )
    folder.finish(blind)
    return blind
