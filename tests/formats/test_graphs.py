import json

import networkx as nx
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from saved_forms import SAVED_FORMS

from lfree_bench.errors import InputError
from lfree_bench.formats.graphs import load_graph, load_graphs
from lfree_bench.model.limits import limits

# A triangle with a tail, and an isolated fifth vertex.
EDGES = [(0, 1), (0, 2), (1, 2), (2, 3)]
FILES = {
    "dimacs": "c caf\u00e9\np edge 5 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
    "dimacs-from-0": "p col 5 4\ne 0 1\ne 0 2\ne 1 2\ne 2 3\n",
    "pace": "p td 5 4\n1 2\n1 3\n2 3\n3 4\n",
    "metis": "% comment\n5 4\n2 3\n1 3\n1 2 4\n3\n\n",
    "matrix-market": "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 4\n2 1\n3 1\n3 2\n4 3\n",
    "matrix": "0 1 1 0 0\n1 0 1 0 0\n1 1 0 1 0\n0 0 1 0 0\n0 0 0 0 0\n",
    "graph6": "Dx?\n",
    "sparse6": ">>sparse6<<:Da@j\n",
    "gml": "graph [\n"
    + "".join(f"node [ id {v} ]\n" for v in range(5))
    + "".join(f"edge [ source {u} target {v} ]\n" for u, v in EDGES)
    + "]\n",
    "graphml": '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">\n'
    + "".join(f'<node id="n{v}"/>\n' for v in range(5))
    + "".join(f'<edge source="n{u}" target="n{v}"/>\n' for u, v in EDGES)
    + "</graph></graphml>\n",
    "counted-edges": "5 4\n1 2\n1 3\n2 3\n3 4\n",
    "snap": "# Nodes: 5 Edges: 4\n0\t1\n0\t2\n1\t2\n2\t3\n",
    "konect": "% sym unweighted\n% 4 5 5\n1 2\n1 3\n2 3\n3 4\n",
    "adjacency-lists": "1: 2 3\n2: 1 3\n3: 1 2 4\n4: 3\n5:\n",
    "multiline": "0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 1\n3 {}\n3 0\n4 0\n",
    "lgl": "# 0\n1\n2\n# 1\n2\n# 2\n3\n# 4\n",
    "edges-from-0": "0 1\n0 2\n1 2\n2 3\n4\n",
    "edges-from-1": "1 2\n1 3\n2 3\n3 4\n5\n",
    "named": "ann bob\nann zo\u00eb\nbob zo\u00eb\nzo\u00eb dee\neve\n",
    "csv": "source,target\n1,2\n1,3\n2,3\n3,4\n5,\n",
    "csv-fenced": "```csv\nu,v\n1,2\n1,3\n2,3\n3,4\n5\n```\n",
    "csv-titled": 'Friends;;\nid;From;To\n1;"a;x";b\n2;"a;x";c\n3;b;c\n4;c;d e\n5;f;\n',
}
UNDECLARED = {"edges-from-0", "edges-from-1", "named", "csv", "csv-fenced", "csv-titled"}
UNDECLARED |= {"adjacency-lists", "multiline", "lgl"}
reusing_a_file = settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def read(tmp_path):
    def read(content, name="my graph.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_graph(path).graph

    return read


def shape(graph):
    return len(graph), sorted(nx.convert_node_labels_to_integers(graph).edges)


@pytest.mark.parametrize("kind", FILES)
def test_each_format_is_recognised_however_it_is_named_and_saved(read, kind):
    for form, save in SAVED_FORMS.items():
        assert shape(read(save(FILES[kind]))) == (5, EDGES), form
    for name in ("g", "g.graph", "g.g6", "g.col.gz"):
        assert shape(read(FILES[kind], name)) == (5, EDGES), name


@pytest.mark.parametrize("kind", sorted(FILES.keys() - UNDECLARED - {"counted-edges"}))
def test_a_file_that_declares_its_size_cannot_be_cut_unnoticed(read, kind):
    text = FILES[kind].rstrip()
    for missing in range(1, min(9, len(text) - 1)):
        with pytest.raises(InputError):
            read(text[:-missing], "g.graph")


def test_the_public_graphs_have_their_published_sizes(shared_data):
    for entry in json.loads((shared_data / "graphs" / "index.json").read_text()):
        path = shared_data / "graphs" / entry["file"]
        if entry["format"] == "pace-hgr":
            with pytest.raises(InputError, match="hypergraph, not a graph"):
                load_graphs(path)
            continue
        edges = entry["edges"] if isinstance(entry["edges"], list) else [entry["edges"]]
        found = [(len(named.graph), named.graph.number_of_edges()) for named in load_graphs(path)]
        assert found == [(entry["vertices"], size) for size in edges], entry["file"]


def test_public_graphs_agree_across_formats(shared_data):
    def shape_of(name, **options):
        return shape(load_graph(shared_data / "graphs" / name, **options).graph)

    assert shape_of("johnson8-2-4.clq.b") == shape_of("johnson8-2-4.gph")
    assert shape_of("C125.9.clq", complement=True) == shape_of("C125-9.gph")
    assert shape_of("karate.gml") == shape_of("karate.graph") == shape(load_graph("karate").graph)


def test_binary_dimacs_is_a_lower_triangle_of_bits(read):
    data = b"11\np edge 5 4\n" + bytes([0, 0b10000000, 0b11000000, 0b00100000, 0])
    assert shape(read(data)) == (5, EDGES)
    with pytest.raises(InputError, match="truncated"):
        read(data[:-1])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("p edge 3 3\ne 1 2\ne 2 3\ne 3 3\n", "self-loop"),
        ("p edge 3 2\ne 1 2 7\ne 2 3 9\n", "weights are ignored"),
        ("1 2 0.5\n2 3 1.5\n", "weights are ignored"),
        ("1 2 {'weight': 3}\n2 3 {'weight': 4}\n", "weights are ignored"),
        ("3 2 10\n7 2\n8 1 3\n9 2\n", "weights are ignored"),
        ("p sp 3 3\na 1 2\na 2 1\na 2 3\n", "directed"),
        ("Source,Target,Type\na,b,Directed\nb,c,Directed\n", "directed"),
        ("0 1 0\n0 0 1\n0 0 0\n", "directed"),
        ("1 2\n2 9\n", "not taken as vertices"),
        ("source,target\n1,2\n2,x\n", "line 3: 'x' stands among numbered"),
    ],
)
def test_whatever_is_dropped_or_guessed_gets_a_warning(read, caplog, text, warning):
    assert shape(read(text)) == (3, [(0, 1), (1, 2)])
    assert warning in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no graph"),
        ("p edge 3 2\ne 1 2\ne 2 4\n", "line 3: the vertex '4'"),
        ("p edge 3 2\ne 1 2\ne 2 x\n", "line 3"),
        ("p edge 3 2\ne 0 1\ne 2 3\n", "line 3: .* both vertex 0"),
        ("p cnf 3 1\n1 2 0\n", "formula"),
        ("p hs 3 1\n1 2 3\n", "line 2: .* hypergraph"),
        ("1 2\n2 3\n3 l\n", "line 3: 'l' stands among numbered"),
        ("1 2\n2 3\n3", "line 3: .* truncated"),
        ("6 9\n1 2\n2 3\n", "line 1: .* truncated"),
        ("left right\nann bob\nbob cat\n", "line 1: .* may be a header"),
        ("graph {\n a -- b\n}\n", "DOT"),
        (FILES["graphml"].replace('target="n3"', 'target="n9"'), "'n9'"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><graphml/>', "entities"),
    ],
)
def test_a_doubtful_graph_is_refused_with_its_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_one_graph_of_many_is_chosen_by_number(tmp_path):
    path = tmp_path / "two.g6"
    path.write_text("Bw\nDx?\n")
    assert [named.name for named in load_graphs(path)] == ["two.g6#1", "two.g6#2"]
    assert shape(load_graph(f"{path}#2").graph) == (5, EDGES)
    with pytest.raises(InputError, match="holds 2 graphs"):
        load_graph(path)


