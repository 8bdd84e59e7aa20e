import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lfree_bench.errors import InputError
from lfree_bench.formats.instances import instance_from_json, read_instance, write_instance
from lfree_bench.model.equation import Equation, System
from lfree_bench.model.parsing import parse_system
from lfree_bench.model.problem import Instance, Problem

SAMPLE = Path(__file__).parents[1] / "samples" / "instance-1.json"
SYSTEMS = (parse_system("ap3"), parse_system("ap4"))
FROZEN = Instance(
    Problem(SYSTEMS, (1, 2, 3, 2**53 + 1), True, 10**20 + 39), {"note": "any JSON", "seed": 0}, 3
)


def test_the_frozen_sample_is_read_and_written_unchanged(tmp_path):
    assert read_instance(SAMPLE) == FROZEN
    write_instance(tmp_path / "copy.json", FROZEN)
    assert (tmp_path / "copy.json").read_bytes() == SAMPLE.read_bytes()


def test_the_frozen_congruence_is_read_and_written_unchanged(tmp_path):
    sample = SAMPLE.with_name("instance-1-congruence.json")
    frozen = Instance(Problem((System.of(Equation((1, 1), 0, 7)),), (1, 6, 8, 14)))
    assert read_instance(sample) == frozen
    write_instance(tmp_path / "copy.json", frozen)
    assert (tmp_path / "copy.json").read_bytes() == sample.read_bytes()


def test_huge_elements_survive_a_compressed_file(tmp_path):
    instance = Instance(Problem(SYSTEMS, (-(7**9000), 0, 7**9000)))
    write_instance(tmp_path / "huge.json.xz", instance)
    assert read_instance(tmp_path / "huge.json.xz") == instance


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 2', "format 2, which is newer .* upgrade"),
        ('"format": 1', '"format": true', 'needs a "format"'),
        ('"format": 1,', "", 'needs a "format"'),
        ('"distinct": true', '"distinct": "false"', "true or false"),
        ('"at_least": 3', '"at_least": -3', "at least 0"),
        ('"at_least": 3', '"elements": []', "twice"),
        ('"9007199254740993"', "9.007199254740993e15", "element 4: .* rounded"),
        ("x+y=2z", "xy=z", "not linear"),
        ("}\n}", "}", "ends too soon"),
        ('"any JSON"', "[" * 100_000, "too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_a_newer_or_damaged_instance_is_refused(tmp_path, old, new, message):
    (tmp_path / "edited.json").write_text(SAMPLE.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"edited.json.*{message}"):
        read_instance(tmp_path / "edited.json")


def test_a_misspelt_key_is_reported(caplog):
    instance_from_json({"format": 1, "equations": ["ap3"], "elements": [], "modulo": 7}, "file")
    assert "'modulo'" in caplog.text


SCALARS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4)


@given(st.sampled_from(sorted(json.loads(SAMPLE.read_text()))), SCALARS | st.lists(SCALARS | st.just({})))
def test_any_value_gives_an_instance_or_one_line(key, value):
    try:
        instance = instance_from_json(json.loads(SAMPLE.read_text()) | {key: value}, "file")
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert all(type(element) is int for element in instance.problem.elements)
