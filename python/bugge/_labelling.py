"""Putting a user's labels on a graph's vertices and edges.

One rule decides: labels that carry keys go by their keys, and only those that carry none go by
position. Whatever could be either, or is neither, is refused.
"""

from collections import Counter
from collections.abc import (
    Callable,
    Hashable,
    Iterable,
    Iterator,
    KeysView,
    Mapping,
    Sequence,
    Set,
    ValuesView,
)
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._call import warn_the_caller
from ._edge_list import PLAIN_ATTRIBUTE, EdgeList, Items, Labels, encode, is_sparse
from ._frames import as_series, index_of, is_frame, items_of
from ._glossary import is_missing

Attribute: TypeAlias = Callable[[Any], Items | None]
Keyed: TypeAlias = list[tuple[Any, Any]]


@dataclass(frozen=True)
class Found:
    """A graph, and what its source offers for placing labels. Only molecules bring their own."""

    graph: EdgeList
    # Whether the user knows the order of the vertices, and that of the edges.
    vertices_ordered: bool = True
    edges_ordered: bool = True
    # These give None for a name that the source lacks.
    vertex_attribute: Attribute = lambda name: None
    edge_attribute: Attribute = lambda name: None
    # The pandas index of the edges' rows.
    index: Any = None
    # What the edges' sources and targets are called.
    end_names: Sequence[Any] = ("source", "target")
    # For each entry that a sparse matrix stores, its row of `graph.ends`, or -1 if it is no edge.
    entries: Callable[[], NDArray[np.intp]] | None = None
    # Of a collection's members: an attribute of each, the keys that the user gave them, if any,
    # and whether the user knows their order.
    graph_attribute: Callable[[Any], list[Any]] = lambda name: [None]
    graph_keys: Any = None
    graphs_ordered: bool = True


def unless_blank(column: list[Any]) -> list[Any] | None:
    return None if column and all(value is None for value in column) else column


def is_networkx_view(thing: object) -> bool:
    return type(thing).__module__ in ("networkx.classes.reportviews", "networkx.classes.coreviews")


def is_edge_view(thing: object) -> bool:
    return is_networkx_view(thing) and "Edge" in type(thing).__name__


def plain_items(thing: Any) -> Items | None:
    """The items of something that has an order and no keys, or of a series without its index."""
    if (series := as_series(thing)) is not None:
        return items_of(series)
    if isinstance(thing, np.ndarray) and not (np.ma.isMaskedArray(thing) or thing.dtype.names):
        return thing
    for method in ("to_pylist", "tolist"):
        if hasattr(thing, method) and not is_frame(thing):
            items = getattr(thing, method)()
            return items if isinstance(items, list) else None
    ordered = isinstance(thing, Sequence | Iterator | ValuesView)
    return list(thing) if ordered and not isinstance(thing, str | bytes) else None


def _unkeyed(option: str, given: Any) -> Items:
    """Sets and NetworkX's views are let through, since their items may hold their keys."""
    items = list(given) if isinstance(given, Set) or is_networkx_view(given) else plain_items(given)
    if items is None:
        raise TypeError(
            f"{option} cannot be a {type(given).__name__}; "
            "pass a name, a mapping or a sequence of labels"
        )
    return items


def _are_tuples(items: Items, sizes: set[int]) -> bool:
    if isinstance(items, np.ndarray) and (items.dtype != object or items.ndim != 1):
        return False
    tuples = all(issubclass(kind, tuple) for kind in set(map(type, items)))
    return len(items) > 0 and tuples and set(map(len, items)) <= sizes


def _are_keys(option: str, keys: Iterable[Any], known: Iterable[Any]) -> bool:
    """Tells tuples that begin with their keys from labels that happen to be tuples. Keys are those
    of a part of the graph, or of a graph that this is a part of."""
    try:
        ours, theirs = Counter(known), Counter(keys)
    except TypeError:
        return False
    if ours and (theirs <= ours or ours <= theirs):
        return True
    if len(theirs) == theirs.total() < 2 * (theirs & ours).total():
        raise ValueError(f"cannot tell whether the tuples of {option} hold keys; pass a mapping")
    return False


def keyed_pairs(option: str, items: Items, known: Iterable[Any]) -> Keyed | None:
    """The items, if they are (key, label) pairs whose keys are among those `known`."""
    keyed = _are_tuples(items, {2}) and _are_keys(option, (item[0] for item in items), known)
    return list(items) if keyed else None


