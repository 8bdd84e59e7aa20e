"""One `[[instances]]` table of a recipe, checked and laid out as the axes of a grid."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from lfree_bench.backends.registry import BACKENDS
from lfree_bench.errors import InputError
from lfree_bench.model.equation import System
from lfree_bench.model.integers import from_decimal
from lfree_bench.model.parsing import parse_proportion, parse_systems
from lfree_bench.reductions.registry import REDUCTIONS
from lfree_bench.suites.families.family import Family
from lfree_bench.suites.families.registry import FAMILIES
from lfree_bench.suites.recipes.fields import Field, located, read_fields, require_known_keys
from lfree_bench.suites.recipes.grid_point import Published
from lfree_bench.suites.stored.manifest import TASKS

_FIXED = {
    "family": Field(str, choices=FAMILIES),
    "name": Field(str, None),
    "tier": Field(str, ""),
    "copies": Field(int, 1, least=1),
    "sides": Field(str, "both", choices=("both", "yes", "no", "either")),
    "compute": Field(bool, None),
    "published": Field(dict, None),
    "computed": Field(dict, None),
}
_AXES = {
    "equation": Field(object),
    "task": Field(str, "max", choices=TASKS),
    "at_least": Field(int, None, least=0),
}
_SET_AXES = {"distinct": Field(bool, False), "modulus": Field(int, None, least=1)}
_SET_FIXED = {"backend": Field(str, "search", choices=BACKENDS)}
_GRAPH_AXES = {"reduction": Field(str, None, choices=REDUCTIONS), "proportion": Field(object, None)}
_PUBLISHED = {
    "source": Field(str),
    "count": Field(object, None),
    **dict.fromkeys(("optimum", "lower_bound", "upper_bound"), Field(int, None, least=0)),
}


@dataclass(frozen=True)
class Grid:
    """Each of `copies` draws of each combination of `parameters` is asked each combination of `questions`."""

    family: Family
    name: str
    copies: int
    parameters: Mapping[str, Sequence[Any]]
    questions: Mapping[str, Sequence[Any]]
    fixed: Mapping[str, Any]

    @property
    def size(self) -> int:
        """The number of instances, before files of several graphs and families of counts are expanded."""
        axes = [*self.parameters.values(), *self.questions.values()]
        points, tasks = self.copies * prod(map(len, axes)), self.questions["task"]
        paired = "decide" in tasks and self.fixed["sides"] == "both" and self.questions["at_least"] == [None]
        return points + paired * points // len(tasks)


def points(axes: Mapping[str, Sequence[Any]]) -> Iterator[dict[str, Any]]:
    return (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))


def read_grid(table: Mapping[str, Any]) -> Grid:
    family = FAMILIES[_FIXED["family"].one("family", table)]
    axes = _AXES | (_GRAPH_AXES if family.graphs else _SET_AXES)
    fields = _FIXED if family.graphs else _FIXED | _SET_FIXED
    require_known_keys(table, [*family.parameters, *axes, *fields])
    fixed = {key: field.one(key, table) for key, field in fields.items()}
    parameters = {key: field.several(key, table) for key, field in family.parameters.items()}
    if "elements" in parameters:  # an instance file brings its own
        axes["equation"] = Field(object, None)
    questions = {key: field.several(key, table) for key, field in axes.items()}
    questions["systems"] = [() if value is None else _systems(value) for value in questions.pop("equation")]
    if "proportion" in table:
        questions["proportion"] = [parse_proportion(value) for value in questions["proportion"]]

    name, copies = fixed.pop("name"), fixed.pop("copies")
    if name is not None and not re.fullmatch("[a-z0-9][a-z0-9_-]{0,63}", name):
        raise InputError(
            f"'name' becomes part of file names: use up to 64 of a-z, 0-9, - and _, not {name!r}"
        )
    if copies > 1 and not family.seeded:
        raise InputError(f"the family {family.name} is not random, so its 'copies' would all be the same")
    if "at_least" in table and (questions["task"] != ["decide"] or "sides" in table):
        raise InputError("'at_least' needs task = \"decide\" alone, and takes the place of 'sides'")
    if "sides" in table and "decide" not in questions["task"]:
        raise InputError("'sides' is for the task decide")
    grid = Grid(family, name or family.name, copies, parameters, questions, fixed)
    if "published" in table and "computed" in table:
        raise InputError("give 'published' or 'computed', not both")
    fixed["published"], kind = Published(), "computed" if fixed.pop("computed") is not None else "published"
    if kind in table:
        with located(repr(kind)):
            fixed["published"] = _published(table[kind], grid, kind)
    return grid


def _systems(value: Any) -> tuple[System, ...]:
    """An inner list forbids each of its equations at once."""
    texts = value if isinstance(value, list) else [value]
    if not texts or not all(isinstance(text, str) for text in texts):
        raise InputError(f'an equation must be text such as "x+y=z", not {value!r:.60}')
    return tuple(dict.fromkeys(system for text in texts for system in parse_systems(text)))


def _published(table: Mapping[str, Any], grid: Grid, kind: str) -> Published:
    values = read_fields(table, _PUBLISHED | ({"key": Field(str)} if kind == "computed" else {}))
    if values["count"] is not None:
        if grid.family.graphs and kind == "published":
            raise InputError("the graph's count does not give the instance's; use compute = true")
        if not re.fullmatch("[1-9][0-9]*", str(values["count"])):
            raise InputError("'count' must be a positive whole number, or its digits as text")
        values["count"] = from_decimal(str(values["count"]))
    if all(value is None for key, value in values.items() if key not in ("source", "key")):
        raise InputError("give optimum, count, lower_bound or upper_bound")
    sizes = [values[key] for key in ("lower_bound", "optimum", "upper_bound") if values[key] is not None]
    if sizes != sorted(sizes):
        raise InputError("the bounds contradict each other or the optimum")
    varying = dict(grid.parameters)
    if not grid.family.graphs:
        varying |= {key: grid.questions[key] for key in ("systems", *_SET_AXES)}
    if any(len(axis) > 1 for axis in varying.values()):
        raise InputError("a value belongs to one set or graph, so this table cannot be a grid of several")
    return Published(kind=kind, **values)
