"""The likelihood of a family, a clock and records."""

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
from ...inference.parameters import Parameters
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

    def log_exposure(self, slope: Array, coefficient: Array) -> Array:
        """ln Σ count · ((end/t₀)^slope − (start/t₀)^slope)."""
        to_ends = _log_moment(self.ends, slope, coefficient)
        if not len(self.late_starts.count):
            return to_ends
        log_exposure: Array = to_ends + np.log(-np.expm1(_log_moment(self.late_starts, slope, coefficient) - to_ends))
        return log_exposure


def _log_moment(ages: Ages, slope: Array, coefficient: Array) -> Array:
    """ln Σ count · (age/t₀)^slope, in parts so that memory does not grow with the records."""
    parts = chunks(len(ages.count), 20 * _MOST_TERMS_AT_ONCE // np.broadcast(slope, coefficient).size + 1)
    sums = [log_sum(slope[..., None] * ages.at(coefficient, rows), ages.count[rows]) for rows in parts]
    return sums[0] if len(sums) == 1 else log_sum(np.stack(sums, axis=-1), np.ones(len(sums)))


class _OnClock(Likelihood):
    def __init__(self, family: Family, clock: Clock, records: Records, reference_time: float) -> None:
        self._family, self._clock, self._log_reference_time = family, clock, float(np.log(reference_time))
        self.failures = float(records.count @ records.failed)

    def coefficient_for(self, log_factor: Array) -> Array:
        return np.asarray(log_factor / self._clock.spread)

    def slope(self, shape: Array) -> Array:
        return self._family.slope(shape)


def _log_chance_of_failing(log_hazard: Array) -> Array:
    """ln(1 − exp(−H)), given ln H."""
    return np.where(log_hazard < -30, log_hazard, np.log(-np.expm1(-np.exp(log_hazard))))


class LifeLikelihood(_OnClock, NumericalLikelihood):
    """The definition. With z = z₀ + slope · ln(age / t₀), a unit's log likelihood is H(entered), plus

    ln f(z) + ln(dz/dt)                                 if it failed at `time`,
    −H(time)                                            if it was still working then,
    −H(last good) + ln(1 − exp(H(last good) − H(time))) if it failed between the two.
    """

    def __init__(self, family: Family, clock: Clock, records: Records, reference_time: float) -> None:
        super().__init__(family, clock, records, reference_time)
        self.link = HazardLink(family, self._log_reference_time)
        time, last_good, count = records.time, records.last_good, records.count
        is_exact = records.failed & (time - last_good <= _NARROWEST_INTERVAL * time)
        middle, inspected = (last_good + time) / 2, count * (records.failed & ~is_exact)
        was_watched = is_exact | (last_good > records.entered)
        self._entered = clock.ages(records.entered, count * was_watched, reference_time)
        self._working = clock.ages(last_good, count * (was_watched & ~is_exact), reference_time)
        exact = clock.ages(middle, count * is_exact, reference_time)
        self._exact = exact.for_quadratic() if family.log_density_is_quadratic else exact
        # Only a constant rate allows a failure at time 0, and then any age gives the same hazard.
        self._at_once = clock.ages(np.full(len(time), reference_time), count * (is_exact & (time == 0)), reference_time)
        self._found_at_first_look = clock.ages(time, inspected * (last_good == 0), reference_time)
        self._between = clock.intervals(last_good, time, inspected * (last_good > 0), reference_time)
        self._rough_watch = _Watch.of(clock, records, middle, reference_time)

    def log(self, rate: Array, parameters: Parameters) -> Array:
        summed, family = partial(self._summed, rate + self._log_reference_time, parameters), self._family
        surviving = summed(family.cumulative_hazard, self._entered) - summed(family.cumulative_hazard, self._working)
        exact = summed(family.log_density, self._exact) + summed(family.log_hazard, self._at_once)
        exact_failures = self._exact.count.sum() + self._at_once.count.sum()
        log_slopes = exact_failures * (np.log(family.slope(parameters.shape)) - self._log_reference_time)
        log_paces = log_slopes + self._exact.total_log_pace(parameters.coefficient)
        inspected = summed(self._failing_by, self._found_at_first_look) + summed(self._failing_between, *self._between)
        return floats(surviving + exact + log_paces + inspected)

    def _failing_by(self, z: Array) -> Array:
        return _log_chance_of_failing(self._family.log_cumulative_hazard(z))

    def _failing_between(self, start: Array, end: Array) -> Array:
        at_start, at_end = self._family.log_cumulative_hazard(start), self._family.log_cumulative_hazard(end)
        return _log_chance_of_failing(at_end + np.log(-np.expm1(at_start - at_end)))

    def _summed(self, z0: Array, parameters: Parameters, term: Callable[..., Array], *ages: Ages) -> Array | float:
        """Σ count · term(z at each of the ages), a few records at a time so that memory does not grow with them."""
        count = ages[0].count
        if not len(count):
            return 0.0
        slope, total = self._family.slope(parameters.shape)[..., None], floats(0)
        for rows in chunks(len(count), _MOST_TERMS_AT_ONCE // np.broadcast(z0, *parameters).size + 1):
            z = [z0[..., None] + slope * each.at(parameters.coefficient, rows) for each in ages]
            terms = term(*z)
            total = total + (terms[..., 0] * count[rows.start] if terms.shape[-1] == 1 else terms @ count[rows])
        return total

    def rough_rate(self, parameters: Parameters, failures: Array | float) -> Array:
        """As for Weibull life, each unit counts for (age / greatest age)^slope of one that reached the greatest age."""
        slope = self._family.slope(parameters.shape)
        oldest = slope * self._rough_watch.ends.at(parameters.coefficient).max(axis=-1)
        log_units = self._rough_watch.log_exposure(slope, parameters.coefficient) - oldest
        return floats(self._family.standard_value(np.log(failures) - log_units) - oldest - self._log_reference_time)


class ProportionalHazards(_OnClock, ConjugateLikelihood):
    """The fast path. With the slope k and ages uᵢ on the clock,

    T = t₀ Σ count ((uᵢ/t₀)ᵏ − (enteredᵢ/t₀)ᵏ),    factor = Π k (uᵢ/t₀)ᵏ · t₀ d ln uᵢ/dt over the failures.

    A failure at time 0 adds nothing to T. That is how a failure is entered whose time is not to count.
    """

    def __init__(self, family: Family, clock: Clock, records: Records, reference_time: float) -> None:
        super().__init__(family, clock, records, reference_time)
        self._watch = _Watch.of(clock, records, records.time, reference_time)
        self.may_level_off = bool(len(self._watch.late_starts.count))
        times = np.where(records.time > 0, records.time, reference_time)
        self._failed = clock.ages(times, records.count * records.failed, reference_time)

    def log_total_time(self, parameters: Parameters) -> Array:
        log_exposure = self._watch.log_exposure(self._family.slope(parameters.shape), parameters.coefficient)
        log_time: Array = log_exposure + self._log_reference_time
        return log_time

    def log_factor(self, parameters: Parameters) -> Array:
        slope, failed, coefficient = self._family.slope(parameters.shape), self._failed, parameters.coefficient
        log_ages = failed.at(coefficient) @ failed.count
        log_factor: Array = self.failures * np.log(slope) + slope * log_ages + failed.total_log_pace(coefficient)
        return log_factor
