"""One batch that is looked at again and again. Each row is a read-out, with the failures found since the last one.

Where the times start again, another batch begins.
"""

import re
from collections.abc import Iterator

import numpy as np

from ...core.basics.arrays import Array
from ...core.basics.errors import DataError, Fault, Place
from ...core.data.records import LifeTest
from ..columns import Columns
from ..doubts.signs import lose_a_few
from ..header_wording import names_a_running_total
from ..questions import Choice, Doubt, Topic, ask, offer
from ..status import status_column
from ..vocabulary import folded, spaced
from .layout import Layout, Reading, on_counting_again, time_column

_OF_ONE_BATCH = re.compile(r"^new(ly)? |\bcumulative\b")
"""Only failures of the same units can be new, or be added up."""


def _failure_column(columns: Columns) -> int | None:
    return columns.find("failures", "failed", "cumulative_failures")


def _survivor_column(columns: Columns) -> int | None:
    """One headed "still working" is a count of them only if it falls."""
    falling = [index for index in columns.with_role("censored") if np.ptp(columns.values(index)) > 0]
    return columns.find("survivors") if columns.has("survivors") else next(iter(falling), None)


def _batches(times: Array) -> list[Array]:
    return np.split(np.arange(len(times)), np.flatnonzero(np.diff(times) <= 0) + 1)


def _never_rises(times: Array) -> bool:
    return len(times) > 1 and len(_batches(times)) == len(times)


def _follow_on(times: Array, units: Array, failures: Array) -> bool:
    """Whether each row starts with the survivors of the one before."""
    later = np.flatnonzero(np.diff(times) > 0)
    return len(later) >= len(times) / 2 and bool((units[later + 1] == units[later] - failures[later]).all())


def dwindles(columns: Columns, index: int, times: Array) -> bool:
    """Whether a column can count the units of one batch that still work."""
    return bool((np.diff(times) > 0).all() and (np.diff(columns.values(index)) <= 0).all())


def _fits(columns: Columns) -> bool:
    time, failures = time_column(columns), _failure_column(columns)
    if time is None or status_column(columns) is not None:
        return False
    if failures is None and not columns.has("units", "count") and (survivors := _survivor_column(columns)) is not None:
        return dwindles(columns, survivors, columns.values(time))
    is_told = columns.options.units is not None or "cumulative_failures" in columns.named.values()
    if not is_told and columns.has("cumulative_failures") and _never_rises(columns.values(time)):
        own = columns.with_role("cumulative_failures")[0]  # Each row's own, up to its age.
        columns.role[own] = columns.guessed[own] = "failures"
    if columns.options.units is not None or columns.has("at_risk", "cumulative_failures"):
        return failures is not None
    sizes = columns.find("units", "count")
    are_separate = sizes in columns.named or columns.options.failed_at or columns.options.replacement
    if failures is None or are_separate or len(columns.table) < 2:
        return False
    times, found = columns.values(time), columns.values(failures)
    is_of_one_batch = _OF_ONE_BATCH.search(spaced(columns.labels[failures])) and (np.diff(times) > 0).all()
    says_so = columns.role[time] == "read_out" or bool(
        is_of_one_batch and columns.role[time] == "time" and sizes is None
    )
    if sizes is None:
        return says_so and not columns.has("survivors", "censored")
    units = columns.values(sizes)
    # With no failures before the last row, equal sizes are weak evidence. Only a widget asks on that.
    is_telling = says_so or found[:-1].any() or (columns.options.asks_always and len(times) > 2)
    if not np.isfinite(units[0]):
        return False
    if (is_telling and _follow_on(times, units, found)) or (
        says_so and lose_a_few(units, np.diff(times) > 0, least_kept=0.9)
    ):
        one_batch = Choice("The same units, looked at again and again", {"units": int(units[0])})
        separate = columns.as_role(sizes, "units", "A separate group in each row")
        raise offer("The rows may be read-outs of one batch, or separate groups.", one_batch, separate)
    return False


