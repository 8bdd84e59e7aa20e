"""A file that is given where a set is expected: a set in any layout, or an instance."""

import os
import re

from lfree_bench.formats.documents import parse_json
from lfree_bench.formats.instances import instance_from_json
from lfree_bench.formats.sets import parse_set, set_from_json
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.files import STANDARD_STREAM, describe, read_text

_JSON_OBJECT = re.compile(r'(?:\s++|//.*+)*+\{(?:\s++|//.*+)*+"(?:[^"\\]|\\.)*+"\s*:')


def existing_file(name: str) -> tuple[str, str | None] | None:
    """The path and the column that `FILE` or `FILE:COLUMN` names, if there is such a file."""
    path, _, column = name.rpartition(":")
    for found in ((name, None), (path, column)) if column else ((name, None),):
        if found[0] == STANDARD_STREAM or os.path.exists(os.path.expanduser(found[0])):
            return found
    return None


def read_set_or_instance(name: str) -> Instance | list[int]:
    """`name` is a path, perhaps with `:COLUMN`."""
    path, column = existing_file(name) or (name, None)
    text, source = read_text(path), describe(path)
    if not _JSON_OBJECT.match(text):
        return parse_set(text, source, column)
    document = parse_json(text, source)
    if column is None and ("format" in document or "equations" in document):
        return instance_from_json(document, source)
    return set_from_json(document, source, column)
