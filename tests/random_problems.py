"""Seeded random equations, problems and hypergraphs."""

from dataclasses import replace
from math import lcm

from lfree_bench.model.equation import Equation, System
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Problem


def random_equation(rng, arity, invariant=None):
    invariant = rng.random() < 0.5 if invariant is None else invariant
    while True:
        coefficients = tuple(rng.choice([-3, -2, -1, -1, 1, 1, 2, 3]) for _ in range(arity))
        if not invariant or arity == 1 or sum(coefficients) == 0:
            return Equation(coefficients, rng.choice([0, 0, 0, 1, -2, 5]))


def random_system(rng, invariant=None, congruence=None):
    """One in five holds a congruence. Pass `congruence=False` for a system that is to be used in any Z_n."""
    system = _system_of_equations(rng, invariant)
    if not (rng.random() < 0.2 if congruence is None else congruence):
        return system
    rows = list(system.equations)
    for row in rng.sample(range(len(rows)), rng.randint(1, len(rows))):
        rows[row] = replace(rows[row], modulus=rng.choice([1, 2, 3, 5, 6, 7, 7, 11, 12, 13, 19, 2**70]))
    return System(tuple(rows), system.variables)


def _system_of_equations(rng, invariant):
    arity = rng.choice([1, 2, 3, 3, 3, 4, 4] if not invariant else [2, 3, 3, 3, 4, 4])
    if arity < 3 or rng.random() < 0.8:
        return System.of(random_equation(rng, arity, invariant))
    first, second = (random_equation(rng, arity - 1, invariant) for _ in range(2))
    rows = (Equation((*first.coefficients, 0), first.constant), Equation((0, *second.coefficients)))
    return System(rows, tuple("abcd"[:arity]))


def random_problem(rng, most=10):
    """Negatives, zero, the empty set, 100-digit elements and congruences all occur."""
    systems = tuple(random_system(rng) for _ in range(rng.choice([1, 1, 1, 2])))
    size = rng.randint(0, most)
    start = rng.randint(-6, 3)
    elements = range(start, start + size) if rng.random() < 0.3 else rng.sample(range(-8, 16), size)
    scale, shift = rng.choice([(1, 0)] * 5 + [(10**100, 0), (1, 10**100), (2**61, 0)])
    modulus = rng.choice([None] * 6 + [1, 6, 11, 12, 2**70])
    modulus = modulus and lcm(modulus, *(row.modulus or 1 for system in systems for row in system.equations))
    return Problem(systems, tuple(scale * x + shift for x in elements), rng.random() < 0.2, modulus)


def random_hypergraph(rng, order, size, ranks):
    edges = [rng.sample(range(order), min(order, rng.choice(ranks))) for _ in range(size if order else 0)]
    return Hypergraph.from_edges(order, edges)
