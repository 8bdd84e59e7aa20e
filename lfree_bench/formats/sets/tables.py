"""A set as one column of a table."""

import logging
import re
from dataclasses import dataclass

from lfree_bench.errors import InputError
from lfree_bench.formats.cells import INDEX_NAMES, LOST_VALUE, SUMMARY
from lfree_bench.formats.lines import Line, find_delimiter, split_cells
from lfree_bench.formats.numerals import parse_integer
from lfree_bench.model.typography import quoted

log = logging.getLogger(__name__)

_SEARCHED = 20  # lines in which to look for the header, and for a total
_NUMERIC = re.compile(r"[+-]?[0-9][-+0-9.,'_eE\s]*")
_LABEL_NAMES = {*INDEX_NAMES, "name", "label", "key", "item", "note", "comment"}
_SET_NAMES = ({"element", "elements", "member", "members", "set", "a(n)"}, {"value", "values"})


@dataclass(frozen=True)
class Table:
    titles: list[Line]
    header: list[str]  # blank names if the file has none
    rows: list[Line]
    delimiter: str | None


def find_table(lines: list[Line], source: str, column: str | None) -> Table | None:
    """A header of several cells above rows of numbers; with a `column` to read, any rows at all."""
    sample = [line for _, line in lines[-2:]]
    delimiter = find_delimiter(sample) or (find_delimiter(sample[-1:]) if column else None)
    if delimiter is None and len(lines) > 2:  # so that a damaged last row is reported as such
        delimiter = find_delimiter([line for _, line in lines[:2]])
    if delimiter is None and column is None:
        return None
    head = [split_cells(line, delimiter, f"{source}, line {number}") for number, line in lines[:_SEARCHED]]
    numeric = [any(map(_NUMERIC.fullmatch, cells)) for cells in head]
    # pandas heads an unnamed column with 0, above an index that starts at 0.
    if len(head) > 1 and head[0] == ["", "0"] and head[1][0] == "0":
        numeric[0] = False
    if not any(numeric):
        return None
    first = _first_row(head, numeric.index(True), lines)
    if first and len(head[first - 1]) == len(head[first]) and _is_header(head[first - 1], head[first]):
        return Table(lines[: first - 1], head[first - 1], lines[first:], delimiter)
    return Table(lines[:first], [""] * len(head[first]), lines[first:], delimiter) if column else None


def _first_row(head: list[list[str]], numeric: int, lines: list[Line]) -> int:
    """Rows that have lost their numbers may stand above the first `numeric` one. They are no header."""
    width = len(head[numeric])
    places = [i for i, cell in enumerate(head[numeric]) if _NUMERIC.fullmatch(cell)]
    first = numeric
    for row in reversed(range(numeric)):
        cells = head[row]
        if len(cells) != width or any(name.lower() in names for name in cells for names in _SET_NAMES):
            break
        values = [cells[i] for i in places]
        headers = [i for i in range(row) if len(head[i]) == width and all(head[i][1:])]
        if not any(values):
            is_data = bool(headers)
        elif all(LOST_VALUE.fullmatch(value) for value in values if value):
            is_data = True
        else:  # any word may stand for a lost number; a title, though, has a gap below or spaces after commas
            (above, title), (number, line) = lines[row - 1], lines[row]
            is_data = row - 1 in headers and above + 1 == number and (", " in line or ", " not in title)
            is_data &= any(
                cell.lower() not in _LABEL_NAMES for i, cell in enumerate(cells) if i not in places
            )
        if not is_data:
            break
        first = row
    return first


def _is_header(names: list[str], cells: list[str]) -> bool:
    """Only an index goes without a name. A spreadsheet pads a title with empty cells."""
    return all(name or not cell for name, cell in zip(names[1:], cells[1:], strict=True))


def read_column(table: Table, source: str, column: str | None) -> list[int]:
    columns: list[list[str]] = [[] for _ in table.header]
    for number, line in table.rows:
        cells = split_cells(line, table.delimiter, f"{source}, line {number}")
        if len(cells) != len(columns):
            raise InputError(f"{source}, line {number}: expected {len(columns)} cells but found {len(cells)}")
        for cell, kept in zip(cells, columns, strict=True):
            kept.append(cell)
    chosen = _named_column(table, source, column) if column else _evident_column(table, columns, source)
    for cells in columns:
        for (number, _), cell in zip(table.rows[-_SEARCHED:], cells[-_SEARCHED:], strict=True):
            if SUMMARY.fullmatch(cell):
                raise InputError(
                    f"{source}, line {number}: the row {quoted(cell)} may be a summary; delete or rename it"
                )
    if blanks := columns[chosen].count(""):
        line_number = table.rows[columns[chosen].index("")][0]
        log.warning("%s, line %d: skipping an empty cell (%d in all)", source, line_number, blanks)
    numbered = zip(table.rows, columns[chosen], strict=True)
    return [read_cell(cell, f"{source}, line {number}") for (number, _), cell in numbered if cell]


def read_cell(cell: str, where: str) -> int:
    """A cell holds one number, so a comma or space inside it is not a separator."""
    cell = cell.strip()
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}(?:(?:,[0-9]{3}){2,}|(?:[\u00a0\u2009\u202f][0-9]{3})+)", cell):
        cell = re.sub(r"[,\s]", "", cell)
    elif re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", cell):
        raise InputError(
            f"{where}: {quoted(cell)} may have a decimal comma or a thousands separator; "
            "write it with digits alone"
        )
    elif re.fullmatch(r"[+-]?[0-9]+,0+", cell):
        cell = cell.replace(",", ".")
    return parse_integer(cell, where)


def _named_column(table: Table, source: str, column: str) -> int:
    matches = [i for i, name in enumerate(table.header) if name.lower() == column.lower()]
    if len(matches) == 1:
        return matches[0]
    if column in [str(i + 1) for i in range(len(table.header))]:
        return int(column) - 1
    raise InputError(
        f"{source} has no single column {quoted(column)}; give a heading or a number 1..{len(table.header)}"
    )


def _evident_column(table: Table, columns: list[list[str]], source: str) -> int:
    """The column named as the set, or else the only one of numbers that is not an index."""
    names = [name.lower() for name in table.header]
    choices = [i for i, cells in enumerate(columns) if any(map(_NUMERIC.fullmatch, cells))]
    for wanted in _SET_NAMES:
        if named := [i for i, name in enumerate(names) if name in wanted]:
            choices = named
            break
    if len(choices) > 1:
        choices = [i for i in choices if not (names[i] in INDEX_NAMES and _counts_up(columns[i]))] or choices
    if len(choices) > 1:
        listed = ", ".join(quoted(table.header[i]) for i in choices[:5])
        raise InputError(
            f"{source}, line {table.rows[0][0]}: any of the columns {listed} may be the set; "
            f"choose one by heading or number, as in FILE:{choices[-1] + 1}"
        )
    log.warning("%s: reading the column %s", source, quoted(table.header[choices[0]]))
    return choices[0]


def _counts_up(cells: list[str]) -> bool:
    if not re.fullmatch("-?[0-9]{1,18}", cells[0]):
        return False
    return all(cell == str(index) for index, cell in enumerate(cells, int(cells[0])))
