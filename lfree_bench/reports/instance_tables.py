"""One row per instance: what is known about it, and what each entrant answered."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from lfree_bench.competition.judging.verdicts import Judged, Judgement, Truth, abridged
from lfree_bench.competition.records import Question
from lfree_bench.model.integers import to_decimal
from lfree_bench.reports.competition_results import claimed_answer, suite_answer
from lfree_bench.reports.pages import Table, Tone
from lfree_bench.reports.scores import TaskScores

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
    """For the page: an entrant's cell has its answer and time, and sorts by time with unsolved runs last."""
    runs: dict[str, dict[str, Judged]] = defaultdict(dict)
    for judged in judgement.runs:
        runs[judged.run.instance][judged.run.solver] = judged
    questions = {name: judgement.setup.instances[name] for name in scores.times.index}
    facts = {
        "instance": list(questions),
        "family": [question.entry.family for question in questions.values()],
        "tier": [question.entry.tier for question in questions.values()],
        "elements": [question.elements for question in questions.values()],
        "at least": [question.at_least for question in questions.values()],
        "best known": [_best_known(question, judgement.truths[name]) for name, question in questions.items()],
        "source": [_source(question, judgement.truths[name]) for name, question in questions.items()],
        "graph's answer": [question.entry.graph_answer for question in questions.values()],
    }
    shown: dict[str, Sequence[Any]] = {
        title: values for title, values in facts.items() if any(value not in ("", None) for value in values)
    }
    solvers = scores.ranked
    rows = [
        [*row, *(_cell(runs[name].get(solver), scores) for solver in solvers)]
        for name, row in zip(questions, zip(*shown.values(), strict=True), strict=True)
    ]
    return Table([*shown, *solvers], rows)


def _source(question: Question, truth: Truth) -> str:
    return question.entry.answer_source if truth.source == "the suite" else truth.source


def _cell(judged: Judged | None, scores: TaskScores) -> list[Any] | str:
    if judged is None:
        return ""
    claim, verdict = judged.run.claim, judged.verdict
    seconds = getattr(judged.run.usage, f"{scores.clock}_seconds")
    answer = claimed_answer(claim) if claim.value is None else abridged(claim.value)
    if verdict == "correct":
        return [f"{answer} in {seconds:.2f} s", round(seconds, 4), TONES[verdict]]
    if claim.kind == "estimate":
        answer = f"about {answer}"
    elif not answer and claim.witness_size is not None:
        answer = f"found {claim.witness_size}"
    return [f"{verdict}: {answer}" if answer else verdict, verdict, TONES[verdict]]
