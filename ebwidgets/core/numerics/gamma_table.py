"""The gamma cdf at very many points, from a table. That is several times as quick as `gammainc`, and within 1e-9."""

from functools import lru_cache

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats

_SHAPES = 0.5, 1e4
"""Below these the left tail is too long for evenly spaced knots, and above them the density loses digits."""
_TAIL = 1e-12


def _knots_for(shape: Array) -> int:
    """A small shape is skewed, and needs more."""
    return 768 if shape.min() > 4 else 2048


class GammaTable:
    """Of ln x, for each of an array of shapes and a rate of 1. A cubic with the right slopes joins the knots."""

    def __init__(self, shape: Array) -> None:
        self._cells = _knots_for(shape) - 1
        self._low = np.log(special.gammaincinv(shape, _TAIL))
        self._step = (np.log(special.gammainccinv(shape, _TAIL)) - self._low) / self._cells
        self._first_cell = self._cells * np.arange(shape.size).reshape(shape.shape)
        shapes, steps = shape.reshape(-1, 1), self._step.reshape(-1, 1)
        y = self._low.reshape(-1, 1) + steps * np.arange(self._cells + 1)
        cdf = special.gammainc(shapes, np.exp(y))
        slope = steps * np.exp(shapes * y - np.exp(y) - special.gammaln(shapes))
        rise, before, after = np.diff(cdf), slope[:, :-1], slope[:, 1:]
        powers = cdf[:, :-1], before, 3 * rise - 2 * before - after, before + after - 2 * rise
        self._coefficients = [floats(each).ravel() for each in powers]

    def cdf_and_density(self, y: Array) -> tuple[Array, Array]:
        position = np.fmin(np.fmax((y - self._low) / self._step, 0), self._cells - 1e-9)
        cell = position.astype(np.intp)
        t, cell = position - cell, cell + self._first_cell
        constant, linear, square, cube = (each.take(cell) for each in self._coefficients)
        cube *= t
        square += cube
        return constant + t * (linear + t * square), (linear + t * (2 * square + cube)) / self._step


def is_worth_a_table(shape: Array, points: int) -> bool:
    is_reused = 3 * points > shape.size * _knots_for(shape)  # A search takes about three steps.
    return bool(is_reused and _SHAPES[0] <= shape.min() and shape.max() <= _SHAPES[1])


def table_of(shape: Array) -> GammaTable:
    return _kept_table(floats(shape).tobytes(), shape.shape)


@lru_cache(maxsize=4)  # Each finer grid of the other parameters has the same shapes.
def _kept_table(shapes: bytes, layout: tuple[int, ...]) -> GammaTable:
    return GammaTable(np.frombuffer(shapes).reshape(layout))
