"""A table as the readers see it: headings, and columns of text that are worked on whole."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from durationlib._checks import warn
from durationlib.files._grid.cells import shown, tidy
from durationlib.files._grid.grid import Grid
from durationlib.files._options import Options, ReadingWarning
from durationlib.files._publishers import Publisher
from durationlib.files._table.headings import Layout

_ONES = str.maketrans("23456789", "11111111")


@dataclass(frozen=True)
class Table:
    body: Grid
    headings: list[str]
    described: list[list[str]]  # for each column, its cells in the other heading rows
    layout: Layout
    options: Options
    titles: str = ""  # all the text above the header
    name: str = ""  # of the file
    publisher: Publisher | None = None
    notes: list[str] = dataclasses.field(default_factory=list)
    _columns: dict[int, Column] = dataclasses.field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return self.body.lines.size

    def column(self, index: int) -> Column:
        if index not in self._columns:
            words = " / ".join([self.headings[index], *self.described[index]])
            cells = self.body.cells[:, index]
            self._columns[index] = Column(self, tidy(self.headings[index]), cells, words)
        return self._columns[index]

    def candidates(self, name: str) -> list[Column]:
        """The columns that could hold a field, best first."""
        return [self.column(index) for index in self.layout.get(name, [])]

    def field(self, name: str) -> Column:
        """The best column for a field, or an empty one. It must not share its heading."""
        best, *others = self.candidates(name) or [
            Column(self, name, np.full(len(self), "", object))
        ]
        if any(x.heading == best.heading and (x.cells != best.cells).any() for x in others):
            place = self.body.label(self.layout[name][0])
            raise ValueError(
                f"Two columns are headed {shown(best.heading)}. Choose one by its place, as in "
                f"columns={{{name!r}: {place!r}}}."
            )
        return best

    def where(self, keep: np.ndarray) -> Table:
        return self if keep.all() else replace(self, body=self.body.rows(keep))

    def laid_out(self, **fields: list[int]) -> Table:
        """With these fields in these columns; a field with none is dropped."""
        layout = {
            x: found for x, found in (self.layout | fields).items() if found or x not in fields
        }
        table = replace(self, layout=layout)
        table._columns.update(self._columns)
        return table

    def with_column(self, field: str, heading: str, cells: np.ndarray) -> Table:
        """With one more column, which the file implies, to hold a field."""
        body = replace(self.body, cells=np.column_stack([self.body.cells, cells]))
        wider: dict[str, Any] = {
            "headings": [*self.headings, heading],
            "described": [*self.described, []],
        }
        return replace(self, body=body, layout=self.layout | {field: [len(self.headings)]}, **wider)

    def doubt(self, message: str) -> None:
        """Note something that may have changed the numbers, and warn of it."""
        self.notes.append(message)
        warn(message, ReadingWarning)


@dataclass(frozen=True)
class Column:
    table: Table
    heading: str
    cells: np.ndarray
    words: str = ""  # the heading, and what the other heading rows say of it

    def holding(self, cells: np.ndarray) -> Column:
        return replace(self, cells=cells)

    def map(self, function: Callable[[str], Any], dtype: Any = object) -> np.ndarray:
        """The function of each cell, called once for each distinct one."""
        codes, distinct = _factorized(self.cells.tolist())
        return np.array([*map(function, distinct)], dtype)[codes]

    def first_rows(self) -> np.ndarray:
        """For each row, the first row that has the same cell."""
        codes = _factorized(self.cells.tolist())[0]
        return np.unique(codes, return_index=True)[1][codes]

    @cached_property
    def shapes(self) -> tuple[np.ndarray, list[str]]:
        """Each cell's code, and the distinct cells once the digits 2 to 9 are written as 1."""
        masked = "\0".join(self.cells).translate(_ONES).split("\0")
        return _factorized(masked[: self.cells.size])

    def test(self, function: Callable[[str], Any], dtype: Any = bool) -> np.ndarray:
        """Like `map`, for a function that looks only at a cell's shape. A column has few shapes."""
        codes, shapes = self.shapes
        return np.array([*map(function, shapes)], dtype)[codes]

    def error(self, row: int | np.integer, problem: str) -> ValueError:
        where, cell = self.table.body.where(row), self.cells[row]
        across = "row" if self.table.body.turned else "column"
        return ValueError(f"{where}, {across} {shown(self.heading)}: {shown(cell)} {problem}")

    def refuse(self, bad: ArrayLike, problem: str) -> None:
        """Raise for the first bad row, if there is one."""
        if (rows := np.flatnonzero(bad)).size:
            raise self.error(rows[0], problem)


def _factorized(cells: list[str]) -> tuple[np.ndarray, list[str]]:
    codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
    return np.fromiter(map(codes.__getitem__, cells), np.intp, len(cells)), list(codes)
