"""A table as it is being typed. Each change makes a new sheet, which is all that undo needs."""

from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from ..core.basics.arrays import Array, floats
from ..core.basics.errors import DataError, Fault, Place, faults_of, table_error
from ..core.basics.formats import editable
from ..core.data.base import Data
from ..reading import cells
from ..reading.questions import Unsettled
from ..reading.text import split
from ..reading.vocabulary import STATUS_WORDS, folded, header
from . import typed
from .layouts import NUMERIC_SETTINGS, Column, Layout, Values, laid_out

Cell = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Sheet:
    layout: Layout
    numbers: tuple[Array, ...]
    """For each column, with NaN where a cell is blank or holds text."""
    texts: Mapping[Cell, str] = field(default_factory=dict)
    """Lists of times, and whatever could not be read."""
    settings: Values = field(default_factory=dict)

    @classmethod
    def of(cls, layout: Layout, values: Values) -> Self:
        given = [values.get(column.name) for column in layout.columns]
        rows = max((len(column) for column in given if isinstance(column, Sized)), default=0) or 3
        numbers, texts = [], {}
        for index, (column, content) in enumerate(zip(layout.columns, given, strict=True)):
            filled = isinstance(content, Sized) and len(content) == rows
            numbers.append(floats(content) if filled and column.kind != "list" else np.full(rows, np.nan))
            if filled and column.kind == "list":
                texts = {(row, index): " ".join(map(editable, x)) for row, x in enumerate(content or []) if x}
        settings = {name: values.get(name, default) for name, default in layout.settings.items()}
        settings |= {name: cells.text_of(settings[name]) for name in NUMERIC_SETTINGS if name in settings}
        return cls(layout, tuple(numbers), texts, settings)

    @classmethod
    def showing(cls, data: Data) -> Self:
        return cls.of(*laid_out(data))

    def __len__(self) -> int:
        return len(self.numbers[0])

    def text(self, row: int, column: int) -> str:
        if np.isnan(value := self.numbers[column][row]):
            return self.texts.get((row, column), "")
        return ("F" if value else "S") if self.layout.columns[column].kind == "status" else editable(value)

    def filled(self) -> Array:
        """Which rows hold anything. A blank row is no part of the data."""
        rows = ~np.all([np.isnan(column) for column in self.numbers], axis=0)
        rows[[row for row, _ in self.texts]] = True
        return floats(rows) > 0

    def with_setting(self, name: str, value: object) -> Self:
        return replace(self, settings={**self.settings, name: value})

    def with_row(self, row: int) -> Self:
        numbers = tuple(np.insert(column, row, np.nan) for column in self.numbers)
        return replace(self, numbers=numbers, texts={(r + (r >= row), c): x for (r, c), x in self.texts.items()})

    def without_row(self, row: int) -> Self:
        numbers = tuple(np.delete(column, row) for column in self.numbers)
        texts = {(r - (r > row), c): x for (r, c), x in self.texts.items() if r != row}
        sheet = replace(self, numbers=numbers, texts=texts)
        return sheet if len(sheet) else sheet.with_row(0)

    def with_block(self, top: int, left: int, block: Sequence[Sequence[str]], decimal: str | None = None) -> Self:
        """Type some rows of cells, adding rows as needed."""
        width = len(self.layout.columns)
        if any(text.strip() for row in block for text in row[width - left :]):
            raise DataError(
                "The pasted block is wider than the table.", cure="Paste it with its header, or fewer columns."
            )
        extra = np.full(max(top + len(block) - len(self), 0), np.nan)
        numbers, texts = [np.append(column, extra) for column in self.numbers], dict(self.texts)
        begun = np.append(self.filled(), np.zeros(len(extra), bool))
        for row, entries in enumerate(block, top):
            for index, column in enumerate(self.layout.columns):
                if not begun[row] and any(map(str.strip, entries)):
                    numbers[index][row] = column.start
            for index, text in enumerate(entries[: width - left], left):
                if self.layout.name == "records" and index == 0 and cells.number(text).suspended:
                    text, numbers[1][row] = text.strip().strip("+>"), 0
                    texts.pop((row, 1), None)
                numbers[index][row] = _value(self.layout.columns[index], text, decimal)
                texts.pop((row, index), None)
                if text.strip() and np.isnan(numbers[index][row]):
                    texts[row, index] = text.strip()
        return replace(self, numbers=tuple(numbers), texts=texts)

    def with_paste(self, top: int, left: int, text: str) -> Self:
        block = _block(text, self.layout.columns[left:])
        if order := _order_by_header(block[0], self.layout.columns):
            block, left = [[row[i] if i < len(row) else "" for i in order] for row in block[1:]], 0
        try:
            decimal = cells.decimal_mark((cell, cells.number(cell)) for row in block for cell in row)
        except Unsettled:
            decimal = None
        return self.with_block(top, left, block, decimal)

    def made(self, finish: Callable[[Any], Any] = lambda made: made) -> Any:
        """What the layout makes of the rows. The places in a `DataError` are this sheet's own."""
        rows = np.flatnonzero(self.filled())
        values, faults = self._values(rows)
        try:
            made = finish(self.layout.make(values))
        except DataError as error:
            if not faults_of(error) and not faults:
                raise
            found = {
                Place(name, None if row is None else int(rows[row])): x for (name, row), x in faults_of(error).items()
            }
            faults = found | faults
        if faults:
            raise table_error(faults)
        return made

    def _values(self, rows: Array) -> tuple[dict[str, Any], dict[Place, Fault]]:
        values, faults = dict(self.settings), dict[Place, Fault]()
        for index, column in enumerate(self.layout.columns):
            if column.kind == "list":
                lists = {int(row): cells.number_list(self.texts.get((row, index), "")) for row in rows}
                values[column.name] = [[] if isinstance(x, Fault) else x for x in lists.values()]
                faults |= {Place(column.name, row): x for row, x in lists.items() if isinstance(x, Fault)}
            else:
                values[column.name] = self.numbers[index][rows]
                faults |= {Place(column.name, r): _fault(column, x) for (r, c), x in self.texts.items() if c == index}
        for name, label in NUMERIC_SETTINGS.items():
            if name in self.settings:
                values[name] = cells.number(self.settings[name]).read(None)
                if fault := typed.fault_in(self.settings[name]):
                    faults[Place(name)] = fault._replace(cause=f"{label}: {fault.cause}")
        return values, faults


