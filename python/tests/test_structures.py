"""Structures come with the user's own vertices and labels."""

import random
from typing import Any

import networkx as nx
import pytest

import bugge


def planted(kind: Any) -> tuple[Any, Any]:
    """Thirty copies of a labelled shape of twelve vertices, which a few edges join."""
    dice, shape = random.Random(1), kind(list(nx.ladder_graph(6).edges))
    nx.set_node_attributes(shape, {v: ("role", v % 5) for v in shape}, "role")
    graph = nx.union_all(nx.relabel_nodes(shape, {v: (n, v) for v in shape}) for n in range(30))
    graph.add_edges_from(((n, dice.randrange(12)), (n + 1, dice.randrange(12))) for n in range(29))
    return shape, graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_planted_shape_is_found_with_its_copies(kind: Any) -> None:
    shape, graph = planted(kind)
    model = bugge.extract(graph, vertex_label="role")
    structures = model.structures(top=2)
    best = structures[0]
    assert structures.complete and len(structures) <= 2 and not best.cut_short
    assert nx.is_isomorphic(best.to_networkx(), shape, dict.__eq__)
    assert best.to_igraph().ecount() == len(shape.edges)
    assert sorted(v for copy in best.copies for v in copy) == sorted(graph)
    for copy in best.copies:
        assert tuple(graph.nodes[v]["role"] for v in copy) == best.labels
        assert all(graph.has_edge(copy[u], copy[v]) for u, v in best.edges)
    assert best.rules and set(best.rules) <= set(range(len(model.rules)))
    assert "30 copies" in repr(best) and structures.to_pandas()["text"][0] == str(best)
    assert all("<svg" in page for page in (structures._repr_html_(), best._repr_html_()))
    assert max(found.size for found in model.structures(most_vertices=8)) <= 8


def test_more_than_ten_structures_all_have_words_and_pictures() -> None:
    shapes = [nx.circular_ladder_graph(3) for _ in range(12)]
    for number, shape in enumerate(shapes):
        nx.set_node_attributes(shape, {v: (number, v) for v in shape}, "role")
    structures = bugge.extract(shapes * 20, vertex_label="role").structures(top=12)
    assert len(set(map(str, structures))) == 12 and "<svg" in structures[-1].to_svg()
    assert {len({graph for graph, _ in copy}) for copy in structures[0].copies} == {1}


def test_structures_can_be_counted_and_contrasted() -> None:
    rings = [nx.cycle_graph(size) for size in (10, 11)] * 30
    for ring in rings:
        nx.set_node_attributes(ring, {v: v % 2 for v in ring}, "role")
    model = bugge.extract(rings, classes=[10, 11] * 30, vertex_label="role", kmax=3)
    shapes, rules = model.structures(), len(model.rules)
    ten = next(shape for shape in shapes if shape.size == len(shape.edges) == 10)
    counts = model.match(rings[:2], structures=True).toarray()
    assert counts[:, rules + ten.id].tolist() == [1, 0] and counts.shape[1] == rules + len(shapes)
    for graphs in ([], rings):
        assert model.match(graphs, structures=True, top=1).shape == (len(graphs), rules + 1)
    rows = {(row.kind, row.id): row for row in model.contrast(structures=True)}
    row = rows["structure", ten.id]
    assert (row.graphs, row.text) == ({10: 30, 11: 0}, str(ten)) and ("rule", 0) in rows


def test_a_graph_may_have_none() -> None:
    structures = bugge.extract(nx.path_graph(3)).structures()
    assert list(structures) == [] and len(structures.to_pandas()) == 0
    assert repr(structures) and "<svg" not in structures._repr_html_()
