"""Sets of integers: typed lists and ranges, and files as people save them.

Whatever has two readings is refused with its line. Whatever is left out of a file is reported.
"""

import logging
import re
from typing import Any

from lfree_bench.errors import InputError
from lfree_bench.formats.cells import CELL_ERROR
from lfree_bench.formats.numerals import as_integers
from lfree_bench.formats.sets.layouts import read_lines
from lfree_bench.formats.sets.lists import read_list
from lfree_bench.formats.sets.several import one_of_several
from lfree_bench.model.limits import limit
from lfree_bench.model.typography import plain_signs

log = logging.getLogger(__name__)

_COMMENT = re.compile(rf"(?:^|(?<=[ \t]))(?!#[,;]|{CELL_ERROR})#.*", re.MULTILINE)
_BRACKETED = re.compile(r"\s*(?:[^\W\d]\w*\s*:?=\s*)?\$?\\?[\[{(]\s*(?![^\W\d]|\s)")
_PLAIN_COLUMN = re.compile(r"(?:-?[0-9]{1,18}+(?:\n++|\Z))*+")


def parse_set(text: str, source: str = "the set", column: str | None = None) -> list[int]:
    """The integers that `text` lists, in its order and with its repeats. `column` picks a column or a set."""
    if column is None and text.count("\n") < limit("elements") and _PLAIN_COLUMN.fullmatch(text):
        elements = as_integers(list(map(int, text.split())))
    else:
        text = plain_signs(text)
        if "#" in text:
            text = _COMMENT.sub("", text)
        if (chosen_set := one_of_several(text, source, column)) is not None:
            elements = chosen_set
        elif column is None and (_BRACKETED.match(text) or "\n" not in text.strip()):
            elements = read_list(text, source)
        else:
            elements = read_lines(text, source, column)
    if not text.strip():
        log.warning("%s is blank, so it is read as the empty set", source)
    return elements


def set_from_json(document: dict[str, Any], source: str, key: str | None = None) -> list[int]:
    """The list under `key`, or the only list, such as the subset that `lfree solve --json` prints."""
    lists = [name for name, value in document.items() if isinstance(value, list) and key in (None, name)]
    if len(lists) != 1:
        choice = "several; choose one with FILE:KEY" if lists else "none" if key is None else "no such key"
        raise InputError(f"{source}: a set is a list of integers, and this JSON object has {choice}")
    try:
        return as_integers(document[lists[0]])
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None
