"""Other libraries' graphs as edge lists. None is imported: a caller who has one did that."""

from collections.abc import Iterable, Mapping, MappingView, Sequence, Set
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._edge_list import EdgeList, Items, Labels, encode, is_a, is_sparse
from ._frames import Frame, as_frame, end_columns, from_records, has_fields, index_of, is_frame
from ._glossary import is_missing
from ._labelling import (
    Found,
    is_edge_view,
    is_networkx_view,
    label_edges,
    label_vertices,
    plain_items,
    unless_blank,
)
from ._table import Table


@dataclass(frozen=True)
class Reading:
    """The options that say how to take a graph object."""

    source: Any = None
    target: Any = None
    vertex_label: Any = None
    edge_label: Any = None
    bipartite: bool = False
    undirected: bool = False
    reverse: bool = False

    def __post_init__(self) -> None:
        for name in ("bipartite", "undirected", "reverse"):
            if getattr(self, name) not in (True, False):
                raise TypeError(f"{name} takes True or False")


def _from_networkx(graph: Any) -> Found:
    places = dict(zip(graph, count()))
    ends = np.fromiter(map(places.__getitem__, chain.from_iterable(graph.edges())), np.uint32)
    return Found(
        EdgeList(list(graph), ends.reshape(-1, 2), not graph.is_directed()),
        vertex_attribute=lambda name: unless_blank([at.get(name) for at in graph.nodes.values()]),
        edge_attribute=lambda name: unless_blank([at.get(name) for at in graph.edges.values()]),
    )


def _from_igraph(graph: Any) -> Found:
    named = "name" in graph.vs.attributes()
    vertices = graph.vs["name"] if named else list(range(graph.vcount()))
    if len(set(vertices)) < len(vertices):
        raise ValueError('two vertices have the same name; mend or delete graph.vs["name"]')
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32)
    return Found(
        EdgeList(vertices, ends.reshape(-1, 2), not graph.is_directed()),
        vertex_attribute=lambda name: graph.vs[name] if name in graph.vs.attributes() else None,
        edge_attribute=lambda name: graph.es[name] if name in graph.es.attributes() else None,
    )


def _sides(sources: Iterable[Any], targets: Iterable[Any]) -> list[Any]:
    return [("L", vertex) for vertex in sources] + [("R", vertex) for vertex in targets]


def _from_matrix(matrix: Any, bipartite: bool) -> Found:
    if matrix.ndim != 2 or (matrix.shape[0] != matrix.shape[1] and not bipartite):
        raise ValueError(
            f"a matrix of shape {matrix.shape} is not square; "
            "pass bipartite=True for edges from its rows to its columns"
        )
    rows, columns = matrix.shape
    stored = matrix.tocoo()
    entries = stored.copy()
    entries.sum_duplicates()
    entries.eliminate_zeros()
    ends = np.stack([entries.row, entries.col], axis=1).astype(np.uint32)
    ends[:, 1] += rows if bipartite else 0
    vertices = _sides(range(rows), range(columns)) if bipartite else list(range(rows))
    return Found(
        EdgeList(vertices, ends),
        edge_attribute=lambda name: entries.data,
        entries=lambda: _places(stored, entries),
    )


def _places(stored: Any, entries: Any) -> NDArray[np.intp]:
    """Each stored entry's place among `entries`, or -1 if it is zero or its repeats cancel it."""
    wanted, keys = (m.row.astype(np.int64) * m.shape[1] + m.col for m in (stored, entries))
    order = np.append(np.argsort(keys), -1)
    places = order[np.searchsorted(keys[order[:-1]], wanted)]
    return np.where(np.isin(wanted, keys) & (stored.data != 0), places, -1)


def _encode_ends(ends: Items) -> tuple[list[Any], NDArray[np.uint32]]:
    if isinstance(ends, np.ndarray) and ends.dtype.kind == "f":
        if (np.abs(ends) < 2**53).all() and (ends == np.trunc(ends)).all():
            ends = ends.astype(np.int64)
    try:
        vertices, codes = encode(ends)
    except TypeError as error:
        raise TypeError(f"an edge's ends must be hashable ({error})") from None
    if not isinstance(ends, np.ndarray) or ends.dtype.kind not in "iuSU":
        for vertex in filter(is_missing, vertices):
            raise ValueError(f"an edge lacks one of its ends, which is {vertex!r}")
    return vertices, codes


def _from_ends(ends: Items, bipartite: bool) -> EdgeList:
    """`ends` has each edge's source and then its target."""
    if not bipartite:
        vertices, codes = _encode_ends(ends)
        return EdgeList(vertices, codes.reshape(-1, 2))
    (sources, left), (targets, right) = _encode_ends(ends[0::2]), _encode_ends(ends[1::2])
    return EdgeList(_sides(sources, targets), np.stack([left, right + len(sources)], axis=1))


def _from_frame(frame: Frame, how: Reading) -> Found:
    places = end_columns(frame, how.source, how.target, how.edge_label)
    columns = list(map(frame.column, places))
    ends: Items
    kinds = {items.dtype.kind if isinstance(items, np.ndarray) else None for items in columns}
    if len(kinds) == 1 and None not in kinds:
        ends = np.stack(columns, axis=1).ravel()
    else:
        lists = [items.tolist() if isinstance(items, np.ndarray) else items for items in columns]
        ends = list(chain.from_iterable(zip(*lists)))
    return Found(
        _from_ends(ends, how.bipartite),
        vertices_ordered=False,
        edge_attribute=frame.called,
        index=frame.index,
        end_names=[frame.names[place] for place in places],
    )


