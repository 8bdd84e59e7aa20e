"""Theorems 6.4, 6.5 and 6.7: which sets to build, and what their numbers of free subsets are made of."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import log, log1p

from lfree_bench.errors import NotApplicableError, TooLargeError
from lfree_bench.model.equation import Equation
from lfree_bench.model.graph import Graph
from lfree_bench.model.limits import limit, limits, require_within
from lfree_bench.reductions.section3_maximum.homogeneous import HomogeneousScheme
from lfree_bench.reductions.section3_maximum.inhomogeneous import InhomogeneousScheme
from lfree_bench.reductions.section6_counting.decoding import (
    Weights,
    interpolate,
    interpolate_digits,
    read_digits,
)
from lfree_bench.reductions.shared.colouring import two_colouring
from lfree_bench.reductions.shared.labelling import Labelling, Scheme, Shape, label_graph, require_buildable
from lfree_bench.runtime.control import Control

_STEPS_IN_HASTE = 10**9


class Theorem(ABC):
    """For n vertices and m edges, the set built for r has sum(z_t * low^(m-t) * high^t) free subsets.

    The paper reads z from one set with a large r. Here it may also be interpolated from r = 1, 2, ...
    """

    answer_index: int  # where the number of independent sets stands in z

    def __init__(self, equation: Equation, n: int, m: int) -> None:
        self.equation, self.n, self.m = equation, n, m

    @property
    @abstractmethod
    def bits(self) -> int:
        """The z_t sum to at most 2^bits."""

    @abstractmethod
    def shape(self, r: int) -> Shape: ...

    @abstractmethod
    def weights(self, r: int) -> Weights: ...

    @abstractmethod
    def z_vector(self, edge_profile: Sequence[int]) -> list[int]:
        """z, from the number of sets of vertices that span each number of edges."""

    @abstractmethod
    def plausible(self, z: Sequence[int]) -> bool:
        """Does z pass a test that holds for every graph with n vertices and m edges?"""

    def size(self, r: int) -> int:
        return self.shape(r).size(self.n, self.m, self.equation.arity)

    def papers_repetitions(self) -> Sequence[int]:
        """The least r with (high/low)^r > 2^bits. With no edges there is nothing to separate."""
        if not self.m:
            return [1]
        low, high = self.weights(1)
        # This starts just too small, whatever the rounding.
        r = max(1, int(self.bits * log(2) / log1p((high - low) / low)) - 1)
        require_within("elements", self.size(r), "the instance", "use a smaller graph")
        while high**r <= low**r << self.bits:
            r += 1
        return [r]

    def small_repetitions(self) -> Sequence[int]:
        """The fewest of r = 1, 2, ... that determine z: m + 1, or enough for `interpolate_digits`."""
        last, step = 1, self.weights(1).high.bit_length() - 1
        while last <= self.m and step * last * (last + 1) // 2 <= self.bits:
            last += 1
        return range(1, last + 1)

    def buildable_repetitions(self, in_haste: bool = False) -> Sequence[int]:
        """The paper's values of r if their sets are within the limits, and otherwise the small ones."""
        try:
            with limits(steps=min(limit("steps"), _STEPS_IN_HASTE) if in_haste else limit("steps")):
                return self._within_limits(self.papers_repetitions())
        except TooLargeError:
            return self._within_limits(self.small_repetitions())

    def _within_limits(self, repetitions: Sequence[int]) -> Sequence[int]:
        family = f"the family of {len(repetitions)} instances"
        require_within("elements", sum(map(self.size, repetitions)), family, "use a smaller graph")
        require_buildable(self.equation, self.size(repetitions[-1]))
        return repetitions

    def construct(self, graph: Graph, repetitions: Sequence[int], control: Control) -> list[Labelling]:
        """One verified set for each r, in ascending order."""
        scheme: Scheme
        if self.equation.homogeneous:
            scheme = HomogeneousScheme(self.equation)
        elif (sides := two_colouring(graph)) is not None:
            scheme = InhomogeneousScheme(self.equation, sides)
        else:
            raise NotApplicableError(
                "counting with an inhomogeneous equation needs a bipartite graph, and this has an odd cycle"
            )
        largest = label_graph(scheme, graph, control, shape=self.shape(repetitions[-1]))
        return [largest.cut_to(self.shape(r)) for r in repetitions]

    def solve(self, repetitions: Sequence[int], counts: Sequence[int]) -> list[int] | None:
        weights = [self.weights(r) for r in repetitions]
        if len(counts) > self.m:
            return interpolate(counts, weights)
        if repetitions[0] > 1:
            return read_digits(counts[0], weights[0], self.m)
        return interpolate_digits(counts, weights, self.m)


