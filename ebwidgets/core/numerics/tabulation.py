"""A cdf from a log density alone, for a whole array of smooth densities with one peak each.

Each density is sampled at evenly spaced values of s, which a `Stretch` maps to y so that most points lie near the peak
and the rest reach along the tails. As a function of s the density dies out at both ends, so its Fourier series
converges quickly. The series gives the cdf at the points and bounds its error, and a quintic joins the points.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, floats

_FIRST_RANGE = (-1.6, 1.2)
_EXTENSION = 0.5
_FARTHEST_LEFT = -9
_FARTHEST_RIGHT = 5
_MOST_POINTS = 2000
_NEARLY_EVEN = 3
"""Within so much of s = 0, the inner sinh of a stretch hardly bends."""


class Stretch(NamedTuple):
    """y = centre + width · sinh(3 sinh(s/3)). The inner sinh reaches the tail of a gamma shape near 0."""

    centre: Array
    width: Array

    def points(self, s: Array) -> Array:
        """They run along a new last dimension."""
        return floats(self.centre[..., None] + self.width[..., None] * _stretched(s))


def _stretched(s: Array) -> Array:
    return floats(np.sinh(_NEARLY_EVEN * np.sinh(s / _NEARLY_EVEN)))


def _stretching(s: Array) -> Array:
    """The derivative of `_stretched`."""
    return floats(np.cosh(_NEARLY_EVEN * np.sinh(s / _NEARLY_EVEN)) * np.cosh(s / _NEARLY_EVEN))


class Endless(Exception):
    """A density does not die out to the right."""


class Table:
    def __init__(self, stretch: Stretch, s: Array, log_density: Array) -> None:
        """`log_density` is of y, at the stretch's points, and need not be normalised."""
        self.stretch, self.s, self.step = stretch, s, float(s[1] - s[0])
        top = log_density.max(axis=-1, keepdims=True)
        self.shares = np.exp(log_density - np.where(np.isfinite(top), top, 0))
        """Of the probability, for each point."""
        self.shares *= _stretching(s)
        total = self.shares.sum(axis=-1)
        self.shares /= np.maximum(total, 1e-300)[..., None]
        self.log_normaliser = top[..., 0] + np.log(total * self.step * stretch.width)
        self._frequencies = 2 * np.pi * np.fft.rfftfreq(len(s))

    @property
    def cut_off(self) -> Array:
        """At most so much probability lies beyond the left end and the right, along the last dimension."""
        return floats(self.shares[..., [0, -1]] / self.step)

    @cached_property
    def sampling_error(self) -> Array:
        """In each cdf, from the spacing of the points."""
        frequencies = self._frequencies[1:]
        share_missed = frequencies**6 / 46080  # By a quintic, of one wave.
        share_missed[-2:] = 1  # The last waves stand for those that the points cannot see.
        amplitudes = np.abs(np.fft.rfft(self.shares)[..., 1:])
        return floats(amplitudes @ (2 * share_missed / (len(self.s) * frequencies)))

    @property
    def error(self) -> Array:
        return floats(self.sampling_error + self.cut_off.sum(axis=-1))

    def rough_moments(self) -> tuple[Array, Array]:
        """The mean and variance of s, carried to y, so that a long tail does not swamp them."""
        mean = self.shares @ self.s
        variance = np.maximum(self.shares @ self.s**2 - mean**2, self.step**2)
        centre, width = self.stretch
        return centre + width * _stretched(mean), (width * _stretching(mean)) ** 2 * variance

    @cached_property
    def _knots(self) -> tuple[Array, Array, Array]:
        """The cdf and its first two derivatives at each point, flat, with the step as the unit of s."""
        size, waves = len(self.s), 1j * self._frequencies
        spectrum = np.fft.rfft(self.shares)
        cdf = np.fft.irfft(spectrum * np.append(0, 1 / waves[1:]), size)
        cdf += np.arange(size) / size - cdf[..., :1]
        return cdf.ravel(), self.shares.ravel(), np.fft.irfft(spectrum * waves, size).ravel()

    def cdf_and_density(self, y: Array) -> tuple[Array, Array]:
        """Of y, which broadcasts against the array of densities."""
        size, (centre, width) = len(self.s), self.stretch
        stretched = (y - centre) / width
        inner = np.arcsinh(stretched) / _NEARLY_EVEN
        position = (_NEARLY_EVEN * np.arcsinh(inner) - self.s[0]) / self.step
        inside = np.fmin(np.fmax(position, 0), size - 1)
        cell = np.minimum(inside.astype(np.intp), size - 2)
        first_knots = size * np.arange(self.log_normaliser.size).reshape(self.log_normaliser.shape)
        cdf, slope = _quintic(self._knots, first_knots + cell, inside - cell)
        cdf = np.where(position > size - 1, 1, np.clip(cdf, 0, 1))
        y_per_step = self.step * width * np.sqrt((1 + stretched**2) * (1 + inner**2))
        return cdf, np.where(position == inside, np.maximum(slope, 0) / y_per_step, 0)


