"""What the graph readers share: the open file, and the rules that make any graph a simple one."""

import logging
import re
from collections.abc import Collection, Hashable, Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from pathlib import PurePath

import networkx as nx

from lfree_bench.errors import InputError
from lfree_bench.formats.lines import Line, numbered_lines
from lfree_bench.model.limits import limit, require_within
from lfree_bench.model.typography import plain_signs, quoted
from lfree_bench.runtime.files import COMPRESSED_SUFFIXES, decode_text

log = logging.getLogger(__name__)

NUMBERED = re.compile(r"[+-]?[0-9]{1,18}(?:\.0{1,2})?|[0-9](?:\.[0-9]{1,30})?[eE]\+[0-9]{2}")
WEIGHT = re.compile(r"[+-]?[0-9]*[.,]?[0-9]+(?:[eE][+-]?[0-9]+)?")


class GraphFile:
    """The unpacked content of a file, and `source`, the name that messages give it."""

    def __init__(self, source: str, data: bytes) -> None:
        self.source = source
        self.data = data

    @cached_property
    def text(self) -> str:
        return decode_text(self.data, self.source)

    @property
    def suffix(self) -> str:
        path = PurePath(self.source.lower())
        return PurePath(path.stem).suffix if path.suffix in COMPRESSED_SUFFIXES else path.suffix

    def lines(self, *comments: str) -> Iterator[Line]:
        """The trimmed lines that are neither blank nor opened by one of `comments`."""
        for number, line in numbered_lines(self.text):
            if (line := line.strip()) and not line.startswith(comments):
                yield number, line

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(f"{self.source}{f', line {line}' if line else ''}: {cause}")

    def numbers(self, line: int, words: list[str]) -> list[int]:
        """Counts and vertex numbers: unsigned and of a sane length."""
        for word in words:
            if not (word.isascii() and word.isdigit() and len(word) < 19):
                raise self.error(line, f"expected a count or a vertex number, not {quoted(word)}")
        return list(map(int, words))

    def warn_if_cut(self, order: int) -> None:
        """A cut inside the very last number leaves every count right; only the missing line end shows it."""
        last = self.text[-20:].rpartition(" ")[2]
        if last.isascii() and last.isdigit() and 10 * int(last) <= order:
            log.warning(
                "%s has no final line end: check that its last number, %s, is whole", self.source, last
            )


class GraphBuilder:
    """Collects a graph. Repeated edges merge; loops, weights and directions go, each with a warning."""

    def __init__(self, source: str, vertices: Iterable[Hashable] = ()) -> None:
        self.source = source
        self.weighted = False
        self.directed = False
        self.position = {vertex: place for place, vertex in enumerate(vertices)}
        self.loops: set[int] = set()
        self._edges: set[int] = set()  # both positions in one integer, which sorts fast and is small
        self._most_edges = limit("edges")
        require_within("vertices", len(self.position), source)

    @classmethod
    def numbered(cls, source: str, order: int, first: int = 1) -> "GraphBuilder":
        require_within("vertices", order, source)
        return cls(source, range(first, first + order))

    @property
    def size(self) -> int:
        return len(self._edges)

    def add_edge(self, u: Hashable, v: Hashable, line: int | None = None) -> None:
        try:
            i, j = self.position[u], self.position[v]
        except KeyError as missing:
            where = f"{self.source}, line {line}" if line else self.source
            raise InputError(
                f"{where}: the vertex {quoted(str(missing.args[0]))} is not among "
                f"the {len(self.position):,} that are declared"
            ) from None
        if i == j:
            self.loops.add(i)
            return
        self._edges.add(i << 32 | j if i < j else j << 32 | i)
        if len(self._edges) > self._most_edges:
            require_within("edges", len(self._edges), self.source)

    def finish(self) -> nx.Graph:
        """Edges are in vertex order, so the same graph gives the same instance whatever its format."""
        vertices = list(self.position)
        if self.loops:
            example = quoted(str(vertices[min(self.loops)]))
            log.warning(
                "%s: dropping %d self-loop(s), the first at vertex %s; the vertices stay",
                *(self.source, len(self.loops), example),
            )
        if self.weighted:
            log.warning("%s: weights are ignored", self.source)
        if self.directed:
            log.warning("%s: directed edges are read as undirected", self.source)
        graph = nx.Graph()
        graph.add_nodes_from(vertices)
        graph.add_edges_from((vertices[key >> 32], vertices[key & 0xFFFFFFFF]) for key in sorted(self._edges))
        return graph


def simplified(graph: nx.Graph, source: str) -> nx.Graph:
    """A simple copy with the same vertices in the same order."""
    builder = GraphBuilder(source, graph)
    builder.directed = graph.is_directed()
    builder.weighted = any(weight is not None for _, weight in graph.nodes(data="weight"))
    for u, v, weight in graph.edges(data="weight"):
        builder.add_edge(u, v)
        builder.weighted |= weight is not None
    return builder.finish()


def entry_value(file: GraphFile, line: int, word: str) -> float:
    try:
        return float(plain_signs(word))
    except ValueError:
        raise file.error(line, f"expected a number, not {quoted(word)}") from None


def vertex_numbers(file: GraphFile, names: Collection[str]) -> dict[str, int] | None:
    """The number that each name stands for, if all are numbers."""
    if not all(map(NUMBERED.fullmatch, names)):
        return None
    numbers: dict[str, int] = {}
    spelling: dict[int, str] = {}
    for name in names:
        digits = name.partition(".")[0].lstrip("+")
        if "+" in name[1:]:  # R writes 100000 as 1e+05, and a spreadsheet rounds from twelve digits on
            value = Decimal(name)
            if value != int(value) or (value >= 10**11 and len(value.as_tuple().digits) <= value.adjusted()):
                raise file.error(None, f"the vertex {name} is not whole or may be rounded; write every digit")
            digits = str(int(value))
        numbers[name] = int(digits)
        if (other := spelling.setdefault(numbers[name], digits)) != digits:
            raise file.error(
                None, f"{other} and {digits} may be one vertex or two; write them alike, or rename one"
            )
    return numbers


def vertex_names(file: GraphFile, names: Collection[str]) -> dict[str, Hashable]:
    """The vertices in their order: by number if all are numbers, or else as they first appear."""
    if numbers := vertex_numbers(file, names):
        return {name: numbers[name] for name in sorted(numbers, key=numbers.__getitem__)}
    return {name: name for name in names}


def warn_of_gaps(file: GraphFile, used: set[int], advice: str) -> None:
    if missing := max(used) - min(*used, 1) + 1 - len(used):
        log.warning(
            "%s: %d numbers below the largest are in no edge and are not taken as vertices; %s",
            *(file.source, missing, advice),
        )
