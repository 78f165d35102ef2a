"""A table's cells by column, without the rows that are not data."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ..core.basics.arrays import Array
from .cells import is_blank, is_number, text_of
from .vocabulary import STATUS_WORDS, TIME_UNITS, TOTAL, folded

RULE = re.compile(r"[-=_|+: \t]*[-=_]{3}[-=_|+: \t]*$|\s*```\w*\s*$")
_SAMPLE = 30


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
    _distinct: dict[int, tuple[Array, list[object]]] = field(default_factory=dict)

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
        first = [cell for cell in self.columns[column][:_SAMPLE].tolist() if not is_blank(cell)]
        return first or [cell for cell in self.distinct(column)[1][:_SAMPLE] if not is_blank(cell)]

    def copy(self) -> "Table":
        """One that can be cut down and remarked on, and leave this as it is."""
        return replace(self, remarks=list(self.remarks), _distinct=dict(self._distinct))

    def distinct(self, column: int) -> tuple[Array, list[object]]:
        """Each row's position among a column's distinct cells, the last of which is a blank."""
        if column not in self._distinct:
            positions, found = pd.factorize(self.columns[column])
            self._distinct[column] = positions, [*found.tolist(), None]
        return self._distinct[column]

    def keep(self, rows: Array) -> None:
        self._distinct = {}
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
        present = np.array([not is_blank(cell) for cell in cells])[positions]
        if any(words := [isinstance(cell, str) and _may_be_remark(cell) for cell in cells]):
            leading = np.flatnonzero(present & (filled == 0) & np.array(words)[positions])
            worded |= {row: column[row] for row in (*leading[:500], *leading[-500:])}
        filled += present
    keep = filled > 0
    for row in sorted(worded, reverse=True):
        if reason := _remark(table, row, folded(worded[row]), filled, keep):
            keep[row] = False
            table.remarks += [reason] if reason not in (*table.remarks, "rule") else []
    if not keep.all():
        table.keep(keep)
    return table


def _may_be_remark(cell: str) -> bool:
    return not cell.lstrip()[:1].isdigit() and folded(cell) not in STATUS_WORDS


def _is_units_row(cells: list[str]) -> bool:
    # A bare S is a suspension whose time is missing, and must not pass for seconds.
    units = {folded(cell).strip("[]()") for cell in cells if folded(cell) not in ("s", "y")}
    return not any(map(is_number, cells)) and (bool(units & set(TIME_UNITS)) or set(cells) - {""} == {"-"})


def _remark(table: Table, row: int, first: str, filled: Array, keep: Array) -> str:
    cells = [text_of(column[row]) for column in table.columns]
    if RULE.match(" ".join(cells)):
        return "rule"
    if TOTAL.match(first):
        return "a totals row is left out"
    if cells == table.names:
        return "a repeated header is left out"
    if row == keep.argmax() and _is_units_row(cells):
        table.names = [
            f"{n} ({c.strip('[]()')})" if c.strip("-") else n for n, c in zip(table.names, cells, strict=True)
        ]
        return "rule"
    is_prose = len(first.split()) > 2 or ":" in first or not filled[row - 1]
    if (
        is_prose
        and not keep[row + 1 :].any()
        and (filled[row] == 1 or (not filled[row - 1] and not any(map(is_number, cells))))
    ):
        return "a closing note is left out"
    return ""
