"""Structures: the larger shapes that recur in a model's graph, and where their copies are."""

import html
import json
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from ._call import Call, Option, among
from ._library import Handle, ffi, lib
from ._rule import Fragment, inline_picture
from ._table import Table, counted

if TYPE_CHECKING:
    from ._model import Model

_FIELDS = "id size bits rules edges labels edge_labels copies cut_short".split()


class Structure(Fragment):
    """A connected graph on the positions 0 to `size` - 1, which has several disjoint `copies`.

    Each copy is a tuple of the graph's own vertices, by position. If the search was `cut_short`
    there may be more. `bits` is what they save, and `rules` are the ids of those that it grew from.
    `edges`, `labels` and `edge_labels` are as in a `Rule`.
    """

    def __init__(self, structures: "Structures", id: int) -> None:
        self._structures = structures
        self._found = lib.bugge_structures_get(structures._handle.pointer, id)
        super().__init__(structures._model, self._found)
        self.id = id
        self.bits: float = self._found.bits
        self.cut_short: bool = self._found.cut_short
        self.rules: tuple[int, ...] = tuple(self._found.rules[0:self._found.rule_count])

    @cached_property
    def copies(self) -> list[tuple[Any, ...]]:
        members = ffi.unpack(self._found.copies, self._found.copy_count * self.size)
        return self._by_position(list(map(self._model._names.__getitem__, members)))

    def __str__(self) -> str:
        """In the command's words."""
        return self._structures._texts[self.id]

    def __repr__(self) -> str:
        copies = "at least " * self.cut_short + counted(self._found.copy_count, "copy", "copies")
        return f"<bugge.Structure {self.id}, {copies}: {self}>"

    def _repr_html_(self) -> str:
        return inline_picture(self._structures._show, only=self.id)

    def to_svg(self) -> str:
        """Needs Graphviz."""
        return self._structures.to_svg(only=self.id)

    def to_networkx(self) -> Any:
        return self._edge_list().to_networkx()

    def to_igraph(self) -> Any:
        return self._edge_list().to_igraph()


class Structures(Sequence[Structure]):
    """A model's structures, the best first. `complete` is false if the search was stopped."""

    def __init__(self, model: "Model", handle: Handle) -> None:
        self._model, self._handle = model, handle
        info = lib.bugge_structures_describe(handle.pointer)
        self.complete: bool = info.complete
        self._all = [Structure(self, id) for id in range(info.count)]

    def __len__(self) -> int:
        return len(self._all)

    @overload
    def __getitem__(self, index: int) -> Structure: ...

    @overload
    def __getitem__(self, index: slice) -> list[Structure]: ...

    def __getitem__(self, index: int | slice) -> Structure | list[Structure]:
        return self._all[index]

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("structures cannot be pickled; pickle their to_pandas(), or the model")

    def _show(self, **options: Option) -> str:
        call = Call(options)
        return call.capture(lib.bugge_structures_write, self._handle.pointer, call.options).decode()

    @cached_property
    def _texts(self) -> list[str]:
        return [found["text"] for found in json.loads(self._show(format="json"))["structures"]]

    def __repr__(self) -> str:
        return self._show().rstrip()

    def _repr_html_(self) -> str:
        return inline_picture(self._show) if self else f"<p>{html.escape(repr(self))}</p>"

    def to_svg(self, **options: Option) -> str:
        """A sheet of pictures, under `top` and `only`. Needs Graphviz."""
        return self._show(format="svg", **among(["top", "only"], options, "pictures"))

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each structure: a column for each attribute, and `text`."""
        columns = {name: [getattr(found, name) for found in self] for name in _FIELDS}
        return Table(columns | {"text": self._texts}).to_pandas()
