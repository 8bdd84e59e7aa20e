"""`lfree solve`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer
from typer import Option

from lfree_bench.cli import options
from lfree_bench.cli.output import Exit
from lfree_bench.cli.printed_results import conclude, lines
from lfree_bench.cli.progress import Status
from lfree_bench.errors import InputError

if TYPE_CHECKING:
    from lfree_bench.api.proving import Certificate
    from lfree_bench.model.problem import Instance


def _certificate_lines(certificate: "Certificate") -> Iterator[str]:
    yield from lines(certificate.result)
    if certificate.certified:
        yield f"certified: {certificate.proof} refutes {certificate.cnf}"
        yield f"proved: {certificate.statement}"
    elif certificate.stopped:
        yield "not certified: the run stopped before a proof was written and checked"
    elif certificate.proof:
        yield f"not certified: the proof in {certificate.proof.parent} has not been checked"


def _prove(instance: "Instance", as_json: bool, **arguments: Any) -> NoReturn:
    from lfree_bench.api.proving import certify

    made: list[Certificate] = []

    def compute(status: Status) -> "Certificate":
        made.append(certify(instance, on_bounds=status.bounds, on_parts=status.parts, **arguments))
        return made[0]

    try:
        conclude(compute, as_json, _certificate_lines)
    except typer.Exit:
        if made and made[0].stopped:  # the answer may be known, but a proof was asked for
            raise typer.Exit(Exit.STOPPED) from None
        raise


def solve(
    elements: options.Elements,
    equations: options.Equations = None,
    at_least: Annotated[int | None, Option("--at-least", metavar="K", help="Decide whether K fit.")] = None,
    proportion: Annotated[
        str | None, Option("--proportion", metavar="P", help="Decide whether this share fits, such as 2/5.")
    ] = None,
    distinct: options.Distinct = False,
    modulus: options.Modulus = None,
    backend: options.Backend = "auto",
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    proof: Annotated[
        str | None, Option("--proof", metavar="DIR", help="Write and check a proof of the optimum or a no.")
    ] = None,
    confirm: options.Confirm = False,
    estimate: options.Estimate = False,
    assume: options.Assume = None,
    ledger: options.Ledger = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Example: lfree solve -e "x+y=2z" 1..40

    Find the largest free subset, or decide whether one has a given size.
    """
    from lfree_bench.api import inputs, solving

    instance = inputs.as_instance(equations, elements, distinct=distinct, modulus=modulus)
    wanted = solving.threshold(instance, at_least, proportion)
    if proof is not None:
        if estimate or assume or ledger or scheduler or confirm or backend not in ("auto", "sat"):
            raise InputError(
                "--proof takes no other back end, estimate, assumption, ledger, scheduler or --confirm"
            )
        _prove(instance, as_json, at_least=wanted, out=proof, time_limit=time_limit, threads=threads)
    shared: dict[str, Any] = {
        "at_least": wanted,
        "assume": assume,
        "time_limit": time_limit,
        "threads": threads,
        "seed": seed,
    }
    if estimate:
        from lfree_bench.api import long_runs

        options.require_search(backend, confirm)
        conclude(lambda _: long_runs.estimate(instance, **shared), as_json)
    shared |= {"backend": backend, "ledger": ledger, "scheduler": scheduler, "confirm": confirm}
    conclude(
        lambda status: solving.solve(instance, on_bounds=status.bounds, on_parts=status.parts, **shared),
        as_json,
    )


def register(app: typer.Typer) -> None:
    app.command()(solve)
