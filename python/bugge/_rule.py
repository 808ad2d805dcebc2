"""A model's rules, and their pictures."""

import html
import json
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ._call import Call, Option, among
from ._edge_list import EdgeList, Labels, encode
from ._graph import label_set
from ._library import Pointer, ffi, lib, text
from ._table import Table

if TYPE_CHECKING:
    from ._model import Model

SHOWN_RULES = 8

_FIELDS = "id size frequency literal edits bits_saved edges in_mask out_mask evidence".split()


def _positions(mask: int) -> tuple[int, ...]:
    return tuple(position for position in range(mask.bit_length()) if mask >> position & 1)


def inline_picture(show: Callable[..., str], **options: Option) -> str:
    """For a notebook. Without Graphviz, the words stand in."""
    try:
        sheet = show(format="svg", **options)
    except OSError as error:
        return f"<pre>{html.escape(f'{show(**options)}({error})')}</pre>"
    return f'<div style="overflow-x: auto">{sheet[sheet.index("<svg"):]}</div>'


class Fragment:
    """The small labelled graph of a rule or a structure, whose structs name their fields alike."""

    def __init__(self, model: "Model", found: Pointer) -> None:
        self._model = model
        known, edges = model._glossaries, range(found.edge_count)
        self.size: int = found.size
        self.edges: tuple[tuple[int, int], ...]
        self.edges = tuple((found.edges[e].source, found.edges[e].target) for e in edges)
        self.labels: tuple[Any, ...] | None = None
        self.edge_labels: tuple[tuple[Any, ...], ...] | None = None
        if found.labels:
            texts = (text(found.labels[position]) for position in range(found.size))
            self.labels = tuple(map(known.vertex_labels.label, texts))
        if found.edge_labels:
            sets = (label_set(found.edge_labels[e], known.edge_labels) for e in edges)
            self.edge_labels = tuple(map(tuple, sets))

    def _edge_list(self) -> EdgeList:
        info = lib.bugge_model_describe(self._model._handle.pointer)
        graph = EdgeList(range(self.size), np.array(self.edges, np.uint32), info.undirected)
        if self.labels:
            graph.vertex_labels = Labels(text(info.vertex_attribute), *encode(self.labels))
        if self.edge_labels:
            graph.label_edges(text(info.edge_attribute), self.edge_labels)
        return graph

    def _by_position(self, items: list[Any]) -> list[tuple[Any, ...]]:
        """Cuts them into tuples that have an item for each position."""
        return list(zip(*(items[position::self.size] for position in range(self.size))))


class Rule(Fragment):
    """Replaces one vertex by a fragment, whose vertices are the positions 0 to `size` - 1.

    The vertex's edges enter the positions of `in_mask` and leave those of `out_mask`. Of its
    `frequency` uses, `literal` have only input vertices as members. `labels` go by position, `head`
    is the position whose label the replaced vertex has, and `edge_labels` has a tuple for each of
    `edges`; they are None if the graph has no such labels.
    """

    def __init__(self, model: "Model", id: int) -> None:
        rule = lib.bugge_model_rule(model._handle.pointer, id)
        super().__init__(model, rule)
        self.id = id
        self.frequency: int = rule.frequency
        self.literal: int = rule.literal
        self.edits: int = rule.edits
        self.bits_saved: int = rule.bits_saved
        self.in_mask = _positions(rule.in_mask)
        self.out_mask = _positions(rule.out_mask)
        self.head: int | None = rule.head if rule.labels else None

    @property
    def evidence(self) -> float:
        """Its share of the model's evidence, in bits."""
        return float(self._model._counted.shares[self.id])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rule) and (self._model, self.id) == (other._model, other.id)

    def __hash__(self) -> int:
        return self.id

    def __str__(self) -> str:
        """In the command's words, with the positions lettered from a."""
        return self._model._rule_texts[self.id]

    def __repr__(self) -> str:
        return f"<bugge.Rule {self.id}, frequency {self.frequency:,}: {self}>"

    def _repr_html_(self) -> str:
        return inline_picture(self._model.rules._show, only=self.id)

    def to_svg(self) -> str:
        """Needs Graphviz."""
        return self._model.rules.to_svg(only=self.id)

    def _masks(self) -> dict[str, Sequence[Any]]:
        masks = {"in_mask": self.in_mask, "out_mask": self.out_mask}
        return {name: [at in mask for at in range(self.size)] for name, mask in masks.items()}

    def to_networkx(self) -> Any:
        """The fragment. Its vertices have the attributes "in_mask" and "out_mask"."""
        return self._edge_list().to_networkx(**self._masks())

    def to_igraph(self) -> Any:
        """The fragment, with the attributes that `to_networkx` gives it."""
        return self._edge_list().to_igraph(**self._masks())

    def occurrences(self) -> Table:
        """Each use's `step`, its `members` by position, and the input vertices in each: `sizes`."""
        uses, vertex = self._model._uses.pointer, self._model._names.__getitem__
        use, member = uses.first_use[self.id], uses.first_member[self.id]
        members = ffi.unpack(uses.member + member, self.frequency * self.size)
        sizes = ffi.unpack(uses.member_size + member, self.frequency * self.size)
        return Table(
            {
                "step": ffi.unpack(uses.step + use, self.frequency),
                "members": self._by_position(list(map(vertex, members))),
                "sizes": self._by_position(sizes),
                "into": list(map(vertex, ffi.unpack(uses.survivor + use, self.frequency))),
            }
        )


class Rules(Sequence[Rule]):
    """A model's rules by id, which is their order of first use."""

    def __init__(self, model: "Model") -> None:
        self._model = model

    def __len__(self) -> int:
        return int(lib.bugge_model_describe(self._model._handle.pointer).rules)

    @overload
    def __getitem__(self, index: int) -> Rule: ...

    @overload
    def __getitem__(self, index: slice) -> list[Rule]: ...

    def __getitem__(self, index: int | slice) -> Rule | list[Rule]:
        ids = range(len(self))[index]
        return Rule(self._model, ids) if isinstance(ids, int) else [self[id] for id in ids]

    def _show(self, **options: Option) -> str:
        call, model = Call(options), self._model._handle.pointer
        return call.capture(lib.bugge_model_show_rules, model, call.options).decode()

    def _json(self, **options: Option) -> Any:
        return json.loads(self._show(format="json", **options))

    def _usual_order(self) -> str:
        return "evidence" if self._model._seeks_evidence else "bits"

    def __repr__(self) -> str:
        return self._show(top=SHOWN_RULES, sort=self._usual_order()).rstrip()

    def to_svg(self, **options: Option) -> str:
        """A sheet of pictures, under `top`, `sort`, `only` and `at`. Needs Graphviz."""
        return self._show(format="svg", **among(["top", "sort", "only", "at"], options, "pictures"))

    def _repr_html_(self) -> str:
        return inline_picture(self._show, top=SHOWN_RULES, sort=self._usual_order())

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each rule, a column for each attribute, and its `text`."""
        rules = self[:]
        info = lib.bugge_model_describe(self._model._handle.pointer)
        names = _FIELDS + ["labels", "head"] * bool(info.vertex_attribute)
        names += ["edge_labels"] * bool(info.edge_attribute)
        columns = {name: [getattr(rule, name) for rule in rules] for name in names}
        return Table(columns | {"text": list(map(str, rules))}).to_pandas()
