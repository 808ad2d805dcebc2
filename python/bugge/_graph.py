"""Graphs that the library holds."""

import dataclasses
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np

from ._call import Call, among, warn_the_caller
from ._edge_list import Codes, EdgeList, Labels, Members
from ._glossary import Glossaries, Glossary, distinct_texts, label_texts
from ._inputs import Attributes, Reading, edge_list
from ._library import (
    FilePath,
    Handle,
    Pointer,
    c_string,
    c_strings,
    ffi,
    lib,
    numbers,
    text,
    texts,
)
from ._options import BUILDING, EXTRACTING, READING, Options
from ._progress import Watcher
from ._table import Table, counted

if TYPE_CHECKING:
    from typing_extensions import Unpack

_TAKING = frozenset(field.name for field in dataclasses.fields(Reading))
# Extensions that promise some other content. Any that is not here, such as .txt, says nothing.
_UNWRITTEN = frozenset(
    "json dot gv svg html htm bugge png jpg jpeg gif pdf eps ps xls xlsx parquet pkl npz gexf net "
    "paj mtx adjlist nt jsonl bz2 xz zst lz4 zip 7z tar tgz".split()
)


def label_set(labels: Pointer, glossary: Glossary) -> list[Any]:
    return [glossary.label(text(labels.labels[i])) for i in range(labels.count)]


def members_of(collection: Pointer, vertices: int, known: Glossaries) -> Members | None:
    """Of a bugge_collection. None if the input was one graph."""
    if not collection.graph_of:
        return None
    classes = None
    if collection.class_of:
        values = [*known.classes.each(texts(collection.class_names)), None]
        codes = np.minimum(numbers(collection.class_of, collection.graphs), collection.classes)
        classes = Labels("class", values, codes)
    names = known.graphs.each(texts(collection.names))
    return Members(names, numbers(collection.graph_of, vertices), classes)


def graphs_table(members: Members | None, vertices: int) -> Table:
    if members is None:
        return Table({"name": ["1"], "vertices": [vertices]})
    sizes = np.bincount(members.graph_of, minlength=len(members.names)).tolist()
    classes = {"label": members.classes.each()} if members.classes else {}
    return Table({"name": members.names, "vertices": sizes, **classes})


def _format_of(path: FilePath) -> str:
    extension = PurePath(os.fspath(path).lower().removesuffix(".gz")).suffix[1:]
    formats = text(lib.bugge_option_describe(b"output-format").value).split("|")
    if extension in _UNWRITTEN:
        raise ValueError(f"cannot write {path}: a graph is {', '.join(formats)}, not {extension}")
    return extension if extension in formats else "graphml" if extension == "xml" else "tsv"


