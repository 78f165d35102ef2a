"""Adding an answer to the options that were given before."""

from collections.abc import Mapping
from dataclasses import replace

from ..core.basics.values import changed
from .options import ColumnName, Options
from .roles import index_of
from .table import Table


def with_answer(options: Options, table: Table, arguments: Mapping[str, object]) -> Options:
    """Roles, rows and columns to leave out add to those given before."""
    for name, value in arguments.items():
        if name == "columns" and isinstance(value, Mapping):
            for role, column in value.items():
                options = with_role(options, table, column, role)
        elif name == "ignore" and isinstance(value, list):
            for column in value:
                options = with_role(options, table, column, "")
        elif name == "where" and isinstance(value, Mapping):
            options = replace(options, where={**options.where, **value})
        else:
            options = changed(options, **{name: value})
    return options


def with_role(options: Options, table: Table, column: ColumnName, role: str) -> Options:
    """A role passes from any column that had it. With none, the column is left out."""
    index = index_of(table, column)
    roles = {other: name for other, name in options.columns.items() if index_of(table, name) != index}
    ignored = [name for name in options.ignore if index_of(table, name) != index]
    if role:
        return replace(options, columns={**roles, role: index}, ignore=ignored)
    return replace(options, columns=roles, ignore=[*ignored, index])
