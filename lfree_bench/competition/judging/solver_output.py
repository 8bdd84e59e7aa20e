"""Reads what an entrant printed. Nothing here decides whether it is true."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from typing import Literal

Status = Literal["optimum", "satisfiable", "unsatisfiable", "unknown"]

_STATUSES: dict[str, Status] = {
    "OPTIMUM FOUND": "optimum",
    "SATISFIABLE": "satisfiable",
    "UNSATISFIABLE": "unsatisfiable",
}
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_LITERAL = re.compile(r"([-~+]?)x?([0-9]{1,18})")
_WHOLE = re.compile(r"[-+]?[0-9]{1,18}(?:\.0*)?")


@dataclass(frozen=True, kw_only=True)
class Answer:
    """`chosen` holds vertex numbers, and `size` is the size that the stated cost implies.

    `count` is `exact` or an estimate. `garbled` says what could not be read, if anything.
    """

    status: Status = "unknown"
    chosen: tuple[int, ...] | None = None
    size: int | None = None
    cost: str = field(default="", compare=False)
    count: Decimal | None = None
    exact: bool = False
    garbled: str = ""


class _Garbled(Exception):
    pass


def read_answer(dialect: str, output: bytes, order: int, *, cut_off: bool = False) -> Answer:
    """Read the output for an instance of `order` elements.

    A run that was `cut_off` may have stopped in the middle of a model or between a cost and its model.
    Only what stands alone is taken from it, so that being killed can never make an entrant wrong.
    """
    text = _COLOUR.sub("", output.decode("utf-8-sig", errors="replace"))
    lines = text.split("\n")[: -1 if cut_off else None]
    answer = DIALECTS[dialect].read([words for line in lines if (words := line.split())], order, cut_off)
    if cut_off:
        status = answer.status if answer.status == "unsatisfiable" else "unknown"
        return replace(answer, status=status, size=None, garbled="")
    return answer


Lines = list[list[str]]


def _status(lines: Lines) -> Status:
    stated = {" ".join(words[1:]) for words in lines if words[0] == "s" and words[1:2] != ["mc"]}
    if len(stated) > 1:
        raise _Garbled("it printed several different `s` lines")
    return _STATUSES.get(stated.pop(), "unknown") if stated else "unknown"


def _models(lines: Lines, order: int, cut_off: bool, *, size: Callable[[int, int], int] | None) -> Answer:
    """The `s`, `o` and `v` lines of the SAT, MaxSAT and PB competitions. `size` takes the cost and order."""
    answer = Answer()
    try:
        answer = replace(answer, status=_status(lines))
        costs = [" ".join(words[1:2]) for words in lines if words[0] == "o"]
        if size and costs:
            if not _WHOLE.fullmatch(costs[-1]):
                raise _Garbled(f"the cost {costs[-1][:40]!r} is not an integer")
            answer = replace(answer, size=size(int(costs[-1].partition(".")[0]), order), cost=costs[-1])
        values = [words[1:] for words in lines if words[0] == "v"]
        if not values:
            return answer
        if size is _left_out and _holds_bits(values, order):
            return replace(answer, chosen=_last_bits(values, order, cut_off))
        return replace(answer, chosen=_last_literals(lines, order))
    except _Garbled as problem:
        return replace(answer, garbled=str(problem))


def _left_out(cost: int, order: int) -> int:
    return order - cost


def _holds_bits(values: Lines, order: int) -> bool:
    """`v 1 10 0` is four bits or two literals, so the number of variables decides."""
    words = [word for line in values for word in line]
    if any(word.strip("01") for word in words):
        return False
    literals = words[:-1]
    could_be_literals = (
        words[-1:] == ["0"]
        and len(set(literals)) == len(literals)
        and all(word[0] == "1" and len(word) < 18 and int(word) <= order for word in literals)
    )
    return sum(map(len, words)) == order or not could_be_literals


def _last_bits(values: Lines, order: int, cut_off: bool) -> tuple[int, ...]:
    """A model may span lines, and an anytime solver prints one after another."""
    complete, parts, length = None, [], 0
    for words in values:
        parts += words
        length += sum(map(len, words))
        if length >= order:
            complete, parts, length = "".join(parts), [], 0
    if complete is None or (length and not cut_off):
        raise _Garbled(f"the model has {length} values for {order} variables")
    return tuple(vertex for vertex, bit in enumerate(complete[:order]) if bit == "1")


def _last_literals(lines: Lines, order: int) -> tuple[int, ...]:
    """A model ends at a 0 or at the next cost. Unlisted variables are false, and auxiliary ones ignored."""
    words: list[str] = []
    ended = False
    for line in lines:
        if line[0] == "v" and len(line) > 1:
            if ended:
                words.clear()
            words += line[1:]
            ended = words[-1] == "0"
        elif line[0] == "o":
            ended = True
    values: dict[int, bool] = {}
    for word in words:
        literal = _LITERAL.fullmatch(word)
        if not literal:
            raise _Garbled(f"{word[:40]!r} in the model is not a literal")
        variable, value = int(literal[2]), literal[1] in ("", "+")
        if variable and values.setdefault(variable, value) != value:
            raise _Garbled(f"the model makes variable {variable} both true and false")
    return tuple(sorted(variable - 1 for variable, value in values.items() if value and variable <= order))


def _counts(lines: Lines, order: int, cut_off: bool) -> Answer:
    """`c s exact arb int 7` of the Model Counting Competition, or the older `s mc 7`."""
    try:
        status = _status(lines)
        results = {
            _count(words[2], words[4], words[5]) if words[0] == "c" else _count("exact", "int", words[2])
            for words in lines
            if (words[:2] == ["s", "mc"] and len(words) > 2)
            or (words[:2] == ["c", "s"] and len(words) > 5 and words[2] in ("exact", "approx", "heuristic"))
        }
        results = {result for result in results if result[1]} or results
        if len(results) > 1:
            raise _Garbled("it printed several different counts")
    except _Garbled as problem:
        return Answer(garbled=str(problem))
    if not results or ["s", "UNKNOWN"] in lines:
        return Answer(status=status if status == "unsatisfiable" else "unknown")
    count, exact = results.pop()
    return Answer(status=status, count=count, exact=exact)


def _count(kind: str, notation: str, text: str) -> tuple[Decimal, bool]:
    try:
        value = Decimal(text.removesuffix("/1"))
        if notation == "log10":
            return Decimal(10) ** value, False
    except ArithmeticError:
        value = Decimal("NaN")
    if not value.is_finite():
        raise _Garbled(f"the count {text[:40]!r} is not a number")
    # A floating-point count is exact only if it shows every digit and a double could hold them.
    rounded = notation not in ("int", "frac") and (int(value.as_tuple().exponent) > 0 or value > 2**53)
    return value, kind == "exact" and not rounded and value == value.to_integral_value()


def _hitting_set(lines: Lines, order: int, cut_off: bool, *, status: Status) -> Answer:
    """PACE: the size, then the vertices left out. There is no status line."""
    words = [word for line in lines if not line[0].startswith("c") for word in line]
    if not words:
        return Answer()
    if not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        return Answer(garbled="the hitting set holds something other than vertex numbers")
    stated, *listed = map(int, words)
    left_out = set(listed)
    if not stated == len(listed) == len(left_out) or not all(1 <= vertex <= order for vertex in left_out):
        return Answer(garbled=f"the hitting set is not {stated} different vertices from 1 to {order}")
    return Answer(status=status, chosen=tuple(i for i in range(order) if i + 1 not in left_out))


def _minisat(lines: Lines, order: int, cut_off: bool) -> Answer:
    """MiniSat's result file: `SAT` and a line of literals, or `UNSAT`."""
    standard = [["s", "UNSATISFIABLE"]] if ["UNSAT"] in lines else []
    if ["SAT"] in lines:
        model = lines[lines.index(["SAT"]) + 1 :][:1]
        standard += [["s", "SATISFIABLE"], *(["v", *words] for words in model)]
    return _models(standard, order, cut_off, size=None)


