"""The clock: how fast each record's units aged, beside a unit at the reference stress."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Array, floats
from ...numerics.condensing import condensed


@dataclass(frozen=True)
class Ages:
    """Some records' ages on the clock, as ln(age / t₀)."""

    log_time: Array
    count: Array
    psi: Array | None

    def at(self, acceleration: Array) -> Array:
        """The records run along a new last dimension."""
        if self.psi is None:
            return self.log_time
        log_ages: Array = self.log_time + np.log(acceleration)[..., None] * self.psi
        return log_ages


@dataclass(frozen=True)
class Clock:
    """A unit at a stress ψ ages α^ψ times as fast as one at ψ = 0, where α is the acceleration."""

    psi: Array | None = None
    """For each record. None if all are at the reference stress, where age is time and α plays no part."""

    def ages(self, time: Array, count: Array, reference_time: float) -> Ages:
        """Of the records that have a count and a time above 0."""
        rows = (count > 0) & (time > 0)
        log_time, count = np.log(time[rows] / reference_time), floats(count[rows])
        if self.psi is None:
            return Ages(*condensed(log_time, count), None)
        return Ages(log_time, count, self.psi[rows])

    def total_log_speed(self, count: Array, acceleration: Array) -> Array | float:
        """Σ count · ln α^ψ. A failure's density in time is its density in age times the speed."""
        return 0.0 if self.psi is None else float(self.psi @ count) * np.log(acceleration)


STEADY = Clock()
