"""Finding the table in rows of cells, among titles and comments."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, cast

import numpy as np
import pandas as pd

from ..core.basics.arrays import Array
from ..core.basics.errors import DataError
from .cells import is_blank, is_number, text_of
from .table import RULE, Table, tidied
from .vocabulary import header

Rows = Sequence[Sequence[object]]

HEAD = 120
_TIMES = {"time", "duration", "exposure", "failure_time", "suspension_time", "interval", "last_good"}
COMMENT = re.compile(r"^[ \t\"]*(#(?!N/A|VALUE|REF|DIV|NAME|NUM|NV|WERT|#+\s*([,;\t]|$))|//).*$", re.MULTILINE)


def roles_in(cells: Sequence[object]) -> set[str]:
    return {header(cell).role for cell in cells[:60] if isinstance(cell, str)} - {
        "",
        "label",
        "condition",
        "share",
        "other",
    }


def _names_a_table(roles: set[str]) -> int:
    return len(roles) if roles & _TIMES or roles in ({"failures", "censored"}, {"units", "failures"}) else 0


def find_header(rows: Rows) -> tuple[int, int]:
    """The best row's score, which is the number of kinds of column that it names, and its index."""
    best = (0, -1)
    numeric = [any(map(is_number, row[:60])) for row in rows]
    filled = [i for i, row in enumerate(rows) if not all(map(is_blank, row)) and not _is_decoration(row)]
    for i, row in enumerate(rows):
        following = [j for j in filled if j > i][:2]
        if not numeric[i] and (not following or any(numeric[j] for j in following)):
            score = _names_a_table(roles_in(row))
            best = (score, i) if score > best[0] or (score == best[0] == 1 and not any(numeric[best[1] : i])) else best
    return best


def _is_decoration(row: Sequence[object]) -> bool:
    text = " ".join(map(text_of, row)).strip()
    return bool(RULE.match(text) or COMMENT.match(text))


def sideways(rows: Rows) -> list[list[object]]:
    """The rows that begin with the name of a column, from that name on."""
    trimmed = (list(row[next((i for i, c in enumerate(row) if not is_blank(c)), 0) :]) for row in rows)
    named = [row for row in trimmed if len(row) > 1 and isinstance(row[0], str) and not all(map(is_blank, row[1:]))]
    named = [row for row in named if not is_number(row[0]) and (roles_in(row[:1]) or any(map(is_number, row[1:3])))]
    return named if _names_a_table(roles_in([row[0] for row in named])) > 1 else []


def unknown_header(rows: Rows) -> int:
    """The row of words just above the first row of numbers, or if there is none, the blank before that row."""
    first = next((i for i, row in enumerate(rows) if any(map(is_number, row[:60]))), None)
    if first is None:
        raise DataError("The file has no rows of numbers.", cure="It needs times as plain numbers, and the failures.")
    return next((i for i in reversed(range(first)) if not all(map(is_blank, rows[i]))), first - 1)


def from_rows(rows: Rows) -> Table:
    score, top = find_header(rows[:HEAD])
    if score < 2 and len(rows) <= HEAD and (named := sideways(rows)):
        lengths = {len(row) for row in named}
        columns = [_objects([*row[1:], *[None] * (max(lengths) - len(row))]) for row in named]
        return tidied(Table([text_of(row[0]) for row in named], columns, remarks=["the table lies sideways"]))
    top = top if score else unknown_header(rows[:HEAD])
    body = [row if not _is_comment(row) else () for row in rows[top + 1 :]]
    columns = [_objects(column) for column in zip_longest(*body)]
    return assembled(rows[top] if top >= 0 else (), columns, top)


def _is_comment(row: Sequence[object]) -> bool:
    return bool(row and isinstance(row[0], str) and COMMENT.match(row[0])) and all(map(is_blank, row[1:]))


def _objects(cells: Sequence[object]) -> Array:
    return np.fromiter(cells, object, len(cells))


def assembled(names: Sequence[object], columns: list[Array], top: int) -> Table:
    rows = len(columns[0]) if columns else 0
    columns = columns + [np.full(rows, np.nan)] * (len(names) - len(columns))
    labels = [text_of(name) for name in names] + [""] * (len(columns) - len(names))
    return tidied(Table(labels, columns, np.arange(rows) + top + 2))


def from_frame(frame: pd.DataFrame) -> Table:
    if isinstance(frame.index.name, str) and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    if not _names_a_table(roles_in(names)) and len(frame) <= HEAD:
        rows = [
            names,
            *frame.reset_index(drop=isinstance(frame.index, pd.RangeIndex)).to_numpy(object, na_value=np.nan).tolist(),
        ]
        if sideways(rows) or find_header(rows)[0]:
            return from_rows(rows)
    return tidied(Table(names, [cells_of(frame.iloc[:, i]) for i in range(len(names))]))


def cells_of(column: "pd.Series[Any]") -> Array:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return cast(Array, column.array)
    plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "iufb"
    cells = np.asarray(column) if plain or column.dtype == "str" else column.to_numpy(object, na_value=np.nan)
    if len(cells) and isinstance(cells[0], list | tuple | np.ndarray):
        return _objects([" ".join(map(str, np.ravel(cell))) for cell in cells])
    return cells


def has_header(rows: Rows) -> bool:
    return find_header(rows[:HEAD])[0] > 1 or bool(sideways(rows[:HEAD]))
