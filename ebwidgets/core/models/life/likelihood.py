"""The likelihood of a family, a clock and records.

The model parameter is the family's shape or the clock's acceleration. No model has both.
"""

from collections.abc import Callable

import numpy as np

from ...basics.arrays import Array, chunks, floats
from ...data.base import Records
from ...inference.conjugate import ConjugateLikelihood
from ...inference.likelihood import Likelihood
from ...inference.numerical import NumericalLikelihood
from ...numerics.special import log_sum
from ..family import Family, HazardLink
from .clock import Ages, Clock

_MOST_TERMS_AT_ONCE = 500_000


def life_likelihood(family: Family, clock: Clock, records: Records, reference_time: float) -> Likelihood:
    """By the fast path, where there is one."""
    kind = ProportionalHazards if family.proportional_hazards else LifeLikelihood
    return kind(family, clock, records, reference_time)


class LifeLikelihood(NumericalLikelihood):
    """The definition. With z = z₀ + slope · ln(age / t₀), a unit's log likelihood is

    −H(z)                                       if it was still working,
    −H(z) + ln(dH/dz) + ln(slope / time)        if it failed then.
    """

    def __init__(self, family: Family, clock: Clock, records: Records, reference_time: float) -> None:
        self._family, self._log_reference_time = family, float(np.log(reference_time))
        self.link = HazardLink(family, self._log_reference_time)
        failure_counts = records.count * records.failed
        self.failures = float(failure_counts.sum())
        self._all = clock.ages(records.time, records.count, reference_time)
        self._failed = clock.ages(records.time, failure_counts, reference_time)
        self._log_failure_times = float(self._failed.count @ (self._failed.log_time + self._log_reference_time))

    def log(self, rate: Array, parameter: Array) -> Array:
        z0 = rate + self._log_reference_time
        cumulative_hazards = self._summed(self._cumulative_hazard, self._all, z0, parameter)
        log_hazards = self._summed(self._family.log_hazard, self._failed, z0, parameter)
        log_slopes = self.failures * np.log(self._family.slope(parameter))
        return floats(log_hazards + log_slopes - self._log_failure_times - cumulative_hazards)

    def _cumulative_hazard(self, z: Array) -> Array:
        return floats(np.exp(self._family.log_cumulative_hazard(z)))

    def _summed(self, of_z: Callable[[Array], Array], ages: Ages, z0: Array, parameter: Array) -> Array:
        """Σ count · of_z(z) over some records, a few at a time so that memory does not grow with them."""
        ageing = self._family.slope(parameter)[..., None] * ages.at(parameter)
        total = np.zeros(np.broadcast_shapes(z0.shape, parameter.shape))
        for rows in chunks(len(ages.count), _MOST_TERMS_AT_ONCE // total.size + 1):
            total += of_z(z0[..., None] + ageing[..., rows]) @ ages.count[rows]
        return total

    def rough_rate(self, parameter: Array, failures: Array | float) -> Array:
        """As for Weibull life, each unit counts for (age / greatest age)^slope of one that reached the greatest age."""
        ageing = self._family.slope(parameter)[..., None] * self._all.at(parameter)
        oldest = ageing.max(axis=-1)
        log_units = log_sum(ageing, self._all.count) - oldest
        return floats(self._family.standard_value(np.log(failures) - log_units) - oldest - self._log_reference_time)


class ProportionalHazards(ConjugateLikelihood):
    """The fast path. With the slope k and ages tᵢ on the clock,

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
