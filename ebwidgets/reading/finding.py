"""Finding the table in rows of cells, among titles and comments."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import Any, cast

import numpy as np
import pandas as pd

from ..core.basics.arrays import Array
from ..core.basics.errors import DataError
from . import wide
from .cells import is_blank, is_number, text_of
from .dates import is_date
from .headers import header
from .table import RULE, Table, asides_in, tidied

Rows = Sequence[Sequence[object]]

HEAD = 120
_TIMES = {
    "time",
    "duration",
    "exposure",
    "failure_time",
    "suspension_time",
    "interval",
    "last_good",
    "start_date",
    "read_out",
}
_ERROR_VALUE = r"N/A|N/D|N/B|NV\b|[¡¿]?[A-ZÄÖÜÉ/0_]{2,14} ?[!?]|(VALUE|REF|DIV|NAME|NUM|WERT|GETTING)|#+\s*([,;\t]|$)"
"""What follows the # in a spreadsheet's error, in any of its languages."""
_UNSPLIT_ROW = re.compile(r"\d[\d.]*[,;|]")
"""Under the wrong separator, a row such as 0,210,S is one cell, and must not pass for a time in seconds."""
_UNSPLIT_NUMBER = re.compile(r"[,;|]\d[\d.]*[,;|]")
"""Nor must the last word of A,210,In service pass for a header."""
COMMENT = re.compile(rf"^[ \t\"]*(#(?!{_ERROR_VALUE})|//).*$", re.MULTILINE)


def roles_in(cells: Sequence[object]) -> set[str]:
    names = [cell for cell in cells[:60] if isinstance(cell, str) and not _UNSPLIT_ROW.match(cell)]
    if any(map(_UNSPLIT_NUMBER.search, names)):
        return set()
    return {header(name).role for name in names} - {
        "",
        "label",
        "condition",
        "share",
        "unit_id",
        "group",
        "remark",
        "other",
    }


def _names_a_table(roles: set[str]) -> int:
    return (
        len(roles)
        if roles & _TIMES or roles in ({"failures", "censored"}, {"units", "failures"}, {"survivors", "failures"})
        else 0
    )


def _width(row: Sequence[object]) -> int:
    return sum(not is_blank(cell) for cell in row)


def headed_rows(rows: Rows, may_be_short: bool = True) -> tuple[int, int]:
    """By shape alone: the most rows of data that fit under one row of words, and the index of that row."""
    filled = [i for i, row in enumerate(rows) if _width(row) and not _is_decoration(row)]
    data = {i: len(rows[i]) for i in filled if has_data(rows[i])}
    best = (0, -1)
    for top, below in pairwise(filled):
        if top not in data and below in data and _width(rows[top]) > max(1, _width(rows[below]) / 2):
            lengths = range(2 if may_be_short else len(rows[top]), len(rows[top]) + 1)
            fitting = sum(i > top and length in lengths for i, length in data.items())
            best = (fitting, top) if fitting > best[0] else best
    return best


def find_header(rows: Rows) -> tuple[int, int]:
    """The best row's score, which is the number of kinds of column that it names, and its index."""
    best = (0, -1)
    numeric = list(map(has_data, rows))
    filled = [i for i, row in enumerate(rows) if not all(map(is_blank, row)) and not _is_decoration(row)]
    for i, row in enumerate(rows):
        following = [j for j in filled if j > i][:2]
        is_title = any(_width(rows[j]) > 2 * _width(row) and not numeric[j] for j in following[:1])
        if not numeric[i] and not is_title and (not following or any(numeric[j] for j in following)):
            score = _names_a_table(roles_in(row))
            if not following and score == 1 and filled[:1] != [i]:
                continue  # One known word in the last row does not make it a header.
            best = (score, i) if score > best[0] or (score == best[0] == 1 and not any(numeric[best[1] : i])) else best
    return best


def has_data(row: Sequence[object]) -> bool:
    """Whether it holds a number, or a date in a cell of its own beside others."""
    return any(map(is_number, row[:60])) or (_width(row) > 1 and any(map(is_date, row[:60])))


def names_at(rows: Rows, score: int, top: int) -> tuple[list[str], int]:
    """The header's names and its last row. It has two rows, if together they name more than the one at `top`."""
    best = [text_of(cell) for cell in rows[top]] if top >= 0 else [], top
    for lower in (top, top + 1):
        if 0 < lower < len(rows) and not has_data(rows[lower - 1]) and not has_data(rows[lower]):
            names = _joined(rows[lower - 1], rows[lower])
            is_the_lower_half = lower == top and _width(rows[lower - 1]) > max(2, _width(rows[lower])) and not score
            is_the_lower_half |= lower > top and _parts_the_names_above(rows[top], rows[lower], rows[lower + 1 :])
            if is_the_lower_half or (_width(rows[lower - 1]) > 1 and _names_a_table(roles_in(names)) > score):
                best, score = (names, lower), _names_a_table(roles_in(names))
    return best


