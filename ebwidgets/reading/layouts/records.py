"""A row for each failure or suspension, two lists of times, and a test that stopped at a failure."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...core.basics.arrays import Array, floats
from ...core.basics.errors import DataError, Fault, Place
from ...core.basics.formats import counted, given
from ...core.basics.notes import Note
from ...core.data.records import LifeTest
from .. import cells
from ..asides import times_beside
from ..columns import Columns
from ..doubts.of_records import of_records
from ..doubts.of_times import of_a_list
from ..doubts.signs import FOUND_OR_FAILED_THEN, headers_of_looks
from ..header_wording import names_a_response, names_gaps
from ..questions import Choice, Doubt, Topic, ask, offer
from ..status import read_status, status_column
from ..vocabulary import STATUS_WORDS
from .layout import Layout, Reading, counts, is_replaced, require_no_hidden_failures, since_new

_AS_NEW = Note(
    "reading", "Each time between failures was read as the life of a unit, as if each repair made it as good as new."
)


def record_columns(columns: Columns, time: int) -> dict[str, Array]:
    status, times = status_column(columns), columns.numbers(time, "time", timed=True, marks=True)
    if status is None:
        failed = ~columns.suspended(time)
        if failed.all() and columns.options.units is None:
            require_no_hidden_failures(columns, np.ones(1))
        columns.table.remarks.append("each time is a failure" + ("" if failed.all() else " unless marked +"))
    else:
        failed = read_status(columns, status).failed
        for row in np.flatnonzero(failed & columns.suspended(time))[:20]:
            fault = Fault("its + marks a suspension, but its status is a failure.", "Correct one.")
            columns.faults[Place("time", int(row))] = fault
    return {"time": since_new(columns, times), "failed": failed, "count": counts(columns)}


def _age_column(columns: Columns) -> int | None:
    return columns.find("time", "read_out", "until", "duration", "exposure", "failure_time", "suspension_time")


def _has_records(columns: Columns) -> bool:
    age = _age_column(columns)
    if age is None:
        return False
    lists_failures = columns.role[age] == "failure_time" and not columns.has("failures", "failed", "survivors", "units")
    return status_column(columns) is not None or lists_failures or bool(columns.suspended(age).any())


def _on_the_kind_of_time(label: str) -> Iterator[Note]:
    if names_gaps(label):
        yield _AS_NEW
    if names_a_response(label):
        yield Note("reading", f"“{label}” was read as a life. If it only measures each trial, leave it out.")


def unlisted_survivors(columns: Columns, failures: dict[str, Array]) -> tuple[float, float] | None:
    """How many more units the user says there were, and the time that they reached."""
    units, end = columns.answers.take_amount("units", "a count"), columns.answers.take_amount("end_time", "a time")
    if units is None and end is None:
        return None
    if units is None:
        raise ask("The table lists failures only. How many units were there in all?", Topic.UNITS, "…")
    listed, last = np.nansum(failures["count"]), float(np.fmax.reduce(failures["time"]))
    if units <= listed or units % 1:
        cause = f"units is {given(units)}, and the table has {counted(listed, 'failure')}."
        raise DataError(cause, "units", "Count those that failed and those that did not, or leave it out.")
    if end is None:
        named = [Choice(f"To {given(x)}, which the file names", {"end_time": x}) for x in times_beside(columns)[-1:]]
        at_the_last = [Choice("The test stopped at the last failure", {"end_time": last})] * (last > 0)
        cause = f"Up to which time did the other {given(units - listed)} run?"
        raise ask(cause, Topic.END_TIME, "…", choices=named + at_the_last)
    columns.table.remarks.append(f"another {counted(units - listed, 'unit')} ran to {given(end)} with no failure")
    return units - listed, end


def with_survivors(units: float, end: float, time: Array, failed: Array, count: Array, time_unit: str) -> LifeTest:
    return LifeTest(np.append(time, end), np.append(failed, False), np.append(count, units), time_unit=time_unit)


def _is_one_look(columns: Columns, age: int, failed: Array) -> bool:
    """Whether each unit was only looked at at its time, and some were found failed."""
    is_open = columns.role[age] != "failure_time" and (columns.named or headers_of_looks(columns))
    if columns.options.failed_at in ("unknown", "stated") and (is_open or columns.role[age] == "read_out"):
        return bool(columns.answers.take("failed_at") == "unknown" and failed.any())
    if columns.role[age] == "read_out" and failed.any():
        cause = f"Column {columns.labels[age]!r} may say when a unit failed, or only when it was looked at."
        raise offer(cause, *FOUND_OR_FAILED_THEN)
    return False


def _records(columns: Columns) -> Reading:
    age = _age_column(columns)
    assert age is not None
    found = record_columns(columns, age)
    if not _is_one_look(columns, age, found["failed"]):
        notes = tuple(_on_the_kind_of_time(columns.labels[age]))
        if found["failed"].all() and (survivors := unlisted_survivors(columns, found)):
            return Reading("a list of failures", partial(with_survivors, *survivors), found, None, False, notes)
        doubts = of_records(columns, age, found)
        return Reading("a record for each failure or suspension", LifeTest, found, None, False, notes, doubts=doubts)
    return Reading("one look at each unit", LifeTest, {**found, "last_good": np.zeros(len(columns.table))})


def _lists(columns: Columns) -> tuple[int | None, int | None]:
    return columns.find("failure_time", "failures"), columns.find("suspension_time", "censored")


def _has_two_lists(columns: Columns) -> bool:
    if columns.has("time", "read_out", "until", "duration", "exposure"):
        return False
    failures, suspensions = _lists(columns)
    return failures is not None and suspensions is not None and not columns.codes(suspensions) <= set(STATUS_WORDS)


def _is_one_unit_a_row(columns: Columns, failures: Array, ends: Array) -> bool:
    """Each row has an end, and some have failed by then. It also has a name, or the ends are not headed as a list."""
    if {"status", "start_meter"} & set(columns.named.values()):
        return True
    has_names = any(
        columns.differs_in_each_row(index) and (columns.role[index] or not columns.is_numeric(index))
        for index in columns.with_role("unit_id", "")
    )
    is_a_list = any(columns.header(index).role in ("suspension_time", "censored") for index in columns.used)
    return (has_names or not is_a_list) and not np.isnan(ends).any() and not (failures > ends).any()


def _failed_among(columns: Columns, has_left: Array) -> Array:
    """Units also leave service for other reasons, which a status tells."""
    if "status" not in columns.named.values():
        return has_left
    status = status_column(columns)
    assert status is not None
    failed = read_status(columns, status).failed
    for row in np.flatnonzero(failed & ~has_left)[:20]:
        columns.faults.setdefault(Place("failure times", int(row)), Fault("missing.", "Enter when the unit failed."))
    return failed


def _of_each_list(columns: Columns, lists: list[Array]) -> tuple[Doubt, ...]:
    indices = (columns.read_as("failure times"), columns.read_as("suspension times"))
    return tuple(
        doubt
        for index, times in zip(indices, lists, strict=True)
        if index is not None
        for doubt in of_a_list(columns.labels[index], times[~np.isnan(times)])
    )


def _two_lists(columns: Columns) -> Reading:
    lists = [
        columns.numbers(index, name, timed=True, as_blank=cells.DASHES)
        for index, name in zip(_lists(columns), ("failure times", "suspension times"), strict=True)
        if index is not None
    ]
    if _is_one_unit_a_row(columns, *lists):
        has_left = ~np.isnan(lists[0])
        columns.table.remarks.append("a unit with no failure time is a suspension")
        found = {"time": since_new(columns, np.where(has_left, *lists)), "failed": _failed_among(columns, has_left)}
        return Reading("a record for each unit", LifeTest, found, None, False, doubts=_of_each_list(columns, lists))
    failed, suspended = (np.flatnonzero(~np.isnan(times)) for times in lists)
    times = np.append(lists[0][failed], lists[1][suspended])
    found = {"time": times, "failed": np.arange(len(times)) < len(failed)}
    rows, doubts = np.append(failed, suspended), _of_each_list(columns, lists)
    if len(set(failed) & set(suspended)) and columns.has("unit_id"):
        doubts += (Doubt("Each time was read as a unit of its own, although a row with two times names one unit."),)
    return Reading("lists of failure and suspension times", LifeTest, found, rows, False, doubts=doubts)


def _has_listed_failures(columns: Columns) -> bool:
    return columns.has("failure_time") and columns.has("suspension_time") and columns.has("units", "count")


def _listed_failures(columns: Columns) -> Reading:
    """Each row is a group, with its failure times in one cell. The rest of it ran to the row's end."""
    (failure_times, ends), tally = _lists(columns), columns.find("failures", "failed")
    assert failure_times is not None
    assert ends is not None
    listed, units = columns.lists(failure_times, "failure times"), counts(columns, "units")
    stops, failures = columns.numbers(ends, "time", timed=True), floats(list(map(len, listed)))
    stated = failures if tally is None else columns.numbers(tally, "failures")
    latest = floats([max(times, default=0) for times in listed])
    for row in np.flatnonzero((failures != stated) | (failures > units) | (latest > stops))[:20]:
        fault = Fault("they do not agree with the row's failures, units or end.", "Correct one.")
        columns.faults.setdefault(Place("failure times", int(row)), fault)
    every_row = np.arange(len(listed))
    rows = np.append(every_row.repeat(failures.astype(int)), every_row)
    found = {
        "time": np.concatenate([*listed, stops]),
        "failed": np.arange(len(rows)) < failures.sum(),
        "count": np.append(np.ones(int(failures.sum())), np.maximum(units - failures, 0)),
    }
    return Reading("groups with their failure times", LifeTest, found, rows)


def _is_type_ii(columns: Columns) -> bool:
    is_told = set(columns.named.values()) == {"failure_time", "units"} and not columns.has("failures", "failed")
    is_one_test = is_told and status_column(columns) is None and len(columns.codes(columns.with_role("units")[0])) == 1
    return is_one_test or (columns.setting("layout") == "type ii" and columns.has("failure_time"))


def _type_ii(columns: Columns) -> Reading:
    times = columns.numbers(columns.with_role("failure_time")[0], "time", timed=True)
    units: Any = cells.number(columns.setting("units")).read(None)
    make = partial(LifeTest.type_ii, units=units, replacement=is_replaced(columns))
    return Reading("a type-II test", make, {"times": times}, None, False)


RECORDS = Layout(
    ("time", "failure_time", "suspension_time", "duration", "exposure", "start_meter", "status", "count", "units"),
    _has_records,
    _records,
)
LISTED_FAILURES = Layout(
    ("failure_time", "suspension_time", "units", "count", "failures"), _has_listed_failures, _listed_failures
)
TWO_LISTS = Layout(("failure_time", "suspension_time", "failures", "start_meter", "status"), _has_two_lists, _two_lists)
TYPE_II = Layout(("failure_time", "units"), _is_type_ii, _type_ii)
