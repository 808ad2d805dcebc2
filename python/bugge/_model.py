"""Models: a grammar, and the derivation of one graph from it."""

import dataclasses
import html
import json
import tempfile
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ._call import Call, Option, among
from ._glossary import Glossaries, Glossary
from ._graph import Graph, graphs_table, members_of, read
from ._library import FilePath, Handle, Pointer, c_string, ffi, in_keywords, lib, text, texts
from ._matching import contrast, match
from ._options import EXTRACTING, SAMPLING, Options
from ._progress import Watcher
from ._rule import Rules
from ._structure import Structures
from ._table import Table, counted

if TYPE_CHECKING:
    from typing_extensions import Unpack

_NO_STEP = 2**32 - 1
_SAMPLING = SAMPLING - {"reorderings"} | {"top"}
_RANKING = (
    "null id frequency contribution null_mean null_sd z_score p_value q_value samples kl text "
    "null_best_mean null_best_sd null_evidence_mean null_evidence_sd"
).split()


class Bits(NamedTuple):
    """The length of the graph's description: at first, after every step, and at its shortest."""

    original: int
    final: int
    best: int


class Evidence(NamedTuple):
    """The `bits` that the grammar saves under the strict count: its length with the `degrees`
    alone, less that with the `grammar`. `verdict` says so in words if there are none."""

    degrees: float
    grammar: float
    bits: float
    verdict: str

    def __str__(self) -> str:
        bits = f"{round(self.bits):,} bits"
        return f"No evidence ({bits}). {self.verdict}" if self.verdict else f"{bits} of evidence"