def _check_order(option: str, given: Any, ordered: bool, keys: str) -> None:
    if (isinstance(given, Set) and not isinstance(given, KeysView)) or is_networkx_view(given):
        raise TypeError(f"{option}: this {type(given).__name__} gives no labels of {keys}")
    if not ordered:
        raise TypeError(f"these {keys} have no order, so {option} is a mapping from them to labels")


def as_labels(option: str, given: Any, items: Items | None, wanted: int) -> Labels:
    if items is None:
        raise ValueError(f"{option}: the graph has no attribute or column {given!r}")
    if len(items) != wanted or getattr(items, "ndim", 1) != 1:
        raise ValueError(f"{option} needs a flat sequence of {wanted} labels")
    name = given if isinstance(given, str | int) else getattr(given, "name", None)
    try:
        return Labels(PLAIN_ATTRIBUTE if name in (None, "") else str(name), *encode(items))
    except TypeError as error:
        advice = "; to take one attribute, pass its name" * is_networkx_view(given)
        raise TypeError(f"{option}: labels must be hashable ({error}){advice}") from None


def _warn_of_a_shift(vertices: Sequence[Any], labels: Mapping[Any, Any]) -> None:
    """Keys that count from 1 where the vertices count from 0 fit all but one at each end."""
    if len(labels) == len(vertices) and (strays := labels.keys() - set(vertices)):
        bare = next(vertex for vertex in vertices if vertex not in labels)
        warn_the_caller(
            f"vertex_label has no label for the vertex {bare!r}, and has one for "
            f"{strays.pop()!r}, which is no vertex",
            UserWarning,
        )


def by_key(option: str, keys: Sequence[Any], pairs: Keyed) -> list[Any]:
    """The label of each key, or None. A key may come again with the same label."""
    labels = dict(pairs)
    if len(labels) < len(pairs):
        for key, label in pairs:
            both = [None if is_missing(one) else one for one in (label, labels[key])]
            if both[0] != both[1]:
                raise ValueError(f"{option} gives {key!r} both {both[0]!r} and {both[1]!r}")
    return list(map(labels.get, keys))


def _by_vertex(vertices: Sequence[Any], pairs: Keyed) -> list[Any]:
    items = unless_blank(by_key("vertex_label", vertices, pairs))
    if items is None:
        raise ValueError(f"vertex_label has a label for no vertex, such as {vertices[0]!r}")
    _warn_of_a_shift(vertices, dict(pairs))
    return items


def _refuse_hidden_keys(rows: Items, vertices: Sequence[Any]) -> None:
    """Rows such as (label, vertex) or (index, vertex, label) name the vertices, out of order."""
    for place, column in enumerate(zip(*rows)):
        if all(isinstance(item, Hashable) for item in column) and list(column) != list(vertices):
            if len(column) == len(vertices) and set(column) == set(vertices):
                raise ValueError(
                    f"item {place} of each tuple of vertex_label is a vertex; pass a mapping"
                )


def _vertex_items(found: Found, given: Any) -> Items | None:
    vertices = found.graph.vertices
    if isinstance(given, str):
        return found.vertex_attribute(given)
    if isinstance(given, Mapping) or index_of(given) is not None:
        return _by_vertex(vertices, list(given.items()))
    items = _unkeyed("vertex_label", given)
    if _are_tuples(items, {2}) and not is_edge_view(given):
        if is_networkx_view(given) or keyed_pairs("vertex_label", items, vertices):
            return _by_vertex(vertices, list(items))
    _check_order("vertex_label", given, found.vertices_ordered, "vertices")
    if _are_tuples(items, {2, 3}):
        _refuse_hidden_keys(items, vertices)
    return items


def label_vertices(found: Found, given: Any) -> None:
    items, wanted = _vertex_items(found, given), len(found.graph.vertices)
    found.graph.vertex_labels = as_labels("vertex_label", given, items, wanted)


