"""What else a column can hold, that was read as the number of units in each record."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from ...core.basics.arrays import Array
from ..columns import Columns
from ..header_wording import names_demands
from ..layouts.layout import rows_follow_on
from ..questions import Doubt
from ..vocabulary import spaced

_MAY_BE_MEASURED = re.compile(r"weight|freq|(n|parts|pieces)$")
_FEW, _MANY = 3, 100


def of_counts(columns: Columns, time: int, found: Mapping[str, Array]) -> Iterator[Doubt]:
    sizes, count, failed = columns.read_as("count"), found["count"], found["failed"]
    if sizes is None or count.max() == 1:
        return
    label = columns.labels[sizes]
    if columns.named.get(sizes) != "count" and (other := _other_meaning(columns, sizes, count, failed)):
        yield Doubt(
            f"“{label}” was read as the number of units in each row, but may be {other}.",
            (columns.as_role(sizes, "count", "Each row stands for that many"), columns.left_out(sizes)),
        )
    if columns.role[time] == "exposure" and time not in columns.named:
        yield Doubt(f"“{columns.labels[time]}” was read as the time of each unit, but may be the total of its row.")
    if _are_one_batch(found["time"], failed, count):
        yield Doubt(f"“{label}” was added up, but each time has the survivors of the one before, as in one batch.")


def _other_meaning(columns: Columns, sizes: int, count: Array, failed: Array) -> str:
    """A weight or a frequency counts units in statistics, and elsewhere is measured. Shots or parts can be use."""
    label, is_told = columns.labels[sizes], sizes in columns.named
    if len(count) > 1 and count.min() == count.max() and failed.any():
        return "the size of the test"
    is_named_as_a_measure = _MAY_BE_MEASURED.match(spaced(label)) or names_demands(label)
    if not is_told and (count.min() > _MANY or (is_named_as_a_measure and count.min() > _FEW)):
        return "a measurement"
    if not is_told and len(count) > 2 and count[0] == 1 and columns.numbers_the_rows(sizes):
        return "the number of the row"
    names_each_unit = any(map(columns.differs_in_each_row, columns.with_role("unit_id")))
    if names_each_unit and count[failed].max(initial=0) > 1:
        return "of something else, since each row names one unit"
    return ""


def _are_one_batch(times: Array, failed: Array, count: Array) -> bool:
    looks, at = np.unique(times, return_inverse=True)
    return len(looks) > 2 and rows_follow_on(np.bincount(at, count), np.bincount(at, count * failed))
