"""Theorems 6.4, 6.5 and 6.7: which sets to build, and what their numbers of free subsets are made of."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import log, log1p

from lfree_bench.errors import NotApplicableError
from lfree_bench.model.equation import Equation
from lfree_bench.model.graph import Graph
from lfree_bench.model.limits import require_within
from lfree_bench.reductions.section3_maximum.homogeneous import HomogeneousScheme
from lfree_bench.reductions.section3_maximum.inhomogeneous import InhomogeneousScheme
from lfree_bench.reductions.section6_counting.decoding import Weights, interpolate, read_digits
from lfree_bench.reductions.shared.colouring import two_colouring
from lfree_bench.reductions.shared.labelling import Labelling, Scheme, Shape, label_graph, require_buildable
from lfree_bench.runtime.control import Control


class Theorem(ABC):
    """The set built for r has sum(z_t * low^(m-t) * high^t) free subsets, for `weights(r)`."""

    answer_index: int  # where the number of independent sets stands in z

    def __init__(self, equation: Equation, graph: Graph) -> None:
        self.equation, self.graph = equation, graph
        self.n, self.m = graph.order, len(graph.edges)

    @abstractmethod
    def repetitions(self) -> Sequence[int]:
        """The values of r that the theorem requires."""

    @abstractmethod
    def construct(self, control: Control) -> list[Labelling]:
        """One verified set for each r."""

    @abstractmethod
    def weights(self, r: int) -> Weights: ...

    @abstractmethod
    def z_vector(self, edge_profile: Sequence[int]) -> list[int]:
        """z, from the number of sets of vertices that span each number of edges."""

    @abstractmethod
    def plausible(self, z: Sequence[int]) -> bool:
        """Does z pass a test that holds for every graph with n vertices and m edges?"""

    def solve(self, counts: Sequence[int]) -> list[int] | None:
        return read_digits(counts[0], self.weights(self.repetitions()[0]), self.m)

    def least_repetitions(self, bits: int, labels_each: int) -> int:
        """The least r with (high/low)^r > 2^bits. With no edges there is nothing to separate."""
        if not self.m:
            return 1
        low, high = self.weights(1)
        r = max(
            1, int(bits * log(2) / log1p((high - low) / low)) - 1
        )  # just too small, whatever the rounding
        require_buildable(self.equation, self.n + labels_each * r * self.m)
        while high**r <= low**r << bits:
            r += 1
        return r


class PairsTheorem(Theorem):
    """Theorems 6.4 and 6.7, on the sets of Lemmas 6.1 and 6.6.

    Each edge has r more pairs that complete its labels to a solution. z_t counts the free subsets without
    those pairs in which t edges lack a label, so z_0 counts the independent sets.
    """

    answer_index = 0

    def repetitions(self) -> Sequence[int]:
        return [self.least_repetitions(self.n + (self.equation.arity - 2) * self.m, labels_each=2)]

    def construct(self, control: Control) -> list[Labelling]:
        scheme: Scheme
        if self.equation.homogeneous:
            scheme = HomogeneousScheme(self.equation)
        elif (sides := two_colouring(self.graph)) is not None:
            scheme = InhomogeneousScheme(self.equation, sides)
        else:
            raise NotApplicableError(
                "counting with an inhomogeneous equation needs a bipartite graph, and this has an odd cycle"
            )
        return [label_graph(scheme, self.graph, control, shape=Shape(pairs=self.repetitions()[0]))]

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

    def repetitions(self) -> Sequence[int]:
        return [self.least_repetitions(self.n, labels_each=self.equation.arity - 2)]

    def construct(self, control: Control) -> list[Labelling]:
        shape = Shape(copies=self.repetitions()[0])
        return [label_graph(HomogeneousScheme(self.equation), self.graph, control, shape=shape)]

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

    def repetitions(self) -> Sequence[int]:
        return range(1, self.m + 2)

    def construct(self, control: Control) -> list[Labelling]:
        in_all = (self.m + 1) * (self.n + self.m * (self.m + 2))
        require_within("elements", in_all, f"the family of {self.m + 1} instances", "use a smaller graph")
        shape = Shape(copies=self.m + 1, copies_clash=True)
        largest = label_graph(HomogeneousScheme(self.equation), self.graph, control, shape=shape)
        return [largest.first_copies(r) for r in self.repetitions()]

    def weights(self, r: int) -> Weights:
        return Weights(3**r, (r + 3) * 3 ** (r - 1))

    def solve(self, counts: Sequence[int]) -> list[int] | None:
        return interpolate(counts, [self.weights(r) for r in self.repetitions()])


def theorem_for(equation: Equation, graph: Graph) -> Theorem:
    """The equation must be in lowest terms, or a multiple of x+y=z+w would go unnoticed."""
    if equation.arity == 3 or not equation.homogeneous:
        return PairsTheorem(equation, graph)
    if sorted(equation.coefficients) == [-1, -1, 1, 1]:
        return SidonTheorem(equation, graph)
    return CopiesTheorem(equation, graph)
