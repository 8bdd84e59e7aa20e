"""Theorem 5.3: is there a free subset with a given proportion of the elements?"""

from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import Self

from lfree_bench.errors import InputError, NotApplicableError, VerificationError
from lfree_bench.model.equation import Equation
from lfree_bench.model.integers import json_integers
from lfree_bench.reductions.section3_maximum.homogeneous import construct_sub_equation_free
from lfree_bench.reductions.section3_maximum.maximum_reduction import direct_map, embed_subdivided
from lfree_bench.reductions.section5_proportion.extension import extend, shift_gadget
from lfree_bench.reductions.section5_proportion.gadget_search import find_gadget
from lfree_bench.reductions.section5_proportion.gadgets import Gadget, given_gadget
from lfree_bench.reductions.section5_proportion.kappa import excluded_value, known_kappa
from lfree_bench.reductions.shared.reduction import Reduction, Request
from lfree_bench.reductions.shared.standard_form import covered_equation


def require_proportion(proportion: Fraction | None) -> Fraction:
    if proportion is None:
        raise InputError("the proportion reduction needs a proportion, such as --proportion 1/2")
    if not 0 < proportion < 1:
        raise InputError(f"the proportion reduction needs a proportion between 0 and 1, not {proportion}")
    return proportion


def copies_and_padding(size: int, k: int, proportion: Fraction, gadget: Gadget) -> tuple[int, int]:
    """The theorem's r and t: copies to bring k/size down to the proportion, then padding to lift it back."""
    r = max(0, ceil((k - proportion * size) / (proportion * len(gadget.elements) - len(gadget.free))))
    shortfall = proportion * (size + r * len(gadget.elements)) - (k + r * len(gadget.free))
    return r, ceil(shortfall / (1 - proportion))


def _gadget_below(equation: Equation, proportion: Fraction, request: Request) -> Gadget:
    kappa = known_kappa(equation)
    if proportion <= kappa.lower:
        raise NotApplicableError(
            f"every instance is a yes for {request.system} at the proportion {proportion}, because "
            f"{kappa.describe()}"
        )
    if request.gadget is None:
        return find_gadget(equation, proportion, request.control)
    return given_gadget(equation, request.gadget, proportion, request.control)


class ProportionReduction(Reduction):
    """A set B that is a yes-instance exactly if the graph has an independent set of size `at_least`."""

    name = "proportion"
    options = ("at_least", "proportion", "gadget")

    @classmethod
    def build(cls, request: Request) -> Self:
        proportion = require_proportion(request.proportion)
        if request.at_least is None:
            raise InputError("the proportion reduction needs a size of independent set to ask for")
        equation, graph, control = covered_equation(request.system), request.graph, request.control
        gadget = found = _gadget_below(equation, proportion, request)
        if equation.homogeneous:
            if equation.translation_invariant:
                gadget = shift_gadget(equation, gadget)
            graph_map = direct_map(construct_sub_equation_free(equation, graph, control))
        else:
            graph_map = embed_subdivided(equation, graph, control, avoided=gadget.free)

        # Every size beyond the number of vertices is the same no-instance, and the first keeps B small.
        k = min(request.at_least, graph.order + 1) + graph_map.offset
        r, t = copies_and_padding(len(graph_map.labels), k, proportion, gadget)
        extension = extend(equation, graph_map.labels, gadget, r, t, control)
        elements = graph_map.labels + extension.elements
        threshold = ceil(proportion * len(elements))
        if threshold != k + len(extension.free) or excluded_value(equation) in elements:
            raise VerificationError("the construction is wrong: the proportion does not match the size asked")

        graph_map = replace(graph_map, padding=extension.free)
        parameters = {
            "at_least": request.at_least,
            "proportion": str(proportion),
            "gadget": json_integers(found.elements),
            "gadget_ratio": str(gadget.ratio),
            "r": r,
            "t": t,
        }
        return cls((cls.instance_of(request, graph_map, elements, parameters, threshold),), graph_map)

    def describe_gadget(self) -> str:
        ratio = Fraction(self.parameters["gadget_ratio"])
        kappa = known_kappa(covered_equation(self.instance.problem.systems[0]))
        return (
            f"gadget of {len(self.parameters['gadget'])} elements with ratio {ratio}; {kappa.describe(ratio)}"
        )

    def describe(self) -> str:
        return (
            f"the graph has an independent set of size {self.parameters['at_least']} exactly if the set has "
            f"a free subset with {self.parameters['proportion']} of its elements, that is "
            f"{self.instance.at_least}; r = {self.parameters['r']}, t = {self.parameters['t']}; "
            f"{self.describe_gadget()}"
        )
