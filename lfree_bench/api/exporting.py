"""Hand an instance to another solver, and read its model back."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from operator import index
from pathlib import Path
from typing import Any

from lfree_bench.api.inputs import as_instance
from lfree_bench.competition.judging.solver_output import read_model
from lfree_bench.errors import InputError
from lfree_bench.formats.exports import get_format, write_export
from lfree_bench.formats.exports.cardinality import DEFAULT_ENCODING
from lfree_bench.formats.exports.export_format import Format
from lfree_bench.formats.exports.headers import header_comments
from lfree_bench.formats.exports.models import chosen_vertices
from lfree_bench.formats.exports.registry import require_options
from lfree_bench.model.integers import json_integers
from lfree_bench.model.results import VerifyResult
from lfree_bench.runtime.files import read_text
from lfree_bench.solution_finder.finder import build_hypergraph, some_solutions


@dataclass(frozen=True, kw_only=True)
class DecodedModel(VerifyResult):
    """The integers that a model chose, and some of their solutions if they are not free."""

    subset: tuple[int, ...]
    at_least: int | None = None

    @property
    def size(self) -> int:
        return len(self.subset)

    @property
    def too_small(self) -> bool:
        return self.size < (self.at_least or 0)

    def to_json(self) -> dict[str, Any]:
        subset = {"size": self.size, "subset": json_integers(self.subset)}
        return {**subset, **super().to_json(), "too_small": self.too_small}


def export(
    equations: Any,
    elements: Any = None,
    *,
    format: str,
    out: str | os.PathLike[str],
    at_least: int | None = None,
    encoding: str = DEFAULT_ENCODING,
    shuffle_seed: int | None = None,
    distinct: bool = False,
    modulus: int | None = None,
) -> Path:
    """Write an instance, or equations and a set, in another solver's format; return the path.

    `format="cnf"` asks for `at_least` elements, by default the instance's own threshold, through the
    cardinality `encoding`. `out` is compressed if it ends in .gz, .bz2 or .xz. With `shuffle_seed`, the
    variables and constraints are permuted; `decode_model` needs the same seed.
    """
    target = get_format(format)
    instance = as_instance(equations, elements, distinct=distinct, modulus=modulus)
    if at_least is None and target.task == "decide":
        at_least = instance.at_least
    require_options(format, at_least, encoding)
    for source in (equations, elements):
        if isinstance(source, str | os.PathLike) and _same_file(source, out):
            raise InputError(f"{out} is the input; give the export another name")
    write_export(
        out,
        build_hypergraph(instance.problem),
        format,
        at_least=at_least,
        comments=header_comments(instance, target, at_least, encoding, shuffle_seed),
        shuffle_seed=shuffle_seed,
        encoding=encoding,
    )
    return Path(out)


def _same_file(first: str | os.PathLike[str], second: str | os.PathLike[str]) -> bool:
    return os.path.isfile(first) and os.path.isfile(second) and os.path.samefile(first, second)


def decode_model(
    equations: Any,
    elements: Any = None,
    *,
    model: str | os.PathLike[str] | Iterable[int],
    format: str,
    at_least: int | None = None,
    encoding: str = DEFAULT_ENCODING,
    shuffle_seed: int | None = None,
    distinct: bool = False,
    modulus: int | None = None,
) -> DecodedModel:
    """Turn a solver's model of an export back into integers, and check that they are free.

    `model` is the solver's output (text with a line break in it), a file that holds it, or signed
    variables as PySAT returns them. The other arguments are those that `export` was given.
    """
    target = get_format(format)
    require_options(format, (at_least or 0) if target.task == "decide" else at_least, encoding)
    problem = as_instance(equations, elements, distinct=distinct, modulus=modulus).problem
    order = len(problem.elements)
    if isinstance(model, str | os.PathLike):
        text = model if isinstance(model, str) and "\n" in model else read_text(model)
        literals = _literals(text, target, order, at_least)
    else:
        literals = [index(literal) for literal in model]
    subset = tuple(problem.elements[i] for i in chosen_vertices(literals, target, order, shuffle_seed))
    return DecodedModel(subset=subset, at_least=at_least, solutions=some_solutions(problem.on(subset)))


def _literals(text: str, format: Format, order: int, at_least: int | None) -> list[int]:
    """The true variables of the last model. Unlike a competition, this refuses one that looks cut short."""
    answer = read_model(format.name, format.task, text.encode(errors="replace"), order)
    if answer.garbled:
        raise InputError(answer.garbled)
    if answer.chosen is None and (order or answer.status in ("unknown", "unsatisfiable")):
        raise InputError("the solver's output holds no model")
    if answer.highest > order and format.task != "decide":
        raise InputError(f"the model names variable {answer.highest}, but the instance has only {order}")
    chosen = set(answer.chosen or ())
    corroborated = len(chosen) == answer.size or (at_least is not None and len(chosen) >= at_least)
    if answer.unfinished and not corroborated:
        raise InputError(f"{answer.unfinished}, so it may have been cut short")
    return [vertex + 1 for vertex in range(order) if (vertex in chosen) != format.complemented]
