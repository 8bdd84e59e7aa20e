"""Families whose answers come from their construction, against brute force and RC2."""

import json
import random

import networkx as nx
import numpy as np
import pytest
from brute import free_subsets

from lfree_bench import InputError, count, generate, solve, verify, verify_suite
from lfree_bench.api.inputs import as_instance
from lfree_bench.formats.instances import read_instance
from lfree_bench.graph_solvers.graph_answers import edge_profile, independence_number
from lfree_bench.runtime.control import Control
from lfree_bench.search.structure.presolve import presolve
from lfree_bench.solution_finder.finder import build_hypergraph
from lfree_bench.suites.families.registry import FAMILIES
from lfree_bench.suites.stored.manifest import file_sha256

EQUATIONS = ["ap3", "x+y=z", "sidon", "x+y+z=0", "2x+3y=5z+1", "x+y+z=3w", "4x+6y=2z+10", "1000x+y=z+7"]
EQUATIONS += ["x+y=2z+123456789012345678901234567890", "a+b+c=2d+e", "3x+5y+7z=1000"]


def made(family, equation, **parameters):
    known = FAMILIES[family]
    defaults = {key: field.default for key, field in known.parameters.items()}
    seeded = {"random": random.Random(repr(parameters))} if known.seeded else {}
    [source] = known.build(**defaults | parameters, **seeded)
    return source.make(as_instance(equation, []).problem) if equation else source


def generate_from(text, folder, **options):
    (folder / "recipe.toml").write_text("formats = []\n[[instances]]\n" + text)
    return generate(folder / "recipe.toml", out=folder / "suite", jobs=1, **options)


@pytest.mark.parametrize("equation", EQUATIONS)
def test_the_planted_optimum_is_that_of_brute_force_and_of_rc2(equation):
    for n in (1, 2, 3, 7, 8, 29):
        planted = made("planted", equation, n=n)
        assert len(planted.problem.elements) == n and verify(planted.problem.on(planted.largest))
        best = (
            max(map(len, free_subsets(planted.problem)))
            if n < 9
            else solve(planted.problem, backend="rc2").size
        )
        assert len(planted.largest) == best == n - len(planted.disjoint_solutions)


@pytest.mark.parametrize(("equation", "n"), [("ap3", 600), ("x+y=z+1", 450), ("sidon", 200)])
def test_neither_presolve_nor_degrees_give_the_planted_set_away(equation, n):
    planted = made("planted", equation, n=n)
    hypergraph, inside = build_hypergraph(planted.problem), np.isin(planted.problem.elements, planted.largest)
    degrees = hypergraph.degrees()
    assert (degrees >= 2).mean() >= 0.9
    assert degrees[~inside].mean() == pytest.approx(degrees[inside].mean(), rel=0.03)
    assert presolve(hypergraph, Control()).core.order > 0.8 * n


def test_a_planted_optimum_is_proved_with_no_solver_and_a_forged_bound_is_not(tmp_path, lfree):
    table = 'family = "planted"\nequation = "ap3"\nn = 61\ntask = ["max", "decide"]'
    suite = generate_from(table, tmp_path, blind=tmp_path / "blind")
    entry = suite.instances[0]
    assert (entry.answer, entry.cost, entry.elements, entry.answer_source) == (41, 20, 61, "planted")
    assert "3 answers proved with no solver" in lfree("verify-suite", suite.folder).out
    assert "cost" not in (tmp_path / "blind" / "manifest.json").read_text()

    path, manifest = suite.file(entry.witness), suite.file("manifest.json")
    witness = json.loads(path.read_text())
    first, second, *rest = witness["disjoint_solutions"]
    forgeries = {
        "not disjoint": [first, first, *rest],
        "does not solve": [[*first[:2], second[2]], [*second[:2], first[2]], *rest],
        "allow 42": [first, *rest],
    }
    for fault, solutions in forgeries.items():
        digest = file_sha256(path)
        path.write_text(json.dumps(witness | {"disjoint_solutions": solutions}))
        manifest.write_text(manifest.read_text().replace(digest, file_sha256(path), 1))
        found = verify_suite(suite.folder)
        assert found.proved == 2 and len(found.faults) == 1 and fault in found.faults[0]


@pytest.mark.parametrize(
    "table",
    [
        'family = "planted"\nequation = "x=2y"',
        'family = "planted"\nequation = "ap4"',
        'family = "planted"\nequation = "ap3"\nmodulus = 7',
        'family = "planted"\nequation = "x+y=z (mod 9)"',
        'family = "cyclic"\nequation = "ap3"\nmodulus = 7',
        'family = "singer"\nequation = "ap3"',
        'family = "blow-up"\nequation = "x+y=z+1"\ntask = "count"\nreduction = "max"',
    ],
)
def test_an_equation_that_a_family_does_not_cover_is_refused_before_anything_is_written(tmp_path, table):
    with pytest.raises(InputError):
        generate_from(f"n = 9\n{table}", tmp_path)
    assert not (tmp_path / "suite").exists()


def test_the_theorem_on_sum_free_sets_of_residues_agrees_with_search():
    for n in range(1, 37):
        group = made("cyclic", "z=x+y", n=n)
        assert verify(group.problem.on(group.largest))
        assert len(group.largest) == solve(group.problem, backend="rc2").size
    assert [made("cyclic", other, n=9).largest for other in ("ap3", "x+y=z+1", ["x+y=z", "x=3y"])] == [
        None
    ] * 3


def test_singer_sets_are_as_large_as_search_finds():
    for n, q in [(1, 2), (3, 3), (4, 4), (6, 7), (8, 8), (9, 9), (24, 25)]:
        plane = made("singer", "sidon", n=n)
        assert (plane.problem.modulus, len(plane.largest)) == (q * q + q + 1, q + 1)
        assert verify(plane.problem.on(plane.largest))
        assert q > 4 or solve(plane.problem, backend="rc2").size == q + 1


def test_the_formulas_of_a_blow_up_agree_with_the_graph_solvers():
    for n, parts in [(1, 1), (3, 5), (9, 2), (11, 4), (12, 6)]:
        source = made("blow-up", None, n=n, parts=parts, p=0.6)
        graph = source.graph()
        assert source.edge_profile() == edge_profile(graph)
        assert len(source.planted) == independence_number(graph) and nx.is_empty(
            graph.subgraph(source.planted)
        )


def test_the_count_of_a_max_reduction_follows_from_the_graph(tmp_path):
    equations = '["x+y=z", "ap3", "sidon", "x+y+z=3w"]'
    table = f'family = "blow-up"\nn = 6\nparts = 3\nequation = {equations}\ntask = "count"\nreduction = "max"'
    suite = generate_from(table, tmp_path)
    for entry in suite.instances:
        assert entry.answer_source.startswith("theorem")
        assert entry.answer == count(read_instance(suite.file(entry.path)), backend="search").count
