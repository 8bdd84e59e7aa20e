"""The instance file: equations, a set, and the record of where they came from."""

import json
import logging
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.formats.documents import parse_json, require_version
from lfree_bench.formats.numerals import as_integer, as_integers
from lfree_bench.model.doubts import warn_if_merged
from lfree_bench.model.integers import json_integers
from lfree_bench.model.parsing import parse_systems
from lfree_bench.model.problem import Instance, Problem
from lfree_bench.model.typography import quoted
from lfree_bench.runtime.files import AnyPath, describe, read_text, write_text

log = logging.getLogger(__name__)

FORMAT = 1
_KEYS = {"format", "equations", "distinct", "modulus", "at_least", "elements", "provenance"}


def read_instance(path: AnyPath) -> Instance:
    return instance_from_json(parse_json(read_text(path), describe(path)), describe(path))


def write_instance(path: AnyPath, instance: Instance) -> None:
    """One line for each key, so that the head of a large file can be read at a glance."""
    lines = (f'  "{key}": {json.dumps(value)}' for key, value in instance_to_json(instance).items())
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def instance_to_json(instance: Instance) -> dict[str, Any]:
    problem = instance.problem
    return {
        "format": FORMAT,
        "equations": [str(system) for system in problem.systems],
        "distinct": problem.distinct,
        "modulus": problem.modulus and json_integers([problem.modulus])[0],
        "at_least": instance.at_least,
        "elements": json_integers(problem.elements),
        "provenance": dict(instance.provenance),
    }


def instance_from_json(document: Any, source: str) -> Instance:
    require_version(document, "instance", FORMAT, source)
    if unknown := sorted(document.keys() - _KEYS):
        log.warning("%s: ignoring the unknown key %s", source, ", ".join(map(quoted, unknown)))
    try:
        equations = _field(document, "equations", list, "a list of equations")
        elements = as_integers(_field(document, "elements", list, "a list of integers"))
        problem = Problem(
            tuple(system for text in equations for system in parse_systems(text)),
            tuple(elements),
            _field(document, "distinct", bool, "true or false", False),
            _optional_integer(document, "modulus", 1),
        )
        warn_if_merged(elements, problem)
        provenance = _field(document, "provenance", dict, "an object", {})
        return Instance(problem, provenance, _optional_integer(document, "at_least", 0))
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None


def _field(document: dict[str, Any], key: str, kind: type, wanted: str, default: Any = None) -> Any:
    value = document.get(key, default)
    if not isinstance(value, kind):
        raise InputError(f'"{key}" must be {wanted}')
    return value


def _optional_integer(document: dict[str, Any], key: str, least: int) -> int | None:
    if document.get(key) is None:
        return None
    value = as_integer(document[key], f'"{key}"')
    if value < least:
        raise InputError(f'"{key}" must be at least {least}')
    return value
