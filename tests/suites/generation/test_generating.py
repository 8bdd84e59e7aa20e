import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from brute import free_subsets, independent_sets
from outside_solvers import READERS

from lfree_bench import InputError, generate, verify_suite
from lfree_bench.api import generating
from lfree_bench.formats.exports import FORMATS
from lfree_bench.formats.instances import read_instance
from lfree_bench.reductions.registry import restore_reduction
from lfree_bench.suites.stored.manifest import file_sha256, read_manifest
from lfree_bench.suites.stored.witnesses import read_witness

SAMPLES = Path(__file__).parents[2] / "samples"
RECIPE = SAMPLES / "recipe-1.toml"


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def generate_from(text, folder):
    (folder / "recipe.toml").write_text("formats = []\n[[instances]]\n" + text)
    return generate(folder / "recipe.toml", out=folder / "suite", jobs=1)


@pytest.fixture(scope="module")
def smoke(tmp_path_factory):
    return generate("smoke", out=tmp_path_factory.mktemp("smoke"), jobs=1)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return generate(RECIPE, out=tmp_path_factory.mktemp("small"), jobs=1)


@pytest.fixture
def copy(small, tmp_path):
    return shutil.copytree(small.folder, tmp_path / "copy")


@pytest.mark.parametrize(("solver", "format"), READERS)
def test_outside_solvers_reproduce_the_smoke_answers(smoke, solver, format, tmp_path):
    entries = [entry for entry in smoke.instances if entry.task == FORMATS[format].task]
    assert entries
    for entry in entries:
        [path] = (path for path in entry.files if path.startswith(f"exports/{format}/"))
        order = len(read_instance(smoke.file(entry.path)).problem.elements)
        assert solver(Path(shutil.copy(smoke.file(path), tmp_path)), order)[0] == entry.answer, entry.name


@pytest.mark.parametrize("compute", ["true", "false"])
@pytest.mark.parametrize(
    "table",
    [
        'family = "random-subset"\nn = 10\ncopies = 2\nequation = ["ap3", ["sum-free", "sidon"]]',
        'family = "interval"\nn = 9\nstart = -2\nequation = "x+y=z"\nmodulus = 7\ndistinct = [true, false]',
    ],
)
def test_answers_and_bounds_of_sets_agree_with_brute_force(tmp_path, table, compute):
    suite = generate_from(f'{table}\ntask = ["max", "count"]\ncompute = {compute}', tmp_path)
    for entry in suite.instances:
        subsets = free_subsets(read_instance(suite.file(entry.path)).problem)
        truth = len(subsets) if entry.task == "count" else max(map(len, subsets))
        if entry.answer is None:
            assert compute == "false" and entry.answer_source == "unknown"
            assert entry.lower_bound <= truth <= entry.upper_bound
        else:
            assert entry.answer == truth
    assert verify_suite(suite.folder)


@pytest.mark.parametrize("question", ['task = ["max", "decide"]', 'task = "decide"\nat_least = [1, 3, 5]'])
@pytest.mark.parametrize("compute", ["true", "false"])
def test_answers_of_reductions_agree_with_brute_force_and_keep_their_map(tmp_path, question, compute):
    nx.write_graphml(nx.cycle_graph("abcde"), tmp_path / "my graph.graphml")
    question = 'task = "max"' if (compute, "max" in question) == ("false", True) else question
    table = f'family = "graph"\ngraph = "my graph.graphml"\nequation = "x+y=z"\ncompute = {compute}\n'
    suite = generate_from(table + question, tmp_path)
    for entry in suite.instances:
        instance = read_instance(suite.file(entry.path))
        best = max(map(len, free_subsets(instance.problem)))
        if entry.answer is None:
            assert compute == "false" and entry.lower_bound <= best <= entry.upper_bound
        else:
            assert entry.answer == (best if entry.task == "max" else best >= instance.at_least)
        assert best - restore_reduction([instance]).offset == 2 and entry.graph_answer in (2, None)
        assert str(tmp_path) not in suite.file(entry.path).read_text()


