"""Scales on which a bounded quantity is unbounded, so that a search or a quadrature can move freely."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats


class Link(ABC):
    """An increasing map between a quantity x and an unbounded y."""

    @abstractmethod
    def unbounded(self, x: Array) -> Array:
        """y, given x."""

    @abstractmethod
    def value(self, y: Array) -> Array:
        """x, given y."""

    @abstractmethod
    def derivative(self, y: Array) -> Array:
        """dx/dy."""

    def size(self, x: Array) -> Array:
        """What an error in x is measured against."""
        return floats(np.maximum(np.abs(x), 1e-290))


class PositiveLink(Link):
    """For an x above 0. It also works in ln x, which cannot underflow."""

    @abstractmethod
    def log_value(self, y: Array) -> Array:
        """ln x, given y."""

    @abstractmethod
    def log_derivative(self, y: Array) -> Array:
        """ln(dx/dy)."""

    def value(self, y: Array) -> Array:
        return floats(np.exp(self.log_value(y)))

    def derivative(self, y: Array) -> Array:
        return floats(np.exp(self.log_derivative(y)))


class _Log(PositiveLink):
    def unbounded(self, x: Array) -> Array:
        return floats(np.log(x))

    def log_value(self, y: Array) -> Array:
        return y

    def log_derivative(self, y: Array) -> Array:
        return y


class _Logit(Link):
    def unbounded(self, x: Array) -> Array:
        return floats(special.logit(x))

    def value(self, y: Array) -> Array:
        return floats(special.expit(y))

    def derivative(self, y: Array) -> Array:
        return floats(special.expit(y) * special.expit(-y))

    def size(self, x: Array) -> Array:
        # A float near 1 holds 1 − x only to 1e-16, so nothing finer is asked of it.
        return floats(np.maximum(x * (1 - x), 1e-6))


class _Identity(Link):
    def unbounded(self, x: Array) -> Array:
        return x

    def value(self, y: Array) -> Array:
        return y

    def derivative(self, y: Array) -> Array:
        return np.ones_like(y)

    def size(self, x: Array) -> Array:
        return floats(np.maximum(np.abs(x), 1))


LOG = _Log()
LOGIT = _Logit()
IDENTITY = _Identity()
