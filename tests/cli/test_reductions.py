import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from lfree_bench import Interrupted, check, count, decode, reduce
from lfree_bench.checks import default_cases

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("equation", ["x+y=z", "2x+3y=5z+1"])
def test_a_solved_instance_decodes_to_the_graphs_own_vertices(lfree, equation):
    graph = nx.relabel_nodes(nx.wheel_graph(6), lambda v: f"v{v}")
    nx.write_edgelist(graph, "wheel.edgelist", data=False)
    reduced = json.loads(lfree("reduce", "-e", equation, "wheel.edgelist", "--out", "i.json", "--json").out)
    Path("answer.json").write_text(answer := lfree("solve", "i.json", "--json").out)
    chosen = json.loads(lfree("decode", "i.json", "--subset", "answer.json", "--json").out)["independent_set"]
    assert len(chosen) == 2 == json.loads(answer)["size"] - reduced["offset"]
    assert set(chosen) <= set(graph) and not graph.has_edge(*chosen)


def test_several_instances_are_written_and_their_counts_decode_from_any_source(lfree):
    lfree("reduce", "-e", "sidon", "path:3", "--reduction", "count", "--out", "s.json")
    files = sorted(map(str, Path().iterdir()))
    assert files == ["s-01.json", "s-02.json", "s-03.json"]
    Path("ours.json").write_text(lfree("count", files[0], "--json").out)
    Path("counter.txt").write_text(f"s SATISFIABLE\nc s type mc\nc s exact arb int {count(files[1]).count}\n")
    counts = ["ours.json", "counter.txt", count(files[2]).count]
    assert lfree("decode", *files, *(f"--count={c}" for c in counts)).out == "5 independent sets\n"
    assert decode(files[::-1], counts=counts[::-1]).z == (1, 2, 5)
    assert "each of the reduction's 3 instances" in lfree("decode", files[0], "--count", counts[0]).err


def test_a_count_of_thousands_of_digits_is_printed_and_decoded(lfree):
    lfree("reduce", "-e", "x+y=z", "path:40", "--reduction", "count", "--out", "p.json")
    Path("count.json").write_text(printed := lfree("count", "p.json", "--json").out)
    assert len(json.loads(printed)["count"]) > 4300
    assert lfree("decode", "p.json", "--count", "count.json").out == "267914296 independent sets\n"  # F(42)


@pytest.mark.parametrize(("more", "answer"), [((), True), (("--at-least", 3), False)])
def test_a_proportion_instance_carries_its_question(lfree, more, answer):
    lfree(
        "reduce",
        "-e",
        "x+y=z",
        "cycle:5",
        "--reduction=proportion",
        "--proportion=60%",
        "--out=p.json",
        *more,
    )
    assert json.loads(lfree("solve", "p.json", "--json").out)["answer"] is answer


def test_a_subset_that_is_not_free_is_not_decoded(lfree):
    elements = reduce("x+y=z", "cycle:5", out="i.json").instance.problem.elements
    run = lfree("decode", "i.json", "--subset", ",".join(map(str, elements)))
    assert (run.code, run.out) == (1, "") and "not free" in run.err


def test_the_stored_map_of_format_1_still_decodes():
    sample = SAMPLES / "reduction-1.json"
    assert decode(sample, subset=[55, 58, 59, 69, 71, 72, 91, 158, 174, 180]).independent_set == (3,)


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("reduce -e x+y= petersen --out o.json", "x+y="),
        ("reduce -e x=2y petersen --out o.json", "three variables"),
        ("reduce petersen --out o.json", "equation"),
        ("reduce -e x+y=z no-such-graph --out o.json", "no-such-graph"),
        ("reduce -e x+y=z petersen --reduction most --out o.json", "no reduction named"),
        ("reduce -e x+y=z petersen --reduction proportion --out o.json", "needs a proportion"),
        ("reduce -e x+y=z petersen --reduction proportion --proportion 1 --out o.json", "between 0 and 1"),
        ("reduce -e x+y=z complete:99 --reduction count --out o.json", "the limit is"),
        ("reduce -e x+y=z(mod7) petersen --out o.json", "congruence"),
        ("decode i.json", "either a subset or counts"),
        ("decode i.json --count 5", "does not carry counts"),
        ("decode i.json --subset -5", "not in the instance"),
        ("check petersen --proportion 1/2", "apply only with"),
        ("check petersen --backend ganak", "ganak"),
        ("check petersen --jobs 0", "jobs"),
        ("check petersen --out i.json", "cannot make the folder"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2_and_writes_nothing(lfree, command, reason):
    reduce("x+y=z", "cycle:5", out="i.json")
    run = lfree(*command.split())
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1) and reason in run.err
    assert [path.name for path in Path().rglob("*") if path.is_file()] == ["i.json"]


@pytest.mark.parametrize(
    "arguments",
    ["cubic:200000", "gnp:5000:0.1", "empty:2000 --complement", "cubic:2000 --reduction count"],
)
def test_a_named_graph_is_refused_for_its_size_before_it_is_generated(lfree, monkeypatch, arguments):
    monkeypatch.setattr("lfree_bench.formats.graphs.named.generate", None)
    run = lfree("reduce", "-e", "x+y=z", "--out", "o.json", *arguments.split())
    assert run.code == 2 and "the limit is" in run.err


def test_a_check_that_covers_no_case_gets_one_line_and_exit_code_2(lfree):
    run = lfree("check", "petersen", "-e", "x+y=z+1", "--reduction", "count")
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1) and "bipartite" in run.err


def test_a_file_of_many_graphs_gives_one_case_each_in_any_number_of_jobs(lfree):
    Path("cycles.g6").write_bytes(
        b"".join(nx.to_graph6_bytes(nx.cycle_graph(n), header=False) for n in (13, 14, 16))
    )
    run = lfree("check", "cycles.g6", "-e", "x+y=z", "--jobs", 2, "--json")
    assert run.code == 0 and [case["found"] for case in json.loads(run.out)["cases"]] == ["6", "7", "8"]
    assert list(pd.read_csv("check-results/results.csv")["found"]) == [6, 7, 8]


def test_an_undecided_case_gives_exit_code_3(lfree):
    assert lfree("check", "petersen", "--time-limit", "1e-9").code == 3


@pytest.mark.slow
def test_the_built_in_selection_matches_on_all_five_reductions():
    results = check(time_limit=None)
    assert set(results["reduction"]) == set(default_cases.BUILT_IN) and set(results["verdict"]) == {"match"}


def test_ctrl_c_keeps_the_finished_cases():
    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted):
        check(["cycle:13", "cycle:14"], "x+y=z", out="kept", progress=interrupt)
    assert list(pd.read_csv("kept/results.csv")["verdict"]) == ["match", "undecided"]
