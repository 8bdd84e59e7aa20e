"""Verdicts. They depend on every run of an instance, because anybody's witness can refute anybody's claim."""

import signal
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from lfree_bench.competition.judging.claims import Claim
from lfree_bench.competition.records import Question, Run, Setup
from lfree_bench.model.integers import to_decimal

Verdict = Literal["correct", "wrong", "unconfirmed", "unknown", "timeout", "memout", "error"]
VERDICTS: tuple[Verdict, ...] = ("correct", "wrong", "unconfirmed", "unknown", "timeout", "memout", "error")

USUAL_EXIT_CODES = (0, 10, 20, 30, 40)
_STOPS: dict[str, tuple[Verdict, str]] = {
    "wall-limit": ("timeout", "it reached the time limit"),
    "cpu-limit": ("timeout", "it reached the CPU limit"),
    "memory-limit": ("memout", "it exceeded the memory limit"),
    "output-limit": ("error", "it exceeded the output limit"),
}


@dataclass(frozen=True, kw_only=True)
class Truth:
    """What is established: the largest size, or the count, lies from `lower` to `upper`.

    `upper` is None for a count with no bound. `source` says where `lower` comes from. `fault` is set when
    a witness or a proof disproves the suite's answer, which then counts for nothing.
    """

    lower: int
    upper: int | None
    source: str
    fault: str = ""

    @property
    def value(self) -> int | None:
        return self.lower if self.lower == self.upper else None

    def decision(self, at_least: int) -> bool | None:
        if self.lower >= at_least:
            return True
        return False if self.upper is not None and self.upper < at_least else None


@dataclass(frozen=True)
class Judged:
    """`score` is the anytime score from 0 to 1; None where there is nothing to measure it against."""

    run: Run
    verdict: Verdict
    detail: str
    score: float | None


@dataclass(frozen=True)
class Judgement:
    """The runs are in the suite's order, then by entrant, then by repeat."""

    setup: Setup
    truths: dict[str, Truth]
    runs: list[Judged]


def judge(setup: Setup, runs: Iterable[Run]) -> Judgement:
    by_instance = defaultdict(list)
    for run in runs:
        by_instance[run.instance].append(run)
    truths, judged = {}, []
    for name, question in setup.instances.items():
        rivals = sorted(by_instance[name], key=lambda run: (run.solver, run.repeat))
        truth = truths[name] = establish(question, rivals)
        claims = {
            run.claim.value
            for run in rivals
            if run.claim.kind == "count" and not setup.entrants[run.solver].approximate
        }
        for run in rivals:
            verdict, detail = verdict_of(run, question, truth, setup.entrants[run.solver].tolerance)
            if verdict == "unconfirmed" and len(claims) > 1:
                detail += ", and the entrants disagree"
            score = None if question.entry.task == "decide" else _score(run, verdict, question, truth)
            judged.append(Judged(run, verdict, detail, score))
    return Judgement(setup, truths, judged)


def establish(question: Question, runs: Sequence[Run]) -> Truth:
    entry, order = question.entry, question.elements
    lower, upper = entry.lower_bound or 0, entry.upper_bound
    if entry.answer is not None:
        if entry.task != "decide":
            lower = upper = entry.answer
        elif entry.answer:
            lower = max(lower, question.at_least or 0)
        else:
            upper = min((question.at_least or 0) - 1, order if upper is None else upper)
    if entry.task == "count":
        return Truth(lower=max(lower, 1), upper=upper, source="the suite")

    upper = order if upper is None else min(upper, order)
    best = max(runs, key=lambda run: run.claim.witness_size or 0, default=None)
    size = (best.claim.witness_size or 0) if best else 0
    provers = [run.solver for run in runs if run.claim.proof == "accepted"]
    if provers and size < (at_least := question.at_least or 0):
        if lower >= at_least:
            fault = f"{provers[0]} proved that no free subset has {at_least} elements, against the suite"
            return Truth(lower=size, upper=at_least - 1, source=f"the proof from {provers[0]}", fault=fault)
        upper = min(upper, at_least - 1)
    if best is None or (size <= lower and size <= upper):
        return Truth(lower=lower, upper=upper, source="the suite")
    source = f"the subset from {best.solver}"
    if size > upper:
        fault = f"{best.solver} found a free subset of {size} elements, but the suite allows at most {upper}"
        return Truth(lower=size, upper=order, source=source, fault=fault)
    return Truth(lower=size, upper=upper, source=source)


