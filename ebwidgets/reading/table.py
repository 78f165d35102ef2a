"""A table's cells by column, without the rows that are not data."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from ..core.basics.arrays import Array
from .cells import is_blank, is_number, number, text_of
from .dates import is_date
from .vocabulary import STATUS_WORDS, TIME_UNITS, TOTAL, folded

RULE = re.compile(r"[-=_|+: \t]*[-=_]{3}[-=_|+: \t]*$|\s*```\w*\s*$")
SAMPLE, _MOST_REMARKS = 30, 500
_DECORATION, _TOTALS, _CLOSING = "decoration", "a totals row is left out", "a closing note is left out"
_SUMS = "a last row that adds up the others is left out"
_LONGEST_CLOSING = 30
_SENTENCE = re.compile(r"[^\W\d]{3}.* .*[^\W\d]{3}")


class Aside(NamedTuple):
    """A line of the file that is no row of the table."""

    cells: tuple[str, ...]
    kind: Literal["text", "closing", "total", "data"] = "text"
    """It is "data" if it has numbers that may belong in the table."""

    @property
    def text(self) -> str:
        return " ".join(self.cells).strip("#/ ")


def asides_in(rows: Iterable[Sequence[object]], names: Sequence[str] = ()) -> list[Aside]:
    """Those of the rows that say anything beyond the header's `names`."""
    header = " ".join(names)
    return [Aside(line) for line in map(_texts, rows) if not all(cell in header or RULE.match(cell) for cell in line)]


def _texts(row: Iterable[object]) -> tuple[str, ...]:
    return tuple(" ".join(text_of(cell).split()) for cell in row if not is_blank(cell))


@dataclass
class Table:
    names: list[str]
    """Empty strings if the table has no header."""
    columns: list[Array]
    lines: Array | None = None
    """Where each row stands in the file."""
    decimal: str | None = None
    """The decimal mark to take when no cell shows it."""
    remarks: list[str] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)
    before_selection: "Table | None" = None
    """With all its rows, if some have been chosen."""
    _distinct: dict[int, tuple[Array, list[object]]] = field(default_factory=dict)
    _present: dict[int, Array] = field(default_factory=dict)

    @property
    def labels(self) -> list[str]:
        """Names that tell every column apart."""
        counts = Counter(self.names)
        return [
            name if name and counts[name] == 1 else f"{name} (column {i + 1})".strip()
            for i, name in enumerate(self.names)
        ]

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def sample(self, column: int) -> list[object]:
        """The first few cells that are not blank."""
        first = [cell for cell in self.columns[column][:SAMPLE].tolist() if not is_blank(cell)]
        return first or [cell for cell in self.distinct(column)[1][:SAMPLE] if not is_blank(cell)]

    def copy(self) -> "Table":
        """One that can be cut down and remarked on, and leave this as it is."""
        return replace(self, remarks=list(self.remarks), _distinct=dict(self._distinct), _present=dict(self._present))

    def distinct(self, column: int) -> tuple[Array, list[object]]:
        """Each row's position among a column's distinct cells, the last of which is a blank."""
        if column not in self._distinct:
            positions, found = pd.factorize(self.columns[column])
            self._distinct[column] = positions, [*found.tolist(), None]
        return self._distinct[column]

    def present(self, column: int) -> Array:
        """Which rows are not blank."""
        positions, found = self.distinct(column)
        if column not in self._present:
            are_texts = pd.api.types.infer_dtype(found, skipna=True) == "string"  # A million take long one by one.
            texts: list[Any] = found[:-1]
            filled = map(bool, map(str.strip, texts)) if are_texts else (not is_blank(cell) for cell in texts)
            self._present[column] = np.append(np.fromiter(filled, bool, len(texts)), False)
        rows: Array = self._present[column][positions]
        return rows

    def remark_once(self, remark: str) -> None:
        self.remarks += [remark] * (remark not in self.remarks)

    def replace_column(self, index: int, cells: Array) -> None:
        self._distinct.pop(index, None)
        self._present.pop(index, None)
        self.columns = [cells if i == index else column for i, column in enumerate(self.columns)]

    def keep(self, rows: Array) -> None:
        self._distinct, self._present = {}, {}
        self.columns = [column[rows] for column in self.columns]
        self.lines = None if self.lines is None else self.lines[rows]


