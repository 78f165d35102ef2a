"""A step-stress test, with a row for each step or for each unit."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...core.basics.arrays import Array
from ...core.basics.errors import DataError, Fault, Place, faults_of, table_error
from ...core.basics.notes import Note
from ...core.data.base import Data, times_of
from ...core.data.records import LifeTest
from ...core.data.steps import StepStressTest
from .. import cells
from ..columns import Columns
from ..questions import Topic, offer
from ..status import status_column
from ..vocabulary import folded
from .layout import Reading
from .records import record_columns
from .stresses import STEPS_LAYOUT, STEPS_OR_NOT, step_columns, stress_settings

_PLAIN_STRESS = re.compile(
    r"(step )?stress( level)?|belastung|beanspruchung|应力(水平)?|"
    r"temp|temperature?|voltage|volts|load|spannung|last|温度|电压"
)
_OTHER_READING = Note(
    "reading",
    "The table was read as steps that each ended at a failure. "
    "If each unit stayed at one stress, read it with no steps.",
)


def has_steps(columns: Columns, stress: int) -> bool:
    """With no durations, units that can be a type-II step-stress test are taken for one, with a note."""
    told, status, time = columns.answers.take("steps"), status_column(columns), columns.find("time", "failure_time")
    if told is not None:
        return bool(told)
    if time is None or columns.setting("layout") or columns.has("last_good", "entered", "interval"):
        return False
    if columns.has("duration"):
        return True
    if status is None and not columns.suspended(time).any():
        # Failure times beside the units on test make a row for each step.
        return columns.role[time] == "failure_time" and columns.has("units", "count") and _has_one_size(columns)
    if not _can_be_type_ii(columns, stress):
        return False
    if columns.options.asks_always:
        cause = "These can be constant stresses, or steps that each ended at a failure."
        raise offer(cause, *STEPS_OR_NOT, topic=Topic.STEPS)
    return True


def _has_one_size(columns: Columns) -> bool:
    index = columns.with_role("units", "count")[0]
    return columns.role[index] == "units" or (len(columns.codes(index)) == 1 and columns.codes(index) != {"1"})


def _can_be_type_ii(columns: Columns, stress: int) -> bool:
    """Only a table that has always been read so: its stress has one of the plain headers."""
    if stress not in columns.named and not _PLAIN_STRESS.fullmatch(
        re.sub(r" ?[(\[].*", "", folded(columns.labels[stress]))
    ):
        return False
    trial = Columns(columns.table.copy(), columns.options)
    try:
        data = read_steps(trial, stress).make(time_unit="h")
    except DataError:
        return False
    assert isinstance(data, StepStressTest)
    return bool(data.use_stress < data.stress[0]) and len(data.stress) > 1


def read_steps(columns: Columns, stress: int) -> Reading:
    settings = stress_settings(columns, stress, "A step-stress table")
    levels, index = columns.numbers(stress, "stress"), columns.find("duration")
    lengths = None if index is None else columns.numbers(index, "duration", timed=True)
    only_counts_failures = columns.has("failures") and status_column(columns) is None
    if (only_counts_failures or columns.has("interval", "entered")) and not columns.has("failure_time"):
        raise DataError("A step-stress test needs each failure's time within its step.", cure=STEPS_LAYOUT)
    if (time := columns.find("time", "failure_time")) is None:
        raise columns.ask("A step-stress table needs the times of its failures.")
    if status_column(columns) is None and not columns.suspended(time).any():
        if (units := columns.setting("units", "count")) is None:
            raise columns.ask("A step-stress table needs a status for each unit, or the units on test.")
        lists = columns.lists(time, "failure_times")
        total: Any = cells.number(units).read(None)
        return Reading(
            "steps of stress", partial(StepStressTest, total, levels, lengths, lists, **settings), {}, None, False
        )
    make = partial(_stepped, levels, lengths, record_columns(columns, time), **settings)
    is_assumed = lengths is None and columns.options.steps is None
    columns.table.remarks += ["if each unit stayed at one stress instead, say that there are no steps"] * is_assumed
    notes = (*[_OTHER_READING] * is_assumed, *_on_missing_steps(columns))
    return Reading("a step-stress test", make, {}, None, False, notes)


def _on_missing_steps(columns: Columns) -> Iterator[Note]:
    """A step in which no unit ended has no row, and so its time is lost."""
    for index in step_columns(columns):
        numbers = columns.values(index)
        if columns.holds_counts(index) and len(np.unique(numbers[numbers > 0])) < numbers.max():
            said = f"“{columns.labels[index]}” skips a step, whose time was left out. Give it a row with a count of 0."
            yield Note("reading", said)


def _stepped(levels: Array, lengths: Array | None, records: dict[str, Array], **settings: Any) -> Data:
    time, failed, count = records.values()
    # A row with a count of 0 only names a step in which nothing failed.
    empty = count == 0
    checked = LifeTest(np.where(empty, 0, time), failed, np.where(empty, 1, count))
    count = np.where(empty, 0, checked.count)
    if np.isnan(levels).any():
        raise table_error(
            {Place("stress", int(np.isnan(levels).argmax())): Fault("missing.", "Enter it in every row.")}
        )
    steps, first, step = np.unique(levels, return_index=True, return_inverse=True)
    if len(steps) > 100 or count[failed].sum() > 1e6:
        raise DataError("A step-stress test can have up to 100 steps and a million failures.")
    if lengths is not None and len(odd := np.flatnonzero(lengths != lengths[first][step])):
        raise table_error(
            {Place("duration", int(odd[0])): Fault("missing, or not the same in every row of this step.")}
        )
    lists = [np.repeat(checked.time[rows], count[rows]) for rows in (failed & (step == i) for i in range(len(steps)))]
    try:
        data = StepStressTest(int(count.sum()), steps, None if lengths is None else lengths[first], lists, **settings)
    except DataError as error:
        latest = [int(np.argmax(np.where(failed & (step == i), time, -1))) for i in range(len(steps))]
        places = {
            Place(name, None if row is None else latest[row]): fault for (name, row), fault in faults_of(error).items()
        }
        raise table_error(places) if places else error from None
    at_end = (step == len(steps) - 1) & (np.isclose(time, data.duration[-1]) | np.isclose(time, times_of(data)[-1]))
    if len(early := np.flatnonzero(~failed & ~empty & ~at_end)):
        fault = Fault(
            "this unit left before the end of the last step.", "The step-stress model needs all to stay or fail."
        )
        raise table_error({Place("time", int(early[0])): fault})
    return data
