"""The question of a proof folder, read and evaluated by this folder's own code, in exact arithmetic."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

_TERM = re.compile(r"([+-])([0-9]*)([^\W\d_](?:[0-9]+|_\{[^\W_]+\})?'*)?(?=[+-]|\Z)")
_EQUATION = re.compile(r"([^=]+)=([^=(]+)(?:\(mod([0-9]+)\))?")


class Rejected(Exception):
    """The folder does not prove what it says."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Rejected(fault)


def integer(value: Any) -> int:
    """A JSON integer, or a long one as a string of digits."""
    if isinstance(value, str) and re.fullmatch("-?[0-9]+", value):
        return int(Decimal(value))  # int alone refuses more than 4,300 digits
    require(type(value) is int, f"{str(value)[:40]!r} is not an integer")
    return value


class Row(NamedTuple):
    """The sum of each coefficient times its variable is `constant`, modulo `modulus` unless that is 0."""

    coefficients: tuple[int, ...]
    constant: int
    modulus: int

    def reduced(self, value: int) -> int:
        return value % self.modulus if self.modulus else value


def _read_system(text: str, modulus: int) -> list[Row]:
    """Only the plain form is read, such as `x+y=2z+1` or `a+c=2b, b+d=2c (mod 7)`."""
    fault, read = f"cannot read the equation {text[:80]!r}", []
    for equation in text.replace(" ", "").split(","):
        if not (parts := _EQUATION.fullmatch(equation)):
            raise Rejected(fault)
        terms, constant = {}, 0
        for side, sign in ((parts[1], 1), (parts[2], -1)):
            side = side if side[0] in "+-" else "+" + side
            require(not _TERM.sub("", side), fault)
            for minus, digits, name in _TERM.findall(side):
                value = (-sign if minus == "-" else sign) * integer(digits or 1)
                require(value and name not in terms if name else digits, fault)
                if name:
                    terms[name] = value
                else:
                    constant -= value
        own = integer(parts[3]) if parts[3] else modulus
        require(not parts[3] or (own and modulus % own == 0), fault)
        read.append((terms, constant, own))
    names = list(dict.fromkeys(name for terms, _, _ in read for name in terms))
    require(names, fault)
    return [Row(tuple(terms.get(name, 0) for name in names), *rest) for terms, *rest in read]


def _solutions(rows: list[Row], values: list[int]) -> Iterator[tuple[int, ...]]:
    """Every solution among the ascending values, up to the order of variables with equal coefficients."""
    columns = list(zip(*(row.coefficients for row in rows), strict=True))
    # A row's last variable is looked up by what is left of its constant.
    lookups: dict[int, tuple[int, dict[int, list[int]]]] = {}
    for number, row in enumerate(rows):
        last = max((place for place, c in enumerate(row.coefficients) if c), default=0)
        lookups[last] = number, defaultdict(list)
        for value in values:
            lookups[last][1][row.reduced(row.coefficients[last] * value)].append(value)

    def extend(chosen: tuple[int, ...], left: list[int]) -> Iterator[tuple[int, ...]]:
        place, options = len(chosen), values
        if place == len(columns):
            if not any(row.reduced(rest) for row, rest in zip(rows, left, strict=True)):
                yield chosen
            return
        if place in lookups:
            number, table = lookups[place]
            options = table.get(rows[number].reduced(left[number]), [])
        for value in options:
            if not (place and columns[place] == columns[place - 1] and value < chosen[-1]):
                rests = [rest - c * value for rest, c in zip(left, columns[place], strict=True)]
                yield from extend((*chosen, value), rests)

    return extend((), [row.constant for row in rows])


class Question:
    def __init__(self, fields: dict[str, Any]) -> None:
        self.modulus = 0 if fields["modulus"] is None else integer(fields["modulus"])
        require(fields["modulus"] is None or self.modulus > 0, "the modulus is not positive")
        self.texts, self.distinct = fields["equations"], fields["distinct"]
        require(type(self.texts) is list and type(self.distinct) is bool, "the question is malformed")
        self.systems = [_read_system(text, self.modulus) for text in self.texts]
        self.elements = elements = [integer(value) for value in fields["elements"]]
        gaps = {b - a for a, b in pairwise(elements)}
        require(all(gap > 0 for gap in gaps), "the elements are not in ascending order")
        residues = not self.modulus or all(0 <= value < self.modulus for value in elements)
        require(residues, "the elements are not residues")
        self.evenly_spaced = len(gaps) <= 1
        # Adding one number to every value keeps each side's excess, and keeps equal values equal.
        self.invariant = not any(sum(row.coefficients) for rows in self.systems for row in rows)
        # Then x -> t - x negates the left side. That is undone if K = -K, or by renaming the variables.
        self.reflects = self.invariant and all(
            not any(row.reduced(2 * row.constant) for row in rows)
            or (len(rows) == 1 and sorted(rows[0].coefficients) == sorted(-c for c in rows[0].coefficients))
            for rows in self.systems
        )
        self._known: dict[tuple[int, ...], bool] = {}

    def _counts(self, rows: list[Row], values: tuple[int, ...]) -> bool:
        """A solution is trivial if in each equation the coefficients on each value sum to zero."""
        if self.distinct:
            return len(set(values)) == len(values)
        return any(
            sum(c for c, other in zip(row.coefficients, values, strict=True) if other == value)
            for row in rows
            for value in values
        )

    def has_solution(self, among: Collection[int]) -> bool:
        values = sorted(among)
        key = tuple(value - values[0] for value in values) if self.invariant else tuple(values)
        if key not in self._known:
            self._known[key] = any(
                self._counts(rows, found) for rows in self.systems for found in _solutions(rows, values)
            )
        return self._known[key]

    def __str__(self) -> str:
        """What a subset is of, and what it avoids."""
        count, shown = len(self.elements), [str(Decimal(x)) for x in self.elements[:12] + self.elements[-1:]]
        if count > 3 and self.evenly_spaced:
            where = f"{{{shown[0]}, {shown[1]}, ..., {shown[-1]}}}"
        else:
            where = f"{{{', '.join(shown[:-1])}}}" if count <= 12 else f"the {count} elements in proof.json"
        ring = f" modulo {Decimal(self.modulus)}" if self.modulus else ""
        kind = "solution in distinct values" if self.distinct else "non-trivial solution"
        return f"of {where}{ring} with no {kind} of {' or of '.join(self.texts)}"
