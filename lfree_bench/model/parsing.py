"""Equations and proportions as people type them or paste them from a paper."""

import logging
import re
import unicodedata
from collections import Counter
from decimal import Decimal
from fractions import Fraction

from lfree_bench.errors import InputError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.limits import require_within
from lfree_bench.model.typography import parse_digits, plain_signs, quoted, require_digits

log = logging.getLogger(__name__)

_NAMED = {"sumfree": "x+y=z", "sidon": "x+y=z+w", "ap3": "x+y=2z", "ap4": "a+c=2b, b+d=2c"}
_DEEPEST_BRACKETS = 40
_CONSTANT = ""
Terms = dict[str, int]  # the coefficient of each variable, and the constant under _CONSTANT

_TIMES = re.compile(r"\\cdot(?!s)|\\times|[\u00b7\u00d7\u2022\u2217\u2219\u22c5]")
_LATEX_LAYOUT = re.compile(r"\\left|\\right|\\q?quad|\\[,;:! ()\[\]]|[$&]")
_TOKEN = re.compile(
    r"(?P<number>[0-9]+)|(?P<letter>[^\W\d_])(?:_\{\s*([^\W_]+)\s*\}|_([0-9]+|[^\W\d_])|([0-9]+))?('*)|\S"
)
_MOD = r"(?:\\[pb]?mod|\\(?:text|textrm|mathrm|operatorname)\s*\{\s*mod\s*\}|mod(?:ulo)?\.?)"
_MODULUS = re.compile(
    rf"(?:(\()\s*)?{_MOD}\s*(?:([0-9]+)|\{{\s*([0-9]+)\s*\}})\s*(?(1)\)\s*)$", re.IGNORECASE
)
_CONGRUENT = "\u2261"
_REFUSALS = (
    (r"\^|\*\*", "powers are not linear"),
    (r"(?i)mod|%", "a congruence ends with its modulus, a number, as in x+y=0 (mod 7)"),
    (r"[<>\u2260\u2262\u2264\u2265]|!=|\\not|\\[lgn]eq?\b", "only equations are covered, not inequalities"),
    (r"\.\.|\u22ef|\\[lc]?dots", "write out every term in place of the dots"),
    (r"[/\u00f7\u2044]|\\frac|\.[0-9]", "coefficients must be integers; multiply through by the denominator"),
    (r"[0-9][eE][0-9]", "write the number in full, or put * between a coefficient and a variable called e"),
)


