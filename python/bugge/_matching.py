"""Using a grammar on other graphs: the copies of its rules, and the classes they tell apart."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._call import Call, warn_the_caller
from ._edge_list import optional
from ._graph import Graph, is_path, take
from ._library import Handle, Pointer, ffi, lib, message_in, numbers, text, texts
from ._members import Listing
from ._options import READING
from ._progress import Watcher
from ._table import Table, counted

if TYPE_CHECKING:
    from ._model import Model

_WORKING = frozenset("threads time_limit memory_limit effort structures most_vertices".split())


class LowerBoundWarning(RuntimeWarning):
    """Some counts were cut short, so there may be more copies than they say."""


def _bins(model: "Model", options: Mapping[str, Any]) -> dict[str, Any]:
    """The model's own way of cutting numbers into labels, if that gives the same in any graph."""
    known, bins = model._glossaries, {}
    for name, labels in (("vertex_bins", known.vertex_labels), ("edge_bins", known.edge_labels)):
        bins[name] = options.get(name, labels.bins)
        if bins[name] not in (None, "sign"):
            raise ValueError(
                f"{name}={bins[name]} would cut these graphs at other quantiles than the model's; "
                "give both the same ranges as labels, for example with numpy.digitize"
            )
    return bins


def graph_to_match(
    model: "Model", graph: object, options: Mapping[str, Any], progress: Watcher
) -> Graph:
    """Takes it as the model's own graph was taken, as far as the options do not say otherwise."""
    given = {name: value for name, value in options.items() if value is not None}
    if isinstance(graph, Graph):
        return take(graph, {name: given[name] for name in given.keys() - {"grammar"}}, progress)
    usual = {"grammar": model.options["grammar"], **_bins(model, given)}
    if is_path(graph):
        return take(graph, usual | given, progress)
    info = lib.bugge_model_describe(model._handle.pointer)
    of_vertices, of_edges = (
        text(name) if name else None for name in (info.vertex_attribute, info.edge_attribute)
    )
    return take(graph, usual | given, progress, (of_vertices, of_edges), model._glossaries)


def _run(
    model: "Model",
    kind: str,
    function: Any,
    graph: object,
    options: Mapping[str, Any],
    own: Mapping[str, Any],
    progress: Watcher,
) -> tuple[Handle, Graph | None]:
    """`own` are the options of this function alone. The rest say how to read, or how to work."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in sorted(given.keys() - _WORKING - READING):
        raise TypeError(f"there is no option {name!r} for counting copies")
    call = Call({name: given[name] for name in given.keys() & _WORKING} | dict(own), progress)
    reading = {name: given[name] for name in given.keys() - _WORKING}
    held = None
    if graph is not None:
        held = graph_to_match(model, graph, reading | {"threads": given.get("threads")}, progress)
    elif reading:
        raise TypeError(f"{min(reading)} needs the graphs that it is for")
    pointer = ffi.NULL if held is None else held._handle.pointer
    return call.make(kind, function, model._handle.pointer, pointer, call.options), held


def _explain_nothing(notes: Pointer) -> None:
    """No copy at all often means that the labels are not the model's, and the notes then say so."""
    if reasons := message_in(notes).splitlines():
        warn_the_caller("; ".join(["no rule has a copy", *reasons]), UserWarning)


def _columns(
    model: "Model", options: Mapping[str, Any], own: Mapping[str, Any], progress: Watcher
) -> int:
    if not options.get("structures"):
        return len(model.rules)
    sought = {"top": own["top"], "most_vertices": options.get("most_vertices")}
    return len(model.rules) + len(model.structures(progress=progress, **sought))


