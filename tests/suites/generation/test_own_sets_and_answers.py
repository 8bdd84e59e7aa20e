"""The user's own sets, and answers that are stored with a recipe or computed within its effort."""

import json
import shutil
from pathlib import Path

import pytest

from lfree_bench import InputError, generate, reduce
from lfree_bench.formats.instances import read_instance
from lfree_bench.suites.recipes.expansion import plan
from lfree_bench.suites.recipes.recipe import read_recipe
from lfree_bench.suites.stored.hardness import Timing, write_hardness
from lfree_bench.suites.stored.manifest import read_manifest


def generate_from(text, folder, top="formats = []", **options):
    (folder / "recipe.toml").write_text(f"{top}\n[[instances]]\n{text}")
    return generate(folder / "recipe.toml", out=folder / "suite", jobs=1, force=True, **options)


def test_a_set_is_a_list_a_file_or_an_instance_with_its_own_question(tmp_path):
    (tmp_path / "my set.csv").write_text("name,value\na,1\nb,2\nc,3\n")
    reduce("x+y=z", "cycle:5", at_least=3, out=tmp_path / "pentagon.json")
    sets = 'elements = [[1, 2, 3, 4], "my set.csv:value", [5, "100000000000000000000000"]]'
    tables = [f'equation = "ap3"\n{sets}', 'equation = "sum-free"\nelements = [3, 1, 2, 2]']
    tables.append('elements = "pentagon.json"\ntask = ["max", "decide"]')
    suite = generate_from("\n[[instances]]\n".join(f'family = "set"\n{one}' for one in tables), tmp_path)
    assert [entry.answer for entry in suite.instances] == [3, 2, 2, 2, 7, False]
    last = suite.instances[-1]
    assert (last.equations, last.parameters, last.at_least) == (("x+y=z",), {"elements": "pentagon.json"}, 8)
    assert read_manifest(suite.folder).instances == suite.instances

    (tmp_path / "my set.csv").write_text("name,value\na,1\nb,2\nc,4\n")
    with pytest.raises(InputError, match="different"):
        generate(tmp_path / "recipe.toml", out=suite.folder)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("elements = [1, 2]", "'equation' is missing"),
        ('equation = "ap3"\nelements = [1.5]', "integer"),
        ('equation = "ap3"\nelements = 7', "list of integers"),
        ('equation = "ap3"\nelements = "absent.txt"', "No such file"),
    ],
)
def test_a_set_that_cannot_be_read_is_refused(tmp_path, table, cause):
    with pytest.raises(InputError, match=cause):
        generate_from(f'family = "set"\n{table}', tmp_path)


def test_an_effort_gives_every_answer_that_it_reaches(tmp_path):
    table = 'family = "interval"\nequation = "ap3"\nn = 45\ntask = ["max", "count"]'
    assert [entry.answer for entry in generate_from(table, tmp_path).instances] == [None, None]
    suite = generate_from(table, tmp_path, "formats = []\neffort = 100_000_000")
    assert suite.instances[0].answer == 16 and suite.instances[1].answer is not None  # OEIS A003002
    starved = generate_from(table.replace("45", "120"), tmp_path, "formats = []\neffort = 1000")
    assert [entry.answer_source for entry in starved.instances] == ["unknown", "unknown"]
    with pytest.raises(InputError, match="effort did not reach"):
        generate_from(
            table.replace("45", "120").replace('"max", "count"', '"decide"'), tmp_path, "effort = 1"
        )


def test_a_computed_answer_holds_only_for_the_set_that_it_was_computed_on(tmp_path, caplog):
    table = 'family = "random-subset"\nequation = "ap3"\nn = 60\n'
    generate_from(table, tmp_path)
    [job] = plan(read_recipe(tmp_path / "recipe.toml"))
    table += f'computed = {{ optimum = 27, source = "two methods", key = "{job.key()}" }}'
    [entry] = generate_from(table, tmp_path).instances
    assert (entry.answer, entry.answer_source) == (27, "computed: two methods")
    [entry] = generate_from(table, tmp_path, seed=5).instances
    assert entry.answer is None and "left out" in caplog.text


def test_measured_hardness_follows_its_question_and_no_other(tmp_path):
    table = 'family = "random-subset"\nequation = "ap3"\nn = 8'
    [entry] = generate_from(table, tmp_path).instances
    measured = {"rc2": Timing(60, False), "mine": Timing(1.5, True)}
    write_hardness(tmp_path / "recipe.hardness.json", "a test", {entry.question: measured})
    assert read_manifest(generate_from(table, tmp_path).folder).instances[0].hardness == measured
    assert generate_from(table, tmp_path, seed=5).instances[0].hardness == {}
    (tmp_path / "recipe.hardness.json").write_text(json.dumps({"format": 1, "questions": {"a": {"b": 1}}}))
    with pytest.raises(InputError, match="'seconds' and 'solved'"):
        generate_from(table, tmp_path)


def test_formats_that_state_no_task_of_the_recipe_are_refused(tmp_path, caplog):
    table = 'family = "interval"\nequation = "ap3"\nn = 5'
    with pytest.raises(InputError, match='task = "decide"'):
        generate_from(table, tmp_path, 'formats = ["cnf"]')
    generate_from(table + '\ntask = ["max", "decide"]', tmp_path, 'formats = ["cnf"]')
    assert "states the task max" in caplog.text


def test_the_manifest_says_what_an_instance_is(tmp_path):
    suite = generate_from(
        'family = "interval"\nequation = "sidon"\nn = 9\nmodulus = 7\ndistinct = true', tmp_path
    )
    [record] = json.loads(suite.file("manifest.json").read_text())["instances"]
    said = {"equations": ["x+y=z+w"], "parameters": {"n": 9, "start": 1}, "elements": 7, "modulus": 7}
    assert record.items() >= (said | {"distinct": True, "cost": 7 - record["answer"]}).items()
    assert read_instance(suite.file(record["path"])).problem.modulus == 7


def test_ctrl_c_says_how_to_resume(tmp_path, caplog):
    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        generate_from('family = "interval"\nequation = "ap3"\nn = [4, 5]', tmp_path, progress=interrupt)
    assert "the same command resumes" in caplog.text


def test_hardness_in_format_1_still_finds_its_question(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "samples" / "hardness-1.json", tmp_path / "recipe.hardness.json")
    [entry] = generate_from('family = "interval"\nequation = "ap3"\nn = 8', tmp_path).instances
    assert entry.hardness == {"rc2": Timing(60, False), "mine": Timing(1.5, True)}
