"""Groups of units, each tested for a set time."""

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.errors import Cure, EstimationError, Fault
from ..basics.values import Call
from .base import Data, Groups, Records, SayReplaced, ages_unknown
from .checks import checking, flag, frozen


class GroupedTest(Data):
    """Groups of units, each tested for a set time, with the number that failed.

    Parameters
    ----------
    time, units, failures : array_like
        One entry for each group. A single count stands for every group.
    replacement : bool
        Whether failed units were replaced or repaired. If not, their time is unknown and counts as 0.
    time_unit : str
        A label, shown with every figure.

    Examples
    --------
    >>> GroupedTest([500, 1000], [3, 4], [0, 1])
    <GroupedTest: 7 units, 1 failure, 4,500 h on test>
    """

    time: Array
    units: Array
    failures: Array
    replacement: bool

    def __init__(
        self,
        time: ArrayLike,
        units: ArrayLike,
        failures: ArrayLike = 0,
        *,
        replacement: bool = False,
        time_unit: str = "h",
    ) -> None:
        replacement = flag("replacement", replacement)
        with checking() as check:
            times = check.times("time", time, zero=False)
            tested = check.counts("units", units, len(times), least=1)
            failed = check.counts("failures", failures, len(times), least=0)
            fault = Fault(
                "{} failures are more than the units.",
                SayReplaced("Correct one, or say that failed units were replaced."),
            )
            check.require(replacement | ~(failed > tested), "failures", failed, fault)
        self._freeze(
            time_unit,
            len(times),
            time=times,
            units=frozen(tested, np.int64),
            failures=frozen(failed, np.int64),
            replacement=replacement,
            total_units=int(tested.sum()),
            total_failures=int(failed.sum()),
            total_time=float(np.sum(times * (tested if replacement else tested - failed))),
        )

    def _call(self) -> Call:
        arguments = {**self._columns(), "replacement": self.replacement, "time_unit": self.time_unit}
        return Call(type(self).__name__, arguments)

    def _columns(self) -> dict[str, Array]:
        return {"time": self.time, "units": self.units, "failures": self.failures}

    def _groups(self) -> Groups:
        if self.replacement and self.total_failures:
            raise ages_unknown()
        return Groups(self.time, self.units, self.failures)

    def _records(self) -> Records:
        if self.total_failures:
            raise EstimationError(
                f"Row {np.flatnonzero(self.failures)[0] + 1} counts failures but not when they came, and this model "
                "needs their times.",
                cure=Cure(
                    "Enter the data per unit, or use the exponential model.",
                    "Enter the data per unit (LifeTest), or use the exponential model.",
                ),
            )
        return Records(self.time, np.zeros(len(self.time), bool), self.units)