class Model:
    """An immutable grammar and derivation, from `extract` or `load`.

    `vertices`, `edges`, `self_loops`, `steps` and `edits` are counts, and `best_steps` is how many
    steps reach `bits.best`. `complete` is false if the extraction was stopped. `options` are
    those that shaped the model, and `notes` say how its graph was read.
    """

    def __init__(self, handle: Handle, glossaries: Glossaries, notes: tuple[str, ...] = ()) -> None:
        self._handle = handle
        self._glossaries = glossaries
        info = lib.bugge_model_describe(handle.pointer)
        self.notes = notes
        self.bits = Bits(info.original_bits, info.final_bits, info.best_bits)
        self.vertices: int = info.vertices
        self.edges: int = info.edges
        self.self_loops: int = info.self_loops
        self.steps: int = info.steps
        self.best_steps: int = info.best_steps
        self.edits: int = info.edits
        self.complete: bool = info.complete
        self.undirected: bool = info.undirected
        self.options: dict[str, int | str] = {
            "kmin": info.kmin,
            "kmax": info.kmax,
            "shortcut": "none" if info.shortcut < 0 else info.shortcut,
            "batch": info.batch or "auto",
            "objective": text(info.objective),
            "encoding": text(info.encoding),
            "stop": text(info.stop),
            "grammar": "undirected" if info.undirected else "directed",
        }

    @property
    def rules(self) -> Rules:
        return Rules(self)

    @cached_property
    def _counted(self) -> Pointer:
        """The library keeps the count with the model, and makes it now if it has not yet."""
        call, found = Call({}, None), ffi.new("const bugge_evidence **")
        call.run(lib.bugge_model_evidence, self._handle.pointer, ffi.NULL, call.options, found)
        return found[0]

    @property
    def evidence(self) -> Evidence:
        """How much better the grammar describes the graph than its degrees do."""
        found = self._counted
        return Evidence(found.degrees, found.grammar, found.bits, in_keywords(text(found.verdict)))

    @property
    def _seeks_evidence(self) -> bool:
        return self.options["objective"] == "evidence"

    @cached_property
    def _names(self) -> list[Any]:
        names = lib.bugge_model_describe(self._handle.pointer).names
        return self._glossaries.vertices.each(texts(names))

    @cached_property
    def _uses(self) -> Handle:
        """Every rule's uses, which are found in one walk when the first are asked for."""
        call = Call({})
        return call.make("uses", lib.bugge_model_uses, self._handle.pointer, call.options)

    @cached_property
    def _rule_texts(self) -> dict[int, str]:
        return {rule["id"]: rule["text"] for rule in self.rules._json(no_evidence=True)["rules"]}

    def __reduce__(self) -> tuple[Any, ...]:
        data = Call({}).capture(lib.bugge_model_write, self._handle.pointer)
        return _unpickle, (data, self._glossaries, self.notes)

    def _summary(self) -> str:
        after = self.bits.final if self._seeks_evidence else self.bits.best
        share = f" ({after / self.bits.original:.1%})" if self.bits.original else ""
        way = "down to" if after <= self.bits.original else "up to"
        paper = f"{self.bits.original:,} bits {way} {after:,}{share}"
        evidence = "no evidence" if self.evidence.verdict else str(self.evidence)
        parts = [
            counted(self.vertices, "vertex", "vertices"),
            counted(self.edges, "edge"),
            counted(len(self.rules), "rule"),
            *([evidence, paper] if self._seeks_evidence else [paper, evidence]),
        ]
        return ", ".join(parts + ["stopped early"] * (not self.complete))

    def __repr__(self) -> str:
        return f"<bugge.Model: {self._summary()}>"

    def _repr_html_(self) -> str:
        said = filter(None, [self._summary(), self.evidence.verdict, *self.notes])
        lines = "<br>".join(map(html.escape, said))
        return f"<p>{lines}</p>{self.rules._repr_html_()}"

    def save(self, path: FilePath, *, progress: Watcher = None) -> None:
        """Writes a .bugge file, with vertices and labels as text. Pickle keeps the objects."""
        call = Call({}, progress)
        call.save(path, lib.bugge_model_write_with, self._handle.pointer, call.options)

    def report(
        self,
        path: FilePath,
        title: str | None = None,
        *,
        progress: Watcher = None,
        **options: Option,
    ) -> None:
        """Writes the command's HTML report. `significance=True` adds a ranking. Needs Graphviz."""
        given = among([*_SAMPLING, "significance"], options, "a report")
        call = Call({"null": "swap", "samples": 99} | given, progress)
        heading = ffi.NULL if title is None else c_string(title)
        call.save(path, lib.bugge_model_report, self._handle.pointer, heading, call.options)

    def decode(
        self, at: int | str | None = None, *, progress: Watcher = None, threads: int | None = None
    ) -> Graph:
        """The input graph, or the graph of groups that is left `at` "best", "end" or a step."""
        call = Call({"at": at, "threads": threads}, progress)
        graph = call.make("graph", lib.bugge_model_decode_with, self._handle.pointer, call.options)
        return Graph(graph, self._glossaries)

    def to_networkx(self, at: int | str | None = None) -> Any:
        """Short for `decode(at).to_networkx()`."""
        return self.decode(at).to_networkx()

    def to_igraph(self, at: int | str | None = None) -> Any:
        """Short for `decode(at).to_igraph()`."""
        return self.decode(at).to_igraph()

    def generate(
        self, seed: int | None = None, *, progress: Watcher = None, threads: int | None = None
    ) -> Graph:
        """A new random graph from the grammar, whose vertices are numbers."""
        call = Call({"seed": seed, "threads": threads}, progress)
        graph = call.make("graph", lib.bugge_model_generate, self._handle.pointer, call.options)
        numbers = range(lib.bugge_graph_describe(graph.pointer).vertices)
        vertices = Glossary(list(map(str, numbers)), numbers)
        return Graph(graph, dataclasses.replace(self._glossaries, vertices=vertices))

    def groups(self, at: int | str = "best") -> Table:
        """A row for each input vertex: its `name`, the `group` that it is in and its `group_size`,
        and the `step`, `rule` and `position` of the first step that held it, or None."""
        call, model = Call({"at": at}), self._handle.pointer
        handle = call.make("groups", lib.bugge_model_groups, model, call.options)
        info = lib.bugge_groups_describe(handle.pointer)
        names = self._names

        def column(field: str) -> list[Any]:
            numbers = ffi.unpack(getattr(info, field), self.vertices) if self.vertices else []
            return [None if number == _NO_STEP else number for number in numbers]

        groups = list(map(names.__getitem__, column("group")))
        steps = {field: column(field) for field in ("step", "rule", "position")}
        return Table({"name": names, "group": groups, "group_size": column("size"), **steps})

    def graphs(self) -> Table:
        """Each member of a collection: its `name`, its `vertices`, and its class as `label`."""
        collection = lib.bugge_model_collection(self._handle.pointer)
        return graphs_table(members_of(collection, self.vertices, self._glossaries), self.vertices)

    def structures(self, *, progress: Watcher = None, **options: Option) -> Structures:
        """The larger shapes that grow from the rules' uses, each with its disjoint copies.

        Takes `top`, by default 10, and `most_vertices`, by default 32, besides threads and limits.
        """
        allowed = ["top", "most_vertices", "threads", "time_limit", "memory_limit"]
        call, model = Call(among(allowed, options, "structures"), progress), self._handle.pointer
        return Structures(
            self, call.make("structures", lib.bugge_model_structures, model, call.options)
        )

    def match(
        self,
        graphs: object = None,
        /,
        *,
        most: int | Literal["none"] | None = None,
        per: Literal["graph", "vertex"] | None = None,
        structures: bool = False,
        top: int | None = None,
        lower_bounds: bool = False,
        progress: Watcher = None,
        **options: Any,
    ) -> Any:
        """Counts copies: a SciPy sparse array with a row for each graph and a column for each rule.

        `graphs` is anything that `extract` takes, with its options for reading, and by default the
        model's own. Graph objects give the labels that are called what the model's are. With
        `structures`, a column follows for each of `structures(top=, most_vertices=)`.

        A count stops at `most`, by default 1,000, or when the search has spent its `effort`. That
        gives a `LowerBoundWarning`, unless `lower_bounds=True` asks for a second array that marks
        those counts. If a limit or `progress` stops the work, the last rows are missing.
        """
        options["structures"], own = structures, {"most": most, "per": per, "top": top}
        return match(self, graphs, options, own, lower_bounds, progress)

    def contrast(
        self,
        graphs: object = None,
        /,
        *,
        structures: bool = False,
        progress: Watcher = None,
        **options: Any,
    ) -> Table:
        """The rules, ranked by how well their presence tells the graphs' classes apart.

        It takes `graphs` as `match` does, with their `classes`. A row has the rule's `id` and
        `text`, its `p_value` and `q_value`, and the class that stands `apart`. By class, it has the
        `graphs` that hold a copy, their `shares`, and those left `unknown` by a search cut short.
        Rules that differ only in their masks share a row, where the later ones are `alike`. With
        `structures`, those that are no rule's fragment are ranked too, and each row has a `kind`.
        """
        return contrast(self, graphs, options | {"structures": structures}, progress)

    def interesting(self, *, progress: Watcher = None, **options: Option) -> Table:
        """The rules, ranked against each `null` model. Also takes `samples`, `seed` and `top`.

        For a collection, `each_graph=True` draws each of its graphs by itself.
        """
        call = Call(among(_SAMPLING, options, "a ranking") | {"format": "json"}, progress)
        ranked = call.capture(lib.bugge_model_significance, self._handle.pointer, call.options)
        rows = [
            {"null": null, **ranking, **rule, **_null_figures(ranking)}
            for null, ranking in json.loads(ranked).items()
            for rule in ranking["rules"]
        ]
        return Table({name: [row[name] for row in rows] for name in _RANKING})


