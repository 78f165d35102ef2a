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
    total, first, second = (np.bincount(bins.astype(np.intp), weights * offsets**n) for n in range(3))
    used = np.flatnonzero(total)
    mean = first[used] / total[used]
    spread = np.sqrt(np.maximum(second[used] / total[used] - mean**2, 0))
    centre = values.min() + used * width + mean
    return np.concatenate([centre - spread, centre + spread]), np.tile(total[used] / 2, 2)
