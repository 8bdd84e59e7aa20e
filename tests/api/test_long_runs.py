"""Ledgers, audits, assumed optima, estimates and clusters."""

import json
from pathlib import Path

import pytest
from commands import running
from contest import wait_until
from loopback_cluster import loopback_cluster

from lfree_bench import InputError, audit, count, estimate, sequence, solve
from lfree_bench.errors import OutputError, VerificationError

SAMPLE = Path(__file__).parents[1] / "samples" / "ledger-1.jsonl"
EVERY_PART = 10**6
# OEIS A065825: the least n whose optimum is 1, 2, 3, ...
STEPS = (
    1,
    2,
    4,
    5,
    9,
    11,
    13,
    14,
    20,
    24,
    26,
    30,
    32,
    36,
    40,
    41,
    51,
    54,
    58,
    63,
    71,
    74,
    82,
    84,
    92,
    95,
    100,
    104,
)
AP3 = {n: sum(step <= n for step in STEPS) for n in range(1, 111)}


def records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def write(path, lines):
    path.write_text("".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines))
    return path


def parts(path):
    """Without their times, and with any repeats."""
    return sorted((*line[:3], *line[4:]) for line in records(path) if isinstance(line, list))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """The lines of a ledger for the sequence to n = 99."""
    path = tmp_path_factory.mktemp("finished") / "run.jsonl"
    sequence("ap3", 99, ledger=path)
    assert len(parts(path)) > 8
    return records(path)


@pytest.fixture
def ledger(finished, tmp_path):
    return write(tmp_path / "run.jsonl", finished)


@pytest.mark.slow
def test_a_killed_run_resumes_and_has_each_part_once(tmp_path):
    killed, whole = tmp_path / "killed.jsonl", tmp_path / "whole.jsonl"
    expected = count("ap3", range(1, 55), ledger=whole)
    with running("count", "-e", "ap3", "1..54", "--threads", 1, "--ledger", killed) as process:
        wait_until(lambda: killed.exists() and killed.read_text().count("\n") > 3)
        process.kill()
    kept = killed.read_text().rpartition("\n")[0]
    assert not audit(killed, sample=0).complete
    assert count("ap3", range(1, 55), ledger=killed).count == expected.count
    assert killed.read_text().startswith(kept) and parts(killed) == parts(whole)


@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.8, 0.999])
def test_a_ledger_that_is_cut_at_any_byte_resumes(ledger, share):
    content = ledger.read_bytes()
    ledger.write_bytes(kept := content[: int(share * len(content))])
    assert (
        dict(sequence("ap3", 99, ledger=ledger).terms).items() == {n: AP3[n] for n in range(1, 100)}.items()
    )
    assert ledger.read_bytes().startswith(kept.rpartition(b"\n")[0])
    assert audit(ledger, sample=2).complete


def test_a_finished_ledger_is_not_searched_again_and_can_be_taken_further(ledger):
    content, walked = ledger.read_text(), []
    for to in (99, 50):
        assert len(sequence("ap3", to, ledger=ledger, on_parts=lambda *one: walked.append(one)).terms) == to
    assert not walked and ledger.read_text() == content
    assert sequence("ap3", 101, ledger=ledger).terms[-1] == (101, AP3[101])
    assert ledger.read_text().startswith(content) and audit(ledger).result.terms[-1] == (101, AP3[101])


@pytest.mark.parametrize(
    "change",
    [
        {"equations": "ap4"},
        {"what": "count"},
        {"distinct": True},
        {"cyclic": True},
        {"seed": 1},
        {"assume": [1, 2]},
    ],
    ids=str,
)
def test_the_ledger_of_another_question_is_refused_and_untouched(ledger, change):
    content = ledger.read_text() + "[0,1"
    ledger.write_text(content)
    with pytest.raises(InputError, match="another question"):
        sequence(**{"equations": "ap3", "to": 9, "ledger": ledger} | change)
    assert ledger.read_text() == content


