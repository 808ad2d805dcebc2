"""Labels land on the right vertices and edges, and ends in the right roles, however an input of
any kind is shuffled. Each form is shuffled apart from every other, so position cannot pass."""

import collections
import random
import sqlite3
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa  # type: ignore[import-untyped, unused-ignore]
import pytest
import scipy.sparse as sp

import bugge

Item = TypeVar("Item")
SEEDS = range(6)
SIZE = 12


class Case:
    """A labelled graph on the numbers below SIZE, or on names for them."""

    def __init__(self, seed: int, named: bool = False) -> None:
        self.dice = random.Random(seed)
        self.vertices: list[Any] = [f"v{v}" if named else v for v in range(SIZE)]
        ring = list(zip(self.vertices, self.vertices[1:] + self.vertices[:1]))
        chords = [(u, v) for at, u in enumerate(self.vertices[1:]) for v in self.vertices[at + 3:]]
        pairs = ring + self.dice.sample(chords, 20)
        self.roles = {vertex: self.dice.choice("pqr") for vertex in self.vertices}
        self.rows = [(u, v, self.dice.choice("wxyz")) for u, v in pairs]

    def mixed(self, items: Iterable[Item]) -> list[Item]:
        listed = list(items)
        return self.dice.sample(listed, len(listed))

    def networkx(self, kind: Any = nx.DiGraph) -> Any:
        graph = kind()
        graph.add_nodes_from((v, {"role": role}) for v, role in self.mixed(self.roles.items()))
        graph.add_edges_from((u, v, {"tie": tie}) for u, v, tie in self.mixed(self.rows))
        return graph

    def frame(self) -> Any:
        """A row keeps its number wherever it goes."""
        frame = pd.DataFrame(self.rows, columns=["from", "to", "tie"])
        return frame.loc[self.mixed(frame.index), self.mixed(frame.columns)]

    def tables(self) -> Iterator[Any]:
        yield from (self.frame(), self.frame().convert_dtypes(), self.frame().astype("category"))
        yield from (self.frame().set_index("from"), self.frame().set_index(["to", "from"]))
        yield from (pl.DataFrame(self.columns()), pl.LazyFrame(self.columns()))
        yield from (pa.table(self.columns()), pa.record_batch(self.columns()))
        yield self.frame().to_records(index=False)
        yield pd.MultiIndex.from_frame(self.frame())
        yield pl.DataFrame(self.columns()).to_struct()
        yield [dict(self.mixed(row.items())) for row in self.frame().to_dict("records")]
        yield (row for _, row in self.frame().iterrows())
        edge = collections.namedtuple("edge", ["target", "tie", "source"])
        yield [edge(v, tie, u) for u, v, tie in self.mixed(self.rows)]
        base = sqlite3.connect(":memory:")
        base.row_factory = sqlite3.Row
        query = "SELECT ? AS dst, ? AS src, ? AS tie"
        rows = [base.execute(query, (v, u, tie)).fetchone() for u, v, tie in self.mixed(self.rows)]
        base.close()
        yield rows

    def columns(self) -> Any:
        return self.frame().to_dict("list")

    def graphs(self) -> Iterator[Any]:
        pairs = [row[:2] for row in self.rows]
        yield from (self.networkx(), self.networkx(nx.MultiDiGraph), self.networkx().edges)
        yield igraph.Graph.TupleList(self.mixed(pairs), directed=True)
        yield from (self.mixed(pairs), set(pairs), np.array(self.mixed(pairs)))
        yield from (self.frame(), pl.DataFrame(self.columns()), pa.table(self.columns()))
        if self.vertices[0] == 0:
            yield sp.coo_array((np.ones(len(pairs)), tuple(zip(*self.mixed(pairs)))))

    def keyed_roles(self) -> Iterator[Any]:
        def pairs() -> list[tuple[Any, str]]:
            return self.mixed(self.roles.items())

        yield from (dict(pairs()), dict(pairs()).items(), pairs(), iter(pairs()), set(pairs()))
        yield from (pd.Series(dict(pairs())), self.networkx().nodes(data="role"))
        yield [*pairs(), ("elsewhere", "p")]
        yield np.array(pairs(), [("vertex", object), ("role", object)])

    def keyed_ties(self) -> Iterator[Any]:
        def ties() -> dict[tuple[Any, Any], str]:
            return {(u, v): tie for u, v, tie in self.mixed(self.rows)}

        many = self.networkx(nx.MultiDiGraph)
        yield from (ties(), ties().items(), pd.Series(ties()), self.mixed(self.rows))
        yield from (self.networkx().edges(data="tie"), nx.get_edge_attributes(many, "tie"))
        yield many.edges(keys=True, data="tie")