def parse_system(text: str) -> System:
    """Read an equation, several joined by commas, or a name: `sum-free`, `sidon`, `ap3`, `b3`, ...

    `str` of the result reads back as an equal system.
    """
    if not isinstance(text, str):
        raise InputError(f"an equation is text such as 'x+y=z', not {type(text).__name__}")
    try:
        parts, moduli = zip(*_equations(_plain(text)), strict=True)
        rows = list(map(_read_equation, parts))
    except _Malformed as fault:
        raise InputError(f"cannot read the equation {quoted(text)}: {fault}") from None
    names = _variable_order(rows)
    equations = (
        Equation(tuple(row.get(name, 0) for name in names), -row.get(_CONSTANT, 0), modulus)
        for row, modulus in zip(rows, moduli, strict=True)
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


class _Malformed(Exception):
    """The cause alone; `parse_system` adds the equation."""


def _plain(text: str) -> str:
    """Drop typography and LaTeX layout."""
    if not text.isascii():
        # Normalising would turn a square into the subscript 2.
        if any(unicodedata.decomposition(char).startswith("<super>") for char in text):
            raise _Malformed("powers are not linear")
        text = re.sub(r"(?<![_{])[\u2080-\u209c\u1d62-\u1d6a\u2c7c]+", r"_{\g<0>}", plain_signs(text))
        text = unicodedata.normalize("NFKC", text).replace("\u2032", "'")
    text = _LATEX_LAYOUT.sub(" ", _TIMES.sub("*", text)).replace("==", "=")
    text = " ".join(text.replace("\\equiv", _CONGRUENT).split())
    return text[:-1] if text.endswith((".", ",", ";")) else text


def _split_modulus(text: str) -> tuple[str, int | None]:
    """Take `(mod 7)` off the end, and refuse whatever is then not linear over the integers."""
    modulus = None
    if match := _MODULUS.search(text):
        text, modulus = text[: match.start()], parse_digits(match[2] or match[3], "the modulus")
        if not modulus:
            raise _Malformed("the modulus must be at least 1")
    for pattern, cause in _REFUSALS:
        if re.search(pattern, text):
            raise _Malformed(cause)
    return text, modulus


def _equations(text: str) -> list[tuple[str, int | None]]:
    """Each equation of a system with its modulus. The last modulus also serves each ≡ that has none."""
    if "=" not in text and _CONGRUENT not in text:
        name, modulus = _split_modulus(text)
        return [(part, modulus) for part in _named(name).split(",")]
    parts = [_split_modulus(part) for part in re.split(rf"[,;](?! ?\(? ?{_MOD})", text)]
    last, shared = parts[-1]
    if not shared and any(_CONGRUENT in part and not modulus for part, modulus in parts):
        raise _Malformed("a congruence needs a modulus, as in x+y=0 (mod 7)")
    if shared and "=" in last and parts[1:] and all("=" in part and not own for part, own in parts[:-1]):
        log.warning("in %s, the modulus applies to the last equation only", quoted(text))
    return [
        (part.replace(_CONGRUENT, "=").rstrip(",; "), own or (shared if _CONGRUENT in part else None))
        for part, own in parts
    ]


def _named(text: str) -> str:
    name = re.sub(r"^([0-9]+)ap$", r"ap\1", re.sub(r"[\s_{}-]", "", text.lower()))
    if name in _NAMED:
        return _NAMED[name]
    if re.fullmatch("b[0-9]+", name):
        return _equal_sums(parse_digits(name[1:], "the equation"))
    if not re.fullmatch("ap[0-9]+", name):
        raise _Malformed("it has no '=' and is none of the names sum-free, sidon, ap3, ap4, ..., b3, b4, ...")
    length = parse_digits(name[2:], "the equation")
    if length < 3:
        raise _Malformed("a progression needs at least three terms")
    require_within("variables", length, "the progression", "use a shorter one")
    return ", ".join(f"x{i}+x{i + 2}=2x{i + 1}" for i in range(1, length - 1))


def _equal_sums(terms: int) -> str:
    """A B_h set has no two different sums of h terms that are equal."""
    if terms < 2:
        raise _Malformed("a B_h set needs sums of at least two terms")
    require_within("variables", 2 * terms, "the equation", "use shorter sums")
    return "=".join("+".join(f"{letter}{i + 1}" for i in range(terms)) for letter in "xy")


def _read_equation(text: str) -> Terms:
    """The left side minus the right."""
    sides = text.split("=")
    if len(sides) != 2:
        raise _Malformed("each equation needs exactly one '=', and commas join the equations of a system")
    terms = Counter(_Side(sides[0]).read())
    terms.subtract(_Side(sides[1]).read())
    if not any(coefficient for name, coefficient in terms.items() if name):
        raise _Malformed("no variable is left once like terms are collected")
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
            raise _Malformed(f"{quoted(self._token[0])} is out of place")
        return terms

    def _take(self, *symbols: str) -> str | None:
        if self._token is None or self._token[0] not in symbols:
            return None
        symbol, self._token = self._token[0], next(self._tokens, None)
        return symbol

    def _sum(self, depth: int) -> Terms:
        if depth > _DEEPEST_BRACKETS:
            raise _Malformed("the brackets are nested too deeply")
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
                raise _Malformed(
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
                raise _Malformed("a bracket is not closed")
            return terms
        token, self._token = self._token, next(self._tokens, None)
        if token is None:
            raise _Malformed("a term is missing")
        if token["number"]:
            return {_CONSTANT: parse_digits(token[0], "the equation")}
        if not token["letter"]:
            raise _Malformed(f"{quoted(token[0])} is out of place")
        return {_variable_name(token["letter"], token[3] or token[4] or token[5] or "") + token[6]: 1}


def _variable_name(letter: str, subscript: str) -> str:
    """One spelling for x1, x_1 and x_{1}. With a coefficient in front, e1 would look like a power of ten."""
    if not subscript or (subscript.isascii() and subscript.isdigit() and letter not in "eE"):
        return letter + subscript
    return f"{letter}_{{{subscript}}}"
