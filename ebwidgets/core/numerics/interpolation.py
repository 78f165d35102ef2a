"""A costly, smooth function from few of its values."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from ..basics.arrays import Array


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


def stand_in(function: Callable[[Array], Array], low: float, high: float, tolerance: float) -> Callable[[Array], Array]:
    """A polynomial that is within `tolerance` of a costly, smooth function on a range, or else the function itself."""
    for degree in (16, 40, 100):
        polynomial = chebyshev.Chebyshev.interpolate(function, degree, domain=[low, high])
        if np.abs(polynomial.coef[-2:]).max() < tolerance:
            return polynomial
    return function
