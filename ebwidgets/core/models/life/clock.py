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

    def at(self, acceleration: Array, rows: slice = slice(None)) -> Array:
        """The records run along a new last dimension."""
        if self.psi is None:
            return self.log_time[rows]
        log_ages: Array = self.log_time[rows] + np.log(acceleration)[..., None] * self.psi[rows]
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

    def intervals(self, start: Array, end: Array, count: Array, reference_time: float) -> tuple[Ages, Ages]:
        """The ages at both ends, for each distinct interval that has a count. All must start above 0."""
        rows = count > 0
        stress = np.zeros(len(count)) if self.psi is None else self.psi
        distinct, group = np.unique(np.column_stack([start, end, stress])[rows], axis=0, return_inverse=True)
        counts, psi = (
            np.bincount(group.ravel(), count[rows], len(distinct)),
            None if self.psi is None else distinct[:, 2],
        )
        log_start, log_end = np.log(distinct[:, :2].T / reference_time)
        return Ages(log_start, counts, psi), Ages(log_end, counts, psi)

    def total_log_speed(self, count: Array, acceleration: Array) -> Array | float:
        """Σ count · ln α^ψ. A failure's density in time is its density in age times the speed."""
        return 0.0 if self.psi is None else float(self.psi @ count) * np.log(acceleration)


STEADY = Clock()
