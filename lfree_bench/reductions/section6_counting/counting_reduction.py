"""Section 6: the number of free subsets gives the number of independent sets."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Literal, Self

from lfree_bench.errors import InputError
from lfree_bench.model.equation import Equation
from lfree_bench.reductions.section3_maximum.maximum_reduction import direct_map
from lfree_bench.reductions.section6_counting.counting_theorems import Theorem, theorem_for
from lfree_bench.reductions.section6_counting.decoding import total
from lfree_bench.reductions.shared.label_choice import Labels
from lfree_bench.reductions.shared.reduction import DecodedCounts, Reduction, Request
from lfree_bench.reductions.shared.standard_form import covered_equation


class CountingReduction(Reduction):
    """One instance for each value of r: the paper's or, where its set is too large, several small ones."""

    name = "count"

    @classmethod
    def require_fits(cls, equation: Equation, vertices: int, edges: int) -> None:
        theorem_for(equation, vertices, edges).buildable_repetitions()

    @classmethod
    def build(cls, request: Request) -> Self:
        graph = request.graph
        theorem = theorem_for(covered_equation(request.system), graph.order, len(graph.edges))
        repetitions = theorem.buildable_repetitions(request.in_haste)
        labellings = theorem.construct(graph, repetitions, request.control)
        graph_map = direct_map(labellings[0])
        instances = (
            cls.instance_of(request, graph_map, labelling.elements, {"r": r})
            for r, labelling in zip(repetitions, labellings, strict=True)
        )
        return cls(tuple(instances), graph_map)

    @property
    def theorem(self) -> Theorem:
        equation, graph = covered_equation(self.instances[0].problem.systems[0]), self.graph_map.graph
        return theorem_for(equation, graph.order, len(graph.edges))

    @property
    def task(self) -> Literal["count"]:
        return "count"

    def _repetitions(self) -> list[int]:
        return [instance.provenance["parameters"]["r"] for instance in self.instances]

    def set_counts(self, edge_profile: Sequence[int]) -> tuple[int, ...]:
        z = self.theorem.z_vector(edge_profile)
        return tuple(total(z, self.theorem.weights(r)) for r in self._repetitions())

    def decode_counts(self, counts: Sequence[int]) -> DecodedCounts:
        theorem, repetitions = self.theorem, self._repetitions()
        # The paper's r is beyond the small ones, so the instances show which they are, whatever the limits.
        needed = theorem.small_repetitions()
        if min(repetitions) > needed[-1]:
            needed = theorem.papers_repetitions()
        if sorted(repetitions) != list(needed):
            raise InputError(
                f"decoding needs each of the reduction's {len(needed)} instances once, "
                f"and was given those for r = {', '.join(map(str, repetitions))}"
            )
        if len(counts) != len(repetitions):
            raise InputError(f"give one count for each instance: {len(repetitions)}, not {len(counts)}")
        z = theorem.solve(needed, [count for _, count in sorted(zip(repetitions, counts, strict=True))])
        if z is None or min(z) < 0 or not theorem.plausible(z):
            raise InputError(
                "no graph of this size gives that count; it must be the exact number of free subsets, "
                "the empty one included, and several must be in the order of their instances"
            )
        return DecodedCounts(z[theorem.answer_index], tuple(z))

    def set_answer(self, independence_number: int) -> int | bool:
        raise self._carries_no("sizes")

    def free_subset(self, independent_set: Iterable[Hashable]) -> Labels:
        raise self._carries_no("subsets")

    def vertices_of(self, free_subset: Iterable[int]) -> list[int]:
        raise self._carries_no("subsets")

    def describe(self) -> str:
        first, last = self._repetitions()[0], self._repetitions()[-1]
        if first == last:
            return f"the number of free subsets decodes to the number of independent sets (r = {first})"
        return f"the numbers of free subsets interpolate to the number of independent sets (r = 1..{last})"
