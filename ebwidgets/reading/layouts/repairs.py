"""Systems that are repaired and run on: a log of each one's age at its repairs and at its end, or a running clock.

Either way a system is one unit, whose exposure is counted once.
"""

import re

import numpy as np
import pandas as pd

from ...core.basics.arrays import Array, floats
from ...core.basics.errors import DataError, Fault, Place
from ...core.basics.formats import given
from ...core.basics.notes import Note
from ...core.data.records import LifeTest
from .. import cells, wording
from ..asides import times_beside
from ..columns import Columns
from ..doubts.of_logs import on_an_open_end, on_the_clock, on_the_events, on_trend
from ..header_wording import names_gaps
from ..questions import Choice, Topic, Unsettled, ask, either, offer
from ..status import Status, read_status, status_column, status_of
from ..vocabulary import STATUS_WORDS, folded
from .layout import Layout, Reading, counts, exposures


def _age_column(columns: Columns) -> int | None:
    return columns.find("cumulative_time", "time", "until", "failure_time", "exposure", "duration")


def _is_clock(columns: Columns) -> bool:
    """A lone running total of time, which never falls."""
    total = columns.find("exposure")
    if (
        total is None
        or columns.has("time", "failures", "failed", "units", "count", "survivors")
        or total in columns.named
    ):
        return False
    is_running = re.search("cum|累计", folded(columns.labels[total]))
    return bool(is_running and status_column(columns) is None and (np.diff(columns.values(total)) >= 0).all())


def _ends(status: Status) -> Array:
    """The rows that close a system's record. Any other event, such as a service, is passed over."""
    is_plain = [
        cells.kind_of(code) in ("end", "suspension", "yes", "no") or cells.is_number(code) for code in status.codes
    ]
    marked = ~status.failed & status.rows_with(is_plain)
    return marked if marked.any() else ~status.failed


def _latest(systems: Array, ages: Array) -> Array:
    latest = np.full(systems.max() + 1, -np.inf)
    np.fmax.at(latest, systems, ages)
    return latest


def _has_other_events(status: Status, early_rows: Array) -> bool:
    return bool(early_rows.any()) and list(status.meaning.values()).count("suspension") > 1


def _has_own_codes(status: Status) -> bool:
    """Whether a row that is no failure has a word such as "service", and not just another for a suspension."""
    return any(word == "suspension" and code not in STATUS_WORDS for code, word in status.meaning.items())


def _has_planned_work(status: Status) -> bool:
    return any(word == "suspension" and wording.tells_of_planned_work(code) for code, word in status.meaning.items())


def _is_log_of(columns: Columns, index: int, ages: Array, status: Status | None) -> bool:
    """Whether a column names systems, each with one end at most, which comes last. It asks if that is only likely."""
    systems, role = columns.levels(index), columns.role[index]
    ends = np.zeros(len(ages), bool) if status is None else _ends(status)
    is_last = ages >= _latest(systems, ages)[systems]
    # Of several codes that are no failure, one may close a record, and another mark a service on the way.
    may_name_systems = role == "unit_id" or (not role and status is not None and _has_own_codes(status))
    has_services = may_name_systems and status is not None and _has_other_events(status, ends & ~is_last)
    has_services = has_services or (role == "unit_id" and status is not None and _has_planned_work(status))
    ends = ends & is_last if has_services else ends
    if systems.max() + 1 == len(ages) or (np.bincount(systems, ends) > 1).any() or (ends & ~is_last).any():
        return False
    if status is not None and status.marked("repair", "end").any():
        return role == "unit_id" or (not columns.has("unit_id") and ends.sum() == systems.max() + 1)
    sizes = columns.find("count", "units")
    if not systems.max() or (sizes is not None and (columns.values(sizes)[ends] > 1).any()):
        return False
    each_has_an_end = ends.sum() == systems.max() + 1
    if role == "unit_id" and each_has_an_end and not has_services:
        return True
    rises = columns.rise_within(index, ages)
    if (role == "" and each_has_an_end and (rises or not has_services)) or (role == "unit_id" and rises):
        raise offer(
            f"Column {columns.labels[index]!r} repeats with rising times, as the systems in a log of repairs do.",
            columns.as_role(index, "unit_id", "It names systems that were repaired"),
            columns.left_out(index, "Each row is a unit of its own"),
        )
    return False