def _at_risk(columns: Columns, failures: Array, batches: list[Array]) -> Array:
    """The units that were working at the start of each row's interval."""
    index, told = columns.find("at_risk", "units", "count"), columns.answers.take_amount("units", "a count")
    if index is None and told is None:
        raise _how_many()
    stated = np.full(len(failures), told) if index is None else columns.numbers(index, "units")
    says_remaining = index is not None and "remain" in folded(columns.labels[index])
    if says_remaining and failures[1:].any() and (-np.diff(stated) == failures[1:]).all():
        stated = stated + failures  # Each row has those that were left after its own failures.
    if told not in (None, stated[0], sum(stated[rows[0]] for rows in batches)):
        raise DataError(f"units is {told:g}, but the table starts with {stated[0]:g}.", "units", "Correct either.")
    at_risk, withdrawn = stated.copy(), columns.find("survivors")
    leaving = failures if index is not None or withdrawn is None else failures + columns.numbers(withdrawn, "withdrawn")
    for rows in batches:
        if (stated[rows] == stated[rows[0]]).all():  # The size of the batch, repeated.
            at_risk[rows] -= np.cumsum(leaving[rows]) - leaving[rows]
    return at_risk


def _from_survivors(columns: Columns, times: Array) -> tuple[Array, Array]:
    """The failures and the units at risk, where each row says only how many still work."""
    index = _survivor_column(columns)
    assert index is not None
    working = columns.numbers(index, "survivors")
    told = columns.answers.take_amount("units", "a count")
    if told is None and times[0] > 0:
        raise _how_many()
    at_risk = np.append(working[0] if told is None else told, working[:-1])
    return at_risk - working, at_risk


def _on_running_totals(columns: Columns, index: int, failures: Array, batches: list[Array]) -> Iterator[Doubt]:
    """Counts that never fall may include those before them, unless the units at risk fall by each."""
    label, sizes = columns.labels[index], columns.read_as("units")
    is_named_as_new = columns.named.get(index) == "failures" and (
        columns.header(index).role or columns.options.asks_always
    )
    is_known = is_named_as_new or re.search(r"\b(new|newly|since|interval)\b", spaced(label))
    if is_known or (failures != columns.values(index)).any():
        return
    are_counted_off = sizes is not None and any(np.ptp(columns.values(sizes)[rows]) for rows in batches)
    never_fall = all((np.diff(failures[rows]) >= 0).all() for rows in batches)
    if never_fall and not are_counted_off and any(failures[rows[:-1]].any() for rows in batches):
        choices = (columns.as_role(index, "cumulative_failures"), columns.as_role(index, "failures", "Each is new"))
        yield Doubt(f"“{label}” was read as new failures at each look, but may be those so far.", choices)


def _how_many() -> DataError:
    return ask("These are read-outs of one batch. How many units did it start with?", Topic.UNITS, "…")


def _read(columns: Columns) -> Reading:
    time, index = time_column(columns), _failure_column(columns)
    assert time is not None
    times = columns.numbers(time, "time", timed=True)
    for row in np.flatnonzero(np.isnan(times))[:20]:
        columns.faults.setdefault(Place("time", int(row)), Fault("missing.", "Enter the time of the read-out."))
    batches, before, leaving = _batches(times), np.zeros(len(times)), np.zeros(len(times))
    if columns.options.units is not None and _never_rises(times):
        cause = f"units is for read-outs of one batch, but the times in {columns.labels[time]!r} do not rise."
        raise DataError(cause, "units", "Give each row the time since the start of the test.")
    if index is None:
        failures, at_risk = _from_survivors(columns, times)
    else:
        failures = columns.numbers(index, "failures")
        if columns.role[index] == "cumulative_failures" or names_a_running_total(columns.table.names[index]):
            failures = np.concatenate([np.diff(failures[rows], prepend=0) for rows in batches])
        at_risk = _at_risk(columns, failures, batches)
    for rows in batches:
        before[rows[1:]] = times[rows[:-1]]
        leaving[rows] = at_risk[rows] - failures[rows] - np.append(at_risk[rows[1:]], 0)
    for row in np.flatnonzero(leaving < 0)[:20]:
        fault = Fault("more units fail or go on than were at risk.", "Correct the units or the failures.")
        columns.faults.setdefault(Place("failures", int(row)), fault)
    columns.table.remarks.append(
        "each failure came since the read-out before" + (f", in {len(batches)} batches" if len(batches) > 1 else "")
    )
    rows = np.arange(len(times)).repeat(2)
    count = np.column_stack([failures, np.maximum(leaving, 0)]).ravel()
    found = {
        "time": times[rows],
        "failed": np.tile([True, False], len(times)),
        "count": count,
        "last_good": before[rows],
    }
    notes = on_counting_again(at_risk, failures) if len(batches) > 1 else ()
    in_doubt = () if index is None else tuple(_on_running_totals(columns, index, failures, batches))
    return Reading("read-outs of one batch", LifeTest, found, rows, notes=notes, doubts=in_doubt)


READ_OUTS = Layout(("time", "units", "count", "failures", "cumulative_failures", "survivors"), _fits, _read)
