"""Imports run one way. That is also what keeps a back end blind to the graph behind an instance."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1] / "lfree_bench"
LAYERS = [
    *("version", "errors", "model", "runtime", "verifier", "graph_solvers", "solution_finder", "formats"),
    *("search", "backends", "confirmation", "reductions", "checks", "suites", "competition", "reports"),
    *("api", "__init__", "cli", "__main__"),
]
FILES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(PACKAGE.rglob("*.py"))
}


def imported_by(path):
    """Our modules that a file imports anywhere, inside functions too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        for name in names:
            package, _, inner = name.partition(".")
            if package == "lfree_bench":
                yield inner if inner in FILES else inner.rpartition(".")[0] or "__init__"


@pytest.fixture(scope="module")
def imports():
    return {module: set(imported_by(path)) for module, path in FILES.items()}


def height(module):
    return LAYERS.index(module.partition(".")[0])


def test_every_folder_is_a_layer():
    assert {module.partition(".")[0] for module in FILES} == set(LAYERS)


def test_no_layer_imports_a_higher_one(imports):
    assert "model.equation" in imports["model.problem"]
    assert [(low, high) for low, used in imports.items() for high in used if height(high) > height(low)] == []


def test_no_modules_import_each_other_in_a_cycle(imports):
    assert set(TopologicalSorter(imports).static_order()) == set(FILES)


def test_the_graph_solvers_share_nothing_with_the_solvers_of_sets(imports):
    inside = {module for module in FILES if module.startswith("graph_solvers")}
    used = {other for module in inside for other in imports[module]} - inside
    assert used == {"errors", "model.graph", "model.limits", "runtime.control"}
    users = {module.partition(".")[0] for module in FILES if imports[module] & inside}
    assert users.isdisjoint({"solution_finder", "search", "backends"})


def test_library_adapters_know_neither_the_engine_nor_the_race(imports):
    used = {other for module in FILES if module.startswith("backends.libraries") for other in imports[module]}
    assert {other for other in used if other.count(".") == 1 and other.startswith("backends.")} <= {
        "backends.interface",
        "backends.libraries",
    }


def test_no_two_modules_share_a_name():
    """A command is named after the part of the API that it wraps, and every registry is called one."""
    names = Counter(path.stem for module, path in FILES.items() if not module.startswith("cli.commands."))
    assert {name for name, number in names.items() if number > 1} == {"__init__", "registry"}


def test_the_reference_search_uses_nothing_of_the_search_that_it_confirms(imports):
    assert imports["confirmation.reference_search"] == {
        "model.hypergraph",
        "runtime.compiled",
        "runtime.control",
    }


def test_the_proof_verifier_shares_nothing_with_what_writes_the_proofs(imports):
    inside = {module for module in FILES if module.startswith("verifier")}
    assert {other for module in inside for other in imports[module]} - inside <= {"errors"}
