"""A folder of instance files as a suite. It has no answers, so we work out what we quickly can."""

import logging
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from lfree_bench.competition.records import Question
from lfree_bench.errors import InputError, TooLargeError
from lfree_bench.formats.documents import parse_json
from lfree_bench.formats.instances import instance_from_json, read_instance
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.files import read_text
from lfree_bench.suites.stored.manifest import MANIFEST, TASKS, Entry, Manifest, file_sha256, read_manifest

logger = logging.getLogger(__name__)

MOST_SECONDS = 10  # for the answer to one instance
_INSTANCE_FILE = re.compile(r"([^.].*)\.json(\.gz|\.bz2|\.xz)?", re.IGNORECASE)


def read_suite(folder: Path, task: str | None, known: Mapping[str, Question]) -> Manifest:
    """`task` is for the files that have no threshold. Without it, those already `known` keep theirs."""
    if task not in (None, "max", "count"):
        raise InputError(f"the task for a folder of instances is max or count, not {task!r}")
    if (folder / MANIFEST).exists():
        if task:
            raise InputError(f"{folder} has a manifest, which gives each instance its task; drop --task")
        return read_manifest(folder)
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; give a suite, or a folder of instance files")
    entries: dict[str, Entry] = {}
    for path in sorted(folder.iterdir()):
        match = _INSTANCE_FILE.fullmatch(path.name)
        if not (match and path.is_file()):
            continue
        name, document = match[1], parse_json(read_text(path), str(path))
        if not (isinstance(document, dict) and {"equations", "elements"} & document.keys()):
            logger.warning("skipping %s, which is not an instance file", path)
            continue
        if name in entries:
            raise InputError(f"{path} and {entries[name].path} would both be named {name}")
        instance = instance_from_json(document, str(path))
        entries[name] = Entry(
            name=name,
            task=_task(instance, task or (known[name].entry.task if name in known else None)),
            path=path.name,
            sha256=file_sha256(path),
            family=str(instance.provenance.get("family", "own")),
        )
    if not entries:
        raise InputError(
            f"{folder} has no {MANIFEST} and no instance file: it is not a suite, "
            "or `lfree generate` did not finish"
        )
    return Manifest(folder=folder, instances=tuple(entries.values()))


def _task(instance: Instance, wanted: str | None) -> str:
    if instance.at_least is not None:
        return "decide"
    noted = instance.provenance.get("task") or instance.provenance.get("reduction")
    return next(task for task in (wanted, noted, "max") if task in TASKS and task != "decide")


def with_answers(manifest: Manifest, known: Mapping[str, Question], seconds: float) -> Manifest:
    """An instance is tried once: what was found for it stays with the competition."""
    if (manifest.folder / MANIFEST).exists():
        return manifest
    entries, seconds = [], min(seconds, MOST_SECONDS)
    for entry in manifest.instances:
        old = known[entry.name].entry if entry.name in known else None
        if old and (old.task, old.sha256) == (entry.task, entry.sha256):
            entries.append(replace(old, path=entry.path))
            continue
        logger.info("looking for the answer to %s, for up to %g s", entry.name, seconds)
        try:
            entries.append(_answered(entry, read_instance(manifest.file(entry.path)), seconds))
        except TooLargeError:
            entries.append(entry)
    if unknown := sum(entry.answer is None for entry in entries):
        logger.warning("the answers to %d instances are not known, so claims may stay unconfirmed", unknown)
    return replace(manifest, instances=tuple(entries))


def _answered(entry: Entry, instance: Instance, seconds: float) -> Entry:
    from lfree_bench.backends.engine import count_problem, solve_problem

    entry = replace(entry, answer_source="computed: auto")
    if entry.task == "count":
        counted = count_problem(instance.problem, time_limit=seconds)
        if counted.status != "exact":
            return replace(entry, answer_source="unknown")
        return replace(entry, answer=counted.count)
    result = solve_problem(instance.problem, at_least=instance.at_least, time_limit=seconds)
    if result.settled:
        return replace(entry, answer=result.answer if entry.task == "decide" else result.size)
    return replace(entry, lower_bound=result.size, upper_bound=result.upper_bound)