def test_each_instance_of_a_sidon_interpolation_has_its_own_true_count(tmp_path):
    suite = generate_from('family = "graph"\ngraph = "path:3"\nequation = "sidon"\ntask = "count"', tmp_path)
    assert len(suite.instances) == 3
    for entry in suite.instances[:2]:
        assert entry.answer == len(free_subsets(read_instance(suite.file(entry.path)).problem))
        assert entry.graph_answer == len(independent_sets(range(3), [(0, 1), (1, 2)]))


def test_a_pair_straddles_the_threshold_and_its_names_do_not_say_how(tmp_path):
    table = 'family = "model-rb"\nn = 3\ncopies = 12\nequation = "x+y=z"\ntask = "decide"'
    entries = generate_from(table, tmp_path).instances
    assert all(
        a.pair == b.pair and a.answer != b.answer for a, b in zip(entries[::2], entries[1::2], strict=True)
    )
    assert {entry.answer for entry in entries[::2]} == {True, False}


def test_another_process_with_two_jobs_writes_the_same_bytes(small, tmp_path):
    command = [sys.executable, "-m", "lfree_bench", "generate", RECIPE, "--out", "suite", "--jobs", "2"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": "7"}, check=True)
    assert contents(tmp_path / "suite") == contents(small.folder)


def test_seed_zero_is_a_seed_and_a_tier_keeps_its_files(small, tmp_path):
    reseeded = generate(RECIPE, out=tmp_path / "zero", seed=0, jobs=1)
    assert reseeded.seed == 0 and reseeded.instances[-1].sha256 != small.instances[-1].sha256
    tier = generate(RECIPE, out=tmp_path / "tier", tiers=["graphs"], jobs=1)
    assert tier.instances == tuple(entry for entry in small.instances if entry.tier == "graphs") != ()


def test_an_interrupted_run_resumes_and_remakes_only_what_is_missing(small, tmp_path, monkeypatch):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        generate(RECIPE, out=tmp_path, jobs=1, progress=interrupt)
    assert not (tmp_path / "manifest.json").exists()
    with pytest.raises(InputError, match="unfinished"):
        generate(RECIPE, out=tmp_path, seed=99)
    (tmp_path / small.instances[0].path).write_text("cut short")
    made, make = [], generating.make
    monkeypatch.setattr(generating, "make", lambda job: made.append(job.name) or make(job))
    generate(RECIPE, out=tmp_path, jobs=1)
    assert made == ["interval-001-max", "model-rb-001-max", "model-rb-001-decide"]
    assert contents(tmp_path) == contents(small.folder)


def test_a_suite_is_replaced_only_by_force_and_other_files_survive(lfree, copy):
    (copy / "instances" / "mine.txt").write_text("mine")
    before = contents(copy)
    assert lfree("generate", RECIPE, "--out", copy).code == 0
    refused = lfree("generate", RECIPE, "--out", copy, "--seed", 5)
    assert refused.code == 2 and "--force" in refused.err and contents(copy) == before
    assert lfree("generate", RECIPE, "--out", copy, "--tier", "graphs", "--force", "--jobs", 1).code == 0
    listed = {path for entry in read_manifest(copy).instances for path in entry.hashes}
    assert set(map(str, contents(copy))) == listed | {"manifest.json", "instances/mine.txt"}


def test_the_blind_copy_has_the_same_problems_and_nothing_that_answers_them(small, copy, tmp_path):
    generate(RECIPE, out=copy, blind=tmp_path / "blind")
    blind, full = read_manifest(tmp_path / "blind"), {entry.name: entry for entry in small.instances}
    assert blind.blind and blind.seed is None and verify_suite(blind.folder)
    assert [entry.name for entry in blind.instances] == [name for name in full if not name.endswith("-b")]
    assert {path.name for path in blind.folder.iterdir()} == {"manifest.json", "instances", "exports"}
    for entry in blind.instances:
        assert (entry.answer, entry.lower_bound, entry.graph_answer, entry.witness) == (None, None, None, "")
        ours, theirs = read_instance(blind.file(entry.path)), read_instance(small.file(full[entry.name].path))
        assert (ours.problem, ours.at_least) == (theirs.problem, theirs.at_least)
        for content in contents(blind.folder).values():
            assert str(theirs.provenance["seed"]).encode() not in content and b"graph_map" not in content


def test_task_files_name_their_export_and_carry_the_answer(small):
    yaml = pytest.importorskip("yaml")
    for entry in small.instances:
        [path] = (small.file(path) for path in entry.files if path.endswith(".yml"))
        task = yaml.safe_load(path.read_text())
        assert task["format_version"] == "2.0" and (path.parent / task["input_files"]).is_file()
        assert str(task["options"]["lfree_bench"]["answer"]) == str(entry.answer)
        for claim in task["properties"] if entry.task == "decide" else ():
            assert (
                claim["expected_verdict"] is entry.answer and (path.parent / claim["property_file"]).is_file()
            )


def edit_entry(folder, name, **changes):
    document = json.loads((folder / "manifest.json").read_text())
    next(record for record in document["instances"] if record["name"] == name).update(changes)
    (folder / "manifest.json").write_text(json.dumps(document))


def test_verification_finds_changed_and_missing_files(lfree, small, copy):
    assert lfree("verify-suite", copy).code == 0
    (copy / small.instances[0].path).write_text("{}")
    (copy / next(iter(small.instances[1].files))).unlink()
    outcome = lfree("verify-suite", copy)
    assert outcome.code == 1 and "is changed" in outcome.out and "is missing" in outcome.out


def test_verification_finds_false_witnesses_and_false_answers(small, copy):
    planted = next(entry for entry in small.instances if entry.name == "model-rb-001-max")
    elements = read_instance(copy / planted.path).problem.elements
    (copy / planted.witness).write_text(json.dumps({"format": 1, "subset": elements}))
    edit_entry(copy, planted.name, files={planted.witness: file_sha256(copy / planted.witness)})
    edit_entry(copy, "interval-001-count", answer="170")
    faults = "\n".join(verify_suite(copy, solve_seconds=30).faults)
    assert "not free" in faults and "does not fit" in faults and "count: solving it again" in faults


@pytest.mark.parametrize(
    "change",
    [{"path": "../x"}, {"path": "/x"}, {"task": "min"}, {"answer": True}, {"answer": 1.5}, {"sha256": 3}],
)
def test_a_damaged_manifest_is_refused(copy, change):
    edit_entry(copy, "interval-001-max", **change)
    with pytest.raises(InputError, match="instance 1"):
        read_manifest(copy)


def test_a_suite_of_the_first_release_still_verifies():
    check = verify_suite(SAMPLES / "suite-1", solve_seconds=30)
    assert check.ok and check.resolved == check.instances == 7 and check.witnesses >= 3


def test_newer_manifests_and_witnesses_are_refused(tmp_path):
    (tmp_path / "manifest.json").write_text('{"format": 2}')
    for read, path in ((read_manifest, tmp_path), (read_witness, tmp_path / "manifest.json")):
        with pytest.raises(InputError, match="newer"):
            read(path)


@pytest.mark.parametrize(("task", "value"), [("max", "optimum = 4"), ("count", "count = 170")])
def test_compute_checks_a_published_value(tmp_path, task, value):
    table = f'family = "interval"\nn = 9\nequation = "ap3"\ntask = "{task}"\ncompute = true\n'
    with pytest.raises(InputError, match=r"published \w+ is wrong"):
        generate_from(table + f'published = {{ {value}, source = "a misprint" }}', tmp_path)
    assert not (tmp_path / "suite").exists()
