"""OEIS b-files: one `n a(n)` pair on each line."""

import re
from collections.abc import Iterable

from lfree_bench.errors import InputError
from lfree_bench.formats.cells import CELL_ERROR, LOST_VALUE
from lfree_bench.formats.lines import numbered_lines
from lfree_bench.formats.numerals import parse_integer
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.typography import plain_signs
from lfree_bench.runtime.files import AnyPath, describe, read_text, write_text

_COMMENT = re.compile(rf"(?!{CELL_ERROR})#.*")


def read_b_file(path: AnyPath) -> dict[int, int]:
    """Commas, semicolons and a header line are accepted too, as a spreadsheet would save them."""
    terms: dict[int, int] = {}
    may_be_header = True
    for number, line in numbered_lines(plain_signs(read_text(path))):
        where = f"{describe(path)}, line {number}"
        cells = [cell.strip('"') for cell in re.sub("[,;]", " ", _COMMENT.sub("", line)).split()]
        if not cells:
            continue
        words = all(cell[:1].isalpha() and not LOST_VALUE.fullmatch(cell) for cell in cells)
        is_header, may_be_header = may_be_header and words, False
        if is_header:
            if "n" in map(str.lower, cells[1:]) and cells[0].lower() != "n":
                raise InputError(f"{where}: n must be the first column")
            continue
        if len(cells) != 2:
            raise InputError(f"{where}: expected two numbers, n and its value")
        n, value = (parse_integer(cell, where) for cell in cells)
        if terms.setdefault(n, value) != value:
            raise InputError(f"{where}: n = {n} already has another value")
    return terms


def write_b_file(path: AnyPath, terms: Iterable[tuple[int, int]], comments: Iterable[str]) -> None:
    lines = [*(f"# {comment}" for comment in comments), *(f"{n} {to_decimal(value)}" for n, value in terms)]
    write_text(path, "".join(line + "\n" for line in lines))
