"""What solving, counting and verifying return. `to_json` gives the object that `--json` prints."""

from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple

from lfree_bench.model.integers import json_integers, to_decimal

CountKind = Literal["all", "by-size", "maximum", "maximal", "maximal-by-size", "approx"]
Confirmation = Literal["confirmed", "unconfirmed"]

_LONGEST_SHOWN = 600  # digits; Python lets nobody set its own limit lower
_END_DIGITS = 12


def _shown(value: Any) -> str:
    """As `repr`, which refuses a huge integer. This gives its two ends and its length."""
    if type(value) is tuple:
        return f"({', '.join(map(_shown, value))}{',' * (len(value) == 1)})"
    if type(value) is not int:
        return repr(value)
    text = to_decimal(value)
    if (digits := len(text.lstrip("-"))) <= _LONGEST_SHOWN:
        return text
    return f"<{text[:_END_DIGITS]}...{text[-_END_DIGITS:]}, {digits:,} digits>"


class _Printable:
    def __repr__(self: Any) -> str:
        unasked = () if getattr(self, "confirmation", None) else ("confirmed_by", "confirmation")
        names = (field.name for field in fields(self) if field.name not in unasked)
        return (
            f"{type(self).__name__}({', '.join(f'{name}={_shown(getattr(self, name))}' for name in names)})"
        )


class Term(NamedTuple):
    n: int
    value: int

    def __repr__(self) -> str:
        return f"Term(n={self.n}, value={_shown(self.value)})"


def _terms(terms: tuple[Term, ...]) -> list[dict[str, Any]]:
    return [{"n": n, "value": to_decimal(value)} for n, value in terms]


def _assumptions(terms: tuple[Term, ...]) -> dict[str, Any]:
    return {"assumptions": _terms(terms)} if terms else {}


def _confirmation(result: "SolveResult | CountResult | SequenceResult") -> dict[str, Any]:
    if result.confirmation is None:
        return {}
    return {"confirmed_by": result.confirmed_by, "confirmation": result.confirmation}


@dataclass(frozen=True, kw_only=True, repr=False)
class SolveResult(_Printable):
    """The best free subset found, and a proved bound on the size of any other.

    `status` is `optimal` when the two meet, `feasible` when they do not, and `unknown` when the run
    stopped before it had any subset. A decision has `at_least`; its `answer` is None if left open.
    `nodes` is the size of our own search, if one ran. The bound rests on the `assumptions`, if there are any.
    `confirmation` is None unless a second method was asked to repeat the answer; `confirmed_by` names it.
    """

    status: Literal["optimal", "feasible", "unknown"]
    subset: tuple[int, ...]
    upper_bound: int
    backend: str
    seconds: float
    at_least: int | None = None
    nodes: int | None = None
    assumptions: tuple[Term, ...] = ()
    confirmed_by: str | None = None
    confirmation: Confirmation | None = None

    @property
    def size(self) -> int:
        return len(self.subset)

    @property
    def answer(self) -> bool | None:
        if self.at_least is None or self.size < self.at_least <= self.upper_bound:
            return None
        return self.size >= self.at_least

    @property
    def settled(self) -> bool:
        """Was the question that was asked answered with a proof?"""
        return self.status == "optimal" or self.answer is not None

    def to_json(self) -> dict[str, Any]:
        decision = {} if self.at_least is None else {"at_least": self.at_least, "answer": self.answer}
        return {
            "status": self.status,
            "size": self.size,
            "upper_bound": self.upper_bound,
            "subset": json_integers(self.subset),
            "backend": self.backend,
            "seconds": self.seconds,
            **decision,
            **({} if self.nodes is None else {"nodes": self.nodes}),
            **_assumptions(self.assumptions),
            **_confirmation(self),
        }


@dataclass(frozen=True, kw_only=True, repr=False)
class CountResult(_Printable):
    """A number of free subsets, the empty one included; None if the run stopped first.

    `by_size[k]` counts those of size k. `size` is that of the maximum sets, when those were counted, and
    `subsets` lists them on request. An estimate is within a factor 1 + `epsilon` of the truth with
    probability at least 1 - `delta`.
    """

    status: Literal["exact", "approximate", "unknown"]
    count: int | None
    backend: str
    seconds: float
    by_size: tuple[int, ...] | None = None
    size: int | None = None
    subsets: tuple[tuple[int, ...], ...] | None = None
    epsilon: float | None = None
    delta: float | None = None
    confirmed_by: str | None = None
    confirmation: Confirmation | None = None

    def to_json(self) -> dict[str, Any]:
        optional = {
            "by_size": self.by_size and [to_decimal(count) for count in self.by_size],
            "size": self.size,
            "subsets": self.subsets and [json_integers(subset) for subset in self.subsets],
            "epsilon": self.epsilon,
            "delta": self.delta,
        }
        return {
            "status": self.status,
            "count": None if self.count is None else to_decimal(self.count),
            "backend": self.backend,
            "seconds": self.seconds,
            **{key: value for key, value in optional.items() if value is not None},
            **_confirmation(self),
        }


@dataclass(frozen=True, kw_only=True, repr=False)
class Solution(_Printable):
    """Values for the variables of one equation, in the order of `variables`."""

    equation: str
    variables: tuple[str, ...]
    values: tuple[int, ...]

    def to_json(self) -> dict[str, Any]:
        values = dict(zip(self.variables, json_integers(self.values), strict=True))
        return {"equation": self.equation, "values": values}


@dataclass(frozen=True, kw_only=True, repr=False)
class VerifyResult(_Printable):
    """Whether a set is free, with some of its non-trivial solutions if it is not."""

    solutions: tuple[Solution, ...]

    @property
    def free(self) -> bool:
        return not self.solutions

    def __bool__(self) -> bool:
        return self.free

    def to_json(self) -> dict[str, Any]:
        return {"free": self.free, "solutions": [solution.to_json() for solution in self.solutions]}


@dataclass(frozen=True, kw_only=True, repr=False)
class SequenceResult(_Printable):
    """The terms that were proved, given the `assumptions`. They reach the end if `status` is `complete`."""

    status: Literal["complete", "stopped"]
    terms: tuple[Term, ...]
    seconds: float
    assumptions: tuple[Term, ...] = ()
    confirmed_by: str | None = None
    confirmation: Confirmation | None = None

    def to_json(self) -> dict[str, Any]:
        terms = _terms(self.terms)
        return {
            "status": self.status,
            "terms": terms,
            "seconds": self.seconds,
            **_assumptions(self.assumptions),
            **_confirmation(self),
        }


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate(_Printable):
    """What our own search would cost, from a sample of `sampled_nodes` that took `seconds`.

    `guesses` counts the steps at which the sample found no larger set and none was taken to exist. If the
    sampling was itself `stopped`, the figures cover only the steps that it reached.
    """

    status: Literal["estimated", "stopped"]
    nodes: int
    core_seconds: float
    sampled_nodes: int
    guesses: int
    seconds: float

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "nodes": to_decimal(self.nodes)}


@dataclass(frozen=True, kw_only=True, repr=False)
class Audit(_Printable):
    """Whether a ledger covers its whole search; `gap` says what is lacking if not.

    `result` is the answer that it then gives. `rerun` of its `parts` were walked again and agreed.
    """

    result: SolveResult | CountResult | SequenceResult | None
    gap: str | None
    parts: int
    missing_parts: int
    rerun: int
    nodes: int
    core_seconds: float

    @property
    def complete(self) -> bool:
        return self.gap is None

    def to_json(self) -> dict[str, Any]:
        return {"complete": self.complete, **vars(self), "result": self.result and self.result.to_json()}