class Graph:
    """An immutable graph, from `read`, `Model.decode` or `Model.generate`.

    `notes` say how a file was read, and what was set aside.
    """

    def __init__(self, handle: Handle, glossaries: Glossaries) -> None:
        self._handle = handle
        self._glossaries = glossaries
        self._info = lib.bugge_graph_describe(handle.pointer)
        self.undirected: bool = self._info.undirected
        self.notes: tuple[str, ...] = tuple(text(self._info.notes).splitlines())
        sizes = lib.bugge_graph_group_sizes(handle.pointer)
        self._columns = {"group_size": ffi.unpack(sizes, len(self))} if sizes else {}

    def __len__(self) -> int:
        return int(self._info.vertices)

    def __repr__(self) -> str:
        kind = "undirected" if self.undirected else "directed"
        edges = self._info.edges // (1 + self.undirected) + self._info.self_loops
        return (
            f"<bugge.Graph: {counted(len(self), 'vertex', 'vertices')}, "
            f"{counted(edges, f'{kind} edge')}>"
        )

    @cached_property
    def _edge_list(self) -> EdgeList:
        call, info, known = Call({}), self._info, self._glossaries
        handle = call.make("arrays", lib.bugge_graph_arrays, self._handle.pointer, call.options)
        arrays = handle.pointer
        ends = numbers(arrays.edges, 2 * arrays.rows).reshape(-1, 2)
        result = EdgeList(known.vertices.each(texts(arrays.names)), ends, self.undirected)
        if info.vertex_attribute:
            values = list(map(known.vertex_labels.label, texts(arrays.vertex_texts)))
            codes = numbers(arrays.vertex_labels, len(self))
            result.vertex_labels = Labels(text(info.vertex_attribute), values, codes)
        if info.edge_attribute:
            values = list(map(known.edge_labels.label, texts(arrays.edge_texts)))
            codes = numbers(arrays.edge_labels, arrays.rows)
            result.edge_labels = Labels(text(info.edge_attribute), values, codes)
        result.members = self._members
        return result

    def _label_codes(self) -> tuple[list[str], Codes]:
        """The texts of the vertices' labels, and each vertex's place among them, if it has one."""
        call = Call({})
        handle = call.make("arrays", lib.bugge_graph_arrays, self._handle.pointer, call.options)
        arrays, size = handle.pointer, len(self) if self._info.vertex_attribute else 0
        return texts(arrays.vertex_texts), numbers(arrays.vertex_labels, size)

    @cached_property
    def _members(self) -> Members | None:
        collection = lib.bugge_graph_collection(self._handle.pointer)
        return members_of(collection, len(self), self._glossaries)

    def graphs(self) -> Table:
        """Each member of a collection: its `name`, its `vertices`, and its class as `label`."""
        return graphs_table(self._members, len(self))

    def vertices(self) -> Table:
        """Each vertex's `name`, and its `label` and `group_size` if it has them."""
        labels = self._edge_list.vertex_labels
        labelled = {"label": labels.each()} if labels else {}
        return Table({"name": self._edge_list.vertices, **labelled, **self._columns})

    def edges(self) -> Table:
        """Each edge's `source` and `target`, in one row for each `label` if it has any."""
        sources, targets = self._edge_list.end_columns()
        labels = self._edge_list.edge_labels
        labelled = {"label": labels.each()} if labels else {}
        return Table({"source": sources, "target": targets, **labelled})

    def to_networkx(self) -> Any:
        """A Graph or DiGraph, or their Multi kinds if some edge has several labels."""
        return self._edge_list.to_networkx(**self._columns)

    def to_igraph(self) -> Any:
        """The vertices are its attribute "name", unless they are its own indices."""
        return self._edge_list.to_igraph(**self._columns)

    def save(
        self,
        path: FilePath,
        *,
        output_format: str | None = None,
        vertex_table: FilePath | None = None,
        graph: str | None = None,
        classes: FilePath | None = None,
        threads: int | None = None,
        progress: Watcher = None,
    ) -> None:
        """Writes the format that the extension names, or TSV if it names none.

        A collection needs `graph`, the name of a column that says which member each row is in. TSV
        and CSV hold only edges, so the vertices' labels and sizes need a `vertex_table`, and the
        members' classes the file `classes`. The same keywords read them again.
        """
        held, chosen = self._handle.pointer, output_format or _format_of(path)
        others = {
            lib.bugge_graph_write_vertices: vertex_table,
            lib.bugge_graph_write_classes: classes,
        }
        files = [(lib.bugge_graph_write_with, path, chosen)]
        files += [(write, file, _format_of(file)) for write, file in others.items() if file]
        for write, file, form in files:
            call = Call({"output_format": form, "graph": graph, "threads": threads}, progress)
            call.save(file, write, held, call.options)
        table, collection = chosen in ("tsv", "csv"), lib.bugge_graph_collection(held)
        if table and vertex_table is None and (self._info.vertex_attribute or self._columns):
            advice = "to keep the vertices' labels and sizes, pass vertex_table= or write .graphml"
            warn_the_caller(advice, UserWarning)
        if collection.graphs > 1 and graph is None:
            warn_the_caller('to keep the graphs apart, pass graph="column"', UserWarning)
        elif table and collection.classes and classes is None:
            warn_the_caller("to keep the graphs' classes, pass classes=", UserWarning)

    def __reduce__(self) -> tuple[Any, ...]:
        return _build, (self._edge_list, {}), {"notes": self.notes, "_columns": self._columns}


class _Column:
    """A bugge_label_column and the memory that it points to."""

    def __init__(self, labels: Labels | None, bins: Any = None, like: Glossary | None = None):
        self.pointer, self.glossary = ffi.NULL, Glossary()
        if labels:
            spelled = like.spell(labels.values) if like else label_texts(labels.values)
            self._fields = (
                ffi.new("char[]", c_string(labels.attribute)),
                len(spelled),
                c_strings(spelled),
                ffi.from_buffer("uint32_t[]", labels.codes),
            )
            self.pointer = ffi.new("bugge_label_column *", self._fields)
            self.glossary = Glossary(bins=bins) if bins else Glossary(spelled, labels.values)


