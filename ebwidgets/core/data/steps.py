"""The data of a step-stress accelerated life test."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array, floats
from ..basics.errors import Cure, DataError, EstimationError, Fault, Place
from ..basics.formats import counted, given
from ..basics.values import Call
from .accelerated import StressedData
from .base import Records, records_of
from .checks import NEGATIVE_TIME, Checks, checking, frozen
from .records import LifeTest
from .stress import NO_TEMPERATURE_UNIT, NO_USE_STRESS, ZERO_CELSIUS, StressScale

_COLDEST_PLAIN_KELVIN = 230


class Steps(NamedTuple):
    """rᵢ and Tᵢ: the failures in each step, and its total time on test."""

    failures: Array
    time_on_test: Array


class StepStressTest(StressedData):
    """Units that go through rising stresses, and the failures in each step.

    Parameters
    ----------
    units : int
        The number of units at the start.
    stress : array_like
        The stress of each step, in rising order.
    duration : array_like or None
        The length of each step (type I), or None if each ended at its last failure (type II).
    failure_times : sequence of array_like
        For each step, the times of its failures, counted from the start of that step.
    use_stress : float
        The stress in service. `StepStressPrior` needs it to be below that of the first step.
    law : {"power", "arrhenius", "exponential"}
        ln(mean life) is a straight line in ln S, 1/S or S.
    stress_unit : str
        A label, except that "°C" (or "C") is converted to kelvin. The Arrhenius law takes "°C" or "K".
        Without a unit it takes kelvin, and refuses values so low that they may be °C.
    time_unit : str
        A label, shown with every figure.

    Examples
    --------
    >>> StepStressTest(10, [85, 125], [500, 100], [[410], [20, 75]], use_stress=40, law="arrhenius", stress_unit="°C")
    <StepStressTest: 10 units, 3 failures, 5,705 h on test>
    """

    duration: Array
    failure_times: tuple[Array, ...]
    _steps: Steps

    def __init__(
        self,
        units: int,
        stress: ArrayLike,
        duration: ArrayLike | None,
        failure_times: Sequence[ArrayLike],
        *,
        use_stress: float,
        law: str = "power",
        stress_unit: str = "",
        time_unit: str = "h",
    ) -> None:
        unit = StressScale.checked(law, stress_unit).unit
        with checking() as check:
            units = check.unit_count(units)
            levels = check.numbers("stress", stress)
            fault = Fault("{} is not above the step before.", "List the steps in rising order of stress.")
            check.require(~(np.diff(levels, prepend=-np.inf) <= 0), "stress", levels, fault)
            use = _use_stress(check, use_stress, levels, law, unit)
            times = _failure_times(check, failure_times, len(levels))
            lengths = _durations(check, duration, times)
            failures = floats([len(step) for step in times])
            if 0 < units < failures.sum():
                check.faults[Place("units")] = Fault(
                    f"There are {failures.sum():g} failures but only {counted(units, 'unit')}.", "Correct either."
                )
        unit = unit or ("K" if law == "arrhenius" else "")
        time_on_test = floats([step.sum() for step in times]) + (units - np.cumsum(failures)) * lengths
        self._freeze(
            time_unit,
            len(levels),
            stress=levels,
            duration=frozen(lengths, float),
            failure_times=times,
            use_stress=use,
            law=law,
            stress_unit=unit,
            _scale=StressScale(law, unit, -ZERO_CELSIUS if unit == "°C" else 0),
            _stopped_at_failure=duration is None,
            _steps=Steps(frozen(failures, np.int64), frozen(time_on_test, float)),
            total_units=units,
            total_failures=int(failures.sum()),
            total_time=float(time_on_test.sum()),
        )

    def _call(self) -> Call:
        arguments = {
            "units": self.total_units,
            "stress": self.stress,
            "duration": None if self._stopped_at_failure else self.duration,
            "failure_times": [step.tolist() for step in self.failure_times],
            "use_stress": self.use_stress,
            "law": self.law,
            "stress_unit": self.stress_unit,
            "time_unit": self.time_unit,
        }
        return Call(type(self).__name__, arguments)

    def _columns(self) -> dict[str, Array]:
        lists = np.fromiter((step.tolist() for step in self.failure_times), object, len(self.stress))
        return {
            "stress": self.stress,
            "duration": self.duration,
            "failures": self._steps.failures,
            "failure_times": lists,
        }

    def _times(self) -> Array:
        return np.cumsum(self.duration)

    def _records(self) -> NoReturn:
        raise EstimationError(
            "These data come from rising stresses.",
            cure=Cure("Use the step-stress model.", "Use the step-stress model (StepStressPrior)."),
        )

    _groups = _records

    def _aged(self, speeds: Array) -> LifeTest:
        """By cumulative exposure."""
        ends = np.cumsum(self.duration * speeds)
        starts, survivors = np.append(0, ends[:-1]), self.total_units - self.total_failures
        ages = np.concatenate(
            [start + x * speed for start, x, speed in zip(starts, self.failure_times, speeds, strict=True)]
        )
        if self._stopped_at_failure:
            return LifeTest.type_ii(ages, self.total_units, time_unit=self.time_unit)
        count = np.append(np.ones(len(ages)), survivors)
        columns = np.append(ages, ends[-1]), np.arange(len(count)) < len(ages), count
        return LifeTest(*(column[count > 0] for column in columns), time_unit=self.time_unit)

    def _stressed_records(self) -> tuple[Records, Array]:
        steps = np.arange(len(self.stress))
        records, step_of_failure = records_of(self._aged(np.ones(len(steps)))), np.repeat(steps, self._steps.failures)
        return records, np.append(step_of_failure, steps[-1])[: len(records.time)]


def steps_of(data: StepStressTest) -> Steps:
    return data._steps


def _use_stress(check: Checks, use_stress: float, levels: Array, law: str, unit: str) -> float:
    own = Checks()
    use = float(own.numbers("use_stress", use_stress, 1)[0])
    lowest = float(np.fmin.reduce(levels, initial=use))
    if own.faults:
        check.faults[Place("use_stress")] = NO_USE_STRESS
    elif len(levels) and use > np.fmax.reduce(levels):
        check.faults[Place("use_stress")] = Fault(
            f"The use stress, {given(use)}, is not below the first step's, {levels[0]:g}.", "Correct either."
        )
    elif law == "arrhenius" and unit not in ("°C", "K") and (unit or lowest < _COLDEST_PLAIN_KELVIN):
        check.faults[Place("stress_unit")] = NO_TEMPERATURE_UNIT._replace(
            cure=Cure(str(NO_TEMPERATURE_UNIT.cure), "Set stress_unit to C or K.")
        )
    elif (law != "exponential" or unit in ("°C", "K")) and lowest <= (-ZERO_CELSIUS if unit == "°C" else 0):
        place = Place("use_stress") if lowest == use else Place("stress", 0)
        check.faults[place] = Fault(f"The {law} law needs stresses above zero (absolute), not {given(lowest)}.")
    return use


def _failure_times(check: Checks, steps: Iterable[ArrayLike], rows: int) -> tuple[Array, ...]:
    listed = list(steps) if np.iterable(steps) else None
    if listed is None or len(listed) != rows:
        raise DataError(
            f"failure_times must hold a list for each of {counted(rows, 'step')}.", cure="Give [] for no failure."
        )
    times = []
    for row, step in enumerate(listed):
        own = Checks()
        times.append(frozen(np.sort(own.times("failure_times", step)), float))
        for fault in own.faults.values():
            cure = "Count time from the start of the step." if fault.cure == NEGATIVE_TIME.cure else fault.cure
            check.faults.setdefault(Place("failure_times", row), Fault(fault.cause, cure))
    return tuple(times)


def _durations(check: Checks, duration: ArrayLike | None, times: tuple[Array, ...]) -> Array:
    last = floats([step.max(initial=0) for step in times])
    if duration is None:
        fault = Fault("a type-II step ends at a failure.", "Enter a time above 0, or give each step's duration.")
        check.require(last != 0, "failure_times", last, fault)
        return last
    lengths = check.times("duration", duration, len(times), zero=False)
    fault = Fault("{} is longer than its step.", "Count each failure time from the start of its own step.")
    check.require(~(last > lengths), "failure_times", last, fault)
    return lengths


def phi(data: StepStressTest, stress: ArrayLike) -> Array:
    """φ(S), the function of stress in which the log of life is straight."""
    absolute = floats(stress) + (ZERO_CELSIUS if data.stress_unit == "°C" else 0)
    if data.law == "power":
        return np.log(absolute)
    return 1 / absolute if data.law == "arrhenius" else absolute


def psi(data: StepStressTest, stress: ArrayLike) -> Array:
    """ψ(S) = (φ(S) − φ(S₀)) / (φ(S₁) − φ(S₀)), which is 0 in use and 1 in the first step."""
    in_use = phi(data, data.use_stress)
    return floats((phi(data, stress) - in_use) / (phi(data, data.stress[0]) - in_use))
