"""Settle steps on all cores: each formula is written, refuted and checked by one worker.

A formula that outlasts a budget of conflicts is divided into cases. That spreads one step over the cores, and
bounds the size of each proof, which the checker holds in memory and checks more slowly as it grows.
"""

import re
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from lfree_bench.backends.libraries import drat
from lfree_bench.backends.proofs.step_formula import Clause, Step, StepFormula
from lfree_bench.errors import OutputError, VerificationError
from lfree_bench.runtime.control import Control
from lfree_bench.runtime.files import atomic_writer
from lfree_bench.runtime.processes import call_in_worker
from lfree_bench.verifier.proof_folder import INDEX, LAST_FORMULA, LAST_PROOF, refutation_fault

CASE_CONFLICTS = 100_000
_LEMMAS = "lemmas"
_OUR_FILE = re.compile(r"[0-9]+-[0-9]+-size[0-9]+(-case[0-9.]+)?\.(cnf|drat)")

Entry = dict[str, Any]  # a step as proof.json lists it


def clear_folder(folder: Path, keep: Iterable[Entry] = ()) -> None:
    """Remove the files of a proof, except those of these steps, and nothing else."""
    pairs = (pair for step in keep for pair in (step, *step.get("cases", ())))
    kept = {folder / pair[key] for pair in pairs for key in ("cnf", "proof")}
    lemmas = [path for path in (folder / _LEMMAS).glob("*") if _OUR_FILE.fullmatch(path.name)]
    try:
        for path in (folder / INDEX, folder / LAST_PROOF, folder / LAST_FORMULA, *lemmas):
            if path not in kept:
                path.unlink(missing_ok=True)
    except OSError as error:
        raise OutputError(f"cannot write {error.filename}: {error.strerror}") from None


def _attempt(
    step: Step, extra: list[Clause], cnf: Path, proof: Path, budget: int | None, check: bool
) -> drat.Outcome:
    """The files are left behind only if they are a refutation."""
    clauses = StepFormula(step).clauses() + extra
    outcome = drat.solve_with_proof(clauses, proof, budget)
    if not outcome.refuted:
        return outcome
    with atomic_writer(cnf) as stream:
        stream.write(
            f"c lfree-bench: a free subset of {step.size} in places {step.start + 1} to {step.end}\n"
            f"c variable i, up to {step.variables}, is true when the i-th smallest element is chosen\n"
            f"c {INDEX} has the question, and the lemmas and cases on which this formula may rest\n"
            f"p cnf {max((abs(x) for clause in clauses for x in clause), default=0)} {len(clauses)}\n"
        )
        stream.writelines(" ".join(map(str, (*clause, 0))) + "\n" for clause in clauses)
    if check and (fault := refutation_fault(cnf, proof)):
        raise VerificationError(f"{drat.CHECKER} rejected a proof: {fault}")
    return outcome


class _Case(NamedTuple):
    """The whole step has no `path`. Once its cases are refuted it is run again, `closing`."""

    path: tuple[int, ...] = ()
    cube: Clause = ()
    closing: bool = False


@dataclass
class _Progress:
    step: Step
    last: bool
    open_cases: int = 0
    refuted: list[_Case] = field(default_factory=list)

    def files(self, case: _Case) -> dict[str, str]:
        if self.last and not case.path:
            return {"cnf": LAST_FORMULA, "proof": LAST_PROOF}
        stem = f"{_LEMMAS}/{self.step.start + 1}-{self.step.end}-size{self.step.size}"
        stem += "-case" + ".".join(map(str, case.path)) if case.path else ""
        return {"cnf": f"{stem}.cnf", "proof": f"{stem}.drat"}

    def entry(self) -> Entry:
        step = self.step
        cases = [{"cube": list(case.cube), **self.files(case)} for case in sorted(self.refuted)]
        optional = {"order": step.packed and step.members, "mirror": step.mirror, "cases": cases}
        required = {"start": step.start, "end": step.end, "size": step.size, **self.files(_Case())}
        return required | {key: value for key, value in optional.items() if value}


class Refuter:
    """`accepted` gathers the pairs of files that the checker has accepted."""

    def __init__(
        self, folder: Path, control: Control, check: bool, on_parts: Callable[[int, int], None]
    ) -> None:
        self.folder, self.control, self.check, self.on_parts = folder.resolve(), control, check, on_parts
        self.accepted: set[tuple[Path, Path]] = set()
        self.conflicts = 0

    def settle(
        self, steps: list[Step], last: bool = False, budget: int | None = None
    ) -> list[Entry] | set[int] | None:
        """The refutations of all the steps, or the members of a subset that one of them allows.

        With `last`, the final step ends the proof. With a `budget` of conflicts, give up and return None.
        """
        works = [_Progress(step, last and step is steps[-1]) for step in steps]
        running: dict[Future[drat.Outcome], tuple[_Progress, _Case, list[Clause]]] = {}
        control, done = self.control.child(), 0

        def start(work: _Progress, case: _Case) -> None:
            splits = [] if case.closing or budget else StepFormula(work.step).splits(len(case.path))
            extra: list[Clause] = [(literal,) for literal in case.cube]
            if case.closing:
                extra = [tuple(-literal for literal in other.cube) for other in sorted(work.refuted)]
            allowed = CASE_CONFLICTS if splits else budget
            arguments = work.step, extra, *self._pair(work, case), allowed, self.check
            future = pool.submit(lambda: call_in_worker(_attempt, *arguments, control=control))
            running[future] = work, case, splits
            work.open_cases += 1

        with ThreadPoolExecutor(control.threads) as pool:
            try:
                for work in reversed(works):  # the longest first, so that the cores end together
                    start(work, _Case())
                while running:
                    for future in wait(running, return_when=FIRST_COMPLETED).done:
                        (work, case, splits), outcome = running.pop(future), future.result()
                        self.conflicts += outcome.conflicts
                        work.open_cases -= 1
                        done += 1
                        if outcome.model is not None:
                            return outcome.model.intersection(work.step.members)
                        if not outcome.refuted and not splits:
                            return None
                        if not outcome.refuted:
                            for number, split in enumerate(splits):
                                start(work, _Case((*case.path, number), case.cube + split))
                            continue
                        if self.check:
                            self.accepted.add(self._pair(work, case))
                        if case.path:
                            work.refuted.append(case)
                            if not work.open_cases:
                                start(work, _Case(closing=True))
                    self.on_parts(done, done + len(running))
            finally:
                control.cancel()
        return [work.entry() for work in works]

    def _pair(self, work: _Progress, case: _Case) -> tuple[Path, Path]:
        files = work.files(case)
        return self.folder / files["cnf"], self.folder / files["proof"]
