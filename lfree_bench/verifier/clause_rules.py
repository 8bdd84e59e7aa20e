"""Which clauses the formula of a step may hold.

A step claims that a window of L elements has no free subset of k. Suppose that it has one, and let P(i)
count its members among the window's first i elements. With n elements in the question, and
w = max(1, min(k, L - k)), each variable then has a value that no file can change:

    v, from 1 to n                            the v-th smallest element is a member
    n + (i - 1) w + t, for t from 1 to w      P(i) >= t + max(0, k - L + i)

A clause is admitted only if it is true of these values. So a refutation shows that there is no such subset.
"""

from collections.abc import Sequence
from itertools import pairwise

from lfree_bench.verifier.question import Question

Caps = dict[tuple[int, int], int]  # a free set has at most caps[a, b] members after place a, up to place b


def prefix_bounds(length: int, caps: Caps) -> list[int]:
    """For each i, a bound on the members among the first i places: by covering them with capped windows."""
    moves = [(i, i + 1, 1) for i in range(length)] + [(a, b, cap) for (a, b), cap in caps.items()]
    moves = sorted(moves) + [(i, i - 1, 0) for i in range(length, 0, -1)]
    most, before = list(range(length + 1)), None
    while most != before:
        before = most.copy()
        for a, b, cap in moves:
            most[b] = min(most[b], most[a] + cap)
    return most


class Rules:
    """`members` are the variables of the window, and `caps` the earlier lemmas that lie inside it.

    `recount` is the same variables in another order, along which P then counts. `mirror` lists the places at
    which the subset is compared with its reflection; the caller has confirmed that symmetry.
    """

    def __init__(
        self,
        question: Question,
        members: list[int],
        size: int,
        caps: Caps,
        recount: list[int],
        mirror: list[int],
    ) -> None:
        length = len(members)
        self.question, self.length, self.size, self.mirror = question, length, size, mirror
        self.width = max(1, min(size, length - size))
        # If too few fit without the last element, it is a member.
        self.forced = members[-1] if members and prefix_bounds(length, caps)[-2] < size else None
        if recount:
            members, caps = recount, {}
        self.caps = caps
        self.place = {variable: place for place, variable in enumerate(members, 1)}
        self.most = [min(size, bound) for bound in prefix_bounds(length, caps)]
        turned = {(length - b, length - a): cap for (a, b), cap in caps.items()}
        self.least = [max(0, size - bound) for bound in reversed(prefix_bounds(length, turned))]
        self.impossible = self.most[length] < size

    def admit(self, clause: Sequence[int]) -> bool:
        if self.impossible or self.forced in clause:
            return True
        elements = self.question.elements
        if all(0 < -literal <= len(elements) for literal in clause) and self.question.has_solution(
            {elements[-literal - 1] for literal in clause}
        ):
            return True
        return self._cannot_be_false(clause)

    def _cannot_be_false(self, clause: Sequence[int]) -> bool:
        """Suppose that every literal is false, and look for a contradiction in what that says of P."""
        least: dict[int, int] = {}
        most: dict[int, int] = {}
        rise: dict[int, int] = {}  # P(i) - P(i - 1)
        for literal in clause:
            if abs(literal) in self.place:
                rise[self.place[abs(literal)]] = int(literal < 0)
                continue
            row, column = divmod(abs(literal) - len(self.question.elements) - 1, self.width)
            if 0 <= row < self.length:  # passing over a literal only supposes less
                i = row + 1
                count = column + 1 + max(0, self.size - self.length + i)
                if literal < 0:
                    least[i] = max(count, least.get(i, count))
                else:
                    most[i] = min(count - 1, most.get(i, count))
        places = sorted({*least, *most, *rise, *(i - 1 for i in rise)})
        for i in places:
            least[i] = max(least.get(i, 0), self.least[i])
            most[i] = min(most.get(i, i), self.most[i])
            if least[i] > most[i]:
                return True
        for a, b in pairwise(places):  # a is b - 1 if b is in `rise`
            low, high = (rise[b], rise[b]) if b in rise else (0, self.caps.get((a, b), b - a))
            if least[b] - most[a] > high or most[b] - least[a] < low:
                return True
        # Reflection negates P(m) + P(L - m) - k for every m. So the subset, or else its image, which is free
        # too, has a positive number first among those that are not zero. We supposed that one.
        for m in self.mirror:
            if excess := sum(most.get(i, self.most[i]) for i in (m, self.length - m)) - self.size:
                return excess < 0
        return False
