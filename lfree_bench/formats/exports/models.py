"""The way back from a solver's model of an export to the vertices that it chose."""

import re
from collections.abc import Iterable

from lfree_bench.errors import InputError
from lfree_bench.formats.exports.export_format import Format
from lfree_bench.formats.exports.shuffling import vertices_by_variable

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_LITERAL = re.compile(r"([-~]?)x?([0-9]{1,18})")
_NAMED_VALUE = re.compile(r"(?:^|\s)x([0-9]{1,18})[\s=*]+([-+]?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)(?!\S)")
_INTEGRALITY_TOLERANCE = 1e-4


def chosen_vertices(literals: Iterable[int], format: Format, order: int, seed: int | None) -> list[int]:
    """Unlisted variables count as false. Only a decision has auxiliary variables, which are dropped."""
    listed = set(literals) - {0}
    for literal in listed:
        if -literal in listed:
            raise InputError(f"the model makes variable {abs(literal)} both true and false")
        if abs(literal) > order and format.task != "decide":
            raise InputError(f"the model names variable {abs(literal)}, but the instance has only {order}")
    vertices = vertices_by_variable(order, seed).tolist()
    return sorted(v for i, v in enumerate(vertices, 1) if (i in listed) != format.complemented)


def read_literals(text: str, format: Format, order: int) -> list[int]:
    """The last model in a solver's output or solution file, as signed variables."""
    lines = [line.split() for line in _COLOUR.sub("", text).splitlines()]
    lines = [words for words in lines if words and words[0] not in ("c", "#")]
    if format.complemented:
        return _hitting_set([word for words in lines for word in words])
    if format.suffix.endswith((".lp", ".mps")):
        return _named_values(lines)
    value_lines = [words[1:] for words in lines if words[0] == "v"] or [
        words for words in lines if _LITERAL.fullmatch(words[0])
    ]
    if not value_lines:
        raise InputError("the solver's output holds no model: it has no `v` line")
    words = [word for line in value_lines for word in line]
    bits = "".join(words)
    if format.suffix.endswith(".wcnf") and len(bits) == order and set(bits) <= {"0", "1"}:
        return [variable for variable, bit in enumerate(bits, 1) if bit == "1"]
    literals = _last_model(words)
    if format.task == "max" and len(literals) != order:
        raise InputError(f"the model has {len(literals)} values, but the instance has {order} variables")
    if format.task != "max" and words[-1:] != ["0"]:
        raise InputError("the model does not end in 0, so it may have been cut short")
    return literals


def _last_model(words: list[str]) -> list[int]:
    """An optimiser may print each improvement; a variable that comes again opens the next model."""
    model: dict[int, int] = {}
    for word in words:
        match = _LITERAL.fullmatch(word)
        if not match:
            raise InputError(f"{word[:40]!r} in the model is neither a literal nor one bit per variable")
        variable = int(match[2])
        if variable in model:
            model = {}
        if variable:
            model[variable] = -variable if match[1] else variable
    return list(model.values())


def _hitting_set(words: list[str]) -> list[int]:
    if not words or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise InputError("a hitting set is its size and then one vertex a line")
    size, *vertices = map(int, words)
    if size != len(set(vertices) - {0}) or size != len(vertices):
        raise InputError(f"the hitting set does not list the {size} different vertices that it announces")
    return vertices


def _named_values(lines: list[list[str]]) -> list[int]:
    """Lines such as `x7 1`, which the solution files of MIP solvers have in common."""
    values: dict[int, float] = {}
    for words in lines:
        if match := _NAMED_VALUE.search(" ".join(words)):
            values.setdefault(int(match[1]), float(match[2]))  # a later section would be duals or the basis
    if not values:
        raise InputError("the solver's output holds no model: it has no line such as `x1 1`")
    for variable, value in values.items():
        if min(abs(value), abs(value - 1)) > _INTEGRALITY_TOLERANCE:
            raise InputError(f"x{variable} is {value} in the model, but it must be 0 or 1")
    return [variable for variable, value in values.items() if value > 0.5]
