"""Answers that come with a proof that anyone can check, and that check."""

import json
import logging
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Literal

from lfree_bench.api import solving
from lfree_bench.api.inputs import as_instance
from lfree_bench.backends.proofs.refuter import Entry, Refuter, clear_folder
from lfree_bench.errors import InputError, Interrupted, MissingDependencyError, VerificationError
from lfree_bench.formats.exports import FORMATS, write_export
from lfree_bench.formats.exports.cardinality import DEFAULT_ENCODING
from lfree_bench.formats.exports.headers import header_comments
from lfree_bench.formats.instances import instance_to_json
from lfree_bench.model.integers import json_integers
from lfree_bench.model.problem import Instance
from lfree_bench.model.results import SolveResult
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.runtime.files import describe, write_text
from lfree_bench.runtime.processes import call_in_worker
from lfree_bench.search.intervals.symmetry import interval_symmetry
from lfree_bench.solution_finder.finder import build_hypergraph
from lfree_bench.verifier import proof_folder, refutations
from lfree_bench.verifier.proof_folder import INDEX, LAST_FORMULA, LAST_PROOF

_log = logging.getLogger(__name__)
_INSTALL = "install the checker with the extra lfree-bench[proofs]"

Progress = Callable[[int, int], None]


@dataclass(frozen=True, kw_only=True)
class Certificate:
    """An answer with its files. `certified` means that the proof of an optimum or a "no" was accepted.

    A "yes" has no proof: its evidence is `result.subset`, which has been checked against the equations.
    `cnf` and `proof` are the last step of the proof. `stopped` means that the time ran out, or Ctrl-C came.
    """

    result: SolveResult
    certified: bool
    cnf: Path | None
    proof: Path | None
    statement: str | None = None
    stopped: bool = False

    def to_json(self) -> dict[str, Any]:
        return {
            **self.result.to_json(),
            "certified": self.certified,
            "checker": refutations.CHECKER if self.certified else None,
            "cnf": self.cnf and str(self.cnf),
            "proof": self.proof and str(self.proof),
            "statement": self.statement,
        }


@dataclass(frozen=True, kw_only=True)
class ProofVerdict:
    """`message` is the statement that was `proved`, or else the reason why none was.

    A folder that holds a refuted formula but no question is `incomplete`. A verdict is true only if `proved`.
    """

    status: Literal["proved", "rejected", "incomplete", "stopped"]
    message: str
    refutations: int = 0

    def __bool__(self) -> bool:
        return self.status == "proved"

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


def certify(
    equations: Any,
    elements: Any = None,
    *,
    at_least: int | None = None,
    out: str | os.PathLike[str],
    distinct: bool = False,
    modulus: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    on_bounds: Progress | None = None,
    on_parts: Progress | None = None,
) -> Certificate:
    """Prove the optimum, or decide the size `at_least`, which an instance may bring with it.

    Writes the proof in the folder `out`, in place of any earlier one. The time limit covers the search, the
    proof and the check. A proof that fails its check raises VerificationError.
    """
    control = Control(time_limit, threads)
    instance = as_instance(equations, elements, distinct=distinct, modulus=modulus)
    instance = replace(instance, at_least=solving.threshold(instance, at_least, None))
    folder = Path(out).expanduser()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{describe(folder)} is not a folder, so it cannot hold a proof")
    try:
        left = time_limit and control.remaining
        result = solving.solve(instance, time_limit=left, threads=threads, on_bounds=on_bounds)
    except Interrupted as stop:
        assert isinstance(stop.result, SolveResult)
        raise Interrupted(_Attempt(instance, stop.result, folder, control).certificate()) from None
    attempt = _Attempt(instance, result, folder, control)
    try:
        if result.settled:
            attempt.prove(on_parts or (lambda done, total: None))
    except Stopped:
        pass
    except KeyboardInterrupt:
        raise Interrupted(attempt.certificate()) from None
    return attempt.certificate()


