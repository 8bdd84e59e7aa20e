"""`lfree export` and `lfree decode-model`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit, note, print_json
from lfree_bench.model.integers import to_decimal

Source = Annotated[str, Argument(metavar="INSTANCE", help="An instance file, or a SET with -e.")]
Format = Annotated[
    str,
    Option(
        "--format",
        metavar="F",
        help="wcnf, wcnf-old, cnf, mc, opb, opb-old, lp, lp-cplex, mps, mps-min or hgr.",
    ),
]
Encoding = Annotated[
    str,
    Option(
        "--encoding",
        metavar="NAME",
        help="For cnf: seqcounter, totalizer, mtotalizer, kmtotalizer, sortnetwrk or cardnetwrk.",
    ),
]
Shuffle = Annotated[bool, Option("--shuffle", help="Variables and constraints are permuted, by --seed.")]


def export(
    source: Source,
    format: Format,
    out: Annotated[Path, Option("--out", metavar="FILE", help="Compressed if it ends in .gz, .bz2 or .xz.")],
    equations: options.Equations = None,
    at_least: Annotated[
        int | None, Option("--at-least", metavar="K", help="For cnf. Default: the instance's threshold.")
    ] = None,
    encoding: Encoding = "kmtotalizer",
    shuffle: Shuffle = False,
    seed: options.Seed = 0,
    distinct: options.Distinct = False,
    modulus: options.Modulus = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree export -e ap3 1..40 --format wcnf --out ap3.wcnf

    Write one instance in the input format of another solver.
    """
    from lfree_bench.api import exporting

    if seed and not shuffle:
        note("--seed has no effect without --shuffle")
    path = exporting.export(
        equations,
        source,
        format=format,
        out=out,
        at_least=at_least,
        encoding=encoding,
        shuffle_seed=seed if shuffle else None,
        distinct=distinct,
        modulus=modulus,
    )
    if as_json:
        print_json({"path": str(path), "format": format})
    else:
        note(f"wrote {path}")


def decode_model(
    source: Source,
    model: Annotated[str, Argument(metavar="OUTPUT", help="A file with the solver's output, or -.")],
    format: Format,
    equations: options.Equations = None,
    at_least: Annotated[
        int | None, Option("--at-least", metavar="K", help="For cnf: the size that the model must reach.")
    ] = None,
    encoding: Encoding = "kmtotalizer",
    shuffle: Shuffle = False,
    seed: options.Seed = 0,
    distinct: options.Distinct = False,
    modulus: options.Modulus = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree decode-model -e ap3 1..40 solver.out --format wcnf

    Turn a solver's model of an export back into integers. Exits with 1 if they are not free or too few.
    """
    from lfree_bench.api import exporting

    decoded = exporting.decode_model(
        equations,
        source,
        model=model,
        format=format,
        at_least=at_least,
        encoding=encoding,
        shuffle_seed=seed if shuffle else None,
        distinct=distinct,
        modulus=modulus,
    )
    if as_json:
        print_json(decoded.to_json())
    else:
        print(f"size {decoded.size}, {'free' if decoded.free else 'not free'}")
        print(" ".join(map(to_decimal, decoded.subset)))
        for solution in decoded.solutions:
            print(f"{solution.equation} holds at {', '.join(map(to_decimal, solution.values))}")
        if decoded.too_small:
            print(f"That is fewer than the {at_least} asked for.")
    if not decoded.free or decoded.too_small:
        raise typer.Exit(Exit.DISAGREED)


def register(app: typer.Typer) -> None:
    app.command("export")(export)
    app.command("decode-model")(decode_model)