def _member_ids(vertices: Sequence[Any], members: Members, names: Sequence[str]) -> list[str]:
    """What each vertex is called within its member. One from a file is a text, and not a pair."""
    ids = []
    for member, run in groupby(zip(members.graph_of.tolist(), vertices), itemgetter(0)):
        prefix = names[member] + ":"
        own = [v[1] if isinstance(v, tuple) else v.removeprefix(prefix) for _, v in run]
        ids += distinct_texts(own)
    return ids


def _build(graph: EdgeList, options: Mapping[str, Any], like: Glossaries | None = None) -> Graph:
    """A graph that is built to be matched spells its labels `like` the model, and has no names."""
    call = Call({**options, "grammar": "undirected" if graph.undirected else "directed"})
    spellings = (like.vertex_labels, like.edge_labels) if like else (None, None)
    columns = [
        _Column(graph.vertex_labels, options.get("vertex_bins"), spellings[0]),
        _Column(graph.edge_labels, options.get("edge_bins"), spellings[1]),
    ]
    build, members = lib.bugge_graph_from_labelled_edges, graph.members
    if members:
        build, graphs = lib.bugge_graph_from_collection, distinct_texts(members.names)
        columns += _Column(Labels("graph", graphs, members.graph_of)), _Column(members.classes)
        columns[2].glossary = Glossary(graphs, members.names)
        names = [] if like else _member_ids(graph.vertices, members, graphs)
    else:
        names = [] if like else distinct_texts(graph.vertices)
    handle = call.make(
        "graph",
        build,
        len(graph.vertices),
        ffi.from_buffer("bugge_edge[]", np.ascontiguousarray(graph.ends, np.uint32).ravel()),
        len(graph.ends),
        ffi.NULL if like else c_strings(names),
        *(column.pointer for column in columns),
        call.options,
    )
    if members and not like:
        arrays = call.make("arrays", lib.bugge_graph_arrays, handle.pointer, call.options)
        names = texts(arrays.pointer.names)
    vertices = Glossary() if like else Glossary(names, list(graph.vertices))
    return Graph(handle, Glossaries(vertices, *(column.glossary for column in columns)))


def is_path(graph: object) -> TypeGuard[str | bytes | os.PathLike[Any]]:
    return isinstance(graph, str | bytes | os.PathLike)


def _read_file(path: FilePath, options: Mapping[str, Any], progress: Watcher) -> Graph:
    for name in ("vertex_label", "edge_label", "classes"):
        if not isinstance(options.get(name), str | int | np.integer | os.PathLike | None):
            raise TypeError(f"for a file, {name} is a name, not a {type(options[name]).__name__}")
    call = Call(options, progress)
    given = {name for name, value in options.items() if value is not None}
    for name in sorted(given - READING - EXTRACTING):
        warn_the_caller(f"{name} has no effect on reading or extracting", UserWarning)
    handle = call.make("graph", lib.bugge_graph_read, c_string(path), call.options)
    labels = (Glossary(bins=options.get(name)) for name in ("vertex_bins", "edge_bins"))
    return Graph(handle, Glossaries(Glossary(), *labels))


def take(
    graph: object,
    options: Mapping[str, Any],
    progress: Watcher,
    usual: Attributes | None = None,
    like: Glossaries | None = None,
) -> Graph:
    """`usual` and `like` are the attributes and the glossaries of a model that is to match it."""
    if is_path(graph):
        return _read_file(os.fsdecode(graph), options, progress)
    allowed = EXTRACTING if isinstance(graph, Graph) else EXTRACTING | BUILDING | _TAKING
    rest = among(allowed, options, f"a {type(graph).__name__}")
    taking = {name: rest.pop(name) for name in rest.keys() & _TAKING}
    # Bad values are refused before any work is spent on the graph.
    Call(rest)
    if isinstance(graph, Graph):
        return graph
    return _build(edge_list(graph, Reading(**taking), rest.get("grammar"), usual), rest, like)


def read(graph: object, /, *, progress: Watcher = None, **options: "Unpack[Options]") -> Graph:
    """Takes anything that `extract` does, with its options, to be looked at or used many times."""
    return take(graph, options, progress)
