"""Options that several commands share, so that each is spelled and explained once."""

from typing import Annotated

from typer import Argument, Option

from lfree_bench.errors import InputError

Equations = Annotated[
    list[str] | None,
    Option(
        "--equation",
        "-e",
        metavar="EQ",
        help="An equation such as x+y=2z or x+y=0 (mod 7), or sum-free, ap3, ap4, sidon, b3.",
    ),
]
Distinct = Annotated[bool, Option("--distinct", help="Count only solutions whose values all differ.")]
Modulus = Annotated[
    int | None, Option("--mod", metavar="N", help="Work in Z_N: elements become their residues.")
]
Backend = Annotated[str, Option("--backend", metavar="NAME", help="A back end from `lfree solvers`.")]
TimeLimit = Annotated[float | None, Option("--time-limit", metavar="SECONDS", help="Stop after this long.")]
Threads = Annotated[int | None, Option("--threads", help="Threads for one solver. Default: every core.")]
Jobs = Annotated[int | None, Option("--jobs", help="Jobs to run at once.")]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run the jobs on this Dask scheduler.")
]
Seed = Annotated[int, Option("--seed", help="Seed for every random choice.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Complement = Annotated[
    bool, Option("--complement", help="Use the graph's complement, as for clique benchmarks.")
]
Elements = Annotated[
    str,
    Argument(metavar="SET", help="1..40, 2,3,5,8, a mix, a file, - for standard input, or an instance file."),
]
Assume = Annotated[
    str | None, Option("--assume", metavar="FILE", help="Trust this b-file of optima for shorter intervals.")
]
Ledger = Annotated[
    str | None, Option("--ledger", metavar="FILE", help="Record finished work here, and resume from it.")
]
Confirm = Annotated[bool, Option("--confirm", help="Repeat the answer by an independent method.")]
Estimate = Annotated[bool, Option("--estimate", help="Sample the search and print its cost instead.")]


def require_search(backend: str, confirm: bool) -> None:
    if confirm:
        raise InputError("--estimate gives no answer to confirm")
    if backend not in ("auto", "search"):
        raise InputError(f"--estimate samples the back end search, not {backend}")
