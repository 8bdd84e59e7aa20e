"""Matrix Market coordinate files: each entry that is not zero is an edge."""

import re

import networkx as nx

from lfree_bench.formats.graphs.building import GraphBuilder, GraphFile, entry_value
from lfree_bench.model.typography import quoted

_COMMENTED_SIZE = re.compile(r"^[ \t]*+%[ \t]*+([0-9]++)[ \t]++(\1)[ \t]++([0-9]++)[ \t]*+$", re.MULTILINE)


def recognises(file: GraphFile) -> bool:
    return bool(re.match(r"\s*+%%?MatrixMarket", file.text, re.IGNORECASE))


def read(file: GraphFile) -> list[nx.Graph]:
    number, banner = next(file.lines())
    traits = banner.lower().split()
    if "coordinate" not in traits:
        raise file.error(number, "only Matrix Market files of the coordinate kind are read")
    entries = file.lines("%")
    number, line = next(entries, (number, ""))
    sizes = line.split()
    # Some collections turn the size line into a comment, so that the file doubles as an edge list.
    is_size = len(sizes) == 3 and sizes[0] == sizes[1]
    if not is_size and (commented := _COMMENTED_SIZE.search(file.text)):
        sizes, entries = list(commented.groups()), file.lines("%")
    if len(sizes) != 3:
        raise file.error(number, f"expected the size line 'ROWS COLUMNS ENTRIES', not {quoted(line)}")
    order, columns, size = file.numbers(number, sizes)
    if order != columns:
        raise file.error(number, f"the matrix is {order} by {columns}; that of a graph is square")

    builder = GraphBuilder.numbered(file.source, order)
    builder.directed = "general" in traits
    widths = (2, 3) if "pattern" in traits else (4,) if "complex" in traits else (3,)
    listed = 0
    for number, line in entries:
        words = line.split()
        if len(words) not in widths:
            raise file.error(number, f"expected an entry of {widths[0]} numbers, not {quoted(line)}")
        u, v = file.numbers(number, words[:2])
        if len(words) == 2 or any(entry_value(file, number, word) for word in words[2:]):
            builder.add_edge(u, v, number)
        builder.weighted |= len(words) > 2
        listed += 1
    if listed != size:
        raise file.error(None, f"truncated or damaged: {size:,} entries are declared and {listed:,} listed")
    if "pattern" in traits:
        file.warn_if_cut(order)
    return [builder.finish()]
