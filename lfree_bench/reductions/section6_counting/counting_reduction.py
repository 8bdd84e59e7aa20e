"""Section 6: the number of free subsets gives the number of independent sets."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Literal, Self

from lfree_bench.errors import InputError
from lfree_bench.reductions.section3_maximum.maximum_reduction import direct_map
from lfree_bench.reductions.section6_counting.counting_theorems import Theorem, theorem_for
from lfree_bench.reductions.section6_counting.decoding import total
from lfree_bench.reductions.shared.label_choice import Labels
from lfree_bench.reductions.shared.reduction import DecodedCounts, Reduction, Request
from lfree_bench.reductions.shared.standard_form import covered_equation


class CountingReduction(Reduction):
    """One instance for each value of r that the theorem requires."""

    name = "count"

    @classmethod
    def build(cls, request: Request) -> Self:
        theorem = theorem_for(covered_equation(request.system), request.graph)
        labellings = theorem.construct(request.control)
        graph_map = direct_map(labellings[0])
        instances = (
            cls.instance_of(request, graph_map, labelling.elements, {"r": r})
            for r, labelling in zip(theorem.repetitions(), labellings, strict=True)
        )
        return cls(tuple(instances), graph_map)

    @property
    def theorem(self) -> Theorem:
        return theorem_for(covered_equation(self.instances[0].problem.systems[0]), self.graph_map.graph)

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
        if sorted(repetitions) != list(theorem.repetitions()):
            raise InputError(
                f"decoding needs each of the reduction's {len(theorem.repetitions())} instances once, "
                f"and was given those for r = {', '.join(map(str, repetitions))}"
            )
        if len(counts) != len(repetitions):
            raise InputError(f"give one count for each instance: {len(repetitions)}, not {len(counts)}")
        z = theorem.solve([count for _, count in sorted(zip(repetitions, counts, strict=True))])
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
