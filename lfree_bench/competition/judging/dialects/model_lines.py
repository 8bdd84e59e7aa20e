"""The `s`, `o` and `v` lines of the SAT, MaxSAT and PB competitions, and outputs that are much like them."""

import re
from collections.abc import Callable
from dataclasses import replace

from lfree_bench.competition.judging.dialects.answer import Answer, Garbled, Lines, Status, whole_cost

STATUSES: dict[str, Status] = {
    "OPTIMUM FOUND": "optimum",
    "SATISFIABLE": "satisfiable",
    "UNSATISFIABLE": "unsatisfiable",
    "UNKNOWN": "unknown",
}
LITERAL = re.compile(r"([-~+]?)x?([0-9]{1,18})")


def last_status(lines: Lines) -> Answer:
    """An anytime solver may print a status for each improvement, but cannot take back a model."""
    texts = [" ".join(words[1:]) for words in lines if words[0] == "s" and words[1:2] != ["mc"]]
    stated = [STATUSES[text] for text in texts if text in STATUSES]
    if "unsatisfiable" in stated and {"satisfiable", "optimum"}.intersection(stated):
        raise Garbled("it printed both satisfiable and unsatisfiable")
    return Answer(status=stated[-1], stated=True) if stated else Answer()


def left_out(cost: int, order: int) -> int:
    return order - cost


def read_models(lines: Lines, order: int, cut_off: bool, *, size: Callable[[int, int], int] | None) -> Answer:
    """`size` takes the cost and the order. It is None for a decision, which has no cost."""
    answer = Answer()
    try:
        answer = last_status(lines)
        costs = [" ".join(words[1:2]) for words in lines if words[0] == "o"]
        if size and costs:
            answer = replace(answer, size=size(whole_cost(costs[-1]), order), cost=costs[-1][:40])
        values = [words[1:] for words in lines if words[0] == "v"]
        if not values:
            return answer
        if size is left_out and _holds_bits(values, order):
            bits = _last_bits(values, order, cut_off)
            chosen = tuple(vertex for vertex, bit in enumerate(bits[:order]) if bit == "1")
            return replace(answer, chosen=chosen, highest=len(bits))
        return _with_last_literals(answer, lines, order, cut_off)
    except Garbled as problem:
        return replace(answer, garbled=str(problem))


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


def _last_bits(values: Lines, order: int, cut_off: bool) -> str:
    """A model may span lines, and an anytime solver prints one after another."""
    complete, parts, length = None, [], 0
    for words in values:
        parts += words
        length += sum(map(len, words))
        if length >= order:
            complete, parts, length = "".join(parts), [], 0
    if complete is None or (length and not cut_off):
        raise Garbled(f"the model has {length} values for {order} variables")
    return complete


def _with_last_literals(answer: Answer, lines: Lines, order: int, cut_off: bool) -> Answer:
    """Unlisted variables are false. A kill may have cut the last model, and then the one before is better."""
    readings = []
    for words in _last_two_models(lines)[0 if cut_off else -1 :]:
        values: dict[int, bool] = {}
        for word in words:
            literal = LITERAL.fullmatch(word)
            if not literal:
                raise Garbled(f"{word[:40]!r} in the model is not a literal")
            variable, value = int(literal[2]), literal[1] in ("", "+")
            if variable and values.setdefault(variable, value) != value:
                raise Garbled(f"the model makes variable {variable} both true and false")
        listed = sorted(variable for variable in values if variable <= order)
        unfinished = ""
        if len(listed) < order and words[-1:] != ["0"]:
            unfinished = f"the model has {len(listed)} values for {order} variables and no closing 0"
        chosen = tuple(variable - 1 for variable in listed if values[variable])
        readings.append(replace(answer, chosen=chosen, highest=max(values, default=0), unfinished=unfinished))
    if not readings[-1].unfinished:
        return readings[-1]
    return max(readings, key=lambda reading: len(reading.chosen or ()))


def _last_two_models(lines: Lines) -> Lines:
    """A model ends at a 0, at the next cost, or where a line starts again with its first variable."""
    models: Lines = [[]]
    ended = False
    for line in lines:
        if line[0] == "v" and len(line) > 1:
            current = models[-1]
            if current and (ended or line[1].lstrip("-~+") == current[0].lstrip("-~+")):
                models = [current, []]
            models[-1] += line[1:]
            ended = line[-1] == "0"
        elif line[0] == "o":
            ended = True
    return models


def read_minisat(lines: Lines, order: int, cut_off: bool) -> Answer:
    """MiniSat's result file: `SAT` and a line of literals, or `UNSAT`."""
    standard = [["s", "UNSATISFIABLE"]] if ["UNSAT"] in lines else []
    if ["SAT"] in lines:
        model = lines[lines.index(["SAT"]) + 1 :][:1]
        standard += [["s", "SATISFIABLE"], *(["v", *words] for words in model)]
    return read_models(standard, order, cut_off, size=None)


def read_toulbar2(lines: Lines, order: int, cut_off: bool) -> Answer:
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
    return read_models(standard, order, cut_off, size=left_out)


def read_hitting_set(lines: Lines, order: int, cut_off: bool, *, status: Status) -> Answer:
    """PACE: the size, then the vertices left out. There is no status line."""
    words = [word for line in lines if not line[0].startswith(("c", "#")) for word in line]
    if not words:
        return Answer()
    if not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        return Answer(garbled="the hitting set holds something other than vertex numbers")
    stated, *listed = map(int, words)
    hit = set(listed)
    if not stated == len(listed) == len(hit) or not all(1 <= vertex <= order for vertex in hit):
        return Answer(
            garbled=f"the hitting set is not the {stated} different vertices of 1..{order} that it announces"
        )
    return Answer(status=status, chosen=tuple(i for i in range(order) if i + 1 not in hit), cost=words[0])
