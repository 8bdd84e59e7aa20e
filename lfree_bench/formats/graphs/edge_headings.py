"""What stands above the rows of an edge list: titles, and a header that names the columns of the ends."""

import logging
import re
from itertools import islice

from lfree_bench.formats.cells import INDEX_NAMES
from lfree_bench.formats.graphs.building import NUMBERED, GraphFile
from lfree_bench.formats.lines import Line, numbered_lines, split_cells
from lfree_bench.model.typography import quoted

log = logging.getLogger(__name__)

_MOST_TITLES = 5
_END_NAMES = (
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("from", "to"),
    ("start", "end"),
    ("tail", "head"),
    ("u", "v"),
    ("v1", "v2"),
    ("1", "2"),  # what is left of node1 and node2, id_1 and id_2, ...
    ("a", "b"),
)
WEIGHT_NAMES = {"weight", "value", "cost", "length", "distance", "count"}


def read_headings(
    file: GraphFile, head: list[Line], cells: list[list[str]]
) -> tuple[int, list[str], tuple[int, int] | None]:
    """The index of the first edge; and the header, with the columns of the ends, if it names them."""
    start, ends = _find_start(cells)
    header = [name.lower() for name in cells[start - 1]] if start else []
    if not ends and len(header) == 3 == len(cells[start]) and _ends_come_later(header):
        raise file.error(head[start - 1][0], "head the columns of the two ends with source and target")
    for number, line in head[: start - bool(ends)]:
        log.warning("%s, line %d: skipping the heading %s", file.source, number, quoted(line))
    header = header if ends else []
    if header == ["u", "v"] and head[start:] and not NUMBERED.fullmatch(cells[start][0]):
        log.warning("%s, line %d is read as a header, not as an edge", file.source, head[start - 1][0])
    if head[0][1].strip() == "0,1" and not any(re.search(r"\b0\b", line) for _, line in head[1:]):
        log.warning(
            "%s: the first row, 0,1, is read as an edge; delete it if pandas wrote it as a header",
            file.source,
        )
    return start, header, ends


def _ends_come_later(header: list[str]) -> bool:
    """Do these unknown headings show that the first two columns are not both vertices?"""
    return all(header[1:]) and bool(header[0] in {*INDEX_NAMES, "edge"} or WEIGHT_NAMES & set(header[:2]))


def commented_header(file: GraphFile, head: list[Line], delimiter: str | None) -> list[Line]:
    """A comment just above the rows that names other columns than the first two as the ends."""
    number, row = head[0]
    above = next(islice(numbered_lines(file.text), max(number - 2, 0), None))[1].strip()
    if number == 1 or not above.startswith(("#", "%")) or '"' in above:
        return []
    first = split_cells(row, delimiter, f"{file.source}, line {number}")
    heads_a_column = above[1:2] == delimiter  # of row numbers, in a spreadsheet
    for line in (above, above[1:]) if heads_a_column else (above[1:],):
        names = split_cells(line, delimiter, "")
        ends = _find_start([names, first])[1]
        if len(names) == len(first) and ends and max(ends) > 1:
            return [(number - 1, line)]
    return []


def _find_start(head: list[list[str]]) -> tuple[int, tuple[int, int] | None]:
    """The index of the first edge, and the columns of the ends if a header names them."""
    for index, cells in enumerate(head[: _MOST_TITLES + 1]):
        later = {cell for row in head[index + 1 :] if row != cells for cell in row}
        names = [re.sub(r"[\W_]|node|vertex|id", "", cell.lower()) for cell in cells]
        for pair in _END_NAMES:
            if set(pair) <= set(names):
                ends = names.index(pair[0]), names.index(pair[1])
                named = {cells[ends[0]], cells[ends[1]]}
                if _are_headings(named, later):
                    return index + 1, ends
        if any(map(NUMBERED.fullmatch, cells[:1])):
            break
    numbered = [all(NUMBERED.fullmatch(cell) for cell in cells[:2] if cell) for cells in head]
    start = numbered.index(True) if any(numbered[: _MOST_TITLES + 1]) else 0
    wordy = all(not NUMBERED.fullmatch(cells[0]) and not cells[0][:1].isdigit() for cells in head[:start])
    titles_only = all(len(cells) != 2 or not NUMBERED.fullmatch(cells[1]) for cells in head[:start])
    return (start if all(numbered[start:]) and wordy and titles_only else 0), None


def _are_headings(named: set[str], later: set[str]) -> bool:
    """Bare 1 and 2, or a and b, are vertices. So are u and v if they come again, and v1 and v2 above v3."""
    shapes = {re.sub("[0-9]+", "0", name) for name in later}
    return not any(
        re.sub("[0-9]+", "0", name) in shapes or name.lower().strip("'") in ("1", "a", "-1") for name in named
    )
