"""A graph as arrays: the form in which it passes between libbugge and the other libraries."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from itertools import chain, count
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Codes: TypeAlias = NDArray[np.uint32]
Items: TypeAlias = Sequence[Any] | NDArray[Any]

PLAIN_ATTRIBUTE = "kind"


def optional(module: str) -> Any:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        if error.name not in (module, package):
            raise
        raise ModuleNotFoundError(f"this needs 'pip install {package}'", name=package) from None


def is_a(thing: object, module: str, kind: str) -> bool:
    """Without importing the module: a caller who has such a thing did that."""
    return isinstance(thing, getattr(sys.modules.get(module), kind, ()))


def is_sparse(thing: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(thing))


def encode(items: Items) -> tuple[list[Any], Codes]:
    """The distinct items in order of first appearance, and each item's place among them."""
    if isinstance(items, np.ndarray) and items.dtype.kind in "iuf":
        values, first, codes = np.unique(items, return_index=True, return_inverse=True)
        order = np.argsort(first)
        return values[order].tolist(), np.argsort(order).astype(np.uint32)[codes]
    if isinstance(items, np.ndarray):
        items = list(items) if items.dtype.kind in "mM" else items.tolist()
    places = dict(zip(dict.fromkeys(items), count()))
    return list(places), np.fromiter(map(places.__getitem__, items), np.uint32, len(items))


@dataclass(frozen=True)
class Labels:
    """Item i has the label values[codes[i]]."""

    attribute: str
    values: list[Any]
    codes: Codes

    def each(self) -> list[Any]:
        return list(map(self.values.__getitem__, self.codes.tolist()))


@dataclass(frozen=True)
class Members:
    """Of a collection: vertex v is in the graph names[graph_of[v]]. Each graph may have a class."""

    names: list[Any]
    graph_of: Codes
    classes: Labels | None = None


class Pairs(Sequence[Any]):
    """A collection's vertices, as (member, vertex). Counting copies never needs them made."""

    def __init__(self, names: list[Any], vertices: list[Sequence[Any]]) -> None:
        self._names, self._vertices = names, vertices

    @cached_property
    def _all(self) -> list[tuple[Any, Any]]:
        return [(name, v) for name, own in zip(self._names, self._vertices) for v in own]

    def __len__(self) -> int:
        return self._length

    @cached_property
    def _length(self) -> int:
        return sum(map(len, self._vertices))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._all)

    def __getitem__(self, index: Any) -> Any:
        return self._all[index]


@dataclass
class EdgeList:
    """`ends` has a row of places in `vertices` for each edge, repeated for each of its labels."""

    vertices: Sequence[Any]
    ends: Codes
    undirected: bool = False
    vertex_labels: Labels | None = None
    edge_labels: Labels | None = None
    members: Members | None = None

    def label_edges(self, attribute: str, sets: Sequence[Sequence[Any]]) -> None:
        """Gives each row its set of labels, by repeating it."""
        self.ends = np.repeat(self.ends, np.fromiter(map(len, sets), np.intp), axis=0)
        self.edge_labels = Labels(attribute, *encode(list(chain.from_iterable(sets))))

    def end_columns(self) -> list[list[Any]]:
        return [list(map(self.vertices.__getitem__, end)) for end in self.ends.T.tolist()]

    def repeats(self) -> NDArray[np.intp]:
        """For each row, how many rows join the same ends."""
        ends = np.sort(self.ends, axis=1) if self.undirected else self.ends
        keys = np.ascontiguousarray(ends).view(np.uint64).ravel()
        _, kinds, counts = np.unique(keys, return_inverse=True, return_counts=True)
        return counts[kinds]

    def to_networkx(self, **columns: Sequence[Any]) -> Any:
        nx = optional("networkx")
        if self.edge_labels and (self.repeats() > 1).any():
            graph = nx.MultiGraph() if self.undirected else nx.MultiDiGraph()
        else:
            graph = nx.Graph() if self.undirected else nx.DiGraph()
        graph.add_nodes_from((vertex, {}) for vertex in self.vertices)
        for attribute, column in self._vertex_columns(columns).items():
            present = {v: value for v, value in zip(self.vertices, column) if value is not None}
            nx.set_node_attributes(graph, present, attribute)
        if self.edge_labels:
            attribute = self.edge_labels.attribute
            graph.add_edges_from(
                (source, target, {} if label is None else {attribute: label})
                for source, target, label in zip(*self.end_columns(), self.edge_labels.each())
            )
        else:
            graph.add_edges_from(zip(*self.end_columns()))
        return graph

    def to_igraph(self, **columns: Sequence[Any]) -> Any:
        size = len(self.vertices)
        graph = optional("igraph").Graph(size, self.ends.tolist(), not self.undirected)
        if list(self.vertices) != list(range(size)):
            columns = {"name": self.vertices} | columns
        for attribute, column in self._vertex_columns(columns).items():
            graph.vs[attribute] = list(column)
        if self.edge_labels:
            graph.es[self.edge_labels.attribute] = self.edge_labels.each()
        return graph

    def _vertex_columns(self, others: dict[str, Sequence[Any]]) -> dict[str, Sequence[Any]]:
        """The labels give way if their attribute is taken."""
        if not (labels := self.vertex_labels):
            return others
        return others | {labels.attribute + "_label" * (labels.attribute in others): labels.each()}
