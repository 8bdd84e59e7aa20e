"""A recipe's TOML: the settings of a suite, and its tables of instances."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.formats.documents import read_toml, require_version
from lfree_bench.formats.exports import FORMATS
from lfree_bench.formats.exports.cardinality import DEFAULT_ENCODING, ENCODINGS
from lfree_bench.runtime.bundled import bundled_folder
from lfree_bench.runtime.files import COMPRESSED_SUFFIXES, describe
from lfree_bench.suites.recipes.fields import Field, located, require_known_keys
from lfree_bench.suites.stored.hardness import Hardness, hardness_path, read_hardness

FORMAT = 1

_DEFAULT_FORMATS = ["wcnf", "cnf", "mc"]
_SETTINGS = {
    "name": Field(str, "suite"),
    "seed": Field(int, 0),
    "compression": Field(str, None, choices=[suffix[1:] for suffix in COMPRESSED_SUFFIXES]),
    "encoding": Field(str, DEFAULT_ENCODING, choices=ENCODINGS),
    "shuffle_seed": Field(int, None),
    "effort": Field(int, 0, least=0),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What holds for every instance. Each is exported in those of the `formats` that state its task.

    `effort` is the number of search nodes to spend on an answer that would otherwise be unknown.
    """

    name: str
    seed: int
    formats: tuple[str, ...]
    compression: str | None
    encoding: str
    shuffle_seed: int | None
    effort: int


@dataclass(frozen=True)
class Recipe:
    """`source` names the recipe in messages, and graph files are looked for in `folder`.

    `hardness` is what the file beside the recipe records, by `question_key`.
    """

    settings: Settings
    tables: tuple[dict[str, Any], ...]
    source: str
    folder: Path
    hardness: Mapping[str, Hardness] = field(default_factory=dict)


def built_in_recipes() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled_folder("instances").glob("*.toml"))}


def read_recipe(recipe: str | os.PathLike[str], seed: int | None = None) -> Recipe:
    """Read a built-in recipe by its name, or a file. `seed` replaces the recipe's own."""
    built_in = built_in_recipes()
    path = built_in[recipe] if isinstance(recipe, str) and recipe in built_in else Path(recipe).expanduser()
    if not path.exists() and recipe != "-":
        raise InputError(f"{describe(recipe)} is not a file or a built-in recipe ({', '.join(built_in)})")
    document = read_toml(path) | ({} if seed is None else {"seed": seed})
    read = recipe_from(document, describe(recipe), path.parent)
    return replace(read, hardness=read_hardness(hardness_path(path)))


def recipe_from(document: dict[str, Any], source: str, folder: Path) -> Recipe:
    document = {"format": 1, "formats": _DEFAULT_FORMATS} | document
    require_version(document, "recipe", FORMAT, source)
    with located(source):
        require_known_keys(document, [*_SETTINGS, "format", "formats", "instances"])
        tables = document.get("instances")
        if not (tables and isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
            raise InputError("a recipe needs one or more [[instances]] tables")
        formats = (
            [] if document["formats"] == [] else Field(str, choices=FORMATS).several("formats", document)
        )
        settings = {key: setting.one(key, document) for key, setting in _SETTINGS.items()}
    return Recipe(Settings(formats=tuple(formats), **settings), tuple(tables), source, folder)
