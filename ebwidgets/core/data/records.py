"""A record for each failure or suspension."""

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.errors import DataError, Fault, Place
from ..basics.formats import counted
from ..basics.values import Call
from .base import Data, Groups, Records, SayReplaced, ages_unknown
from .checks import checking, flag, frozen


class LifeTest(Data):
    """One record for each failure or suspension, with a count of units that share it.

    Parameters
    ----------
    time : array_like
        The age at which the unit failed or left the test.
    failed : array_like of bool
        True (or 1) for a failure, False (or 0) for a suspension.
    count : array_like
        The number of units in each record.
    time_unit : str
        A label, shown with every figure.

    Examples
    --------
    >>> LifeTest([120, 800], [True, False], [1, 5])
    <LifeTest: 6 units, 1 failure, 4,120 h on test>
    """

    time: Array
    failed: Array
    count: Array

    def __init__(self, time: ArrayLike, failed: ArrayLike, count: ArrayLike = 1, *, time_unit: str = "h") -> None:
        with checking() as check:
            times = check.times("time", time)
            status = check.numbers("failed", failed, len(times))
            fault = Fault("{} is not a status.", "Use True for a failure and False for a suspension.")
            check.require((status == 0) | (status == 1), "failed", status, fault)
            counts = check.counts("count", count, len(times), least=1)
        self._freeze(
            time_unit,
            len(times),
            time=times,
            failed=frozen(status, bool),
            count=frozen(counts, np.int64),
            total_units=int(counts.sum()),
            total_failures=int(np.sum(counts * status)),
            total_time=float(np.sum(times * counts)),
        )

    @staticmethod
    def type_ii(times: ArrayLike, units: int, *, replacement: bool = False, time_unit: str = "h") -> "LifeTest":
        """A test of `units` units that stopped at the last of the failure `times`.

        >>> LifeTest.type_ii([100, 300], 5).total_time
        1300.0
        """
        return TypeIITest(times, units, replacement=replacement, time_unit=time_unit)

    def _call(self) -> Call:
        arguments = {**self._columns(), "time_unit": self.time_unit}
        return Call(type(self).__name__, arguments)

    def _columns(self) -> dict[str, Array]:
        return {"time": self.time, "failed": self.failed, "count": self.count}

    def _groups(self) -> Groups:
        time, failed, count = self._records()
        return Groups(time, count, count * failed)

    def _records(self) -> Records:
        return Records(self.time, self.failed, self.count)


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

    def _records(self) -> Records:
        if self.replacement:
            raise ages_unknown()
        return super()._records()
