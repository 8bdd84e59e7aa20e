"""Turns whatever a caller passes for equations and a set into an instance."""

import logging
import os
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.formats.instances import read_instance
from lfree_bench.formats.numerals import as_integer, as_integers
from lfree_bench.formats.set_arguments import existing_file, read_set_or_instance
from lfree_bench.formats.sets import parse_set
from lfree_bench.model.doubts import warn_if_merged, warn_if_vacuous
from lfree_bench.model.equation import System
from lfree_bench.model.parsing import parse_systems
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.runtime.files import STANDARD_STREAM

log = logging.getLogger(__name__)

_TYPED_SET = re.compile(r"[-+0-9,;\s]*|[-+0-9,;.\s]*[0-9]\.\.[-+0-9,;.\s]*")
_FILE_NAME = re.compile(r"[^=\n{\[]*(?:/|(?<!\.)\.[^\W\d_])[^=\n]*|[^\W\d][^=:\n]*")


def as_systems(equations: Any) -> tuple[System, ...]:
    """One system for each different equation or name given, or those of an instance."""
    found = _read_equations(equations)
    if not found:
        raise InputError("no equation was given: add one such as -e x+y=z")
    return found.problem.systems if isinstance(found, Instance) else found


def as_instance(
    equations: Any, elements: Any = None, *, distinct: bool = False, modulus: int | None = None
) -> Instance:
    """Either argument may be an instance or its file, which then supplies what the other leaves out.

    Provenance and the threshold are kept only while the problem is the stored one.
    """
    modulus = None if modulus is None else as_integer(modulus, "the modulus")
    rules = _read_equations(equations)
    members = None if elements is None else _read_elements(elements)
    stored = rules if isinstance(rules, Instance) else members if isinstance(members, Instance) else None
    if stored is None:
        systems = as_systems(rules)
        if not isinstance(members, list):
            raise InputError("no set was given: add one such as 1..40, or an instance file")
        problem = Problem(systems, tuple(members), bool(distinct), modulus)
        warn_if_merged(members, problem)
        warn_if_vacuous(problem)
        return Instance(problem)

    problem = stored.problem
    if problem.modulus and modulus not in (None, problem.modulus):
        raise InputError("the instance has a modulus of its own, which differs from the one given")
    changes: dict[str, Any] = {}
    if distinct:
        changes["distinct"] = True
    if modulus is not None:
        changes["modulus"] = modulus
    if isinstance(rules, tuple) and rules and rules != problem.systems:
        log.warning(
            "the given equation replaces the instance's own, %s", "; ".join(map(str, problem.systems))
        )
        changes["systems"] = rules
    if members is not None and members is not stored:
        changes["elements"] = members.problem.elements if isinstance(members, Instance) else tuple(members)
    changed = replace(problem, **changes) if changes else problem
    warn_if_merged(changes.get("elements", problem.elements), changed)
    if changed != problem or not (_held_instance(equations) or _held_instance(elements)):
        warn_if_vacuous(changed)  # an instance that is only being passed on has had its warning
    return stored if changed == problem else Instance(changed)


def _held_instance(value: Any) -> Instance | None:
    if isinstance(value, Problem):
        return Instance(value)
    held = getattr(value, "instance", value)
    return held if isinstance(held, Instance) else None


def _read_equations(equations: Any) -> Instance | tuple[System, ...]:
    if equations is None:
        return ()
    if instance := _held_instance(equations):
        return instance
    several = isinstance(equations, Iterable) and not isinstance(equations, str | bytes)
    given = list(equations) if several else [equations]
    if len(given) == 1 and _names_a_file(given[0]):
        return read_instance(given[0])
    parsed = ((item,) if isinstance(item, System) else parse_systems(item) for item in given)
    return tuple(dict.fromkeys(system for systems in parsed for system in systems))


def _names_a_file(value: Any) -> bool:
    if not isinstance(value, str):
        return isinstance(value, os.PathLike)
    if re.search(r"\.json(?:\.\w+)?$", value, re.IGNORECASE):
        return True
    # A name such as ap3 keeps its meaning even beside a file that is so called.
    return bool(re.search(r"[./\\]", value)) and os.path.isfile(value)


def _read_elements(elements: Any) -> Instance | list[int]:
    if instance := _held_instance(elements):
        return instance
    if not isinstance(elements, str | os.PathLike):
        return as_integers(elements)
    if isinstance(elements, os.PathLike) or elements == STANDARD_STREAM:
        return read_set_or_instance(os.fspath(elements))
    if _TYPED_SET.fullmatch(elements):
        if os.path.isfile(elements):
            log.warning("%s is read as a set; write ./%s for the file of that name", elements, elements)
        return parse_set(elements)
    is_file = existing_file(elements) or _FILE_NAME.fullmatch(elements)
    return read_set_or_instance(elements) if is_file else parse_set(elements)