def tidied(table: Table) -> Table:
    """Drop what is not data: empty rows, rules, a row of units, totals, repeated headers and closing notes."""
    if not table.columns:
        return table
    rows = len(table.columns[0])
    filled, worded = np.zeros(rows, np.int16), dict[int, str]()
    for index, column in enumerate(table.columns):
        if column.dtype.kind != "O":
            filled += column == column
            continue
        positions, cells = table.distinct(index)
        present = table.present(index)
        if (words := _may_be_remarks(cells)).any():
            leading = np.flatnonzero(present & (filled == 0) & words[positions])
            worded |= {row: column[row] for row in (*leading[:_MOST_REMARKS], *leading[-_MOST_REMARKS:])}
        filled += present
    keep, asides = filled > 0, list[Aside]()
    for row in sorted(worded, reverse=True):
        if reason := _remark(table, row, folded(worded[row]), filled, keep):
            keep[row] = False
            if reason != _DECORATION:
                table.remark_once(reason)
            if reason in (_TOTALS, _CLOSING):
                asides.append(_as_aside(table, row, folded(worded[row])))
    table.asides += reversed(asides)
    if not keep.all():
        table.keep(keep)
    return table


def _may_be_remarks(cells: list[object]) -> Array:
    """A column that starts with that many is one of names, and is not looked at cell by cell."""
    first = [isinstance(cell, str) and _may_be_remark(cell) for cell in cells[:_MOST_REMARKS]]
    if len(cells) > 10 * _MOST_REMARKS and all(first) and isinstance(cells[-2], str):
        return np.ones(len(cells), bool)
    return np.array(first + [isinstance(cell, str) and _may_be_remark(cell) for cell in cells[_MOST_REMARKS:]])


def _may_be_remark(cell: str) -> bool:
    if cell.lstrip()[:1].isdigit():
        return " " in cell and bool(_SENTENCE.search(cell[:100]))
    return folded(cell) not in STATUS_WORDS


def _as_aside(table: Table, row: int, first: str) -> Aside:
    texts = _texts(column[row] for column in table.columns)
    if TOTAL.match(first):
        return Aside(texts, "total")
    return Aside(texts, "data" if first[:1].isdigit() or any(map(is_number, texts)) else "closing")


def _is_units_row(cells: list[str]) -> bool:
    # A bare S is a suspension whose time is missing, and must not pass for seconds.
    units = {folded(cell).strip("[]()") for cell in cells if folded(cell) not in ("s", "y")}
    return (
        not any(map(is_number, cells))
        and not any(map(is_date, cells))
        and (bool(units & set(TIME_UNITS)) or set(cells) - {""} == {"-"})
    )


def _remark(table: Table, row: int, first: str, filled: Array, keep: Array) -> str:
    cells = [text_of(column[row]) for column in table.columns]
    if RULE.match(" ".join(cells)):
        return _DECORATION
    if TOTAL.match(first):
        return _TOTALS
    if cells == table.names:
        return "a repeated header is left out"
    if row == keep.argmax() and _is_units_row(cells):
        table.names = [
            f"{n} ({c.strip('[]()')})" if c.strip("-") else n for n, c in zip(table.names, cells, strict=True)
        ]
        return _DECORATION
    if keep[row + 1 :].any():
        return ""
    repeats_a_title = filled[row] == 1 and any(folded(aside.text) == first for aside in table.asides)
    if repeats_a_title or _is_closing_note(row, first, cells, filled):
        return _CLOSING
    return _SUMS if _sums_the_rest(table, keep) else ""


def _is_closing_note(row: int, first: str, cells: list[str], filled: Array) -> bool:
    """A sentence on its own, or a row after a gap that has no numbers or is shorter than those of the table."""
    if (filled[row] == 1 and len(first.split()) > 2) or (":" in first and not any(map(is_number, cells))):
        return True
    start = max(row - _LONGEST_CLOSING, 0)
    gaps = start + np.flatnonzero(filled[start:row] == 0)
    above = filled[: gaps[-1]][filled[: gaps[-1]] > 0] if len(gaps) else filled[:0]
    if not len(above):
        return False
    is_bare = not any(map(is_number, cells)) and (filled[row] == 1 or not filled[row - 1])
    return bool(is_bare or filled[gaps[-1] : row + 1].max() < min(3, above[:SAMPLE].max()))


def _sums_the_rest(table: Table, keep: Array) -> bool:
    """A totals row under any label. Small sums, and those of a few rows, can agree by chance."""
    if not 3 < keep.sum() <= 1000:
        return False
    numbers = np.array([[number(cell).read(None) for cell in column[keep].tolist()] for column in table.columns])
    last = numbers[:, -1]
    sums = last[(last > 0) & np.isclose(last, np.nansum(numbers[:, :-1], axis=1))]
    return len(sums) > 1 and sums.max() > 30
