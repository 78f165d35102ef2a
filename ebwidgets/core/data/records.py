"""A record for each failure or suspension."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.errors import DataError, EstimationError, Fault, Place
from ..basics.formats import counted
from ..basics.values import Call
from .base import Data, Groups, Records, SayReplaced, ages_unknown
from .checks import Checks, checking, flag, frozen

OptionalTimes: TypeAlias = ArrayLike | Sequence[float | None] | None


class LifeTest(Data):
    """One record for each failure or suspension, with a count of units that share it.

    Parameters
    ----------
    time : array_like
        The age at which the unit failed, was found failed, or left the test.
    failed : array_like of bool
        True (or 1) for a failure, False (or 0) for a suspension.
    count : array_like
        The number of units in each record.
    last_good : array_like, optional
        For a failure between inspections, the age at which it was last seen working: 0 if it was found failed at the
        first. None, or the same as `time`, is an exact failure. It is ignored for a suspension.
    entered : array_like, optional
        The age from which the unit was watched, if a failure before that would have kept it out of the data.
    time_unit : str
        A label, shown with every figure.

    Examples
    --------
    >>> LifeTest([120, 800], [True, False], [1, 5])
    <LifeTest: 6 units, 1 failure, 4,120 h on test>
    >>> LifeTest([500, 1000], [True, False], [2, 30], last_good=[168, None])
    <LifeTest: 32 units, 2 failures, 30,336 h on test>
    """

    time: Array
    failed: Array
    count: Array
    last_good: Array | None
    """NaN but for failures between inspections. None if there are none."""
    entered: Array | None
    """None if every unit was watched from new."""

    def __init__(
        self,
        time: ArrayLike,
        failed: ArrayLike,
        count: ArrayLike = 1,
        *,
        last_good: OptionalTimes = None,
        entered: OptionalTimes = None,
        time_unit: str = "h",
    ) -> None:
        with checking() as check:
            times = check.times("time", time)
            status = check.numbers("failed", failed, len(times))
            fault = Fault("{} is not a status.", "Use True for a failure and False for a suspension.")
            check.require((status == 0) | (status == 1), "failed", status, fault)
            counts = check.counts("count", count, len(times), least=1)
            last_seen = _checked_last_good(check, last_good, times, status == 1)
            entries = _checked_entered(check, entered, times)
        self._freeze(
            time_unit,
            len(times),
            time=times,
            failed=frozen(status, bool),
            count=frozen(counts, np.int64),
            last_good=last_seen,
            entered=entries,
            total_units=int(counts.sum()),
            total_failures=int(np.sum(counts * status)),
        )
        records = LifeTest._records(self)
        self._set(total_time=float(np.sum((records.last_good - records.entered) * counts)))

    @staticmethod
    def type_ii(times: ArrayLike, units: int, *, replacement: bool = False, time_unit: str = "h") -> "LifeTest":
        """A test of `units` units that stopped at the last of the failure `times`.

        >>> LifeTest.type_ii([100, 300], 5).total_time
        1300.0
        """
        return TypeIITest(times, units, replacement=replacement, time_unit=time_unit)

    def _call(self) -> Call:
        arguments: dict[str, object] = {**self._columns(), "time_unit": self.time_unit}
        if self.last_good is not None:
            arguments["last_good"] = [None if math.isnan(age) else age for age in self.last_good.tolist()]
        return Call(type(self).__name__, arguments)

    def _columns(self) -> dict[str, Array]:
        optional = {name: x for name, x in (("last_good", self.last_good), ("entered", self.entered)) if x is not None}
        return {"time": self.time, "failed": self.failed, "count": self.count, **optional}

    def _groups(self) -> Groups:
        if self.entered is not None:
            row = int(np.flatnonzero(self.entered)[0])
            cause = f"Row {row + 1} was not watched from new, and the pass/fail model cannot allow for that."
            raise EstimationError(cause, Place("entered", row), "Use a life model.")
        records = self._records()
        return Groups(records.time, records.count, records.count * records.failed)

    @property
    def _has_records(self) -> bool:
        return True

    def _records(self) -> Records:
        records = Records.exact(self.time, self.failed, self.count)
        if self.entered is not None:
            records = replace(records, entered=self.entered)
        if self.last_good is None:
            return records
        # A unit was working when it entered, whenever it was last looked at.
        return replace(records, last_good=np.maximum(np.fmin(self.last_good, self.time), records.entered))


def _checked_last_good(check: Checks, last_good: OptionalTimes, time: Array, failed: Array) -> Array | None:
    if last_good is None:
        return None
    ages = np.where(failed, check.times("last_good", last_good, len(time), optional=True), np.nan)
    fault = Fault("{} is after the time at which the unit was found failed.", "Correct one of the two.")
    check.require(~(ages > time), "last_good", ages, fault)
    return frozen(np.where(ages < time, ages, np.nan), float) if (ages < time).any() else None


def _checked_entered(check: Checks, entered: OptionalTimes, time: Array) -> Array | None:
    if entered is None:
        return None
    ages = np.nan_to_num(check.times("entered", entered, len(time), optional=True))
    fault = Fault("{} is after the unit's last time.", "Count both as ages, from when the unit was new.")
    check.require(~(ages > time), "entered", ages, fault)
    return frozen(ages, float) if ages.any() else None


class TypeIITest(LifeTest):
    """What `LifeTest.type_ii` makes."""

    _stopped_at_failure = True
    replacement: bool

    def __init__(self, times: ArrayLike, units: int, *, replacement: bool = False, time_unit: str = "h") -> None:
        replacement = flag("replacement", replacement)
        with checking() as check:
            failures = check.times("time", times)
            units = check.unit_count(units)
            if not replacement and 0 < units < len(failures):
                check.faults[Place("units")] = Fault(
                    f"There are {len(failures)} failures but only {counted(units, 'unit')}.",
                    SayReplaced("Correct the units, or say that failed units were replaced."),
                )
        if not len(failures):
            raise DataError("A type-II test stops at a failure.", cure="Enter at least one failure time.")
        end, running = failures.max(), units if replacement else units - len(failures)
        rows = slice(len(failures) + (running > 0))
        failed = np.append(np.ones(len(failures)), 0)
        count = np.where(failed, 1, running)
        super().__init__(np.append(failures, end)[rows], failed[rows], count[rows], time_unit=time_unit)
        total_time = float(units * end) if replacement else self.total_time
        self._set(replacement=replacement, total_units=units, total_time=total_time)

    def _call(self) -> Call:
        arguments = {
            "times": self.time[self.failed],
            "units": self.total_units,
            "replacement": self.replacement,
            "time_unit": self.time_unit,
        }
        return Call("LifeTest.type_ii", arguments)

    @property
    def _has_records(self) -> bool:
        return not self.replacement

    def _records(self) -> Records:
        if self.replacement:
            raise ages_unknown()
        return super()._records()
