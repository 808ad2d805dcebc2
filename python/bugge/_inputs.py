"""Other libraries' graphs as edge lists. None is imported: a caller who has one did that."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass
from itertools import chain, count
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._edge_list import PLAIN_ATTRIBUTE, EdgeList, Labels, encode
from ._glossary import is_missing

Items: TypeAlias = Sequence[Any] | NDArray[Any]
Attribute: TypeAlias = Callable[[Any], Items | None]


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


@dataclass(frozen=True)
class _Found:
    """`ordered` says that the user knows the vertices' order. A missing attribute gives None."""

    graph: EdgeList
    ordered: bool = True
    vertex_attribute: Attribute = lambda name: None
    edge_attribute: Attribute = lambda name: None


def _is(thing: object, module: str, kind: str) -> bool:
    return isinstance(thing, getattr(sys.modules.get(module), kind, ()))


def _unless_blank(column: list[Any]) -> list[Any] | None:
    return None if column and all(value is None for value in column) else column


def _from_networkx(graph: Any) -> _Found:
    places = dict(zip(graph, count()))
    ends = np.fromiter(map(places.__getitem__, chain.from_iterable(graph.edges())), np.uint32)
    return _Found(
        EdgeList(list(graph), ends.reshape(-1, 2), not graph.is_directed()),
        vertex_attribute=lambda name: _unless_blank([at.get(name) for at in graph.nodes.values()]),
        edge_attribute=lambda name: _unless_blank([at.get(name) for at in graph.edges.values()]),
    )


def _from_igraph(graph: Any) -> _Found:
    named = "name" in graph.vs.attributes()
    vertices = graph.vs["name"] if named else list(range(graph.vcount()))
    if len(set(vertices)) < len(vertices):
        raise ValueError('two vertices have the same name; mend or delete graph.vs["name"]')
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32)
    return _Found(
        EdgeList(vertices, ends.reshape(-1, 2), not graph.is_directed()),
        vertex_attribute=lambda name: graph.vs[name] if name in graph.vs.attributes() else None,
        edge_attribute=lambda name: graph.es[name] if name in graph.es.attributes() else None,
    )


def _sides(sources: Iterable[Any], targets: Iterable[Any]) -> list[Any]:
    return [("L", vertex) for vertex in sources] + [("R", vertex) for vertex in targets]


def _from_matrix(matrix: Any, bipartite: bool) -> _Found:
    if matrix.ndim != 2 or (matrix.shape[0] != matrix.shape[1] and not bipartite):
        raise ValueError(
            f"a matrix of shape {matrix.shape} is not square; "
            "pass bipartite=True for edges from its rows to its columns"
        )
    rows, columns = matrix.shape
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    ends = np.stack([entries.row, entries.col], axis=1).astype(np.uint32)
    ends[:, 1] += rows if bipartite else 0
    vertices = _sides(range(rows), range(columns)) if bipartite else list(range(rows))
    return _Found(EdgeList(vertices, ends), edge_attribute=lambda name: entries.data)


def _encode_ends(ends: Items) -> tuple[list[Any], NDArray[np.uint32]]:
    if isinstance(ends, np.ndarray) and ends.dtype.kind == "f":
        if (np.abs(ends) < 2**53).all() and (ends == np.trunc(ends)).all():
            ends = ends.astype(np.int64)
    vertices, codes = encode(ends)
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


def _column(frame: Any, name: Any) -> Items | None:
    if list(frame.columns).count(name) != 1:
        return None
    column = frame[name]
    numeric = isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf"
    items: Items = column.to_numpy() if numeric else column.tolist()
    return items


def _end_columns(frame: Any, how: Reading) -> list[Any]:
    """Those asked for, else those called source and target, else the only ones left."""
    label = how.edge_label if isinstance(how.edge_label, str | int) else None
    free = [name for name in frame.columns if name not in (label, how.source, how.target)]
    ends = {"source": how.source, "target": how.target}
    for role in ends:
        called = [name for name in free if str(name).lower() == role]
        if ends[role] is None and len(called) == 1:
            ends[role] = free.pop(free.index(called[0]))
    if len(free) == sum(name is None for name in ends.values()) or None not in ends.values():
        return [free.pop(0) if name is None else name for name in ends.values()]
    raise ValueError(f"pass source= and target= to choose among the columns {list(frame.columns)}")


def _from_frame(frame: Any, how: Reading) -> _Found:
    columns = []
    for name in _end_columns(frame, how):
        if (column := _column(frame, name)) is None:
            raise ValueError(f"no single column is called {name!r} among {list(frame.columns)}")
        columns.append(column)
    ends: Items
    kinds = {items.dtype.kind if isinstance(items, np.ndarray) else None for items in columns}
    if len(kinds) == 1 and None not in kinds:
        ends = np.stack(columns, axis=1).ravel()
    else:
        lists = [items.tolist() if isinstance(items, np.ndarray) else items for items in columns]
        ends = list(chain.from_iterable(zip(*lists)))
    graph = _from_ends(ends, how.bipartite)
    return _Found(graph, ordered=False, edge_attribute=lambda name: _column(frame, name))


