"""An adjacency matrix of zeros and ones, with no labels. Vertices are numbered from 1."""

import re
from itertools import islice

import networkx as nx

from lfree_bench.formats.graphs.building import GraphBuilder, GraphFile

_ROW = re.compile(r"(?:[01](?:\.0+(?:e\+00)?)?(?:[\s,;]++|$)){2,}+")
_ENTRY = re.compile(r"([01])[^\s,;]*")


def recognises(file: GraphFile) -> bool:
    """Two columns are an edge list under either reading. `0 1 1` alone is one weighted edge."""
    head = [line for _, line in islice(file.lines("#", "%"), 5)]
    return (
        len(head) > 1 and all(_ROW.fullmatch(row) and _ENTRY.findall(row)[2:] for row in head[:3])
    ) or _is_tiny_matrix(head)


def _is_tiny_matrix(lines: list[str]) -> bool:
    """Three weighted rows, perhaps below a header, also pass for three edges; two rows of zeros for loops."""
    try:
        rows = [[float(word) for word in re.split(r"[\s,;]+", line)] for line in lines[-3:]]
    except ValueError:
        return False
    if len(lines) > 4 or {len(row) for row in rows} != {len(rows)}:
        return False
    symmetric = all(
        x == (rows[j][i] if i != j else 0) for i, row in enumerate(rows) for j, x in enumerate(row)
    )
    return symmetric and (len(rows) == 3 or rows == [[0, 0], [0, 0]])


def read(file: GraphFile) -> list[nx.Graph]:
    order = sum(1 for _ in file.lines("#", "%"))
    builder = GraphBuilder.numbered(file.source, order)
    ones = 0
    for row, (number, line) in enumerate(file.lines("#", "%"), 1):
        entries = "".join(_ENTRY.findall(line))
        if not _ROW.fullmatch(line) or len(entries) != order:
            raise file.error(number, f"a matrix of {order:,} rows needs as many zeros and ones in each")
        for one in re.finditer("1", entries):
            builder.add_edge(row, one.end())
            ones += 1
    builder.directed = ones != 2 * builder.size + len(builder.loops)
    return [builder.finish()]
