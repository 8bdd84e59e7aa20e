"""The way back from a solver's model of an export to the vertices that it chose."""

from collections.abc import Iterable

from lfree_bench.errors import InputError
from lfree_bench.formats.exports.export_format import Format
from lfree_bench.formats.exports.shuffling import vertices_by_variable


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
