"""A file on its way into the table: the answers given so far, and what they come to."""

from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..core.basics.errors import DataError, faults_of
from ..core.basics.formats import editable
from ..core.basics.values import changed
from ..core.data.base import Data
from ..reading import reader
from ..reading.accounting import Account
from ..reading.columns import Columns
from ..reading.layouts.choosing import reading_of
from ..reading.layouts.layout import Reading
from ..reading.options import Options
from ..reading.outcomes import with_outcomes
from ..reading.questions import Unsettled
from ..reading.selection import columns_of
from ..reading.table import Table
from .layouts import GROUPS, INSPECTIONS, LATE_INSPECTIONS, RECORDS, TRIALS, WITH_STRESS, Content, Settings
from .sheet import Sheet

_MOST_TYPOS = 10


@dataclass(frozen=True)
class Attempt:
    """One reading of a table. It has data or a refusal."""

    columns: Columns | None = None
    data: Data | None = None
    refusal: DataError | None = None
    to_mend: Sheet | None = None
    """The table as a grid, if all that is wrong with it is a few cells."""
    reading: Reading | None = None
    """That the data came from."""


class Rival(NamedTuple):
    """Other rows of the same table, to compare with those that were read."""

    first_name: str
    name: str
    data: Data


def attempt(table: Table, options: Options) -> Attempt:
    tried = _bare_attempt(table, options)
    if isinstance(tried.refusal, Unsettled):
        return replace(tried, refusal=with_outcomes(tried.refusal, table, options, reader.read_table))
    return tried


def _bare_attempt(table: Table, options: Options) -> Attempt:
    columns = reading = None
    try:
        with np.errstate(all="ignore"):
            columns = columns_of(table, options)
            reading = reading_of(columns)
            return Attempt(columns, reader.interpret(columns, reading), reading=reading)
    except DataError as error:
        if columns and reading and 0 < len(faults_of(error)) <= _MOST_TYPOS:
            return _with_typos(columns, reading, copy(error))
        return Attempt(columns, None, copy(error))


def _with_typos(columns: Columns, reading: Reading, refusal: DataError) -> Attempt:
    """A question about the other columns comes first, since the grid would have no place for them."""
    try:
        with np.errstate(all="ignore"):
            account = Account(columns, reading, reader.time_unit_of(columns, reading), total_failures=None)
    except DataError as question:
        return Attempt(columns, None, copy(question) if isinstance(question, Unsettled) else refusal)
    if grid := _as_grid(columns, reading):
        said = reader.how_it_was_read(columns, reading.kind, account)
        grid = replace(grid, reading=said, notes=(*reading.notes, *account.notes()))
    return Attempt(columns, None, refusal, grid)


def _as_grid(columns: Columns, reading: Reading) -> Sheet | None:
    """None unless each row of the file is a row of a layout."""
    plain = (GROUPS, TRIALS, RECORDS, INSPECTIONS, LATE_INSPECTIONS)
    layout = next((x for x in (*plain, *WITH_STRESS.values()) if set(x.names) == set(reading.columns)), None)
    if layout is None or reading.rows is not None:
        return None
    with np.errstate(all="ignore"), suppress(DataError):
        stated = {name: editable(x) if isinstance(x, float) else x for name, x in reading.settings.items()}
        settings = changed(Settings(reader.time_unit_of(columns, reading), failed_at="unknown"), **stated)
        sheet = Sheet.of(layout, Content(reading.columns, settings))
        for (name, row), text in columns.unread.items():
            if name not in layout.names or row is None:
                return None
            sheet = sheet.with_block(row, layout.names.index(name), [[text]])
        return sheet if _is_refused(sheet) else None
    return None


def _is_refused(sheet: Sheet) -> bool:
    """A fault that only the reader can see would be lost in the grid."""
    try:
        sheet.data()
    except DataError:
        return True
    return False