def test_an_index_s_levels_go_by_their_names() -> None:
    frame = pd.DataFrame({"from": [*"ab"], "to": [*"ba"], "tie": ["forth", "back"]})
    ties, wanted = frame.set_index(["to", "from"])["tie"], {("a", "b", "forth"), ("b", "a", "back")}
    assert edges(frame, edge_label=ties) == wanted
    ties = ties.rename_axis(["Target", "Source"])
    assert edges(nx.DiGraph(["ab", "ba"]), edge_label=ties) == wanted


def test_keys_that_are_shifted_by_one_give_a_warning() -> None:
    with pytest.warns(UserWarning, match="no label for the vertex 0, and has one for 3"):
        bugge.read(nx.path_graph(3), vertex_label={1: "x", 2: "y", 3: "z"})


def edges(graph: object, **options: Any) -> set[tuple[Any, ...]]:
    return set(bugge.read(graph, **options).edges())


@pytest.mark.parametrize("seed", SEEDS)
def test_labels_with_keys_go_by_them(seed: int) -> None:
    case = Case(seed, named=seed % 2 == 1)
    for graph in case.graphs():
        for roles in case.keyed_roles():
            assert set(bugge.read(graph, vertex_label=roles).vertices()) == set(case.roles.items())
        for ties in case.keyed_ties():
            assert edges(graph, edge_label=ties) == set(case.rows)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_undirected_edge_has_its_key_either_way_round(seed: int) -> None:
    case = Case(seed)
    for ties in case.keyed_ties():
        found = edges(case.networkx(nx.Graph), edge_label=ties)
        assert {(frozenset(e[:2]), e[2]) for e in found} == {
            (frozenset(row[:2]), row[2]) for row in case.rows
        }
    graph = case.networkx(nx.Graph)
    degrees = bugge.read(graph, vertex_label=case.networkx().degree).vertices()
    assert set(degrees) == set(graph.degree)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_kind_of_table_goes_by_its_columns_names(seed: int) -> None:
    case = Case(seed, named=seed % 2 == 1)
    for table in case.tables():
        assert edges(table, edge_label="tie") == set(case.rows), type(table)
    for table in case.tables():
        assert edges(table) == {row[:2] for row in case.rows}, type(table)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_series_follows_the_frame_s_index(seed: int) -> None:
    case = Case(seed)
    assert edges(case.frame(), edge_label=case.frame()["tie"]) == set(case.rows)
    part = case.frame()[:9]
    wanted = {case.rows[at] for at in part.index}
    assert edges(part, edge_label=case.frame()["tie"]) == wanted
    assert edges(part.assign(pair=list(zip(part["from"], part["to"])))["pair"],
                 edge_label=case.frame()["tie"]) == wanted
    for graph in (case.frame(), pl.DataFrame(case.columns()), case.networkx()):
        with pytest.raises(ValueError, match="index of edge_label"):
            edges(graph, edge_label=part["tie"])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "form", [list, iter, np.array, pd.Series, pd.Categorical, pd.Index, pl.Series, pa.array]
)
def test_labels_without_keys_go_by_the_input_s_own_order(seed: int, form: Any) -> None:
    case = Case(seed)
    sources, targets, ties = map(list, zip(*case.mixed(case.rows)))
    matrix = sp.coo_array((np.arange(1, len(ties) + 1), (sources, targets)))
    for graph in (list(zip(sources, targets)), pl.DataFrame({"u": sources, "v": targets})):
        assert edges(graph, edge_label=form(ties)) == set(case.rows)
    for stored in map(matrix.asformat, ["coo", "csr", "csc"]):
        labels = [ties[number - 1] for number in stored.data]
        assert edges(stored, edge_label=form(labels)) == set(case.rows)
    if form is not pd.Series:
        graph = case.networkx()
        roles = form([case.roles[vertex] for vertex in graph])
        assert set(bugge.read(graph, vertex_label=roles).vertices()) == set(case.roles.items())


