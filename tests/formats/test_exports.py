import gzip
import json
from itertools import product

import pytest
from brute import free_subsets, solution_sets
from outside_solvers import MINIMISERS, READERS
from pysat.formula import CNF
from pysat.solvers import Solver

from lfree_bench import InputError, TooLargeError, decode_model, export
from lfree_bench.api.inputs import as_instance
from lfree_bench.formats.exports import FORMATS, write_export
from lfree_bench.formats.exports.cardinality import DEFAULT_ENCODING, ENCODINGS
from lfree_bench.formats.exports.export_format import Formula
from lfree_bench.formats.exports.shuffling import vertices_by_variable
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.model.problem import Instance

TRIANGLE = Hypergraph.from_edges(3, [(0, 1, 2)])

# Edges of one, two and three elements, and a last element that is in none.
MIXED = ("x+y=z", "-3,0,1,2,3,5,6,7,9,12,1000")


def body(path):
    return [line for line in path.read_text().splitlines() if not line.startswith("c ")]


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("wcnf", "h -1 -2 -3 0\n1 1 0\n1 2 0\n1 3 0\n"),
        ("wcnf-old", "p wcnf 3 4 4\n4 -1 -2 -3 0\n1 1 0\n1 2 0\n1 3 0\n"),
        ("mc", "c t mc\np cnf 3 1\n-1 -2 -3 0\n"),
        ("hgr", "p hs 3 1\n1 2 3\n"),
        (
            "opb",
            "* #variable= 3 #constraint= 1 #equal= 0 intsize= 3\n"
            "min: -1 x1 -1 x2 -1 x3 ;\n-1 x1 -1 x2 -1 x3 >= -2 ;\n",
        ),
    ],
)
def test_one_edge_is_written_as_the_competitions_specify(tmp_path, format, text):
    write_export(tmp_path / "file", TRIANGLE, format)
    assert (tmp_path / "file").read_text() == text


@pytest.mark.parametrize(("solver", "format"), READERS + MINIMISERS)
@pytest.mark.parametrize("shuffle_seed", [None, 0])
@pytest.mark.parametrize("case", [MIXED, ("sidon", "1..10"), ("ap3", "1,2,4"), ("x+y≡0 (mod 7)", "1..9")])
def test_outside_solvers_agree_with_brute_force_and_their_models_decode(
    tmp_path, solver, format, shuffle_seed, case
):
    problem = as_instance(*case).problem
    subsets = free_subsets(problem)
    best = max(map(len, subsets))
    task, path = FORMATS[format].task, tmp_path / f"file{FORMATS[format].suffix}"
    export(
        *case, format=format, out=path, at_least=best if task == "decide" else None, shuffle_seed=shuffle_seed
    )
    answer, model = solver(path, len(problem.elements))
    assert answer == {"max": best, "decide": True, "count": len(subsets)}[task]
    if model is not None:
        decoded = decode_model(*case, model=model, format=format, shuffle_seed=shuffle_seed)
        assert decoded.free and decoded.size == best and frozenset(decoded.subset) in subsets


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("order", [0, 1, 2, 3, 7])
def test_each_encoding_accepts_exactly_the_large_enough_subsets(tmp_path, encoding, order):
    path = tmp_path / "file.cnf"
    for at_least in range(order + 2):
        write_export(path, Hypergraph.from_edges(order, []), "cnf", at_least=at_least, encoding=encoding)
        formula = CNF(from_file=str(path))
        assert body(path)[0] == f"p cnf {max(order, formula.nv)} {len(formula.clauses)}"
        assert all(len(set(map(abs, clause))) == len(clause) > 0 for clause in formula.clauses)
        with Solver(bootstrap_with=formula.clauses) as solver:
            for signs in product((1, -1), repeat=order):
                assumed = [sign * variable for variable, sign in enumerate(signs, 1)]
                assert solver.solve(assumed) == (signs.count(1) >= at_least)


def test_the_hitting_set_file_lists_the_solutions_and_its_answer_is_the_complement(tmp_path):
    problem = as_instance(*MIXED).problem
    header, *lines = body(export(*MIXED, format="hgr", out=tmp_path / "file.hgr"))
    assert header == f"p hs 11 {len(lines)}"
    edges = {frozenset(problem.elements[int(word) - 1] for word in line.split(" ")) for line in lines}
    assert edges == solution_sets(problem)
    assert decode_model("ap3", "1..3", model="c found\n1\n2\n", format="hgr").subset == (1, 3)


@pytest.mark.parametrize("format", FORMATS)
def test_edges_beyond_one_chunk_are_all_written_once(tmp_path, format, monkeypatch):
    options = {"format": format, "at_least": 5 if format == "cnf" else None}
    whole = export(*MIXED, out=tmp_path / "whole", **options).read_text()
    monkeypatch.setattr("lfree_bench.formats.exports.export_format._EDGES_PER_CHUNK", 3)
    assert export(*MIXED, out=tmp_path / "pieces", **options).read_text() == whole


@pytest.mark.parametrize("format", FORMATS)
def test_ten_times_the_edges_come_in_more_pieces_and_not_in_longer_ones(format, monkeypatch):
    def longest_piece(order):
        path = Hypergraph.from_edges(order, [(v, v + 1) for v in range(order - 1)])
        return max(map(len, FORMATS[format].text(Formula(order, path.rows, (), 0, DEFAULT_ENCODING))))

    monkeypatch.setattr("lfree_bench.formats.exports.export_format._EDGES_PER_CHUNK", 100)
    assert longest_piece(3000) < 1.5 * longest_piece(300)


