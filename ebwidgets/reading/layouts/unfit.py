"""What to say of a table that no layout fits: a question where an answer can help, and otherwise a refusal."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from ...core.basics.errors import DataError
from .. import cells, dates
from ..columns import Columns
from ..evidence import COUNTING
from ..header_wording import names_a_measure, names_a_pause
from ..proposals.scores import as_time
from ..questions import Choice, Unsettled, lacking_a_layout, offer
from ..roles import DATED, STATUS_ROLES, holds_calendar_years
from ..status import status_column
from ..wide import wide_read_outs
from .layout import rows_follow_on
from .read_outs import dwindles
from .stresses import STEPS_LAYOUT, step_columns

_MOST_STEPS, _MOST_COUNTS = 100, 20
_DATES_ONLY = (
    " Dates of failures do not tell how long each system was watched. "
    "For such a log, give a row for each system, with its total time and its failures."
)


def refuse_what_no_layout_reads(columns: Columns) -> None:
    _refuse_degradation(columns)
    _refuse_dates_as_ages(columns)
    _refuse_counts_in_steps(columns)
    if len(columns.with_role("time")) > 2 and not columns.has(*STATUS_ROLES) and _has_a_column_for_each_time(columns):
        raise wide_read_outs()


def what_is_missing(columns: Columns) -> DataError:
    time = columns.find("time", "read_out", "until", "duration", "exposure")
    is_no_age = time is None or (time not in columns.named and names_a_pause(columns.labels[time]))
    if is_no_age and not columns.has("cumulative_time"):
        return _which_time(columns)
    if time is None or status_column(columns) is not None or columns.has("failures", "failed"):
        return lacking_a_layout(columns.ask("No kind of test has all the roles that were given."))
    ages = columns.values(time)
    for index in columns.with_role("", "share") if columns.role[time] != "exposure" and len(ages) > 3 else ():
        is_a_measurement = not (
            columns.holds_counts(index) or columns.header(index).unit or columns.possible_statuses()
        )
        if is_a_measurement and abs(np.corrcoef(ages, columns.values(index))[0, 1]) > 0.9:
            return _degradation(columns, index)
    return lacking_a_layout(columns.ask("No column says which units failed.", *_with_no_status(columns, time)))


def _with_no_status(columns: Columns, time: int) -> Iterator[Choice]:
    ages = columns.values(time)
    for index in columns.with_role(""):
        if columns.holds_counts(index) and columns.values(index).max() > 1 and dwindles(columns, index, ages):
            yield columns.as_survivors(index)
    yield columns.as_role(time, "suspension_time", "No unit failed")
    yield columns.as_role(time, "failure_time", "Each time is a unit's failure")
    if (np.diff(ages) >= 0).all():
        yield columns.as_role(time, "cumulative_time", "They are the failures of one system, on a running clock")


def _which_time(columns: Columns) -> DataError:
    if _has_a_column_for_each_time(columns) and not columns.has("failed", "event"):
        return wide_read_outs()
    if "unit_id" in columns.named.values() and columns.has("start_date"):
        return DataError(
            "A log of repairs needs ages, or both a date of entering service and a date for each repair.",
            cure="Add each system's age at each repair, and a row for the end of its record.",
        )
    years = [index for index in columns.role if holds_calendar_years(columns.table, index)]
    if len(years) > 1:
        return DataError(
            f"Column {columns.labels[years[0]]!r} holds calendar years, and no column holds ages.",
            cure="Add each unit's age at its failure or last sight, and at entry if records began later.",
        )
    possible = [index for index in columns.role if as_time(columns, index)]
    possible = possible or [index for index in columns.role if len(columns.role) == 1 and columns.is_numeric(index)]
    possible.sort(key=lambda index: -as_time(columns, index))
    choices = [columns.as_role(index, "time") for index in possible[:3]]
    is_a_dated_list = not possible and len(columns.with_role(*DATED)) == 1
    cause = "No column is named for the time." + _DATES_ONLY * is_a_dated_list
    return lacking_a_layout(columns.ask(cause, *choices))


def _has_a_column_for_each_time(columns: Columns) -> bool:
    """Such as Month 1, Month 2, Month 3. The header 168h, 500h is numbers, and can have been taken for a row."""
    table = columns.table
    names = table.names if any(table.names) else [column[0] for column in table.columns]
    stems = Counter(re.sub(r"\d+", "", name) for name in table.names if re.search(r"\D.*\d", name))
    months = sum(dates.is_date(f"1 {name}") for name in table.names)  # Such as Feb-24.
    are_times = sum(bool(cells.number(name).unit) for name in names) > 1
    return are_times or max(stems.values(), default=0) > 2 or months > 2 or _is_a_triangle(columns)


def _is_a_triangle(columns: Columns) -> bool:
    """In a chart of returns by month, each column of counts has one entry more than the one before."""
    entries = [columns.filled(index).sum() for index in columns.role if columns.is_numeric(index)]
    return "111" in "".join("1" if step == 1 else "0" for step in np.diff(entries))


def _refuse_dates_as_ages(columns: Columns) -> None:
    for index, role in columns.named.items():
        sample = columns.table.sample(index)
        if role in ("time", "failure_time", "cumulative_time") and sample and all(map(dates.is_date, sample)):
            raise DataError(
                f"Column {columns.labels[index]!r} holds dates, and not ages.",
                cure="Add each row's age, or a date of entering service. A log of repairs needs the ages.",
            )


def _refuse_counts_in_steps(columns: Columns) -> None:
    """Each row has the survivors of the one before, at a higher stress. As groups, they would be counted again."""
    is_told = columns.options.steps is not None or columns.options.use_stress is not None
    if is_told or columns.has("failure_time") or not 3 <= len(columns.table) <= _MOST_STEPS:
        return
    stresses = [
        index
        for index, role in columns.role.items()
        if role in ("stress", "condition") or (step_columns(columns) and names_a_measure(columns.labels[index]))
        if (np.diff(columns.values(index)) > 0).all()
    ]
    counts = [columns.values(index) for index in columns.with_role(*COUNTING, "", "interval") if stresses]
    if any(rows_follow_on(units, failures) for units, failures in permutations(counts[:_MOST_COUNTS], 2)):
        raise DataError(
            f"The same units went through steps of {columns.labels[stresses[0]]!r}, and the failures are only counted. "
            "A step-stress test needs each failure's time within its step.",
            cure=STEPS_LAYOUT,
        )


def _degradation(columns: Columns, index: int) -> Unsettled:
    return offer(
        f"Column {columns.labels[index]!r} holds measurements over time, and degradation is not modelled here. "
        "Give the time at which each unit crossed its limit.",
        columns.left_out(index, "It is no measure of wear"),
    )


def _repeats_its_units(columns: Columns, time: int) -> bool:
    """Whether some column of names has each name once at each of several times."""
    times = columns.levels(time)
    for index in columns.with_role("unit_id", "", "label"):
        names = columns.levels(index)
        is_once_each = len(np.unique(names * len(times) + times)) == len(times)
        if times.max() > 1 and is_once_each and np.bincount(names).min() > 2:
            return True
    return False


def _refuse_degradation(columns: Columns) -> None:
    """Measurements repeat a few times, beside a value that differs in nearly every row."""
    times, measured, half = (
        columns.with_role("time", "read_out"),
        columns.with_role("", "share"),
        len(columns.table) / 2,
    )
    if len(times) != 1 or not measured or columns.has("units", "count", "failures", "last_good", "entered"):
        return
    ages = columns.values(times[0])
    if (
        columns.suspended(times[0]).any()
        or len(np.unique(ages)) > half
        or (len(np.unique(ages)) < 3 and not _repeats_its_units(columns, times[0]))
    ):
        return
    if columns.has(*STATUS_ROLES) and np.sum(ages == 0) < 2 and not _repeats_its_units(columns, times[0]):
        return
    for index in [index for index in measured if not columns.header(index).unit]:
        values = columns.values(index)
        if np.isfinite(values).mean() > 0.9 and len(np.unique(values)) > half and not columns.numbers_the_rows(index):
            raise _degradation(columns, index)