def test_another_set_or_threshold_is_another_question(tmp_path):
    solve("ap3", range(1, 10), at_least=5, ledger=tmp_path / "run")
    for last, at_least in ((10, 5), (9, 6), (9, None)):
        with pytest.raises(InputError, match="another question"):
            solve("ap3", range(1, last + 1), at_least=at_least, ledger=tmp_path / "run")


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda lines: [lines[0] | {"format": 2}, *lines[1:]], "newer"),
        (lambda lines: lines[1:], "not a ledger"),
        (lambda lines: [lines[0], "text", *lines[1:]], "line 2, is damaged"),
        (lambda lines: [*lines, [0, 0, 1, 1]], "contradicts"),
        (lambda lines: [*lines, [0, 10**6, 1, 1]], "damaged"),
        (lambda lines: [*lines, {"n": 5, "value": "5"}], "contradicts"),
    ],
)
def test_a_newer_or_damaged_ledger_is_refused_and_untouched(finished, ledger, edit, cause):
    content = write(ledger, edit(finished)).read_text()
    for use in (audit, lambda path: sequence("ap3", 9, ledger=path)):
        with pytest.raises(InputError, match=cause):
            use(ledger)
    assert ledger.read_text() == content


def test_two_runs_cannot_share_a_ledger(ledger):
    with pytest.raises(InputError, match="another run"):
        sequence("ap3", 9, ledger=ledger, on_term=lambda *_: sequence("ap3", 9, ledger=ledger))


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_one_clear_error():
    with pytest.raises(OutputError, match="No space left"):
        solve("ap3", range(1, 9), ledger="/dev/full")


def refuted_part(lines):
    """Where the last part is, which belongs to a search that found nothing and so needs them all."""
    return max(index for index, line in enumerate(lines) if isinstance(line, list))


def test_an_audit_notices_a_missing_part_and_a_resumed_run_supplies_it(finished, ledger):
    whole, lines = parts(ledger), finished.copy()
    del lines[refuted_part(lines)]
    found = audit(write(ledger, lines), sample=0)
    assert (found.complete, found.missing_parts, found.result) == (False, 1, None)
    sequence("ap3", 99, ledger=ledger)
    assert parts(ledger) == whole


def test_an_audit_notices_a_forged_node_count(finished, ledger):
    lines, index = finished.copy(), refuted_part(finished)
    split, part, nodes, time = lines[index]
    lines[index] = [split, part, nodes + 1, time]
    with pytest.raises(VerificationError, match=f"part {part} "):
        audit(write(ledger, lines), sample=EVERY_PART)


def test_a_forged_term_is_noticed_by_an_audit_and_by_a_resumed_run(finished, ledger, tmp_path):
    write(ledger, [{"n": 70, "value": "21"} if one == {"n": 70, "value": "20"} else one for one in finished])
    for use in (audit, lambda path: sequence("ap3", 99, ledger=path, b_file=tmp_path / "b.txt")):
        with pytest.raises(VerificationError, match="n = 70"):
            use(ledger)
    assert not (tmp_path / "b.txt").exists()


def test_a_forged_set_is_checked_against_the_equation(finished, ledger):
    lines, index = finished.copy(), refuted_part(finished)
    lines[index] = [*lines[index], {"sets": [[*range(26), 98]]}]
    write(ledger, lines[: index + 1])
    with pytest.raises(VerificationError):
        sequence("ap3", 99, ledger=ledger)


SCATTERED = [n for n in range(1, 200) if n % 11 != 5 and n % 7 != 3]


