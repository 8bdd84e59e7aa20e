"""Decides what a competition consists of, and which stored runs still belong to it."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace

from lfree_bench.competition.entrants.entrant_file import Entrant
from lfree_bench.competition.entrants.programs import Installation
from lfree_bench.competition.records import Participant, Question, Run, Setup
from lfree_bench.errors import InputError
from lfree_bench.formats.instances import read_instance
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Instance
from lfree_bench.suites.stored.manifest import Entry, Manifest, file_sha256

logger = logging.getLogger(__name__)

_TRIED_AGAIN = ("not-started", "lost")


def load_instance(manifest: Manifest, entry: Entry) -> Instance:
    """The instance without its provenance, which could give the answer away."""
    return replace(_read(manifest, entry), provenance={})


def _read(manifest: Manifest, entry: Entry) -> Instance:
    _require_intact(manifest, entry)
    instance = read_instance(manifest.file(entry.path))
    if entry.task == "decide" and instance.at_least is None:
        raise InputError(f"{manifest.file(entry.path)} is a decision but has no threshold `at_least`")
    return instance if entry.task == "decide" else replace(instance, at_least=None)


def _require_intact(manifest: Manifest, entry: Entry) -> None:
    path = manifest.file(entry.path)
    if not path.is_file():
        raise InputError(f"the suite's instance {path} is missing")
    if file_sha256(path) != entry.sha256:
        raise InputError(f"{path} has changed since the suite was made: its SHA-256 is not the manifest's")


def questions(manifest: Manifest, known: Mapping[str, Question]) -> dict[str, Question]:
    """Every instance is checked now, so that a bad one does not end the competition hours later."""
    found = {}
    for entry in manifest.instances:
        if (old := known.get(entry.name)) and old.equations and _identity(old.entry) == _identity(entry):
            _require_intact(manifest, entry)
            found[entry.name] = replace(old, entry=entry)
        else:
            found[entry.name] = question(entry, _read(manifest, entry))
    return found


def question(entry: Entry, instance: Instance) -> Question:
    problem = instance.problem
    parameters: dict[str, object] = {}
    for key in ("family_parameters", "parameters"):  # a reduction has both: the graph's and its own
        if isinstance(found := instance.provenance.get(key), dict):
            parameters |= found
    rules = f" in Z_{to_decimal(problem.modulus)}" if problem.modulus else ""
    rules += " (distinct)" if problem.distinct else ""
    return Question(
        entry=entry,
        elements=len(problem.elements),
        at_least=instance.at_least,
        equations=tuple(f"{system}{rules}" for system in problem.systems),
        parameters=parameters,
    )


def participant(entrant: Entrant, found: Installation, seed: int) -> Participant:
    parts = None if found.missing else found.parts
    return Participant(
        name=entrant.name,
        definition=entrant.definition(seed),
        parts=parts,
        version=found.version,
        tolerance=entrant.tolerance,
        file=entrant.file,
    )


def carry_over(old: Setup, new: Setup, runs: Sequence[Run], *, redo_changed: bool) -> tuple[Setup, list[Run]]:
    """The merged setup, and the stored runs that are valid under it. Entrants of earlier calls stay."""
    runs = [run for run in runs if run.usage.ending not in _TRIED_AGAIN or run.solver not in new.entrants]
    before, after = old.limits.described(), new.limits.described()
    changes = [
        f"the {name} was {before[name]} and is now {after[name]}"
        for name in before
        if before[name] != after[name]
    ]
    if old.limits != new.limits and not changes:
        changes.append("the limits have changed")

    if old.seed != new.seed:
        changes.append(f"the seed was {old.seed} and is now {new.seed}")
    if any(run.repeat > new.repeats for run in runs):
        changes.append(f"the number of repeats was {old.repeats} and is now {new.repeats}")

    stale_entrants, stale_instances = set(), set()
    for name in dict.fromkeys(run.solver for run in runs if run.solver in new.entrants):
        if change := _entrant_change(old.entrants[name], new.entrants[name]):
            stale_entrants.add(name)
            changes.append(f"the entrant {name} {change}")
    for name in dict.fromkeys(run.instance for run in runs):
        if name not in new.instances:
            changes.append(f"the instance {name} is no longer in the suite")
        elif _identity(old.instances[name].entry) != _identity(new.instances[name].entry):
            changes.append(f"the instance {name} has changed")
        else:
            continue
        stale_instances.add(name)

    kept = [
        run
        for run in runs
        if (old.limits, old.seed) == (new.limits, new.seed)
        and run.repeat <= new.repeats
        and run.solver not in stale_entrants
        and run.instance not in stale_instances
    ]
    if len(kept) < len(runs):
        summary = "; ".join(changes[:3]) + (f"; and {len(changes) - 3} more" if len(changes) > 3 else "")
        if not redo_changed:
            raise InputError(
                f"{len(runs) - len(kept)} stored runs do not match this competition: {summary}. "
                "Use another --out, or pass --redo-changed to discard them"
            )
        logger.warning("discarding %d stored runs: %s", len(runs) - len(kept), summary)
    discarded = {run.solver for run in runs} - {run.solver for run in kept}
    entrants = {name: entrant for name, entrant in old.entrants.items() if name not in discarded}
    for name, entrant in new.entrants.items():
        # A release that gives a built-in entrant a tolerance does not change published verdicts.
        built_in_before = name in entrants and not entrant.file and name not in stale_entrants
        entrants[name] = replace(entrant, tolerance=entrants[name].tolerance) if built_in_before else entrant
    return replace(new, entrants=entrants), kept


def without(setup: Setup, runs: Sequence[Run], names: Sequence[str]) -> tuple[Setup, list[Run]]:
    for name in names:
        if name not in setup.entrants:
            raise InputError(f"cannot remove {name}: the entrants are {', '.join(setup.entrants)}")
    entrants = {name: entrant for name, entrant in setup.entrants.items() if name not in names}
    return replace(setup, entrants=entrants), [run for run in runs if run.solver in entrants]


def _identity(entry: Entry) -> tuple[str, str]:
    """The known answer is left out: runs never see it, so a corrected one only changes the verdicts."""
    return entry.task, entry.sha256


def _entrant_change(old: Participant, new: Participant) -> str:
    if not old.is_defined_as(new.definition):
        return "has a changed file or seed"
    if new.parts is None:
        return "is no longer installed"
    before = old.parts or {}
    changed = [part for part in {**before, **new.parts} if before.get(part) != new.parts.get(part)]
    return f"has a changed {changed[0]}" if changed else ""
