"""Tests at a higher stress than that of use."""

from abc import abstractmethod
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.errors import Cure, DataError, EstimationError, Fault, Place
from ..basics.values import Call, arguments_of
from .base import Data, Records, columns_of, records_of, stopped_at_failure
from .checks import checking
from .groups import GroupedTest
from .records import LifeTest, TypeIITest
from .stress import StressScale, checked_stress, checked_use_stress

_TIMES = ("time", "last_good", "entered")


class StressedData(Data):
    """Each row, or each step, has a stress."""

    stress: Array
    use_stress: float
    law: str
    stress_unit: str
    _scale: StressScale

    @abstractmethod
    def _aged(self, speeds: Array) -> LifeTest | GroupedTest: ...

    @abstractmethod
    def _stressed_records(self) -> tuple[Records, Array]: ...


def scale_of(data: StressedData) -> StressScale:
    return data._scale


def aged(data: StressedData, speeds: Array) -> LifeTest | GroupedTest:
    """The test at one stress that says the same, if the units of each row aged so many times as fast as there."""
    return data._aged(speeds)


def stressed_records(data: StressedData) -> tuple[Records, Array]:
    """The records in plain time, and the row that each ends in."""
    return data._stressed_records()


def stresses_with_failures(data: StressedData) -> Array:
    columns = columns_of(data)
    return np.unique(data.stress[columns.get("failures", columns.get("failed", 0)) > 0])


class AcceleratedTest(StressedData):
    """A test in which each row's units ran at one constant stress.

    Parameters
    ----------
    test : LifeTest or GroupedTest
    stress : array_like
        For each row of the test. A single number stands for every row.
    use_stress : float
        The stress in service, at which every figure is stated.
    law : {"power", "arrhenius", "exponential"}
        The log of life is a straight line in ln S, 1/kelvin or S.
    stress_unit : str
        A label. The Arrhenius law needs "°C" (or "C") or "K".

    Examples
    --------
    >>> AcceleratedTest(GroupedTest([1000], 231), 125, use_stress=55, law="arrhenius", stress_unit="°C")
    <AcceleratedTest: 231 units, 0 failures, 231,000 h on test>
    """

    test: LifeTest | GroupedTest

    def __init__(
        self,
        test: LifeTest | GroupedTest,
        stress: ArrayLike,
        *,
        use_stress: float,
        law: str = "power",
        stress_unit: str = "",
    ) -> None:
        if not isinstance(test, LifeTest | GroupedTest):
            raise DataError(f"test must be a LifeTest or a GroupedTest, not {type(test).__name__}.", "test")
        scale, rows = StressScale.checked(law, stress_unit), len(test.time)
        with checking() as check:
            levels = checked_stress(check, scale, "stress", stress, rows)
            use = checked_use_stress(check, scale, use_stress)
            if stopped_at_failure(test) and np.ptp(levels) > 0:
                check.faults[Place("stress")] = Fault(
                    "A type-II test has one stress.", "For several, enter a record for each unit."
                )
        self._freeze(
            test.time_unit,
            rows,
            test=test,
            stress=levels,
            use_stress=use,
            law=law,
            stress_unit=scale.unit,
            _scale=scale,
            _stopped_at_failure=stopped_at_failure(test),
            total_units=test.total_units,
            total_failures=test.total_failures,
            total_time=test.total_time,
        )

    def _call(self) -> Call:
        names = ("test", "stress", "use_stress", "law", "stress_unit")
        return Call(type(self).__name__, {name: getattr(self, name) for name in names})

    def _columns(self) -> dict[str, Array]:
        return {"stress": self.stress, **columns_of(self.test)}

    def _records(self) -> NoReturn:
        raise EstimationError(
            "These data come from an accelerated test, and this model has no stress.",
            "prior",
            Cure("Use an accelerated model.", "Wrap a life prior, as in AcceleratedPrior(WeibullPrior(), 0.7)."),
        )

    _groups = _records

    def _aged(self, speeds: Array) -> LifeTest | GroupedTest:
        test, arguments = self.test, arguments_of(self.test)
        if isinstance(test, TypeIITest):
            return TypeIITest(**arguments | {"times": arguments["times"] * speeds[0]})
        arguments |= {name: x * speeds for name, x in columns_of(test).items() if name in _TIMES}
        return type(test)(**arguments)

    def _stressed_records(self) -> tuple[Records, Array]:
        test, records = self.test, records_of(self.test)
        if isinstance(test, LifeTest):
            return records, np.arange(len(test.time))
        # The survivors of every group come first, and then the failures.
        return records, np.append(np.flatnonzero(test.units > test.failures), np.flatnonzero(test.failures))


def rows_at(data: AcceleratedTest, stress: float) -> LifeTest | GroupedTest:
    """The rows that ran at one stress."""
    test, rows = data.test, data.stress == stress
    if rows.all():
        return test
    arguments = arguments_of(test)
    arguments |= {name: column[rows] for name, column in columns_of(test).items()}
    return type(test)(**arguments)


def with_failures_at_no_time(data: AcceleratedTest) -> tuple[Records, Array]:
    """Like `stressed_records`, for a test whose failed units were replaced, or count for no time by convention."""
    test, rows = data.test, np.arange(len(data.stress))
    if isinstance(test, GroupedTest):
        failures, running = test.failures, test.units - (0 if test.replacement else test.failures)
    else:
        failures, running = test.count * test.failed, test.count * ~test.failed
    never = np.zeros(len(rows), bool)
    return Records.exact(test.time, never, running) + Records.exact(0 * test.time, ~never, failures), np.tile(rows, 2)
