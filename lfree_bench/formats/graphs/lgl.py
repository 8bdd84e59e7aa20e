"""The Large Graph Layout format: `# VERTEX`, then a line for each neighbour, perhaps with a weight.

With weights it is also an edge list with comments, and only the extension .lgl can tell the two apart.
"""

import logging
import re

import networkx as nx

from lfree_bench.formats.graphs.building import NUMBERED, WEIGHT, GraphBuilder, GraphFile, vertex_names
from lfree_bench.model.typography import quoted

log = logging.getLogger(__name__)

_VERTEX = re.compile(r"#\s+(\S+)")
Section = tuple[str, dict[str, tuple[int, bool]]]  # a vertex; each neighbour's line, and if it has a weight


def _sections(file: GraphFile) -> list[Section] | int:
    """The sections, or the number of the first line that cannot be LGL."""
    sections: list[Section] = []
    is_named_lgl = file.suffix == ".lgl"
    for number, line in file.lines():
        name, *weight = line.split()
        if match := _VERTEX.fullmatch(line):
            sections.append((match[1], {}))
            continue
        if not sections or name.startswith("#") or weight[1:] or not all(map(WEIGHT.fullmatch, weight)):
            return number
        vertex, listed = sections[-1]
        if not is_named_lgl and (name == vertex or name in listed or re.search("[,;|]", name)):
            return number
        listed[name] = number, bool(weight)
    return sections


def recognises(file: GraphFile) -> bool:
    if not _VERTEX.fullmatch(next(file.lines(), (0, ""))[1]):
        return False
    if file.suffix == ".lgl":
        return True
    sections = _sections(file)
    if isinstance(sections, int):
        return False
    heads = [vertex for vertex, _ in sections]
    lines = [(name, weighted) for _, listed in sections for name, (_, weighted) in listed.items()]
    if len({weighted for _, weighted in lines}) > 1:
        return False  # edges and isolated vertices
    if lines and all(NUMBERED.fullmatch(name) for name, _ in lines):
        if not any(map(NUMBERED.fullmatch, heads)):
            return False  # comments in words
        # A writer lists each edge under its lower end, so a higher number above them all is a count.
        if len(heads) == 1 and lines[0][1] and all(float(heads[0]) > float(name) for name, _ in lines):
            log.warning(
                "%s: its first line is read as a comment; if it is LGL, name it NAME.lgl", file.source
            )
            return False
    return bool(lines) or len(heads) > 1


def read(file: GraphFile) -> list[nx.Graph]:
    sections = _sections(file)
    if isinstance(sections, int):
        raise file.error(sections, "read as LGL, expected '# VERTEX', or a neighbour and at most a weight")
    vertex = vertex_names(file, [name for u, listed in sections for name in (u, *listed)])
    builder = GraphBuilder(file.source, dict.fromkeys(vertex.values()))
    for u, listed in sections:
        for v, (number, weighted) in listed.items():
            if weighted and file.suffix != ".lgl":
                raise file.error(
                    number,
                    f"this may be an edge, or in LGL a neighbour of {quoted(u)} and a weight; "
                    "delete the comments from an edge list, or give an LGL file the extension .lgl",
                )
            builder.weighted |= weighted
            builder.add_edge(vertex[u], vertex[v], number)
    return [builder.finish()]