def _value(column: Column, text: str, decimal: str | None) -> float:
    if column.kind == "status":
        return {"failure": 1.0, "suspension": 0.0}.get(STATUS_WORDS.get(folded(text), ""), np.nan)
    value = cells.number(text)
    if column.kind == "list" or (typed.fault_in(text) and not (decimal and value.ambiguous)):
        return np.nan
    return value.read(decimal if value.ambiguous else None)


def _fault(column: Column, text: str) -> Fault:
    if column.kind == "status":
        return Fault(f"{text[:40]!r} is not a status.", "Type F for a failure, or S for a unit that was still working.")
    return typed.fault_in(text) or Fault(f"{text[:40]!r} was not read.", "Type it again.")


def _order_by_header(names: Sequence[str], columns: Sequence[Column]) -> list[int]:
    """Where each column stands under a pasted header, if it names them all."""
    same = {"time": "total_time", "exposure": "total_time", "count": "units", "failed": "failures"}
    roles = [same.get(role := header(name).role, role) for name in names]
    return [roles.index(x.name) for x in columns] if all(roles.count(x.name) == 1 for x in columns) else []


def _block(text: str, columns: Sequence[Column]) -> list[list[str]]:
    """A spreadsheet puts tabs between cells. Another separator counts only if it fills the row."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").strip("\n").split("\n")
    separator = "\t"
    if "\t" not in text and len(columns) > 1:
        fitting = (x for x in ";, " if all(len(split(line, x)) == len(columns) for line in lines if line))
        separator = next((x for x in fitting if x != "," or len(columns) > 2), "\t")
    return [split(line, separator) for line in lines]
