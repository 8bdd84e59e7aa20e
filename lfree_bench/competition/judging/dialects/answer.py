"""What the reader of every dialect is given, and what it returns."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

Status = Literal["optimum", "satisfiable", "unsatisfiable", "unknown"]
Lines = list[list[str]]  # the words of each line that has any

_COST_TOLERANCE = 1e-3


@dataclass(frozen=True, kw_only=True)
class Answer:
    """`chosen` holds vertex numbers, and `size` is the size that the stated cost implies.

    `count` is `exact` or an estimate. `garbled` says what could not be read, if anything.
    """

    status: Status = "unknown"
    chosen: tuple[int, ...] | None = None
    size: int | None = None
    count: Decimal | None = None
    exact: bool = False
    garbled: str = ""

    # How it was said. These make no difference to what is claimed.
    cost: str = field(default="", compare=False)
    stated: bool = field(default=False, compare=False)  # the status was printed, be it "unknown"
    highest: int = field(default=0, compare=False)  # of the variables in the model, auxiliary ones too
    unfinished: str = field(default="", compare=False)  # why the model may be incomplete


class Garbled(Exception):
    """The message completes "the output cannot be read, as ..."."""


def whole_cost(text: str) -> int:
    """A solver that works in floating point prints 14 as 13.9999999999999 or 1.4e+01."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not (text.isascii() and abs(value) < 1e18 and abs(value - round(value)) <= _COST_TOLERANCE):
        raise Garbled(f"the cost {text[:40]!r} is not an integer")
    return round(value)
