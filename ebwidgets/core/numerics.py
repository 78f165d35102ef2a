"""Small numerical tools that scipy lacks in the form, or at the accuracy, needed here."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

from .values import Array, floats

FARTHEST = 700.0
"""A root is not followed past ± this, where its exponential is about to leave the floats."""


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


def invert_cdf(evaluate: Callable[[Array], tuple[Array, Array]], p: Array, start: Array, tolerance: float) -> Array:
    """Solve F(y) = p elementwise, where `evaluate` gives F and its density. Its last call is next to the root.

    Newton's method runs on the normal score of F, which is nearly straight, inside a bracket.
    """
    y = np.where(np.isnan(start), 0, start).clip(-FARTHEST, FARTHEST)
    low, high = np.full(y.shape, -np.inf), np.full(y.shape, np.inf)
    target, reach = special.ndtri(p), 2.0
    for iteration in range(150):
        cdf, density = evaluate(y)
        below = cdf < p
        low, high = np.where(below, y, low), np.where(below, high, y)
        score = special.ndtri(cdf)
        width = np.exp(-score * score / 2) / (np.sqrt(2 * np.pi) * density)
        move = (target - score) * width
        # The error after a step is about its square.
        settled = np.abs(move) < 0.3 * np.sqrt(tolerance) * np.minimum(width, 1)
        newton = y + np.clip(move, -reach, reach)
        # Every other late step bisects, so that a cycle cannot last.
        trusted = settled | ((newton > low) & (newton < high) & (iteration < 10 or iteration % 2 == 0))
        cautious = np.where(np.isfinite(high - low), (low + high) / 2, y + np.where(below, reach, -reach))
        previous, y = y, np.clip(np.where(trusted, newton, cautious), -FARTHEST, FARTHEST)
        if (settled | (np.abs(y - previous) < 1e-13)).all():
            break
        reach *= 2
    return floats(y)


def root(function: Callable[[float], float], start: float, step: float = 1.0, reach: float = 100.0) -> float | None:
    """Where an increasing function crosses 0, or None if it does not within `reach` of `start`."""
    from scipy.optimize import brentq  # Slow to import, and a plain estimate does not need it.

    function = cache(function)
    direction = -1 if function(start) > 0 else 1
    near, far = start, start + direction * step
    while not function(far) * direction >= 0:
        if step >= reach:
            return None
        step = min(2 * step, reach)
        near, far = far, start + direction * step
    return float(brentq(function, near, far, xtol=1e-12, rtol=1e-14))


@cache
def _chebyshev(size: int) -> tuple[Array, Array]:
    nodes = chebyshev.chebpts2(size)
    return nodes, np.linalg.inv(chebyshev.chebvander(nodes, size - 1))


def interpolated(function: Callable[[Array], Array], x: Array, tolerance: float, size: int = 13) -> Array:
    """A costly, smooth `function` at many `x`, from few calls where that is accurate to `tolerance` (absolute).

    The first dimension of the function's result follows its argument.
    """
    middle, half = (x.max() + x.min()) / 2, (x.max() - x.min()) / 2
    if len(x) <= 1.5 * size or half == 0:
        return function(x)
    values = function(middle + half * _chebyshev(size)[0])
    while np.isfinite(values).all():
        coefficients = np.tensordot(_chebyshev(size)[1], values, 1)
        if np.abs(coefficients[-2:]).max() < tolerance:
            return np.tensordot(chebyshev.chebvander((x - middle) / half, size - 1), coefficients, 1)
        if 3 * size > len(x):
            break
        between = function(middle + half * _chebyshev(2 * size - 1)[0][1::2])
        values, size = np.insert(values, np.arange(1, size), between, axis=0), 2 * size - 1
    return function(x)
