"""Rows of results, which need no pandas until they become a frame."""

import html
from collections import namedtuple
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from ._edge_list import optional

SHOWN_ROWS = 10


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


class Table:
    """`table["name"]` is a column, `table[0]` a row, and iterating gives rows as named tuples."""

    def __init__(self, columns: Mapping[str, Sequence[Any]]) -> None:
        self._columns = {name: list(column) for name, column in columns.items()}

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self._columns)

    def __len__(self) -> int:
        return len(next(iter(self._columns.values()), ()))

    def _row_type(self) -> Any:
        return namedtuple("Row", self.columns)

    def __iter__(self) -> Iterator[Any]:
        return map(self._row_type()._make, zip(*self._columns.values()))

    def __getitem__(self, key: str | int) -> Any:
        if isinstance(key, str):
            return self._columns[key]
        return self._row_type()._make(column[key] for column in self._columns.values())

    def to_pandas(self) -> Any:
        """A DataFrame. Whole numbers with gaps stay whole."""
        pd = optional("pandas")
        return pd.DataFrame(
            {
                name: pd.Series(column, dtype="Int64" if _has_gaps_in_ints(column) else None)
                for name, column in self._columns.items()
            }
        )

    def _preview(self) -> list[Sequence[str]]:
        rows = [[_cell(value) for value in row] for row in islice(self, SHOWN_ROWS)]
        return [self.columns, *rows]

    def _extent(self) -> str:
        shown = f", of which {SHOWN_ROWS} are shown" if len(self) > SHOWN_ROWS else ""
        return counted(len(self), "row") + shown

    def __repr__(self) -> str:
        rows = self._preview()
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([*lines, self._extent()])

    def _repr_html_(self) -> str:
        lines = (
            "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
            for tag, row in zip(["th"] + ["td"] * SHOWN_ROWS, self._preview())
        )
        return f"<table><tr>{'</tr><tr>'.join(lines)}</tr></table><p>{self._extent()}</p>"


def _has_gaps_in_ints(column: Sequence[Any]) -> bool:
    return set(map(type, column)) == {int, type(None)}


def _cell(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_cell(item)}" for key, item in value.items())
    return "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)
