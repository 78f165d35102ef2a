"""Finding the table in a text or a sheet, among titles, comments and totals."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd

from ..core.errors import DataError
from ..core.values import Array
from .cells import decimal_mark, is_blank, is_number, number, text_of
from .vocabulary import STATUS_WORDS, TIME_UNITS, TOTAL, folded, header

Rows = Sequence[Sequence[Any]]

_HEAD = 120
_MOST_COLUMNS = 2000
_SEPARATORS = ("\t", ";", "|", ",", "，", "  ", " ")
_TIMES = {"time", "duration", "exposure", "failure_time", "suspension_time", "interval"}
_RULE = re.compile(r"[-=_|+: \t]*[-=_]{3}[-=_|+: \t]*$|\s*```\w*\s*$")
_COMMENT = re.compile(r"^[ \t\"]*(#(?!N/A|VALUE|REF|DIV|NAME|NUM|NV|WERT|#+\s*([,;\t]|$))|//).*$", re.MULTILINE)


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
    _distinct: dict[int, tuple[Array, list[Any]]] = field(default_factory=dict)

    def label(self, column: int) -> str:
        name = self.names[column]
        return name if name and self.names.count(name) == 1 else f"{name} (column {column + 1})".strip()

    def distinct(self, column: int) -> tuple[Array, list[Any]]:
        """Each row's position among a column's distinct cells, the last of which is a blank."""
        if column not in self._distinct:
            positions, found = pd.factorize(self.columns[column])
            self._distinct[column] = positions, [*found.tolist(), None]
        return self._distinct[column]

    def keep(self, rows: Array) -> None:
        self._distinct = {}
        self.columns = [column[rows] for column in self.columns]
        self.lines = None if self.lines is None else self.lines[rows]


def _roles(cells: Sequence[Any]) -> set[str]:
    return {header(cell).role for cell in cells[:60] if isinstance(cell, str)} - {
        "",
        "label",
        "condition",
        "share",
        "other",
    }


def _names_a_table(roles: set[str]) -> int:
    return len(roles) if roles & _TIMES or roles == {"failures", "censored"} else 0


def _find_header(rows: Rows) -> tuple[int, int]:
    """The best row's score, which is the number of kinds of column that it names, and its index."""
    best = (0, -1)
    numeric = [any(map(is_number, row[:60])) for row in rows]
    filled = [i for i, row in enumerate(rows) if not all(map(is_blank, row)) and not _is_decoration(row)]
    for i, row in enumerate(rows):
        following = [j for j in filled if j > i][:2]
        if not numeric[i] and (not following or any(numeric[j] for j in following)):
            score = _names_a_table(_roles(row))
            best = (score, i) if score > best[0] or (score == best[0] == 1 and not any(numeric[best[1] : i])) else best
    return best


def _is_decoration(row: Sequence[Any]) -> bool:
    text = " ".join(map(text_of, row)).strip()
    return bool(_RULE.match(text) or _COMMENT.match(text))


def _sideways(rows: Rows) -> list[list[Any]]:
    """The rows that begin with the name of a column, from that name on."""
    trimmed = (list(row[next((i for i, c in enumerate(row) if not is_blank(c)), 0) :]) for row in rows)
    named = [row for row in trimmed if len(row) > 1 and isinstance(row[0], str) and not all(map(is_blank, row[1:]))]
    named = [row for row in named if not is_number(row[0]) and (_roles(row[:1]) or any(map(is_number, row[1:3])))]
    return named if _names_a_table(_roles([row[0] for row in named])) > 1 else []


def _unknown_header(rows: Rows) -> int:
    """The row of words just above the first row of numbers, or if there is none, the blank before that row."""
    first = next((i for i, row in enumerate(rows) if any(map(is_number, row[:60]))), None)
    if first is None:
        raise DataError("The file has no rows of numbers. It needs times as plain numbers, and the failures.")
    return next((i for i in reversed(range(first)) if not all(map(is_blank, rows[i]))), first - 1)