@pytest.mark.parametrize(
    ("function", "equation", "elements", "options"),
    [
        (solve, "ap3", range(1, 100), {"at_least": 27}),
        (solve, "sidon", range(1, 91), {}),
        (solve, "ap3", SCATTERED[:68], {}),
        (count, "ap3", range(1, 96), {"list_sets": True}),
        (count, "ap3", SCATTERED[:36], {"by_size": True}),
        (count, "sum-free", range(1, 46), {"maximal": True}),
    ],
)
def test_an_audit_replays_each_kind_of_search(tmp_path, function, equation, elements, options):
    result = function(equation, elements, ledger=tmp_path / "run", **options)
    found = audit(tmp_path / "run", sample=4, threads=1)
    assert found.complete and 4 <= found.rerun < found.parts
    assert found.result.to_json() | {"seconds": 0} == result.to_json() | {"seconds": 0}


def test_assumed_optima_spare_work_and_are_listed():
    plain = solve("ap3", range(1, 100), backend="search")
    known = [AP3[n] for n in range(1, 99)]
    for assume in (known, AP3):  # the value for n = 99 itself is never used
        result = solve("ap3", range(1, 100), assume=assume)
        assert (result.status, result.size) == ("optimal", AP3[99]) and result.nodes < plain.nodes
        assert result.assumptions == tuple(enumerate(known, 1)) and not plain.assumptions


@pytest.mark.parametrize(
    ("equation", "assume", "cause"),
    [
        ("ap3", {1: 1, 2: 2, 4: 3}, "lack n = 3"),
        ("ap3", [], "lack n = 1"),
        ("ap3", [1, 2, 4], "cannot follow"),
        ("ap3", [1, 2, 1], "cannot follow"),
        ("ap3", [1, 2, 2, 3, 4, 4, 5], "false"),
        ("sum-free", [1, 1], "sum to zero"),
    ],
)
def test_assumed_optima_with_a_gap_or_a_visible_fault_are_refused(equation, assume, cause):
    with pytest.raises(InputError, match=cause):
        solve(equation, range(1, 9), assume=assume)


def test_an_estimate_is_exact_for_a_small_search_and_close_for_a_larger_one():
    assert estimate("ap3", range(1, 31)).nodes == solve("ap3", range(1, 31), backend="search").nodes
    question = {"equations": "ap3", "elements": range(1, 111), "at_least": 29, "assume": AP3}
    guess, real = estimate(**question), solve(**question)
    assert real.answer is False and real.nodes / 2 < guess.nodes < real.nodes * 2
    assert guess.sampled_nodes < real.nodes and guess.guesses == 1
    assert estimate(**question, threads=1).nodes == guess.nodes


def test_a_cluster_walks_the_same_parts_as_one_machine(tmp_path):
    question = {"equations": "ap3", "elements": range(1, 104), "at_least": 28, "assume": AP3}
    local = solve(**question, ledger=tmp_path / "local")
    with loopback_cluster(tmp_path) as (address, _):
        remote = solve(**question, ledger=tmp_path / "remote", scheduler=address)
        assert audit(tmp_path / "local", sample=3, scheduler=address).rerun == 3
    assert (remote.answer, remote.nodes) == (local.answer, local.nodes) and local.answer is False
    assert parts(tmp_path / "remote") == parts(tmp_path / "local")


def test_every_part_of_the_frozen_ledger_is_reproduced():
    found = audit(SAMPLE, sample=EVERY_PART)
    assert found.complete and found.rerun == len(parts(SAMPLE)) > 0
    assert dict(found.result.terms) == {n: AP3[n] for n in range(1, 105)}


@pytest.mark.parametrize("kernel", ["cliques", "counting", "dolls", "interval", "maximal", "rulers"])
def test_each_kernel_still_walks_the_trees_of_its_frozen_ledger(kernel):
    found = audit(Path(__file__).parents[1] / "samples" / "ledger-1-kernels" / f"{kernel}.jsonl", sample=3)
    assert found.complete and found.rerun >= 3


@pytest.mark.slow
def test_the_ledger_of_the_search_at_212_is_whole_and_still_replays():
    found = audit(Path(__file__).parents[2] / "experiments" / "r3_212" / "ledger.jsonl", sample=2)
    assert found.complete and found.rerun == 2 and found.result.answer is False
