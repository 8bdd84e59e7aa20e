"""Bad input, oversized input and failed output each end in one line and exit code 2."""

import gzip
import os
import shlex
import subprocess
import sys

import pytest

TWELVE = "a+2b+3c+4d+5f+6g=7h+8i+9j+10k+11l+12m"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_capped(line, stdout=subprocess.DEVNULL):
    """A process of its own, with 2 GB of address space."""
    script = f'ulimit -v 2000000; exec "$0" -m lfree_bench {line}'
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each would reserve address space
    command = ["bash", "-c", script, sys.executable]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True, env=one_thread)


def assert_refused(code, err, cause):
    assert code == 2 and len(err.splitlines()) == 1 and cause in err, err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve -e xy=z 1..9", "not linear"),
        ("solve 1..9", "no equation"),
        ("count -e ap3 1..x", "not an integer"),
        ("verify -e ap3 missing.txt", "No such file"),
        ("solve -e ap3 1..9 --limit elements=8", "--limit elements="),
        ("solve -e sum-free 1..30 --limit solutions=8", "--limit solutions="),
        ("solve -e ap3 1..9 --limit element=8", "no limit named"),
        ("verify -e ap100000 1..9", "--limit variables="),
        ("reduce -e x+y=z complete:4000 --out i.json", "--limit elements="),
        ("reduce -e x+y=z petersen --out i.json --limit edges=9", "--limit edges="),
        ("reduce -e x+y=z missing.col --out i.json", "no such file"),
    ],
)
def test_bad_input_gets_one_line(lfree, line, cause):
    outcome = lfree(*shlex.split(line))
    assert_refused(outcome.code, outcome.err, cause)


@pytest.mark.parametrize(("flag", "package"), [("--backend=ganak", "pyganak"), ("--approx", "pyapproxmc")])
def test_a_missing_counter_is_named(lfree, monkeypatch, flag, package):
    monkeypatch.setitem(sys.modules, package, None)
    outcome = lfree("count", "-e", "ap3", "1..9", flag)
    assert_refused(outcome.code, outcome.err, package)


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("solve -e x+y=z 1..10000000000000", "elements"),
        (f"count -e {TWELVE} 1..5000", "steps"),
    ],
)
def test_oversized_input_is_refused_within_two_gigabytes(line, name):
    done = run_capped(line)
    assert_refused(done.returncode, done.stderr, f"--limit {name}=")


def test_a_file_that_unpacks_to_four_gigabytes_is_refused_within_two(tmp_path):
    (tmp_path / "set.gz").write_bytes(gzip.compress(b"1\n" * 2**19) * 4096)
    done = run_capped("verify -e ap3 set.gz")
    assert_refused(done.returncode, done.stderr, "--limit bytes=")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_reported(lfree):
    done = run_capped("verify -e ap3 1,2 >/dev/full")
    assert_refused(done.returncode, done.stderr, "No space left")
    outcome = lfree("reduce", "-e", "x+y=z", "petersen", "--out", "/dev/full")
    assert_refused(outcome.code, outcome.err, "No space left")


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_is_not_taken_for_an_answer(monkeypatch, unbuffered):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as closed:
        done = run_capped("verify -e ap3 1,2", closed)
    assert done.returncode == 2 and done.stderr.count("standard output") == 1, done.stderr
