"""Counts on an interval, from the sets that span a window: each fits in order - length + 1 places."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

import numpy as np

from lfree_bench.model.limits import require_within
from lfree_bench.model.results import CountKind
from lfree_bench.search.bounds import Subset, Tally
from lfree_bench.search.counts import set_counts
from lfree_bench.search.intervals.interval_search import Interval

_WORTH_REORDERING = 100_000  # spanning sets


def _reordered(interval: Interval, length: int, by_size: bool) -> tuple[int, ...]:
    """With both ends given, deciding the busiest positions first takes a fraction of the nodes."""
    control = interval.control
    kind: CountKind = "by-size" if by_size else "all"
    inside = interval.windows.exactly(length).induced(np.arange(1, length - 1), [0, length - 1])
    count_part = partial(
        set_counts.search_part, kind=kind, listing=False, control=control, explorer=interval.explorer
    )
    tally = set_counts.count(inside, kind, False, control, count_part, dense=interval.symmetry.progressions)
    return 0, 0, *(tally.by_size or [tally.count])


def _spanning_counts(interval: Interval, order: int, by_size: bool) -> Iterator[tuple[int, ...]]:
    """For each length from 1, the sets with both ends: by size, or in numbers that add up to them."""
    counts: tuple[int, ...] = (0, 1)
    yield counts
    for length in range(2, order + 1):
        if not interval.ends_fit(length):
            yield ()
            continue
        if sum(counts) < _WORTH_REORDERING:
            counts = (
                0,
                *interval.explorer.explore(interval.spanning_sets(length, by_size), interval.control).counts,
            )
        else:
            counts = _reordered(interval, length, by_size)
        yield counts


def count_all(interval: Interval, order: int, by_size: bool) -> Tally:
    totals = Counter({0: 1})
    for length, counts in enumerate(_spanning_counts(interval, order, by_size), 1):
        totals.update({size: (order - length + 1) * sets for size, sets in enumerate(counts) if sets})
    return Tally(totals.total(), tuple(totals[size] for size in range(max(totals) + 1)) if by_size else None)


def count_maximum(interval: Interval, order: int, listing: bool) -> Tally:
    while len(interval.optima) <= order:
        interval.extend()
    size, count, sets = interval.optima[order], 0, list[Subset]()
    for length in range(interval.optima.index(size), order + 1):
        walk, places = interval.spanning_maximum(length, listing), order - length + 1
        count += places * walk.counts[0]
        if listing:
            require_within("solutions", count, "the list of sets", "count them without listing")
            sets += (tuple(p + shift for p in one) for one in walk.sets for shift in range(places))
    return Tally(count, size=size, subsets=tuple(sets) if listing else None)


def optima(interval: Interval, order: int) -> Iterator[tuple[int, int]]:
    """Each length that is not assumed, with its optimum."""
    if len(interval.optima) == 2:
        yield 1, 1
    while len(interval.optima) <= order:
        interval.extend()
        yield len(interval.optima) - 1, interval.optima[-1]


def counts(interval: Interval, order: int) -> Iterator[tuple[int, int]]:
    total, from_zero = 1, 0
    for length, spanning in enumerate(_spanning_counts(interval, order, by_size=False), 1):
        from_zero += sum(spanning)
        total += from_zero
        yield length, total


def maximum_counts(interval: Interval, order: int) -> Iterator[tuple[int, int]]:
    total = from_zero = 0
    for length in range(1, order + 1):
        if length == len(interval.optima):
            interval.extend()
        if interval.optima[length] > interval.optima[length - 1]:
            total = from_zero = 0
        from_zero += interval.spanning_maximum(length).counts[0]
        total += from_zero
        yield length, total