def from_rows(rows: Rows) -> Table:
    score, top = _find_header(rows[:_HEAD])
    if score < 2 and len(rows) <= _HEAD and (named := _sideways(rows)):
        lengths = {len(row) for row in named}
        columns = [_objects([*row[1:], *[None] * (max(lengths) - len(row))]) for row in named]
        return _tidied(Table([text_of(row[0]) for row in named], columns, remarks=["the table lies sideways"]))
    top = top if score else _unknown_header(rows[:_HEAD])
    body = [row if not _is_comment(row) else () for row in rows[top + 1 :]]
    columns = [_objects(column) for column in zip_longest(*body)]
    return _table(rows[top] if top >= 0 else (), columns, top)


def _is_comment(row: Sequence[Any]) -> bool:
    return bool(row and isinstance(row[0], str) and _COMMENT.match(row[0])) and all(map(is_blank, row[1:]))


def _objects(cells: Sequence[Any]) -> Array:
    return np.fromiter(cells, object, len(cells))


def _table(names: Sequence[Any], columns: list[Array], top: int) -> Table:
    rows = len(columns[0]) if columns else 0
    columns = columns + [np.full(rows, np.nan)] * (len(names) - len(columns))
    labels = [text_of(name) for name in names] + [""] * (len(columns) - len(names))
    return _tidied(Table(labels, columns, np.arange(rows) + top + 2))


def from_frame(frame: pd.DataFrame) -> Table:
    if isinstance(frame.index.name, str) and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    if not _names_a_table(_roles(names)) and len(frame) <= _HEAD:
        rows = [
            names,
            *frame.reset_index(drop=isinstance(frame.index, pd.RangeIndex)).to_numpy(object, na_value=np.nan).tolist(),
        ]
        if _sideways(rows) or _find_header(rows)[0]:
            return from_rows(rows)
    return _tidied(Table(names, [_array(frame.iloc[:, i]) for i in range(len(names))]))


def _array(column: "pd.Series[Any]") -> Array:
    plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "iufb"
    cells = np.asarray(column) if plain or column.dtype == "str" else column.to_numpy(object, na_value=np.nan)
    if len(cells) and isinstance(cells[0], list | tuple | np.ndarray):
        return _objects([" ".join(map(str, np.ravel(cell))) for cell in cells])
    return cells


def split(line: str, separator: str) -> list[str]:
    if separator == "  ":
        return re.split(r"\s{2,}|\t", line.strip())
    try:
        return next(
            csv.reader([line.strip() if separator == " " else line], delimiter=separator, skipinitialspace=True)
        )
    except csv.Error:
        return [line]


def _choose_separator(head: list[str]) -> tuple[str, list[list[str]]]:
    def merit(separator: str) -> tuple[int, int]:
        rows = [split(line, separator) for line in head]
        score, top = _find_header(rows)
        if score < 2 and _sideways(rows):
            return 2, 0
        if score and len(rows[top]) == 1:
            return 1, 0
        if score == 1 and any(len(row) == len(rows[top]) for row in rows[top + 1 : top + 3]):
            return 1, 1
        widths = Counter(len(row) for row in rows if len(row) > 1 and any(map(is_number, row[:60])))
        first = next((row for row in rows[top + 1 :] if any(map(is_number, row[:60]))), rows[top])
        if score and separator == " " and len(first) < len(rows[top]):
            return 0, 0  # The names have spaces in them.
        return score, max(widths.values(), default=0) * (not score)

    present = [separator for separator in _SEPARATORS if any(separator in line for line in head)]
    separator = max(["\t", *present], key=merit)
    return separator, [split(line, separator) for line in head]


def from_text(text: str) -> Table:
    lines = text.split("\n", _HEAD)
    if not text or text.isspace():
        raise DataError("The file is empty. It needs a header and at least one row.")
    separator, head = _choose_separator([line[:100_000] for line in lines[:_HEAD]])
    score, top = _find_header(head)
    if score < 2 and _sideways(head):
        table = from_rows([split(line, separator) for line in lines[:_HEAD]])
    else:
        top = top if score else _unknown_header(head)
        names = head[top] if top >= 0 else []
        width = max(len(split(line, " ") if separator == "  " else row) for line, row in zip(lines, head, strict=False))
        body = _without_comments("\n".join(lines[top + 1 :]), names, separator)
        decimal = _plain_decimal(body, separator, head[top + 1 :])
        table = _table(names, _parsed(body, separator, width, top, decimal), top)
        table.decimal = decimal
        if separator in ", " or separator == "  ":
            _require_no_spill(table, len(names))
    if separator == "," and not re.search(r'"[^"\n]*\d,\d{3}', text[:1_000_000]):
        table.decimal = "."
    return table


