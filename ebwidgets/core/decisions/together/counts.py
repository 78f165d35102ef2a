"""How many of a fleet fail, when each unit's chance is known. The ages run along the last dimension."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ...basics.arrays import Array, floats

_THIRD_DIFFERENCE = floats([1, -3, 3, -1])


class Cdf(NamedTuple):
    value: Array
    error: Array


def nearly_exact_cdf(k: int, chances: Array, counts: Array) -> Cdf:
    """By the binomial that has the same mean and variance, corrected for the third moment. One age makes it exact."""
    squares = chances * chances
    first, second, third, fourth = (x @ counts for x in (chances, squares, squares * chances, squares * squares))
    p = np.clip(second / np.maximum(first, 1e-300), 1e-12, 1)
    size, at_most = first / p, k - np.arange(4)[:, None]
    cdfs = special.betainc(np.maximum(size - at_most, 1e-300), np.maximum(at_most, 0) + 1, 1 - p)
    cdfs = np.where(at_most < 0, 0, np.where(at_most >= size * (1 - 1e-12), 1, cdfs))
    third_missed, fourth_missed, variance = third - first * p**2, fourth - first * p**3, np.maximum(first - second, 0)
    value = cdfs[0] - third_missed / 3 * (_THIRD_DIFFERENCE @ cdfs)
    nearness = np.exp(-((k + 0.5 - first) ** 2) / (4 * variance + 4))
    return Cdf(np.clip(value, 0, 1), np.minimum(np.abs(fourth_missed) / (4 * variance**2 + 1) * nearness, 1))


def frequencies_for(variance: float, units: float) -> int:
    """So many tell apart all the counts that have any chance."""
    return int(min(units + 1, 14 * np.sqrt(variance) + 24)) | 1


def exact_cdf(k: int, chances: Array, counts: Array) -> Array:
    """By the Fourier transform, over a window around each mean."""
    units, mean = counts.sum(), chances @ counts
    size = frequencies_for(float(((chances * (1 - chances)) @ counts).max()), units)
    start = np.maximum(np.minimum(np.round(mean) - size // 2, units + 1 - size), 0)[:, None]
    angles = 2 * np.pi * np.arange(size // 2 + 1) / size
    logs = np.stack([np.log(1 + chances * np.expm1(-1j * angle)) @ counts for angle in angles], axis=-1)
    mass = np.fft.irfft(np.exp(logs + 1j * angles * start), size)
    return floats(np.sum(mass * (start + np.arange(size) <= k), axis=-1).clip(0, 1))
