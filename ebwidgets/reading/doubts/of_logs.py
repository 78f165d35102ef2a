"""What a log of repairs can say against one constant rate, and against ages that run from 0."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...core.basics.arrays import Array
from ...core.basics.formats import given
from ...core.basics.notes import Note
from .. import cells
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


def on_the_events(columns: Columns, systems: Array, ages: Array, repairs: Array) -> Iterator[Note]:
    is_again = pd.DataFrame({"system": systems, "age": ages, "failed": repairs > 0}).duplicated().to_numpy()
    for row in np.flatnonzero(is_again & (repairs > 0))[:1]:
        yield Note("reading", f"Row {row + 1} was read as one more failure, but has the system and the age of another.")
    for index in columns.with_role("unit_id", "") if not columns.options.columns.get("unit_id") else ():
        if re.search(r"serial|\bs/?n\b", folded(columns.labels[index])) and columns.levels(index).max() + 1 == len(
            ages
        ):
            yield Note(
                "reading",
                f"The rows were read as events of a few systems, but each has its own “{columns.labels[index]}”.",
            )
    if columns.status is not None and "entered" not in columns.used.values():
        positions, found = columns.table.distinct(columns.status)
        is_a_start = np.array([bool(_START.match(cells.code(cell))) for cell in found])[positions]
        for row in np.flatnonzero(is_a_start & (ages > 0) & (repairs == 0))[:1]:
            yield Note(
                "reading", f"Each watch was read as starting at 0, but row {row + 1} starts one at {given(ages[row])}."
            )
