"""Written graphs, as NetworkX, igraph, pandas and the program itself read them."""

import itertools
import random

import igraph
import networkx
import pandas
from common import CommandTest

NAMES = ["a", "b c", 'say "hi"', "x,y", "Zo\u00eb", "<&>", "-1", "=2", "NA", "back\\", "tab\there"]
LABELS = ["", "up", "a,b", '"q" <&>', "\u6771", "007"]
LABELLED = ["--vertex-label", "role", "--edge-label", "link"]


def random_graph(seed, undirected):
    """Several labels on a pair, loops, missing labels, and two vertices without edges."""
    rng = random.Random(seed)
    graph = networkx.MultiGraph() if undirected else networkx.MultiDiGraph()
    for name in NAMES + ["lone", "lone; too"]:
        graph.add_node(name, role=rng.choice(LABELS))
    pairs = [(rng.choice(NAMES), rng.choice(NAMES)) for _ in range(14)] + [("a", "a")]
    for u, v in pairs:
        if not graph.has_edge(u, v):
            for label in rng.sample(LABELS, rng.choice([1, 1, 2, 3])):
                graph.add_edge(u, v, link=label)
    return graph


def content(vertices, edges, undirected):
    ends = sorted if undirected else list
    return dict(vertices), sorted((*ends([u, v]), label) for u, v, label in edges), undirected


def from_networkx(graph):
    vertices, edges = graph.nodes(data="role", default=""), graph.edges(data="link", default="")
    return content(vertices, edges, not graph.is_directed())


def from_graphml(graph):
    """Some of the names cannot be ids, so the nodes have them as data."""
    return from_networkx(networkx.relabel_nodes(graph, dict(graph.nodes(data="name"))))


def from_igraph(graph):
    names = graph.vs["name"]
    edges = [(names[edge.source], names[edge.target], edge["link"]) for edge in graph.es]
    return content(zip(names, graph.vs["role"]), edges, not graph.is_directed())


class LabelledGraphs(CommandTest):
    def cases(self):
        """Each leaves a model in "m", and gives its graph's content and the reading flags."""
        for seed, undirected in itertools.product(range(3), (False, True)):
            graph = random_graph(seed, undirected)
            networkx.write_graphml(graph, self.folder / "in.graphml")
            flags = LABELLED + ["--grammar", "undirected"] * undirected
            self.bugge("extract", "in.graphml", *flags, "-o", "m")
            yield from_networkx(graph), flags

    def decoded(self, name, *flags):
        self.bugge("decode", "m", "-o", name, *flags)
        return str(self.folder / name)

    def test_networkx_reads_graphml_and_gml(self):
        for expected, _ in self.cases():
            graphml = networkx.read_graphml(self.decoded("d.graphml.gz"))
            self.assertEqual(from_graphml(graphml), expected)
            self.assertEqual(from_networkx(networkx.read_gml(self.decoded("d.gml"))), expected)

    def test_igraph_reads_graphml_and_gml(self):
        for expected, _ in self.cases():
            graph = igraph.Graph.Read_GraphML(self.decoded("d.graphml"))
            self.assertEqual(from_igraph(graph), expected)
            with self.assertWarnsRegex(RuntimeWarning, "entities"):
                same = igraph.Graph.Read_GML(self.decoded("d.gml"))
            self.assertEqual(same.get_edgelist(), graph.get_edgelist())
            self.assertEqual(same.is_directed(), graph.is_directed())

    def test_pandas_reads_the_tables(self):
        exact = {"dtype": str, "keep_default_na": False}
        tabs = {"sep": "\t", "comment": "#", **exact}
        for expected, _ in self.cases():
            edges = pandas.read_csv(self.decoded("e.csv.gz", "--vertex-table", "v"), **exact)
            vertices = pandas.read_csv(self.folder / "v", **exact)
            edges = edges[edges.target != ""][["source", "target", "link"]]
            found = content(vertices[["name", "role"]].values, edges.values, expected[2])
            self.assertEqual(found, expected)
            self.decoded("e.tsv", "--vertex-table", "v")
            edges = pandas.read_csv(self.folder / "e.tsv", names=[0, 1, 2], **tabs).fillna("")
            vertices = pandas.read_csv(self.folder / "v", header=None, **tabs)
            found = content(vertices.values, edges[edges[1] != ""].values, expected[2])
            self.assertEqual(found, expected)

    def test_every_format_reads_back(self):
        for expected, flags in self.cases():
            for name in "d.tsv", "d.csv", "d.graphml", "d.gml":
                table = ["--vertex-table", "v" + name] * name.endswith("sv")
                self.decoded(name, *table)
                self.bugge("extract", name, *table, *flags, "-o", "again")
                text = self.bugge("decode", "again", "--output-format", "graphml").stdout
                self.assertEqual(from_graphml(networkx.parse_graphml(text)), expected, name)

    def test_a_generated_graph_has_a_vertex_table_too(self):
        (labels, _, _), _ = next(self.cases())
        self.bugge("generate", "m", "-o", "new.tsv", "--vertex-table", "v.csv")
        table = pandas.read_csv(self.folder / "v.csv", dtype=str, keep_default_na=False)
        self.assertEqual(len(table), len(labels))
        self.assertLessEqual(set(table.role), set(labels.values()))

    def test_labels_that_an_edge_list_cannot_hold_get_a_note(self):
        next(self.cases())
        self.assertIn("--vertex-table", self.bugge("decode", "m").stderr)
        self.assertEqual(self.bugge("decode", "m", "-o", "d.gml").stderr, "")
        self.assertEqual(self.bugge("decode", "m", "--vertex-table", "v").stderr, "")
