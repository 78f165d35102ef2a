"""Records with a last good time, a status that means found failed, or an age at entry."""

import re

import numpy as np

from ...core.basics.arrays import Array
from ...core.basics.errors import DataError, Fault, Place
from ...core.data.records import LifeTest
from .. import cells
from ..columns import Columns
from ..doubts.of_times import of_lives
from ..questions import lacking_a_layout, offer
from ..status import Status, read_status, status_column
from ..vocabulary import STATUS_WORDS, spaced
from .layout import Layout, Reading, counts

_ENDLESS = ("inf", "+inf", "infinity", "∞", "*", *cells.DASHES)


def _upper_column(columns: Columns) -> int | None:
    return columns.find("time", "until", "failure_time", "read_out", "duration", "exposure")


def _says_inspected(columns: Columns, status: int | None) -> bool:
    return status is not None and bool(
        {STATUS_WORDS.get(code) for code in columns.codes(status)} & {"interval", "left"}
    )


def settle_start(columns: Columns) -> None:
    """A column such as "start" or "from" is the last good time of an interval, or the age at which a watch began."""
    for index in columns.with_role("interval"):
        if not any(map(cells.is_number, columns.codes(index))):
            continue
        status, upper = status_column(columns), _upper_column(columns)
        has_open_ends = upper is not None and not np.isfinite(columns.values(upper)).all()
        is_lower_end = _says_inspected(columns, status) or (status is None and has_open_ends)
        if columns.has("last_good") or not is_lower_end:
            raise offer(
                f"Column {columns.labels[index]!r} may hold the last good time of an interval, or an age at entry.",
                columns.as_role(index, "last_good", "Units were last seen working then"),
                columns.as_role(index, "entered", "Units were watched from that age"),
                columns.as_role(
                    index, "start_meter", "It is the first reading of a meter, and only the difference counts"
                ),
                columns.left_out(index),
            )
        columns.role[index] = "last_good"


def _fits(columns: Columns) -> bool:
    settle_start(columns)
    return columns.has("last_good", "entered") or _says_inspected(columns, status_column(columns))


def _read(columns: Columns) -> Reading:
    upper, lower, entry = _upper_column(columns), columns.find("last_good"), columns.find("entered")
    index = status_column(columns)
    if upper is None:
        raise columns.ask("No column is named for the time at which a unit failed, was found failed, or was last seen.")
    if lower is None and index is None and columns.role[upper] != "failure_time":
        every_one = columns.as_role(upper, "failure_time", "Every unit failed")
        raise lacking_a_layout(columns.ask("No column says which units failed.", every_one))
    count = _count(columns, index)
    time = columns.numbers(upper, "time", timed=True, as_blank=_ENDLESS)
    last_good = (
        np.full(len(time), np.nan)
        if lower is None
        else columns.numbers(lower, "last_good", timed=True, as_blank=_ENDLESS)
    )
    is_open_ended = ~np.isfinite(time)
    if index is not None:
        status = read_status(columns, index)
        failed, found_failed = status.failed, status.marked("left")
        _require_agreement(columns, status, time, last_good)
    else:
        failed, found_failed = ~is_open_ended, np.isnan(last_good) & (lower is not None)
        said = "a unit with no upper time was still working, and one with no lower was found failed"
        columns.table.remarks.append("each time is a failure" if lower is None else said)
    # Where one time says it all, files put it in either column.
    time = np.where(is_open_ended & (~failed | found_failed), last_good, time)
    found = {"time": time, "failed": failed, "count": count, "last_good": np.where(found_failed, 0, last_good)}
    if entry is None:
        return Reading("inspections", LifeTest, found, doubts=tuple(of_lives(columns, upper, time, failed)))
    _require_left_truncation(columns)
    return Reading(
        "records with late entry", LifeTest, {**found, "entered": columns.numbers(entry, "entered", timed=True)}
    )


def _count(columns: Columns, status: int | None) -> Array:
    """With no status, a column of failures counts the units in each interval."""
    failures = columns.find("failures", "failed")
    if status is None and failures is not None and not columns.has("count", "units"):
        return columns.numbers(failures, "count")
    return counts(columns)


def _require_left_truncation(columns: Columns) -> None:
    for index in columns.with_role("truncation"):
        if columns.codes(index) & {"right", "interval"}:
            cause = f"Column {columns.labels[index]!r} shows truncation on the right, which no model here takes."
            raise DataError(cause, cure="Only late entry can be allowed for.")


def _require_agreement(columns: Columns, status: Status, time: Array, last_good: Array) -> None:
    between_looks = status.marked("interval")
    if between_looks.any() and not columns.has("last_good"):
        raise columns.ask("The data are interval-censored, but no column is named for the last good time.")
    has_two_times = (last_good > 0) & (last_good < time) & np.isfinite(time)
    lower = columns.read_as("last_good")
    # The look before says nothing more of a unit that was sound again.
    is_the_look_before = lower is not None and re.search(r"\b(prev|prior)", spaced(columns.labels[lower]))
    has_one_time = status.marked("left") if is_the_look_before else ~status.failed | status.marked("left")
    faults = (
        (between_looks & np.isnan(last_good), Fault("missing.", "Enter when the unit was last seen working.")),
        (
            has_two_times & has_one_time,
            Fault(
                "its status has one time, but the row has two.",
                "If this is an age at entry, give the column that role.",
            ),
        ),
    )
    for rows, fault in faults:
        for row in np.flatnonzero(rows)[:20]:
            columns.faults[Place("last_good", int(row))] = fault


INSPECTIONS = Layout(
    ("time", "failure_time", "duration", "last_good", "entered", "status", "count", "units"), _fits, _read
)
