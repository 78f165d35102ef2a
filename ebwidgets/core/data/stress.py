"""Stress, and the laws by which it speeds up ageing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array, floats
from ..basics.errors import Fault, Place, table_error
from ..basics.formats import given
from .checks import Checks

LAWS = ("power", "arrhenius", "exponential")
BOLTZMANN = 8.617333262e-5
"""In eV per kelvin."""
ZERO_CELSIUS = 273.15
_TEMPERATURE_UNITS = {"c": "°C", "°c": "°C", "℃": "°C", "degc": "°C", "celsius": "°C", "k": "K", "kelvin": "K"}
NO_TEMPERATURE_UNIT = Fault("Arrhenius needs temperatures in °C or in kelvin.", "Set the stress unit to C or K.")

NO_USE_STRESS = Fault("The use stress is missing.", "Enter the stress in service, as a number.")


class StressScale(NamedTuple):
    """At the stress S a unit ages exp(g · x(S)) times as fast as where x is 0. g is the coefficient."""

    law: str
    unit: str
    zero: float = 0.0
    """The stress that the law takes for none, which for a temperature in °C is absolute zero."""

    @classmethod
    def checked(cls, law: str, unit: str) -> "StressScale":
        if law not in LAWS:
            raise table_error({Place("law"): Fault(f"law must be one of {', '.join(map(repr, LAWS))}, not {law!r}.")})
        unit = _TEMPERATURE_UNITS.get(str(unit).strip().lower(), str(unit).strip())
        return cls(law, unit, -ZERO_CELSIUS if law == "arrhenius" and unit == "°C" else 0.0)

    def x(self, stress: ArrayLike) -> Array:
        absolute = floats(stress) - self.zero
        if self.law == "power":
            return np.log(absolute)
        return -1 / (BOLTZMANN * absolute) if self.law == "arrhenius" else absolute

    def stress_at(self, x: Array) -> Array:
        if self.law == "power":
            return floats(np.exp(x) + self.zero)
        return (-1 / (BOLTZMANN * x) if self.law == "arrhenius" else x) + self.zero

    def with_unit(self, stress: float) -> str:
        return f"{given(stress)} {self.unit}".strip()

    def in_words(self, stress: float) -> str:
        """To follow "at"."""
        return self.with_unit(stress) if self.unit else f"a stress of {given(stress)}"

    @property
    def name(self) -> str:
        """Of the law, within a sentence."""
        return "Arrhenius" if self.law == "arrhenius" else self.law

    @property
    def label(self) -> str:
        """Of an axis or a column."""
        name = "Temperature" if self.law == "arrhenius" else "Stress"
        return f"{name} ({self.unit})" if self.unit else name

    @property
    def coefficient(self) -> tuple[str, str]:
        """Its name and its unit."""
        if self.law == "exponential":
            return "Coefficient", f"per {self.unit or 'unit of stress'}"
        return ("Activation energy", "eV") if self.law == "arrhenius" else ("Exponent", "")


def checked_stress(check: Checks, scale: StressScale, column: str, values: object, rows: int) -> Array:
    """Stresses that the law can take."""
    stress = check.numbers(column, values, rows)
    if scale.law == "power":
        fault = Fault("{} is not above 0, as the power law needs.", "Correct it, or use the exponential law.")
        check.require(~(stress <= 0), column, stress, fault)
    elif scale.unit in ("°C", "K"):
        fault = Fault("{} " + f"{scale.unit} is not above absolute zero.", "Correct it, or the unit.")
        check.require(~(stress <= (-ZERO_CELSIUS if scale.unit == "°C" else 0)), column, stress, fault)
    elif scale.law == "arrhenius":
        check.faults[Place("stress_unit")] = NO_TEMPERATURE_UNIT
    return stress


def checked_use_stress(check: Checks, scale: StressScale, use_stress: object) -> float:
    own = Checks()
    use = float(checked_stress(own, scale, "use_stress", use_stress, 1)[0])
    fault = own.faults.pop(Place("use_stress", 0), None)
    check.faults |= own.faults
    if not np.isfinite(use):
        check.faults[Place("use_stress")] = NO_USE_STRESS
    elif fault:
        check.faults[Place("use_stress")] = fault._replace(cause=f"Use stress: {fault.cause}")
    return use
