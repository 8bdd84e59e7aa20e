"""The comments that open an export: what it asks, where it came from, and how to read a model."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from lfree_bench.formats.exports.export_format import Format
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.problem import Instance

# All that is shown of an instance from a suite: its seed and parameters would rebuild a planted answer.
PUBLIC_PROVENANCE = ("suite", "name", "family", "reduction")


def header_comments(
    instance: Instance, format: Format, at_least: int | None, encoding: str, shuffle_seed: int | None
) -> Iterator[str]:
    problem = instance.problem
    yield f"lfree-bench export, format {format.name}: free subsets of {len(problem.elements)} integers"
    for system in problem.systems:
        yield f"forbidden: {system}"
    if problem.distinct:
        yield "only solutions whose values all differ count"
    if problem.modulus:
        yield f"modulus: {to_decimal(problem.modulus)}"
    if at_least is not None:
        yield f"at least {at_least} elements, by the {encoding} encoding"
    yield from _provenance(instance.provenance)
    if shuffle_seed is not None:
        yield f"shuffled: read a model with lfree decode-model --shuffle --seed {shuffle_seed}"
    else:
        meaning = "left out" if format.complemented else "chosen"
        yield f"variable i is true when the i-th smallest element is {meaning}"


def _provenance(provenance: Mapping[str, Any]) -> Iterator[str]:
    for key, value in provenance.items():
        if "suite" in provenance and key not in PUBLIC_PROVENANCE:
            continue
        if key == "parameters" or isinstance(value, str | int | float):  # not the map back to a graph
            yield f"{key}: {value if isinstance(value, str) else json.dumps(value)}"
