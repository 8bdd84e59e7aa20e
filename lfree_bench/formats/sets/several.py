"""A file of several sets: each in brackets, or each on a line that opens with its name."""

import re

from lfree_bench.errors import InputError
from lfree_bench.formats.sets.lists import read_list
from lfree_bench.model.limits import require_within
from lfree_bench.model.typography import quoted

_NAME = r"([^\W\d]\w*+)[ \t]*+"
_BRACKETED = re.compile(rf"[\s,;$]*+((?:{_NAME}(?::?=|:)\s*+)?\\?[\[{{(][^\[\]{{}}()]*+[\]}})])")
# A line such as n = 4 is a title.
_NAMED_LINE = re.compile(rf"\s*+({_NAME}:?=(?! *[0-9]+ *(?:\n|\Z))(?=.*[0-9{{}}])[^\n=]*+)(?:\n|\Z)")
_END = re.compile(r"[\s,;.$]*+\Z")


class SeveralSets(InputError):
    """For a caller that can take only one. `sets` holds them by name, or else by number from 1."""

    def __init__(self, message: str, sets: dict[str, list[int]] | None = None) -> None:
        super().__init__(message)
        self.sets = sets or {}


def one_of_several(text: str, source: str, choice: str | None) -> list[int] | None:
    """The set that `choice` names, or None if the text is not several sets."""
    bare = text.strip()
    if re.match(r"[\[{]\s*+[\[{]", bare) and bare[-1] in "]}":  # a list of lists
        found = _matches(_BRACKETED, text.replace(bare[0], " ", 1).rstrip()[:-1])
    else:
        found = _matches(_BRACKETED, text) or _matches(_NAMED_LINE, text)
        found = found if len(found) > 1 else []
    if not found:
        return None
    sets: dict[str, list[int]] = {}
    line, counted, elements = 1, 0, 0
    for number, match in enumerate(found, 1):
        line, counted = line + text.count("\n", counted, match.start(1)), match.start(1)
        name = match[2] or str(number)
        if name in sets:
            raise InputError(f"{source}, line {line}: two sets have the name {quoted(name)}")
        sets[name] = read_list(match[1], source, line)
        elements += len(sets[name])
        require_within("elements", elements, source)
    first = next(iter(sets))
    if choice is None and len(sets) > 1:
        raise SeveralSets(f"{source} holds {len(sets):,} sets: choose one, as in FILE:{first}", sets)
    if choice is not None and choice not in sets:
        raise InputError(f"{source} has no set {quoted(choice)}; its first is {quoted(first)}")
    return sets[choice or first]


def _matches(pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    """Matches that follow each other from the start of the text to its end, or none."""
    found: list[re.Match[str]] = []
    place = 0
    while match := pattern.match(text, place):
        found.append(match)
        place = match.end()
    return found if _END.match(text, place) else []
