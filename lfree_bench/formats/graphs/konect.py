"""KONECT: `% FORMAT WEIGHTS`, perhaps `% EDGES LEFT RIGHT`, then `U V [WEIGHT [TIME]]` on each line.

The format `bip` numbers each of its two sides from 1, so its vertices are named L1, L2, ... and R1, R2, ...
"""

import re
from itertools import dropwhile, takewhile

import networkx as nx

from lfree_bench.formats.graphs.building import GraphBuilder, GraphFile, entry_value, warn_of_gaps
from lfree_bench.model.limits import limit, require_within
from lfree_bench.model.typography import quoted

_WORD = re.compile(r'[^\s,;"%]+')
_BANNER = re.compile(
    r"%++\s*+(?:a?sym|bip)(?:[\s,;]++\w*(?:weighted|signed|positive|dynamic))?[\s,;]*+", re.IGNORECASE
)


def _opening(file: GraphFile) -> list[tuple[int, list[str]]]:
    """The words of the comments from the one that names the format on."""
    comments = takewhile(lambda line: line[1].startswith(("%", "#")), file.lines())
    wanted = dropwhile(lambda line: not _BANNER.fullmatch(line[1]), comments)
    return [(number, _WORD.findall(line.lower())) for number, line in wanted]


def recognises(file: GraphFile) -> bool:
    return bool(_opening(file))


def read(file: GraphFile) -> list[nx.Graph]:
    (_, (kind, *weights)), *comments = _opening(file)
    edges, weighted, most = [], False, 2 * limit("edges")
    for number, line in file.lines("%", "#"):
        if not (words := _WORD.findall(line)):
            continue
        if not 2 <= len(words) <= 4:
            raise file.error(
                number, f"expected two vertices, at most a weight and a time, not {quoted(line)}"
            )
        if words[2:] and entry_value(file, number, words[2]) < 0 and weights == ["dynamic"]:
            raise file.error(number, "an edge is removed here, so the file holds a history, not one graph")
        weighted |= len(words) > 2
        edges.append((number, *file.numbers(number, words[:2])))
        if len(edges) > most:
            require_within("edges", len(edges), file.source)

    two_sided = kind == "bip"
    sides = [{u for _, u, _ in edges}, {v for _, _, v in edges}]
    sides = sides if two_sided else [sides[0] | sides[1]]
    number, counts = comments[0] if comments else (0, [])
    if len(counts) == 3 and all(map(str.isdigit, counts)):
        size, *orders = file.numbers(number, counts)
        if len(edges) < size:
            raise file.error(None, f"truncated: {size:,} edges are declared and {len(edges):,} listed")
        orders = orders if two_sided else [max(orders)]
        require_within("vertices", sum(orders), file.source)
        file.warn_if_cut(orders[-1])
        sides = [
            set(range(0 not in side, order + (0 not in side)))
            for side, order in zip(sides, orders, strict=True)
        ]
    elif not edges:
        raise file.error(None, "there is no graph in the file")
    else:
        for side in sides:
            warn_of_gaps(file, side, "declare the size in a second line '% EDGES LEFT RIGHT'")

    def vertex(side: int, number: int) -> int | str:
        return f"{'LR'[side]}{number}" if two_sided else number

    builder = GraphBuilder(file.source, (vertex(i, v) for i, side in enumerate(sides) for v in sorted(side)))
    builder.directed, builder.weighted = kind == "asym", weighted
    for number, u, v in edges:
        builder.add_edge(vertex(0, u), vertex(1, v), number)
    return [builder.finish()]
