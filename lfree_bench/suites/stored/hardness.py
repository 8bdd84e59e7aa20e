"""Measured hardness: how long each solver took on a question. It is kept in a file beside the recipe."""

import hashlib
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from lfree_bench.errors import InputError
from lfree_bench.formats.documents import read_versioned, write_json
from lfree_bench.model.problem import Instance

FORMAT = 1


class Timing(NamedTuple):
    """If the question was not `solved`, the solver was stopped after `seconds`."""

    seconds: float
    solved: bool


Hardness = Mapping[str, Timing]  # by solver


def question_key(task: str, instance: Instance) -> str:
    """From the question alone, so that a measurement outlives a new name and never fits another set."""
    problem = instance.problem
    numbers = [hex(x) for x in (problem.modulus or 0, *problem.elements)]
    asked = task, [*map(str, problem.systems)], problem.distinct, instance.at_least, numbers
    return hashlib.sha256(repr(asked).encode()).hexdigest()[:16]


def hardness_to_json(hardness: Hardness) -> dict[str, Any]:
    return {solver: timing._asdict() for solver, timing in hardness.items()}


def hardness_from_json(record: Any) -> Hardness:
    """Raises ValueError for anything else."""
    try:
        found = {solver: Timing(run["seconds"], run["solved"]) for solver, run in record.items()}
        if all(0 <= seconds < math.inf and isinstance(solved, bool) for seconds, solved in found.values()):
            return found
    except (AttributeError, KeyError, TypeError):
        pass
    raise ValueError("the hardness must give 'seconds' and 'solved' for each solver")


def hardness_path(recipe: Path) -> Path:
    return recipe.with_name(f"{recipe.stem}.hardness.json")


def read_hardness(path: Path) -> dict[str, Hardness]:
    """By `question_key`. There is none if the file is absent."""
    if not path.is_file():
        return {}
    questions = read_versioned(path, "hardness", FORMAT).get("questions")
    if not isinstance(questions, dict):
        raise InputError(f"{path} has no 'questions'")
    try:
        return {key: hardness_from_json(record) for key, record in questions.items()}
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def write_hardness(path: Path, method: str, questions: Mapping[str, Hardness]) -> None:
    records = {key: hardness_to_json(hardness) for key, hardness in questions.items()}
    write_json(path, {"format": FORMAT, "method": method, "questions": records})
