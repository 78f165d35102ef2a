"""Rows that were added up, although they may count the same units or the same time again."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...core.basics.arrays import Array
from .. import cells
from ..columns import Columns
from ..questions import Choice, Doubt
from ..selection import MOST_LEVELS
from ..vocabulary import spaced

_MOST_ROWS, _LONGEST_RUN, _MOST_NAMES = 200, 30, 20_000
_OF_THE_CALENDAR = re.compile(r"(reporting )?(period|week|month|quarter|qtr|year|monat|quartal|jahr)")
_OF_THE_SAME_UNITS = re.compile(
    r"\b(mode|cause|defect|fault|mechanism|symptom|check(point)?|inspection|stage|fehler(art)?|ursache)\b|失效模式"
)


def of_added_rows(columns: Columns, amounts: Array, failures: Array) -> Iterator[Doubt]:
    """`amounts` are what adds up beside the failures: the units, or else the exposure."""
    yield from _sums_of_others(columns, amounts, failures)
    yield from _shared_by_the_rows(columns, amounts, failures)


def are_periods(columns: Columns) -> bool:
    return any(_OF_THE_CALENDAR.fullmatch(spaced(label)) for label in columns.labels)


def _naming_columns(columns: Columns) -> list[int]:
    return [
        index
        for index in columns.role
        if index not in columns.used and not columns.is_numeric(index) and columns.levels(index).max()
    ]


def _sums_of_others(columns: Columns, amounts: Array, failures: Array) -> Iterator[Doubt]:
    names = _naming_columns(columns)
    if not names or len(amounts) > _MOST_ROWS:
        return
    sums = [row for row in range(len(amounts)) if _adds_up_its_neighbours(row, amounts, failures)]
    if sums:
        label, written = columns.labels[names[0]], list(map(cells.text_of, columns.table.columns[names[0]].tolist()))
        left_out = [written[row] for row in sums]
        kept = [name for name in dict.fromkeys(written) if name not in left_out]
        listed = ", ".join(f"“{written[row]}” in row {row + 1}" for row in sums[:5])
        choices = (Choice("Leave the sums out", {"where": {label: kept}}), columns.left_out(names[0], "None is a sum"))
        can_be_left_out = len(kept) <= MOST_LEVELS and len(left_out) == sum(name in left_out for name in written)
        yield Doubt(
            f"Every row was added up, but {listed} may be the sum of its neighbours.", choices * can_be_left_out
        )


def _adds_up_its_neighbours(row: int, amounts: Array, failures: Array) -> bool:
    """Those just above it, or just below. Two small numbers with no failures add up to a third by chance."""
    for run in (np.arange(row)[::-1][:_LONGEST_RUN], np.arange(row + 1, len(amounts))[:_LONGEST_RUN]):
        for length in np.flatnonzero(np.isclose(np.cumsum(amounts[run]), amounts[row], rtol=1e-9))[:1] + 1:
            have_its_failures = failures[run[:length]].sum() == failures[row]
            signs = (length > 2, failures[row] > 0, amounts[row] > 30 and np.ptp(amounts[run[:length]]) > 0)
            if length > 1 and have_its_failures and sum(map(bool, signs)) > 1:
                return True
    return False


def _shared_by_the_rows(columns: Columns, amounts: Array, failures: Array) -> Iterator[Doubt]:
    """A row for each mode of failure, or for each check, has the same units, less those that failed before."""
    repeats = ((amounts[1:] == amounts[:-1]) | (amounts[1:] == (amounts - failures)[:-1])) & (amounts[1:] > 1)
    if not len(repeats) or repeats.mean() < 0.5:
        return
    for index in _naming_columns(columns):
        label = columns.labels[index]
        if _OF_THE_SAME_UNITS.search(spaced(label)) and columns.filled(index).all():
            yield Doubt(f"Every row was added up. If each “{label}” is of the same units, they were counted again.")
            return


def of_repeated_names(columns: Columns) -> Iterator[Doubt]:
    """Rows that were read as separate units, or separate lots, although a name that others have once comes again."""
    size = len(columns.table)
    for index in range(len(columns.labels)) if 2 < size <= _MOST_NAMES else ():
        if index in columns.used or not _names_its_row(columns, index):
            continue
        names = pd.Series(columns.levels(index))
        is_unnamed = ~columns.filled(index) & columns.filled(index)[0]
        alike = pd.DataFrame({other: columns.levels(other) for other in _shared_by_one_unit(columns, index)})
        for row in np.flatnonzero(is_unnamed | (alike.duplicated().to_numpy() & (names.nunique() > size / 3)))[:1]:
            name = cells.text_of(columns.table.columns[index][row])
            has = f"has “{name}” again" if name else "has no name"
            yield Doubt(
                f"Row {row + 1} {has} in “{columns.labels[index]}”, but was read as other units than the rows above."
            )
            return


def _names_its_row(columns: Columns, index: int) -> bool:
    role = columns.header(index).role
    return role == "unit_id" or (index == 0 and role in ("", "label", "remark") and not columns.is_numeric(index))


def _shared_by_one_unit(columns: Columns, names: int) -> set[int]:
    """The columns in which two rows of the same units would be alike. Another name, such as a position, parts them."""
    other_names = set(columns.with_role("unit_id", "label", "group", "")) - {names}
    if (start := columns.read_as("start_date")) is not None:
        return {names, *other_names, start}
    return {names, *other_names, *columns.used}
