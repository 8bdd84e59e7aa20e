"""What only resembles an edge list. Any word can name a vertex, so nearly any text would pass for one."""

import logging
import re
from collections import Counter

from lfree_bench.formats.cells import CELL_ERROR, LOST_VALUE, SUMMARY
from lfree_bench.formats.graphs.building import NUMBERED, GraphFile
from lfree_bench.formats.graphs.edge_rows import ADD_HEADER, EdgeRows
from lfree_bench.model.typography import quoted

log = logging.getLogger(__name__)

_OTHER_FORMATS = (
    (r"(?:/\*(?s:.*?)\*/\s*+)*+(?:strict\s+)?(?:di)?graph\b[^\n{]*+\s*+\{", "Graphviz DOT"),
    (r"\*(?:vertices|network)\b", "Pajek"),
    (r"[\[{]", "JSON"),
    (r"LEDA\.GRAPH", "LEDA"),
    (r"IGRAPH [DU][N-]", "the summary that igraph prints"),
    (r"\\(?:documentclass|begin)\b", "LaTeX"),
    (r"(?:[\u2500-\u257f]|\+--)", "a tree drawn in text"),
    (r"dl[\s,]++n[rc]?\s*+=", "UCINET DL"),
    (r"nodedef>", "GDF"),
)
_SNAP_NETWORK = re.compile(r"^#NODES\tNId\t\S", re.MULTILINE)
_OPENING = 4000
_SYNTAX = re.compile(r"--|->|[:;]$")
_CERTAINLY_LOST = re.compile(rf"{CELL_ERROR}|NaN|N/A|<NA>|NULL|Err:[0-9]+")
_LAST_ROWS = 3


def refuse_other_formats(file: GraphFile) -> None:
    start = re.match(r"(?:\s++|(?:#|%|//|```).*+)*+", file.text)
    opening = file.text[start.end() if start else 0 :][:_OPENING]
    names = [name for pattern, name in _OTHER_FORMATS if re.match(pattern, opening, re.IGNORECASE)]
    names += ["a SNAP network with attributes"] * bool(_SNAP_NETWORK.search(file.text[:_OPENING]))
    names += ["p2g"] * _is_p2g(file.text)
    if names:
        raise file.error(None, f"{names[0]} is not read as a graph; save it as GraphML or as an edge list")


def _is_p2g(text: str) -> bool:
    """A name, `N M`, and then two lines for each vertex: its label, and its neighbours."""
    sizes = re.match(r".*\n([1-9][0-9]{0,8}) ([0-9]{1,9})\n", text)
    if not sizes or text.count("\n") != 2 + 2 * int(sizes[1]):
        return False
    lines = text.split("\n")[2:-1]
    labelled = all(len(label.split()) == 1 for label in lines[::2])
    return labelled and len(" ".join(lines[1::2]).split()) in (int(sizes[2]), 2 * int(sizes[2]))


def require_plausible_rows(file: GraphFile, table: EdgeRows) -> None:
    """Three columns without a header may be an index and two ends, or a vertex and two neighbours."""
    if table.has_header or not table.weighted:
        return
    edges = [row for row in table.rows if row[2]]
    ends = {name for row in edges for name in row[1:]}
    for number, u, v in table.rows:
        if not v and u in ends and number > edges[0][0]:
            raise file.error(
                number,
                f"{quoted(u)} stands alone though it is in an edge, so these may be adjacency lists; "
                f"write those as '1: 2 5', or else {ADD_HEADER}",
            )
    firsts = [u for _, u, _ in edges]
    if len(edges) > 1 and firsts in ([str(i + start) for i in range(len(edges))] for start in (0, 1)):
        doubt = "the first of three columns counts up, and may be an index"
        if any(u == v for _, u, v in edges):
            raise file.error(edges[0][0], f"{doubt}; name the columns in a header, as in 'id source target'")
        log.warning("%s: %s; it is read as one end of each edge", file.source, doubt)


def require_plausible_names(file: GraphFile, table: EdgeRows, names: list[str]) -> None:
    """For a list in which not every vertex is a number."""
    words = [name for name in names if not NUMBERED.fullmatch(name)]
    uses = Counter(name for row in table.rows for name in row[1:])
    ends = {name for row in table.rows if row[2] for name in row[1:]}
    last = {name for row in table.rows[-_LAST_ROWS:] for name in row[1:]}
    among_numbers = 2 * len(words) <= len(names)
    longest = max((len(name.split()) for name in ends), default=0)

    def line_of(name: str) -> int:
        return next(row[0] for row in table.rows if name in row[1:])

    for word in words:
        alone = word not in ends
        most_words = longest + (table.has_header or word != table.rows[0][1])  # a title would come first
        if _CERTAINLY_LOST.fullmatch(word) or (
            among_numbers and (LOST_VALUE.fullmatch(word) or not word.strip("-?."))
        ):
            cause = "is a lost value, not a vertex"
        elif SUMMARY.fullmatch(word) and (alone or among_numbers or (uses[word] == 1 and word in last)):
            cause = "may be a summary; delete or rename it"
        elif not table.has_header and (_SYNTAX.search(word) or _unbalanced(word)):
            cause = f"looks like part of another format; if it names a vertex, {ADD_HEADER}"
        elif alone and (among_numbers or not ends or ": " in word or len(word.split()) > most_words):
            cause = "is in no edge, and may be a title or a note; delete it, or put # in front"
        else:
            continue
        raise file.error(line_of(word), f"{quoted(word)} {cause}")

    if among_numbers:
        doubt = f"{quoted(words[0])} stands among numbered vertices"
        if not table.has_header:
            raise file.error(line_of(words[0]), f"{doubt}; if it names one, {ADD_HEADER}")
        log.warning("%s, line %d: %s and is read as one more", file.source, line_of(words[0]), doubt)
    if lone := [word for word in words if word not in ends]:
        log.warning(
            "%s, line %d: %s is read as an isolated vertex (%d in all)",
            *(file.source, line_of(lone[0]), quoted(lone[0]), len(lone)),
        )
    if len({word.casefold().rstrip(".") for word in words}) < len(words):
        log.warning(
            "%s: names that differ only in capitals or a final dot are different vertices", file.source
        )
    if not table.has_header:
        _require_no_unknown_header(file, table, uses)


def _unbalanced(word: str) -> bool:
    return any(word.count(opener) != word.count(closer) for opener, closer in ("()", "[]", "{}"))


def _require_no_unknown_header(file: GraphFile, table: EdgeRows, uses: Counter[str]) -> None:
    number, *ends = next(row for row in table.rows if row[2])
    if all(uses[name] == ends.count(name) for name in ends):
        doubt = f"{quoted(ends[0])} and {quoted(ends[1])} are in no other edge"
        wordlike = number == table.rows[0][0] or all(name.replace(" ", "").isalpha() for name in ends)
        if (wordlike and max(map(len, ends)) > 2) or ends == [
            "0",
            "1",
        ]:  # pandas heads unnamed columns with 0 and 1
            raise file.error(number, f"{doubt}, so this may be a header; {ADD_HEADER}, or in its place")
        log.warning("%s, line %d is read as an edge, not a header, though %s", file.source, number, doubt)