def _null_figures(ranking: dict[str, Any]) -> dict[str, float | None]:
    return {
        f"null_{figure}_{moment}": ranking[figure][f"null_{moment}"]
        for figure in ("best", "evidence")
        for moment in ("mean", "sd")
    }


def _unpickle(data: bytes, glossaries: Glossaries, notes: tuple[str, ...]) -> Model:
    with tempfile.NamedTemporaryFile() as file:
        file.write(data)
        file.flush()
        return Model(load(file.name, progress=False)._handle, glossaries, notes)


def extract(graph: object, /, *, progress: Watcher = None, **options: "Unpack[Options]") -> Model:
    """Learns a grammar.

    `graph` is a path, a NetworkX or igraph graph, a SciPy sparse matrix, a data frame or records of
    edges, an array or iterable of pairs, an RDKit molecule, or a `Graph`. A list of NetworkX
    graphs, igraph graphs or molecules is a collection, and `classes` may give each its class. The
    options are those of `bugge extract`, with underscores for dashes: `vertex_label="club"`.

    `progress` is True or False to force a bar on or off, or a function of a `Progress` that may
    return False to stop with the steps so far.
    """
    held = read(graph, progress=progress, **options)
    call = Call({name: value for name, value in options.items() if name in EXTRACTING}, progress)
    handle = call.make("model", lib.bugge_extract, held._handle.pointer, call.options)
    model = Model(handle, held._glossaries, held.notes)
    if model.complete:
        # Counting is quicker while the graph is at hand. If it is stopped, it waits to be asked.
        found = ffi.new("const bugge_evidence **")
        source = held._handle.pointer
        call.attempt(lib.bugge_model_evidence, handle.pointer, source, call.options, found)
    return model


def load(path: FilePath, *, progress: Watcher = None, threads: int | None = None) -> Model:
    """Reads a .bugge file. Its vertices and labels are strings."""
    call = Call({"threads": threads}, progress)
    handle = call.make("model", lib.bugge_model_read_with, c_string(path), call.options)
    return Model(handle, Glossaries())
