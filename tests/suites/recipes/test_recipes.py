import codecs
import gzip
import json
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lfree_bench import InputError, limits
from lfree_bench.suites.recipes.expansion import plan
from lfree_bench.suites.recipes.recipe import read_recipe, recipe_from

SET = '[[instances]]\nfamily = "interval"\nequation = "ap3"\n'
GRAPH = '[[instances]]\nfamily = "graph"\ngraph = "petersen"\n'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 2\n" + SET + "n = 5", "newer"),
        ("seed = 1", "[[instances]]"),
        ("seed = [", "TOML"),
        ("sead = 1\n" + SET + "n = 5", "did you mean 'seed'"),
        ('formats = ["dimacs"]\n' + SET + "n = 5", "choose from"),
        (SET, "'n' is missing"),
        (SET + "n = 5\n" + SET + "n = 0", "table 2: 'n' must be at least 1"),
        (SET + 'n = "5"', "whole number"),
        (SET + "n = true", "whole number"),
        (SET + "n = []", "no values"),
        (SET + "n = [5, 5]", "twice"),
        (SET + "n = { from = 1, to = 10000000000000 }", "--limit instances"),
        (SET + "n = { from = 1, to = 9000 }\nstart = { from = 1, to = 9000 }", "--limit instances"),
        (SET + "n = 10000000000000", "--limit elements"),
        (SET + 'n = 5\nname = "../up"', "file names"),
        (SET + "n = 5\ncopies = 2", "not random"),
        (SET + 'n = 5\nreduction = "max"', "no meaning"),
        (SET + "n = 5\nat_least = 2", "decide"),
        (SET + 'n = 5\ntask = "count"\nbackend = "rc2"', "does not do"),
        (SET + 'n = 500\ntask = "decide"', "needs the optimum"),
        (SET + "n = 5\npublished = { optimum = 4 }", "'source' is missing"),
        (SET + 'n = 5\npublished = { optimum = 9, source = "x" }', "exceeds"),
        (SET + 'n = 9\npublished = { optimum = 9, source = "x" }', "published value is wrong"),
        (SET + 'n = [5, 6]\npublished = { optimum = 4, source = "x" }', "one set"),
        (
            SET.replace("interval", "random-subset") + 'n = 5\npublished = { optimum = 4, source = "x" }',
            "random",
        ),
        (SET.replace("interval", "intervals") + "n = 5", "did you mean 'interval'"),
        (SET.replace("interval", "regular") + "n = 7", "even"),
        (SET.replace("ap3", "x*y=z") + "n = 5", "linear"),
        (GRAPH + 'equation = "x=2y"', "three variables"),
        (GRAPH + 'equation = "x+y=z+1"\ntask = "count"', "bipartite"),
        (GRAPH + 'equation = "x+y=z"\nreduction = "count"', "does not make max"),
        (GRAPH + 'equation = "x+y=z"\ntask = "decide"\nreduction = "proportion"', "needs a proportion"),
        (GRAPH.replace("petersen", "absent.col") + 'equation = "x+y=z"', "no such file"),
    ],
)
def test_a_bad_recipe_gets_one_line_and_nothing_is_written(lfree, tmp_path, text, cause):
    (tmp_path / "bad.toml").write_text(text + "\n" + SET * ("[[" in text) + "n = 3" * ("[[" in text))
    outcome = lfree("generate", tmp_path / "bad.toml", "--out", tmp_path / "suite", "--jobs", 1)
    assert outcome.code == 2 and cause in outcome.err and outcome.err.count("\n") == 1
    assert not (tmp_path / "suite").exists()


def test_lists_and_ranges_multiply_into_a_grid(tmp_path):
    (tmp_path / "grid.toml").write_text(SET + 'n = { from = 4, to = 9, step = 2 }\ntask = ["max", "count"]')
    jobs = plan(read_recipe(tmp_path / "grid.toml"))
    assert [(job.order, job.task) for job in jobs] == [(n, t) for n in (4, 6, 8) for t in ("max", "count")]
    assert len({job.name for job in jobs}) == 6


def test_a_recipe_means_the_same_however_it_was_saved(tmp_path):
    text = 'name = "café"\n\n' + SET + "n = 5\n"
    saved = [
        text.encode(),
        codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
        text.encode("utf-16"),
        text.encode("cp1252"),
        gzip.compress(text.encode()),
    ]
    fingerprints = set()
    for content in saved:
        (tmp_path / "my recipe.toml").write_bytes(content)
        fingerprints |= {job.fingerprint() for job in plan(read_recipe(tmp_path / "my recipe.toml"))}
    assert len(fingerprints) == 1


_VALUES = st.recursive(
    st.integers(-1, 6) | st.floats() | st.booleans() | st.sampled_from(["", "decide", "count", "ap3", "1/2"]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(
            st.sampled_from(["from", "to", "step", "source", "optimum", "count"]), inner, max_size=3
        )
    ),
    max_leaves=4,
)
_KEYS = [
    "n",
    "equation",
    "task",
    "at_least",
    "copies",
    "published",
    "name",
    "density",
    "alpha",
    "p",
    "degree",
    "proportion",
    "modulus",
    "graph",
]


@pytest.mark.parametrize("family", ["interval", "random-subset", "model-rb", "gnp", "regular"])
@given(changes=st.dictionaries(st.sampled_from(_KEYS), _VALUES, max_size=2))
def test_any_table_is_planned_or_refused_but_never_crashes(family, changes):
    table = {"family": family, "equation": "x+y=z", "n": 4} | changes
    with suppress(InputError), limits(edges=2000):
        jobs = plan(recipe_from({"instances": [table]}, "fuzz", Path()))
        assert len({job.name for job in jobs}) == len(jobs) > 0


def test_standard_has_its_tiers_and_every_answer_is_known_cheaply():
    jobs = plan(read_recipe("standard"))
    sizes = Counter()
    for job in jobs:
        sizes[job.tier] += 2 if (job.task, job.sides) == ("decide", "both") else 1
        assert job.knows_optimum or job.published.source or (job.computes and job.compute is None)
    assert set(sizes) == {"easy", "medium", "hard"} and sizes.total() >= 100 and sizes["hard"] >= 20
    hard = [job for job in jobs if job.tier == "hard"]
    assert len({job.family for job in hard}) >= 4 and len({job.task for job in hard}) == 3


def test_challenge_is_a_valid_recipe_with_open_problems():
    assert any(job.published.upper_bound for job in plan(read_recipe("challenge")))


@pytest.mark.parametrize("recipe", ["smoke", "demo", "standard", "contest", "challenge"])
def test_the_published_values_of_intervals_are_those_of_the_oeis(shared_data, recipe):
    oeis = {entry["id"]: entry["terms"] for entry in json.loads((shared_data / "sequences.json").read_text())}
    optimum = {
        "ap3": lambda n: oeis["A003002"][n],
        "ap4": lambda n: 3 + sum(span < n for span in oeis["A005048"]),
        "sidon": lambda n: 1 + sum(length < n for length in oeis["A003022"]),
    }
    counts = {"ap3": "A051013", "sum-free": "A007865", "sidon": "A143823"}
    tables = [t for t in read_recipe(recipe).tables if t["family"] == "interval" and "published" in t]
    assert tables
    for table in tables:
        published, equation, n = table["published"], table["equation"], table["n"]
        if "optimum" in published:
            assert published["optimum"] == optimum[equation](n)
        if "count" in published:
            assert published["count"] == oeis[counts[equation]][n]
