"""The Graph Modelling Language."""

import re

import networkx as nx

from lfree_bench.formats.graphs.building import GraphFile, simplified
from lfree_bench.model.typography import quoted

_OPENING = re.compile(r"^[^\S\n]*+graph\s*+\[", re.MULTILINE)
_QUOTED_OR_NOT_FINITE = re.compile(
    r'"[^"]*"|(?<=\w[ \t])[ \t]*+([+-]?(?:Inf(?:inity)?|NaN|inf|nan))(?=[\s\]])'
)


def recognises(file: GraphFile) -> bool:
    return bool(_OPENING.search(file.text))


def _as_networkx_reads(match: re.Match[str]) -> str:
    """It knows neither the Inf and NaN that igraph writes, nor letters beyond ASCII."""
    return f'"{match[1]}"' if match[1] else match[0].encode("ascii", "xmlcharrefreplace").decode()


def read(file: GraphFile) -> list[nx.Graph]:
    text = _QUOTED_OR_NOT_FINITE.sub(_as_networkx_reads, file.text)
    # networkx refuses a repeated edge unless the graph is declared to allow them.
    if not re.search(r"\bmultigraph\s+[01]", text):
        text = _OPENING.sub(r"\g<0> multigraph 1 ", text, count=1)
    try:
        graph = nx.parse_gml(text, label=None)
    except Exception as error:  # malformed input also comes out of networkx as TypeError, IndexError, ...
        cause = "it is truncated" if "found EOF" in str(error) else quoted(str(error))
        raise file.error(None, f"not valid GML: {cause}") from None
    labels = dict(graph.nodes(data="label"))
    if all(isinstance(label, str) for label in labels.values()) and len(set(labels.values())) == len(labels):
        graph = nx.relabel_nodes(graph, labels)
    for *_, attributes in graph.edges(data=True):
        if "value" in attributes:  # the name under which many GML files keep a weight
            attributes["weight"] = attributes["value"]
    return [simplified(graph, file.source)]
