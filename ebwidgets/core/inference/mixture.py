"""The posteriors at the nodes of one grid, and their weights.

Arrays have four dimensions: a batch, the hyperparameters a and b, and a model parameter θ.
Posteriors are *mixed* over the inner dimensions. Their estimates are then *averaged* over
the others, which is what E-Bayes does with a and b.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..numerics.distributions import Distribution
from ..numerics.links import Link
from ..numerics.quadrature import Axis, Integral
from ..numerics.roots import FARTHEST, invert_cdf

NODES = (1, 2, 3)

Line = Callable[[Array], tuple[Array | float, Array | float]]
"""Given θ, the u and v > 0 for which a quantity y satisfies ln(rate) = u + v y."""


class Local(NamedTuple):
    """A figure of each mixed posterior."""

    value: Array
    influence: Array | float = 0.0
    """How the figure moves with the weight of each inner node. Its quadrature error is the figure's."""


@dataclass(frozen=True)
class Mixture:
    distribution: Distribution
    theta_axis: Axis
    inner: Array
    outer: Array
    inner_dimensions: tuple[int, ...]
    tolerance: float
    gauge: Array | None = None
    """Smooth weights by which to judge the error, if the nodes' own were gathered from a finer grid."""

    @property
    def theta(self) -> Array:
        return self.theta_axis.rule[0].reshape(1, 1, 1, -1)

    @property
    def weights(self) -> Array:
        return floats(self.inner * self.outer)

    @property
    def _is_single(self) -> bool:
        return all(self.inner.shape[dimension] == 1 for dimension in self.inner_dimensions)

    def pooled(self) -> "Mixture":
        """The same nodes and weights, as one posterior."""
        if self.inner_dimensions == NODES:
            return self
        return Mixture(self.distribution, self.theta_axis, self.weights, np.ones((1, 1, 1, 1)), NODES, self.tolerance)

    def _mixed(self, values: Array | float) -> Array:
        return floats((self.inner * values).sum(axis=self.inner_dimensions, keepdims=True))

    def mean(self, values: Array) -> Local:
        mean = self._mixed(values)
        return Local(mean, values - mean)

    def log_mean(self, logs: Array) -> Local:
        """ln E exp(logs)."""
        if self._is_single:
            return Local(logs)
        top = logs.max(axis=self.inner_dimensions, keepdims=True)
        scaled = np.exp(logs - top)
        mean = self._mixed(scaled)
        log_mean = np.where(mean > 0.5, np.log1p(self._mixed(np.expm1(logs - top))), np.log(mean))
        return Local(top + log_mean, np.expm1(logs - top - log_mean))

    def log_moment(self, power: float) -> Local:
        """ln E xᵖ."""
        return self.log_mean(self.distribution.log_moment(power)) if power else Local(np.zeros(1))

    def quantile(self, p: Array, link: Link | None = None, line: Line | None = None) -> Local:
        """The quantile of the parameter, or of the quantity that `line` ties to it."""
        if line is None and self._is_single and (exact := self.distribution.quantile(p)) is not None:
            return Local(exact)
        offset, slope = line(self.theta) if line else (0.0, 1.0)
        centre, variance = self.distribution.rough_moments()

        def at_nodes(y: Array) -> tuple[Array, Array]:
            return self.distribution.cdf(offset + slope * y), slope * self.distribution.density(offset + slope * y)

        start = self._normal_quantile(p, (centre - offset) / slope, variance / slope**2)
        return self._solve(at_nodes, p, start, link or self.distribution.link)

    def theta_quantile(self, p: Array, link: Link) -> Local:
        """The quantile of ln θ, on the link's scale."""
        start = self._normal_quantile(p, np.log(self.theta), 0.0)
        return Local(self._solve(self.theta_axis.share_below, p, start, link).value)

    def _normal_quantile(self, p: Array, means: Array, variances: Array | float) -> Array:
        mean = self._mixed(means)
        return floats(mean + special.ndtri(p) * np.sqrt(np.abs(self._mixed(variances + (means - mean) ** 2))))

    def _solve(self, at_nodes: Callable[[Array], tuple[Array, Array]], p: Array, start: Array, link: Link) -> Local:
        last: list[Array] = []

        def mixed(y: Array) -> tuple[Array, Array]:
            cdf, density = at_nodes(y)
            last[:] = cdf, self._mixed(cdf), self._mixed(density)
            return last[1], last[2]

        y = invert_cdf(mixed, p, start, self.tolerance)
        node_cdf, cdf, density = last
        value = link.value(np.where(np.abs(y) < FARTHEST, y, y * np.inf))
        gain = np.where((np.abs(y) < FARTHEST) & (density > 0), link.derivative(y) / density, 0)
        return Local(value, (cdf - node_cdf) * gain)

    def average(self, local: Local, size: Callable[[Array], Array]) -> Integral:
        """The average over the outer nodes, and its terms for `quadrature.converge`."""
        mean = (self.outer * local.value).sum(axis=NODES, keepdims=True)
        # A second pass removes the sum's rounding, which is most of 1 − R when R is very near 1.
        rest = (self.outer * (local.value - mean)).sum(axis=NODES, keepdims=True)
        mean = np.where(np.isfinite(rest), mean + rest, mean)
        weights = self.weights if self.gauge is None else self.gauge
        terms = weights * (local.value - mean + local.influence) / size(mean)
        return Integral(mean.ravel(), np.where(np.isinf(mean), 0, terms))


def batch(values: Array) -> Array:
    """Lay values along the first of a mixture's four dimensions."""
    return np.reshape(values, (-1, 1, 1, 1))