class _Attempt:
    """What has been established so far, so that a stop at any point has a true report."""

    def __init__(self, instance: Instance, result: SolveResult, folder: Path, control: Control) -> None:
        self.instance, self.result, self.folder, self.control = instance, result, folder, control
        self.cnf: Path | None = None
        self.proof: Path | None = None
        self.statement: str | None = None
        self.finished = False

    def prove(self, on_parts: Progress) -> None:
        from lfree_bench.backends.proofs.lemma_chain import Chain

        problem, wanted = self.instance.problem, self.instance.at_least
        hypergraph = build_hypergraph(problem, self.control)
        clear_folder(self.folder)
        if wanted is not None and self.result.answer:
            comments = header_comments(self.instance, FORMATS["cnf"], wanted, DEFAULT_ENCODING, None)
            write_export(self.folder / LAST_FORMULA, hypergraph, "cnf", at_least=wanted, comments=comments)
            self._write_index([], [])
        else:
            refuter = Refuter(self.folder, self.control, refutations.checker_installed(), on_parts)
            chain = Chain(hypergraph, interval_symmetry(problem), refuter)
            steps: list[Entry] = []
            try:
                steps = chain.refute(self.result.size + 1 if wanted is None else wanted)
            finally:  # what was begun and then not needed, or never finished
                clear_folder(self.folder, keep=steps)
            self._write_index(chain.order, steps)
            self.proof = self.folder / LAST_PROOF
            if refuter.check:
                self._verify(refuter)
            else:
                _log.warning("the proof is not certified: %s", _INSTALL)
        self.finished = True

    def _write_index(self, order: list[int], steps: list[Entry]) -> None:
        """A line for each key and each step, so that it can be read by eye."""
        instance, result = instance_to_json(self.instance), self.result
        fields = {
            "format": proof_folder.FORMAT,
            "question": {
                key: instance[key] for key in ("equations", "distinct", "modulus", "at_least", "elements")
            },
            "answer": result.size if result.at_least is None else result.answer,
            "subset": json_integers(result.subset),
            **({} if order == sorted(order) else {"order": order}),
        }
        lines = "".join(f'  "{key}": {json.dumps(value)},\n' for key, value in fields.items())
        listed = ",".join(f"\n    {json.dumps(step)}" for step in steps)
        write_text(self.folder / INDEX, f'{{\n{lines}  "steps": [{listed}\n  ]\n}}\n')
        self.cnf = self.folder / LAST_FORMULA

    def _verify(self, refuter: Refuter) -> None:
        """As `verify_proof` does, but each refutation was checked as soon as it was written."""
        argument = call_in_worker(proof_folder.follow, refuter.folder, control=self.control)
        if isinstance(argument, str):
            raise VerificationError(f"the verifier rejected {describe(self.folder)}: {argument}")
        if not {(cnf.resolve(), proof.resolve()) for cnf, proof in refuter.accepted} >= set(argument.pairs):
            raise VerificationError(f"{describe(self.folder)} names a refutation that was never checked")
        self.statement = argument.statement

    def certificate(self) -> Certificate:
        return Certificate(
            result=replace(self.result, backend="sat", seconds=self.control.elapsed, nodes=None),
            certified=self.statement is not None,
            cnf=self.cnf,
            proof=self.proof,
            statement=self.statement,
            stopped=not self.finished,
        )


def verify_proof(
    folder: str | os.PathLike[str],
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    on_parts: Progress | None = None,
) -> ProofVerdict:
    """Check a proof folder from its files alone, with code that shares nothing with our solvers."""
    control, path = Control(time_limit, threads), Path(folder).expanduser().resolve()
    pair = path / LAST_FORMULA, path / LAST_PROOF
    try:
        if (path / INDEX).is_file():
            argument = call_in_worker(proof_folder.follow, path, control=control)
            if isinstance(argument, str):
                return ProofVerdict(status="rejected", message=argument)
            verdict = ProofVerdict(status="proved", message=argument.statement)
            pairs = argument.pairs
        elif all(map(Path.is_file, pair)):
            message = (
                f"{LAST_PROOF} refutes {LAST_FORMULA}, but with no {INDEX} nothing shows that this formula "
                "states your question; `lfree solve --proof` writes a folder that does"
            )
            verdict, pairs = ProofVerdict(status="incomplete", message=message), [pair]
        else:
            raise InputError(f"{describe(folder)} holds no finished proof: it has no {INDEX}")
        if fault := _first_fault(pairs, control, on_parts):
            return ProofVerdict(status="rejected", message=fault)
    except Stopped:
        return ProofVerdict(status="stopped", message="the time ran out before the check was complete")
    return replace(verdict, refutations=len(pairs))


def _first_fault(pairs: list[tuple[Path, Path]], control: Control, on_parts: Progress | None) -> str | None:
    if pairs and not refutations.checker_installed():
        raise MissingDependencyError(f"the refutations cannot be checked: {_INSTALL}")
    with ThreadPoolExecutor(control.threads) as pool:
        try:
            checks = [
                pool.submit(call_in_worker, proof_folder.refutation_fault, *pair, control=control)
                for pair in sorted(pairs, key=lambda pair: -pair[1].stat().st_size)
            ]
            for done, check in enumerate(as_completed(checks), 1):
                if fault := check.result():
                    return fault
                if on_parts:
                    on_parts(done, len(checks))
        finally:
            control.cancel()
    return None
