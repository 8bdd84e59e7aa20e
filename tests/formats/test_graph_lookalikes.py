"""Whatever other programs write is read as the same graph, or refused."""

import json

import networkx as nx
import pytest
from saved_forms import SAVED_FORMS

from lfree_bench.errors import InputError
from lfree_bench.formats.graphs import load_graph, load_graphs

ISOLATED = [nx.empty_graph(3), nx.disjoint_union(nx.star_graph(2), nx.empty_graph(1))]
CONNECTED = [nx.path_graph(2), nx.path_graph(4), nx.cycle_graph(5), nx.star_graph(3), nx.petersen_graph()]


def variants(graphs):
    for graph in graphs:
        weighted = graph.copy()
        nx.set_edge_attributes(weighted, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "weight")
        yield from (graph, weighted, graph.to_directed(), nx.relabel_nodes(graph, lambda v: f"v{v + 1}"))


def lines(generate):
    return lambda graph, path: path.write_text("".join(f"{line}\n" for line in generate(graph)))


def by_igraph(kind):
    def write(graph, path):
        copy = pytest.importorskip("igraph").Graph.from_networkx(graph, vertex_attr_hashable="name")
        copy.vs["name"] = list(map(str, graph))
        copy.vs["score"] = [float(("inf", "-inf", "nan")[v % 3]) for v in range(len(graph))]
        if kind == "summary":
            path.write_text(str(copy))
        elif kind == "dimacs":
            copy.write_dimacs(str(path), 0, 1)
        else:
            copy.write(str(path), kind)

    return write


WHOLE = {
    "adjlist": nx.write_adjlist,
    "multiline": nx.write_multiline_adjlist,
    "colons": lines(lambda graph: (f"{u}: {' '.join(map(str, graph[u]))}" for u in graph)),
    **{kind: by_igraph(kind) for kind in ("adjacency", "dimacs", "gml", "graphml", "lgl")},
}
EDGES_ONLY = {
    "edgelist": nx.write_edgelist,
    "weighted": nx.write_weighted_edgelist,
    "unstamped-multiline": lines(nx.generate_multiline_adjlist),
    "pairs": lines(lambda graph: graph.edges),
    "frame": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "igraph-edgelist": by_igraph("edgelist"),
    "ncol": by_igraph("ncol"),
}
OTHERS = {
    "unstamped-adjlist": lines(nx.generate_adjlist),
    "gexf": nx.write_gexf,
    "pajek": nx.write_pajek,
    "tree": lines(nx.generate_network_text),
    "ascii-tree": lines(lambda graph: nx.generate_network_text(graph, ascii_only=True)),
    "tikz": lines(lambda graph: [nx.to_latex_raw(graph)]),
    "json": lines(lambda graph: [json.dumps(nx.adjacency_data(graph), indent=1)]),
    "labelled-matrix": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    **{f"igraph-{kind}": by_igraph(kind) for kind in ("dot", "leda", "lgl", "pajek", "summary")},
}


@pytest.mark.filterwarnings("ignore")  # the writers say which attributes they leave out
@pytest.mark.parametrize("kind", [*WHOLE, *EDGES_ONLY, *OTHERS])
def test_a_file_from_networkx_or_igraph_is_the_same_graph_or_is_refused(kind, tmp_path):
    path = tmp_path / f"graph.{kind}"
    for graph in variants(CONNECTED if kind in EDGES_ONLY else CONNECTED + ISOLATED):
        (WHOLE | EDGES_ONLY | OTHERS)[kind](graph, path)
        try:
            assert nx.is_isomorphic(load_graph(path).graph, nx.Graph(graph)), path.read_text()
        except InputError as refusal:
            assert kind in OTHERS or "header" in str(refusal), path.read_text()


@pytest.fixture
def read(tmp_path):
    def read(text, save=str.encode):
        (tmp_path / "graph.txt").write_bytes(save(text))
        return [named.graph for named in load_graphs(tmp_path / "graph.txt")]

    return read


