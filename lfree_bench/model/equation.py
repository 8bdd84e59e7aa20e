"""Linear equations and simultaneous systems of them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from lfree_bench.errors import InputError, NotApplicableError
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.limits import require_within


@dataclass(frozen=True)
class Equation:
    """`c_1 x_1 + ... + c_l x_l = K`. A coefficient is zero only inside a larger system.

    With a `modulus` it is a congruence between the integers themselves, which stay apart.
    """

    coefficients: tuple[int, ...]
    constant: int = 0
    modulus: int | None = None

    @property
    def arity(self) -> int:
        return len(self.coefficients)

    @property
    def homogeneous(self) -> bool:
        return self.constant == 0

    @property
    def translation_invariant(self) -> bool:
        return sum(self.coefficients) == 0

    def excess(self, values: Sequence[int]) -> int:
        """The left side minus the right; for a congruence, the remainder of that."""
        excess = sum(c * value for c, value in zip(self.coefficients, values, strict=True)) - self.constant
        return excess % self.modulus if self.modulus else excess

    def cancels(self, values: Sequence[int]) -> bool:
        """Do the coefficients on each distinct value sum to zero?"""
        totals: Counter[int] = Counter()
        for coefficient, value in zip(self.coefficients, values, strict=True):
            totals[value] += coefficient
        return not any(totals.values())

    def written_in(self, variables: Sequence[str]) -> str:
        """The equation with positive terms on both sides, such as `x+y=2z+1` or `x+y=0 (mod 7)`.

        A congruence too is written with `=`, so that the comments of an export stay ASCII.
        """

        def side(sign: int) -> str:
            terms = zip(self.coefficients, variables, strict=True)
            return "+".join(
                (to_decimal(abs(c)) if abs(c) > 1 else "") + name for c, name in terms if c * sign > 0
            )

        left, right = side(1) or "0", side(-1)
        modulus = f" (mod {to_decimal(self.modulus)})" if self.modulus else ""
        if not right:
            return f"{left}={to_decimal(self.constant)}{modulus}"
        offset = ("+" if self.constant > 0 else "") + to_decimal(self.constant) if self.constant else ""
        return f"{left}={right}{offset}{modulus}"


@dataclass(frozen=True)
class System:
    """What one `-e` forbids: equations over shared variables that must hold at once. Usually just one."""

    equations: tuple[Equation, ...]
    variables: tuple[str, ...] = field(compare=False)

    def __post_init__(self) -> None:
        if not self.equations or not self.variables:
            raise InputError("an equation needs at least one variable")
        require_within("variables", self.arity, "the equation", "use fewer variables")
        if any(equation.arity != self.arity for equation in self.equations):
            raise InputError("each equation of a system needs one coefficient per variable")
        for position, name in enumerate(self.variables):
            if not any(equation.coefficients[position] for equation in self.equations):
                raise InputError(f"the variable {name} has no non-zero coefficient")

    @classmethod
    def of(cls, equation: Equation) -> "System":
        """One equation, with variables named x1, x2, ..."""
        return cls((equation,), tuple(f"x{i + 1}" for i in range(equation.arity)))

    @property
    def arity(self) -> int:
        return len(self.variables)

    @property
    def has_congruence(self) -> bool:
        return any(equation.modulus for equation in self.equations)

    def single(self) -> Equation:
        """The only equation, for the constructions that take neither a system nor a congruence."""
        if len(self.equations) > 1:
            raise NotApplicableError(f"{self} is a system; this needs a single equation")
        if self.has_congruence:
            raise NotApplicableError(f"{self} is a congruence; this needs an equation over the integers")
        return self.equations[0]

    def __str__(self) -> str:
        return ", ".join(equation.written_in(self.variables) for equation in self.equations)
