"""NetworkX's and igraph's graphs as edge lists."""

from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import Any

import numpy as np

from ._edge_list import EdgeList
from ._labelling import Found


def _attribute(records: Iterable[Mapping[Any, Any]], name: Any) -> list[Any] | None:
    """None if there are records, and none of them has it."""
    records = list(records)
    if records and not any(name in record for record in records):
        return None
    return [record.get(name) for record in records]


def from_networkx(graph: Any) -> Found:
    places = dict(zip(graph, count()))
    ends = np.fromiter(map(places.__getitem__, chain.from_iterable(graph.edges())), np.uint32)
    return Found(
        EdgeList(list(graph), ends.reshape(-1, 2), not graph.is_directed()),
        vertex_attribute=lambda name: _attribute(graph.nodes.values(), name),
        edge_attribute=lambda name: _attribute((row[2] for row in graph.edges(data=True)), name),
        graph_attribute=lambda name: [graph.graph.get(name)],
    )


def from_igraph(graph: Any) -> Found:
    named = "name" in graph.vs.attributes()
    vertices = graph.vs["name"] if named else list(range(graph.vcount()))
    if len(set(vertices)) < len(vertices):
        raise ValueError('two vertices have the same name; mend or delete graph.vs["name"]')
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32)
    return Found(
        EdgeList(vertices, ends.reshape(-1, 2), not graph.is_directed()),
        vertex_attribute=lambda name: graph.vs[name] if name in graph.vs.attributes() else None,
        edge_attribute=lambda name: graph.es[name] if name in graph.es.attributes() else None,
        graph_attribute=lambda name: [graph[name] if name in graph.attributes() else None],
    )
