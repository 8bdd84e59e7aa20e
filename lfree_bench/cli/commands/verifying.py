"""`lfree verify`."""

import typer

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit, print_json
from lfree_bench.model.integers import to_decimal


def verify(
    elements: options.Elements,
    equations: options.Equations = None,
    distinct: options.Distinct = False,
    modulus: options.Modulus = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree verify -e sidon 1,2,5,11

    Check that a set is free. If it is not, show up to ten solutions and exit with 1.
    """
    from lfree_bench.api import verifying

    result = verifying.verify(equations, elements, distinct=distinct, modulus=modulus)
    if as_json:
        print_json(result.to_json())
    else:
        print("free" if result.free else "not free")
        for solution in result.solutions:
            values = zip(solution.variables, map(to_decimal, solution.values), strict=True)
            print(f"{solution.equation} holds at {', '.join(f'{name}={value}' for name, value in values)}")
    raise typer.Exit(Exit.ANSWERED if result.free else Exit.DISAGREED)


def register(app: typer.Typer) -> None:
    app.command()(verify)
