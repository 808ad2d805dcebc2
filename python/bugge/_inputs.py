"""Other libraries' graphs as edge lists. None is imported: a caller who has one did that."""

from collections.abc import Iterable, Mapping, MappingView, Sequence, Set
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, TypeAlias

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
)
from ._members import MOLECULE, Listing, classify, from_listing, kind_of, split
from ._molecules import from_molecules
from ._objects import from_igraph, from_networkx
from ._table import Table

# What the labels of vertices and of edges are called, or None where there are none.
Attributes: TypeAlias = tuple[str | None, str | None]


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
    no_labels: bool = False
    graph: Any = None
    classes: Any = None

    def __post_init__(self) -> None:
        for name in ("bipartite", "undirected", "reverse", "no_labels"):
            if getattr(self, name) not in (True, False):
                raise TypeError(f"{name} takes True or False")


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
        if len(ends) and bool(kind_of(ends[0])) != bool(kind_of(ends[1])):
            raise TypeError(
                "these rows pair a graph with something else; pass the graphs alone, with "
                "classes=, or bipartite=True if each graph is meant as one vertex"
            )
        vertices, codes = _encode_ends(ends)
        return EdgeList(vertices, codes.reshape(-1, 2))
    (sources, left), (targets, right) = _encode_ends(ends[0::2]), _encode_ends(ends[1::2])
    return EdgeList(_sides(sources, targets), np.stack([left, right + len(sources)], axis=1))


def _from_frame(frame: Frame, how: Reading) -> Found:
    if how.graph is not None:
        owners, rest = frame.called(how.graph), frame.without(how.graph)
        if owners is None:
            raise ValueError(f"no single column is called {how.graph!r} among {frame.names}")
        if isinstance(how.classes, str):
            rest = rest.without(how.classes)
        found = _from_frame(rest, replace(how, graph=None))
        return split(replace(found, edge_attribute=frame.called), owners)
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
            "pass graphs in a list, since NumPy may unpack them": array.dtype == object,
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
            advice = "a list of graphs holds NetworkX graphs, igraph graphs or RDKit molecules"
            if isinstance(odd, Set):
                advice = 'a set has no direction, so pass grammar="undirected"'
            elif isinstance(odd, str):
                advice = "if these are SMILES, pass Chem.MolFromSmiles of each"
            raise TypeError(f"an edge is a pair of vertices, not {odd!r}; {advice}")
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
            "a graph is a path, a sparse matrix, a frame of edges, an array or iterable of pairs, "
            "or one or a list of NetworkX graphs, igraph graphs or RDKit molecules, "
            f"not {type(thing).__name__!r}"
        )
    items = plain_items(thing)
    return list(thing if items is None else items)


def _refuse_columns(how: Reading) -> None:
    if (how.source, how.target, how.graph) != (None, None, None):
        raise TypeError("source, target and graph name the columns of a frame or a file")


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


def _from_object(thing: Any) -> Found:
    if kind_of(thing) == MOLECULE:
        return Found(from_molecules([thing])[0])
    return from_igraph(thing) if is_a(thing, "igraph", "Graph") else from_networkx(thing)


def _find(thing: Any, how: Reading, undirected: bool) -> Found:
    if (frame := as_frame(thing)) is not None:
        return _from_frame(frame, how)
    if is_sparse(thing):
        _refuse_columns(how)
        return _from_matrix(thing, how.bipartite)
    listing = Listing(thing)
    several = listing.kind is not None
    if several or kind_of(thing):
        _refuse_columns(how)
        if how.bipartite:
            raise TypeError(f"bipartite does not apply to {kind_of(thing) or 'a list of graphs'}")
        return from_listing(listing, undirected, how.classes) if several else _from_object(thing)
    thing = listing.thing
    dimensions = getattr(thing, "ndim", 1 if isinstance(thing, Iterable) else 2)
    if hasattr(thing, "__array__") and dimensions != 1 and not is_frame(thing):
        _refuse_columns(how)
        return Found(_from_ends(_ends_of_array(thing), how.bipartite), vertices_ordered=False)
    return _from_rows(thing, how, undirected)


def _label(found: Found, how: Reading, usual: Attributes | None) -> None:
    def source(given: Any, own: Labels | None, fallback: str | None) -> Any:
        if own is None:
            return fallback if given is None and not how.no_labels else given
        return None if isinstance(given, str) and given == own.attribute else given

    graph, (of_vertices, of_edges) = found.graph, usual or (None, None)
    if how.no_labels or (usual and not of_vertices and how.vertex_label is None):
        graph.vertex_labels = None
    if how.no_labels or (usual and not of_edges and how.edge_label is None):
        graph.edge_labels = None
    if (given := source(how.vertex_label, graph.vertex_labels, of_vertices)) is not None:
        label_vertices(found, given)
    if (given := source(how.edge_label, graph.edge_labels, of_edges)) is not None:
        label_edges(found, given, how.bipartite)


def edge_list(
    thing: object, how: Reading, grammar: object, usual: Attributes | None = None
) -> EdgeList:
    """It is marked undirected if it is to have an undirected grammar. A graph that is to be matched
    gets the `usual` labels, which are the model's, unless others are asked for."""
    found = _find(thing, how, how.undirected or grammar == "undirected")
    graph = found.graph
    undirected_grammar = graph.undirected if grammar is None else grammar == "undirected"
    graph.undirected |= how.undirected or undirected_grammar
    _label(found, how, usual)
    if how.classes is not None:
        classify(found, how.classes)
    if how.reverse:
        graph.ends = graph.ends[:, ::-1]
    if graph.undirected and not undirected_grammar:
        graph.ends = np.concatenate([graph.ends, graph.ends[:, ::-1]])
        if labels := graph.edge_labels:
            graph.edge_labels = Labels(labels.attribute, labels.values, np.tile(labels.codes, 2))
    graph.undirected = undirected_grammar
    return graph
