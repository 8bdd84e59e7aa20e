"""The entrants of a stored competition, for a resumption that names none."""

import logging
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from lfree_bench.competition.entrants.entrant_file import Entrant, Mode, bundled_entrants, read_entrant
from lfree_bench.competition.entrants.programs import installation
from lfree_bench.competition.records import Participant, Run, Setup

logger = logging.getLogger(__name__)


def recall_entrants(setup: Setup, runs: Sequence[Run]) -> list[Entrant]:
    """Each from its file if that is still there, and otherwise from what the competition stored."""
    bundled = {entrant.name: entrant for entrant in bundled_entrants()}
    commands = {run.solver: run.command for run in runs}.values()
    nearby = {os.path.dirname(word) for command in commands for word in command if os.path.isabs(word)}
    found = []
    for name, stored in setup.entrants.items():
        entrant = None
        if stored.file and os.path.isfile(stored.file):
            entrant = read_entrant(Path(stored.file))
        elif name in bundled and stored.is_defined_as(bundled[name].definition(setup.seed)):
            entrant = bundled[name]
        if entrant is None or entrant.name != name:
            entrant = _rebuilt(stored, [run for run in runs if run.solver == name], sorted(nearby))
        if entrant:
            found.append(entrant)
        else:
            logger.warning("%s sits out: its files have moved or changed, so name it with --solver", name)
    return found


def _rebuilt(stored: Participant, runs: Sequence[Run], nearby: Sequence[str]) -> Entrant | None:
    """Format 1 does not say where the file was, so a folder is trusted only if all the hashes match there."""
    definition = stored.definition
    modes = {
        task: Mode(mode["format"], mode["output"], tuple(mode["command"]))
        for task, mode in definition["tasks"].items()
    }
    programs = {mode.command[0] for mode in modes.values()}
    parts = stored.parts or {}
    packages = tuple(name for name, value in parts.items() if len(value) != 64)  # a version, not a SHA-256
    entrant = Entrant(
        name=stored.name,
        modes=modes,
        folder="",
        files=tuple(name for name in parts if name not in (*packages, *programs) and "{" not in name),
        packages=packages,
        warm_up=tuple(definition["warm_up"]),
        warm_up_if=definition["warm_up_if"],
        tolerance=stored.tolerance,
        file=stored.file,
    )
    folders = [os.path.dirname(stored.file)] if stored.file else list(_folders_in_commands(entrant, runs[:9]))
    if not any(mode.uses("folder") for mode in modes.values()):
        folders += [os.getcwd(), *nearby]
    candidates = (replace(entrant, folder=folder) for folder in folders)
    return next((one for one in candidates if parts and installation(one).parts == parts), None)


def _folders_in_commands(entrant: Entrant, runs: Sequence[Run]) -> Iterator[str]:
    """A run records its command with the folder filled in."""
    for run in runs:
        for mode in entrant.modes.values():
            for written, filled in zip(mode.command, run.command, strict=False):
                before, placeholder, after = written.partition("{folder}")
                ending = after if placeholder else os.sep + written
                if filled != written and filled.endswith(ending):
                    yield filled.removesuffix(ending).removeprefix(before if placeholder else "")
