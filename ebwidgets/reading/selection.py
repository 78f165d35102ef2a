"""Choosing some of a table's rows by their value in a column."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..core.basics.errors import DataError
from . import cells
from .columns import Columns
from .options import ColumnName, Options
from .questions import Choice
from .roles import index_of, refined
from .table import Table

MOST_LEVELS = 12


def levels_in(table: Table, index: int) -> list[str]:
    """The distinct cells of a column, as they are written."""
    positions, found = table.distinct(index)
    cells_by_code = {
        cells.code(cell): cells.text_of(cell) for cell in found[: 10 * MOST_LEVELS] if not cells.is_blank(cell)
    }
    has_blanks = (positions < 0).any() or any(map(cells.is_blank, found[:-1][: 10 * MOST_LEVELS]))
    return [*cells_by_code.values(), *[""] * bool(has_blanks)]


def one_level(columns: Columns, index: int) -> list[Choice]:
    label = columns.labels[index]
    levels = levels_in(columns.table, index)[:MOST_LEVELS]
    return [Choice(f"Only where “{label}” is {level or 'blank'}", {"where": {label: level}}) for level in levels]


def select_rows(table: Table, where: Mapping[ColumnName, object]) -> None:
    for name, wanted in where.items():
        index = index_of(table, name)
        values = list(wanted) if isinstance(wanted, list | tuple | set) else [wanted]
        positions, found = table.distinct(index)
        codes, label = np.array(list(map(cells.code, found))), table.labels[index]
        for value in values or [None]:
            if not (codes == cells.code(value))[positions].any():
                has = ", ".join(map(repr, levels_in(table, index)[:MOST_LEVELS]))
                raise DataError(f"No row has {value!r} under {label!r}.", "where", f"The rows have {has}.")
        table.keep(np.isin(codes, list(map(cells.code, values)))[positions])
        table.remarks.append(f"only rows where “{label}” is {' or '.join(cells.text_of(x) or 'blank' for x in values)}")


def columns_of(table: Table, options: Options) -> Columns:
    """Of the rows that the options choose. The table itself stays as it is."""
    if not len(table):
        raise DataError("The table has a header but no rows.", cure="Add the data below it.")
    table = replace(table.copy(), before_selection=table if options.where else None)
    select_rows(table, options.where)
    return Columns(table, replace(options, columns=refined(options.columns)))
