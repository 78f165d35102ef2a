"""What else a table can mean, whose rows were each read as a failure or a suspension."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from ...core.basics.arrays import Array
from .. import cells, wording
from ..columns import Columns
from ..questions import Doubt
from ..vocabulary import spaced
from .of_counts import of_counts
from .of_dates import beside_a_time
from .of_times import of_lives
from .signs import FAILURES_ONLY, FOUND_OR_FAILED_THEN, headers_of_looks, speaks_of_the_field

_ONE_SYSTEM = re.compile(r"\b(asset|machine|vehicle|unit|serial|equipment|tag|anlage|maschine)\b|设备")
_METER = re.compile(r"meter|odo|reading|smu|clock|zähler")
_AS_READ = "Each row is a unit of its own"


def of_records(columns: Columns, time: int, found: Mapping[str, Array]) -> tuple[Doubt, ...]:
    times, failed = found["time"], found["failed"]
    return (
        *of_counts(columns, time, found),
        *_log_of_events(columns, time, times, failed),
        *_stars(columns, time),
        *_blanks(columns),
        *_times_as_codes(columns, time, times, failed),
        *_found_at_a_look(columns, time, failed),
        *_one_named_system(columns, times),
        *_passed_but_broken(columns, time, times, failed),
        *of_lives(columns, time, times, failed),
        *beside_a_time(columns, time, failed),
    )


def _log_of_events(columns: Columns, time: int, times: Array, failed: Array) -> Iterator[Doubt]:
    """Rows that are dated, or read from a meter, may be what befell one system, or only the units that came back."""
    label, as_read = columns.labels[time], columns.as_role(time, "failure_time", _AS_READ)
    is_logged = columns.has("date", "end_date") or _METER.search(spaced(label))
    names_units = any(columns.levels(index).max() for index in columns.with_role("unit_id"))
    may_be_one_system = not names_units and columns.named.get(time) != "failure_time"
    if may_be_one_system and is_logged and len(times) > 2 and (np.diff(times) > 0).all() and failed.sum() > 1:
        yield Doubt(
            f"Each row was read as a unit of its own, but “{label}” rises as one system's clock does.",
            (columns.as_role(time, "cumulative_time", "They are the events of one system"), as_read),
        )
    elif may_be_one_system and _may_be_trials(columns, failed):
        yield Doubt(
            f"“{label}” was read as the life of a unit, but the rows may be trials of one system.",
            (columns.left_out(time, "Each row is a trial"), as_read),
        )
    elif failed.all() and (is_logged or speaks_of_the_field(columns, columns.role)):
        yield FAILURES_ONLY


def _may_be_trials(columns: Columns, failed: Array) -> bool:
    """Each row has a date and passed or failed, or was an attempt, and no column counts units."""
    is_dated = any(columns.filled(index).all() for index in columns.with_role("date"))
    is_judged = columns.status is not None and bool(columns.codes(columns.status) & {"pass", "passed", "ok", "success"})
    speaks_of_trials = any(re.search(r"attempt|demand|started", spaced(label)) for label in columns.labels)
    return is_dated and (is_judged or speaks_of_trials) and not failed.all() and "count" not in columns.used.values()


def _passed_but_broken(columns: Columns, time: int, times: Array, failed: Array) -> Iterator[Doubt]:
    """Where every unit is run until it breaks, a pass only says that it outlived a requirement."""
    if columns.status is None or columns.role[time] != "failure_time" or len(np.unique(times[~failed])) < 2:
        return
    if columns.codes(columns.status) & {"pass", "passed", "p"} and times[~failed].min() > times[failed].max(initial=0):
        yield Doubt(
            f"Each pass was read as a unit that still worked, although it has a time in “{columns.labels[time]}”.",
            (columns.left_out(columns.status, "Every unit failed"), columns.as_role(time, "time", "They still worked")),
        )


def _times_as_codes(columns: Columns, time: int, times: Array, failed: Array) -> Iterator[Doubt]:
    if columns.status is None or not failed.any() or not any(map(cells.is_number, columns.meaning)):
        return
    codes = columns.values(columns.status)[failed]
    if ((codes > 9) & (codes <= times[failed])).all():
        yield Doubt(f"“{columns.labels[columns.status]}” was read as codes for a failure, but may say when each came.")


def _blanks(columns: Columns) -> Iterator[Doubt]:
    """Where the survivors have a word of their own, a row with none may well have failed."""
    marks = [code for code in columns.meaning if cells.kind_of(code) == "suspension"]
    if columns.status is not None and columns.meaning.get("") == "suspension" and marks:
        label = columns.labels[columns.status]
        yield Doubt(f"A blank in “{label}” was read as a suspension, although others are marked “{marks[0]}”.")


def _stars(columns: Columns, time: int) -> Iterator[Doubt]:
    """A star is a suspension in many books, and elsewhere points to a footnote."""
    asides = [spaced(aside.text) for aside in columns.table.asides]
    if not columns.suspended(time).any() or any("*" in text and wording.denies_a_failure(text) for text in asides):
        return
    if any(str(cell).rstrip().endswith("*") for cell in columns.table.distinct(time)[1]):
        yield Doubt(f"Each time in “{columns.labels[time]}” with a * was read as a suspension.")


def _found_at_a_look(columns: Columns, time: int, failed: Array) -> Iterator[Doubt]:
    is_settled = columns.role[time] == "failure_time" or columns.options.failed_at
    for label in headers_of_looks(columns)[:1] if failed.any() and not is_settled else ():
        cause = f"Each failure was read as coming at its time, but “{label}” suggests that it was only found then."
        yield Doubt(cause, FOUND_OR_FAILED_THEN)


def _one_named_system(columns: Columns, times: Array) -> Iterator[Doubt]:
    for index in columns.with_role("unit_id"):
        is_one_system = _ONE_SYSTEM.search(spaced(columns.labels[index])) and len(columns.codes(index)) == 1
        if is_one_system and len(times) > 1 and (np.diff(times) > 0).all():
            yield Doubt(
                f"Each row was read as a unit of its own, but all have the same “{columns.labels[index]}”.",
                (columns.as_systems(index), columns.left_out(index, _AS_READ)),
            )
