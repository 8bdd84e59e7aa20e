"""What model counters print: `c s exact arb int 7` of the Model Counting Competition, or `s mc 7`."""

from dataclasses import replace
from decimal import Decimal

from lfree_bench.competition.judging.dialects.answer import Answer, Garbled, Lines
from lfree_bench.competition.judging.dialects.model_lines import last_status

_MANTISSA_BITS = {"single": 24, "double": 53, "quadruple": 113}

Count = tuple[Decimal, bool]  # the value, and whether it is exact


def read_count(lines: Lines, order: int, cut_off: bool) -> Answer:
    try:
        answer, counts = last_status(lines), _counts(lines)
        if len(counts) > 1:
            raise Garbled("it printed several different counts")
    except Garbled as problem:
        return Answer(garbled=str(problem))
    if not counts or (answer.stated and answer.status == "unknown"):
        return answer if answer.status in ("unsatisfiable", "unknown") else Answer()
    count, exact = counts.pop()
    return replace(answer, count=count, exact=exact)


def _counts(lines: Lines) -> set[Count]:
    """The most precise of the counts printed."""
    results = [words[2:] for words in lines if words[:2] == ["c", "s"] and len(words) > 3]
    kinds = ("exact", "approx", "heuristic")
    counts = {_qualified(*words[:4]) for words in results if words[0] in kinds and len(words) > 3}
    # `s mc` does not say whether it is exact. It is not if another line says so, or if ApproxMC printed it.
    estimated = any(words[0] in kinds[1:] for words in results)
    estimated |= any("[appmc] Number of solutions is" in " ".join(words[:7]) for words in lines)
    for words in lines:
        if words[:2] == ["s", "mc"] and len(words) > 2:
            value = _number(words[2])
            if not any(value == other for other, _ in counts) and not (estimated and counts):
                counts.add((value, not estimated and value == value.to_integral_value()))
    logarithms = [words[1] for words in results if words[0] == "log10-estimate"]
    if logarithms and not counts:
        return {(_number(logarithms[-1], logarithm=True), False)}
    return {count for count in counts if count[1]} or counts


def _qualified(kind: str, precision: str, notation: str, text: str) -> Count:
    """A floating-point count is exact only if it shows every digit and its type could hold them."""
    value = _number(text, logarithm=notation == "log10")
    rounded = notation == "log10"
    if precision in _MANTISSA_BITS or notation not in ("int", "frac"):
        rounded |= int(value.as_tuple().exponent) > 0 or value >= 2 ** _MANTISSA_BITS.get(precision, 53)
    return value, kind == "exact" and not rounded and value == value.to_integral_value()


def _number(text: str, *, logarithm: bool = False) -> Decimal:
    try:
        value = Decimal(text.removesuffix("/1"))
        if logarithm:
            value = Decimal(10) ** value
    except ArithmeticError:
        value = Decimal("NaN")
    if not value.is_finite():
        raise Garbled(f"the count {text[:40]!r} is not a number")
    return value