def _ends_of_array(thing: Any) -> Items:
    array = np.asarray(thing)
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        rows, columns = array.shape if array.ndim == 2 else (0, 0)
        remedies = {
            "if its rows are the sources and the targets, pass its transpose, array.T": rows == 2,
            "if its third column labels the edges, pass array[:, :2] and edge_label=array[:, 2]": (
                columns == 3
            ),
            "pass an adjacency matrix as scipy.sparse.coo_array(matrix)": rows > 2,
        }
        fault = f"an array of edges has 2 columns, not the shape {array.shape}"
        raise ValueError("; ".join([fault, *filter(remedies.get, remedies)]))
    if np.ma.isMaskedArray(thing) and thing.mask.any():
        raise ValueError("an edge lacks one of its ends, which is masked")
    return array.ravel()


def _ends_of_pairs(pairs: Sequence[Any], undirected: bool) -> Items:
    """Having two items does not make a pair of, say, a word or a graph with two vertices."""
    for kind in set(map(type, pairs)):
        ordered = issubclass(kind, Sequence | np.ndarray) and not issubclass(kind, str | bytes)
        if not ordered and not (undirected and issubclass(kind, Set)):
            odd = next(pair for pair in pairs if type(pair) is kind)
            advice = '; a set has no direction, so pass grammar="undirected"' * isinstance(odd, Set)
            raise TypeError(f"an edge is a pair of vertices, not {odd!r}{advice}")
    if set(map(len, pairs)) - {2}:
        if len(pairs) == 2 and len(pairs[0]) == len(pairs[1]) > 2:
            raise ValueError(
                "an edge is a pair of vertices, and labels go in edge_label=; "
                "to transpose a list of sources and one of targets, pass zip(*both)"
            )
        odd = next(pair for pair in pairs if len(pair) != 2)
        raise ValueError(f"an edge is a pair of vertices, not {odd!r}; labels go in edge_label=")
    return list(chain.from_iterable(pairs))


def _rows(thing: Any) -> Sequence[Any]:
    """Iterating a mapping gives only its keys, and most of NetworkX's views give no edges."""
    if is_networkx_view(thing):
        listed = is_edge_view(thing)
    else:
        listed = isinstance(thing, Table) or not (isinstance(thing, Mapping) or is_frame(thing))
    if not listed or not isinstance(thing, Iterable):
        raise TypeError(
            "a graph is a path, a NetworkX or igraph graph, a sparse matrix, a frame of edges, "
            f"or an array or iterable of pairs, not {type(thing).__name__!r}"
        )
    items = plain_items(thing)
    return list(thing if items is None else items)


def _refuse_columns(how: Reading) -> None:
    if how.source is not None or how.target is not None:
        raise TypeError("source and target name the columns of a frame or a file")


def _from_rows(thing: Any, how: Reading, undirected: bool) -> Found:
    rows, index = _rows(thing), index_of(thing)
    if any(map(has_fields, set(map(type, rows)))):
        found = _from_frame(from_records(rows), how)
    else:
        _refuse_columns(how)
        ends = _ends_of_pairs(rows, undirected and not how.bipartite)
        found = Found(_from_ends(ends, how.bipartite), vertices_ordered=False)
    # A dict's keys and NetworkX's edges are sets that keep an order.
    ordered = not isinstance(thing, Set) or isinstance(thing, Mapping | MappingView)
    return replace(found, edges_ordered=ordered, index=index)


def _find(thing: Any, how: Reading, undirected: bool) -> Found:
    if (frame := as_frame(thing)) is not None:
        return _from_frame(frame, how)
    for module, convert in (("networkx", _from_networkx), ("igraph", _from_igraph)):
        if is_a(thing, module, "Graph"):
            _refuse_columns(how)
            if how.bipartite:
                raise TypeError(f"bipartite does not apply to a graph of {module}")
            return convert(thing)
    if is_sparse(thing):
        _refuse_columns(how)
        return _from_matrix(thing, how.bipartite)
    dimensions = getattr(thing, "ndim", 1 if isinstance(thing, Iterable) else 2)
    if hasattr(thing, "__array__") and dimensions != 1 and not is_frame(thing):
        _refuse_columns(how)
        return Found(_from_ends(_ends_of_array(thing), how.bipartite), vertices_ordered=False)
    return _from_rows(thing, how, undirected)


def edge_list(thing: object, how: Reading, grammar: object) -> EdgeList:
    """It is marked undirected if it is to have an undirected grammar."""
    found = _find(thing, how, how.undirected or grammar == "undirected")
    graph = found.graph
    undirected_grammar = graph.undirected if grammar is None else grammar == "undirected"
    graph.undirected |= how.undirected or undirected_grammar
    if how.vertex_label is not None:
        label_vertices(found, how.vertex_label)
    if how.edge_label is not None:
        label_edges(found, how.edge_label, how.bipartite)
    if how.reverse:
        graph.ends = graph.ends[:, ::-1]
    if graph.undirected and not undirected_grammar:
        graph.ends = np.concatenate([graph.ends, graph.ends[:, ::-1]])
        if labels := graph.edge_labels:
            graph.edge_labels = Labels(labels.attribute, labels.values, np.tile(labels.codes, 2))
    graph.undirected = undirected_grammar
    return graph