def _parts_the_names_above(upper: Sequence[object], lower: Sequence[object], below: Rows) -> bool:
    """As "Confirmed" and "NFF" do under a merged "Returns": its words stand over numbers, and some under a blank."""
    first = next(filter(has_data, below), ())
    worded = [(above, under) for above, cell, under in zip_longest(upper, lower, first) if not is_blank(cell)]
    return len(worded) > 1 and all(is_number(under) for _, under in worded) and any(is_blank(x) for x, _ in worded)


def _joined(upper: Sequence[object], lower: Sequence[object]) -> list[str]:
    """An upper cell also spans the blanks to its right, as a merged one does."""
    names, spanning = [], ""
    for above, below in zip_longest(map(text_of, upper), map(text_of, lower), fillvalue=""):
        spanning = above or spanning
        names.append(f"{spanning} {below}".strip() if below else above)
    return names


def _is_decoration(row: Sequence[object]) -> bool:
    text = " ".join(map(text_of, row)).strip()
    return bool(RULE.match(text) or COMMENT.match(text))


def _is_rule(row: Sequence[object]) -> bool:
    return bool(RULE.match(" ".join(map(text_of, row))))


def sideways(rows: Rows) -> list[list[object]]:
    """The rows that begin with the name of a column, from that name on."""
    trimmed = (list(row[next((i for i, c in enumerate(row) if not is_blank(c)), 0) :]) for row in rows)
    named = [row for row in trimmed if len(row) > 1 and isinstance(row[0], str) and not all(map(is_blank, row[1:]))]
    named = [row for row in named if not is_number(row[0]) and (roles_in(row[:1]) or any(map(is_number, row[1:3])))]
    return named if _names_a_table(roles_in([row[0] for row in named])) > 1 else []


def unknown_header(rows: Rows) -> int:
    """The row of words just above the table's first row of numbers, or if there is none, the blank before that row."""
    with_data = [i for i, row in enumerate(rows) if has_data(row)]
    first = min(with_data, key=lambda i: _is_decoration(rows[i]), default=None)  # A comment can have a number too.
    top = headed_rows(rows)[1]
    if top >= 0 and all(_width(row) < _width(rows[top]) for row in rows[:top] if has_data(row)):
        first = next(i for i in range(top, len(rows)) if has_data(rows[i]))  # Any number above is in a title.
    # Trials, one to a row, need no number.
    for i, row in enumerate(rows[: len(rows) - 1 if first is None else first]):
        if roles_in(row) & {"status", "failed"} and (first is None or _width(row) >= _width(rows[first])):
            return i
    if first is None:
        raise DataError("The file has no rows of numbers.", cure="It needs times as plain numbers, and the failures.")
    return next(
        (i for i in reversed(range(first)) if not all(map(is_blank, rows[i])) and not _is_rule(rows[i])), first - 1
    )


def from_rows(rows: Rows) -> Table:
    if (times_at := wide.find_header(rows[:HEAD])) is not None:
        table = from_rows(wide.made_long(rows, times_at))
        table.remarks.append("the columns headed by times are looks at the same units")
        return table
    score, top = find_header(rows[:HEAD])
    if score < 2 and len(rows) <= HEAD and (named := sideways(rows)):
        lengths = {len(row) for row in named}
        columns = [_objects([*row[1:], *[None] * (max(lengths) - len(row))]) for row in named]
        names = [text_of(row[0]) for row in named]
        asides = asides_in(row for row in rows if not set(names) & set(map(text_of, row)))
        return tidied(Table(names, columns, remarks=["the table lies sideways"], asides=asides))
    names, top = names_at(rows[:HEAD], score, top if score else unknown_header(rows[:HEAD]))
    body = [row if not _is_comment(row) else () for row in rows[top + 1 :]]
    columns = [_objects(column) for column in zip_longest(*body)]
    return assembled(names, columns, top, [*rows[: max(top, 0)], *filter(_is_comment, rows[top + 1 :])])


def _is_comment(row: Sequence[object]) -> bool:
    return bool(row and isinstance(row[0], str) and COMMENT.match(row[0])) and all(map(is_blank, row[1:]))


def _objects(cells: Sequence[object]) -> Array:
    return np.fromiter(cells, object, len(cells))


def assembled(names: Sequence[object], columns: list[Array], top: int, around: Rows) -> Table:
    """`top` is the header's last row, and `around` the titles and comments."""
    rows = len(columns[0]) if columns else 0
    columns = columns + [np.full(rows, np.nan)] * (len(names) - len(columns))
    labels = [" ".join(text_of(name).split()) for name in names] + [""] * (len(columns) - len(names))
    return tidied(Table(labels, columns, np.arange(rows) + top + 2, asides=asides_in(around[:HEAD], labels)))


def from_frame(frame: pd.DataFrame) -> Table:
    if isinstance(frame.index, pd.MultiIndex):
        frame = frame.reset_index(allow_duplicates=True)
    elif isinstance(frame.index.name, str) and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    names = [" ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name) for name in frame.columns]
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
    return find_header(rows[:HEAD])[0] > 1 or wide.find_header(rows[:HEAD]) is not None or bool(sideways(rows[:HEAD]))
