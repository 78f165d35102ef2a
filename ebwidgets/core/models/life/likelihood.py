"""The likelihood of a family, a clock and records.

The model parameter is the family's shape or the clock's acceleration. No model has both.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, chunks, floats
from ...data.base import Data, Records, records_of
from ...data.memory import remembered
from ...inference.conjugate import ConjugateLikelihood
from ...inference.likelihood import Likelihood
from ...inference.numerical import NumericalLikelihood
from ...numerics.special import log_sum
from ..family import Family, HazardLink
from .clock import STEADY, Ages, Clock

_MOST_TERMS_AT_ONCE = 30_000


_NARROWEST_INTERVAL = 1e-5
"""Relative to its end. One that is narrower is an exact failure to 1e-10, and its own formula would cancel."""


def life_likelihood(family: Family, clock: Clock, records: Records, reference_time: float) -> Likelihood:
    """By the fast path, where there is one."""
    has_closed_form = family.proportional_hazards and not records.inspected.any()
    return (ProportionalHazards if has_closed_form else LifeLikelihood)(family, clock, records, reference_time)


def likelihood_of(family: Family, data: Data, reference_time: float) -> Likelihood:
    """Of data at one stress. It is kept, with what it has worked out, while a prior's slider moves."""
    key = type(family), family.proportional_hazards, reference_time
    return remembered(data, key, lambda: life_likelihood(family, STEADY, records_of(data), reference_time))


class _Watch(NamedTuple):
    """The spans of age that units are known to have survived under watch."""

    ends: Ages
    late_starts: Ages

    @classmethod
    def of(cls, clock: Clock, records: Records, until: Array, reference_time: float) -> "_Watch":
        count = records.count * (until > records.entered)
        return cls(clock.ages(until, count, reference_time), clock.ages(records.entered, count, reference_time))

    def log_exposure(self, slope: Array, acceleration: Array) -> Array:
        """ln Σ count · ((end/t₀)^slope − (start/t₀)^slope)."""
        to_ends = log_sum(slope[..., None] * self.ends.at(acceleration), self.ends.count)
        if not len(self.late_starts.count):
            return to_ends
        to_starts = log_sum(slope[..., None] * self.late_starts.at(acceleration), self.late_starts.count)
        log_exposure: Array = to_ends + np.log(-np.expm1(to_starts - to_ends))
        return log_exposure


def _log_chance_of_failing(log_hazard: Array) -> Array:
    """ln(1 − exp(−H)), given ln H."""
    return np.where(log_hazard < -30, log_hazard, np.log(-np.expm1(-np.exp(log_hazard))))


class LifeLikelihood(NumericalLikelihood):
    """The definition. With z = z₀ + slope · ln(age / t₀), a unit's log likelihood is

        H(entered) − H(last good)                   for surviving under watch,

    and if it failed, also

        ln(dH/dz) + ln(slope / time)                if that was at `time`,
        ln(1 − exp(H(last good) − H(time)))         if it was between the two.
    """

    def __init__(self, family: Family, clock: Clock, records: Records, reference_time: float) -> None:
        self._family, self._log_reference_time = family, float(np.log(reference_time))
        self.link = HazardLink(family, self._log_reference_time)
        time, last_good, failures = records.time, records.last_good, records.count * records.failed
        self.failures = float(failures.sum())
        is_exact = time - last_good <= _NARROWEST_INTERVAL * time
        middle = (last_good + time) / 2
        self._watch = _Watch.of(clock, records, np.where(is_exact, middle, last_good), reference_time)
        self._rough_watch = _Watch.of(clock, records, middle, reference_time)
        # Only a constant rate allows a failure at time 0, and then any age gives the same hazard.
        self._exact = clock.ages(np.where(time > 0, middle, reference_time), failures * is_exact, reference_time)
        self._log_exact_times = float(self._exact.count @ (self._exact.log_time + self._log_reference_time))
        self._found_at_first_look = clock.ages(time, failures * (~is_exact & (last_good == 0)), reference_time)
        self._between = clock.intervals(last_good, time, failures * (~is_exact & (last_good > 0)), reference_time)

    def log(self, rate: Array, parameter: Array) -> Array:
        summed = partial(self._summed, rate + self._log_reference_time, parameter)
        surviving = summed(self._hazard, self._watch.late_starts) - summed(self._hazard, self._watch.ends)
        log_slopes = self._exact.count.sum() * np.log(self._family.slope(parameter))
        exact = summed(self._family.log_hazard, self._exact) + log_slopes - self._log_exact_times
        inspected = summed(self._failing_by, self._found_at_first_look) + summed(self._failing_between, *self._between)
        return floats(surviving + exact + inspected)

    def _hazard(self, z: Array) -> Array:
        return floats(np.exp(self._family.log_cumulative_hazard(z)))

    def _failing_by(self, z: Array) -> Array:
        return _log_chance_of_failing(self._family.log_cumulative_hazard(z))

    def _failing_between(self, start: Array, end: Array) -> Array:
        at_start, at_end = self._family.log_cumulative_hazard(start), self._family.log_cumulative_hazard(end)
        return _log_chance_of_failing(at_end + np.log(-np.expm1(at_start - at_end)))

    def _summed(self, z0: Array, parameter: Array, term: Callable[..., Array], *ages: Ages) -> Array | float:
        """Σ count · term(z at each of the ages), a few records at a time so that memory does not grow with them."""
        count, slope = ages[0].count, self._family.slope(parameter)[..., None]
        total: Array | float = 0.0
        for rows in chunks(len(count), _MOST_TERMS_AT_ONCE // max(z0.size, parameter.size) + 1):
            z = [z0[..., None] + slope * each.at(parameter, rows) for each in ages]
            total = total + term(*z) @ count[rows]
        return total

    def rough_rate(self, parameter: Array, failures: Array | float) -> Array:
        """As for Weibull life, each unit counts for (age / greatest age)^slope of one that reached the greatest age."""
        slope = self._family.slope(parameter)
        oldest = slope * self._rough_watch.ends.at(parameter).max(axis=-1)
        log_units = self._rough_watch.log_exposure(slope, parameter) - oldest
        return floats(self._family.standard_value(np.log(failures) - log_units) - oldest - self._log_reference_time)


class ProportionalHazards(ConjugateLikelihood):
    """The fast path. With the slope k and ages tᵢ on the clock,

    T = t₀ Σ count ((tᵢ/t₀)ᵏ − (enteredᵢ/t₀)ᵏ),    factor = Π k (tᵢ/t₀)^(k − 1) · speedᵢ over the failures.
    """

    def __init__(self, family: Family, clock: Clock, records: Records, reference_time: float) -> None:
        self._family, self._clock = family, clock
        self._failure_counts = floats(records.count * records.failed)
        self.failures = float(self._failure_counts.sum())
        self._watch, self._log_reference_time = (
            _Watch.of(clock, records, records.time, reference_time),
            np.log(reference_time),
        )
        self.may_level_off = bool(len(self._watch.late_starts.count))
        timed = records.failed & (records.time > 0)
        self._log_failure_times = float(records.count[timed] @ np.log(records.time[timed] / reference_time))

    def log_total_time(self, parameter: Array) -> Array:
        log_time: Array = self._watch.log_exposure(self._family.slope(parameter), parameter) + self._log_reference_time
        return log_time

    def log_factor(self, parameter: Array) -> Array:
        slope = self._family.slope(parameter)
        log_speeds = self._clock.total_log_speed(self._failure_counts, parameter)
        log_factor: Array = self.failures * np.log(slope) + (slope - 1) * self._log_failure_times + slope * log_speeds
        return log_factor