def verdict_of(run: Run, question: Question, truth: Truth, tolerance: float | None) -> tuple[Verdict, str]:
    """`tolerance` is that of an approximate counter, all of whose counts are estimates."""
    usage, claim = run.usage, run.claim
    if tolerance is not None and claim.kind == "count":
        claim = Claim(kind="estimate", value=claim.value, garbled=claim.lie)
    if refutation := claim.lie or _refutation(claim, question, truth):
        return "wrong", refutation
    if usage.ending in _STOPS:
        return _STOPS[usage.ending]
    if usage.ending in ("not-started", "lost"):
        return "error", run.last_error
    said = f": {run.last_error}" if run.last_error else ""
    if usage.ending == "signal":
        return "error", f"it died of {_signal_name(-(usage.exit_code or 0))}{said}"
    if claim.garbled:
        return "error", claim.garbled
    if claim.kind in ("none", "estimate"):
        if usage.exit_code not in USUAL_EXIT_CODES and not claim.gave_up:
            return "error", f"it ended with exit code {usage.exit_code}{said}"
        if claim.kind == "estimate":
            return _estimate_verdict(claim.value or 0, truth, tolerance)
        return "unknown", "it gave no answer" if claim.witness_size is None else "it claimed no proof"
    if claim.kind in ("optimum", "yes") and claim.witness_size is None:
        return "unconfirmed", "it gave no subset"
    if claim.proof == "rejected":
        return "error", f"its proof was rejected: {claim.proof_note}"
    settled = truth.value if question.entry.task != "decide" else truth.decision(question.at_least or 0)
    unchecked = f"its proof was not checked: {claim.proof_note}" if claim.proof == "unchecked" else ""
    if settled is None:
        return "unconfirmed", "the answer is not known" + (unchecked and f", and {unchecked}")
    return "correct", unchecked


def _estimate_verdict(estimate: int, truth: Truth, tolerance: float | None) -> tuple[Verdict, str]:
    """A miss is not wrong, because an approximate counter promises its tolerance only most of the time."""
    if tolerance is None:
        return "unknown", "it gave an estimate"
    factor = 1 + Fraction(str(tolerance))
    within = f"within a factor of {float(factor):g} of the count"
    if estimate * factor < truth.lower or (truth.upper is not None and estimate > truth.upper * factor):
        return "unknown", f"its estimate is not {within}"
    if truth.upper is not None and truth.upper <= estimate * factor and estimate <= truth.lower * factor:
        return "correct", f"its estimate is {within}"
    return "unconfirmed", "the answer is not known"


def _refutation(claim: Claim, question: Question, truth: Truth) -> str:
    if claim.kind in ("yes", "no"):
        decision = truth.decision(question.at_least or 0)
        if claim.kind == "no" and decision:
            return f"it says unsatisfiable, but {truth.source} has {truth.lower} elements"
        if claim.kind == "yes" and decision is False:
            return "it says satisfiable, but the known answer is no"
    elif claim.kind in ("optimum", "count") and claim.value is not None:
        if claim.value < truth.lower:
            known = f"{truth.source} has {abridged(truth.lower)}"
        elif truth.upper is not None and claim.value > truth.upper:
            known = f"it is {'' if truth.value is not None else 'at most '}{abridged(truth.upper)}"
        else:
            return ""
        return f"it says the {claim.kind} is {abridged(claim.value)}, but {known}"
    return ""


def _score(run: Run, verdict: Verdict, question: Question, truth: Truth) -> float | None:
    """For `max`, the MaxSAT Evaluation's ratio of costs. For `count`, the smaller over the larger."""
    claim, order = run.claim, question.elements
    counts = verdict != "wrong" and run.usage.ending not in ("memory-limit", "output-limit")
    if question.entry.task == "max":
        if not counts or claim.witness_size is None:
            return 0.0
        return (order - truth.lower + 1) / (order - claim.witness_size + 1)
    if truth.value is None:
        return None
    if not counts or not run.usage.finished or claim.value is None:
        return 0.0
    return min(claim.value, truth.value) / max(claim.value, truth.value)


def abridged(number: int) -> str:
    """Short enough for a sentence. Both ends are shown, as a false count often differs only at the last."""
    text = to_decimal(number)
    return text if len(text) <= 30 else f"{text[:10]}...{text[-10:]} ({len(text)} digits)"


def _signal_name(number: int) -> str:
    return signal.Signals(number).name if number in set(signal.Signals) else f"signal {number}"
