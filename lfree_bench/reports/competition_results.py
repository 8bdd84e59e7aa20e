"""`results.csv` of a competition: one row per run. Needs no pandas, as it is rewritten while runs go on."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lfree_bench.competition.judging.claims import Claim
from lfree_bench.competition.judging.verdicts import Judgement
from lfree_bench.competition.records import Question
from lfree_bench.competition.store import log_path
from lfree_bench.model.integers import to_decimal
from lfree_bench.reports.spreadsheets import write_rows

COLUMNS = (
    *("solver", "instance", "verdict", "cpu_seconds", "wall_seconds", "peak_bytes"),
    *("task", "family", "tier", "answer", "expected", "witness_size", "anytime_score"),
    *("ending", "exit_code", "detail", "log"),
    *("repeat", "seed", "cost", "proof"),
)


def result_rows(judgement: Judgement) -> Iterator[tuple[Any, ...]]:
    for judged in judgement.runs:
        run, usage = judged.run, judged.run.usage
        question = judgement.setup.instances[run.instance]
        entry = question.entry
        yield (
            *(
                run.solver,
                run.instance,
                judged.verdict,
                usage.cpu_seconds,
                usage.wall_seconds,
                usage.peak_bytes,
            ),
            *(entry.task, entry.family, entry.tier, claimed_answer(run.claim), suite_answer(question)),
            *(run.claim.witness_size, judged.score, usage.ending, usage.exit_code, judged.detail),
            log_path(run, "out"),
            *(run.repeat, run.seed, run.claim.cost, run.claim.proof),
        )


def write_results(folder: Path, judgement: Judgement) -> None:
    write_rows(folder / "results.csv", COLUMNS, result_rows(judgement))


def claimed_answer(claim: Claim) -> str:
    if claim.kind in ("yes", "no"):
        return claim.kind
    return "" if claim.value is None else to_decimal(claim.value)


def suite_answer(question: Question) -> str:
    answer = question.entry.answer
    if answer is None:
        return ""
    return ("yes" if answer else "no") if question.entry.task == "decide" else to_decimal(answer)
