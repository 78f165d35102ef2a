"""The highest point of a smooth function of a few variables, for a whole array of such functions at once.

The variables run along the last dimension. A function must take one more dimension before that, for several points.
"""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, floats

_DIFFERENCE = 1e-4
_MOST_STEPS = 100
_LONGEST_STEP = 8
_FLATTEST = 1e-7
_SHARES_OF_A_STEP = floats([0, 1, 2, 1 / 2, 1 / 4, 1 / 16, 1 / 256, 1 / 8192])

Function = Callable[[Array], Array]


class Shape(NamedTuple):
    """Of a function about a point."""

    value: Array
    gradient: Array
    hessian: Array


@cache
def _stencil(size: int) -> tuple[Array, Array]:
    """Points about 0, and the matrix that takes the values there to the gradient and the Hessian, flat."""
    units = np.eye(size)
    moves = floats([*units, *(first + second for first, second in combinations(units, 2))])
    points = np.vstack([np.zeros(size), moves, -moves])
    squares = (moves[:, :, None] * moves[:, None, :]).reshape(len(moves), -1)
    to_gradient = (np.eye(len(points))[1 : size + 1] - np.eye(len(points))[len(moves) + 1 : len(moves) + size + 1]) / 2
    bends = np.hstack([np.full((len(moves), 1), -2), np.eye(len(moves)), np.eye(len(moves))])
    return _DIFFERENCE * points, np.vstack(
        [to_gradient / _DIFFERENCE, np.linalg.pinv(squares) @ bends / _DIFFERENCE**2]
    )


def shape_about(function: Function, x: Array) -> Shape:
    """By differences."""
    size = x.shape[-1]
    points, to_derivatives = _stencil(size)
    values = function(x[..., None, :] + points)
    derivatives = (values - values[..., :1]) @ to_derivatives.T
    return Shape(
        values[..., 0], derivatives[..., :size], derivatives[..., size:].reshape(*values.shape[:-1], size, size)
    )


def newton_step(gradient: Array, hessian: Array) -> Array:
    """With the size of each curvature in place of the curvature, so that it leads uphill even from a saddle."""
    curvatures, directions = np.linalg.eigh(np.where(np.isfinite(hessian), hessian, 0))
    along = (np.where(np.isfinite(gradient), gradient, 0)[..., None] * directions).sum(axis=-2)
    return floats((directions * (along / np.maximum(np.abs(curvatures), _FLATTEST))[..., None, :]).sum(axis=-1))


def best_of(function: Function, candidates: Array) -> Array:
    """Of the points along the last dimension but one. The first wins a tie."""
    best = np.fmax(function(candidates), -np.inf).argmax(axis=-1)
    return np.take_along_axis(candidates, best[..., None, None], axis=-2)[..., 0, :]


def climb(function: Function, start: Array, tolerance: float = 1e-10) -> tuple[Array, Array]:
    """The highest point, and how much higher the function may still be. It may lie far along a flat ridge."""
    x = start
    for _ in range(_MOST_STEPS):
        _, gradient, hessian = shape_about(function, x)
        step = newton_step(gradient, hessian)
        step = step / np.maximum(np.linalg.norm(step, axis=-1, keepdims=True) / _LONGEST_STEP, 1)
        gain = (gradient * step).sum(axis=-1) / 2
        if not (gain > tolerance).any():
            return x + step * (np.abs(step) < 0.01).all(axis=-1, keepdims=True), gain
        previous, x = x, best_of(function, x[..., None, :] + _SHARES_OF_A_STEP[:, None] * step[..., None, :])
        if (x == previous).all(axis=-1)[gain > tolerance].all():
            break
    return x, gain
