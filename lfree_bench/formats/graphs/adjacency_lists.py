"""A line for each vertex, with its neighbours: `1: 2 5` or `1 2 5`, or the form of networkx that counts them.

Such lines also pass for edges with weights. So each neighbour must have a line of its own, and where
nothing marks the format, each edge must be listed from both ends, or else each from one.
"""

import logging
import re
from collections.abc import Iterator
from itertools import islice

import networkx as nx

from lfree_bench.formats.graphs.building import GraphBuilder, GraphFile, vertex_names
from lfree_bench.model.limits import limit, require_within
from lfree_bench.model.typography import quoted

log = logging.getLogger(__name__)

Listing = tuple[int, str, list[str]]  # the line, a vertex and its neighbours

_COMMENTS = ("#", "%", "//")
_SAMPLE = 50
_WORD = re.compile(r"[^\s,;]+")
# A colon inside a name, as in GO:0008150, marks nothing.
_WITH_COLON = re.compile(r"([0-9]++|[^\s,;:]++(?=\s*+:(?!\S)))\s*+:([^:]*+)")
_COUNTED_NEIGHBOUR = re.compile(r"([^\s,;]++)[\s,;]++\{.*\}")
_NETWORKX_STAMP = re.compile(r"\s*+#.*\n# GMT \w{3} \w{3} ")


def _head(file: GraphFile) -> list[str]:
    return [line for _, line in islice(file.lines(*_COMMENTS), _SAMPLE)]


def _has_colons(head: list[str]) -> bool:
    return 2 * sum(bool(_WITH_COLON.fullmatch(line)) for line in head) > len(head)


def _is_counted(file: GraphFile) -> bool:
    """`a 2`, then `b {}` and `c {}`. With no edge at all, only the stamp of networkx tells it from a star."""
    lines = (line for _, line in file.lines(*_COMMENTS))
    for line in lines:
        if (count := _WORD.findall(line)[1:]) != ["0"]:
            return (
                len(count) == 1 and count[0].isdigit() and bool(_COUNTED_NEIGHBOUR.fullmatch(next(lines, "")))
            )
    return bool(_NETWORKX_STAMP.match(file.text))


def recognises(file: GraphFile) -> bool:
    head = _head(file)
    if not head:
        return False
    return (
        bool(_has_colons(head) or _NETWORKX_STAMP.match(file.text)) or _is_counted(file) or _is_evident(file)
    )


def _is_evident(file: GraphFile) -> bool:
    """Are these unmarked lines far more likely to be adjacency lists than edges?"""
    lists: dict[str, list[str]] = {}
    for _, vertex, neighbours in _plain(file):
        if vertex in lists or vertex in neighbours or len(set(neighbours)) < len(neighbours):
            return False
        lists[vertex] = neighbours
    arcs = {(u, v) for u, neighbours in lists.items() for v in neighbours}
    if max(map(len, lists.values()), default=0) < 2 or not all(v in lists for _, v in arcs):
        return False
    mutual = {(v, u) in arcs for u, v in arcs}
    return mutual == {True} or (mutual == {False} and set(map(len, lists.values())) != {2})


def _plain(file: GraphFile) -> Iterator[Listing]:
    for number, line in file.lines(*_COMMENTS):
        if words := _WORD.findall(line):
            yield number, words[0], words[1:]


def _with_colons(file: GraphFile) -> Iterator[Listing]:
    for number, line in file.lines(*_COMMENTS):
        if not (match := _WITH_COLON.fullmatch(line)):
            raise file.error(
                number, f"expected a vertex and its neighbours, as in '1: 2 5', not {quoted(line)}"
            )
        yield number, match[1], _WORD.findall(match[2].strip(" \t,;.").strip("[]{}"))


def _counted(file: GraphFile) -> Iterator[Listing]:
    lines = file.lines(*_COMMENTS)
    for number, line in lines:
        words = _WORD.findall(line)
        if len(words) != 2:
            raise file.error(
                number, f"expected a vertex and the number of its neighbours, not {quoted(line)}"
            )
        [count] = file.numbers(number, words[1:])
        found = [_COUNTED_NEIGHBOUR.fullmatch(below) for _, below in islice(lines, count)]
        neighbours = [match[1] for match in found if match]
        if len(neighbours) != count:
            raise file.error(number, f"{count:,} neighbours are declared and {len(neighbours):,} follow")
        yield number, words[0], neighbours


def read(file: GraphFile) -> list[nx.Graph]:
    colons = _has_colons(_head(file))
    counted = not colons and _is_counted(file)
    if not (colons or counted or _NETWORKX_STAMP.match(file.text)):
        log.warning(
            "%s: each line is read as a vertex and its neighbours, not as a weighted edge", file.source
        )
    graphs: list[list[Listing]] = []
    listed = 0
    for listing in _with_colons(file) if colons else _counted(file) if counted else _plain(file):
        # Collections put one graph after another, with a blank line between them.
        if not graphs or (listing[1] == graphs[-1][0][1] and listing[0] > graphs[-1][-1][0] + 1):
            graphs.append([])
        graphs[-1].append(listing)
        listed += len(listing[2]) + 1
        if listed > 2 * limit("edges") + limit("vertices"):
            require_within("edges", listed, file.source)
    return [_graph(file, listings, weighted=counted and "'weight'" in file.text) for listings in graphs]


def _graph(file: GraphFile, listings: list[Listing], weighted: bool) -> nx.Graph:
    vertex = vertex_names(file, [name for _, name, _ in listings])
    builder = GraphBuilder(file.source, dict.fromkeys(vertex.values()))
    for number, u, neighbours in listings:
        for v in neighbours:
            if v not in vertex:
                raise file.error(
                    number,
                    f"read as adjacency lists, the neighbour {quoted(v)} has no line of its own, "
                    "so the file is truncated or holds more than vertices",
                )
            builder.add_edge(vertex[u], vertex[v], number)
    arcs = sum(len(set(neighbours) - {u}) for _, u, neighbours in listings)
    builder.directed, builder.weighted = builder.size < arcs < 2 * builder.size, weighted
    return builder.finish()
