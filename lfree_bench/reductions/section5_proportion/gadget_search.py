"""Finding a set whose largest free subset is below a given proportion of it.

The paper takes such a set from the definition of kappa(L). Here known sets and progressions are tried
first, and then sets are grown from single solutions. The solver proves every ratio. The effort is bounded
by sizes, never by time, so the same equation and proportion always give the same gadget.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from math import gcd, lcm

from lfree_bench.backends.engine import count_problem
from lfree_bench.errors import NotApplicableError
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.problem import Problem
from lfree_bench.reductions.section3_maximum.inhomogeneous import bezout
from lfree_bench.reductions.section5_proportion.gadgets import Gadget, largest_free, prove_gadget
from lfree_bench.reductions.section5_proportion.kappa import excluded_value, is_sum_free_shifted, known_kappa
from lfree_bench.reductions.shared.label_choice import Labels
from lfree_bench.runtime.control import Control, Stopped

# For x+y=z, as collected by M. Lewko, Journal of Integer Sequences 13 (2010), article 10.8.3.
_PUBLISHED_FOR_SUM_FREE = (
    (2, 3, 4, 5, 6, 8, 10),
    (1, 2, 3, 4, 5, 6, 8, 9, 10, 18),
    (*range(1, 19), 20, 22, 24, 25, 26, 27, 30, 34, 50, 54),
)
_ALWAYS_TRIED = 10  # elements
_WIDE_MARGIN = Fraction(1, 100)  # the instance grows as one over the gap between ratio and proportion
_BEAM, _ADDITIONS = 6, 8

_found: dict[tuple[Equation, Fraction], Gadget] = {}


class NoGadgetError(NotApplicableError):
    """The search failed, which does not show that there is no gadget."""


def find_gadget(equation: Equation, proportion: Fraction, control: Control) -> Gadget:
    """A gadget for an equation in lowest terms."""
    if (equation, proportion) not in _found:
        ratio, best = _best_structured(equation, proportion, control)
        if ratio >= proportion:
            ratio, best = min((ratio, best), _best_grown(equation, proportion, control))
        if ratio >= proportion:
            kappa = known_kappa(equation)
            outlook = "One exists, since" if kappa.exact else "One may still exist:"
            raise NoGadgetError(
                f"no gadget with a ratio below {proportion} was found; the best reached is {ratio}, on "
                f"{len(best)} elements. {outlook} {kappa.describe(ratio)}. "
                "Give one with --gadget, or use a larger proportion"
            )
        _found[equation, proportion] = prove_gadget(equation, best, control)
    return _found[equation, proportion]


def _size_cap(equation: Equation) -> int:
    """Sizes at which a proof still takes about a second."""
    thinning = equation.homogeneous and equation.translation_invariant
    cap = {3: 72, 4: 40}.get(equation.arity, 24) if thinning else 24
    return max(n for n in range(2, cap + 1) if n == 2 or n ** (equation.arity - 1) <= 10**6)


def _structured(equation: Equation) -> Iterator[Labels]:
    """Progressions beside and around K/C, where the solutions are densest, and published sets."""
    total, excluded = sum(equation.coefficients), excluded_value(equation)
    centre, step = (equation.constant // total, 1) if total else (0, abs(equation.constant) or 1)
    for n in range(2, _size_cap(equation) + 1):
        yield tuple(centre + step * i for i in range(1, n + 1))
        if total:
            around = range(centre - n // 2, centre + n)
            yield tuple(x for x in around if x != excluded)[:n]
    if is_sum_free_shifted(equation):
        yield from (tuple(centre + s for s in known) for known in _PUBLISHED_FOR_SUM_FREE)


def _best_structured(equation: Equation, proportion: Fraction, control: Control) -> tuple[Fraction, Labels]:
    best: tuple[Fraction, Labels] = (Fraction(2), ())
    for elements in sorted(_structured(equation), key=len):
        enough = proportion - best[0] >= _WIDE_MARGIN or best[0] == known_kappa(equation).lower
        if len(elements) > _ALWAYS_TRIED and enough:
            break
        ratio = Fraction(len(largest_free(equation, elements, control)), len(elements))
        if ratio < best[0]:
            best = ratio, elements
    return best


def _seeds(equation: Equation) -> set[Labels]:
    """The values of a few small non-trivial solutions."""
    c, constant, excluded = equation.coefficients, equation.constant, excluded_value(equation)
    particular = [q * constant for q in bezout(c)]
    # A homogeneous seed is scaled up so that more of the values that complete a solution are integers.
    scale = (2 * lcm(*c)) ** 2 if equation.homogeneous else 1
    solutions = []
    for i in range(len(c)):
        rest = sum(c) - c[i]
        if rest and constant % (common := gcd(c[i], rest)) == 0:
            u, v = (q * constant // common for q in bezout((c[i], rest)))
            for t in (-1, 0, 1, 2):
                pair = u + t * rest // common, v - t * c[i] // common
                solutions.append([pair[position != i] for position in range(len(c))])
    for t in (1, 2, 3):
        values = list(particular)
        for i in range(1, len(c)):
            values[0], values[i] = values[0] + t**i * c[i], values[i] - t**i * c[0]
        solutions.append(values)
    return {
        tuple(sorted({scale * x for x in values}))
        for values in solutions
        if not equation.cancels(values) and excluded not in values
    }


def _additions(equation: Equation, elements: Labels) -> list[int]:
    """The new values that complete the most solutions, by standing in one or two places."""
    c = sorted(equation.coefficients)
    completed: Counter[int] = Counter()
    for taken in {*combinations(c, 1), *combinations(c, 2)}:
        sums = Counter([0])
        for coefficient in (Counter(c) - Counter(taken)).elements():
            earlier, sums = sums, Counter()
            for partial, ways in earlier.items():
                sums.update({partial + coefficient * x: ways for x in elements})
        for partial, ways in sums.items() if sum(taken) else ():
            if (equation.constant - partial) % sum(taken) == 0:
                completed[(equation.constant - partial) // sum(taken)] += ways * len(taken)
    fresh = completed.keys() - {*elements, excluded_value(equation)}
    middle = elements[len(elements) // 2]
    return sorted(fresh, key=lambda x: (-completed[x], abs(x - middle), x))[:_ADDITIONS]


def _best_grown(equation: Equation, proportion: Fraction, control: Control) -> tuple[Fraction, Labels]:
    """Beam search. Of two sets, the better has the smaller maximum free subsets, or else fewer of them."""

    def score(elements: Labels) -> tuple[Fraction, int, Labels]:
        problem = Problem((System.of(equation),), elements)
        result = count_problem(
            problem, kind="maximum", backend="search", time_limit=control.remaining, threads=1
        )
        if result.size is None or result.count is None:
            raise Stopped
        return Fraction(result.size, len(elements)), result.count, elements

    best: tuple[Fraction, Labels] = (Fraction(2), ())
    seeds = _seeds(equation)
    frontier: set[Labels] = set()
    for size in range(2, max([min(_size_cap(equation), 24), *map(len, seeds)]) + 1):
        beam = sorted(map(score, frontier | {seed for seed in seeds if len(seed) == size}))[:_BEAM]
        if beam and beam[0][0] < best[0]:
            best = beam[0][0], beam[0][2]
        if proportion - best[0] >= _WIDE_MARGIN:
            break
        frontier = {tuple(sorted((*s, x))) for _, _, s in beam for x in _additions(equation, s)}
    divisor = gcd(*best[1]) if equation.homogeneous else 1
    return best[0], tuple(x // divisor for x in best[1])
