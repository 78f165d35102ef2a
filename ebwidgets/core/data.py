"""Life-test data, checked once and then frozen."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .checks import checking, flag, frozen
from .errors import DataError, EstimationError
from .formats import brief, counted
from .values import Array

if TYPE_CHECKING:
    import pandas as pd


class Data(ABC):
    """What every kind of test answers."""

    time_unit: str
    total_units: int
    total_failures: int
    total_time: float
    stopped_at_failure = False
    """Whether a failure ended the test (type II), which changes the classical limits."""

    reading = ""
    """How a file was read to give these data."""

    def read_as(self, reading: str) -> Self:
        vars(self).update(reading=reading)
        return self

    def _freeze(self, time_unit: str, rows: int, **attributes: Any) -> None:
        if not rows:
            raise DataError("There are no rows of data. Enter at least one.")
        if not isinstance(time_unit, str) or not time_unit.strip():
            raise DataError.at({(None, "time_unit"): "The time unit is missing. Name it, such as h or cycles."})
        vars(self).update(attributes, time_unit=time_unit.strip())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"Test data cannot be changed. Make a new {type(self).__name__}.")

    @property
    def constructor(self) -> str:
        """The public call that takes `arguments()`."""
        return type(self).__name__

    @abstractmethod
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that make these data again."""

    @abstractmethod
    def columns(self) -> dict[str, Array]:
        """The data as a table."""

    @abstractmethod
    def groups(self) -> tuple[Array, Array, Array]:
        """Test times, units and failures, for a model that only counts passes and failures."""

    @abstractmethod
    def records(self) -> tuple[Array, Array, Array]:
        """Ages, whether each ended in a failure, and counts, for a model that needs every unit's age."""

    @property
    def times(self) -> Array:
        return self.columns()["time"]

    def to_frame(self) -> "pd.DataFrame":
        """The data as a pandas DataFrame."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, Data) or type(self) is not type(other):
            return False
        return all(map(_same, self.arguments().values(), other.arguments().values()))

    def __hash__(self) -> int:
        return hash((self.total_units, self.total_failures, self.total_time))

    def __str__(self) -> str:
        units, failures = counted(self.total_units, "unit"), counted(self.total_failures, "failure")
        return f"{units}, {failures}, {brief(self.total_time, 6)} {self.time_unit} on test"

    def __repr__(self) -> str:
        return f"<{self.constructor}: {self}{self.reading and '. '}{self.reading}>"


def _same(left: Any, right: Any) -> bool:
    return bool(np.array_equal(left, right) if isinstance(left, np.ndarray) else left == right)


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
            fault = "{} failures are more than the units. Correct one, or say that failed units were replaced."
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

    def arguments(self) -> dict[str, Any]:
        return {**self.columns(), "replacement": self.replacement, "time_unit": self.time_unit}

    def columns(self) -> dict[str, Array]:
        return {"time": self.time, "units": self.units, "failures": self.failures}

    def groups(self) -> tuple[Array, Array, Array]:
        if self.replacement and self.total_failures:
            raise EstimationError(_REPLACED)
        return self.time, self.units, self.failures

    def records(self) -> tuple[Array, Array, Array]:
        if self.total_failures:
            raise EstimationError(
                f"Row {np.flatnonzero(self.failures)[0] + 1} counts failures but not when they came, and this model "
                "needs their times. Enter the data per unit (LifeTest), or use the exponential model."
            )
        return self.time, np.zeros(len(self.time), bool), self.units


_REPLACED = (
    "Failed units were replaced, so the data do not tell how long each unit lasted. "
    "Use the exponential model (GammaPrior)."
)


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
            fault = "{} is not a status. Use True for a failure and False for a suspension."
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

    def arguments(self) -> dict[str, Any]:
        return {**self.columns(), "time_unit": self.time_unit}

    def columns(self) -> dict[str, Array]:
        return {"time": self.time, "failed": self.failed, "count": self.count}

    def groups(self) -> tuple[Array, Array, Array]:
        time, failed, count = self.records()
        return time, count, count * failed

    def records(self) -> tuple[Array, Array, Array]:
        return self.time, self.failed, self.count


class TypeIITest(LifeTest):
    """What `LifeTest.type_ii` makes."""

    stopped_at_failure = True
    constructor = "LifeTest.type_ii"
    replacement: bool

    def __init__(self, times: ArrayLike, units: int, *, replacement: bool = False, time_unit: str = "h") -> None:
        replacement = flag("replacement", replacement)
        with checking() as check:
            failures = check.times("time", times)
            units = check.unit_count(units)
            if not replacement and 0 < units < len(failures):
                check.faults[None, "units"] = (
                    f"There are {len(failures)} failures but only {counted(units, 'unit')}. "
                    "Correct the units, or say that failed units were replaced."
                )
        if not len(failures):
            raise DataError("A type-II test stops at a failure. Enter at least one failure time.")
        end, running = failures.max(), units if replacement else units - len(failures)
        rows = slice(len(failures) + (running > 0))
        failed = np.append(np.ones(len(failures)), 0)
        count = np.where(failed, 1, running)
        super().__init__(np.append(failures, end)[rows], failed[rows], count[rows], time_unit=time_unit)
        total_time = float(units * end) if replacement else self.total_time
        vars(self).update(replacement=replacement, total_units=units, total_time=total_time)

    def arguments(self) -> dict[str, Any]:
        return {
            "times": self.time[self.failed],
            "units": self.total_units,
            "replacement": self.replacement,
            "time_unit": self.time_unit,
        }

    def records(self) -> tuple[Array, Array, Array]:
        if self.replacement:
            raise EstimationError(_REPLACED)
        return super().records()
