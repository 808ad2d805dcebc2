"""Lists of graphs and of molecules: every vertex, label and class stays with its own graph."""

import pickle
import random
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from rdkit import Chem
from tqdm import tqdm

import bugge

PATH = nx.path_graph(3)
ETHANOL = Chem.MolFromSmiles("CCO")


def objects(items: list[Any]) -> Any:
    array = np.empty(len(items), object)
    for at, item in enumerate(items):
        array[at] = item
    return array


def random_graphs(seed: int) -> list[Any]:
    """Some have no vertices or no edges, and they share the names of their vertices."""
    dice, graphs = random.Random(seed), []
    for size in dice.sample(range(9), 9):
        graph = nx.gnp_random_graph(size, 0.4, dice, directed=seed % 2 == 1)
        graph = nx.relabel_nodes(graph, dict(enumerate(dice.sample([*range(6), *"01:", (1,)], 9))))
        nx.set_node_attributes(graph, {v: dice.choice("pq") for v in graph}, "role")
        nx.set_edge_attributes(graph, {e: dice.choice([1, 2]) for e in graph.edges}, "tie")
        graphs.append(graph)
    return graphs


def to_igraph(graph: Any) -> Any:
    return igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")


FORMS = [list, tuple, iter, objects, pd.Series, lambda gs: pl.Series(gs, dtype=pl.Object)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", [*FORMS, lambda graphs: map(to_igraph, graphs)])
def test_a_list_of_graphs_comes_back_exactly(seed: int, form: Any) -> None:
    graphs, classes = random_graphs(seed), [1, 0, None, "1", 0, 0, 1, 2.5, 1]
    model = bugge.extract(form(graphs), classes=classes, vertex_label="role", edge_label="tie")
    wanted = nx.union_all(
        nx.relabel_nodes(graph, {v: (at, v) for v in graph}) for at, graph in enumerate(graphs)
    )
    for again in (model.decode(), pickle.loads(pickle.dumps(model.decode()))):
        assert nx.utils.graphs_equal(again.to_networkx(), wanted)
        assert list(again.graphs()) == list(zip(range(9), map(len, graphs), classes))
    assert list(pickle.loads(pickle.dumps(model)).graphs()) == list(again.graphs())


def test_molecules_have_symbols_charges_and_bond_types() -> None:
    smiles = ["[O-][N+](=O)c1ccccc1", "", "[Fe+2]", "C#N"]
    graph = bugge.read(Chem.MolFromSmiles(text) for text in smiles)
    assert graph.undirected and graph.graphs()["vertices"] == [9, 0, 1, 2]
    assert graph.vertices()["label"] == ["O-1", "N+1", "O", *"CCCCCC", "Fe+2", "C", "N"]
    bonds = {(u, v): bond for u, v, bond in graph.edges()}
    assert [bonds[(0, 1), (0, v)] for v in (2, 3)] == ["double", "single"]
    assert (bonds[(0, 3), (0, 8)], bonds[(3, 0), (3, 1)]) == ("aromatic", "triple")
    assert list(bugge.read(ETHANOL).vertices()) == [(0, "C"), (1, "C"), (2, "O")]
    assert bugge.read([ETHANOL], no_labels=True).vertices().columns == ("name",)


def test_molecules_come_from_a_file_through_rdkit(tmp_path: Path) -> None:
    (tmp_path / "m.smi").write_text("CCO a\nC b\n")
    supplier = Chem.SmilesMolSupplier(str(tmp_path / "m.smi"), titleLine=False)
    assert list(bugge.read(supplier, classes="_Name").graphs()) == [(0, 3, "a"), (1, 1, "b")]


def test_classes_with_keys_go_by_them(tmp_path: Path) -> None:
    graphs = {"b": nx.path_graph(2), "c": nx.path_graph(3), "a": nx.path_graph(1)}
    classes = {"a": 1, "b": 2, "c": 3, "elsewhere": 0}
    for keyed in (graphs, pd.Series(graphs)):
        for given in (classes, pd.Series(classes), list(classes.items()), [2, 3, 1]):
            model = bugge.extract(keyed, classes=given)
            assert list(model.graphs()) == [("b", 2, 2), ("c", 3, 3), ("a", 1, 1)]
    model.save(tmp_path / "m.bugge")
    loaded = bugge.load(tmp_path / "m.bugge")
    assert loaded.graphs()["label"] == ["2", "3", "1"] and loaded.groups()["name"][0] == "b:0"
    assert list(pickle.loads(pickle.dumps(loaded.decode())).graphs()) == list(loaded.graphs())
    twice = pd.DataFrame({"graph": objects([PATH, PATH]), "y": [5, 6]}, index=[0, 0])
    assert list(bugge.read(twice["graph"], classes=twice["y"]).graphs()) == [(0, 3, 5), (1, 3, 6)]


def test_a_saved_collection_reads_back(tmp_path: Path) -> None:
    graph = bugge.read({"p": PATH, "q": nx.path_graph(2)}, classes=[*"ab"])
    path = tmp_path / "g.csv"
    graph.save(path, graph="member", classes=tmp_path / "classes.csv")
    again = bugge.read(path, graph="member", classes=tmp_path / "classes.csv")
    assert list(again.graphs()) == list(graph.graphs())
    assert list(pickle.loads(pickle.dumps(again)).edges()) == list(again.edges())
    with pytest.warns(UserWarning, match="graphs apart"):
        graph.save(path)
    with pytest.warns(UserWarning, match="classes="):
        graph.save(path, graph="member")


def test_classes_may_be_an_attribute() -> None:
    graphs, molecules = [nx.Graph(y="a"), nx.Graph()], [Chem.Mol(ETHANOL), ETHANOL]
    molecules[0].SetProp("y", "a")
    for members in (graphs, map(to_igraph, graphs), iter(molecules)):
        assert bugge.read(members, classes="y").graphs()["label"] == ["a", None]


@pytest.mark.parametrize("form", [pd.DataFrame, pl.DataFrame])
def test_a_frame_s_column_can_name_the_graphs(form: Any) -> None:
    frame = form({"mol": [7, 5, 7], "y": [*"aba"], "u": [0, 0, 1], "v": [1, 1, 2]})
    graph = bugge.read(frame, graph="mol", classes="y")
    assert set(graph.edges()) == {((7, 0), (7, 1)), ((7, 1), (7, 2)), ((5, 0), (5, 1))}
    assert list(graph.graphs()) == [(7, 3, "a"), (5, 2, "b")]


def test_edges_are_still_edges() -> None:
    pairs = [(0, 1), (1, 2)]
    assert list(bugge.read(pair for pair in pairs).edges()) == pairs
    assert list(bugge.read(tqdm(iter(pairs), total=2, disable=True)).edges()) == pairs
    other = nx.path_graph(2)
    assert list(bugge.read([(PATH, other)]).edges()) == [(PATH, other)]
    assert len(bugge.read(pairs).graphs()) == 1


@pytest.mark.parametrize(
    "graphs, options, kind, words",
    [
        ([ETHANOL, None], {}, ValueError, "graph 1 is None, as RDKit gives"),
        ([None, ETHANOL], {}, ValueError, "graph 0 is None, as RDKit gives"),
        ([None], {}, ValueError, "graph 0 is None"),
        (pd.Series({"x": PATH, "y": np.nan}), {}, ValueError, "graph 'y' is nan"),
        ([ETHANOL, PATH], {}, TypeError, "graph 1 is a NetworkX graph, but the first is an RDKit"),
        ([PATH, (0, 1)], {}, TypeError, "graph 1 is a tuple"),
        (["CCO", "CCN"], {}, TypeError, "MolFromSmiles"),
        (pd.DataFrame({"smiles": ["CC#N", "C=O"], "y": [0, 1]}), {}, ValueError, "MolFromSmiles"),
        ([(ETHANOL, 1)], {}, TypeError, "classes="),
        (pd.DataFrame({"mol": [ETHANOL] * 2, "y": [0, 1]}), {}, TypeError, "classes="),
        ([PATH, nx.DiGraph(PATH)], {}, ValueError, "graph 1 of the list is directed"),
        ([bugge.read(PATH)], {}, TypeError, "a list of graphs holds"),
        (np.array([PATH, PATH, PATH], object), {}, ValueError, "pass graphs in a list"),
        ({PATH}, {}, TypeError, "no order"),
        ([PATH], {"vertex_label": "role"}, ValueError, "no attribute or column 'role'"),
        ([ETHANOL], {"vertex_label": "mass"}, ValueError, "no attribute or column 'mass'"),
        ([PATH], {"bipartite": True}, TypeError, "a list of graphs"),
        ([PATH], {"classes": [0, 1]}, ValueError, "sequence of 1 labels"),
        ([PATH], {"classes": "y"}, ValueError, "no attribute or column 'y'"),
        ([PATH] * 2, {"classes": pd.Series([0, 1], [1, 0])}, ValueError, "to_numpy"),
        ({"a": PATH}, {"classes": pd.Series([0])}, ValueError, "nothing for graph 'a'"),
        (PATH, {"classes": [0]}, TypeError, "needs a list of graphs"),
        ("graphs.tsv", {"classes": [0]}, TypeError, "for a file"),
    ],
)
def test_refusals(graphs: object, options: Any, kind: type[Exception], words: str) -> None:
    with pytest.raises(kind, match=words):
        bugge.extract(graphs, **options)
