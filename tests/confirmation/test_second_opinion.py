"""`--confirm` agrees with true answers, and withholds false ones."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest
from brute import free_subsets, independent_sets
from random_problems import random_hypergraph, random_problem

from lfree_bench import InputError, VerificationError, count, sequence, solve
from lfree_bench.backends import own_search
from lfree_bench.confirmation import reference_search, second_opinion
from lfree_bench.confirmation.reference_search import ReferenceSearch
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.search.bounds import Progress
from lfree_bench.search.intervals.kernels.progressions.sweep import Progressions


@pytest.fixture(params=["library", "reference"])
def method(request, monkeypatch):
    if request.param == "reference":
        monkeypatch.setattr(second_opinion, "_SOLVERS", ())
        monkeypatch.setattr(second_opinion, "_COUNTERS", ())
    return request.param


@pytest.mark.parametrize("threads", [1, 3])
def test_the_reference_search_agrees_with_brute_force_across_words(threads):
    for seed in range(80):
        rng = random.Random(seed)
        small = random_hypergraph(rng, rng.randint(0, 11), rng.randint(0, 25), [1, 2, 2, 3, 3, 3, 4, 5])
        sets, order = set(independent_sets(range(small.order), small.edges())), small.order + seed % 3 * 60
        # The other vertices are forbidden, and in many edges, so that they are numbered first.
        others = range(small.order, order)
        padding = [[v] for v in others] + [[v, w] for v in others for w in others[:25]]
        hypergraph = Hypergraph.from_edges(order, [*small.edges(), *padding])
        control = Control(threads=threads)
        leaves = ReferenceSearch(hypergraph).leaves(control)
        assert sum(number << optional for (_, optional), number in leaves.items()) == len(sets)
        maximal = [one for one in sets if all(v in one or one | {v} not in sets for v in range(small.order))]
        leaves = ReferenceSearch(hypergraph, maximal=True).leaves(control)
        assert Counter(map(sum, leaves.elements())) == Counter(map(len, maximal))
        largest = max(map(len, sets))
        assert ReferenceSearch(hypergraph, largest).leaves(control, first_only=True)
        assert not ReferenceSearch(hypergraph, largest + 1).leaves(control, first_only=True)


def test_the_reference_search_resumes_and_shares_its_work_without_loss(monkeypatch):
    hypergraph = random_hypergraph(random.Random(1), 34, 330, [3, 4])
    whole = ReferenceSearch(hypergraph).leaves(Control(threads=1))
    search, control, descend = ReferenceSearch(hypergraph), Control(threads=3), reference_search._descend
    with monkeypatch.context() as patch, pytest.raises(Stopped):
        patch.setattr(reference_search, "_descend", lambda *given: control.cancel() or descend(*given))
        search.leaves(control)
    assert search.leaves(Control()) == whole
    assert sum(walker.leaves.any() for walker in search.walkers) > 1


def test_true_answers_are_confirmed(method):
    for seed in range(12):
        problem = random_problem(random.Random(seed), most=8)
        sets = free_subsets(problem)
        largest = max(map(len, sets))
        results = [solve(problem, at_least=size, confirm=True) for size in (None, largest, largest + 1)]
        kinds = [
            {},
            {"by_size": True},
            {"list_sets": True},
            {"maximal": True},
            {"maximal": True, "by_size": True},
        ]
        results += [count(problem, confirm=True, **kind) for kind in kinds]
        assert {result.confirmation for result in results} == {"confirmed"}
        assert (results[0].size, results[3].count) == (largest, len(sets))
        assert (results[3].confirmed_by == "reference") == (method == "reference")


@pytest.mark.parametrize("what", ["max", "count", "maximum", "maximal"])
def test_every_term_of_a_sequence_is_confirmed(method, what):
    for cyclic in (False, True):
        found = sequence("ap3", 7, what=what, cyclic=cyclic, confirm=True)
        assert found.confirmation == "confirmed" and found.confirmed_by
        assert found.terms == sequence("ap3", 7, what=what, cyclic=cyclic).terms


def test_a_library_is_never_confirmed_by_its_own_package():
    assert solve("ap3", "1..9", backend="sat", confirm=True).confirmed_by in ("cpsat", "search", "reference")
    assert count("ap3", "1..9", backend="ganak", confirm=True).confirmed_by in ("search", "reference")


def test_a_fault_planted_in_a_kernel_is_caught(method, monkeypatch, lfree, tmp_path):
    """From 13 positions on, the kernel prunes as if it needed one element more than it does."""
    begin = Progressions.__init__

    def faulty(self, length, size, optima, first_only):
        begin(self, length, size + (length > 12), optima, first_only)

    monkeypatch.setattr(Progressions, "__init__", faulty)
    assert sequence("ap3", 13).terms[-1].value == 6  # the truth is 7
    outcome = lfree("sequence", "-e", "ap3", "--to", 13, "--confirm", "--b-file", tmp_path / "b.txt")
    assert outcome.code == 1 and "disagree" in outcome.err and not (tmp_path / "b.txt").exists()
    with pytest.raises(VerificationError):
        count("ap3", "1..13", maximum=True, confirm=True)


def test_a_false_bound_is_withheld(method, monkeypatch, lfree):
    monkeypatch.setattr(own_search, "maximise", lambda _, report: report(Progress((0, 1, 3, 4), 4)))
    for options in ([], ["--at-least", 5]):
        assert lfree("solve", "-e", "ap3", "1..9", "--backend", "search", *options).code == 0
        outcome = lfree("solve", "-e", "ap3", "1..9", "--confirm", *options)
        assert (outcome.code, outcome.out) == (1, "") and "withheld" in outcome.err


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ({}, {"count": 41}),
        ({"by_size": True}, {"by_size": (1, 6, 15, 13, 5)}),
        ({"maximum": True}, {"size": 3, "count": 14}),
        ({"maximum": True}, {"size": 5}),
        ({"maximal": True}, {"count": 1}),
    ],
)
def test_a_false_count_is_withheld(method, monkeypatch, kind, change):
    true = own_search.count
    monkeypatch.setattr(own_search, "count", lambda *given: replace(true(*given), **change))
    with pytest.raises(VerificationError):
        count("ap3", "1..6", confirm=True, **kind)


def test_a_second_method_that_runs_out_of_time_leaves_the_answer_unconfirmed(lfree):
    outcome = lfree("solve", "-e", "ap3", "1..90", "--confirm", "--time-limit", 1.5, "--threads", 1, "--json")
    found = json.loads(outcome.out)
    assert (outcome.code, found["confirmation"], found["confirmed_by"]) == (3, "unconfirmed", None)


def test_a_term_that_no_method_can_confirm_ends_the_sequence(monkeypatch, lfree):
    monkeypatch.setattr(second_opinion, "_SOLVERS", ())
    monkeypatch.setattr(second_opinion, "_REFERENCE_VERTICES", 2)
    outcome = lfree("sequence", "-e", "ap3", "--to", 5, "--confirm")
    assert outcome.code == 3 and outcome.out.splitlines() == [
        "1 1",
        "2 2",
        "# every term above is confirmed by reference",
        "# the next term is unconfirmed, and is left out",
    ]


def test_an_estimate_cannot_be_confirmed(lfree):
    with pytest.raises(InputError, match="cannot be confirmed"):
        count("ap3", "1..9", approx=True, confirm=True)
    assert lfree("solve", "-e", "ap3", "1..9", "--estimate", "--confirm").code == 2
