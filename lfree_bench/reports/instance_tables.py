"""One row per instance: what is known about it, and what each entrant answered."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from lfree_bench.competition.judging.verdicts import Judged, Judgement, Truth, abridged
from lfree_bench.competition.records import Question
from lfree_bench.competition.running.run_limits import MIB
from lfree_bench.competition.store import log_path
from lfree_bench.model.integers import to_decimal
from lfree_bench.reports.competition_results import claimed_answer, suite_answer
from lfree_bench.reports.pages import Table, Tone, link, significant
from lfree_bench.reports.scores import TaskScores

_LONGEST_PARAMETER = 120  # a parameter may be a whole set
TONES: dict[str, Tone] = {
    "correct": "good",
    "wrong": "bad",
    "disqualified": "bad",
    "unconfirmed": "warn",
    "error": "warn",
    "unknown": "quiet",
    "timeout": "quiet",
    "memout": "quiet",
}
INSTANCE_COLUMNS = (
    *("instance", "task", "family", "tier", "elements", "at_least"),
    *("expected", "answer_source", "graph_answer", "best_known", "suite_fault"),
)


def instance_rows(judgement: Judgement) -> list[tuple[Any, ...]]:
    """Answers are text, since a count can exceed every numeric type of a table."""
    rows = []
    for name, question in judgement.setup.instances.items():
        entry, truth = question.entry, judgement.truths[name]
        graph_answer = "" if entry.graph_answer is None else to_decimal(entry.graph_answer)
        about = (name, entry.task, entry.family, entry.tier, question.elements, question.at_least)
        known = (suite_answer(question), entry.answer_source, graph_answer, _best_known(question, truth))
        rows.append((*about, *known, truth.fault))
    return rows


def _best_known(question: Question, truth: Truth) -> str:
    if question.entry.task == "decide":
        return {True: "yes", False: "no", None: ""}[truth.decision(question.at_least or 0)]
    if truth.value is not None:
        return to_decimal(truth.value)
    return f"{truth.lower} to {truth.upper}" if question.entry.task == "max" else ""


def instance_table(judgement: Judgement, scores: TaskScores) -> Table:
    """For the page. The facts of an instance share one cell, which leaves the width to the results."""
    runs: dict[tuple[str, str], list[Judged]] = defaultdict(list)
    for judged in judgement.runs:
        runs[judged.run.instance, judged.run.solver].append(judged)
    rows, families, verdicts = [], [], []
    for name in scores.instances:
        question, results = judgement.setup.instances[name], [runs[name, solver] for solver in scores.ranked]
        known = _known_cell(question, judgement.truths[name])
        rows.append([instance_cell(question), *(_result_cell(one, scores) for one in results), known])
        families.append([question.entry.family])
        verdicts.append(sorted({judged.verdict for one in results for judged in one}))
    filters: dict[str, Any] = {"family": families, "verdict": verdicts}
    return Table(["instance", *scores.ranked, "best known"], rows, filters=filters)


def instance_cell(question: Question) -> list[Any]:
    entry = question.entry
    parameters = [f"{key}={_parameter(value)}" for key, value in question.parameters.items()]
    size = [
        f"{question.elements} elements",
        "" if question.at_least is None else f"at least {question.at_least}",
    ]
    lines = [question.equations, [entry.family, *parameters], [*size, entry.tier]]
    texts = (joint.join(filter(None, line)) for joint, line in zip(("; ", ", ", ", "), lines, strict=True))
    return [entry.name, entry.name, "", *filter(None, texts)]


def _parameter(value: Any) -> str:
    text = value if isinstance(value, str) else json.dumps(value)
    return text if len(text) <= _LONGEST_PARAMETER else f"{text[:_LONGEST_PARAMETER]}..."


def _known_cell(question: Question, truth: Truth) -> list[Any]:
    entry, best = question.entry, _best_known(question, truth)
    shown = abridged(truth.value) if entry.task == "count" and truth.value is not None else best
    source = entry.answer_source if truth.source == "the suite" else truth.source
    graph = [] if entry.graph_answer is None else [f"graph: {abridged(entry.graph_answer)}"]
    return [shown, best, "", source, *graph]


def _result_cell(repeats: Sequence[Judged], scores: TaskScores) -> list[Any]:
    """Repeats with one outcome are listed together. The cell sorts by its PAR-2, with no run last."""
    if not repeats:
        return ["not run", "", "quiet"]
    outcomes: dict[tuple[str, ...], list[Any]] = defaultdict(list)
    charged = 0.0
    for judged in repeats:
        seconds = getattr(judged.run.usage, f"{scores.clock}_seconds")
        outcomes[_outcome(judged)].append(link(f"{significant(seconds)} s", log_path(judged.run, "out")))
        charged += seconds if judged.verdict == "correct" else 2 * scores.limit
    text, *details = (piece for outcome, links in outcomes.items() for piece in (*outcome, *links))
    if len(repeats) < scores.repeats:
        details.append(f"{scores.repeats - len(repeats)} not run")
    if peak := max(judged.run.usage.peak_bytes for judged in repeats):
        details.append(f"{peak / MIB:.0f} MiB")
    tones = {TONES[judged.verdict] for judged in repeats}
    tone = next(tone for tone in ("bad", "warn", "quiet", "good") if tone in tones)
    return [text, round(charged / len(repeats), 4), tone, *details]


def _outcome(judged: Judged) -> tuple[str, ...]:
    claim, verdict = judged.run.claim, judged.verdict
    answer = claimed_answer(claim) if claim.value is None else abridged(claim.value)
    if claim.kind == "estimate":
        answer = f"about {answer}"
    elif not answer and claim.witness_size is not None:
        answer = f"found {claim.witness_size}"
    headline = answer if verdict == "correct" else f"{verdict}: {answer}" if answer else verdict
    notes = (claim.cost and f"cost {claim.cost}", claim.proof and f"proof {claim.proof}")
    return (headline, *filter(None, notes))
