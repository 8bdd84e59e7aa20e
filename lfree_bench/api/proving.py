"""Decisions whose "no" comes with a proof that anyone can check."""

import logging
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lfree_bench.api.inputs import as_instance
from lfree_bench.backends.engine import confirmed
from lfree_bench.backends.libraries import drat
from lfree_bench.errors import InputError, Interrupted, VerificationError
from lfree_bench.formats.exports import FORMATS, write_export
from lfree_bench.formats.exports.cardinality import DEFAULT_ENCODING
from lfree_bench.formats.exports.headers import header_comments
from lfree_bench.formats.exports.models import chosen_vertices
from lfree_bench.model.problem import Instance
from lfree_bench.model.results import SolveResult
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.runtime.processes import call_in_worker
from lfree_bench.solutions.finder import build_hypergraph, is_free

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Certificate:
    """A decision with its files. `certified` means that the checker accepted the proof of a "no".

    A "yes" has no proof: its evidence is `result.subset`, which has been checked against the equations.
    """

    result: SolveResult
    certified: bool
    cnf: Path | None
    proof: Path | None

    def to_json(self) -> dict[str, Any]:
        return {
            **self.result.to_json(),
            "certified": self.certified,
            "checker": drat.CHECKER if self.certified else None,
            "cnf": self.cnf and str(self.cnf),
            "proof": self.proof and str(self.proof),
        }


def certify(
    equations: Any,
    elements: Any = None,
    *,
    at_least: int | None = None,
    out: str | os.PathLike[str],
    distinct: bool = False,
    modulus: int | None = None,
    time_limit: float | None = None,
) -> Certificate:
    """Decide whether a free subset has `at_least` elements, by default the instance's own threshold.

    Writes `formula.cnf` in the folder `out` and, for a "no", `proof.drat`. The time limit covers the
    search and the check. A proof that the checker rejects raises VerificationError.
    """
    control = Control(time_limit)
    instance = as_instance(equations, elements, distinct=distinct, modulus=modulus)
    at_least = instance.at_least if at_least is None else at_least
    if at_least is None or at_least < 0:
        raise InputError("a proof answers a decision: give a size of 0 or more with --at-least K")
    attempt = _Attempt(instance, at_least, Path(out).expanduser(), control)
    try:
        attempt.decide()
        attempt.check()
    except Stopped:
        if attempt.proof:
            _log.warning("the time ran out before the proof was checked, so it is not certified")
    except KeyboardInterrupt:
        raise Interrupted(attempt.certificate()) from None
    return attempt.certificate()


class _Attempt:
    """What has been established so far, so that a stop at any point has a true report."""

    def __init__(self, instance: Instance, at_least: int, folder: Path, control: Control) -> None:
        self.instance, self.at_least, self.folder, self.control = instance, at_least, folder, control
        self.subset: tuple[int, ...] | None = None
        self.upper_bound = len(instance.problem.elements)
        self.cnf: Path | None = None
        self.proof: Path | None = None
        self.certified = False

    def decide(self) -> None:
        problem, format = self.instance.problem, FORMATS["cnf"]
        cnf, proof = self.folder / "formula.cnf", self.folder / "proof.drat"
        comments = header_comments(self.instance, format, self.at_least, DEFAULT_ENCODING, None)
        hypergraph = build_hypergraph(problem, self.control)
        write_export(cnf, hypergraph, format.name, at_least=self.at_least, comments=comments)
        self.cnf = cnf
        proof.unlink(missing_ok=True)  # it would be about an earlier formula
        model = call_in_worker(drat.solve_with_proof, cnf.resolve(), proof.resolve(), control=self.control)
        if model is None:
            greedy = confirmed(problem, hypergraph.greedy_independent_set())
            if len(greedy) >= self.at_least:
                raise VerificationError(
                    f"the SAT solver said no, but a free subset has {len(greedy)} elements"
                )
            self.proof, self.subset = proof, greedy
            self.upper_bound = min(self.upper_bound, self.at_least - 1)
            return
        subset = tuple(problem.elements[i] for i in chosen_vertices(model, format, hypergraph.order, None))
        if len(subset) < self.at_least or not is_free(problem.on(subset)):
            raise VerificationError("the SAT solver's model is not a free subset of the size asked for")
        self.subset = subset

    def check(self) -> None:
        if not (self.cnf and self.proof):
            return
        if not drat.checker_installed():
            _log.warning("the proof is not certified: install the checker with the extra lfree-bench[proofs]")
            return
        files = self.cnf.resolve(), self.proof.resolve()
        if fault := call_in_worker(drat.proof_fault, *files, control=self.control):
            raise VerificationError(f"{drat.CHECKER} rejected {self.proof}: {fault}")
        self.certified = True

    def certificate(self) -> Certificate:
        subset = self.subset or ()
        proved = len(subset) == self.upper_bound
        result = SolveResult(
            status="unknown" if self.subset is None else "optimal" if proved else "feasible",
            subset=subset,
            upper_bound=self.upper_bound,
            backend="sat",
            seconds=self.control.elapsed,
            at_least=self.at_least,
        )
        return Certificate(result=result, certified=self.certified, cnf=self.cnf, proof=self.proof)
