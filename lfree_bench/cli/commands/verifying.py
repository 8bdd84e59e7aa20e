"""`lfree verify`."""

import json
from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit
from lfree_bench.model.integers import to_decimal

if TYPE_CHECKING:
    from lfree_bench.model.results import Solution


def verify(
    elements: options.Elements,
    equations: options.Equations = None,
    distinct: options.Distinct = False,
    modulus: options.Modulus = None,
    as_json: options.Json = False,
    every: Annotated[bool, typer.Option("--all", help="List every solution, as it is found.")] = False,
) -> None:
    """Example: lfree verify -e sidon 1,2,5,11

    Check that a set is free. If it is not, show up to ten solutions and exit with 1.
    A file of several sets gets a verdict for each.
    """
    from lfree_bench.api import inputs, verifying
    from lfree_bench.formats.sets.several import SeveralSets

    def search(members: Any) -> tuple[bool, Iterator["Solution"]]:
        instance = inputs.as_instance(equations, members, distinct=distinct, modulus=modulus)
        found = verifying.solutions(instance) if every else iter(verifying.verify(instance).solutions)
        first = next(found, None)
        return first is None, chain([first] if first else [], found)

    try:
        verdicts = {"": search(elements)}
    except SeveralSets as several:
        verdicts = {name: search(members) for name, members in several.sets.items()}
    free = all(verdict for verdict, _ in verdicts.values())
    if not as_json:
        for name, (verdict, found) in verdicts.items():
            _print_text(name, verdict, found)
    elif "" in verdicts:
        _print_json({"free": free}, verdicts[""][1], "\n")
    else:
        print(f'{{"free": {json.dumps(free)}, "sets": [', end="")
        for number, (name, (verdict, found)) in enumerate(verdicts.items(), 1):
            _print_json({"name": name, "free": verdict}, found, ", " if number < len(verdicts) else "]}\n")
    raise typer.Exit(Exit.ANSWERED if free else Exit.DISAGREED)


def _print_text(name: str, free: bool, found: Iterator["Solution"]) -> None:
    print((name and f"{name}: ") + ("free" if free else "not free"), flush=True)
    for solution in found:
        values = zip(solution.variables, map(to_decimal, solution.values), strict=True)
        print(f"{solution.equation} holds at {', '.join(f'{name}={value}' for name, value in values)}")


def _print_json(fields: dict[str, Any], found: Iterator["Solution"], end: str) -> None:
    """One object, written piece by piece because its solutions may not fit in memory."""
    print(json.dumps(fields)[:-1], end=', "solutions": [')
    for number, solution in enumerate(found):
        print(", " * (number > 0) + json.dumps(solution.to_json()), end="")
    print("]}", end=end)


def register(app: typer.Typer) -> None:
    app.command()(verify)