def match(
    model: "Model",
    graph: object,
    options: Mapping[str, Any],
    own: Mapping[str, Any],
    lower_bounds: bool,
    progress: Watcher,
) -> Any:
    sparse = optional("scipy.sparse")
    listing = Listing(graph)
    if listing.is_empty:
        nothing = sparse.csr_array((0, _columns(model, options, own, progress)), dtype=np.int64)
        return (nothing, nothing.astype(bool)) if lower_bounds else nothing
    graph = listing.thing
    handle, _ = _run(model, "matches", lib.bugge_model_match, graph, options, own, progress)
    found = handle.pointer
    starts = numbers(found.starts, found.rows + 1, np.int64)
    size = int(starts[-1])
    # scikit-learn's trees take only 32-bit indices.
    index = np.int32 if size < 2**31 else np.int64

    def array(values: Pointer, kind: Any) -> Any:
        columns = numbers(found.column, size, np.int32).astype(index, copy=False)
        parts = numbers(values, size, kind), columns, starts.astype(index)
        result = sparse.csr_array(parts, shape=(found.rows, found.columns))
        result.eliminate_zeros()
        return result

    counts = array(found.copies, np.int64)
    if found.rows and not size:
        _explain_nothing(found.notes)
    if lower_bounds:
        return counts, array(found.lower_bound, np.bool_)
    if cut := int(np.count_nonzero(numbers(found.lower_bound, size, np.bool_))):
        warn_the_caller(
            f"{counted(cut, 'count')} stopped early, and there may be more copies; raise most= or "
            "effort=, or pass lower_bounds=True to Model.match to learn which",
            LowerBoundWarning,
        )
    return counts


def contrast(model: "Model", graph: object, options: Mapping[str, Any], progress: Watcher) -> Table:
    handle, held = _run(model, "contrast", lib.bugge_model_contrast, graph, options, {}, progress)
    found = handle.pointer
    classes = (model if held is None else held)._glossaries.classes.each(texts(found.class_names))
    # Columns are the rules and then any structures. Those that have the same copies share a row.
    rules = len(model.rules)
    alike: dict[int, list[int]] = {}
    for at, first in enumerate(numbers(found.same_as, found.columns).tolist()):
        alike.setdefault(first, []).append(at)
    ranked = [at for at in numbers(found.ranking, found.columns).tolist() if at in alike]
    call = Call({"format": "json"})
    shown = call.capture(lib.bugge_contrast_write, found, model._handle.pointer, call.options)
    lists = json.loads(shown)
    words = {rule["id"]: rule["text"] for rule in lists["rules"]}
    words |= {rules + shape["id"]: shape["text"] for shape in lists.get("structures", ())}
    kinds = {"kind": ["rule" if at < rules else "structure" for at in ranked]}

    def by_rule(values: Pointer, kind: Any = np.uint32) -> Any:
        return numbers(values, found.columns, kind)[ranked].tolist()

    def by_class(rows: Any) -> list[dict[Any, Any]]:
        return [dict(zip(classes, row)) for row in rows.tolist()]

    holders, unknown = (
        numbers(values, found.columns * found.classes).reshape(-1, found.classes)[ranked]
        for values in (found.holders, found.unknown)
    )
    if unknown.any():
        warn_the_caller(
            "some searches stopped early, so `graphs` and `shares` are lower bounds wherever "
            "`unknown` is not zero; the p-values allow for that",
            LowerBoundWarning,
        )
    elif not holders.any():
        _explain_nothing(found.notes)
    return Table(
        {
            **(kinds if found.structures else {}),
            "id": [at if at < rules else at - rules for at in ranked],
            "apart": [classes[at] for at in by_rule(found.apart)],
            "graphs": by_class(holders),
            "shares": by_class(holders / np.maximum(numbers(found.class_sizes, found.classes), 1)),
            "unknown": by_class(unknown),
            "p_value": by_rule(found.p_values, np.float64),
            "q_value": by_rule(found.q_values, np.float64),
            "alike": [tuple(other for other in alike[at][1:] if other < rules) for at in ranked],
            "text": [words[at] for at in ranked],
        }
    )
