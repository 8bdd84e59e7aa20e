"""Section 5, against the definitions."""

from fractions import Fraction
from itertools import combinations
from math import ceil

import networkx as nx
import pytest
from brute import independent_sets
from hypothesis import assume, given
from hypothesis import strategies as st
from lemmas import SEEDS, build, equations, solution_sets, solutions_in

from lfree_bench.errors import NotApplicableError
from lfree_bench.model.equation import Equation
from lfree_bench.reductions.section5_proportion import gadget_search
from lfree_bench.reductions.section5_proportion.extension import copy_of, extend, shift_gadget
from lfree_bench.reductions.section5_proportion.gadgets import Gadget, prove_gadget
from lfree_bench.reductions.section5_proportion.kappa import excluded_value, known_kappa
from lfree_bench.reductions.section5_proportion.proportion_reduction import copies_and_padding
from lfree_bench.runtime.control import Control

SETS = st.sets(st.integers(-9, 9), min_size=1, max_size=8).map(lambda values: tuple(sorted(values)))


def free_subsets(equation, elements):
    return independent_sets(elements, solutions_in(equation, elements))


@given(equations())
def test_the_excluded_value_is_the_only_solution_on_its_own(equation):
    alone = [x for x in range(-25, 26) if solutions_in(equation, [x])]
    assert alone == [x for x in [excluded_value(equation)] if x is not None]


@given(equations(), SETS)
def test_every_set_has_a_free_subset_of_the_known_proportion(equation, elements):
    elements = [x for x in elements if x != excluded_value(equation)]
    assert max(map(len, free_subsets(equation, elements))) >= known_kappa(equation).lower * len(elements)


@given(equations(), SETS)
def test_a_gadget_holds_the_first_of_its_largest_free_subsets(equation, elements):
    first = min(map(sorted, free_subsets(equation, elements)), key=lambda subset: (-len(subset), subset))
    assert prove_gadget(equation, elements, Control()) == Gadget(elements, tuple(first))


@given(st.sampled_from([(1, 1, -2), (1, 2, -3), (1, 1, -1, -1), (1, 1, 1, -3), (2, 1, -1, -2)]), SETS)
def test_the_shift_of_lemma_5_1_frees_the_gadget_of_sub_equations(coefficients, elements):
    equation = Equation(coefficients)
    shifted = shift_gadget(equation, prove_gadget(equation, elements, Control()))
    assert max(map(len, free_subsets(equation, shifted.elements))) == len(shifted.free)
    for kept in range(1, equation.arity + 1):
        assert not any(solution_sets(part, 0, shifted.free) for part in combinations(coefficients, kept))


@given(equations(), SETS, st.integers(1, 50))
def test_a_copy_has_the_solutions_of_the_original(equation, elements, d):
    image = dict(zip(elements, copy_of(equation, elements, d), strict=True))
    expected = {frozenset(map(image.get, solution)) for solution in solutions_in(equation, elements)}
    assert solutions_in(equation, list(image.values())) == expected


@given(equations(), st.integers(0, 2), st.integers(0, 3), SEEDS)
def test_the_extension_of_lemma_5_2_adds_no_solution(equation, r, t, seed):
    control = Control(seed=seed)
    gadget = prove_gadget(equation, tuple(x for x in (1, 2, 3) if x != excluded_value(equation)), control)
    if equation.homogeneous:
        gadget = shift_gadget(equation, gadget) if equation.translation_invariant else Gadget((1,), (1,))
        base = build("sub-equation-free", equation, nx.path_graph(3)).graph_map.labels
    else:
        base = build("max", equation, nx.path_graph(3), avoid=gadget.free).graph_map.labels
    added = extend(equation, base, gadget, r, t, control)
    assert len({*base, *added.elements}) == len(base) + r * len(gadget.elements) + t
    assert solutions_in(equation, base + added.free) == solutions_in(equation, base)


@given(st.integers(0, 60), st.integers(0, 61), st.fractions(Fraction(3, 7), 1, max_denominator=100))
def test_copies_and_padding_make_the_proportion_ask_for_exactly_k(size, k, proportion):
    assume(Fraction(3, 7) < proportion < 1)
    r, t = copies_and_padding(size, k, proportion, Gadget(tuple(range(7)), (0, 1, 2)))
    assert min(r, t) >= 0
    assert ceil(proportion * (size + 7 * r + t)) == k + 3 * r + t


@pytest.mark.parametrize("equation", [Equation((1, 1, -1)), Equation((1, 1, -1), 1), Equation((1, -2, 1), 1)])
@pytest.mark.parametrize("k", [0, 1, 2, 3, 1000])
def test_the_instance_is_a_yes_exactly_up_to_the_independence_number(equation, k):
    reduction = build("proportion", equation, nx.path_graph(2), at_least=k, proportion=Fraction(2, 3))
    elements = reduction.instance.problem.elements
    largest = max(map(len, free_subsets(equation, elements)))
    assert (3 * largest >= 2 * len(elements)) == (k <= 1) == reduction.set_answer(1)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"proportion": Fraction(1, 3)}, "every instance is a yes"),
        ({"proportion": Fraction(1, 2), "gadget": [1, 2]}, "1 of its 2 elements"),
        ({"proportion": Fraction(1, 2), "gadget": [0, 1, 2]}, "cannot hold 0"),
    ],
)
def test_a_proportion_or_gadget_that_cannot_work_is_refused(options, reason):
    with pytest.raises(NotApplicableError, match=reason):
        build("proportion", "x+y=z", nx.path_graph(2), at_least=1, **options)


def test_a_given_gadget_is_used():
    options = {"at_least": 2, "proportion": Fraction(1, 2), "gadget": [4, 6, 8, 10, 12, 16, 20]}
    parameters = build("proportion", "x+y=z", nx.cycle_graph(5), **options).parameters
    assert (parameters["gadget"], parameters["gadget_ratio"]) == (options["gadget"], "3/7")


def test_a_failed_search_gives_its_best_ratio_and_does_not_call_every_instance_a_yes(monkeypatch):
    monkeypatch.setattr(gadget_search, "_size_cap", lambda equation: 6)
    with pytest.raises(gadget_search.NoGadgetError, match=r"best reached is 11/28.*One exists"):
        build("proportion", "x+y=z", nx.path_graph(2), at_least=1, proportion=Fraction(7, 20))
