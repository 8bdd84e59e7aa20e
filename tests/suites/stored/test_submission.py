"""What `lfree package` writes is what the competitions ask for, and real programs read it."""

import csv
import hashlib
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest
from outside_solvers import READERS

from lfree_bench import InputError, generate, package
from lfree_bench.runtime.files import read_bytes

FIRST_RELEASE = Path(__file__).parents[2] / "samples" / "suite-1"
NAME = r"50% \input{x} & $_^ #1 Erdős 数学 🙂"
RECIPE = f"""
name = '{NAME}'
formats = ["wcnf"]
[[instances]]
family = "interval"
equation = ["ap3", "x+y=z+1"]
n = 11
task = ["max", "decide", "count"]
[[instances]]
family = "planted"
equation = "ap3"
n = 20
"""


@pytest.fixture(scope="module")
def suite(tmp_path_factory):
    folder = tmp_path_factory.mktemp("submission")
    (folder / "recipe.toml").write_text(RECIPE, encoding="utf-8")
    return generate(folder / "recipe.toml", out=folder / "suite", jobs=1)


def unpacked(archive):
    with tarfile.open(archive) as tar:
        tar.extractall(archive.parent / "unpacked", filter="data")
    [folder] = (archive.parent / "unpacked").iterdir()
    answers = folder / ("counts.txt" if (folder / "counts.txt").exists() else "answers.txt")
    return folder, list(csv.reader(answers.read_text().splitlines(), delimiter="\t"))[1:]


@pytest.mark.parametrize(("solver", "format"), [one for one in READERS if one[1] in ("cnf", "wcnf", "mc")])
def test_stock_solvers_get_the_packaged_answers(suite, solver, format, tmp_path):
    folder, rows = unpacked(
        package(suite.folder, competition={"cnf": "sat", "wcnf": "maxsat"}.get(format, "mc"), out=tmp_path)
    )
    assert len(rows) == {"cnf": 4, "wcnf": 3, "mc": 2}[format]
    for name, answer, *_ in rows:
        order, plain = int(name.partition("_size-")[2][:2]), tmp_path / f"plain.{format}"
        plain.write_bytes(read_bytes(folder / name))
        found = solver(plain, order)[0]
        expected = {"cnf": "SATISFIABLE" if found else "UNSATISFIABLE", "wcnf": str(order - found)}
        assert answer == expected.get(format, str(found))


def test_the_archive_has_parameters_checksums_and_a_licence_and_is_reproducible(suite, tmp_path):
    archive = package(suite.folder, competition="mc", out=tmp_path / "a", authors="A. Author")
    assert (
        archive.read_bytes()
        == package(suite.folder, competition="mc", out=tmp_path / "b", authors="A. Author").read_bytes()
    )
    folder, rows = unpacked(archive)
    assert rows[0][0] == "lfree-001_interval_xpyeq2z_n-11_start-1_size-11.cnf.bz2"
    sums = [f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}" for name, *_ in rows]
    assert (folder / "checksums.txt").read_text().splitlines() == sums
    assert "CC-BY-4.0" in (folder / "LICENSE").read_text() and "A. Author" in (folder / "LICENSE").read_text()


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext"
)
def test_the_description_compiles_and_names_stay_text(suite, tmp_path):
    package(suite.folder, competition="maxsat", out=tmp_path, authors=[r"O'Neil \and Co}", "Çelik"])
    subprocess.run(
        ["pdflatex", "-halt-on-error", "description.tex"], cwd=tmp_path, check=True, stdin=subprocess.DEVNULL
    )
    text = subprocess.check_output(["pdftotext", "description.pdf", "-"], cwd=tmp_path, text=True)
    assert all(part in text for part in (r"50% \input{x} &", "(U+6570)", r"\and Co}", "planted", "x+y=z+1"))
    assert text.count("\f") <= 2


def test_a_suite_of_the_first_release_is_packaged_and_nothing_is_replaced_unasked(lfree, tmp_path):
    outcome = lfree("package", FIRST_RELEASE, "--for", "sat", "--out", tmp_path)
    assert outcome.code == 0 and "_k-" in (tmp_path / "answers.txt").read_text()
    (tmp_path / "description.tex").write_text("edited")
    assert lfree("package", FIRST_RELEASE, "--for", "maxsat", "--out", tmp_path).code == 2
    assert (tmp_path / "description.tex").read_text() == "edited"
    assert lfree("package", FIRST_RELEASE, "--for", "maxsat", "--out", tmp_path, "--force").code == 0


def test_a_damaged_suite_or_an_unknown_competition_is_refused(suite, tmp_path):
    with pytest.raises(InputError, match="choose from"):
        package(suite.folder, competition="pace", out=tmp_path)
    copy = shutil.copytree(suite.folder, tmp_path / "copy")
    next(copy.glob("exports/wcnf/*")).write_text("h 1 0\n")
    with pytest.raises(InputError, match="missing or changed"):
        package(copy, competition="maxsat", out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
