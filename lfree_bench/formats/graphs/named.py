"""Graphs by name, such as `petersen`, `grid:3x4` or `gnp:50:0.1`. Vertices are numbered from 0."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import networkx as nx

from lfree_bench.errors import InputError
from lfree_bench.model.limits import require_within
from lfree_bench.model.parsing import parse_proportion
from lfree_bench.model.typography import quoted

_FIXED: dict[str, Callable[[], nx.Graph]] = {
    "bull": nx.bull_graph,
    "chvatal": nx.chvatal_graph,
    "cube": nx.cubical_graph,
    "desargues": nx.desargues_graph,
    "diamond": nx.diamond_graph,
    "dodecahedron": nx.dodecahedral_graph,
    "frucht": nx.frucht_graph,
    "grotzsch": lambda: nx.mycielski_graph(4),
    "heawood": nx.heawood_graph,
    "hoffman-singleton": nx.hoffman_singleton_graph,
    "house": nx.house_graph,
    "icosahedron": nx.icosahedral_graph,
    "karate": lambda: _unweighted(nx.karate_club_graph()),
    "moebius-kantor": nx.moebius_kantor_graph,
    "octahedron": nx.octahedral_graph,
    "pappus": nx.pappus_graph,
    "petersen": nx.petersen_graph,
    "tetrahedron": nx.tetrahedral_graph,
    "triangle": lambda: nx.complete_graph(3),
    "tutte": nx.tutte_graph,
}


@dataclass(frozen=True)
class _Family:
    """`size` gives the vertices and edges before anything is built. A random `build` also takes the seed."""

    parameters: str
    size: Callable[..., tuple[int, int | Fraction]]
    build: Callable[..., nx.Graph]
    condition: str = ""
    holds: Callable[..., bool] = lambda *_: True
    random: bool = False


def _pairs(n: int) -> int:
    return n * (n - 1) // 2


def _unweighted(graph: nx.Graph) -> nx.Graph:
    for *_, attributes in graph.edges(data=True):
        attributes.clear()
    return graph


def _regular(n: int, degree: int, seed: int) -> nx.Graph:
    """The pairing model almost never succeeds at a high degree, so those are built as complements."""
    if 2 * degree < n:
        return nx.random_regular_graph(degree, n, seed=seed)
    return nx.complement(nx.random_regular_graph(n - 1 - degree, n, seed=seed))


_FAMILIES = {
    "bipartite": _Family("AxB", lambda a, b: (a + b, a * b), nx.complete_bipartite_graph),
    "complete": _Family("N", lambda n: (n, _pairs(n)), nx.complete_graph),
    "cycle": _Family("N", lambda n: (n, n), nx.cycle_graph, "N >= 3", lambda n: n >= 3),
    "empty": _Family("N", lambda n: (n, 0), nx.empty_graph),
    "grid": _Family("AxB", lambda a, b: (max(a * b, a, b), 2 * a * b - a - b), nx.grid_2d_graph),
    "hypercube": _Family(
        "D", lambda d: (2**d, d * 2**d // 2), nx.hypercube_graph, "1 <= D <= 60", lambda d: 1 <= d <= 60
    ),
    "path": _Family("N", lambda n: (n, n - 1), nx.path_graph),
    "prism": _Family("N", lambda n: (2 * n, 3 * n), nx.circular_ladder_graph, "N >= 3", lambda n: n >= 3),
    "star": _Family("N", lambda n: (n + 1, n), nx.star_graph),
    "wheel": _Family("N", lambda n: (n, 2 * n - 2), nx.wheel_graph, "N >= 4", lambda n: n >= 4),
    "cubic": _Family(
        "N",
        lambda n: (n, 3 * n // 2),
        lambda n, seed: _regular(n, 3, seed),
        "an even N >= 4",
        lambda n: n >= 4 and n % 2 == 0,
        random=True,
    ),
    "regular": _Family(
        "N:D",
        lambda n, d: (n, n * d // 2),
        _regular,
        "D < N, and N or D even",
        lambda n, d: d < n and n * d % 2 == 0,
        random=True,
    ),
    "gnp": _Family(
        "N:P",
        lambda n, p: (n, p * _pairs(n)),
        lambda n, p, seed: nx.fast_gnp_random_graph(n, float(p) if p > 1e-15 else 0, seed=seed),
        random=True,
    ),
    "gnm": _Family(
        "N:M",
        lambda n, m: (n, m),
        nx.gnm_random_graph,
        "M <= N(N-1)/2",
        lambda n, m: m <= _pairs(n),
        random=True,
    ),
    "tree": _Family(
        "N", lambda n: (n, n - 1), nx.random_labeled_tree, "N >= 1", lambda n: n >= 1, random=True
    ),
}
NAMES = ", ".join([*_FIXED, *(f"{name}:{family.parameters}" for name, family in _FAMILIES.items())])


def recognises(text: str) -> bool:
    name, colon, _ = text.lower().partition(":")
    return name in _FAMILIES if colon else name in _FIXED


def size(text: str) -> tuple[int, int | Fraction] | None:
    """The vertices and edges that a family's name fixes. A Fraction is the mean of a random number."""
    name, _, given = text.lower().partition(":")
    family = _FAMILIES.get(name)
    values = _read_parameters(family, given) if family else None
    return family.size(*values) if family and values and family.holds(*values) else None


def generate(text: str, seed: int) -> nx.Graph:
    name, _, given = text.lower().partition(":")
    if name in _FIXED:
        return _renumbered(_FIXED[name]())
    family = _FAMILIES[name]
    values = _read_parameters(family, given)
    if values is None or not family.holds(*values):
        condition = f" with {family.condition}" if family.condition else ""
        raise InputError(f"cannot make the graph {quoted(text)}: write {name}:{family.parameters}{condition}")
    vertices, edges = family.size(*values)
    require_within("vertices", vertices, text)
    require_within("edges", int(edges), text)
    return _renumbered(family.build(*values, seed=seed) if family.random else family.build(*values))


def _read_parameters(family: _Family, given: str) -> list[Any] | None:
    letters, words = re.split("[:x]", family.parameters), re.split("[:x]", given)
    if len(letters) != len(words):
        return None
    pairs = list(zip(letters, words, strict=True))
    if not all(letter == "P" or re.fullmatch("[0-9]{1,30}", word) for letter, word in pairs):
        return None
    return [parse_proportion(word) if letter == "P" else int(word) for letter, word in pairs]


def _renumbered(graph: nx.Graph) -> nx.Graph:
    number = {vertex: place for place, vertex in enumerate(sorted(graph))}
    renumbered = nx.empty_graph(len(number))
    renumbered.add_edges_from((number[u], number[v]) for u, v in graph.edges)
    return renumbered
