"""All of Z_n, where a theorem gives the optimum for some equations at every size."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random

from lfree_bench.errors import NotApplicableError
from lfree_bench.model.limits import require_within
from lfree_bench.model.problem import Problem
from lfree_bench.search.constructions import finite_fields
from lfree_bench.suites.families.family import Family, MadeSet, SetMaker, Source
from lfree_bench.suites.recipes.fields import Field


def _forbids_only(rules: Problem, coefficients: list[int]) -> bool:
    if rules.modulus:
        raise NotApplicableError("this family has a modulus of its own")
    [first, *others] = (equation for system in rules.systems for equation in system.equations)
    same = coefficients in (sorted(first.coefficients), sorted(-c for c in first.coefficients))
    return same and first.homogeneous and not (others or first.modulus or rules.distinct)


def _is_sum_free(rules: Problem) -> bool:
    return _forbids_only(rules, [-1, 1, 1])


def _cyclic_group(n: int, rules: Problem) -> MadeSet:
    """For x+y=z, the middle third of some quotient Z_d is a largest set.

    Diananda and Yap, Maximal sum-free sets of elements of finite groups, Proc. Japan Acad. 45 (1969).
    """
    problem = replace(rules, elements=tuple(range(n)), modulus=n)
    if not _is_sum_free(rules):
        return MadeSet(problem)
    d = max((d for d in range(1, n + 1) if n % d == 0), key=lambda d: (d + 1) // 3 * (n // d))
    size = (d + 1) // 3
    return MadeSet(
        problem, tuple(x for x in range(n) if size <= x % d < 2 * size), "theorem: Diananda and Yap"
    )


def cyclic(n: int) -> Iterator[Source]:
    """The residues modulo `n`."""
    require_within("elements", n, "the set")
    yield SetMaker(n, partial(_cyclic_group, n), _is_sum_free)


def _require_sidon(rules: Problem) -> bool:
    if not _forbids_only(rules, [-1, -1, 1, 1]):
        raise NotApplicableError(
            "the family singer is for x+y=z+w alone; the family cyclic takes any equation"
        )
    return True


def _plane(q: int, rules: Problem) -> MadeSet:
    """The differences of a Sidon set all differ, so k(k - 1) < N and k <= q + 1. Singer's set has q + 1."""
    marks, modulus = finite_fields.singer(q, 2, Random(0))
    problem = replace(rules, elements=tuple(range(modulus)), modulus=modulus)
    return MadeSet(problem, tuple(sorted(marks.tolist())), "theorem: Singer")


def singer(n: int) -> Iterator[Source]:
    """The residues modulo q^2 + q + 1, where q is the least prime power from `n` on."""
    require_within("elements", n * n + n + 1, "the set")
    q = next(q for q in count(n) if len(finite_fields.prime_factors(q)) == 1)
    yield SetMaker(q * q + q + 1, partial(_plane, q), _require_sidon)


SINGER = Family("singer", singer, {"n": Field(int, least=1)})
CYCLIC = Family("cyclic", cyclic, {"n": Field(int, least=1)})
