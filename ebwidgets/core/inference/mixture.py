"""The posteriors at the nodes of one grid, and their weights.

Arrays have five dimensions: a batch of questions, the hyperparameters a and b, and the two model parameters.
The nodes' posteriors are first *mixed* over some dimensions, into one posterior each. A figure of those
posteriors is then *averaged* over the other dimensions, which is what E-Bayes does with a and b.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..numerics.distributions import Distribution
from ..numerics.links import LOG, Link
from ..numerics.quadrature import Grid, Integral
from ..numerics.roots import FARTHEST, invert_cdf
from .derived import Derived, Itself
from .parameters import OfParameter, Parameters

ALL_NODES = (1, 2, 3, 4)
PARAMETER_NODES = (3, 4)
WHOLE_WEIGHT = np.ones((1, 1, 1, 1, 1))
_TABLE_TOLERANCE, _LEAST_TABLED_TAIL = 1e-7, 1e-4
"""A quantile that must be more exact, or lies further out, takes no cdf from a table."""
_SHAPES = [tuple(-1 if each == dimension else 1 for each in range(5)) for dimension in range(5)]


def along(dimension: int, values: Array) -> Array:
    """Lay values along one of the five dimensions."""
    return np.asarray(values).reshape(_SHAPES[dimension])


def batch(values: Array) -> Array:
    return along(0, values)


@dataclass(frozen=True)
class ParameterNodes:
    """The grid of the model parameters, or those of its nodes that have any weight."""

    axes: Grid
    kept: Array | None = None
    """A mask of the grid. The nodes that it keeps lie in a row, along the first of the parameters' dimensions."""

    def _laid_out(self, columns: Iterable[Array]) -> list[Array]:
        if self.kept is None:
            return list(map(along, PARAMETER_NODES, columns))
        return [along(3, column[rows]) for column, rows in zip(columns, np.nonzero(self.kept), strict=True)]

    @cached_property
    def values(self) -> Parameters:
        return Parameters(*self._laid_out(axis.rule[0] for axis in self.axes))

    @cached_property
    def weights(self) -> Array:
        """Of the quadrature, with the priors' spans."""
        return floats(np.multiply(*self._laid_out(axis.rule[1] for axis in self.axes)))

    def on_grid(self, terms: Array) -> Array:
        if self.kept is None:
            return terms
        whole = np.zeros((*terms.shape[:3], *self.kept.shape))
        whole[..., self.kept] = terms[..., 0]
        return whole


class Local(NamedTuple):
    """A figure of each mixed posterior."""

    value: Array
    influence: Array | float = 0.0
    """How the figure moves with the weight of each node in the mixture. Its quadrature error is the figure's."""
    error: Array | None = None
    """What the errors in the nodes' own cdfs add."""


