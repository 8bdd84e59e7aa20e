"""How `auto` counts: our search alone, or raced against Ganak."""

from dataclasses import replace
from functools import partial

from lfree_bench.backends import dispatch, own_search
from lfree_bench.backends.auto.features import has_only_small_sets, interval_suffices, search_suffices
from lfree_bench.backends.auto.racing import Runner, race
from lfree_bench.backends.interface import Question
from lfree_bench.backends.registry import BACKENDS, get_backend
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.results import CountKind
from lfree_bench.runtime.control import Control
from lfree_bench.search.bounds import Tally
from lfree_bench.search.counts import set_counts


def _race_to_count(question: Question, kind: CountKind, own: Runner[Tally], alone: bool) -> Tally:
    def ganak(lane: Control) -> Tally:
        return dispatch.count("ganak", question.under(lane), kind)

    alone = alone or question.listing or not BACKENDS["ganak"].installed
    return race(own, [] if alone else [ganak], question.control)


def count(question: Question, kind: CountKind) -> Tally:
    if kind == "approx":
        return dispatch.count(get_backend("approxmc", kind).name, question, kind)

    def count_part(part: Hypergraph) -> Tally:
        own = partial(set_counts.search_part, part, kind, question.listing, explorer=question.explorer)
        asked = Question(part, question.control, listing=question.listing)
        return _race_to_count(asked, kind, own, search_suffices(question, part, counting=True))

    if (
        not kind.startswith("maximal")
        and has_only_small_sets(question)
        and (interval := own_search.as_interval(question))
    ):
        tally = _race_to_count(
            question,
            kind,
            lambda lane: own_search.count_interval(interval.under(lane), question, kind),
            interval_suffices(question, interval, counting=kind != "maximum"),
        )
    else:
        tally = set_counts.count(question.hypergraph, kind, question.listing, question.control, count_part)
    return replace(tally, source=tally.source or "search")