def _ends_of_array(array: NDArray[Any]) -> Items:
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise ValueError(
            f"an array of edges has two columns, not the shape {array.shape}; "
            "pass an adjacency matrix as scipy.sparse.coo_array(matrix)"
        )
    return array.ravel()


def _ends_of_pairs(edges: Iterable[Any]) -> Items:
    pairs = list(edges)
    if any(issubclass(k, str | bytes) or not issubclass(k, Sized) for k in set(map(type, pairs))):
        odd = next(p for p in pairs if isinstance(p, str | bytes) or not isinstance(p, Sized))
        raise TypeError(f"an edge is a pair of vertices, not {odd!r}")
    if set(map(len, pairs)) - {2}:
        odd = next(pair for pair in pairs if len(pair) != 2)
        raise ValueError(f"an edge is a pair of vertices, not {odd!r}; labels go in edge_label=")
    return list(chain.from_iterable(pairs))


def _find(thing: Any, how: Reading) -> _Found:
    if _is(thing, "pandas", "DataFrame"):
        return _from_frame(thing, how)
    if how.source is not None or how.target is not None:
        raise TypeError("source and target name the columns of a frame or a file")
    for module, convert in (("networkx", _from_networkx), ("igraph", _from_igraph)):
        if _is(thing, module, "Graph"):
            if how.bipartite:
                raise TypeError(f"bipartite does not apply to a graph of {module}")
            return convert(thing)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(thing):
        return _from_matrix(thing, how.bipartite)
    if hasattr(thing, "__array__") and getattr(thing, "ndim", 2) != 1:
        ends = _ends_of_array(np.asarray(thing))
    elif isinstance(thing, Iterable) and not isinstance(thing, dict):
        ends = _ends_of_pairs(thing)
    else:
        raise TypeError(
            "a graph is a path, a NetworkX or igraph graph, a sparse matrix, a frame of edges, "
            f"or an array or iterable of pairs, not {type(thing).__name__!r}"
        )
    return _Found(_from_ends(ends, how.bipartite), ordered=False)


def _labels(option: str, given: Any, items: Items | None, wanted: int) -> Labels:
    if items is None:
        raise ValueError(f"{option}: the graph has no attribute or column {given!r}")
    if len(items) != wanted or getattr(items, "ndim", 1) != 1:
        raise ValueError(f"{option} needs a flat sequence of {wanted} labels")
    name = given if isinstance(given, str | int) else getattr(given, "name", None)
    try:
        return Labels(PLAIN_ATTRIBUTE if name is None else str(name), *encode(items))
    except TypeError as error:
        raise TypeError(f"{option}: labels must be hashable ({error})") from None


def _in_order(option: str, given: Any) -> Items:
    if isinstance(given, Mapping) or not isinstance(given, Iterable):
        raise TypeError(f"{option} cannot be a {type(given).__name__}")
    return given if isinstance(given, np.ndarray) else list(given)


def _vertex_labels(found: _Found, given: Any) -> Labels:
    vertices = found.graph.vertices
    items: Items | None
    if isinstance(given, str):
        items = found.vertex_attribute(given)
    elif isinstance(given, Mapping) or _is(given, "pandas", "Series"):
        items = _unless_blank(list(map(dict(given.items()).get, vertices)))
        if items is None:
            raise ValueError(f"vertex_label has a label for no vertex, such as {vertices[0]!r}")
    elif found.ordered:
        items = _in_order("vertex_label", given)
    else:
        raise TypeError("with a list of edges, vertex_label is a mapping from vertices to labels")
    return _labels("vertex_label", given, items, len(vertices))


def _edge_labels(found: _Found, given: Any) -> Labels:
    if isinstance(given, str | int):
        items = found.edge_attribute(given)
        if items is None and given == "count":
            items = found.graph.repeats()
    else:
        items = _in_order("edge_label", given)
    return _labels("edge_label", given, items, len(found.graph.ends))


def edge_list(thing: object, how: Reading, grammar: object) -> EdgeList:
    """It is marked undirected if it is to have an undirected grammar."""
    found = _find(thing, how)
    graph = found.graph
    undirected_grammar = graph.undirected if grammar is None else grammar == "undirected"
    graph.undirected |= how.undirected or undirected_grammar
    if how.vertex_label is not None:
        graph.vertex_labels = _vertex_labels(found, how.vertex_label)
    if how.edge_label is not None:
        graph.edge_labels = _edge_labels(found, how.edge_label)
    if how.reverse:
        graph.ends = graph.ends[:, ::-1]
    if graph.undirected and not undirected_grammar:
        graph.ends = np.concatenate([graph.ends, graph.ends[:, ::-1]])
        if labels := graph.edge_labels:
            graph.edge_labels = Labels(labels.attribute, labels.values, np.tile(labels.codes, 2))
    graph.undirected = undirected_grammar
    return graph