def _fits(columns: Columns) -> bool:
    if columns.has("cumulative_time") or "unit_id" in columns.named.values():
        return True
    if _is_clock(columns):
        columns.role[columns.with_role("exposure")[0]] = "cumulative_time"
        return True
    age, index = _age_column(columns), status_column(columns)
    if age is None or columns.has("last_good") or (index is None and columns.role[age] != "failure_time"):
        return False
    candidates = [other for other in columns.with_role("unit_id", "", "label") if not columns.says_yes_or_no(other)]
    if not candidates and (index is None or "end" not in map(STATUS_WORDS.get, columns.codes(index))):
        return False
    status = None if index is None else status_of(columns, index)
    for candidate in candidates:
        if candidate != index and _is_log_of(columns, candidate, columns.values(age), status):
            columns.named[candidate] = "unit_id"
            return True
    # Repairs beside ends are no units, even if the log has a slip that hides its systems.
    return status is not None and bool(status.marked("repair").any() and status.marked("end").any())


def systems_of(columns: Columns) -> tuple[Array, int | None]:
    named = [index for index, role in columns.named.items() if role == "unit_id"]
    repeating = [index for index in columns.with_role("unit_id") if not columns.differs_in_each_row(index)]
    index = next(iter(named + repeating), None)
    if index is None:
        return np.zeros(len(columns.table), int), None
    columns.used[index] = "system"
    columns.mark(
        index,
        np.array(list(map(cells.is_blank, columns.table.distinct(index)[1]))),
        Fault("missing.", "Name the system."),
    )
    return columns.levels(index), index


def _watched(columns: Columns, systems: Array, ages: Array) -> tuple[Array, Array]:
    """From which age each system was watched, and for how long. With start and stop ages there can be gaps."""
    entry = columns.find("entered", "interval")
    if entry is None:
        return np.zeros(systems.max() + 1), _latest(systems, ages)
    starts = columns.numbers(entry, "entered", timed=True)
    for row in np.flatnonzero(~(starts <= ages))[:20]:
        columns.faults.setdefault(
            Place("entered", int(row)), Fault("missing, or after the row's time.", "Correct either.")
        )
    first = -_latest(systems, -starts)
    has_one_entry = (starts == first[systems]).all()
    return first, _latest(systems, ages) - first if has_one_entry else np.bincount(systems, ages - starts)


def _as_ages(columns: Columns, age: int, systems: Array, times: Array) -> Array:
    """The times between a system's failures add up to its age."""
    if not names_gaps(columns.labels[age]):
        return times
    columns.table.remarks.append("each time is that since the row before")
    return floats(pd.Series(times).groupby(systems).cumsum())


def _end_as_told(columns: Columns, last_repairs: Array) -> float | None:
    """The age that the systems with no row for their end have reached."""
    end = columns.answers.take_amount("end_time", "a time")
    if end is not None and end < last_repairs.max():
        cause = f"end_time is {given(end)}, but there is a repair at {given(last_repairs.max())}."
        raise DataError(cause, "end_time", "Give the age that the systems have reached.")
    if end is not None:
        columns.table.remarks.append(f"a system with no end was watched up to {given(end)}")
    return end


def _no_end(columns: Columns, age: int, system: int | None, row: int) -> Unsettled:
    name = "The system" if system is None else f"System {cells.text_of(columns.table.columns[system][row])!r}"
    ends = [end for end in times_beside(columns) if end >= np.nanmax(columns.values(age))]
    return ask(
        f"{name} has no row for the end of its record, so its time since the last repair is unknown. "
        "Add that row, or give the age that all such systems reached.",
        Topic.END_TIME,
        "…",
        choices=[
            *(columns.possible_statuses() if status_column(columns) is None else ()),
            columns.as_role(age, "cumulative_time", "It was watched only up to its last repair"),
        ],
        likely=[Choice(f"Up to {given(end)}, which the file names", {"end_time": end}) for end in ends[:1]],
    )


