"""The data of a step-stress accelerated life test."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array, floats
from ..basics.errors import Cure, DataError, EstimationError, Fault, Place, table_error
from ..basics.formats import counted, given
from ..basics.values import Call
from .base import Data
from .checks import NEGATIVE_TIME, Checks, checking, frozen

LAWS = ("power", "arrhenius", "exponential")
_TEMPERATURE_UNITS = {"c": "°C", "°c": "°C", "℃": "°C", "degc": "°C", "celsius": "°C", "k": "K", "kelvin": "K"}
_COLDEST_PLAIN_KELVIN = 230


class Steps(NamedTuple):
    """rᵢ and Tᵢ: the failures in each step, and its total time on test."""

    failures: Array
    time_on_test: Array


class StepStressTest(Data):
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
        The stress in service, below that of the first step.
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

    stress: Array
    duration: Array
    failure_times: tuple[Array, ...]
    use_stress: float
    law: str
    stress_unit: str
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
        if law not in LAWS:
            raise table_error({Place("law"): Fault(f"law must be one of {', '.join(map(repr, LAWS))}, not {law!r}.")})
        unit = _TEMPERATURE_UNITS.get(str(stress_unit).strip().lower(), str(stress_unit).strip())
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
        time_on_test = floats([step.sum() for step in times]) + (units - np.cumsum(failures)) * lengths
        self._freeze(
            time_unit,
            len(levels),
            stress=levels,
            duration=frozen(lengths, float),
            failure_times=times,
            use_stress=use,
            law=law,
            stress_unit=unit or ("K" if law == "arrhenius" else ""),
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


def steps_of(data: StepStressTest) -> Steps:
    return data._steps


def _use_stress(check: Checks, use_stress: float, levels: Array, law: str, unit: str) -> float:
    own = Checks()
    use = float(own.numbers("use_stress", use_stress, 1)[0])
    if own.faults:
        check.faults[Place("use_stress")] = Fault(
            "The use stress is missing.", "Enter the stress in service, as a number."
        )
    elif len(levels) and use >= levels[0]:
        check.faults[Place("use_stress")] = Fault(
            f"The use stress, {given(use)}, is not below the first step's, {levels[0]:g}.", "Correct either."
        )
    elif law == "arrhenius" and unit not in ("°C", "K") and (unit or use < _COLDEST_PLAIN_KELVIN):
        check.faults[Place("stress_unit")] = Fault(
            "Arrhenius needs temperatures in °C or in kelvin.",
            Cure("Set the stress unit to C or K.", "Set stress_unit to C or K."),
        )
    elif (law != "exponential" or unit in ("°C", "K")) and use <= (-273.15 if unit == "°C" else 0):
        check.faults[Place("use_stress")] = Fault(
            f"The {law} law needs stresses above zero (absolute), not {given(use)}."
        )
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
    absolute = floats(stress) + (273.15 if data.stress_unit == "°C" else 0)
    if data.law == "power":
        return np.log(absolute)
    return 1 / absolute if data.law == "arrhenius" else absolute


def psi(data: StepStressTest, stress: ArrayLike) -> Array:
    """ψ(S) = (φ(S) − φ(S₀)) / (φ(S₁) − φ(S₀)), which is 0 in use and 1 in the first step."""
    in_use = phi(data, data.use_stress)
    return floats((phi(data, stress) - in_use) / (phi(data, data.stress[0]) - in_use))