@pytest.mark.parametrize(
    ("text", "order", "edges"),
    [
        ("% bip unweighted\n% 3 2 3\n1 2\n2 1\n2 3\n", 5, "L1-R2 L2-R1 L2-R3"),
        ("% bip positive\n1\t1\t2\t1e9\n1\t2\t1\t2e9\n", 3, "L1-R1 L1-R2"),
        ("% sym unweighted\n% 2 4 4\n1 2 \n2 3 \n", 4, "1-2 2-3"),
        ("% asym signed\n% 2 3 3\n3 2 -1 5\n1 2 +1 6\n", 3, "1-2 2-3"),
        ("# Undirected graph\n# Nodes: 4 Edges: 2\n# NodeId\tNodeId\n10\t20\n20\t35\n", 4, "10-20 20-35"),
        ("1: 2 5\n2: 1 3\n3: 2 4\n4: 3 5\n5: 1 4\n", 5, "1-2 1-5 2-3 3-4 4-5"),
        ("1 2 5\n2 1 3\n3 2 4\n4 3 5\n5 1 4\n", 5, "1-2 1-5 2-3 3-4 4-5"),
        (" 0 : 1 2;\n 1 : 0;\n 2 : 0;\n 3 : ;\n", 4, "0-1 0-2"),
        ("a: [b, c]\nb: [a]\nc: [a]\n", 3, "a-b a-c"),
        ("4\n2\n0 1\n1 2\n", 4, "0-1 1-2"),
        ("4 4 2\n1 2\n2 3\n", 4, "1-2 2-3"),
        ("#,source,target\n1,5,6\n2,6,7\n", 3, "5-6 6-7"),
        ("# weight from to\n9 1 2\n8 2 3\n", 3, "1-2 2-3"),
        ("source,target\nann,bob\nsource,target\nbob,cat\n", 3, "ann-bob bob-cat"),
        ("1e+05 7\n100000 8\n", 3, "7-100000 8-100000"),
        ("v1 v2\nv3 v4\n", 4, "v1-v2 v3-v4"),
        ('graph [ node [ id 0 label "Inf \u00e9" x -Inf ] node [ id 1 label "b" x NaN ] ]', 2, ""),
        # Edge lists that resemble the formats above.
        ("GO:1 GO:2\nGO:2 GO:3\n", 3, "GO:1-GO:2 GO:2-GO:3"),
        ("Graph: a path\n1 2\n2 3\n", 3, "1-2 2-3"),
        ("1 2 3\n2 3 1\n3 4 2\n4 1 2\n", 4, "1-2 1-4 2-3 3-4"),
        ("# u v\n1 2 7\n2 3 9\n", 3, "1-2 2-3"),
        ("3 1 0.5\n1 2 0.5\n", 3, "1-2 1-3"),
        ("# path\n1 2\n2 3\n", 3, "1-2 2-3"),
        ("# 3\n1 2\n2 3\n", 3, "1-2 2-3"),
        ("% bip graph\n1 2\n2 3\n", 3, "1-2 2-3"),
        ("sum total\ntotal whole\nsum whole\n", 3, "sum-total sum-whole total-whole"),
        ("EU NA\nNA SA\n", 3, "EU-NA NA-SA"),
    ],
)
def test_each_convention_gives_the_graph_that_it_means(read, text, order, edges):
    for save in SAVED_FORMS.values():
        [graph] = read(text, save)
        assert (len(graph), [f"{u}-{v}" for u, v in graph.edges]) == (order, edges.split())


def test_an_accent_names_one_vertex_however_it_is_composed(read):
    assert [len(graph) for graph in read("zo\u00eb ann\nzoe\u0308 bob\n")] == [3]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1 2 3\n2 1 3\n3 1 2\n", "a vertex and its neighbours"),
        ("0 1 5\n1 2 5\n", "may be an index"),
        ("0,1\n1,2\n2,3\n", "if pandas wrote it"),
        ("source,target\n1,2\n2,\n2,3\n", "line 3 has no second vertex"),
        ("Friends\nann bob\nbob cat\n", "line 1: 'Friends' is read as an isolated vertex"),
        ("ann bob\nbob Ann\n", "only in capitals"),
        ("% bip unweighted\n1 1\n3 1\n", "not taken as vertices"),
    ],
)
def test_a_reading_that_could_be_otherwise_is_named(read, caplog, text, warning):
    read(text)
    assert warning in caplog.text


def test_adjacency_lists_after_a_blank_line_are_another_graph(read):
    assert [len(graph) for graph in read("1: 2\n2: 1\n\n1: 2 3\n2: 1\n3: 1\n")] == [2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "truncated"),
        ("% bip unweighted\n% 2 2 2\n1 2\n2 3\n", "line 4: the vertex 'R3'"),
        ("% sym dynamic\n1 2 +1 10\n1 2 -1 20\n", "line 3: an edge is removed"),
        ("1: 2 3\n2: 1\n", "line 1: .* '3' has no line of its own"),
        ("1: 2(7)\n2: 1(7)\n", "line 1: .* no line of its own"),
        ("1 2 3\n2 3\n", "line 2: expected 3 columns"),
        ("# 0\n1 4\n2 3\n", "line 2: .* LGL"),
        ("name\n2 1\n0\n1\n1\n0\n", "p2g"),
        ("#NODES\tNId\tInt:age\n0\t31\n1\t40\n#END\n#EDGES\tSrcNId\tDstNId\n0\t1\n#END\n", "SNAP"),
        ("1-2\n2-3\n", "line 1"),
        ("a--b b--c\nc--d a--b\n", "line 1: .* another format"),
        ("0 1 3\n1 0 1\n3 1 0\n", "matrix"),
        ("0 00\n0 01\n1 10\n", "one vertex or two"),
        ("1.23457E+11,7\n1.23457E+11,8\n", "may be rounded"),
        ("id,source,target\n,-,-\n1,1,2\n2,2,3\n", "line 2: '-' is a lost value"),
        ("Our friends,\nann,bob\nbob,cat\n", "line 1: .* a title"),
        ("id,left,right\n1,4,5\n2,5,6\n", "line 1: head the columns"),
        ("0,0,1\n1,0,2\n2,1,2\n", "may be an index"),
        ("source,target,weight\na,b,1\nb,c,2\nTotal,,3\n", "line 4: 'Total' may be a summary"),
        ("source;target\na;b\nb;c\nSumme;2\n", "line 4: 'Summe' may be a summary"),
        ("id,source,target\n1,1,2\n2,2,3\nTotal,3,5\n", "line 4: the row 'Total'"),
        ("source,target,weight\na,b,1\na Total,,1\nb,c,2\n", "line 3: the second vertex is missing"),
        ("source,target\n1,2\n#REF!,3\n2,3\n", "line 3: '#REF!' is a lost value"),
        ("source,target\na,b\nb,#N/A\n", "line 3: '#N/A' is a lost value"),
        ("source,target\n1,2\n2,NA\n", "line 3: 'NA' is a lost value"),
        ("source,target\na,b\n,\nData: our survey,\n", "line 4: .* a title or a note"),
        ("Friends,\nPerson,Friend\nann,bob\nbob,cat\n", "line 2: .* may be a header"),
    ],
)
def test_what_only_resembles_a_graph_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
