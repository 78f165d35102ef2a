"""The model parameters, which the data update under every method: the family's shape and the clock's coefficient.

A model that lacks one of them holds it fixed, and its likelihood ignores it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array, floats
from ..numerics.links import LOG
from ..priors.hyperpriors import Hyperprior, Parameter

SHAPE, COEFFICIENT = 0, 1
"""Their places in `Parameters` and `ParameterPriors`."""


class Parameters(NamedTuple):
    """Values of both, as arrays that broadcast."""

    shape: Array
    coefficient: Array

    @classmethod
    def at(cls, shape: ArrayLike = 1.0, coefficient: ArrayLike = 1.0) -> "Parameters":
        return cls(floats(shape), floats(coefficient))

    @classmethod
    def crossed(cls, shapes: Array, coefficients: Array) -> "Parameters":
        """Every pair, along two dimensions."""
        return cls(shapes[:, None], coefficients[None, :])

    @property
    def size(self) -> int:
        return np.broadcast(*self).size

    @property
    def key(self) -> tuple[bytes, bytes]:
        return self.shape.tobytes(), self.coefficient.tobytes()

    def with_last_dimension(self) -> "Parameters":
        """To broadcast against several rates for each value."""
        return Parameters(self.shape[..., None], self.coefficient[..., None])


class ParameterPriors(NamedTuple):
    shape: Parameter = 1.0
    coefficient: Parameter = 1.0

    @property
    def uncertain(self) -> tuple[int, ...]:
        """The places of those that are not fixed."""
        return tuple(place for place, prior in enumerate(self) if isinstance(prior, Hyperprior))


ALL_FIXED = ParameterPriors()


class OfParameter(NamedTuple):
    """A figure that follows from one model parameter alone, and moves one way with it."""

    place: int
    function: Callable[[Array], Array] = np.positive
    size: Callable[[Array], Array] = LOG.size
    """What its error is measured against."""
