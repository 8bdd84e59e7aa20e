"""Graphs from files, names and networkx, always simple and in a fixed order.

Each file format is a module with `recognises(file)` and `read(file)`, listed in `_FORMATS`.
"""

import logging
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import networkx as nx

from lfree_bench.errors import InputError
from lfree_bench.formats.graphs import (
    adjacency_lists,
    dimacs,
    dimacs_binary,
    edge_list,
    gml,
    graph6,
    graphml,
    konect,
    lgl,
    matrix,
    matrix_market,
    metis,
    named,
)
from lfree_bench.formats.graphs.building import GraphFile, simplified
from lfree_bench.model.limits import require_within
from lfree_bench.runtime.files import STANDARD_STREAM, AnyPath, describe, read_bytes

log = logging.getLogger(__name__)

# From the most distinctive to the least: nearly any text could be taken for an edge list.
_FORMATS = (
    *(dimacs_binary, matrix_market, graphml, gml, konect, dimacs, graph6),
    *(lgl, matrix, metis, adjacency_lists, edge_list),
)


@dataclass(frozen=True)
class NamedGraph:
    name: str
    graph: nx.Graph


GraphSource: TypeAlias = AnyPath | nx.Graph | NamedGraph


def load_graphs(source: GraphSource, *, complement: bool = False, seed: int = 0) -> list[NamedGraph]:
    """Every graph in a file, or the one that a name such as `cubic:60` or a networkx graph stands for."""
    graphs = _load(source, seed)
    return [_complement(graph) for graph in graphs] if complement else graphs


def load_graph(source: GraphSource, *, complement: bool = False, seed: int = 0) -> NamedGraph:
    """As `load_graphs`, where exactly one is needed. `FILE#3` picks the third of a file."""
    graphs = _load(source, seed)
    if len(graphs) > 1:
        raise InputError(f"{source} holds {len(graphs):,} graphs: choose one, as in {source}#1")
    return _complement(graphs[0]) if complement else graphs[0]


def _load(source: GraphSource, seed: int) -> list[NamedGraph]:
    if isinstance(source, NamedGraph):
        return [NamedGraph(source.name, simplified(source.graph, source.name))]
    if isinstance(source, nx.Graph):
        name = str(source.name) or "graph"
        return [NamedGraph(name, simplified(source, name))]
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a graph is a file, a name or a networkx graph, not {type(source).__name__}")
    if isinstance(source, str) and named.recognises(source):
        if os.path.isfile(source):
            log.warning("%s is read as a name; write ./%s for the file", source, source)
        return [NamedGraph(source, simplified(named.generate(source, seed), source))]
    path = os.path.expanduser(source)
    if path == STANDARD_STREAM or os.path.exists(path):
        return _read_file(path)
    if (choice := re.fullmatch(r"(.+)#([1-9][0-9]{0,8})", path)) and os.path.exists(choice[1]):
        graphs = _read_file(choice[1])
        if int(choice[2]) > len(graphs):
            raise InputError(f"{describe(choice[1])} has no graph {choice[2]}: it holds {len(graphs):,}")
        return [graphs[int(choice[2]) - 1]]
    names = "" if re.search(r"/|\.[^\W\d]", path) else f", and no graph of that name; try {named.NAMES}"
    raise InputError(f"cannot read {describe(path)}: there is no such file{names}")


def _read_file(path: str) -> list[NamedGraph]:
    file = GraphFile(describe(path), read_bytes(path))
    graphs = next(module for module in _FORMATS if module.recognises(file)).read(file)
    name = Path(file.source).name
    if len(graphs) == 1:
        return [NamedGraph(name, graphs[0])]
    return [NamedGraph(f"{name}#{number}", graph) for number, graph in enumerate(graphs, 1)]


def _complement(original: NamedGraph) -> NamedGraph:
    graph, name = original.graph, f"{original.name} (complement)"
    require_within("edges", len(graph) * (len(graph) - 1) // 2 - graph.number_of_edges(), name)
    return NamedGraph(name, nx.complement(graph))