class _Edges:
    """The rows of a graph, known by their ends as the user wrote them."""

    def __init__(self, graph: EdgeList, bipartite: bool) -> None:
        self.graph = graph
        self.key: Callable[[Any], Any] = frozenset if graph.undirected and not bipartite else tuple
        self._bipartite = bipartite

    def keys(self) -> list[Any]:
        columns = self.graph.end_columns()
        if self._bipartite:
            columns = [[vertex for _side, vertex in column] for column in columns]
        return list(map(self.key, zip(*columns)))

    def are_named_in(self, pairs: Keyed) -> bool:
        return _are_keys("edge_label", (self.key(ends[:2]) for ends, _ in pairs), self.keys())

    def take(self, pairs: Keyed) -> list[Any]:
        """Leaves a row for each label of each edge, and returns the labels. A key's third item,
        which tells parallel edges apart, is not needed: they gather their labels anyway."""
        sets: dict[Any, list[Any]] = {}
        for ends, label in pairs:
            if not isinstance(ends, tuple) or len(ends) not in (2, 3):
                raise TypeError(f"the keys of edge_label are pairs of vertices, not {ends!r}")
            sets.setdefault(self.key(ends[:2]), []).append(label)
        keys = self.keys()
        if keys and sets.keys().isdisjoint(keys):
            raise ValueError(f"edge_label has a label for no edge, such as {tuple(keys[0])!r}")
        rows = dict(zip(keys, range(len(keys))))
        labels = [sets.get(key, [None]) for key in rows]
        repeats = np.fromiter(map(len, labels), np.intp)
        self.graph.ends = np.repeat(self.graph.ends[list(rows.values())], repeats, axis=0)
        return [label for each in labels for label in each]


def _by_index(found: Found, edges: _Edges, series: Any) -> Items | None:
    """None if the index only counts the labels off, so that they go by position."""
    index = series.index
    if found.index is not None and index.equals(found.index):
        return None
    if found.index is not None and index.is_unique and index.nlevels == found.index.nlevels:
        places = index.get_indexer(found.index)
        if (places >= 0).all():
            return items_of(as_series(series.iloc[places]))
    if _are_tuples(list(index), {2, 3}):
        # Levels that are called what the ends are go by those names, in whichever order they stand.
        names = [str(name).lower() for name in index.names]
        ends = [str(name).lower() for name in found.end_names]
        if len(set(names)) == len(names) and len(set(ends) & set(names)) == 2:
            order = ends + [name for name in names if name not in ends]
            series = series.reorder_levels(list(map(names.index, order)))
        return edges.take(list(series.items()))
    if found.index is None and index.dtype.kind in "iu" and index.is_monotonic_increasing:
        return None
    raise ValueError(
        "the index of edge_label matches neither the rows of the edges nor their ends; "
        "if the labels are in the edges' order, pass their .to_numpy()"
    )


def _with_keys(items: Items) -> Keyed | None:
    """Of items such as (u, v, label), (u, v, key, label) or ((u, v), label)."""
    if _are_tuples(items, {3, 4}):
        return [(item[:-1], item[-1]) for item in items]
    if _are_tuples(items, {2}) and _are_tuples([item[0] for item in items], {2, 3}):
        return list(items)
    return None


def _of_entries(graph: EdgeList, entries: NDArray[np.intp], items: Items) -> Items:
    """Labels in the order in which a matrix stores its entries, with or without its zeros."""
    kept = np.flatnonzero(entries >= 0)
    graph.ends = graph.ends[entries[kept]]
    if len(items) != len(entries):
        return items
    return items[kept] if isinstance(items, np.ndarray) else [items[at] for at in kept.tolist()]


def _edge_items(found: Found, given: Any, bipartite: bool) -> Items | None:
    edges = _Edges(found.graph, bipartite)
    if isinstance(given, str | int):
        items = found.edge_attribute(given)
        return found.graph.repeats() if items is None and given == "count" else items
    if is_sparse(given) or isinstance(given, Mapping):
        return edges.take(list((given.todok() if is_sparse(given) else given).items()))
    if index_of(given) is not None and (items := _by_index(found, edges, given)) is not None:
        return items
    items = _unkeyed("edge_label", given)
    pairs = _with_keys(items)
    if pairs and (is_edge_view(given) or edges.are_named_in(pairs)):
        return edges.take(pairs)
    _check_order("edge_label", given, found.edges_ordered, "edges")
    return items if found.entries is None else _of_entries(found.graph, found.entries(), items)


def label_edges(found: Found, given: Any, bipartite: bool) -> None:
    """This may repeat, drop and reorder the graph's rows."""
    items = _edge_items(found, given, bipartite)
    found.graph.edge_labels = as_labels("edge_label", given, items, len(found.graph.ends))
