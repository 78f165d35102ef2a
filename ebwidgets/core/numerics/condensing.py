"""Few weighted points that stand for many, in a sum of a smooth function."""

import numpy as np

from ..basics.arrays import Array

_BINS = 4096


def condensed(values: Array, weights: Array) -> tuple[Array, Array]:
    """Two points for each narrow bin, with its weight, mean and variance, so that long data cost one pass."""
    if len(values) <= 2 * _BINS:
        distinct, rows = np.unique(values, return_inverse=True)
        return distinct, np.bincount(rows, weights, len(distinct))
    width = np.ptp(values) / _BINS or 1.0
    bins, offsets = np.divmod(values - values.min(), width)
    bins, offsets, weights = two_for_each(bins.astype(np.intp), offsets, weights)
    return values.min() + bins * width + offsets, weights


def two_for_each(groups: Array, values: Array, weights: Array) -> tuple[Array, Array, Array]:
    """The groups, values and weights of two points for each group. They give any quadratic the same sum."""
    total, first, second = (np.bincount(groups, weights * values**n) for n in range(3))
    used = np.flatnonzero(total)
    mean = first[used] / total[used]
    spread = np.sqrt(np.maximum(second[used] / total[used] - mean**2, 0))
    return np.tile(used, 2), np.concatenate([mean - spread, mean + spread]), np.tile(total[used] / 2, 2)
