"""Every kind of graph goes in, and the user's own vertices and labels come back."""

import random
import sys
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import bugge

PAIRS = [(v // 3, v) for v in range(1, 200)]


class Twin:
    """All are distinct, and all print alike."""

    def __str__(self) -> str:
        return "twin"


ODD = [7, "7", "7 (2)", (7,), "(7,)", "", " ", "a\0b", "a\\x00b", "\ud800", "é", 2.5, b"7", Twin()]


def edges(graph: object, **options: Any) -> set[tuple[Any, ...]]:
    return set(bugge.read(graph, **options).edges())


def contents(graph: Any) -> tuple[object, ...]:
    kind = tuple if graph.is_directed() else frozenset
    links = {(kind(edge[:2]), edge[2]) for edge in graph.edges(data="tie")}
    return graph.is_directed(), dict(graph.nodes("role")), links


def test_every_form_gives_the_same_model_as_the_file(tmp_path: Path) -> None:
    path = tmp_path / "tree.tsv"
    np.savetxt(path, PAIRS, "%d", "\t")
    array = np.array(PAIRS)
    matrix = scipy.sparse.coo_array((np.ones(199), tuple(array.T)), shape=(200, 200))
    frame = pd.DataFrame(PAIRS)
    forms = [
        *(bugge.read(path).edges(), frame.rename_axis("row"), frame.set_index(0)),
        *(path, str(path), bugge.read(path), PAIRS, iter(PAIRS), pd.Series(PAIRS)),
        *(array, array.astype(np.uint8), array.astype(str), np.loadtxt(path)),
        *(np.asfortranarray(array), matrix, scipy.sparse.csc_matrix(matrix)),
        *(pd.DataFrame(PAIRS), pd.DataFrame(PAIRS).astype(str), pd.DataFrame(PAIRS, dtype="Int64")),
        *(nx.DiGraph(PAIRS), nx.DiGraph(PAIRS).edges, igraph.Graph(PAIRS, directed=True)),
    ]
    derivations = set()
    for form in forms:
        model = bugge.extract(form, kmax=4)
        derivations.add((model.bits, tuple(tuple(map(str, row)) for row in model.groups())))
    assert len(derivations) == 1


@pytest.mark.parametrize("seed", range(12))
def test_random_labelled_graphs_come_back_exactly(seed: int) -> None:
    dice = random.Random(seed)
    graph = [nx.DiGraph, nx.Graph, nx.MultiDiGraph, nx.MultiGraph][seed % 4]()
    vertices = dice.sample([*ODD, Twin(), *range(8, 30)], 30)
    labels = [1, "1", ("x", 2), "a\0", 0.5, None]
    graph.add_nodes_from((vertex, {"role": dice.choice(labels)}) for vertex in vertices)
    for _ in range(70):
        graph.add_edge(dice.choice(vertices), dice.choice(vertices), tie=dice.choice(labels))
    model = bugge.extract(graph, vertex_label="role", edge_label="tie", kmax=4)
    assert contents(model.to_networkx()) == contents(graph)
    assert list(model.to_networkx()) == vertices
    again = bugge.read(model.to_igraph(), vertex_label="role", edge_label="tie")
    assert contents(again.to_networkx()) == contents(graph)


def test_a_string_keeps_its_own_name_in_a_file(tmp_path: Path) -> None:
    bugge.extract([(7, "7"), ("7 (2)", 7)]).save(tmp_path / "m.bugge")
    assert bugge.load(tmp_path / "m.bugge").groups()["name"] == ["7 (3)", "7", "7 (2)"]


@pytest.mark.parametrize("empty", [[], np.empty((0, 2)), nx.Graph(), pd.DataFrame(columns=[0, 1])])
def test_an_empty_graph_has_an_empty_model(empty: object) -> None:
    model = bugge.extract(empty)
    assert len(model.to_networkx()) == model.to_igraph().vcount() == 0
    assert len(model.groups()) == len(model.rules) == 0
    assert "0 vertices" in model._repr_html_()


@pytest.mark.parametrize("form", [np.asarray, pd.DataFrame, lambda ends: ends.astype(str)])
def test_an_array_crosses_without_a_python_loop(form: Any) -> None:
    def lines_run(size: int) -> int:
        graph = form(np.random.default_rng(1).integers(0, size // 2, (size, 2)))
        seen: list[None] = []

        def trace(*event: Any) -> Any:
            seen.append(None)
            return trace

        sys.settrace(trace)
        try:
            bugge.read(graph, edge_label="count")
        finally:
            sys.settrace(None)
        return len(seen)

    assert lines_run(100_000) < lines_run(100) + 1000


def test_large_and_negative_numbers_stay_exact() -> None:
    assert edges(np.array([[2**62 + 1, -5]])) == {(2**62 + 1, -5)}
    frame = pd.DataFrame({"a": np.array([2**63 + 1], np.uint64), "b": [-1]})
    assert edges(frame) == {(2**63 + 1, -1)}
    assert edges(pd.DataFrame({"a": [2**62 + 1], "b": [0.5]})) == {(2**62 + 1, 0.5)}


def test_directions() -> None:
    assert bugge.extract(nx.path_graph(3)).undirected
    assert bugge.extract(igraph.Graph.Ring(5)).edges == 5
    assert edges(nx.path_graph(2), grammar="directed") == {(0, 1), (1, 0)}
    assert edges([(0, 1)], undirected=True, edge_label=["x"]) == {(0, 1, "x"), (1, 0, "x")}
    assert edges([(0, 1), (1, 0)], grammar="undirected") == {(0, 1)}
    assert edges([(0, 1)], reverse=True) == {(1, 0)}


def test_two_kinds_of_vertex_stay_apart() -> None:
    wanted = {(("L", 0), ("R", 0)), (("L", 0), ("R", 1))}
    assert edges([(0, 0), (0, 1)], bipartite=True) == wanted
    assert edges(scipy.sparse.csr_array([[1, 1]]), bipartite=True) == wanted


def test_a_matrix_s_zeros_are_no_edges_and_it_is_left_alone() -> None:
    matrix = scipy.sparse.coo_array(([0, 2, -2, -3], ([0, 1, 1, 2], [1, 2, 2, 0])), shape=(4, 4))
    assert edges(matrix, edge_label="weight") == {(2, 0, -3)}
    assert len(bugge.read(matrix)) == matrix.nnz == 4


def test_a_frame_s_columns() -> None:
    frame = pd.DataFrame({"sign": ["+", None], "Target": ["b", "c"], "source": ["a", "b"]})
    assert edges(frame) == {("a", "b"), ("b", "c")}
    assert edges(frame, source="Target", target="source") == {("b", "a"), ("c", "b")}
    unnamed = frame.set_axis(["sign", "x", "y"], axis=1)
    assert edges(unnamed, edge_label="sign") == {("b", "a", "+"), ("c", "b", None)}


def test_labels_from_elsewhere() -> None:
    roles = pd.Series({"b": 2, "a": 1}, name="role")
    graph = bugge.read([("a", "b"), ("b", "c")], vertex_label=roles).to_networkx()
    assert dict(graph.nodes("role")) == {"a": 1, "b": 2, "c": None}
    listed = bugge.read(nx.path_graph(2), vertex_label=np.array([0.5, np.nan]))
    assert listed.vertices()["label"] == [0.5, None]
    assert edges([(0, 1), (1, 0), (0, 1)], edge_label="count") == {(0, 1, 2), (1, 0, 1)}


def test_bins() -> None:
    graph = bugge.read(PAIRS[:3], edge_label=np.array([-1.5, 4, 9]), edge_bins="sign")
    low, high, higher = graph.edges()["label"]
    assert low != high == higher


@pytest.mark.parametrize(
    "graph, options, kind, words",
    [
        (5, {}, TypeError, "not 'int'"),
        ({(0, 1): [(0, 2)]}, {}, TypeError, "not 'dict'"),
        (["ab", "cd"], {}, TypeError, "not 'ab'"),
        ([(0, 1, 0.5)], {}, ValueError, "edge_label="),
        ([(0, None)], {}, ValueError, "lacks one of its ends"),
        (np.array([[0, np.nan]]), {}, ValueError, "lacks one of its ends"),
        (pd.DataFrame([(0, None)], dtype="Int64"), {}, ValueError, "lacks one of its ends"),
        (np.eye(3), {}, ValueError, "adjacency matrix"),
        (scipy.sparse.csr_array((2, 3)), {}, ValueError, "bipartite=True"),
        (pd.DataFrame({"id": [1], "label": ["x"]}), {}, ValueError, "source= and target="),
        (pd.DataFrame({"a": [1]}), {}, ValueError, "two columns"),
        (nx.to_pandas_adjacency(nx.path_graph("ab")), {}, ValueError, "adjacency matrix"),
        (np.array(PAIRS).T, {}, ValueError, r"transpose, array\.T"),
        (list(zip(*PAIRS)), {}, ValueError, "transpose"),
        (np.ma.masked_equal(PAIRS, 7), {}, ValueError, "masked"),
        ([{1, 2}], {}, TypeError, "no direction"),
        ([(0, 1), nx.path_graph(2)], {}, TypeError, "pair of vertices"),
        (nx.path_graph(3).degree, {}, TypeError, "not 'DegreeView'"),
        (nx.grid_2d_graph(2, 2).nodes, {}, TypeError, "not 'NodeView'"),
        (nx.grid_2d_graph(2, 2).adj, {}, TypeError, "not 'AdjacencyView'"),
        ([{"u": 1, "v": 2}, (2, 3)], {}, TypeError, "name their fields"),
        ([{"u": 1, "v": 2}, {"u": 2}], {}, ValueError, "lacks one of its ends"),
        (pd.DataFrame([(1, 2)]), {"source": "x", "target": 1}, ValueError, "called 'x'"),
        (igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}), {}, ValueError, "same name"),
        (nx.path_graph(2), {"vertex_label": "club"}, ValueError, "no attribute or column 'club'"),
        (PAIRS, {"vertex_label": {"0": 1}}, ValueError, "for no vertex"),
        (PAIRS, {"vertex_label": range(200)}, TypeError, "mapping"),
        (PAIRS, {"edge_label": [1]}, ValueError, "199 labels"),
        ([(0, 1)], {"edge_label": [[1]]}, TypeError, "hashable"),
        (PAIRS, {"header": "yes"}, TypeError, "'header' for a list"),
        (PAIRS, {"reverse": "no"}, TypeError, "True or False"),
        (PAIRS, {"kmax": 99}, ValueError, "^kmax takes a whole number from 2 to 8"),
        (PAIRS, {"time_limit": -1}, ValueError, "^time_limit takes"),
        ("graph.tsv", {"k_max": 4}, TypeError, "no option 'k_max'"),
        ("graph\0.tsv", {}, ValueError, "null character"),
    ],
)
def test_refusals(graph: object, options: Any, kind: type[Exception], words: str) -> None:
    with pytest.raises(kind, match=words):
        bugge.extract(graph, **options)
