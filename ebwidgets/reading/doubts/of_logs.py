"""What a log of repairs can say against one constant rate, and against ages that run from 0."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...core.basics.arrays import Array
from ...core.basics.formats import given
from ...core.basics.notes import Note
from ..columns import Columns
from ..vocabulary import folded

_TREND_SCORE = 1.96
"""Laplace's statistic beyond which a rate is said to change: 5%, two-sided."""
_START = re.compile(r"start|begin|entry|install|commission|bought|purchase|acquired|received|first read|opening")
_FALLING = Note(
    "reading",
    "The times were read as ages since new, but fall from one row of a system to the next. "
    "Check that they are not the times between rows, and that no meter started again.",
)
_LATE_START = Note("reading", "The watch was taken to start at 0, long before the first row. Check that the meter did.")


def on_trend(ages: Array, repairs: Array, first: Array, last: Array) -> tuple[Note, ...]:
    """Laplace's test. Under a constant rate, repairs are spread evenly over each watch, from `first` to `last`."""
    spread = np.sqrt(repairs @ (last - first) ** 2 / 12)
    score = repairs @ (ages - (first + last) / 2) / spread if repairs.sum() >= 4 and spread > 0 else 0.0
    if not abs(score) > _TREND_SCORE:
        return ()
    text = (
        f"The repairs come {'more' if score > 0 else 'less'} often as the systems age (Laplace's test, p < 0.05). "
        "A constant rate is only their average so far."
    )
    return (Note("model-misfit", text),)


def on_the_clock(systems: Array, ages: Array, first: Array, is_running: bool) -> Iterator[Note]:
    steps = pd.Series(ages).groupby(systems).diff()
    if (steps < 0).any() and (is_running or (steps > 0).any()):  # A log can have its newest row first.
        yield _FALLING
    if len(ages) > 2 and not first.any() and ages.min() > 0.75 * ages.max():
        yield _LATE_START


def on_an_open_end(columns: Columns, age: int, last_rows: Array) -> Iterator[Note]:
    """A log that is not headed as a running clock has seldom been closed at a failure."""
    if age in columns.named:
        yield Note(
            "reading",
            f"The watch was read as ending at the last row, at {given(last_rows.max())}. "
            "If the system ran on, give the end time.",
        )


def on_the_events(columns: Columns, systems: Array, ages: Array, repairs: Array) -> Iterator[Note]:
    is_again = pd.DataFrame({"system": systems, "age": ages, "failed": repairs > 0}).duplicated().to_numpy()
    for row in np.flatnonzero(is_again & (repairs > 0))[:1]:
        yield Note("reading", f"Row {row + 1} was read as one more failure, but has the system and the age of another.")
    yield from _serial_numbers(columns)
    yield from _late_starts(columns, ages, repairs)


def _serial_numbers(columns: Columns) -> Iterator[Note]:
    """Parts that each have a name can be listed under the machine that they were in."""
    for index in columns.with_role("unit_id", "") if "unit_id" not in columns.options.columns else ():
        label = columns.labels[index]
        if columns.differs_in_each_row(index) and re.search(r"serial|\bs/?n\b", folded(label)):
            yield Note("reading", f"The rows were read as events of a few systems, but each has its own “{label}”.")


def _late_starts(columns: Columns, ages: Array, repairs: Array) -> Iterator[Note]:
    if columns.status is None or "entered" in columns.used.values():
        return
    is_a_start = columns.rows_whose_code(columns.status, _START.match)
    for row in np.flatnonzero(is_a_start & (ages > 0) & (repairs == 0))[:1]:
        age = given(ages[row])
        yield Note("reading", f"Each watch was read as starting at 0, but row {row + 1} starts one at {age}.")