@pytest.mark.parametrize(
    ("name", "vertices", "edges"),
    [
        *(("Petersen", 10, 15), ("grid:3x4", 12, 17), ("cubic:60", 60, 90), ("regular:10:8", 10, 40)),
        *(
            ("gnm:9:11", 9, 11),
            ("gnp:5:1", 5, 10),
            ("hypercube:3", 8, 12),
            ("tree:7", 7, 6),
            ("empty:0", 0, 0),
        ),
    ],
)
def test_named_graphs_have_their_sizes(name, vertices, edges):
    graph = load_graph(name).graph
    assert (list(graph), graph.number_of_edges()) == (list(range(vertices)), edges)


def test_the_seed_fixes_a_random_graph():
    first, again, other = (shape(load_graph("cubic:20", seed=seed).graph) for seed in (0, 0, 1))
    assert first == again != other


@pytest.mark.parametrize(
    "name", ["cubic:7", "grid:3", "cycle:-4", "gnp:5:2", "gnm:3:9", "peterson", "no.col"]
)
def test_an_impossible_name_is_refused(name):
    with pytest.raises(InputError):
        load_graph(name)


def test_a_networkx_graph_is_simplified_but_not_changed():
    given = nx.MultiDiGraph([(0, 1), (1, 0), (1, 1), (1, 2)])
    assert shape(load_graph(given).graph) == (3, [(0, 1), (1, 2)])
    assert given.number_of_edges() == 4


def as_metis(graph):
    rows = (" ".join(str(v + 1) for v in graph[u]) for u in graph)
    return "\n".join([f"{len(graph)} {graph.number_of_edges()}", *rows, ""])


def as_edge_list(graph):
    return "".join([*(f"{u} {v}\n" for u, v in graph.edges), *(f"{v}\n" for v in nx.isolates(graph))])


WRITERS = [
    as_metis,
    as_edge_list,
    nx.to_graph6_bytes,
    nx.to_sparse6_bytes,
    lambda graph: "\n".join(nx.generate_gml(graph)),
    lambda graph: "\n".join(nx.generate_graphml(graph)),
]


@reusing_a_file
@given(st.integers(2, 12), st.integers(1, 20), st.integers(0, 99), st.sampled_from(WRITERS))
def test_a_written_graph_reads_back(read, order, size, seed, write):
    graph = nx.gnm_random_graph(order, size, seed=seed)
    assert shape(read(write(graph))) == (order, sorted(map(tuple, map(sorted, graph.edges))))


EDIT = st.tuples(st.integers(0, 400), st.integers(0, 4), st.text('0129 \n\t,;"-.epc#%:~[<\u00b2', max_size=3))


@reusing_a_file
@given(st.sampled_from(sorted(FILES)), st.lists(EDIT, min_size=1, max_size=3))
def test_a_damaged_file_gives_a_simple_graph_or_one_line(read, kind, edits):
    text = FILES[kind]
    for place, removed, inserted in edits:
        place %= len(text) + 1
        text = text[:place] + inserted + text[place + removed :]
    try:
        with limits(vertices=1000):
            graph = read(text)
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert type(graph) is nx.Graph and not nx.number_of_selfloops(graph)
