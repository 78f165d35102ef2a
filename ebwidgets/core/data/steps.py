"""The data of a step-stress accelerated life test."""

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array, floats
from ..basics.errors import Cure, DataError, EstimationError, Fault, Place, table_error
from ..basics.formats import counted, given
from .base import Data
from .checks import NEGATIVE_TIME, Checks, checking, frozen

LAWS = ("power", "arrhenius", "exponential")
_TEMPERATURE_UNITS = {"c": "°C", "°c": "°C", "℃": "°C", "degc": "°C", "celsius": "°C", "k": "K", "kelvin": "K"}
_COLDEST_PLAIN_KELVIN = 230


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
    step_failures: Array
    step_times: Array
    """The total time on test in each step."""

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
        step_times = floats([step.sum() for step in times]) + (units - np.cumsum(failures)) * lengths
        self._freeze(
            time_unit,
            len(levels),
            stress=levels,
            duration=frozen(lengths, float),
            failure_times=times,
            use_stress=use,
            law=law,
            stress_unit=unit or ("K" if law == "arrhenius" else ""),
            stopped_at_failure=duration is None,
            step_failures=frozen(failures, np.int64),
            step_times=frozen(step_times, float),
            total_units=units,
            total_failures=int(failures.sum()),
            total_time=float(step_times.sum()),
        )

    def phi(self, stress: ArrayLike) -> Array:
        """The function of stress in which the log of life is straight."""
        absolute = floats(stress) + (273.15 if self.stress_unit == "°C" else 0)
        return np.log(absolute) if self.law == "power" else 1 / absolute if self.law == "arrhenius" else absolute

    def psi(self, stress: ArrayLike) -> Array:
        """The power of the acceleration at a stress: 0 in use and 1 in the first step."""
        use = self.phi(self.use_stress)
        return floats((self.phi(stress) - use) / (self.phi(self.stress[0]) - use))

    def arguments(self) -> dict[str, Any]:
        return {
            "units": self.total_units,
            "stress": self.stress,
            "duration": None if self.stopped_at_failure else self.duration,
            "failure_times": [step.tolist() for step in self.failure_times],
            "use_stress": self.use_stress,
            "law": self.law,
            "stress_unit": self.stress_unit,
            "time_unit": self.time_unit,
        }

    def columns(self) -> dict[str, Array]:
        lists = np.fromiter((step.tolist() for step in self.failure_times), object, len(self.stress))
        return {
            "stress": self.stress,
            "duration": self.duration,
            "failures": self.step_failures,
            "failure_times": lists,
        }

    @property
    def times(self) -> Array:
        return np.cumsum(self.duration)

    def records(self) -> NoReturn:
        raise EstimationError(
            "These data come from rising stresses.",
            cure=Cure("Use the step-stress model.", "Use the step-stress model (StepStressPrior)."),
        )

    groups = records


def _use_stress(check: Checks, use_stress: Any, levels: Array, law: str, unit: str) -> float:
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


def _failure_times(check: Checks, steps: Any, rows: int) -> tuple[Array, ...]:
    if not np.iterable(steps) or len(steps := list(steps)) != rows:
        raise DataError(
            f"failure_times must hold a list for each of {counted(rows, 'step')}.", cure="Give [] for no failure."
        )
    times = []
    for row, step in enumerate(steps):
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
