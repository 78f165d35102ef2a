"""Where a function crosses a level."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats

FARTHEST = 700.0
"""A root is not followed past ± this, where its exponential is about to leave the floats."""
_MOST_STEPS = 60
_DIFFERENCE = 1e-4


def invert_cdf(evaluate: Callable[[Array], tuple[Array, Array]], p: Array, start: Array, tolerance: float) -> Array:
    """Solve F(y) = p elementwise, where `evaluate` gives F and its density. Its last call is next to the root.

    Newton's method runs on the normal score Φ⁻¹(F), which is nearly straight, inside a bracket.
    """
    y = np.where(np.isnan(start), 0, start).clip(-FARTHEST, FARTHEST)
    low, high = np.full(y.shape, -np.inf), np.full(y.shape, np.inf)
    target_score, longest_step = special.ndtri(p), 2.0
    for iteration in range(150):
        cdf, density = evaluate(y)
        too_low = cdf < p
        low, high = np.where(too_low, y, low), np.where(too_low, high, y)

        score = special.ndtri(cdf)
        y_per_score = np.exp(-score * score / 2) / (np.sqrt(2 * np.pi) * density)
        step = (target_score - score) * y_per_score
        # The error after a step is about its square.
        converged = np.abs(step) < 0.3 * np.sqrt(tolerance) * np.minimum(y_per_score, 1)

        newton = y + np.clip(step, -longest_step, longest_step)
        # Every other late step bisects, so that a cycle cannot last.
        newtons_turn = iteration < 10 or iteration % 2 == 0
        trusted = converged | ((newton > low) & (newton < high) & newtons_turn)
        outward = y + np.where(too_low, longest_step, -longest_step)
        cautious = np.where(np.isfinite(high - low), (low + high) / 2, outward)

        previous, y = y, np.clip(np.where(trusted, newton, cautious), -FARTHEST, FARTHEST)
        if (converged | (np.abs(y - previous) < 1e-13)).all():
            break
        longest_step *= 2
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


def crossing(evaluate: Callable[[Array], tuple[Array, Array]], start: Array, tolerance: float) -> Array:
    """Where an increasing function crosses 0, elementwise. `evaluate` gives it and its derivative.

    Newton's method runs while its steps keep halving. Otherwise the search widens until it has a bracket, and then
    bisects. NaN counts as too high, since overflow is its usual cause.
    """
    x = floats(start)
    low, high = np.full(x.shape, -np.inf), np.full(x.shape, np.inf)
    last_step, longest_step = np.full(x.shape, np.inf), 2.0
    for _ in range(_MOST_STEPS):
        value, derivative = evaluate(x)
        too_low = value < 0
        low, high = np.where(too_low, x, low), np.where(too_low, high, x)

        step = np.where(value == 0, 0, -value / derivative)
        converged = (np.abs(step) < tolerance) & ((derivative > 0) | (value == 0)) & np.isfinite(derivative)
        on_course = (
            (np.abs(step) < np.minimum(np.abs(last_step) / 2, longest_step)) & (x + step > low) & (x + step < high)
        )
        outward = np.where(too_low, longest_step, -longest_step)
        cautious = np.where(np.isfinite(high - low), (low + high) / 2 - x, outward)

        last_step = np.where(converged | on_course, step, cautious)
        x = x + last_step
        if (converged | (high - low < tolerance)).all():
            break
        # A converged element's steps are rounding noise, which must not be held to halving.
        last_step = np.where(converged, np.inf, last_step)
        longest_step *= 2
    return x


def slopes(function: Callable[[Array], Array], x: Array) -> tuple[Array, Array, Array]:
    """A function and its first two derivatives, by differences. It must take `x` with one more dimension, the last."""
    left, middle, right = np.moveaxis(function(x[..., None] + _DIFFERENCE * floats([-1, 0, 1])), -1, 0)
    return middle, (right - left) / (2 * _DIFFERENCE), (left - 2 * middle + right) / _DIFFERENCE**2


def peak(function: Callable[[Array], Array], start: Array, tolerance: float) -> tuple[Array, Array]:
    """Where a function with one peak is highest, elementwise, and minus its second derivative there."""
    curvature = np.zeros(0)

    def downward_slope(x: Array) -> tuple[Array, Array]:
        nonlocal curvature
        _, first, second = slopes(function, x)
        curvature = -second
        return -first, curvature

    return crossing(downward_slope, start, tolerance), curvature
