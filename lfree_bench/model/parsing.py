"""Equations and proportions as people type them or paste them from a paper."""

import logging
import re
from collections import Counter
from decimal import Decimal
from fractions import Fraction

from lfree_bench.errors import InputError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.limits import require_within
from lfree_bench.model.notation import Malformed, Written, alternatives
from lfree_bench.model.typography import parse_digits, quoted, require_digits

log = logging.getLogger(__name__)

_DEEPEST_BRACKETS = 40
_CONSTANT = ""
Terms = dict[str, int]  # the coefficient of each variable, and the constant under _CONSTANT

_TOKEN = re.compile(
    r"(?P<number>[0-9]+)|(?P<letter>[^\W\d_])(?:_\{\s*([^\W_]+)\s*\}|_([0-9]+|[^\W\d_])|([0-9]+))?('*)|\S"
)


def parse_systems(text: str) -> tuple[System, ...]:
    """Read an equation, several joined by commas, or a name: `sum-free`, `sidon`, `ap3`, `b3`, ...

    That is one system, unless a sign is left open as in `|x-2y|=4`. `str` of each reads back as an equal one.
    """
    if not isinstance(text, str):
        raise InputError(f"an equation is text such as 'x+y=z', not {type(text).__name__}")
    different: dict[object, System] = {}
    try:
        for system in map(_read_system, alternatives(text)):
            different.setdefault(_up_to_renaming(system), system)
    except Malformed as fault:
        raise InputError(f"cannot read the equation {quoted(text)}: {fault}") from None
    return tuple(different.values())


def parse_system(text: str) -> System:
    """As `parse_systems`, where exactly one is needed."""
    first, *others = parse_systems(text)
    if others:
        raise InputError(
            f"{quoted(text)} stands for several equations: give each, as {first} and {others[0]}"
        )
    return first


def _up_to_renaming(system: System) -> object:
    """The same for x-y=4 and x-y=-4, which forbid the same sets."""
    if len(system.equations) > 1:
        return system
    [row] = system.equations
    return min((sign * row.constant, *sorted(sign * c for c in row.coefficients)) for sign in (1, -1))


def _read_system(written: tuple[Written, ...]) -> System:
    rows = [_read_equation(text) for text, _ in written]
    names = _variable_order(rows)
    equations = (
        Equation(tuple(row.get(name, 0) for name in names), -row.get(_CONSTANT, 0), modulus)
        for row, (_, modulus) in zip(rows, written, strict=True)
    )
    require_within("variables", len(names), "the equation", "use fewer variables")
    system = System(tuple(equations), names)
    if cancelled := sorted({name for row in rows for name in row} - {_CONSTANT, *names}):
        log.warning("the terms in %s cancel, which leaves %s", ", ".join(cancelled), system)
    if len({name.lower() for name in names}) < len(names):
        log.warning("in %s, capital and small letters are different variables", system)
    return system


def parse_proportion(value: str | float | Fraction | Decimal) -> Fraction:
    """Read `2/5`, `0.4` or `40%` exactly. A float stands for its decimal text, so 0.1 is one tenth."""
    if isinstance(value, Fraction):
        if 0 <= value <= 1:
            return value
    elif match := re.fullmatch(
        r"([0-9]{1,500}/0*[1-9][0-9]{0,500}|[0-9]{0,500}[.,]?[0-9]{1,500}(?:e-[0-9]{1,3})?)(%?)",
        re.sub(r"\s*([/%])\s*", r"\1", str(value).strip().lower()),
    ):
        proportion = Fraction(match[1].replace(",", ".")) / (100 if match[2] else 1)
        if proportion <= 1:
            return proportion
    raise InputError(f"a proportion lies between 0 and 1, as in 2/5, 0.4 or 40%, not {quoted(str(value))}")


def _read_equation(text: str) -> Terms:
    """The left side minus the right."""
    sides = text.split("=")
    if len(sides) != 2:
        raise Malformed("each equation needs exactly one '=', and commas join the equations of a system")
    terms = Counter(_Side(sides[0]).read())
    terms.subtract(_Side(sides[1]).read())
    if not any(coefficient for name, coefficient in terms.items() if name):
        raise Malformed("no variable is left once like terms are collected")
    return terms


def _variable_order(rows: list[Terms]) -> tuple[str, ...]:
    """x1, x2, ... by number; other names as `str` will show them, so that the order survives printing."""
    shown = (name for row in rows for sign in (1, -1) for name, c in row.items() if name and c * sign > 0)
    names = list(dict.fromkeys(shown))
    if all(name[0] == names[0][0] and name[1:].isdigit() for name in names):
        names.sort(key=lambda name: (len(name), name))
    return tuple(names)


class _Side:
    """Recursive descent over one side: a sum of products of numbers, variables and bracketed sums."""

    def __init__(self, text: str) -> None:
        self._tokens = _TOKEN.finditer(text)
        self._token = next(self._tokens, None)

    def read(self) -> Terms:
        terms = self._sum(0)
        if self._token:
            raise Malformed(f"{quoted(self._token[0])} is out of place")
        return terms

    def _take(self, *symbols: str) -> str | None:
        if self._token is None or self._token[0] not in symbols:
            return None
        symbol, self._token = self._token[0], next(self._tokens, None)
        return symbol

    def _sum(self, depth: int) -> Terms:
        if depth > _DEEPEST_BRACKETS:
            raise Malformed("the brackets are nested too deeply")
        total: Counter[str] = Counter()
        sign: str | None = self._take("+", "-") or "+"
        while sign:
            negative = (sign == "-") != bool(self._take("-"))  # scripts print x + -2y
            (total.subtract if negative else total.update)(self._product(depth))
            sign = self._take("+", "-")
        return total

    def _product(self, depth: int) -> Terms:
        product = self._factor(depth)
        while self._take("*") or (self._token and (self._token["letter"] or self._token[0] == "(")):
            factor = self._factor(depth)
            if any(product) and any(factor):
                raise Malformed(
                    "a product of variables is not linear (a variable is one letter, as in x, x1 or x_1)"
                )
            scale, terms = (factor[_CONSTANT], product) if any(product) else (product[_CONSTANT], factor)
            product = {name: scale * coefficient for name, coefficient in terms.items()}
            require_digits(product.values(), "the equation")
        return product

    def _factor(self, depth: int) -> Terms:
        if self._take("("):
            terms = self._sum(depth + 1)
            if not self._take(")"):
                raise Malformed("a bracket is not closed")
            return terms
        token, self._token = self._token, next(self._tokens, None)
        if token is None:
            raise Malformed("a term is missing")
        if token["number"]:
            return {_CONSTANT: parse_digits(token[0], "the equation")}
        if not token["letter"]:
            raise Malformed(f"{quoted(token[0])} is out of place")
        return {_variable_name(token["letter"], token[3] or token[4] or token[5] or "") + token[6]: 1}


def _variable_name(letter: str, subscript: str) -> str:
    """One spelling for x1, x_1 and x_{1}. With a coefficient in front, e1 would look like a power of ten."""
    if not subscript or (subscript.isascii() and subscript.isdigit() and letter not in "eE"):
        return letter + subscript
    return f"{letter}_{{{subscript}}}"
