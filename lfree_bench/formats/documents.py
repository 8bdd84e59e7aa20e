"""JSON and TOML documents, and the version that each stored format carries."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.model.typography import parse_digits, quoted
from lfree_bench.runtime.files import AnyPath, describe, read_text, write_text

_LONG_NUMBER = re.compile(r"(?<![0-9])[0-9]{20}")


def parse_json(text: str, source: str) -> Any:
    """Integers may have any length within the limit. A repeated key is an error, not a silent overwrite."""

    def as_dict(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        document = dict(pairs)
        if len(document) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"{source} has the key {quoted(key)} twice")
        return document

    parse_int = (lambda digits: parse_digits(digits, source)) if _LONG_NUMBER.search(text) else None
    try:
        return json.loads(text, object_pairs_hook=as_dict, parse_int=parse_int)
    except json.JSONDecodeError as error:
        cause = "it ends too soon" if error.pos >= len(text.rstrip()) else error.msg.removesuffix(" at")
        raise InputError(f"{source}, line {error.lineno}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError(f"{source} is nested too deeply") from None


def require_version(document: Any, kind: str, newest: int, source: AnyPath) -> None:
    """Refuse a `kind` of document, such as "instance", unless its `format` is one of 1..newest."""
    version = document.get("format") if isinstance(document, Mapping) else None
    if type(version) is not int or version < 1:
        raise InputError(f'{describe(source)} is not a valid {kind}: it needs a "format" such as {newest}')
    if version > newest:
        raise InputError(
            f"{describe(source)} has {kind} format {min(version, 10**9)}, which is newer than this release "
            f"reads (up to {newest}): upgrade lfree-bench"
        )


def read_versioned(path: AnyPath, kind: str, newest: int) -> dict[str, Any]:
    document = parse_json(read_text(path), describe(path))
    require_version(document, kind, newest, path)
    return document


def write_json(path: AnyPath, document: Mapping[str, Any]) -> None:
    write_text(path, json.dumps(document, indent=2) + "\n")


def read_toml(path: AnyPath) -> dict[str, Any]:
    text = read_text(path)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"{describe(path)} is not valid TOML: {error}") from None
    except RecursionError:
        raise InputError(f"{describe(path)} is nested too deeply") from None
