"""The likelihood of a family, a clock and records.

The model parameter is the family's shape or the clock's acceleration. No model has both.
"""

import numpy as np

from ...basics.arrays import Array, floats
from ...data.base import Records
from ...inference.conjugate import ConjugateLikelihood
from ...numerics.special import log_sum
from ..family import Family
from .clock import Clock


class ProportionalHazards(ConjugateLikelihood):
    """With the slope k and ages tᵢ on the clock,

    T = t₀ Σ count (tᵢ/t₀)ᵏ,    factor = Π k (tᵢ/t₀)^(k − 1) · speedᵢ over the failures.
    """

    def __init__(self, family: Family, clock: Clock, records: Records, reference_time: float) -> None:
        self._family, self._clock = family, clock
        self._failure_counts = floats(records.count * records.failed)
        self.failures = float(self._failure_counts.sum())
        self._ages = clock.ages(records.time, records.count, reference_time)
        self._weights = self._ages.count * reference_time
        timed = records.failed & (records.time > 0)
        self._log_failure_times = float(records.count[timed] @ np.log(records.time[timed] / reference_time))

    def log_total_time(self, parameter: Array) -> Array:
        slope = self._family.slope(parameter)
        return log_sum(slope[..., None] * self._ages.at(parameter), self._weights)

    def log_factor(self, parameter: Array) -> Array:
        slope = self._family.slope(parameter)
        log_speeds = self._clock.total_log_speed(self._failure_counts, parameter)
        log_factor: Array = self.failures * np.log(slope) + (slope - 1) * self._log_failure_times + slope * log_speeds
        return log_factor
