"""Ganak, the exact model counter, on the plain encoding.

Its component cache is probabilistic, and the Python binding has no switch for that.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from itertools import count as numbers_from

from lfree_bench.backends.interface import Question
from lfree_bench.model.results import CountKind
from lfree_bench.search.bounds import Tally


def count(question: Question, kind: CountKind) -> Tally:
    if kind == "all":
        return Tally(_models(question, ()))
    if kind == "maximal":
        return Tally(_models(question, _every_outsider_is_blocked(question, question.order)))
    if kind == "maximal-by-size":
        left, sizes = count(question, "maximal").count, list[int]()
        while sum(sizes) < left and len(sizes) <= question.order:
            sized = _exactly(question, len(sizes))
            used = max([question.order, *(abs(literal) for clause in sized for literal in clause)])
            sizes.append(_models(question, chain(sized, _every_outsider_is_blocked(question, used))))
        return Tally(sum(sizes), by_size=tuple(sizes))
    by_size = [1]
    while len(by_size) <= question.order and (found := _models(question, _exactly(question, len(by_size)))):
        by_size.append(found)
    if kind == "maximum":
        return Tally(by_size[-1], size=len(by_size) - 1)
    return Tally(sum(by_size), by_size=tuple(by_size))


def _models(question: Question, extra: Iterable[list[int]]) -> int:
    """Count over the vertices' variables alone, since an encoding's own variables may have several values."""
    import pyganak

    if not question.order:
        return 1
    counter = pyganak.Counter(seed=question.control.seed % 2**31)
    counter.new_vars(question.order)  # a variable in no clause still doubles the count
    counter.add_clauses(question.clauses())
    counter.add_clauses(extra)
    if counter.nof_vars() > question.order:
        counter.set_sampling_set(range(1, question.order + 1))
    return counter.count()


def _exactly(question: Question, size: int) -> list[list[int]]:
    from pysat.card import CardEnc, EncType

    variables = list(range(1, question.order + 1))
    return CardEnc.equals(variables, size, top_id=question.order, encoding=EncType.seqcounter).clauses


def _every_outsider_is_blocked(question: Question, used: int) -> Iterator[list[int]]:
    """Each vertex is chosen, or all the others of one of its edges are. New variables follow the `used`."""
    fresh = numbers_from(used + 1)
    reasons = [[vertex + 1] for vertex in range(question.order)]
    for edge in question.hypergraph.edges():
        for vertex in edge:
            blocked, others = next(fresh), [other + 1 for other in edge if other != vertex]
            reasons[vertex].append(blocked)
            yield [blocked, *(-other for other in others)]
            yield from ([-blocked, other] for other in others)
    yield from reasons
