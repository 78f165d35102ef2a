"""Times that were read as they stand, although lives seldom look so."""

from collections.abc import Iterator

import numpy as np

from ...core.basics.arrays import Array
from ...core.basics.formats import given
from ..columns import Columns
from ..questions import Doubt

_WHOLE_UNITS = {"cycles", "operations", "revolutions", "flights", "pages", "rounds", "strokes"}


def of_lives(columns: Columns, time: int, times: Array, failed: Array) -> Iterator[Doubt]:
    label, known = columns.labels[time], np.isfinite(times)
    times, failed = times[known], failed[known]
    if len(times) < 3:
        return
    if failed.sum() > 1 and 0.9 * times.max() < times.min() and np.ptp(times[failed]) > 0:
        yield Doubt(
            f"The times in “{label}” lie as close together as dates or meter readings do. Check that they start at 0."
        )
    if columns.units & _WHOLE_UNITS and not columns.options.time_unit and (times % 1).any():
        example = given(times[times % 1 > 0][0])
        yield Doubt(f"“{label}” has fractions, such as {example}. Check that it is not in thousands or millions.")
    if columns.status is None and not columns.has("last_good"):
        yield from of_a_list(label, times)
        if failed.all() and _is_the_end_of_a_test(columns, times):
            yield Doubt(f"{given(times.max())} in “{label}” was read as a failure, but may be where the test ended.")


def of_a_list(label: str, times: Array) -> Iterator[Doubt]:
    """Of times with no status beside them, where any number passes for a unit."""
    if np.sum(times == 0) > 1:
        yield Doubt(f"Each 0 in “{label}” was read as a time, but may stand for none, or the column may count units.")
    others = times[:-1]
    if len(others) > 2 and np.ptp(others) and np.isclose(times[-1], (others.sum(), others.mean()), rtol=1e-4).any():
        yield Doubt(f"The last time in “{label}” was read as a unit's, but is the sum or the mean of the others.")


def _is_the_end_of_a_test(columns: Columns, times: Array) -> bool:
    """The longest time is a constant of the table, or is round and repeated, or is the only one that is round."""
    longest = times.max()
    others = (index for index in columns.role if index not in columns.used and columns.is_numeric(index))
    if any((columns.values(index) == longest).all() for index in others):
        return True
    digits = f"{longest:.0f}"
    is_round = longest >= 100 and (len(digits.rstrip("0")) <= len(digits) // 2 or set(digits) == {"9"})
    is_repeated = 1 < np.sum(times == longest) < len(times)
    return bool(is_round and (is_repeated or (longest >= 1e5 and np.mean(times % 1000 == 0) <= 0.5)))
