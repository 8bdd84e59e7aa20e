"""Reads what a solver printed, for `compete` and `decode-model`. Nothing here decides whether it is true."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from lfree_bench.competition.judging.dialects.answer import Answer, Lines
from lfree_bench.competition.judging.dialects.count_lines import read_count
from lfree_bench.competition.judging.dialects.mip_solutions import read_mip
from lfree_bench.competition.judging.dialects.model_lines import (
    LITERAL,
    left_out,
    read_hitting_set,
    read_minisat,
    read_models,
    read_toulbar2,
)

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


@dataclass(frozen=True)
class Dialect:
    """`read` takes the lines, the number of elements and whether the run was cut off."""

    task: str
    read: Callable[[Lines, int, bool], Answer]


DIALECTS = {
    "sat": Dialect("decide", partial(read_models, size=None)),
    "minisat": Dialect("decide", read_minisat),
    "maxsat": Dialect("max", partial(read_models, size=left_out)),
    "pb": Dialect("max", partial(read_models, size=lambda objective, _: -objective)),
    "mip": Dialect("max", read_mip),
    "pace": Dialect("max", partial(read_hitting_set, status="optimum")),
    "pace-heuristic": Dialect("max", partial(read_hitting_set, status="satisfiable")),
    "toulbar2": Dialect("max", read_toulbar2),
    "mc": Dialect("count", read_count),
}
_OF_TASK = {"max": "maxsat", "decide": "sat", "count": "mc"}
_OF_LANGUAGE = {"opb": "pb", "lp": "mip", "mps": "mip", "hgr": "pace"}


def usual_dialect(format: str, task: str) -> str:
    """What a solver that reads `format` is expected to print."""
    return (_OF_LANGUAGE.get(format.partition("-")[0]) if task == "max" else None) or _OF_TASK[task]


def read_answer(
    dialect: str,
    output: bytes,
    order: int,
    *,
    solution: bytes = b"",
    exit_code: int = 0,
    cut_off: bool = False,
    last_line_whole: bool = False,
) -> Answer:
    """Read the output, and the `solution` file if there is one, for an instance of `order` elements.

    A run that was `cut_off` may have stopped in the middle of a model or between a cost and its model.
    Only what stands alone is taken from it, so that being killed can never make an entrant wrong.
    """
    if solution and dialect.startswith("pace"):
        output = b""  # a hitting set is bare numbers, which cannot be told from a log
    torn = cut_off and not last_line_whole
    answer = DIALECTS[dialect].read(_lines(output, torn) + _lines(solution, torn), order, cut_off)
    if cut_off:
        status = answer.status if answer.status == "unsatisfiable" else "unknown"
        return replace(answer, status=status, size=None, garbled="")
    if exit_code and not answer.stated:
        return replace(answer, status="unknown")  # the exit code was then the only sign of success
    return answer


def read_model(format: str, task: str, output: bytes, order: int) -> Answer:
    """Read the output of an unknown program that was given `format`, in the first dialect that fits."""
    lines = _lines(output, torn=False)
    usual = usual_dialect(format, "max" if task == "max" else "decide")
    answer = DIALECTS[usual].read(lines, order, False)
    if answer.chosen is not None or answer.garbled or usual in ("mip", "pace"):
        return answer
    if usual == "maxsat" and (found := read_toulbar2(lines, order, False)).chosen is not None:
        return found
    bare = [["v", *words] for words in lines if LITERAL.fullmatch(words[0])]  # as in a result file
    return DIALECTS[usual].read(bare, order, False)


def _lines(output: bytes, torn: bool) -> Lines:
    text = _COLOUR.sub("", output.decode("utf-8-sig", errors="replace"))
    return [words for line in text.split("\n")[: -1 if torn else None] if (words := line.split())]
