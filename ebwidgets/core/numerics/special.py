"""Special functions that scipy lacks at the accuracy needed here."""

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats


def _stirling_remainder(x: Array) -> Array:
    y = 1 / (x * x)
    return floats((1 / 12 - y * (1 / 360 - y * (1 / 1260 - y / 1680))) / x)


def log_rising_excess(x: Array, step: Array | float) -> Array:
    """ln Γ(x + step) − ln Γ(x) − step ln x, without the cancellation that a large x brings."""
    end = x + step
    large = np.minimum(x, end) > 30
    direct = 0.0 if large.all() else special.gammaln(end) - special.gammaln(x) - step * np.log(x)
    if not large.any():
        return floats(direct)
    series = (end - 0.5) * np.log1p(step / x) - step + _stirling_remainder(end) - _stirling_remainder(x)
    return np.where(large, series, direct)


def log_beta(x: Array, y: Array | float) -> Array:
    small, large = np.minimum(x, y), np.maximum(x, y)
    return floats(special.gammaln(small) - log_rising_excess(large, small) - small * np.log(large))


def log_sum(exponents: Array, weights: Array) -> Array:
    """ln Σ weights · exp(exponents) along the last dimension. It takes complex numbers too."""
    top = exponents.real.max(axis=-1)
    total: Array = top + np.log(np.exp(exponents - top[..., None]) @ weights)
    return total
