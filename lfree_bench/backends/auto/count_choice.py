"""How `auto` counts: our search alone, or raced against Ganak."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from lfree_bench.backends import dispatch, own_search
from lfree_bench.backends.auto.features import has_only_small_sets, search_suffices
from lfree_bench.backends.auto.racing import Runner, race
from lfree_bench.backends.interface import Question
from lfree_bench.backends.registry import BACKENDS, get_backend
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.results import CountKind
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Tally
from lfree_bench.search.counts import set_counts

if TYPE_CHECKING:
    from lfree_bench.search.intervals.interval_search import Interval

_DENSE = 1 / 5  # edges for each square of the order; three-term progressions in an interval have 1/4
_FAIRLY_DENSE = 1 / 12
_WORD = 64
_LARGEST_UNRACED = 128
_LONGEST_WHOLE = 48


def _enumeration_suffices(question: Question, part: Hypergraph, dense: float = _DENSE) -> bool:
    if part.rank == 2:
        return search_suffices(question, part)
    leaves_small_graphs = part.rank == 3 and part.order <= _WORD  # which the kernel counts outright
    return part.size >= dense * part.order**2 and (leaves_small_graphs or has_only_small_sets(question))


def _interval_suffices(question: Question, interval: "Interval", kind: CountKind) -> bool:
    if interval.symmetry.progressions or interval.symmetry.rulers:
        return True
    dense = _FAIRLY_DENSE if kind == "maximum" else _DENSE
    return _enumeration_suffices(question, interval.windows.at_least(2), dense)


def _is_short_with_triples(question: Question, interval: "Interval") -> bool:
    return question.order <= _LONGEST_WHOLE and interval.windows.at_least(2).rank == 3


def _race_to_count(question: Question, kind: CountKind, own: Runner[Tally], alone: bool) -> Tally:
    def ganak(lane: Control) -> Tally:
        return dispatch.count("ganak", question.under(lane), kind)

    alone = alone or question.listing or not BACKENDS["ganak"].installed
    return race(own, [] if alone else [ganak], question.control)


def _count_part(question: Question, kind: CountKind, part: Hypergraph) -> Tally:
    alone = _enumeration_suffices(question, part)
    if kind in ("all", "by-size") and not alone:
        from lfree_bench.search.counts import part_counts

        alone = part.order <= _LARGEST_UNRACED and part_counts.fits(part, kind == "by-size")
        if kind == "all" and not alone and (total := part_counts.by_tables(part, question.control)):
            return Tally(total)
    own = partial(set_counts.search_part, part, kind, question.listing, explorer=question.explorer)
    return _race_to_count(Question(part, question.control, listing=question.listing), kind, own, alone)


def count(question: Question, kind: CountKind) -> Tally:
    if kind == "approx":
        return dispatch.count(get_backend("approxmc", kind).name, question, kind)
    by_lengths = not kind.startswith("maximal") and has_only_small_sets(question)
    interval = own_search.as_interval(question) if by_lengths else None
    alone = interval is not None and _interval_suffices(question, interval, kind)
    # One cached search of the whole beats one for each length if edges are wide or few, or are few triples.
    if interval and (kind == "maximum" or (alone and not _is_short_with_triples(question, interval))):
        tally = _race_to_count(
            question,
            kind,
            lambda lane: own_search.count_interval(interval.under(lane), question, kind),
            alone,
        )
    else:
        count_part = partial(_count_part, question, kind)
        tally = set_counts.count(question.hypergraph, kind, question.listing, question.control, count_part)
    return replace(tally, source=tally.source or "search")
