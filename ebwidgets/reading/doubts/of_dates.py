"""What dates can say against a reading, whether they were read or not."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from ...core.basics.arrays import Array, floats
from .. import cells, dates
from ..columns import Columns
from ..questions import Doubt
from ..roles import DATED
from .signs import FAILURES_ONLY, speaks_of_the_field

_PLACEHOLDERS = [dates.days_of(day) for day in (date(1899, 12, 30), date(1900, 1, 1), date(1970, 1, 1))]
_MOST_ROWS = 5000
_DAYS_TO_START, _DAYS_TO_CLOSE = 31, 90
"""Within which a date is only the paperwork of a start or of a failure."""


def of_service(columns: Columns, days: dict[str, Array], end: Array, failed: Array) -> Iterator[Doubt]:
    """Of units that were read as running from their start date to `end`."""
    start = days["start_date"]
    yield from _placeholders(columns, days)
    yield from _dates_within(columns, start[:_MOST_ROWS], end[:_MOST_ROWS])
    have_all_ended = not np.isnan([day for name, day in days.items() if name != "start_date"]).all(axis=0).any()
    if have_all_ended and len(start) > 2 and np.max(end - start) < min(60, 0.25 * np.ptp(start)):
        yield Doubt("Each row was read as a unit's life, but all are as short as a job or an outage is.")
    if failed.all() and columns.options.units is None and speaks_of_the_field(columns, columns.role):
        yield FAILURES_ONLY
    if failed.all() and len(end) > 2 and 1 < np.sum(end == end.max()) < len(end):
        yield Doubt("Every unit was read as failed. Those that share the latest date may still have been running then.")


def _written(columns: Columns, index: int, row: int) -> str:
    return cells.text_of(columns.table.columns[index][row]).removesuffix(" 00:00:00")


def _placeholders(columns: Columns, days: dict[str, Array]) -> Iterator[Doubt]:
    """Databases write a far date where they have none."""
    tomorrow = dates.days_of(date.today()) + 1
    for name, day in days.items():
        index = columns.read_as(name)
        assert index is not None
        for row in np.flatnonzero((day > tomorrow) | np.isin(day, _PLACEHOLDERS))[:1]:
            written = _written(columns, index, row)
            yield Doubt(f"{written} in “{columns.labels[index]}” was read as a real date, but may stand for none.")


def _unread(columns: Columns) -> list[int]:
    return [index for index in columns.with_role(*DATED) if index not in columns.used]


def _dates_within(columns: Columns, start: Array, end: Array) -> Iterator[Doubt]:
    """Whatever happened then may have started the unit's life anew, or ended the watch."""
    for index in _unread(columns):
        both_ways = floats(list(map(dates.readings_in_a_date_column, columns.table.columns[index][: len(start)])))
        day = both_ways[:, np.isnan(both_ways).sum(axis=0).argmin()]
        is_within = (start + _DAYS_TO_START < day) & (day < end - 1)
        is_a_later_event = (day > end + _DAYS_TO_CLOSE) & (day < np.fmax.reduce(end)) & np.isnan(day).any()
        for row in np.flatnonzero(is_within | is_a_later_event)[:1]:
            its_date = f"its {_written(columns, index, row)} in row {row + 1}"
            yield Doubt(f"“{columns.labels[index]}” was not read, although {its_date} may start or end a life too.")


def beside_a_time(columns: Columns, time: int, failed: Array) -> Iterator[Doubt]:
    """Of records whose ages were read from a column of times."""
    for index in _unread(columns):
        label, is_dated = columns.labels[index], columns.filled(index)
        if columns.role[index] == "end_date" and not is_dated.all() and (is_dated & ~failed).any():
            yield Doubt(f"Row {(is_dated & ~failed).argmax() + 1} was read as no failure, but has a date in “{label}”.")
        elif columns.role[index] == "date" and (failed & ~is_dated).any():
            yield Doubt(
                f"Some rows have a date in “{label}”, which was not read. Each time was taken as the age since new."
            )
    times = columns.values(time)
    if len(times) > 2 and any(columns.filled(index).all() for index in columns.with_role("date")):
        are_hours = columns.header(time).unit == "h" and times.max() <= 24
        are_of_the_clock = (
            not columns.header(time).unit and ((times < 2400) & (times % 100 < 60) & (times % 1 == 0)).all()
        )
        if are_hours or (are_of_the_clock and len(np.unique(times)) == len(times)):
            yield Doubt(
                f"“{columns.labels[time]}” was read as a life, but may say when a job was done, or how long it took."
            )
