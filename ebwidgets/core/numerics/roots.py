"""Where a function crosses a level."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats

FARTHEST = 700.0
"""A root is not followed past ± this, where its exponential is about to leave the floats."""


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
