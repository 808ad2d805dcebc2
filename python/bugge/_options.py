"""The options of `extract`: their types, and the work that the library says each bears on."""

from collections.abc import Iterable, Iterator
from itertools import count, takewhile
from typing import Any, Literal, TypeAlias, TypedDict

from ._library import FilePath, lib, text

# An attribute or a column, or the labels themselves.
LabelSource: TypeAlias = str | int | Iterable[Any]


class Options(TypedDict, total=False):
    """The keywords of `extract` and `read`. None keeps a default.

    The library checks the words that an option takes, and `bugge extract --help` lists them.
    """

    kmin: int | None
    kmax: int | None
    shortcut: int | Literal["none"] | None
    batch: int | Literal["auto"] | None
    objective: Literal["pcr", "bits", "evidence"] | None
    encoding: Literal["figures", "appendix"] | None
    stop: Literal["end", "best"] | None
    grammar: Literal["directed", "undirected"] | None
    threads: int | None
    time_limit: float | Literal["none"] | None
    memory_limit: int | str | None
    vector: Literal["auto", "portable", "avx2", "avx512"] | None
    stats: bool | None

    source: str | int | None
    target: str | int | None
    bipartite: bool | None
    undirected: bool | None
    reverse: bool | None
    vertex_label: LabelSource | None
    edge_label: LabelSource | None
    vertex_bins: int | Literal["sign"] | None
    edge_bins: int | Literal["sign"] | None
    no_labels: bool | None
    graph: str | int | None
    classes: LabelSource | FilePath | None

    # Only for files.
    input_format: str | None
    header: Literal["auto", "yes", "no"] | None
    delimiter: str | None
    missing: str | None
    split: str | None
    nonzero: str | int | None
    directed: bool | None
    vertex_table: FilePath | None
    vertex_key: str | int | None
    vertex_label_names: FilePath | None
    edge_label_names: FilePath | None
    graph_bins: int | None
    class_key: str | int | None
    class_label: str | int | None


def _keywords(scope: int) -> Iterator[str]:
    for option in takewhile(bool, map(lib.bugge_option_at, count())):
        if lib.bugge_option_scope(option.name) & scope:
            yield text(option.name).replace("-", "_")


READING = frozenset(_keywords(lib.BUGGE_SCOPE_READ))
BUILDING = frozenset(_keywords(lib.BUGGE_SCOPE_BUILD))
EXTRACTING = frozenset(_keywords(lib.BUGGE_SCOPE_EXTRACT))
SAMPLING = frozenset(_keywords(lib.BUGGE_SCOPE_SAMPLE))
