"""Graphs that the library holds."""

import dataclasses
import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

import numpy as np

from ._call import Call, among, warn_the_caller
from ._edge_list import EdgeList, Labels
from ._glossary import Glossaries, Glossary, distinct_texts, label_texts
from ._inputs import Reading, edge_list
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
        return result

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
        threads: int | None = None,
        progress: Watcher = None,
    ) -> None:
        """Writes the format that the extension names, or TSV if it names none.

        TSV and CSV hold only edges, so the vertices' labels and sizes need a `vertex_table`.
        """
        graph, chosen = self._handle.pointer, output_format or _format_of(path)
        listed = None if vertex_table is None else _format_of(vertex_table)
        call = Call({"output_format": chosen, "threads": threads}, progress)
        call.save(path, lib.bugge_graph_write_with, graph, call.options)
        if vertex_table is not None:
            call = Call({"output_format": listed})
            call.save(vertex_table, lib.bugge_graph_write_vertices, graph, call.options)
        elif chosen in ("tsv", "csv") and (self._info.vertex_attribute or self._columns):
            advice = "to keep the vertices' labels and sizes, pass vertex_table= or write .graphml"
            warn_the_caller(advice, UserWarning)

    def __reduce__(self) -> tuple[Any, ...]:
        return _build, (self._edge_list, {}), {"notes": self.notes, "_columns": self._columns}


class _Column:
    """A bugge_label_column and the memory that it points to."""

    def __init__(self, labels: Labels | None, binned: bool) -> None:
        self.pointer, self.glossary = ffi.NULL, Glossary()
        if labels:
            spelled = label_texts(labels.values)
            self._fields = (
                ffi.new("char[]", c_string(labels.attribute)),
                len(spelled),
                c_strings(spelled),
                ffi.from_buffer("uint32_t[]", labels.codes),
            )
            self.pointer = ffi.new("bugge_label_column *", self._fields)
            self.glossary = Glossary() if binned else Glossary(spelled, labels.values)


def _build(graph: EdgeList, options: Mapping[str, Any]) -> Graph:
    call = Call({**options, "grammar": "undirected" if graph.undirected else "directed"})
    names = distinct_texts(graph.vertices)
    vertex_labels = _Column(graph.vertex_labels, options.get("vertex_bins") is not None)
    edge_labels = _Column(graph.edge_labels, options.get("edge_bins") is not None)
    handle = call.make(
        "graph",
        lib.bugge_graph_from_labelled_edges,
        len(names),
        ffi.from_buffer("bugge_edge[]", np.ascontiguousarray(graph.ends, np.uint32).ravel()),
        len(graph.ends),
        c_strings(names),
        vertex_labels.pointer,
        edge_labels.pointer,
        call.options,
    )
    vertices = Glossary(names, graph.vertices)
    return Graph(handle, Glossaries(vertices, vertex_labels.glossary, edge_labels.glossary))


def read(graph: object, /, *, progress: Watcher = None, **options: "Unpack[Options]") -> Graph:
    """Takes anything that `extract` does, with its options, to be looked at or used many times."""
    if isinstance(graph, str | bytes | os.PathLike):
        call = Call(options, progress)
        given = {name for name, value in options.items() if value is not None}
        for name in sorted(given - READING - EXTRACTING):
            warn_the_caller(f"{name} has no effect on reading or extracting", UserWarning)
        path = c_string(os.fsdecode(graph))
        return Graph(call.make("graph", lib.bugge_graph_read, path, call.options), Glossaries())
    allowed = EXTRACTING if isinstance(graph, Graph) else EXTRACTING | BUILDING | _TAKING
    rest = among(allowed, options, f"a {type(graph).__name__}")
    taking = {name: rest.pop(name) for name in rest.keys() & _TAKING}
    # Bad values are refused before any work is spent on the graph.
    Call(rest)
    if isinstance(graph, Graph):
        return graph
    return _build(edge_list(graph, Reading(**taking), rest.get("grammar")), rest)