def _are_looks(columns: Columns, systems: Array, ages: Array, status: Status) -> bool:
    """Units that are found sound again and again, and never go on after a failure, may not be repaired at all."""
    failed, is_last = status.failed, ages == _latest(systems, ages)[systems]
    if not failed.any() or not is_last[failed].all() or (failed | is_last).all() or columns.has("entered", "interval"):
        return False
    if status.marked("repair", "end").any() or columns.answers.take("replacement"):
        return False
    if columns.answers.take("failed_at") != "unknown":
        raise either(
            "No unit goes on after its failure, so the rows may be looks at units that are not repaired.",
            Choice("Each failure came since the look before", {"failed_at": "unknown"}),
            Choice("Failed units were repaired", {"replacement": True}),
        )
    return True


def _looks(systems: Array, ages: Array, failed: Array) -> Reading:
    rows = np.unique(systems, return_index=True)[1]
    found = {
        "time": _latest(systems, ages),
        "failed": np.bincount(systems, failed) > 0,
        "last_good": _latest(systems, np.where(failed, 0, ages)),
    }
    return Reading("a row for each look at a unit", LifeTest, found, rows)


def _require_one_system(columns: Columns, age: int, ages: Array, status: Status | None) -> None:
    if status is not None and status.marked("end").sum() > 1:
        named = (columns.as_role(other, "unit_id") for other in columns.with_role("unit_id", "", "label", "group"))
        raise columns.ask("The log has the ends of several systems, but no column is known to name them.", *named)
    if (np.diff(ages) < 0).any() and (possible := columns.possible_systems(ages)):
        cause = f"The times in {columns.labels[age]!r} start again, as those of several systems do."
        as_one = Choice("It is one system", {"ignore": [columns.labels[other] for other in possible]})
        raise offer(cause, *map(columns.as_systems, possible), as_one)


def _read(columns: Columns) -> Reading:
    age, index = _age_column(columns), status_column(columns)
    if age is None:
        raise columns.ask("No column is named for the age of a system at each repair.")
    (systems, system), ages = systems_of(columns), columns.numbers(age, "time", timed=True)
    for row in np.flatnonzero(~(ages >= 0))[:20]:
        columns.faults.setdefault(Place("time", int(row)), Fault("missing or negative.", "Enter the system's age."))
    ages, counted = _as_ages(columns, age, systems, np.fmax(ages, 0)), columns.find("failures", "failed")
    if index is not None:
        status = read_status(columns, index)
        repairs, ends = status.failed * counts(columns), _ends(status)
    elif counted is not None:
        repairs, ends = columns.numbers(counted, "failures"), np.ones(len(ages), bool)
    else:
        repairs, ends = counts(columns), np.zeros(len(ages), bool)
    is_clock = columns.role[age] == "cumulative_time"
    if system is not None and index is not None and _are_looks(columns, systems, ages, status):
        return _looks(systems, ages, status.failed)
    if system is None:
        _require_one_system(columns, age, ages, None if index is None else status)
    (first, watched), last = _watched(columns, systems, ages), _latest(systems, ages)
    notes: tuple[Note, ...] = ()
    is_open = np.bincount(systems, ends & (ages == last[systems])) == 0
    if is_open.any() and (end := _end_as_told(columns, last[is_open])):
        watched, last = watched + np.where(is_open, end - last, 0), np.where(is_open, end, last)
    elif is_open.any():
        if not is_clock and not columns.faults and not columns.has("entered", "interval"):
            raise _no_end(columns, age, system, int(is_open[systems].argmax()))
        columns.table.remarks.append("a system with no end was watched until its last failure")
        notes += tuple(on_an_open_end(columns, age, last[is_open]))
    found = {"exposure": watched, "units": np.ones(len(watched)), "failures": np.bincount(systems, repairs)}
    is_last_word = is_open[systems] & (ages == last[systems])
    evidence = np.where(is_last_word, np.maximum(repairs - 1, 0), repairs)  # One that ends a watch shows no trend.
    notes += on_trend(ages, evidence, first[systems], last[systems]) if counted is None or index is not None else ()
    notes += (*on_the_clock(systems, ages, first, is_clock), *on_the_events(columns, systems, ages, repairs))
    rows = np.unique(systems, return_index=True)[1]
    kind = "a running clock" if is_clock else "a log of repairs"
    return Reading(kind, exposures, found, rows, notes=notes, repairs=repairs > 0)


REPAIRS = Layout(
    ("unit_id", "cumulative_time", "time", "failure_time", "entered", "status", "count", "failures"), _fits, _read
)
