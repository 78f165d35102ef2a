"""Groups of units, each tested for a set time."""

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.errors import Fault, Place, table_error
from ..basics.values import Call
from .base import Data, Groups, Records, SayReplaced, ages_unknown
from .checks import checking, flag, frozen

FAILED_AT = ("start", "unknown")


class GroupedTest(Data):
    """Groups of units, each tested for a set time, with the number that failed.

    Parameters
    ----------
    time, units, failures : array_like
        One entry for each group. A single count stands for every group.
    replacement : bool
        Whether failed units were replaced or repaired.
    failed_at : {"start", "unknown"}
        When units that were not replaced failed. "unknown", at some time in their test, is the exact reading.
        "start" is Han's (2006) convention that they add no time, which errs toward a high rate. It applies only to
        exponential life and a known Weibull shape: other life models take the exact reading.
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
    failed_at: str

    def __init__(
        self,
        time: ArrayLike,
        units: ArrayLike,
        failures: ArrayLike = 0,
        *,
        replacement: bool = False,
        failed_at: str = "start",
        time_unit: str = "h",
    ) -> None:
        replacement = flag("replacement", replacement)
        if failed_at not in FAILED_AT:
            raise table_error(
                {Place("failed_at"): Fault(f"failed_at must be 'start' or 'unknown', not {failed_at!r}.")}
            )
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
            failed_at=failed_at,
            total_units=int(tested.sum()),
            total_failures=int(failed.sum()),
            total_time=float(np.sum(times * (tested if replacement else tested - failed))),
        )

    def _call(self) -> Call:
        arguments = {
            **self._columns(),
            "replacement": self.replacement,
            "failed_at": self.failed_at,
            "time_unit": self.time_unit,
        }
        return Call(type(self).__name__, arguments)

    def _columns(self) -> dict[str, Array]:
        return {"time": self.time, "units": self.units, "failures": self.failures}

    def _groups(self) -> Groups:
        if self.replacement and self.total_failures:
            raise ages_unknown()
        return Groups(self.time, self.units, self.failures)

    @property
    def _has_records(self) -> bool:
        return not (self.replacement and self.total_failures)

    def _records(self) -> Records:
        """The exact reading: each group's survivors, and its failures, which were last seen working at time 0."""
        time, units, failures = self._groups()
        survivors = Records.exact(time, np.zeros(len(time), bool), units - failures)
        found_failed = Records(time, np.ones(len(time), bool), failures, np.zeros(len(time)), survivors.entered)
        both = survivors + found_failed
        return Records(*(column[both.count > 0] for column in vars(both).values()))


def failed_at_start(data: Data) -> bool:
    """Whether these data have failures that count for no time, by convention."""
    is_by_convention = isinstance(data, GroupedTest) and data.failed_at == "start" and not data.replacement
    return is_by_convention and data.total_failures > 0
