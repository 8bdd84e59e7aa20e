import json

from commands import group, press_ctrl_c, running

from lfree_bench import sequence
from lfree_bench.formats.bfiles import read_b_file


def test_terms_are_printed_as_a_b_file_or_as_json(lfree, tmp_path):
    command = ("sequence", "-e", "sum-free", "--to", 4, "--what", "count")
    outcome = lfree(*command, "--b-file", tmp_path / "b.txt", "--plot", tmp_path / "plot.svg")
    assert (outcome.code, outcome.out) == (0, "1 2\n2 3\n3 6\n4 9\n")  # OEIS A007865
    title, _, terms = (tmp_path / "b.txt").read_text().partition("\n")
    assert title.startswith("# Number of free subsets of 1..n") and terms == outcome.out
    assert "<svg" in (tmp_path / "plot.svg").read_text()
    result = json.loads(lfree(*command, "--json").out)
    assert result["terms"] == [{"n": n, "value": value} for n, value in enumerate("2369", 1)]


def test_mod_makes_the_ground_set_cyclic(lfree):
    assert lfree("sequence", "-e", "sidon", "--to", 7, "--mod").out.split()[1::2] == [*"1122223"]  # A260999


def test_a_time_limit_exits_with_3_and_says_so(lfree):
    outcome = lfree("sequence", "-e", "ap3", "--to", 200, "--time-limit", 0.1)
    assert outcome.code == 3 and outcome.out.endswith("# stopped before the next term was proved\n")


def test_terms_arrive_as_they_are_proved_and_ctrl_c_keeps_them(tmp_path):
    with running("sequence", "-e", "ap3", "--to", 200, "--b-file", tmp_path / "b.txt") as process:
        printed = [tuple(map(int, process.stdout.readline().split())) for _ in range(60)]
        code, _, err = press_ctrl_c(process)
        assert code == 130 and "Traceback" not in err and not group(process)
    assert printed == list(read_b_file(tmp_path / "b.txt").items())[:60] == list(sequence("ap3", 60).terms)


def test_assumptions_are_named_wherever_the_result_goes(lfree, tmp_path):
    (tmp_path / "known.txt").write_text("0 0\n1 1\n2 2\n3 2\n")
    options = ("-e", "ap3", "--assume", tmp_path / "known.txt")
    notice = "assuming these optima for n = 1..3: 1 2 2\n"
    outcome = lfree(
        "sequence", *options, "--to", 5, "--b-file", tmp_path / "b.txt", "--ledger", tmp_path / "run"
    )
    assert outcome.out == f"4 3\n5 4\n# {notice}"
    assert lfree("audit", tmp_path / "run").out.endswith(outcome.out)
    assert lfree("sequence", *options, "--to", 1).out == "1 1\n"
    assert "Assumes the optima given for n <= 3" in (tmp_path / "b.txt").read_text()
    assert lfree("solve", *options, "1..5").out.endswith(notice)
    for command in (("solve", "1..5"), ("sequence", "--to", 5)):
        listed = json.loads(lfree(*command, *options, "--json").out)["assumptions"]
        assert listed == [{"n": n, "value": value} for n, value in enumerate("122", 1)]


def test_audit_exits_with_0_if_complete_3_if_not_and_1_if_forged(lfree, tmp_path):
    ledger = tmp_path / "run.jsonl"
    assert lfree("count", "-e", "sum-free", "1..56", "--ledger", ledger).code == 0
    outcome = lfree("audit", ledger, "--sample", 2)
    assert outcome.code == 0 and outcome.out.startswith("complete\n") and "2 parts were walked" in outcome.out

    *kept, last = ledger.read_text().splitlines(keepends=True)
    ledger.write_text("".join(kept))
    outcome = lfree("audit", ledger, "--sample", 0, "--json")
    found = json.loads(outcome.out)
    assert (outcome.code, found["complete"], found["missing_parts"], found["result"]) == (3, False, 1, None)

    part = json.loads(last)
    part[4]["counts"][0] += "1"
    ledger.write_text("".join(kept) + json.dumps(part) + "\n")
    outcome = lfree("audit", ledger, "--sample", 10_000)
    assert (outcome.code, outcome.out) == (1, "") and f"part {part[1]} " in outcome.err


def test_an_estimate_gives_a_cost_and_no_answer(lfree):
    for command in (("solve", "1..40"), ("count", "1..20"), ("sequence", "--to", 40)):
        outcome = lfree(*command, "-e", "ap3", "--estimate")
        assert outcome.code == 0 and outcome.out.startswith("about ") and "of one core" in outcome.out
    result = json.loads(lfree("solve", "1..40", "-e", "ap3", "--estimate", "--json").out)
    assert int(result["nodes"]) > 0 and not {"size", "subset"} & set(result)
    assert lfree("solve", "1..170", "-e", "ap3", "--estimate", "--time-limit", 0).code == 3


def test_the_audit_of_a_sequence_says_how_far_it_is_complete(lfree, tmp_path):
    lfree("sequence", "-e", "ap3", "--to", 9, "--ledger", tmp_path / "run.jsonl")
    assert lfree("audit", tmp_path / "run.jsonl").out.startswith("complete to n = 9\n")