def test_a_matrix_s_zeros_and_repeats_keep_their_places() -> None:
    matrix = sp.coo_array(([1, 0, 1, 1, 2, -2], ([2, 1, 0, 2, 1, 1], [0, 0, 1, 0, 2, 2])))
    wanted = {(2, 0, "a"), (0, 1, "c"), (2, 0, "d")}
    assert edges(matrix, edge_label=list("abcdef")) == wanted
    assert edges(matrix, edge_label=list("acd")) == wanted
    weights = sp.csc_array(([7, 8], ([0, 2], [1, 0])))
    assert edges(matrix, edge_label=weights) == {(0, 1, 7), (2, 0, 8)}


def test_keys_name_the_ends_as_they_were_written() -> None:
    ties = {(1, 0): "back", (0, 1): "forth"}
    assert edges([(0, 1)], edge_label=ties, reverse=True) == {(1, 0, "forth")}
    assert edges([(0, 1)], edge_label=ties, bipartite=True) == {(("L", 0), ("R", 1), "forth")}
    assert edges([(0, 1), (1, 2)], edge_label=ties) == {(0, 1, "forth"), (1, 2, None)}


def test_labels_may_themselves_be_tuples() -> None:
    roles, ties = [(0, 1), (0, 1), (1, 0)], [(0, 1, 5), (0, 1, 5)]
    graph = bugge.read(nx.path_graph(3), vertex_label=roles, edge_label=ties)
    assert (graph.vertices()["label"], graph.edges()["label"]) == (roles, ties)


@pytest.mark.parametrize("form", [pl.DataFrame, pa.table])
def test_wide_numbers_stay_exact(form: Any) -> None:
    ids, wide = np.array([2**63 + 1, 2**63 + 2], np.uint64), 2**60 + 1
    frame = form({"source": ids, "target": [-1, wide], "tie": [wide, None]})
    assert edges(frame, edge_label="tie") == {(2**63 + 1, -1, wide), (2**63 + 2, wide, None)}


@pytest.mark.parametrize(
    "names",
    [
        "to from weight", "year citing cited", "id dst src", "a b weight", "tail head score",
        "x source", "time node1 node2", "sender receiver date", "0 1 2", "hero villain",
    ],
)
@pytest.mark.parametrize("rows", [30, 5000])
def test_the_ends_are_the_command_s(names: str, rows: int, tmp_path: Path) -> None:
    dice = np.random.default_rng(rows)
    columns = {name: [f"n{v}" for v in dice.integers(0, 20, rows)] for name in names.split()}
    numbers = {"id": np.arange(rows), "weight": dice.random(rows), "score": dice.random(rows)}
    numbers |= dict.fromkeys(["year", "time", "date", "2"], dice.integers(1990, 2020, rows))
    frame = pd.DataFrame({name: numbers.get(name, columns[name]) for name in columns})
    frame.to_csv(tmp_path / "g.csv", index=False)
    assert edges(frame) == edges(tmp_path / "g.csv", header="yes")


