"""`lfree reduce` and `lfree decode`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.output import note, print_json
from lfree_bench.model.integers import to_decimal

NAMES = "max, sub-equation-free, approximation, proportion or count"

Proportion = Annotated[str | None, Option(metavar="P", help="For `proportion`: such as 2/5, 0.4 or 40%.")]
Gadget = Annotated[
    str | None,
    Option(metavar="SET", help="For `proportion`: a set with no free subset of that share. Default: search."),
]


def reduce(
    graph: Annotated[str, Argument(metavar="GRAPH", help="A file, or a name such as petersen or cubic:60.")],
    out: Annotated[
        Path, Option(metavar="FILE.json", help="The instance. Several are numbered FILE-01.json.")
    ],
    equations: options.Equations = None,
    reduction: Annotated[str, Option(metavar="R", help=f"{NAMES}.")] = "max",
    at_least: Annotated[
        int | None,
        Option(
            metavar="K",
            help="Ask whether the graph has an independent set of size K. For `proportion` the default is "
            "the independence number.",
        ),
    ] = None,
    proportion: Proportion = None,
    gadget: Gadget = None,
    avoid: Annotated[
        str | None,
        Option(metavar="SET", help="For `max` with a constant: a free set that must add no solutions."),
    ] = None,
    complement: options.Complement = False,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Example: lfree reduce -e "x+y=z" petersen --out petersen.json

    Turn a graph into a set of integers whose free subsets answer a question about its independent sets.
    """
    from lfree_bench.api import reducing

    built = reducing.reduce(
        equations,
        graph,
        reduction=reduction,
        out=out,
        at_least=at_least,
        proportion=proportion,
        gadget=gadget,
        avoid=avoid,
        complement=complement,
        seed=seed,
    )
    paths = reducing.instance_paths(out, len(built.instances))
    if str(out) == "-":  # the instance itself went to standard output
        note(built.describe())
    elif as_json:
        files = [
            {"path": str(path), "elements": len(instance.problem.elements), "at_least": instance.at_least}
            for path, instance in zip(paths, built.instances, strict=True)
        ]
        offset = None if built.task == "count" else built.offset
        print_json({"reduction": built.name, "task": built.task, "offset": offset, "instances": files})
    else:
        for path, instance in zip(paths, built.instances, strict=True):
            elements = instance.problem.elements
            span = f" from {to_decimal(elements[0])} to {to_decimal(elements[-1])}" if elements else ""
            print(f"{path}: {len(elements):,} elements{span}")
        print(built.describe())


def decode(
    instances: Annotated[list[str], Argument(metavar="INSTANCE...", help="The files that `reduce` wrote.")],
    subset: Annotated[
        str | None, Option(metavar="SET", help="A free subset, or the output of `lfree solve --json`.")
    ] = None,
    count: Annotated[
        list[str] | None,
        Option(
            metavar="N_OR_FILE",
            help="The number of free subsets, or a file with the output of `lfree count --json` or of a "
            "model counter. Repeat it for each instance, in the same order.",
        ),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree decode petersen.json --subset answer.json

    Carry a free subset or a count, from any solver, back to the graph.
    """
    from lfree_bench.api import reducing

    decoded = reducing.decode(instances, subset=subset, counts=count or None)
    if as_json:
        print_json(decoded.to_json())
    elif decoded.independent_set is not None:
        print(f"independent set of size {len(decoded.independent_set)}")
        print(" ".join(map(str, decoded.independent_set)))
    else:
        print(f"{to_decimal(decoded.count or 0)} independent sets")


def register(app: typer.Typer) -> None:
    for command in (reduce, decode):
        app.command()(command)