@dataclass(frozen=True)
class Mixture:
    distribution: Distribution
    """Each node's posterior."""
    parameter_nodes: ParameterNodes
    mixed_over: tuple[int, ...]
    mixing_weights: Array
    averaging_weights: Array
    tolerance: float
    smooth_weights: Array | None = None
    """By which to judge the error, if the nodes' own weights were gathered from a finer grid."""

    @property
    def parameters(self) -> Parameters:
        return self.parameter_nodes.values

    @property
    def weights(self) -> Array:
        return floats(self.mixing_weights * self.averaging_weights)

    @property
    def _nothing_to_mix(self) -> bool:
        shape = self.mixing_weights.shape
        return all(shape[dimension] == 1 for dimension in self.mixed_over)

    def pooled(self) -> "Mixture":
        """The same nodes and weights, as one posterior."""
        if self.mixed_over == ALL_NODES:
            return self
        return replace(self, mixed_over=ALL_NODES, mixing_weights=self.weights, averaging_weights=WHOLE_WEIGHT)

    def _mixed(self, values: Array | float) -> Array:
        return floats((self.mixing_weights * values).sum(axis=self.mixed_over, keepdims=True))

    def mean(self, values: Array) -> Local:
        mean = self._mixed(values)
        return Local(mean, values - mean)

    def log_mean(self, logs: Array) -> Local:
        """ln E exp(logs)."""
        if self._nothing_to_mix:
            return Local(logs)
        top = logs.max(axis=self.mixed_over, keepdims=True)
        mean = self._mixed(np.exp(logs - top))
        log_mean = np.log(mean)
        if (mean > 0.5).any():  # Where the nodes hardly differ, only this form keeps the digits in which they do.
            log_mean = np.where(mean <= 0.5, log_mean, np.log1p(self._mixed(np.expm1(logs - top))))
        return Local(top + log_mean, np.expm1(logs - top - log_mean))

    def log_moment(self, power: float) -> Local:
        """ln E xᵖ."""
        return self.log_mean(self.distribution.log_moment(power)) if power else Local(np.zeros(1))

    def quantile(self, p: Array, figure: Derived | None = None, near: Array | None = None) -> Local:
        """Of a derived figure or, with none, of the quantity that the prior is on. `near` is that on another grid."""
        if figure is None:
            exact = self.distribution.quantile(p) if self._nothing_to_mix else None
            if exact is not None:
                return Local(exact)
            figure = Itself(self.distribution.link)
        intercept, slope = figure.line(self.parameters)

        can_be_tabled = self.tolerance >= _TABLE_TOLERANCE and np.abs(p - 0.5).max() < 0.5 - _LEAST_TABLED_TAIL
        points = np.broadcast(p, intercept, self.mixing_weights, self.averaging_weights).size
        cdf_and_density = (
            self.distribution.for_many_points(points) if can_be_tabled else self.distribution.cdf_and_density
        )

        def at_nodes(y: Array) -> tuple[Array, Array]:
            cdf, density = cdf_and_density(intercept + slope * y)
            return cdf, slope * density

        if near is not None and near.shape[1:3] == self.averaging_weights.shape[1:3]:
            return self._solve(at_nodes, p, figure.link.unbounded(near), figure.link)
        mean, variance = self.distribution.rough_moments()
        start = self._normal_quantile(p, (mean - intercept) / slope, variance / slope**2)
        return self._solve(at_nodes, p, start, figure.link)

    def parameter_quantile(self, p: Array, figure: OfParameter) -> Local:
        def at_nodes(log_value: Array) -> tuple[Array, Array]:
            shares, slopes = self.parameter_nodes.axes[figure.place].share_below(log_value)
            dimension = PARAMETER_NODES[figure.place]
            return shares.swapaxes(-1, dimension), slopes.swapaxes(-1, dimension)

        start = self._normal_quantile(p, np.log(self.parameters[figure.place]), 0.0)
        return Local(figure.function(self._solve(at_nodes, p, start, LOG).value))

    def _normal_quantile(self, p: Array, means: Array, variances: Array | float) -> Array:
        """Of the normal distribution with the mixture's mean and variance, to start a search."""
        mean = self._mixed(means)
        variance = self._mixed(variances + (means - mean) ** 2)
        return floats(mean + special.ndtri(p) * np.sqrt(np.abs(variance)))

    def _solve(self, at_nodes: Callable[[Array], tuple[Array, Array]], p: Array, start: Array, link: Link) -> Local:
        """The value at which the mixed cdf is p. `at_nodes` gives each node's cdf and density on the link's scale."""
        node_cdf = cdf = density = np.zeros(0)

        def mixed(y: Array) -> tuple[Array, Array]:
            nonlocal node_cdf, cdf, density
            node_cdf, node_density = at_nodes(y)
            cdf, density = self._mixed(node_cdf), self._mixed(node_density)
            return cdf, density

        y = invert_cdf(mixed, p, start, self.tolerance)
        within_reach = np.abs(y) < FARTHEST
        value = link.value(np.where(within_reach, y, y * np.inf))
        value_per_probability = np.where(within_reach & (density > 0), link.derivative(y) / density, 0)
        cdf_error = self.distribution.cdf_error
        error = None if cdf_error is None else self._mixed(cdf_error) * value_per_probability
        return Local(value, (cdf - node_cdf) * value_per_probability, error)

    def average(self, local: Local, size: Callable[[Array], Array]) -> Integral:
        """The figure, averaged over the dimensions that were not mixed. Its error is relative to its `size`."""
        mean = self._averaged(local.value)
        if self.averaging_weights.size > 1:
            # A second pass removes the sum's rounding, which is most of 1 − R when R is very near 1.
            rounding = self._averaged(local.value - mean)
            mean = np.where(np.isfinite(rounding), mean + rounding, mean)
        weights = self.weights if self.smooth_weights is None else self.smooth_weights
        terms = weights * (local.value - mean + local.influence) / size(mean)
        node_error = 0.0 if local.error is None else float(np.abs(self._averaged(local.error) / size(mean)).max())
        return Integral(mean.ravel(), self.parameter_nodes.on_grid(np.where(np.isinf(mean), 0, terms)), node_error)

    def _averaged(self, values: Array) -> Array:
        return floats((self.averaging_weights * values).sum(axis=ALL_NODES, keepdims=True))
