"""The clock: how fast each record's units aged, beside a unit at the reference stress.

A stress has an *offset*, x(S) − x(S_ref). Under the coefficient g, units there age exp(g · offset) times as fast.
"""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Array, floats
from ...numerics.condensing import condensed, two_for_each
from ...numerics.special import log_sum

_ALL = slice(None)


@dataclass(frozen=True)
class Ages:
    """Some records' ages on the clock, as ln(age / t₀). Here age is time."""

    count: Array
    log_time: Array
    """ln(time / t₀)."""

    def at(self, coefficient: Array, rows: slice = _ALL) -> Array:
        """The records run along a new last dimension."""
        return self.log_time[rows]

    def total_log_pace(self, coefficient: Array) -> Array | float:
        """Σ count · ln(t₀ · d ln age / d time). It turns the densities of failures' log ages into those of times."""
        return -float(self.count @ self.log_time)

    def for_quadratic(self) -> "Ages":
        """Fewer, over which a quadratic in the log of age has the same sum."""
        _, log_time, count = two_for_each(np.zeros(len(self.count), np.intp), self.log_time, self.count)
        return Ages(count, log_time)


@dataclass(frozen=True)
class _AgesAtStress(Ages):
    offset: Array

    def at(self, coefficient: Array, rows: slice = _ALL) -> Array:
        log_ages: Array = self.log_time[rows] + coefficient[..., None] * self.offset[rows]
        return log_ages

    def for_quadratic(self) -> Ages:
        offsets, levels = np.unique(self.offset, return_inverse=True)
        levels, log_time, count = two_for_each(levels, self.log_time, self.count)
        return _AgesAtStress(count, log_time, offsets[levels]) if len(count) < len(self.count) else self


@dataclass(frozen=True)
class _AgesOverSteps(Ages):
    log_spent: Array
    """For each record and each step, ln(time in it / t₀)."""
    step_offsets: Array
    last_offset: Array
    """Of the step in which each record ends."""

    def at(self, coefficient: Array, rows: slice = _ALL) -> Array:
        log_ages_in_steps = self.log_spent[rows] + coefficient[..., None, None] * self.step_offsets
        return log_sum(log_ages_in_steps, np.ones(len(self.step_offsets)))

    def total_log_pace(self, coefficient: Array) -> Array:
        total: Array = (coefficient[..., None] * self.last_offset - self.at(coefficient)) @ self.count
        return total

    def for_quadratic(self) -> Ages:
        return self


class Clock:
    """At one stress, where age is time and the coefficient plays no part."""

    spread = 1.0
    """From the lowest offset to the highest."""

    def ages(self, time: Array, count: Array, reference_time: float) -> Ages:
        """Of the records that have a count and a time above 0."""
        rows = (count > 0) & (time > 0)
        log_time, count = condensed(np.log(time[rows] / reference_time), floats(count[rows]))
        return Ages(count, log_time)

    def intervals(self, start: Array, end: Array, count: Array, reference_time: float) -> tuple[Ages, Ages]:
        """The ages at both ends, for each distinct interval that has a count. All must start above 0."""
        count, start, end = _distinct(count, start, end)
        return Ages(count, np.log(start / reference_time)), Ages(count, np.log(end / reference_time))


STEADY = Clock()


class ConstantStresses(Clock):
    def __init__(self, offsets: Array) -> None:
        """With an offset for each record."""
        self._offsets, self.spread = offsets, float(np.ptp(offsets)) or 1.0

    def ages(self, time: Array, count: Array, reference_time: float) -> Ages:
        count, time, offsets = _distinct(count * (time > 0), time, self._offsets)
        return _AgesAtStress(count, np.log(time / reference_time), offsets)

    def intervals(self, start: Array, end: Array, count: Array, reference_time: float) -> tuple[Ages, Ages]:
        count, start, end, offsets = _distinct(count, start, end, self._offsets)
        first, last = (_AgesAtStress(count, np.log(time / reference_time), offsets) for time in (start, end))
        return first, last


class StressSteps(Clock):
    """Cumulative exposure: the age that a unit gains in each step adds up. Failures have exact times."""

    def __init__(self, step_offsets: Array, durations: Array, last_step: Array) -> None:
        """`last_step` says for each record in which step it ends, which its time cannot at the very end of one."""
        self._step_offsets, self._durations, self._last_step = step_offsets, durations, last_step
        self.spread = float(np.ptp(step_offsets)) or 1.0

    def ages(self, time: Array, count: Array, reference_time: float) -> Ages:
        count, time, last_offset = _distinct(count * (time > 0), time, self._step_offsets[self._last_step])
        starts = np.append(0, np.cumsum(self._durations)[:-1])
        log_spent = np.log(np.clip(time[:, None] - starts, 0, self._durations) / reference_time)
        return _AgesOverSteps(count, np.log(time / reference_time), log_spent, self._step_offsets, last_offset)


def _distinct(count: Array, *columns: Array) -> tuple[Array, ...]:
    """The count and the columns of the distinct rows that have a count."""
    rows = count > 0
    distinct, group = np.unique(np.column_stack(columns)[rows], axis=0, return_inverse=True)
    return np.bincount(group.ravel(), count[rows], len(distinct)), *distinct.T