def _plain_decimal(body: str, separator: str, rows: Rows) -> str | None:
    """The decimal mark, if it is so plain that pandas can be left to read the numbers, which is far quicker."""
    if separator == "," and '"' not in body:
        return "."
    if len(body) < 1_000_000:
        return None
    marked = [(cell, value) for row in rows for cell in row if (value := number(cell)).point != value.comma]
    try:
        shown = decimal_mark(marked, None)
    except DataError:
        return None
    has_evidence = any(not value.ambiguous and is_number(cell) for cell, value in marked)
    return shown if has_evidence or not re.search(r"\d[.,]\d{3}", body) else None


def _without_comments(body: str, names: list[str], separator: str) -> str:
    if "#" not in body and "/" not in body:
        return body
    # Under a first column of labels, "#12" is a label if its row has the shape of the others.
    labelled = not _roles(names[:1])
    return _COMMENT.sub(lambda m: m[0] if labelled and len(split(m[0], separator)) == len(names) else "", body)


def _parsed(body: str, separator: str, width: int, top: int, decimal: str | None) -> list[Array]:
    if width > _MOST_COLUMNS or (width > 6 and width * body.count("\n") > 60_000_000):
        raise DataError(f"The table has {width:,} columns, which is too many. Keep only those with the test data.")
    if not body or body.isspace():
        return []
    try:
        # A full first line keeps pandas from taking a longer row's first cells for an index.
        text = f"{separator[0].join('x' * width)}\n{body}"
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            frame = pd.read_csv(
                io.BytesIO((text.replace("，", ",") if separator == "，" else text).encode("utf-8", "replace")),
                sep=r"\s+" if separator in ("  ", " ") else separator.replace("，", ","),
                names=range(width),
                header=0,
                dtype=None if decimal else object,
                decimal=decimal or ".",
                keep_default_na=False,
                na_values=[""],
                skip_blank_lines=False,
                skipinitialspace=separator != "\t",
            )
    except (ValueError, OverflowError) as error:
        if place := re.search(r"fields in line (\d+)", str(error)):
            raise DataError(f"Line {int(place[1]) + top} has more cells than the header. Mend that line.") from None
        raise DataError("A quotation mark in the file is never closed. Close it or remove it.") from None
    if not isinstance(frame.index, pd.RangeIndex):
        raise DataError(f"Line {top + 2} has more cells than the header. Mend that line.")
    return [_array(frame[name]) for name in frame.columns]


def _require_no_spill(table: Table, width: int) -> None:
    for column in table.columns[width:] if width else ():
        for row in np.flatnonzero(~pd.isna(column))[:100]:
            if is_number(column[row]) and table.lines is not None:
                raise DataError(
                    f"Line {table.lines[row]} has more cells than the header. A number may hold the separator, "
                    "as 1,500 or 1 500 do. Write it without, or in quotes."
                )


def _tidied(table: Table) -> Table:
    """Drop what is not data: empty rows, rules, a row of units, totals, repeated headers and closing notes."""
    if not table.columns:
        return table
    rows = len(table.columns[0])
    filled, worded = np.zeros(rows, np.int16), dict[int, str]()
    for index, column in enumerate(table.columns):
        if column.dtype != object:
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
    units = {folded(cell).strip("[]()") for cell in cells if folded(cell) != "s"}
    return not any(map(is_number, cells)) and (bool(units & set(TIME_UNITS)) or set(cells) == {"-"})


def _remark(table: Table, row: int, first: str, filled: Array, keep: Array) -> str:
    cells = [text_of(column[row]) for column in table.columns]
    if _RULE.match(" ".join(cells)):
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


def has_header(rows: Rows) -> bool:
    return _find_header(rows[:_HEAD])[0] > 1 or bool(_sideways(rows[:_HEAD]))


def is_headed(text: str) -> bool:
    """Whether pasted text is a whole table, and not a block of cells."""
    rows = _choose_separator([line[:100_000] for line in text.split("\n", _HEAD)[:_HEAD]])[1]
    return _find_header(rows)[0] > 0 or bool(_sideways(rows))
