"""Bayes, E-Bayes and hierarchical Bayes: three ways to combine the same quadrature nodes."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..basics.arrays import Array
from ..basics.errors import EstimationError
from ..numerics.approx import Approx
from ..numerics.distributions import Distribution
from ..numerics.links import Link
from ..numerics.quadrature import Axis, Grid, Integral, converge
from ..priors.hyperpriors import Hyperprior, Parameter, density_at, mean_of, range_of, span_of
from .losses import Loss, rule_of
from .mixture import NODES, Line, Local, Mixture, batch

Update = Callable[[Array, Array, Array], tuple[Distribution, Callable[[], Array]]]
"""From a, b and θ to the posterior, and a function that gives the log marginal likelihood up to a constant."""


class _NotSmooth(Exception):
    pass


@dataclass(frozen=True)
class Bayes:
    """A prior and a likelihood under one method. Every result comes with its quadrature error."""

    method: str
    a: Parameter
    b: Parameter
    update: Update
    counts: tuple[float, float]
    """The least that the data add to the posterior's first and second shape (infinite if it has no second)."""
    theta: Parameter = 1.0
    """A model parameter, which the data update under every method."""
    tolerance: float = 1e-9

    def for_drawing(self) -> "Bayes":
        return replace(self, tolerance=3e-4)

    def _hyperparameters(self) -> tuple[Parameter, Parameter]:
        return (mean_of(self.a), mean_of(self.b)) if self.method == "bayes" else (self.a, self.b)

    def _coarse_axes(self) -> tuple[Axis, ...]:
        return tuple(Axis.over(span_of(x), 6 if self.tolerance < 1e-5 else 4) for x in self._hyperparameters())

    def _updated(self, grid: Grid) -> tuple[Distribution, Callable[[], Array]]:
        a, b, theta = (axis.rule[0] for axis in grid)
        return self.update(a.reshape(1, -1, 1, 1), b.reshape(1, 1, -1, 1), theta.reshape(1, 1, 1, -1))

    def _weigh(self, grid: Grid) -> Mixture:
        a_weights, b_weights, theta_weights = (axis.rule[1] for axis in grid)
        distribution, log_evidence = self._updated(grid)
        outer, inner = np.outer(a_weights, b_weights)[None, :, :, None], theta_weights.reshape(1, 1, 1, -1)
        dimensions = NODES if self.method == "hierarchical" else NODES[-1:]
        if self.method == "hierarchical":
            outer, inner = np.ones((1, 1, 1, 1)), outer * inner
        if inner.size > 1:
            logs = log_evidence()
            inner = inner * np.exp(logs - logs.max(axis=dimensions, keepdims=True))
            inner = inner / inner.sum(axis=dimensions, keepdims=True)
        else:
            inner = np.ones((1, 1, 1, 1))
        return Mixture(distribution, grid[2], inner, outer / outer.sum(), dimensions, self.tolerance)

    @cached_property
    def _base(self) -> tuple[Grid, Mixture, float]:
        """The grid that resolves the weights, from which every figure starts."""
        last: list[Mixture] = []

        def weights(grid: Grid) -> Integral:
            last[:] = [self._weigh(grid)]
            return Integral(np.ones(1), last[0].weights)

        start = (*self._coarse_axes(), Axis.graded(span_of(self.theta)))
        result, grid = converge(start, weights, self.tolerance)
        return grid, last[0], result.error

    def compute(
        self,
        figure: Callable[[Mixture], Local],
        size: Callable[[Array], Array] | None = None,
        *,
        pooled: bool = False,
        start: Grid | None = None,
        slack: float = 1,
        costly: bool = False,
    ) -> Approx:
        """A figure of the posterior. With `pooled`, E-Bayes too mixes its nodes before it takes the figure."""
        base_grid, _, base_error = self._base
        measure, tolerance = size or self.distribution.link.size, self.tolerance * slack

        def evaluated(mixture: Mixture) -> Integral:
            mixture = mixture.pooled() if pooled else mixture
            return mixture.average(figure(mixture), measure)

        result = None
        if costly and self.method == "hierarchical" and isinstance(self.theta, Hyperprior):
            with suppress(_NotSmooth):
                coarse = (*self._coarse_axes(), base_grid[2])
                result, _ = converge(coarse, lambda grid: evaluated(self._gathered(grid)), tolerance)
        if result is None:
            result, _ = converge(start or base_grid, lambda grid: evaluated(self._on(grid)), tolerance)
        return Approx(result.value, max(result.error, base_error))

    def _on(self, grid: Grid) -> Mixture:
        return self._base[1] if grid == self._base[0] else self._weigh(grid)

    def _gathered(self, grid: Grid) -> Mixture:
        """The weights need a fine grid in a and b, but the nodes' posteriors seldom do: a few stand for them all."""
        a, b, theta = grid
        if not (a.is_plain and b.is_plain):
            raise _NotSmooth
        fine_a, fine_b, _ = self._base[0]
        fine = self._on((fine_a, fine_b, theta)).weights[0]
        weights = b.gathering(fine_b.rule[0]) @ np.tensordot(a.gathering(fine_a.rule[0]), fine, 1)
        gauge = np.outer(a.even_weights, b.even_weights)[None, :, :, None] * fine.sum(axis=(0, 1))
        return Mixture(
            self._updated(grid)[0], theta, weights[None], np.ones((1, 1, 1, 1)), NODES, self.tolerance, gauge
        )

    @property
    def distribution(self) -> Distribution:
        return self._base[1].distribution

    def theta_density(self) -> tuple[Array, Array]:
        """Nodes of an uncertain θ, and the posterior density of ln θ at each."""
        assert isinstance(self.theta, Hyperprior)
        mixture = self._base[1]
        theta, prior_weights = mixture.theta_axis.rule
        return theta, mixture.weights.sum(axis=(0, 1, 2)) / prior_weights * density_at(self.theta, theta) * theta

    def estimate(self, loss: Loss) -> Approx:
        self.require_estimate(loss)
        return self.compute(rule_of(loss).of_mixture)

    def require_estimate(self, loss: Loss) -> None:
        if not self.has_moment(rule_of(loss).lowest_power):
            needed = -rule_of(loss).lowest_power - self.counts[0]
            raise EstimationError(
                f"There is no estimate under {rule_of(loss).label}: with so few {self._counted}, the posterior lies too near 0 "
                f"for its mean of x^{rule_of(loss).lowest_power:g} to be finite.",
                "loss",
                cure=f"Use squared or absolute loss, or keep a above {needed:g}.",
            )

    @property
    def _counted(self) -> str:
        return "failures" if np.isinf(self.counts[1]) else "survivors"

    def has_moment(self, power: float) -> bool:
        a = self._hyperparameters()[0]
        margin = range_of(a)[0] + self.counts[0] + power
        if power >= 0 or margin != 0 or not isinstance(a, Hyperprior):
            return power >= 0 or margin > 0
        # At the very edge each node's moment is finite. Their mixture's is if the weights vanish there.
        return self.method == "e-bayes" or a.low == 0

    def quantile(self, p: Array, link: Link | None = None, line: Line | None = None) -> Approx:
        """A limit: the quantile of the posterior, or under E-Bayes the average of the nodes' quantiles."""
        p = batch(p)
        size = link.size if link else None
        return self.compute(
            lambda mixture: mixture.quantile(p, link, line), size, start=self._limit_grid, slack=10, costly=True
        )

    @cached_property
    def _limit_grid(self) -> Grid:
        """A node's quantile falls off like exp(−1/shape), which takes a graded axis where the shape can reach 0."""
        grid = self._base[0]
        hard = [not (n or range_of(x)[0]) for x, n in zip((self.a, self.b), self.counts, strict=True)]
        if self.method != "e-bayes" or not any(hard):
            return grid
        return (*(Axis.graded(axis.span) if h else axis for axis, h in zip(grid, hard, strict=False)), grid[2])
