"""The manual's examples run, in the order of each page, in an empty folder.

A `sh` block goes to bash; a line that should fail says so in a comment, as in `# exit code 1`.
The `python` blocks of a page share their names, and one with `>>>` prompts is a doctest.
An `output` block is what the `sh` block before it prints, where `...` stands for anything.
A block with `title="NAME"` is written to that file. Any other block is only shown.
"""

import doctest
import importlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from lfree_bench.cli.app import build_app
from lfree_bench.model.limits import LIMITS

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
WITH_DOCTESTS = [path for path in sorted(ROOT.glob("lfree_bench/**/*.py")) if ">>> " in path.read_text()]
COMMANDS = sorted(typer.main.get_command(build_app()).commands)
HEAVY = {"numba", "llvmlite", "numpy", "pandas", "matplotlib", "networkx", "dask"}
SOLVERS = {"ortools", "pysat", "pysolvers", "pyganak", "pyapproxmc"}

LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r'^( *)```(\w*)(?: +title="([^"]+)")? *\n(.*?)^\1```$', re.MULTILINE | re.DOTALL)
SET_UP = re.compile(r"^(?:make|git|(?:\S*python3? -m |\S*/)?pip|cd lfree-bench|\S+ \S+/activate)\b.*", re.M)
FAILING = re.compile(r"^(.*\S) +#.*\bexit code ([1-9][0-9]*).*", re.MULTILINE)


def run_shell(code):
    script = FAILING.sub(r'status=0; \1 || status=$?; test "$status" = \2', SET_UP.sub("", code))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-euxo", "pipefail", "-c", script],
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def run_doctest(test):
    report = []
    runner = doctest.DocTestRunner(optionflags=LOOSELY)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)


def run_page(text, name):
    names, printed = {"__name__": "__main__"}, ""
    for block in BLOCK.finditer(text):
        indent, language, title, code = block.groups()
        code = re.sub(f"(?m)^{indent}", "", code)
        line = text.count("\n", 0, block.start(4))
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(code, encoding="utf-8")
        elif language == "sh":
            printed = run_shell(code)
        elif language == "output":
            assert doctest.OutputChecker().check_output(code, printed, LOOSELY), printed
        elif language in ("python", "pycon") and ">>> " in code:
            test = doctest.DocTestParser().get_doctest(code, names, name, name, line)
            run_doctest(test)
            names |= test.globs
        elif language == "python":
            exec(compile("\n" * line + code, name, "exec"), names)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=() if page.parent == ROOT else pytest.mark.slow)
        for page in PAGES
    ],
)
def test_the_examples_of_a_page_run(page):
    run_page(page.read_text(encoding="utf-8"), str(page))


@pytest.mark.parametrize(
    "block",
    [
        "sh\nfalse\ntrue",
        "sh\nfalse | cat",
        "sh\ntrue  # exit code 1",
        "python\nassert 0",
        "python\n>>> 1\n2",
        "sh\necho 1\n```\n```output\n2",
    ],
)
def test_a_broken_example_is_noticed(block):
    with pytest.raises(AssertionError):
        run_page(f"```{block}\n```\n", "page")


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    prose = re.sub("`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", prose):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (path, anchor)


def test_the_architecture_page_names_every_folder():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    folders = {path.parent.name for path in ROOT.glob("lfree_bench/*/**/__init__.py")}
    assert sorted(name for name in folders if not re.search(f"[`/]{name}[`/]", page)) == []


@pytest.mark.parametrize("path", WITH_DOCTESTS, ids=lambda path: str(path.relative_to(ROOT)))
def test_the_examples_in_docstrings_run(path):
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for test in doctest.DocTestFinder().find(importlib.import_module(name)):
        run_doctest(test)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_opens_with_an_example(lfree, command):
    shown = lfree(command, "--help")
    usage, opening, *_ = shown.out.split("\n\n")
    assert shown.code == 0 and usage.startswith("Usage:")
    assert opening.split()[:3] == ["Example:", "lfree", command]


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "lfree_bench", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = set(re.findall(r"\| +(\w+)", done.stderr))
    assert "Example: lfree" in done.stdout and "typer" in imported
    assert imported & (HEAVY | SOLVERS) == set()


def test_the_table_of_limits_is_current():
    page = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    rows = [f"| `{name}` | {limit.default:,} | {limit.unit} |" for name, limit in LIMITS.items()]
    assert [row for row in rows if row not in page] == []


def test_help_groups_every_command_by_use_with_solve_first(lfree):
    shown = lfree("--help").out
    listed = re.findall(r"(?m)^  ([a-z][-a-z]+)  ", shown)
    assert listed[0] == "solve" and sorted(listed) == COMMANDS
    assert "Compare solvers:" in shown and "Other commands" not in shown
