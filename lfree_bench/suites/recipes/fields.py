"""The keys of a recipe's tables: their types, their ranges, and how a list or a range makes a grid."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.model.limits import require_within

REQUIRED: Any = object()

_KINDS = {
    int: "a whole number",
    float: "a number",
    str: "text",
    bool: "true or false",
    dict: "a table",
    list: "a list of integers, or a file",
}


@dataclass(frozen=True)
class Field:
    """A `kind` of `object` takes any value, for its reader to judge. A `list` is one of numbers, or text."""

    kind: type
    default: Any = REQUIRED
    least: float = -math.inf
    most: float = math.inf
    choices: Collection[str] = ()

    def one(self, key: str, table: Mapping[str, Any]) -> Any:
        if key in table:
            return self._checked(key, table[key])
        if self.default is REQUIRED:
            raise InputError(f"the key {key!r} is missing")
        return self.default

    def several(self, key: str, table: Mapping[str, Any]) -> Sequence[Any]:
        """The values of one axis of a grid: a value, a list, or `{from = 10, to = 50, step = 10}`."""
        given = table.get(key)
        if isinstance(given, dict) and self.kind is int:
            values = _steps(key, given)
            for end in (*values[:1], *values[-1:]):
                self._checked(key, end)
        elif isinstance(given, list) and not (self.kind is list and _is_flat(given)):
            values = [self._checked(key, value) for value in given]
            if len(set(map(repr, values))) < len(values):
                raise InputError(f"{key!r} lists a value twice")
        else:
            values = [self.one(key, table)]
        if not values:
            raise InputError(f"{key!r} has no values")
        return values

    def _checked(self, key: str, value: Any) -> Any:
        if self.kind is object or (self.kind is list and isinstance(value, str)):
            return value
        if type(value) is not self.kind and (self.kind, type(value)) != (float, int):
            raise InputError(f"{key!r} must be {_KINDS[self.kind]}, not {value!r:.60}")
        if self.choices and value not in self.choices:
            raise InputError(f"{key!r} cannot be {value!r:.60}{_hint(value, self.choices)}")
        if self.kind in (int, float) and not self.least <= value <= self.most:
            allowed = f"at least {self.least}" if self.most == math.inf else f"{self.least} to {self.most}"
            raise InputError(f"{key!r} must be {allowed}, not {value}")
        return self.kind(value)


@contextmanager
def located(where: str) -> Iterator[None]:
    """Open the message of any refusal with the place that it is about."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{where}: {error}") from None


def read_fields(table: Mapping[str, Any], fields: Mapping[str, Field]) -> dict[str, Any]:
    require_known_keys(table, fields)
    return {key: field.one(key, table) for key, field in fields.items()}


def require_known_keys(table: Mapping[str, Any], known: Collection[str]) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"the key {key!r:.60} has no meaning here{_hint(key, known)}")


def _is_flat(values: list[Any]) -> bool:
    """Integers beyond TOML's 64 bits are written as text."""
    return not any(
        isinstance(one, list) or (isinstance(one, str) and not one.lstrip("-").isdigit()) for one in values
    )


def _hint(word: str, known: Collection[str]) -> str:
    close = get_close_matches(word, list(known), n=1)
    return f"; did you mean {close[0]!r}?" if close else f"; choose from {', '.join(known)}"


def _steps(key: str, table: Mapping[str, Any]) -> Sequence[int]:
    ends = read_fields(table, {"from": Field(int), "to": Field(int), "step": Field(int, 1, least=1)})
    length = (ends["to"] - ends["from"]) // ends["step"] + 1
    require_within("instances", length, f"the range of {key!r}", "use a smaller grid")
    return range(ends["from"], ends["to"] + 1, ends["step"])
