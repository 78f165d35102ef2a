"""Adding an answer to the options that were given before."""

from collections.abc import Mapping
from dataclasses import replace

from ..core.basics.values import changed
from .options import Options
from .table import Table


def with_answer(options: Options, table: Table, arguments: Mapping[str, object]) -> Options:
    """Roles, rows and columns to leave out add to those given before."""
    for name, value in arguments.items():
        if name == "columns" and isinstance(value, Mapping):
            for role, column in value.items():
                options = with_role(options, table.labels.index(column), role)
        elif name == "ignore" and isinstance(value, list):
            for column in value:
                options = with_role(options, table.labels.index(column), "")
        elif name == "where" and isinstance(value, Mapping):
            options = replace(options, where={**options.where, **value})
        else:
            options = changed(options, **{name: value})
    return options


def with_role(options: Options, column: int, role: str) -> Options:
    """A role passes from any column that had it. With none, the column is left out."""
    roles = {other: index for other, index in options.columns.items() if index != column}
    ignored = [index for index in options.ignore if index != column]
    if role:
        return replace(options, columns={**roles, role: column}, ignore=ignored)
    return replace(options, columns=roles, ignore=[*ignored, column])
