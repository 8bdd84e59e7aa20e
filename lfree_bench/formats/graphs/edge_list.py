"""Edge lists: two vertices on each line, apart by spaces or as CSV. A line of one is an isolated vertex."""

import logging
import re
from collections.abc import Hashable
from itertools import count, islice

import networkx as nx

from lfree_bench.formats.graphs import lookalikes
from lfree_bench.formats.graphs.building import GraphBuilder, GraphFile, vertex_numbers, warn_of_gaps
from lfree_bench.formats.graphs.edge_rows import ADD_HEADER, EdgeRows, read_rows
from lfree_bench.model.limits import require_within

log = logging.getLogger(__name__)

_STATED_SIZE = re.compile(
    r"^# *Nodes: *([0-9]{1,18}),?[ \t]+Edges: *([0-9]{1,18})", re.MULTILINE | re.IGNORECASE
)


def recognises(file: GraphFile) -> bool:
    return True


def read(file: GraphFile) -> list[nx.Graph]:
    lookalikes.refuse_other_formats(file)
    table = read_rows(file)
    rows = table.rows
    names = dict.fromkeys(name for row in rows for name in row[1:] if name)
    vertex: dict[str, Hashable]
    if numbers := vertex_numbers(file, names):
        builder = _numbered_builder(file, table, numbers)
        vertex = dict(numbers)
    else:
        lookalikes.require_plausible_names(file, table, list(names))
        vertex = {name: name for name in names}
        builder = GraphBuilder(file.source, names)
    lookalikes.require_plausible_rows(file, table)
    builder.weighted = table.weighted
    builder.directed = table.directed
    for number, u, v in rows:
        if v:
            builder.add_edge(vertex[u], vertex[v], number)
    graph = builder.finish()
    number, u, v = rows[-1] if rows else (0, "", "-")
    if not v and builder.size and (graph[vertex[u]] or not file.text.endswith("\n")):
        raise file.error(number, "the last edge has only one end, so the file seems truncated")
    lone = (row for row in rows if not row[2] and (graph[vertex[row[1]]] or not builder.size))
    if table.has_header and (row := next(lone, None)):
        log.warning("%s, line %d has no second vertex, so it is read as no edge", file.source, row[0])
    return [graph]


def _numbered_builder(file: GraphFile, table: EdgeRows, numbers: dict[str, int]) -> GraphBuilder:
    """Declare the vertices, taking a first line that counts them out of the rows."""
    rows = table.rows
    if not table.has_header:
        counts = 1 if any(v for _, _, v in rows[:2]) else 2
        used = {numbers[name] for row in rows[counts:] for name in row[1:] if name}
        order, first = numbers[rows[0][1]], 0 if 0 in used else 1
        if used and min(used) >= 0 and max(used) < first + order and _is_count(file, table, numbers, counts):
            log.warning(
                "%s, line %d is read as the size of the graph; if it is not, %s",
                *(file.source, rows[0][0], ADD_HEADER),
            )
            del rows[:counts]
            return GraphBuilder.numbered(file.source, order, first)
    used = set(numbers.values())
    stated = _STATED_SIZE.search(file.text)
    if stated and len(rows) < int(stated[2]):
        raise file.error(None, f"truncated: {int(stated[2]):,} edges are declared and {len(rows):,} listed")
    if not stated:
        warn_of_gaps(file, used, "put an isolated vertex on a line of its own")
    elif (order := int(stated[1])) < len(used):
        log.warning("%s declares %d vertices, but its edges have %d", file.source, order, len(used))
    else:  # SNAP's numbers need not be consecutive, and its isolated vertices are only counted
        require_within("vertices", order, file.source)
        unused = (number for number in count(0 if 0 in used else 1) if number not in used)
        used |= set(islice(unused, order - len(used)))
    return GraphBuilder(file.source, sorted(used))


def _is_count(file: GraphFile, table: EdgeRows, numbers: dict[str, int], counts: int) -> bool:
    """Do the first `counts` rows hold `N`, `N M`, or `N N M`, given that N bounds every later vertex?"""
    rows = table.rows
    number, first, second = rows[0]
    order, listed = numbers[first], len(rows) - counts
    if table.first_weight and first == second:  # as in Matrix Market
        return table.first_weight == str(listed)
    if table.first_weight.strip("01"):  # only flags, as in METIS, may follow `N M`
        return False
    if not second:
        return all(v for _, _, v in rows[counts:]) and (counts == 1 or numbers[rows[1][1]] == listed)
    size = numbers[second]
    if size != listed and order + 1 < size <= order * (order - 1) // 2:
        raise file.error(
            number,
            f"this seems to declare {size:,} edges but {listed:,} follow, so it is truncated or damaged; "
            f"if it is an edge, {ADD_HEADER}",
        )
    return size == listed
