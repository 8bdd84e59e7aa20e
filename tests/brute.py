"""The definitions, computed the slow and obvious way. Shares no arithmetic with the package."""

from itertools import product


def solutions(problem):
    """Every non-trivial solution, as its system and its values."""
    for system in problem.systems:
        for values in product(problem.elements, repeat=system.arity):
            gaps = [
                sum(c * x for c, x in zip(row.coefficients, values, strict=True)) - row.constant
                for row in system.equations
            ]
            moduli = [row.modulus or problem.modulus for row in system.equations]
            if any(gap % modulus if modulus else gap for gap, modulus in zip(gaps, moduli, strict=True)):
                continue
            trivial = all(
                sum(c for c, x in zip(row.coefficients, values, strict=True) if x == value) == 0
                for row in system.equations
                for value in values
            )
            if len(set(values)) == len(values) if problem.distinct else not trivial:
                yield system, values


def solution_sets(problem):
    return {frozenset(values) for _, values in solutions(problem)}


def independent_sets(vertices, edges):
    """Every subset of `vertices` that contains no edge."""
    edges = [frozenset(edge) for edge in edges]
    found = [frozenset()]
    for vertex in vertices:
        through = [edge - {vertex} for edge in edges if vertex in edge]
        found += [chosen | {vertex} for chosen in found if not any(rest <= chosen for rest in through)]
    return found


def free_subsets(problem):
    return independent_sets(problem.elements, solution_sets(problem))