def test_a_doubt_about_the_ends_is_refused_with_the_keywords() -> None:
    frame = pd.DataFrame({"n": range(9), "weight": 0.5, "when": "2020-01-01", "who": [*"abc"] * 3})
    with pytest.raises(ValueError, match="source=.*target="):
        edges(frame)
    assert len(edges(frame, source="n", target="who")) == 9


def test_ends_far_to_the_right_are_found_or_asked_for() -> None:
    others = {f"c{at}": [1, 2] for at in range(300)}
    assert edges(pd.DataFrame(others | {"target": [3, 4], "source": [5, 6]})) == {(5, 3), (6, 4)}
    with pytest.raises(ValueError, match="source= and target="):
        edges(pd.DataFrame(others | {"to": [3, 4], "from": [5, 6]}))


def test_unused_columns_may_share_a_name() -> None:
    assert edges(pd.DataFrame([(0, 0, 2, 1)], columns=["x", "x", "to", "from"])) == {(1, 2)}


def test_times_keep_their_nanoseconds() -> None:
    times = pl.Series([1, 2, 3], dtype=pl.Datetime("ns"))
    assert len(bugge.read(pl.DataFrame({"source": times[:2], "target": times[1:]}))) == 3


def test_labels_called_name_do_not_replace_the_names() -> None:
    graph = nx.path_graph("ab")
    nx.set_node_attributes(graph, "C", "name")
    again = bugge.read(graph, vertex_label="name").to_igraph()
    assert (again.vs["name"], again.vs["name_label"]) == (["a", "b"], ["C", "C"])


PATH = nx.path_graph(3)


@pytest.mark.parametrize(
    "graph, options, kind, words",
    [
        (PATH, {"vertex_label": {"x", "y", "z"}}, TypeError, "this set"),
        (PATH, {"vertex_label": PATH}, TypeError, "cannot be a Graph"),
        (PATH, {"vertex_label": PATH.edges([0, 1])}, TypeError, "no labels of vertices"),
        (PATH, {"edge_label": PATH.degree([0, 1])}, TypeError, "no labels of edges"),
        (PATH, {"vertex_label": pd.DataFrame(np.eye(3))}, TypeError, "cannot be a DataFrame"),
        (PATH, {"edge_label": pl.DataFrame(np.eye(2))}, TypeError, "cannot be a DataFrame"),
        (PATH, {"vertex_label": pd.Series([*"xyz"], [0, 1, 0])}, ValueError, "both 'x' and 'z'"),
        (PATH, {"vertex_label": [(2, "x"), (1, "y"), (7, "z")]}, ValueError, "pass a mapping"),
        (PATH, {"edge_label": {0: "x", 1: "y"}}, TypeError, "pairs of vertices"),
        (PATH, {"edge_label": {("0", "1"): "x"}}, ValueError, "for no edge"),
        ([pd.Series([0, 1, 2]), pd.Series([1, 2, 0])], {}, ValueError, "transpose"),
        (PATH, {"vertex_label": [("x", 2), ("y", 0), ("z", 1)]}, ValueError, "item 1 of each"),
        (PATH, {"vertex_label": PATH.nodes(data=True)}, TypeError, "pass its name"),
        (pd.DataFrame([[0, 1, 2], [1, 2, 0]]), {}, ValueError, "transpose"),
        (pl.DataFrame(np.arange(800).reshape(2, -1)), {}, ValueError, "transpose"),
        (np.ones((9, 3)), {}, ValueError, r"edge_label=array\[:, 2\]"),
        (list(PATH.adjacency()), {}, TypeError, "ends must be hashable"),
        ({(0, 1), (1, 2)}, {"edge_label": ["x", "y"]}, TypeError, "no order"),
    ],
)
def test_refusals(graph: object, options: Any, kind: type[Exception], words: str) -> None:
    with pytest.raises(kind, match=words):
        bugge.read(graph, **options)
