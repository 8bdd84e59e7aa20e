"""The formula of one step: a window of the set has a free subset of exactly `size` elements.

Beside a clause for each solution there is a unary counter of the members among the window's first i elements.
Earlier lemmas narrow it to a band, which also forces the window's ends to be members.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

Clause = tuple[int, ...]
Windows = dict[tuple[int, int], int]  # the most members that fit in places a + 1 to b

_TRUE = 1 << 62
# Clauses for longer windows in the middle saved no conflicts, and slow down every propagation.
_LONGEST_WINDOW = 1 / 3


def most_members(length: int, windows: Windows) -> list[int]:
    """For each i, the cheapest cover of the first i places by windows and single places."""
    starting: list[list[tuple[int, int]]] = [[(place + 1, 1)] for place in range(length)]
    for (a, b), cap in windows.items():
        starting[a].append((b, cap))
    most = list(range(length + 1))
    while True:
        for a, moves in enumerate(starting):
            for b, cap in moves:
                most[b] = min(most[b], most[a] + cap)
        rising = list(accumulate(reversed(most), min))[::-1]
        if rising == most:
            return most
        most = rising


@dataclass(frozen=True)
class Step:
    """`members` are the window's variables in the order of counting, out of `variables` for the whole set.

    A `packed` step counts in an order of its own, so it has no `windows`; its first member is known to be in.
    """

    start: int
    members: list[int]
    size: int
    variables: int
    edges: list[Clause]
    windows: Windows
    mirrored: bool = False
    packed: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.members)

    @property
    def mirror(self) -> list[int]:
        """Where a subset is compared with its reflection: at the middle, and outwards to break ties."""
        return [len(self.members) * tenths // 10 for tenths in (5, 4, 3)] if self.mirrored else []


class StepFormula:
    def __init__(self, step: Step) -> None:
        self.step, self.length, self.size = step, len(step.members), step.size
        length, size = self.length, self.size
        turned = {(length - b, length - a): cap for (a, b), cap in step.windows.items()}
        self.high = [min(size, most) for most in most_members(length, step.windows)]
        self.low = [max(0, size - most) for most in most_members(length, turned)[::-1]]

    @property
    def cells(self) -> int:
        """The number of variables in the counter."""
        return sum(max(0, high - low) for low, high in zip(self.low, self.high, strict=True))

    def at_least(self, place: int, count: int) -> int:
        """The literal for `count` members or more up to `place`, numbered as the verifier requires."""
        if not self.low[place] < count <= self.high[place]:
            return _TRUE if count <= self.low[place] else -_TRUE
        width = max(1, min(self.size, self.length - self.size))
        return self.step.variables + (place - 1) * width + count - max(0, self.size - self.length + place)

    def clauses(self) -> list[Clause]:
        solutions = [tuple(-variable for variable in edge) for edge in self.step.edges]
        if self.high[-1] < self.size:
            return [*solutions, ()]
        stated = (*self._counter(), *self._lemmas(), *self._reflection())
        simplified = (tuple(x for x in dict.fromkeys(each) if x != -_TRUE) for each in stated)
        return solutions + list(dict.fromkeys(each for each in simplified if _TRUE not in each))

    def _counter(self) -> Iterator[Clause]:
        for place, member in enumerate(self.step.members, 1):
            counts = range(self.low[place - 1], self.high[place] + 2)
            for count in counts:
                here, before = self.at_least(place, count), self.at_least(place - 1, count)
                one_short = self.at_least(place - 1, count - 1)
                yield -before, here
                yield -here, one_short
                yield -member, -one_short, here
                yield member, -here, before

    def _lemmas(self) -> Iterator[Clause]:
        if self.step.packed:
            yield (self.step.members[0],)
        for (a, b), cap in self.step.windows.items():
            if b - a <= _LONGEST_WINDOW * self.length and self.step.windows.get((a, b + 1)) != cap:
                for count in range(self.low[b] + 1, self.high[b] + 1):
                    yield -self.at_least(b, count), self.at_least(a, count - cap)

    def _reflection(self) -> Iterator[Clause]:
        """The first m places hold no fewer members than the last m, unless an earlier m has decided it."""
        ties: list[Clause] = [()]
        for level, m in enumerate(self.step.mirror):
            counts, far = range(self.low[m], self.high[m] + 1), self.length - m
            for tie in ties:
                for count in counts:
                    yield *tie, self.at_least(m, count + 1), self.at_least(far, self.size - count)
            ties = [
                (*tie, self.at_least(m, count + 1), self.at_least(far, self.size - count + 1))
                for tie in ties
                for count in (counts if level else [self.size // 2])
                if level < len(self.step.mirror) - 1
            ]

    def splits(self, depth: int) -> list[Clause]:
        """The cases into which to divide at this depth: each count at one place. None are left in the end.

        The first half is bisected. Under reflection it is the fuller one, and dividing there cost no more
        conflicts in all, where dividing the second half tripled them.
        """
        spans, places = [(0, self.length // 2)], [self.length // 2]
        for a, b in spans:
            if b - a > 1:
                places.append((a + b) // 2)
                spans += [(places[-1], b), (a, places[-1])]
        places = [place for place in places if self.low[place] < self.high[place]]
        if depth >= len(places):
            return []
        place = places[depth]
        half = (self.size + 1 - self.length % 2) // 2
        least = half if self.step.mirrored and place == self.length // 2 else 0
        cubes = (
            (self.at_least(place, count), -self.at_least(place, count + 1))
            for count in range(max(least, self.low[place]), self.high[place] + 1)
        )
        return [tuple(literal for literal in cube if literal != _TRUE) for cube in cubes]
