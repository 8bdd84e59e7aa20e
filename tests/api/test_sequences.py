import json
import random
from dataclasses import replace

import brute
import pytest
from random_problems import random_system

from lfree_bench import InputError, Interrupted, LfreeError, sequence
from lfree_bench.backends.registry import BACKENDS
from lfree_bench.formats.bfiles import read_b_file
from lfree_bench.model.problem import Problem

AP3 = [1, 2, 2, 3, 4, 4, 4, 4, 5, 5, 6, 6, 7, 8, 8, 8, 8, 8, 8, 9]  # OEIS A003002
WHAT = {"count": "count", "count_maximum": "maximum", "count_maximal": "maximal"}


def values(*arguments, **options):
    result = sequence(*arguments, **options)
    assert result.status == "complete" and [n for n, _ in result.terms] == [*range(1, len(result.terms) + 1)]
    return [value for _, value in result.terms]


def test_the_first_terms_of_published_sequences_are_reproduced(shared_data):
    for entry in json.loads((shared_data / "sequences.json").read_text()):
        published = dict(enumerate(entry["terms"], entry["offset"]))
        if entry["id"] == "A304884":
            published[2] = 1  # a misprint: 0 + 0 = 2 * 1 in Z_2
        to = 9 if entry["equations"][0].count("+") > 4 and "," not in entry["equations"][0] else 18
        options = {"what": WHAT.get(entry["kind"], "max"), "cyclic": entry["ground_set"] == "Z_n"}
        found = values(entry["equations"], to, distinct=entry["distinct"], **options)
        if entry["kind"] == "min_n_for_size":
            least = {size: n + entry["n_equals_term_plus"] for size, n in published.items()}
            reached = {size: found.index(size) + 1 for size in published if size <= found[-1]}
            assert reached and reached == {size: n for size, n in least.items() if n <= to}, entry["id"]
        else:
            assert found == [published[n] for n in range(1, to + 1)], entry["id"]


def by_brute_force(problem):
    free = set(brute.free_subsets(problem))
    sizes = [len(one) for one in free]
    maximal = free - {one - {element} for one in free for element in one}
    return {
        "max": max(sizes),
        "count": len(free),
        "maximum": sizes.count(max(sizes)),
        "maximal": len(maximal),
    }


@pytest.mark.parametrize(("backend", "systems"), [("auto", 16), ("search", 16), ("rc2", 2), ("ganak", 3)])
def test_every_term_is_that_of_brute_force(backend, systems):
    if not (BACKENDS[backend].own or BACKENDS[backend].installed):
        pytest.skip(f"needs {BACKENDS[backend].package}")
    rng = random.Random(backend)
    for _ in range(systems):
        rules = Problem((random_system(rng),), (), rng.random() < 0.2)
        cyclic = rng.random() < 0.3 and not rules.has_congruence
        expected = [
            by_brute_force(replace(rules, elements=tuple(range(1, n + 1)), modulus=n if cyclic else None))
            for n in range(1, 9)
        ]
        for what in expected[0].keys() & BACKENDS[backend].tasks:
            options = {"what": what, "cyclic": cyclic, "distinct": rules.distinct, "backend": backend}
            assert values(rules.systems, 8, **options) == [one[what] for one in expected], (rules, options)


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")])
def test_the_plot_has_the_format_of_its_name(tmp_path, name, start):
    sequence("ap3", 8, what="count", plot=tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_ctrl_c_keeps_the_proved_terms_and_writes_them(tmp_path):
    def interrupt(n, _):
        if n == 12:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        sequence("ap3", 50, b_file=tmp_path / "b.txt", on_term=interrupt)
    assert stop.value.result.status == "stopped"
    assert dict(stop.value.result.terms) == read_b_file(tmp_path / "b.txt") == dict(enumerate(AP3[:12], 1))


def test_a_failure_keeps_the_proved_terms_too(tmp_path):
    def fail(n, _):
        if n == 12:
            raise MemoryError

    with pytest.raises(MemoryError):
        sequence("ap3", 50, b_file=tmp_path / "b.txt", on_term=fail)
    assert list(read_b_file(tmp_path / "b.txt").values()) == AP3[:12]


@pytest.mark.parametrize(
    "files",
    [
        {"b_file": "file/b.txt"},
        {"plot": "file/plot.png"},
        {"plot": "plot.gif"},
        {"b_file": "."},
        {"b_file": "file", "assume": "./file"},
        {"b_file": "run", "ledger": "run"},
        {"b_file": "a.svg", "plot": "a.svg"},
    ],
    ids=str,
)
def test_an_output_that_would_be_lost_or_destroy_another_file_is_refused_first(tmp_path, monkeypatch, files):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("1 1\n2 2\n")
    with pytest.raises(LfreeError):
        sequence("ap3", 8, on_term=lambda *_: pytest.fail("the search began"), **files)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"file": "1 1\n2 2\n"}


@pytest.mark.parametrize(
    "content",
    [
        b"# A003002\n\n0 0\n1 1\n2 2\n3 2",
        "0\t0\r\n1\t1\r\n2\t2\r\n3\t2\r\n".encode("utf-16"),
        b'\xef\xbb\xbf"n";"a(n)"\n"0";"0"\n1;1\n2;2\n3;2\n;\n',
        b"n,value\n3,2\n2,2 # a remark\n1,1\n0,0\n1,1\n",
    ],
)
def test_a_b_file_reads_the_same_however_it_was_saved(tmp_path, content):
    (tmp_path / "b.txt").write_bytes(content)
    assert read_b_file(tmp_path / "b.txt") == {0: 0, 1: 1, 2: 2, 3: 2}


@pytest.mark.parametrize("line", ["2", "2 2 2", "2 two", "two 2", "2 2.5", "1 2"])
def test_a_bad_line_of_a_b_file_is_named(tmp_path, line):
    (tmp_path / "b.txt").write_text(f"1 1\n{line}\n")
    with pytest.raises(InputError, match="line 2"):
        read_b_file(tmp_path / "b.txt")
