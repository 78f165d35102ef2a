"""What a layout declares, and what several of them share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...core.basics.arrays import Array, floats
from ...core.basics.errors import Fault, Place
from ...core.basics.notes import Note
from ...core.data.base import Data
from ...core.data.groups import GroupedTest
from ..columns import Columns
from ..questions import Doubt, lacking_a_layout, offer
from ..vocabulary import STATUS_WORDS, folded


@dataclass(frozen=True)
class Reading:
    """A table's numbers, on their way to being data."""

    kind: str
    """In words."""
    make: Callable[..., Data]
    """It takes the `columns` by their names, and `time_unit`."""
    columns: Mapping[str, Array] = field(default_factory=dict)
    """With an entry for each row of the data. Empty if the data have no such rows."""
    rows: Array | None = None
    """The table's row that each comes from, unless they are the table's own."""
    asks_about_the_rest: bool = True
    """False for the layouts that have always been read with unknown columns beside them, and so only get a note."""
    notes: tuple[Note, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    """More arguments for `make`."""
    doubts: tuple[Doubt, ...] = ()
    repairs: Array | None = None
    """For a log, whose rows are added up: which of them were read as failures."""


class Layout(NamedTuple):
    roles: tuple[str, ...]
    """Those that it reads, of the ones that a user can give. Any layout can have a stress."""
    fits: Callable[[Columns], bool]
    """The evidence for it, in the headers and the cells. It asks if that is in doubt."""
    read: Callable[[Columns], Reading]


def time_column(columns: Columns) -> int | None:
    """The one that holds each row's own time."""
    return columns.find("time", "read_out", "until", "duration", "failure_time", "suspension_time")


def counts(columns: Columns, name: str = "count") -> Array:
    """1 for each row, if no column says."""
    index = columns.find("count", "units")
    if index is None:
        return np.ones(len(columns.table))
    if index not in columns.named and len(columns.codes(index)) > 1 and np.isnan(columns.values(index)).all():
        cause = f"Column {columns.labels[index]!r} has no plain number. If it counts units, correct it."
        raise offer(cause, columns.left_out(index, "It counts no units"))
    found = columns.numbers(index, name)
    fewest_to_doubt = 3 if folded(columns.labels[index]) in ("number", "n") else 6
    if name == "count" and index not in columns.named and len(found) >= fewest_to_doubt and (np.diff(found) == 1).all():
        cause = f"Column {columns.labels[index]!r} may count units or only number the rows."
        raise columns.ask(cause, columns.as_role(index, "count"), columns.left_out(index))
    return found


def since_new(columns: Columns, readings: Array) -> Array:
    """A part's age is the difference of two readings of the meter of the machine that it was in."""
    index = columns.find("start_meter")
    if index is None:
        return readings
    when_new = columns.numbers(index, "start_meter", timed=True)
    for row in np.flatnonzero(np.isnan(when_new) | (when_new > readings))[:20]:
        fault = Fault("missing, or above the row's last reading.", "Correct either.")
        columns.faults.setdefault(Place("start_meter", int(row)), fault)
    return floats(np.maximum(readings - np.nan_to_num(when_new), 0))


def is_replaced(columns: Columns) -> bool:
    stated, told = columns.setting("replacement"), columns.answers.take("replacement")
    return STATUS_WORDS.get(stated or "") == "yes" if told is None else told


def exposures(exposure: Array, units: Array, failures: Array, time_unit: str) -> GroupedTest:
    """`exposure` is the total of each row's units, whose failures were repaired or replaced."""
    return GroupedTest(exposure / np.maximum(units, 1), units, failures, replacement=True, time_unit=time_unit)


def rows_follow_on(units: Array, failures: Array) -> bool:
    """Whether some units failed, and each row starts with the survivors of the one before."""
    return bool(failures[:-1].any() and (units[1:] == (units - failures)[:-1]).all())


def on_counting_again(units: Array, failures: Array) -> tuple[Note, ...]:
    """For rows that were read as separate groups."""
    text = (
        "Each row has as many units as survived the row before. If they are the same units, they were counted again. "
        "With times since the start, and the number of units, they are read as one batch."
    )
    return (Note("reading", text),) if rows_follow_on(units, failures) else ()


def require_no_hidden_failures(columns: Columns, units: Array) -> None:
    """Before all units are taken to have survived, or to have failed."""
    for index in columns.with_role("", "share", "label", "remark"):
        role, codes = columns.role[index], columns.codes(index)
        are_counts = not role and codes and all(code.isdecimal() and float(code) <= np.max(units) for code in codes)
        is_a_verdict = columns.says_yes_or_no(index) and columns.header(index).guess in ("failed", "failures", "status")
        if role == "share" or are_counts or is_a_verdict or codes & (set(STATUS_WORDS) - {"0", "1", "ok", *"cjnpty"}):
            held = "failures" if are_counts and np.max(units) > 1 else "status"
            choices = [columns.as_role(index, held, f"It holds the {held}")] * (role != "share")
            choices += [columns.as_survivors(index)] * (held == "failures")
            could_be_all = are_counts and columns.has("survivors") and (columns.values(index) >= units).all()
            choices += [columns.as_role(index, "units")] * bool(could_be_all)
            cause = f"No column is named for failures, but {columns.labels[index]!r} may hold them."
            raise lacking_a_layout(columns.ask(cause, *choices, columns.left_out(index)))
