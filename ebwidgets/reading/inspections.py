"""Records with a last good time, a status that means found failed, or an age at entry."""

import numpy as np

from ..core.basics.arrays import Array
from ..core.basics.errors import Fault, Place
from ..core.data.records import LifeTest
from .columns import Columns
from .options import Options, Reading
from .vocabulary import STATUS_WORDS


def has_inspections_or_entry(columns: Columns, status: int | None) -> bool:
    if columns.find("last_good", "entered") is not None:
        return True
    return status is not None and bool(
        {STATUS_WORDS.get(code) for code in columns.codes(status)} & {"interval", "left"}
    )


def inspections(columns: Columns, options: Options, status: int | None, count: Array | int) -> Reading:
    upper, lower, entry = columns.find("time", "failure_time"), columns.find("last_good"), columns.find("entered")
    if upper is None:
        raise columns.ask("No column is named for the time at which a unit failed, was found failed, or was last seen.")
    if lower is None and status is None:
        raise columns.ask("No column says which units failed.")
    time = columns.numbers(upper, "time", timed=True, endless=True)
    last_good = np.full(len(time), np.nan) if lower is None else columns.numbers(lower, "last_good", timed=True)
    entered = None if entry is None else columns.numbers(entry, "entered", timed=True)
    is_open_ended = ~np.isfinite(time)
    if status is None:
        columns.table.remarks.append(
            "a unit with no upper time was still working, and one with no lower was found failed"
        )
        failed, found_failed = ~is_open_ended, np.isnan(last_good)
    else:
        failed, found_failed = columns.failed(status, options.failed_code), columns.marked(status, "left")
        _require_agreement(columns, status, time, last_good, failed)
    # Where one time says it all, files put it in either column.
    time = np.where(is_open_ended & (~failed | found_failed), last_good, time)
    last_good = np.where(found_failed, 0, last_good)
    kind = "records with late entry" if entry is not None else "inspections"
    return kind, lambda **unit: LifeTest(time, failed, count, last_good=last_good, entered=entered, **unit)


def _require_agreement(columns: Columns, status: int, time: Array, last_good: Array, failed: Array) -> None:
    between_looks = columns.marked(status, "interval")
    if between_looks.any() and "last_good" not in columns.roles:
        raise columns.ask("The data are interval-censored, but no column is named for the last good time.")
    has_two_times = (last_good > 0) & (last_good < time) & np.isfinite(time)
    faults = (
        (between_looks & np.isnan(last_good), Fault("missing.", "Enter when the unit was last seen working.")),
        (
            has_two_times & (~failed | columns.marked(status, "left")),
            Fault(
                "its status has one time, but the row has two.",
                "If this is an age at entry, give the column that role.",
            ),
        ),
    )
    for rows, fault in faults:
        for row in np.flatnonzero(rows)[:20]:
            columns.faults[Place("last_good", int(row))] = fault
