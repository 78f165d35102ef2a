"""Checks on the columns of a table of test data."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.errors import DataError, Fault, Place, table_error
from ..basics.formats import counted

_MOST_FAULTS = 50
_LARGEST_COUNT = 1e12
_TIME_RANGE = (1e-30, 1e30)
_MISSING = Fault("missing.", "Enter a value, or delete the row.")
NEGATIVE_TIME = Fault("{} is negative.", "Count time from the start of the test.")


class Checks:
    """Collects the faults of a table, so that all of them can be marked at once."""

    def __init__(self) -> None:
        self.faults: dict[Place, Fault] = {}

    def require(self, ok: Array, column: str, values: Array, fault: Fault) -> None:
        """Record `fault`, in which {} stands for the value, at each row that is not `ok`."""
        for row in np.flatnonzero(~ok)[:_MOST_FAULTS]:
            self.faults.setdefault(Place(column, int(row)), fault.about(f"{values[row]:.12g}"))

    def numbers(self, column: str, values: object, rows: int | None = None, *, optional: bool = False) -> Array:
        """A column of finite numbers. With `rows`, one number stands for that many. `optional` ones may be NaN."""
        if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
            raise DataError(f"{column} holds dates or durations.", cure="Give plain numbers, all in one time unit.")
        try:
            array = np.array(values, dtype=float)
        except (TypeError, ValueError, OverflowError):
            array = np.array([self._number(row, column, cell) for row, cell in enumerate(_cells(values))])
        if array.ndim == 0:
            array = np.full(1 if rows is None else rows, array)
        if array.ndim > 1:
            raise DataError(f"{column} must be a flat list of numbers, one for each row.")
        if rows is not None and len(array) != rows:
            raise DataError(
                f"{column} has {counted(len(array), 'value')} for {counted(rows, 'row')}.", cure="Give one a row."
            )
        self.require(optional | ~np.isnan(array), column, array, _MISSING)
        self.require(~np.isinf(array), column, array, Fault("{} is not finite.", "Enter a number."))
        array.flags.writeable = False
        return array

    def _number(self, row: int, column: str, cell: Any) -> float:
        try:
            return np.nan if cell is None else float(cell)
        except (TypeError, ValueError, OverflowError):
            self.faults[Place(column, row)] = Fault(f"{cell!r} is not a number.", "Enter one.")
            return np.nan

    def times(
        self, column: str, values: object, rows: int | None = None, *, zero: bool = True, optional: bool = False
    ) -> Array:
        array = self.numbers(column, values, rows, optional=optional)
        self.require(~(array < 0), column, array, NEGATIVE_TIME)
        self.require(zero | (array != 0), column, array, Fault("0 is no test.", "Enter a time above 0."))
        usable = (array == 0) | ~((array < _TIME_RANGE[0]) | (array > _TIME_RANGE[1]))
        self.require(usable, column, array, Fault("{} is outside 1e-30 to 1e30.", "Use another time unit."))
        return array

    def counts(self, column: str, values: ArrayLike, rows: int, least: int) -> Array:
        array = self.numbers(column, values, rows)
        ok = (array >= least) & (array == np.floor(array))
        self.require(ok, column, array, Fault("{} is not a count.", f"Enter a whole number, {least} or more."))
        self.require(array <= _LARGEST_COUNT, column, array, Fault("{} is too many.", "The most is 1e12."))
        return array

    def unit_count(self, units: int) -> int:
        """The number of units in a test, given once for the whole table."""
        own = Checks()
        count = own.counts("units", units, 1, least=1)
        for fault in own.faults.values():
            self.faults[Place("units")] = Fault(
                f"Units on test: {fault.cause}", "Enter a value." if fault == _MISSING else fault.cure
            )
        return 0 if own.faults else int(count[0])

    def raise_faults(self) -> None:
        if self.faults:
            raise table_error(self.faults)


def _cells(values: object) -> list[object]:
    return list(values) if np.iterable(values) and not isinstance(values, str) else [values]


@contextmanager
def checking() -> Iterator[Checks]:
    checks = Checks()
    yield checks
    checks.raise_faults()


def frozen(values: Array, dtype: type) -> Array:
    array: Array = values.astype(dtype)
    array.flags.writeable = False
    return array


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise DataError(f"{name} must be True or False, not {value!r}.")
    return bool(value)
