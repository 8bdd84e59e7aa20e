"""A witness file: a free subset of one instance, kept apart from all that a solver sees."""

from collections.abc import Sequence
from pathlib import Path

from lfree_bench.errors import InputError
from lfree_bench.formats.documents import read_versioned, write_json
from lfree_bench.formats.numerals import as_integers
from lfree_bench.model.integers import json_integers

FORMAT = 1


def write_witness(
    path: Path, subset: Sequence[int], disjoint_solutions: Sequence[Sequence[int]] = ()
) -> None:
    bound = {"disjoint_solutions": [*map(json_integers, disjoint_solutions)]} if disjoint_solutions else {}
    write_json(path, {"format": FORMAT, "subset": json_integers(sorted(subset)), **bound})


def read_disjoint_solutions(path: Path) -> list[list[int]]:
    """Each gives the variables' values in order. A free subset lacks a member of every one."""
    solutions = read_versioned(path, "witness", FORMAT).get("disjoint_solutions", [])
    if not isinstance(solutions, list) or not all(isinstance(one, list) for one in solutions):
        raise InputError(f'the "disjoint_solutions" of {path} must be lists of integers')
    return [as_integers(one) for one in solutions]


def read_witness(path: Path) -> frozenset[int]:
    subset = read_versioned(path, "witness", FORMAT).get("subset")
    if not isinstance(subset, list):
        raise InputError(f'{path} needs a "subset" that is a list of integers')
    return frozenset(as_integers(subset))
