"""A set on several lines: is it one column, a b-file, a table, or a list that was wrapped?"""

import logging
import re
from collections import Counter
from itertools import islice, pairwise

from lfree_bench.errors import InputError
from lfree_bench.formats.cells import LOST_VALUE
from lfree_bench.formats.lines import Line, numbered_lines
from lfree_bench.formats.sets.lists import AMBIGUOUS_NUMBER, count_items, read_list
from lfree_bench.formats.sets.tables import find_table, read_cell, read_column
from lfree_bench.model.limits import limit, require_within
from lfree_bench.model.typography import quoted

log = logging.getLogger(__name__)

_MOST_TITLES = 20
_PADDING = " \t,;"
_EMPTY_ROW = re.compile(r'(?:[\s,;]|"")*+')
_WORD = re.compile(r'[^\s,;"]+')
_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}(?:[,\s][0-9]{3})*")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+")
_ONE_CELL = re.compile(r'"[^"]*"')
_FIRST_NUMBER = re.compile(r'"?(-?[0-9]{1,18})"?[\s,;]')


def read_lines(text: str, source: str, column: str | None) -> list[int]:
    filled = (line for line in numbered_lines(text) if not _EMPTY_ROW.fullmatch(line[1]))
    lines = list(islice(filled, min(limit("elements") + _MOST_TITLES, len(text)) + 1))
    require_within("elements", len(lines) - _MOST_TITLES, source)
    if lines and re.fullmatch("sep=.", lines[0][1]):  # a spreadsheet's note to itself
        del lines[0]
    if not lines:
        return []
    if table := find_table(lines, source, column):
        _report_titles(table.titles, source)
        return read_column(table, source, column)
    skipped = next((i for i, (_, line) in enumerate(lines[:_MOST_TITLES]) if not _is_title(line)), 0)
    _report_titles(lines[:skipped], source)
    rows = lines[skipped:]
    body = text.split("\n", rows[0][0] - 1)[-1]
    if len(rows) == 1 and not _ONE_CELL.fullmatch(rows[0][1].strip(_PADDING)):
        return read_list(rows[0][1], source, rows[0][0])
    if body.lstrip().startswith(("[", "{")) or _is_continued(rows):
        return read_list(body, source, rows[0][0])
    return _read_rows([(number, line.strip().strip(_PADDING)) for number, line in rows], body, source)


def _is_title(line: str) -> bool:
    """Mostly words. A first line of numbers with a slip in it must be refused, not skipped."""
    words = [word for word in _WORD.findall(line[:1000]) if not LOST_VALUE.fullmatch(word)]
    numbers = sum(word.strip("+-[]{}").isdigit() for word in words)
    return sum(word.lstrip("(%*'[")[:1].isalpha() for word in words) >= max(numbers, 1)


def _report_titles(titles: list[Line], source: str) -> None:
    for number, line in titles:
        log.warning("%s, line %d: skipping the heading %s", source, number, quoted(line.strip()))


def _is_continued(rows: list[Line]) -> bool:
    """Every line but the last ends in a comma. A spreadsheet's empty column would mark the last one too."""
    return all(line.rstrip().endswith(",") for _, line in rows[:-1]) and not rows[-1][1].rstrip().endswith(
        ","
    )


def _read_rows(rows: list[Line], body: str, source: str) -> list[int]:
    widths = [1 if _ONE_CELL.fullmatch(line) or ".." in line else count_items(line) for _, line in rows]
    if max(widths) == 1:
        if ".." in body:
            return read_list(body, source, rows[0][0])
        return [read_cell(line.strip('"'), f"{source}, line {number}") for number, line in rows]

    def refuse(row: Line, cause: str) -> InputError:
        return InputError(f"{source}, line {row[0]}: {quoted(row[1])} {cause}")

    wide = [row for row, width in zip(rows, widths, strict=True) if width > 1]
    [(usual, _)] = Counter(widths).most_common(1)
    starts = [int(match[1]) if (match := _FIRST_NUMBER.match(line)) else None for _, line in rows]
    steps = [a is not None and b == a + 1 for a, b in pairwise(starts)]
    # 1,250 then 2,500 is as likely to be thousands; a b-file proper has a space.
    grouped = all(_THOUSANDS.fullmatch(line) for _, line in rows)
    if all(steps) and set(widths) == {2} and not (grouped and re.search("[,\u00a0\u2009\u202f]", body)):
        if all(re.fullmatch(r"-?[0-9]+,0+", line) for _, line in rows):
            raise refuse(rows[0], AMBIGUOUS_NUMBER)
        log.warning("%s: the first column counts up, so it is read as an index, as in a b-file", source)
        return [read_cell(_WORD.findall(line)[-1], f"{source}, line {number}") for number, line in rows]
    if grouped and not all(
        re.search(r"[0-9][,\s][0-9]{3}[,\s][0-9]{3}[,\s][0-9]", row[1]) for row in rows[:-1]
    ):
        raise refuse(wide[0], AMBIGUOUS_NUMBER)
    if usual == 1 and (row := next((row for row in wide if _could_be_one_number(row[1])), None)):
        raise refuse(row, AMBIGUOUS_NUMBER)

    elements = read_list(body, source, rows[0][0])
    rising = all(a < b for a, b in pairwise(elements))
    indexed = 2 * sum(steps) > len(steps) or (len(rows) > 2 and any(steps) and usual == 2)
    if indexed and usual == 2:
        broken = (i for i in range(len(rows)) if widths[i] != 2 or (i and not steps[i - 1]))
        raise refuse(
            rows[next(broken, 0)], "breaks the pattern of a b-file: an index that counts up, a value"
        )
    if indexed or (len(set(widths)) == 1 and (usual == 2 or not rising)) or (usual == 2 and not rising):
        raise refuse(
            wide[0], "may be a row of a table: choose a column with FILE:2, or put { } around all the numbers"
        )
    log.warning("%s, line %d has several numbers: every number in the file is an element", source, wide[0][0])
    return elements


def _could_be_one_number(line: str) -> bool:
    return bool(_THOUSANDS.fullmatch(line) or _DECIMAL_COMMA.fullmatch(line))
