"""Rows of counts that were added up, although they may count the same units or the same time again."""

import re
from collections.abc import Iterator

import numpy as np

from ...core.basics.arrays import Array
from .. import cells
from ..columns import Columns
from ..questions import Choice, Doubt
from ..vocabulary import spaced

_MOST_ROWS, _LONGEST_RUN = 200, 30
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
        can_be_left_out = len(left_out) == sum(name in left_out for name in written)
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
    if (
        len(amounts) < 2
        or not ((amounts == amounts[0]) | (amounts == amounts[0] - np.cumsum(failures) + failures)).all()
    ):
        return
    for index in _naming_columns(columns) if amounts[0] > 1 else ():
        if _OF_THE_SAME_UNITS.search(spaced(columns.labels[index])) and columns.filled(index).all():
            label = columns.labels[index]
            yield Doubt(f"Every row was added up. If each “{label}” is of the same units, they were counted again.")
            return
