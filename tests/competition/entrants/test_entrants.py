import gzip
import random
from pathlib import Path

import numpy as np
import pytest
from contest import write_entrant

import lfree_bench
from lfree_bench.backends.registry import BACKENDS
from lfree_bench.competition.entrants.entrant_file import Mode, bundled_entrants, find_entrants, read_entrant
from lfree_bench.competition.own_entrant import read_hitting_set
from lfree_bench.errors import InputError
from lfree_bench.formats.exports import write_export
from lfree_bench.model.hypergraph import Hypergraph

SAMPLES = Path(__file__).parents[2] / "samples"
KEYS = {"name": "mine", "task": "max", "format": "wcnf", "command": ["mine", "{instance}"]}


@pytest.mark.parametrize(
    ("task", "format", "output"),
    [
        ("max", "wcnf-old", "maxsat"),
        ("max", "opb-old", "pb"),
        ("max", "mps", "mip"),
        ("max", "hgr", "pace"),
        ("decide", "cnf", "sat"),
        ("count", "mc", "mc"),
        ("count", "instance", "mc"),
    ],
)
def test_four_keys_are_enough_and_the_output_follows_from_the_format(tmp_path, task, format, output):
    path = write_entrant(tmp_path / "e.toml", **KEYS | {"task": task, "format": format})
    assert read_entrant(path).modes == {task: Mode(format, output, ("mine", "{instance}"))}


def test_the_frozen_entrant_file_opens():
    entrant = read_entrant(SAMPLES / "entrant-1.toml")
    assert entrant.modes["decide"] == Mode("cnf", "minisat", ("solver", "{instance}", "/dev/stdout"))
    assert entrant.modes["max"].output == "pb" and entrant.warm_up == ("solver", "--warm-up")
    entrant = read_entrant(SAMPLES / "entrant-2.toml")
    assert entrant.tolerance == 0.5 and entrant.modes["decide"].uses("proof")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_an_entrant_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    text = 'name = "résolveur"\r\n\r\ntask = "max"\r\nformat = "wcnf"\r\ncommand = ["x"]\r\n'
    (tmp_path / "my entrant.toml").write_bytes(text.encode(encoding))
    (tmp_path / "packed.toml.gz").write_bytes(gzip.compress(text.encode()))
    [entrant] = find_entrants([tmp_path / "my entrant.toml", str(tmp_path / "packed.toml.gz")])
    assert entrant.name == "résolveur"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"file_version": 3, "novelty": 1}, "install a newer"),
        ({"comand": []}, "did you mean 'command'"),
        ({"command": "mine {instance}"}, "no shell splits it"),
        ({"warm_up_if": "cold"}, "needs a 'warm_up'"),
        ({"command": []}, "must start with a program"),
        ({"name": "two\nlines"}, "one line"),
        ({"task": "solve"}, "max, decide, count"),
        ({"task": "count"}, "format for the task count is one of mc"),
        ({"format": ["wcnf"]}, "format for the task max"),
        ({"approximate": True}, "for the task count"),
        ({"tolerance": 0.1}, "needs approximate = true"),
        ({"task": "count", "format": "mc", "approximate": True, "tolerance": -1}, "from 0 upwards"),
        ({"task": "decide", "format": "instance", "command": ["mine", "{proof}"]}, "must be cnf"),
        ({"output": "sat"}, "output for the task max"),
        ({"task": "decide", "format": "hgr"}, "at_least"),
    ],
)
def test_a_bad_entrant_file_is_refused_with_the_cause(tmp_path, change, cause):
    with pytest.raises(InputError, match=f"e.toml: .*{cause}"):
        read_entrant(write_entrant(tmp_path / "e.toml", **KEYS | change))


def test_unknown_and_clashing_names_are_refused(tmp_path):
    with pytest.raises(InputError, match="neither an entrant file nor one of"):
        find_entrants(["rc3"])
    with pytest.raises(InputError, match="2 entrants are named 'rc2'"):
        find_entrants(["rc2", write_entrant(tmp_path / "e.toml", **KEYS | {"name": "rc2"})])


def test_every_back_end_has_an_entrant():
    assert set(BACKENDS) <= {entrant.name for entrant in bundled_entrants()}


def test_our_entrants_watch_for_the_words_that_announce_a_compilation():
    announcer = (Path(lfree_bench.__file__).parent / "runtime" / "compiled.py").read_text()
    for entrant in find_entrants(["search", "auto"]):
        assert entrant.warm_up and f'"{entrant.warm_up_if} ' in announcer


def test_our_entrants_read_back_the_hypergraph_that_was_exported(tmp_path):
    chance = random.Random(0)
    for size in (0, 1, 5, 40):
        edges = [chance.sample(range(12), chance.randint(1, 4)) for _ in range(size)]
        hypergraph = Hypergraph.from_edges(13, edges)
        write_export(tmp_path / "h.hgr", hypergraph, "hgr")
        read = read_hitting_set(tmp_path / "h.hgr")
        assert read.order == 13 and np.array_equal(read.rows, hypergraph.rows)