def test_shuffles_differ_by_seed_and_never_change(tmp_path):
    files = [export(*MIXED, format="mc", out=tmp_path / f"{s}", shuffle_seed=s) for s in (None, 0, 1)]
    assert len({tuple(body(file)) for file in files}) == 3
    assert vertices_by_variable(8, 0).tolist() == [3, 0, 7, 1, 6, 5, 4, 2]


def test_compression_follows_the_extension(tmp_path):
    plain = export(*MIXED, format="opb", out=tmp_path / "file.opb")
    packed = export(*MIXED, format="opb", out=tmp_path / "file.opb.gz")
    assert gzip.decompress(packed.read_bytes()) == plain.read_bytes()


def test_provenance_is_in_the_header_and_stays_a_comment(tmp_path):
    instance = Instance(as_instance("ap3", "1..3").problem, {"family": "é\nh 1 0", "seed": 7})
    path = export(instance, format="wcnf", out=tmp_path / "file")
    assert "c seed: 7" in path.read_text(encoding="ascii")
    assert body(path) == ["h -1 -2 -3 0", "1 1 0", "1 2 0", "1 3 0"]


@pytest.mark.parametrize(
    ("format", "model"),
    [
        ("wcnf", "o 1\ns OPTIMUM FOUND\nv 101\n"),
        ("wcnf", "v 1 0\nv 1\n"),
        ("wcnf-old", "v -1 -2 3 0\no 1\nv 1 -2\nv 3 0\n"),
        ("opb", "\x1b[1mc best\x1b[0m\nv x1 -x2 x3\n"),
        ("cnf", "SAT\n1 -2 3 4 -5 0\n"),
        ("cnf", "v 1 3 0\n"),
        ("mps", "Optimal - objective value 2\n 0 x1 1 0\n 2 x3 0.9999999 0\n"),
        ("mc", [1, -2, 3]),
        ("wcnf", "v 100\nv 101\n"),
        ("cnf", "s SATISFIABLE\nv 1 -2 3\n"),
        ("opb", "o -2\nv x1 x3\n"),
    ],
)
def test_every_style_of_model_gives_the_same_integers(format, model):
    assert decode_model("ap3", "10,20,30", model=model, format=format).subset == (10, 30)


@pytest.mark.parametrize(
    ("format", "model", "cause"),
    [
        ("cnf", "s UNSATISFIABLE\n", "no model"),
        ("cnf", "v 1 -2\n", "cut short"),
        ("wcnf", "v 1 -2\n", "2 values"),
        ("wcnf", "v 1 2 9\n", "variable 9"),
        ("opb", "v x1 y2 x3\n", "'y2'"),
        ("hgr", "2\n1\n", "announces"),
        ("lp", "x1 0.5\n", "0 or 1"),
        ("mc", [1, -1], "both"),
    ],
)
def test_a_damaged_model_is_refused(format, model, cause):
    with pytest.raises(InputError, match=cause):
        decode_model("ap3", "1..3", model=model, format=format)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"format": "cnf"}, "--at-least"),
        ({"format": "wcnf", "at_least": 2}, "no threshold"),
        ({"format": "dimacs"}, "choose from"),
        ({"format": "cnf", "at_least": 2, "encoding": "unary"}, "choose from"),
    ],
)
def test_options_that_do_not_fit_are_refused_and_nothing_is_written(tmp_path, options, cause):
    with pytest.raises(InputError, match=cause):
        export("ap3", "1..5", out=tmp_path / "file", **options)
    assert not list(tmp_path.iterdir())


def test_a_huge_encoding_is_refused_before_it_is_built(tmp_path):
    with pytest.raises(TooLargeError, match="smaller encoding"):
        write_export(
            tmp_path / "f", Hypergraph.from_edges(10**5, []), "cnf", at_least=9, encoding="totalizer"
        )
    assert not list(tmp_path.iterdir())


def test_an_export_does_not_replace_its_input(tmp_path):
    (tmp_path / "set.txt").write_text("1 2 3\n")
    with pytest.raises(InputError, match="is the input"):
        export("ap3", tmp_path / "set.txt", format="mc", out=tmp_path / "set.txt")


def test_the_commands_export_and_decode(lfree, tmp_path):
    out, model = tmp_path / "file.cnf", tmp_path / "model"
    assert lfree("export", "-e", "ap3", "-1..1", "--format", "cnf", "--at-least", 2, "--out", out).code == 0
    assert f"by the {DEFAULT_ENCODING} encoding" in out.read_text()
    model.write_text("v 1 -2 3 0\n")
    outcome = lfree("decode-model", "-e", "ap3", "-1..1", model, "--format", "cnf", "--json")
    assert (outcome.code, json.loads(outcome.out)["subset"]) == (0, [-1, 1])
    model.write_text("v 1 2 3 0\n")
    outcome = lfree("decode-model", "-e", "ap3", "-1..1", model, "--format", "cnf")
    assert outcome.code == 1 and "not free" in outcome.out


def test_decoding_takes_the_threshold_of_the_export(lfree, tmp_path):
    (model := tmp_path / "model").write_text("s SATISFIABLE\nv 1 2 -3 4\n")
    command = ("decode-model", "-e", "ap3", "1..4", model, "--format", "cnf", "--at-least")
    enough, short = lfree(*command, 3, "--encoding", "totalizer"), lfree(*command, 4)
    assert (enough.code, enough.out) == (0, "size 3, free\n1 2 4\n")
    assert short.code == 1 and "fewer than the 4" in short.out


def test_the_help_names_every_format_and_encoding(lfree):
    words = set(lfree("export", "--help").out.replace("-\n", "-").replace(",", " ").replace(".", " ").split())
    assert {*FORMATS, *ENCODINGS} <= words