def _toulbar2(lines: Lines, order: int, cut_off: bool) -> Answer:
    """`New solution: COST` and a line of values for each improvement, then `Optimum: COST`."""
    standard = []
    for words, following in zip(lines, [*lines[1:], []], strict=False):
        if words[:2] == ["New", "solution:"]:
            standard.append(["o", *words[2:3]])
            if following and set(following) <= {"0", "1"}:
                standard.append(["v", *following])
        elif words[0] == "Optimum:":
            standard += [["o", *words[1:2]], ["s", "OPTIMUM", "FOUND"]]
        elif words[:3] == ["No", "solution", "in"]:
            standard.append(["s", "UNSATISFIABLE"])
    return _models(standard, order, cut_off, size=_left_out)


@dataclass(frozen=True)
class Dialect:
    task: str
    read: Callable[[Lines, int, bool], Answer]


DIALECTS = {
    "sat": Dialect("decide", partial(_models, size=None)),
    "minisat": Dialect("decide", _minisat),
    "maxsat": Dialect("max", partial(_models, size=_left_out)),
    "pb": Dialect("max", partial(_models, size=lambda objective, _: -objective)),
    "mip": Dialect("max", partial(_models, size=lambda objective, _: abs(objective))),
    "pace": Dialect("max", partial(_hitting_set, status="optimum")),
    "pace-heuristic": Dialect("max", partial(_hitting_set, status="satisfiable")),
    "toulbar2": Dialect("max", _toulbar2),
    "mc": Dialect("count", _counts),
}
