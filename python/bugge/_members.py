"""Collections: several graphs as one, which remembers the member that each vertex is in.

A member goes by its key in a mapping or a Series, and otherwise by its position. The collection's
vertices are the pairs (member, vertex).
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from itertools import chain, count
from typing import Any

import numpy as np

from ._edge_list import EdgeList, Items, Members, Pairs, encode, is_a
from ._frames import index_of, is_frame
from ._glossary import is_missing
from ._labelling import Found, as_labels, by_key, is_networkx_view, keyed_pairs, plain_items
from ._molecules import from_molecules
from ._objects import from_igraph, from_networkx

MOLECULE = "an RDKit molecule"
_KINDS = {
    "a NetworkX graph": ("networkx", "Graph"),
    "an igraph graph": ("igraph", "Graph"),
    MOLECULE: ("rdkit.Chem", "Mol"),
}
_END = object()


def kind_of(thing: object) -> str | None:
    """In words, if it can be a member."""
    return next((kind for kind, home in _KINDS.items() if is_a(thing, *home)), None)


def _is_gap(item: object) -> bool:
    return not isinstance(item, Iterable) and is_missing(item)


class Listing:
    """Looks at the start of what may be a collection, and loses none of a generator's items.

    `kind` is that of its members, or None if it is something else, which `thing` then still is."""

    def __init__(self, thing: Any) -> None:
        self.thing, self.kind, self.is_empty = thing, None, False
        self.keys: Any = None
        single = kind_of(thing) or is_frame(thing) or is_networkx_view(thing)
        flat = getattr(thing, "ndim", 1) == 1 and not isinstance(thing, str | bytes)
        if single or not flat or not isinstance(thing, Iterable):
            return
        # RDKit's suppliers start again at every call of iter(), which a generator spares them.
        rest = (item for item in (thing.values() if isinstance(thing, Mapping) else thing))
        seen = [next(rest, _END)]
        while _is_gap(seen[-1]):
            seen.append(next(rest, _END))
        self.kind, self.is_empty = kind_of(seen[-1]), seen[0] is _END
        if seen[-1] is _END:
            # Nothing but gaps is most likely a list of molecules that all failed to parse.
            seen.pop()
            self.kind = MOLECULE if seen else None
        self._items = chain(seen, rest)
        self.keys = list(thing) if isinstance(thing, Mapping) else index_of(thing)
        # Anything else may give its items only once, even if it has a length, as a tqdm bar does.
        if not isinstance(thing, Sequence | Mapping | Set) and not hasattr(thing, "__array__"):
            self.thing = self._items

    def __iter__(self) -> Iterator[Any]:
        if isinstance(self.thing, Set):
            raise TypeError("a set of graphs has no order; pass a list")
        kinds = set()
        for name, item in zip(count() if self.keys is None else self.keys, self._items):
            if type(item) not in kinds:
                self._check(name, item)
                kinds.add(type(item))
            yield item

    def _check(self, name: Any, item: Any) -> None:
        if _is_gap(item):
            raise ValueError(
                f"graph {name!r} is {item!r}"
                + ", as RDKit gives for what it cannot parse" * (self.kind == MOLECULE)
                + "; leave it out, and its class too"
            )
        if kind_of(item) != self.kind:
            kind = kind_of(item) or f"a {type(item).__name__}"
            raise TypeError(f"graph {name!r} is {kind}, but the first is {self.kind}")


def _joined(parts: list[Found], attribute: str) -> Callable[[Any], Items | None]:
    """A member that lacks the attribute has missing labels, but some member must have it."""

    def column(name: Any) -> Items | None:
        columns = [getattr(part, attribute)(name) for part in parts]
        sizes = [
            len(part.graph.vertices if attribute == "vertex_attribute" else part.graph.ends)
            for part in parts
        ]
        if any(sizes) and all(items is None for items, size in zip(columns, sizes) if size):
            return None
        filled = ([None] * size if items is None else items for items, size in zip(columns, sizes))
        return list(chain.from_iterable(filled))

    return column


def _from_graphs(graphs: list[Any], undirected: bool) -> tuple[Found, list[Sequence[Any]]]:
    """All of them as one graph, and the vertices of each."""
    parts = [(from_igraph if is_a(g, "igraph", "Graph") else from_networkx)(g) for g in graphs]
    directions = [part.graph.undirected for part in parts]
    if len(set(directions)) > 1 and not undirected:
        raise ValueError(
            f"graph {directions.index(False)} of the list is directed and graph "
            f'{directions.index(True)} is not; convert them, or pass grammar="undirected"'
        )
    vertices = [part.graph.vertices for part in parts]
    firsts = np.cumsum([0, *map(len, vertices)]).tolist()
    ends = [part.graph.ends + np.uint32(first) for part, first in zip(parts, firsts)]
    found = Found(
        EdgeList((), np.concatenate(ends), any(directions)),
        vertex_attribute=_joined(parts, "vertex_attribute"),
        edge_attribute=_joined(parts, "edge_attribute"),
        graph_attribute=lambda name: [part.graph_attribute(name)[0] for part in parts],
    )
    return found, vertices


def from_listing(listing: Listing, undirected: bool, classes: Any) -> Found:
    if listing.kind == MOLECULE:
        properties: list[Any] = []

        def noting(molecule: Any) -> Any:
            properties.append(molecule.GetProp(classes) if molecule.HasProp(classes) else None)
            return molecule

        graph, sizes = from_molecules(map(noting, listing) if isinstance(classes, str) else listing)
        found = Found(graph, graph_attribute=lambda name: properties)
        vertices: list[Sequence[Any]] = list(map(range, sizes))
    else:
        found, vertices = _from_graphs(list(listing), undirected)
    keys = listing.keys
    named = keys is not None and len(set(keys)) == len(keys)
    names = list(keys if named else range(len(vertices)))
    sizes = list(map(len, vertices))
    found.graph.vertices = Pairs(names, vertices)
    found.graph.members = Members(names, np.repeat(np.arange(len(names), dtype=np.uint32), sizes))
    return replace(found, graph_keys=keys)


def split(found: Found, owners: Items) -> Found:
    """A table's edges as a collection, where `owners` has the member that each row is in."""
    graph, (names, codes) = found.graph, encode(owners)
    for name in filter(is_missing, names):
        raise ValueError(f"an edge lacks its graph, which is {name!r}")
    size = max(len(graph.vertices), 1)
    keys, ends = encode((codes[:, None].astype(np.int64) * size + graph.ends).ravel())
    graph.vertices = [(names[key // size], graph.vertices[key % size]) for key in keys]
    graph.ends = ends.reshape(-1, 2)
    graph.members = Members(names, (np.array(keys, np.int64) // size).astype(np.uint32))

    def column(name: Any) -> list[Any]:
        items = found.edge_attribute(name)
        rows = [] if items is None else list(zip(_listed(owners), _listed(items)))
        return by_key("classes", names, rows)

    return replace(found, graph_attribute=column, graph_keys=names, graphs_ordered=False)


def _listed(items: Items) -> list[Any]:
    return items.tolist() if isinstance(items, np.ndarray) else list(items)


def _class_items(found: Found, names: list[Any], given: Any) -> Items | None:
    """By the rule for labels: classes that carry keys go by them."""
    if isinstance(given, str):
        column = found.graph_attribute(given)
        return None if all(item is None for item in column) else column
    index, keys = index_of(given), found.graph_keys
    if index is not None and keys is None:
        if index.dtype.kind not in "iu" or not index.is_monotonic_increasing:
            raise ValueError(
                "classes has an index and the graphs have none; "
                "if the classes are in the graphs' order, pass their .to_numpy()"
            )
    elif isinstance(given, Mapping) or (index is not None and list(index) != list(keys)):
        if keys is not None and len(set(keys)) < len(keys):
            raise ValueError("the graphs' index has repeats; pass classes in the graphs' order")
        lacking = set(names).difference(given.keys())
        for name in filter(lacking.__contains__, names):
            raise ValueError(f"classes has nothing for graph {name!r}; None means no class")
        return by_key("classes", names, list(given.items()))
    items = plain_items(given)
    if items is None:
        raise TypeError(f"classes cannot be a {type(given).__name__}; pass one for each graph")
    if pairs := keyed_pairs("classes", items, names):
        return by_key("classes", names, pairs)
    if index is None and not found.graphs_ordered:
        raise TypeError("these graphs have no order, so classes is a column or a mapping")
    return items


def classify(found: Found, given: Any) -> None:
    members = found.graph.members
    if members is None:
        raise TypeError("classes needs a list of graphs, or a frame and its column graph=")
    items = _class_items(found, members.names, given)
    classes = as_labels("classes", given, items, len(members.names))
    found.graph.members = replace(members, classes=classes)