def _quintic(knots: tuple[Array, Array, Array], index: Array, t: Array) -> tuple[Array, Array]:
    """Hermite's polynomial and its derivative, a share `t` of the way from one knot to the next."""
    value, slope, bend = (column.take(index) for column in knots)
    next_value, next_slope, next_bend = (column.take(index + 1) for column in knots)
    # What the parabola from the first knot misses at the second.
    value_gap = next_value - value - slope - bend / 2
    slope_gap = next_slope - slope - bend
    half_bend_gap = (next_bend - bend) / 2
    cubic = 10 * value_gap - 4 * slope_gap + half_bend_gap
    quintic = 6 * value_gap - 3 * slope_gap + half_bend_gap
    quartic = value_gap - cubic - quintic
    polynomial = value + t * (slope + t * (bend / 2 + t * (cubic + t * (quartic + t * quintic))))
    return polynomial, slope + t * (bend + t * (3 * cubic + t * (4 * quartic + t * 5 * quintic)))


def tabulated(
    log_density: Callable[[Array], Array],
    peaks: Array,
    curvature: Array,
    importance: Callable[[Array], Array],
    tolerance: float,
    shared: tuple[int, ...],
) -> tuple[Table, Array]:
    """A table with points enough for the cdfs to be within `tolerance`, and the log densities in it.

    The densities share their points along the `shared` dimensions, over which their `peaks` lie. `curvature` is minus
    the log density's second derivative there. `importance` gives, from the log normalisers, how much each one counts.
    """
    lowest, highest = peaks.min(axis=shared, keepdims=True), peaks.max(axis=shared, keepdims=True)
    # The steep flank of a gamma density is as sharp as a curvature of about 1.5, however flat its peak.
    deviation = 1 / np.sqrt(np.fmin(np.fmax(curvature.max(axis=shared, keepdims=True), 1.5), 1e14))
    widening = float(np.fmin(np.hypot(1, (highest - lowest) / (8 * deviation)).max(), _MOST_POINTS / 100))
    stretch = Stretch((lowest + highest) / 2, 4 * deviation * widening)
    step = min(0.05 * (tolerance / 1e-8) ** (1 / 6), 0.12) / widening  # The quintic's error goes as its sixth power.
    s = np.arange(*_FIRST_RANGE, step)
    logs = log_density(stretch.points(s))
    while True:
        table = Table(stretch, s, logs)
        weights = importance(table.log_normaliser)
        left, right = (table.cut_off * weights[..., None]).reshape(-1, 2).max(axis=0) > tolerance / 4
        if right and s[-1] > _FARTHEST_RIGHT:
            raise Endless
        if right or (left and s[0] > _FARTHEST_LEFT):
            reach = step * np.arange(1, _EXTENSION / step + 1)
            more = np.concatenate([s[0] - reach if left else [], s[-1] + reach if right else []])
        elif (table.sampling_error * weights).max() > tolerance:
            step /= 2
            more = s[:-1] + step
        else:
            return table, logs
        if len(s) + len(more) > _MOST_POINTS:
            return table, logs
        s = np.concatenate([s, more])
        order = np.argsort(s)
        s, logs = s[order], np.concatenate([logs, log_density(stretch.points(more))], axis=-1)[..., order]
