"""Tables of edges: any data frame, through Narwhals, and records whose fields have names."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import NDArray

from ._call import Call
from ._edge_list import Items, is_a
from ._glossary import plain_texts
from ._library import DataError, c_strings, ffi, lib

# The library weighs a table's first rows and some from all through it. These are more than enough.
_HEAD_ROWS, _SPREAD_ROWS = 200, 1000


@dataclass(frozen=True)
class Frame:
    """`column(i)` is the column called `names[i]`, and `sample(i, rows)` is some of its rows.
    `index` is that of a frame that has one, and the first `levels` columns come from it."""

    names: list[Any]
    length: int
    column: Callable[[int], Items]
    sample: Callable[[int, list[int]], Items]
    index: Any = None
    levels: int = 0

    def called(self, name: Any) -> Items | None:
        return self.column(self.names.index(name)) if self.names.count(name) == 1 else None

    def without(self, name: Any) -> "Frame":
        kept = [at for at, other in enumerate(self.names) if other != name]
        return Frame(
            [self.names[at] for at in kept],
            self.length,
            lambda at: self.column(kept[at]),
            lambda at, rows: self.sample(kept[at], rows),
            self.index,
            sum(at < self.levels for at in kept),
        )


def as_series(thing: Any) -> Any:
    """A Narwhals series, or None."""
    series = nw.from_native(thing, series_only=True, pass_through=True)
    return series if isinstance(series, nw.Series) else None


def index_of(thing: Any) -> Any:
    """The index of a series that has one, or None."""
    series = as_series(thing)
    return None if series is None else nw.maybe_get_index(series)


def items_of(series: Any) -> Items:
    """Only numbers without gaps go through NumPy, where a gap would round 64-bit ids to floats."""
    fits = series.dtype.is_integer() and series.dtype not in (nw.Int128, nw.UInt128)
    plain = (fits or series.dtype.is_float()) and not series.null_count()
    # Python's own times have no nanoseconds, though pandas' do.
    plain |= getattr(series.dtype, "time_unit", "") == "ns" and nw.maybe_get_index(series) is None
    items: Items = series.to_numpy() if plain else series.to_list()
    return items


def is_frame(thing: object) -> bool:
    return hasattr(type(thing), "columns")


def _from_narwhals(frame: Any, names: list[Any]) -> Frame:
    index = nw.maybe_get_index(frame)
    # A named index is a column like any other, as after set_index or groupby.
    levels = [] if index is None else [name for name in index.names if name is not None]
    levels = [name for name in levels if name not in names]
    columns = [as_series(frame.to_native().index.get_level_values(n).to_series()) for n in levels]
    columns += frame.iter_columns()
    return Frame(
        levels + names,
        len(frame),
        lambda at: items_of(columns[at]),
        lambda at, rows: items_of(columns[at][rows]),
        index,
        len(levels),
    )


def _from_columns(names: Sequence[Any], columns: Sequence[Items]) -> Frame:
    def sample(at: int, rows: list[int]) -> Items:
        return list(map(columns[at].__getitem__, rows))

    return Frame(list(names), len(columns[0]) if columns else 0, columns.__getitem__, sample)


def as_frame(thing: Any) -> Frame | None:
    """None if it is no data frame or structured array."""
    if isinstance(thing, np.ndarray):
        names = thing.dtype.names if thing.ndim == 1 else None
        return _from_columns(names, [thing[name].tolist() for name in names]) if names else None
    if is_a(thing, "pandas", "MultiIndex") and None not in thing.names:
        thing = thing.to_frame(index=False, allow_duplicates=True)
    if not is_frame(thing):
        return None
    if is_a(thing, "pandas", "DataFrame") and not thing.columns.is_unique:
        # Narwhals refuses repeated names, which do no harm among the columns that go unused.
        numbered = thing.set_axis(range(thing.shape[1]), axis=1)
        return _from_narwhals(nw.from_native(numbered), list(thing.columns))
    frame = nw.from_native(thing, pass_through=True)
    if frame is thing and hasattr(thing, "__arrow_c_stream__") and "pyarrow" in sys.modules:
        frame = nw.from_arrow(thing, backend="pyarrow")
    frame = frame.collect() if isinstance(frame, nw.LazyFrame) else frame
    return _from_narwhals(frame, frame.columns) if isinstance(frame, nw.DataFrame) else None


def has_fields(kind: type) -> bool:
    """Whether rows of this kind name their items, as dicts, named tuples and database rows do."""
    return hasattr(kind, "keys") or hasattr(kind, "_fields") or issubclass(kind, np.void)


def _fields(row: Any) -> dict[Any, Any]:
    if not has_fields(type(row)):
        raise TypeError(f"some edges name their fields, but not {row!r}")
    if isinstance(row, np.void):
        return dict(zip(row.dtype.names or (), row.item()))
    return dict(zip(row._fields, row)) if hasattr(type(row), "_fields") else dict(row)


def from_records(rows: Sequence[Any]) -> Frame:
    records = list(map(_fields, rows))
    names = list(dict.fromkeys(chain.from_iterable(records)))
    if len(names) > 2 and not any(isinstance(name, str) for name in names):
        raise ValueError("these look like columns, not edges; to transpose them, pass zip(*both)")
    return _from_columns(names, [[record.get(name) for record in records] for name in names])


def _place(frame: Frame, name: Any) -> int:
    if frame.names.count(name) != 1:
        raise ValueError(f"no single column is called {name!r} among {frame.names}")
    return frame.names.index(name)


def _sampled_rows(length: int) -> list[int]:
    spread: NDArray[Any] = np.linspace(0, length - 1, min(length, _SPREAD_ROWS)).round()
    rows: list[int] = np.union1d(np.arange(min(length, _HEAD_ROWS)), spread.astype(int)).tolist()
    return rows


def _weigh(frame: Frame, given: dict[str, int], first: int) -> tuple[list[int], bool]:
    """The likeliest ends among the columns from `first` on, and whether they plainly win.
    There are none if the library sees another kind of table."""
    rows = _sampled_rows(frame.length)
    columns = [frame.sample(at, rows) if rows else [] for at in range(first, len(frame.names))]
    cells = c_strings(plain_texts(chain(frame.names[first:], chain.from_iterable(zip(*columns)))))
    call = Call({option: place - first + 1 for option, place in given.items()})
    ends, plain = ffi.new("size_t[2]"), ffi.new("bool *")
    try:
        call.run(lib.bugge_table_ends, cells, len(columns), len(rows), call.options, ends, plain)
    except DataError:
        return [], False
    return [first + end for end in ends], plain[0]


def _is_matrix(frame: Frame) -> bool:
    """Whether its rows are called what its columns are. Two numbered rows are two edges."""
    square = frame.index is not None and frame.length == len(frame.names)
    return square and set(frame.index) == set(frame.names) != {0, 1}


def _is_transposed(frame: Frame) -> bool:
    """Whether it has two rows, and more columns that are only numbered, as an edge_index has."""
    numbered = all(str(name).removeprefix("column_").isdigit() for name in frame.names)
    return frame.length == 2 < len(frame.names) and numbered


def end_columns(frame: Frame, source: Any, target: Any, label: Any) -> list[int]:
    """The places of those asked for, else of those that the command would choose in a file."""
    asked = {"source": source, "target": target}
    given = {role: _place(frame, name) for role, name in asked.items() if name is not None}
    if len(given) == 2:
        return list(given.values())
    if isinstance(label, str | int) and label in frame.names:
        given["edge_label"] = _place(frame, label)
    spelled = [str(name).lower() for name in frame.names]
    unclaimed = not given.keys() & asked.keys() and str(label).lower() not in asked
    if unclaimed and spelled.count("source") == spelled.count("target") == 1:
        return [spelled.index("source"), spelled.index("target")]
    advice = f"pass source= and target= to choose among the columns {frame.names}"
    free = len(frame.names) - ("edge_label" in given)
    if free < 2:
        raise ValueError(f"a frame of edges needs two columns for their ends, not {frame.names}")
    if _is_matrix(frame):
        raise ValueError(
            f"this looks like an adjacency matrix; pass scipy.sparse.coo_array(frame), or {advice}"
        )
    if not given and _is_transposed(frame):
        raise ValueError(
            "if this frame's two rows are the sources and the targets, pass its transpose; "
            "if they are two edges, pass source= and target="
        )
    ends, plain = _weigh(frame, given, 0)
    if not plain and frame.levels and free - frame.levels == 2:
        # The index may only name the rows.
        if all(place >= frame.levels for place in given.values()):
            ends, plain = _weigh(frame, given, frame.levels)
    if not ends:
        smiles = "; for molecules, pass Chem.MolFromSmiles of each" * ("smiles" in "".join(spelled))
        raise ValueError(f"this looks like no table of edges; if it is one, {advice}{smiles}")
    # With only two columns to choose from, the question was which way round they go.
    if (plain or free == 2) and given.get("edge_label") not in ends:
        return ends
    likeliest = f"source={frame.names[ends[0]]!r}, target={frame.names[ends[1]]!r}"
    raise ValueError(f"cannot tell which columns are the ends; {advice}, such as {likeliest}")
