"""A witness file: a free subset of one instance, kept apart from all that a solver sees."""

from collections.abc import Sequence
from pathlib import Path

from lfree_bench.errors import InputError
from lfree_bench.formats.documents import read_versioned, write_json
from lfree_bench.formats.numerals import as_integers
from lfree_bench.model.integers import json_integers

FORMAT = 1


def write_witness(path: Path, subset: Sequence[int]) -> None:
    write_json(path, {"format": FORMAT, "subset": json_integers(sorted(subset))})


def read_witness(path: Path) -> frozenset[int]:
    subset = read_versioned(path, "witness", FORMAT).get("subset")
    if not isinstance(subset, list):
        raise InputError(f'{path} needs a "subset" that is a list of integers')
    return frozenset(as_integers(subset))
