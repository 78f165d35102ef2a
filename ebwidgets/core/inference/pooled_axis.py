"""E-Bayes under a prior that past tests weigh. Its figures are smooth in a and b, so a few pairs of them serve.

The pairs lie along one axis of a grid.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..basics.arrays import Array, floats
from ..numerics.quadrature import Axis, Panel
from ..priors.pooling import Pooling

_SIZES = (6, 8, 12, 18, 28, 44), (6, 8, 12, 18, 28)
"""For a, and for b."""


@dataclass(frozen=True, kw_only=True)
class PooledAxis(Axis):
    """Its two panels stand for a and for b, and say only how many nodes each has."""

    pooling: Pooling

    @classmethod
    def of(cls, pooling: Pooling, *, is_rough: bool) -> Self:
        return cls(0.0, tuple(Panel(0, 1, size) for size in ((8, 6) if is_rough else (12, 8))), pooling=pooling)

    @property
    def _sizes(self) -> tuple[int, int]:
        return self.panels[0].size, self.panels[1].size

    @property
    def size(self) -> int:
        return self._sizes[0] * self._sizes[1]

    @cached_property
    def _nodes(self) -> tuple[Array, Array, Array]:
        return self.pooling.pairs(*self._sizes)

    @cached_property
    def rule(self) -> tuple[Array, Array]:
        """The values of a, and the weights."""
        return self._nodes[0], self._nodes[2]

    @property
    def b(self) -> Array:
        return self._nodes[1]

    def errors(self, terms: Array) -> Array:
        over_a, over_b = self.pooling.rules(*self._sizes)
        terms = terms.reshape(len(terms), *over_b.points.shape)
        in_a = np.einsum("nab,da->nd", terms, over_a.polynomials[-4:])
        in_b = np.einsum("nab,adb->nd", terms, over_b.polynomials[:, -4:])
        return floats([_error(in_a, terms.shape[1]), _error(in_b, terms.shape[2])])

    def refined(self, errors: Array, allowed: float) -> Self:
        panels = list(self.panels)
        for index in np.flatnonzero(errors > allowed):
            larger = [size for size in _SIZES[index] if size > panels[index].size]
            panels[index] = panels[index]._replace(size=min(larger, default=panels[index].size))
        return replace(self, panels=tuple(panels))


def _error(coefficients: Array, size: int) -> float:
    """From an integrand's last four coefficients. A Gauss rule is exact to twice their degree, which earns credit."""
    if size == 1:
        return 0.0
    before, tail = np.abs(coefficients[:, -4:-2]).sum(axis=-1), np.abs(coefficients[:, -2:]).sum(axis=-1)
    decay = np.minimum(tail / (before + 1e-300), 1)
    return float(np.max(tail * np.maximum(decay ** (size / 3), 1e-4)))
