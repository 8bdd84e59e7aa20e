"""The table inside an edge list: its delimiter, and the two columns that hold the ends."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from lfree_bench.formats.cells import CELL_ERROR, SUMMARY
from lfree_bench.formats.graphs.building import WEIGHT, GraphFile
from lfree_bench.formats.graphs.edge_headings import WEIGHT_NAMES, commented_header, read_headings
from lfree_bench.formats.lines import Line, find_delimiter, numbered_lines, split_cells
from lfree_bench.model.limits import limit, require_within
from lfree_bench.model.typography import plain_signs, quoted

Row = tuple[int, str, str]  # the line and the two ends; an isolated vertex has "" for the second
ADD_HEADER = "put the line 'source target' above the edges"

_HEAD = 200  # lines from which the layout is judged
_COMMENT = re.compile(rf"(?!{CELL_ERROR})#|%|//|sep=|```")
_PAIR = re.compile(r"\(([^(),]+,[^(),]+)\),?")  # an edge as Python prints it


@dataclass
class EdgeRows:
    rows: list[Row] = field(default_factory=list)
    has_header: bool = False
    weighted: bool = False
    directed: bool = False
    first_weight: str = ""  # the third cell of the first row, which may be part of a count


def read_rows(file: GraphFile) -> EdgeRows:
    lines = _content_lines(file)
    head = list(islice(lines, _HEAD))
    if not head:
        raise file.error(None, "there is no graph in the file")
    delimiter = _delimiter([line for _, line in head])

    def cells_of(number: int, line: str) -> list[str]:
        return split_cells(line, delimiter, f"{file.source}, line {number}")

    head = commented_header(file, head, delimiter) + head
    start, header, ends = read_headings(file, head, [cells_of(*line) for line in head])
    table = EdgeRows(has_header=ends is not None)
    weights = [place for place, name in enumerate(header) if name in WEIGHT_NAMES]
    table.weighted = "weight" in header
    table.directed = bool(re.search(r"^# Directed", file.text[:1000], re.MULTILINE))
    first, second = ends or (0, 1)
    width, most = len(header), 2 * limit("edges") + limit("vertices")
    shared: dict[str, str] = {}  # one string for each vertex, however many edges it is in
    for number, line in chain(head[start:], lines):
        cells = cells_of(number, line)
        if header and line == head[start - 1][1]:
            continue  # tables that were joined repeat their header
        if header and len(cells) == 1 and first == 0:
            cells += [""] * (width - 1)
        elif not header:
            cells = _ends_and_weight(file, number, line, cells, table)
            # The first row may be a count, and an isolated vertex has no weight.
            if not table.rows and len(cells) == 3:
                table.first_weight = cells[2]
            if cells[1] and (table.rows or (len(cells) == 3 and cells[0] != cells[1])):
                width = width or len(cells)
        if (header or (cells[1] and table.rows)) and len(cells) != width:
            raise file.error(number, f"expected {width} columns, as on the lines above, not {quoted(line)}")
        if not cells[first]:
            raise file.error(number, f"the first vertex is missing in {quoted(line)}")
        table.directed |= "type" in header and cells[header.index("type")].lower() == "directed"
        u, v = cells[first], cells[second]
        if not v and any(cells[place] for place in weights) and not SUMMARY.fullmatch(u):
            raise file.error(number, f"the second vertex is missing in {quoted(line)}")
        if header and first and SUMMARY.fullmatch(cells[0]) and second:
            raise file.error(number, f"the row {quoted(cells[0])} may be a summary; delete or rename it")
        table.rows.append((number, shared.setdefault(u, u), shared.setdefault(v, v)))
        if len(table.rows) > most:
            require_within("edges", len(table.rows), file.source)
    if not table.rows:
        raise file.error(None, "there are no edges below the header")
    return table


def _content_lines(file: GraphFile) -> Iterator[Line]:
    for number, line in numbered_lines(file.text):
        bare = line.strip()
        if bare.strip(",;\t ") and not (bare[0] in "#%/s`" and _COMMENT.match(bare)):
            if bare[0] == "(" and (pair := _PAIR.fullmatch(bare)):
                line = pair[1].replace("'", "")
            # A comment needs a space on both sides of its mark, since a name may hold one.
            yield number, unicodedata.normalize("NFC", plain_signs(line.partition(" # ")[0]))


def _delimiter(lines: list[str]) -> str | None:
    """Judged on the last line that has two cells: titles come first, and isolated vertices have one."""
    for line in reversed(lines):
        bare = re.sub(r"\s\{.*\}$", "", line.strip())
        if delimiter := find_delimiter([bare]):
            mixed = delimiter == "\t" and any(
                "\t" not in row and re.fullmatch("[0-9 ]+", row) for row in lines
            )
            return None if mixed or re.fullmatch(r"\S+ +[^\s,;]+ +[0-9]+,[0-9]+", bare) else delimiter
        if len(bare.split()) > 1 and not find_delimiter(lines[:1]):
            return None
    return find_delimiter(lines[:1])


def _ends_and_weight(file: GraphFile, number: int, line: str, cells: list[str], table: EdgeRows) -> list[str]:
    """The two ends, and the weight if there is one."""
    if len(cells) == 2:
        return cells
    if len(cells) == 3 and not cells[1] and cells[2] and not SUMMARY.fullmatch(cells[0]):
        raise file.error(number, f"the second vertex is missing in {quoted(line)}")
    while len(cells) > 2 and not cells[-1]:
        cells.pop()
    if len(cells) < 3:
        return [*cells, ""][:2]
    if cells[2].startswith("{") and cells[-1].endswith("}"):  # the attributes that networkx writes
        table.weighted |= "weight" in line
        return cells[:2]
    if len(cells) > 3 or not WEIGHT.fullmatch(cells[2]):
        raise file.error(
            number,
            f"expected two vertices and at most a weight, not {quoted(line.strip())}; "
            "a wider table needs a header with the columns source and target",
        )
    table.weighted = True
    return cells