class PairsTheorem(Theorem):
    """Theorems 6.4 and 6.7, on the sets of Lemmas 6.1 and 6.6.

    Each edge has r more pairs that complete its labels to a solution. z_t counts the free subsets without
    those pairs in which t edges lack a label, so z_0 counts the independent sets.
    """

    answer_index = 0

    @property
    def bits(self) -> int:
        return self.n + (self.equation.arity - 2) * self.m

    def shape(self, r: int) -> Shape:
        return Shape(pairs=r)

    def weights(self, r: int) -> Weights:
        return Weights(3**r, 4**r)

    @property
    def _ways_to_lack(self) -> int:
        return 2 ** (self.equation.arity - 2) - 1

    def z_vector(self, edge_profile: Sequence[int]) -> list[int]:
        # An edge that is spanned must lack a label and any other may, which gives p^j (1+p)^(m-j).
        lacking: list[int] = []
        for sets in edge_profile:
            lacking = [a + b for a, b in zip([*lacking, sets], [0, *lacking], strict=True)]
        return [sets * self._ways_to_lack**t for t, sets in enumerate(lacking)]

    def plausible(self, z: Sequence[int]) -> bool:
        return z[-1] == self._ways_to_lack**self.m << self.n


class CopiesTheorem(Theorem):
    """Theorem 6.5, on the set of Lemma 6.2.

    Each edge has r edge solutions. z_t counts the sets of vertices that span m - t edges, so z_m counts
    the independent sets.
    """

    answer_index = -1

    @property
    def bits(self) -> int:
        return self.n

    def shape(self, r: int) -> Shape:
        return Shape(copies=r)

    def weights(self, r: int) -> Weights:
        subsets = 2 ** (self.equation.arity - 2)
        return Weights((subsets - 1) ** r, subsets**r)

    def z_vector(self, edge_profile: Sequence[int]) -> list[int]:
        return list(reversed(edge_profile))

    def plausible(self, z: Sequence[int]) -> bool:
        return sum(z) == 1 << self.n


class SidonTheorem(CopiesTheorem):
    """The case x+y=z+w of Theorem 6.5, where a free subset holds at most one whole copy of each edge.

    The base (r+3)/3 grows too slowly for Lemma 6.3, so z is interpolated from m + 1 values of r.
    """

    def papers_repetitions(self) -> Sequence[int]:
        return range(1, self.m + 2)

    small_repetitions = papers_repetitions

    def shape(self, r: int) -> Shape:
        return Shape(copies=r, copies_clash=True)

    def weights(self, r: int) -> Weights:
        return Weights(3**r, (r + 3) * 3 ** (r - 1))


def theorem_for(equation: Equation, vertices: int, edges: int) -> Theorem:
    """The equation must be in lowest terms, or a multiple of x+y=z+w would go unnoticed."""
    if equation.arity == 3 or not equation.homogeneous:
        return PairsTheorem(equation, vertices, edges)
    if sorted(equation.coefficients) == [-1, -1, 1, 1]:
        return SidonTheorem(equation, vertices, edges)
    return CopiesTheorem(equation, vertices, edges)
