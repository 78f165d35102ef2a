"""Bayes, E-Bayes and hierarchical Bayes: three ways to combine the same quadrature nodes.

A node is one value each of a, b and the model parameters. The data weigh the model parameters under every method.

    "bayes"          a and b are at their means
    "e-bayes"        a figure is taken for each (a, b), and averaged with the hyperprior's weights
    "hierarchical"   the data weigh (a, b) too, and the figure is taken of the one mixture
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..basics.errors import EstimationError
from ..numerics.approx import Approx
from ..numerics.distributions import Distribution
from ..numerics.links import IDENTITY
from ..numerics.quadrature import Axis, Grid, Integral, converge
from ..priors.conjugate import ConjugatePrior, hyperpriors_of, means_of, pooling_of
from ..priors.hyperpriors import Hyperprior, Parameter, log_tilt, range_of, span_of
from .derived import Derived
from .losses import Loss, rule_of
from .mixture import ALL_NODES, PARAMETER_NODES, WHOLE_WEIGHT, Local, Mixture, ParameterNodes, along, batch
from .parameters import ALL_FIXED, ParameterPriors, Parameters
from .pooled_axis import PooledAxis
from .updates import NodeValues, Update, Updated
from .window import Window, Windows, density_of_log, narrowed, widened, worth_keeping

_PICTURE_TOLERANCE = 3e-4
_MOST_NODES_KEPT = 20_000
_WHOLE_TOLERANCE = 1e-5
_PROBES = np.array([0.02, 0.5, 0.99])


class _NotSmooth(Exception):
    pass


class _BaseGrid(NamedTuple):
    """The grid that resolves the weights, from which every figure starts."""

    grid: Grid
    mixture: Mixture
    error: float


@dataclass(frozen=True)
class Nodes:
    """A prior and its update under one method. Every result comes with its quadrature error."""

    method: str
    prior: ConjugatePrior
    update: Update
    parameters: ParameterPriors = ALL_FIXED
    tolerance: float = 1e-9
    narrows_ranges: bool = True

    def for_drawing(self) -> "Nodes":
        if not self._has_plane:
            return replace(self, tolerance=_PICTURE_TOLERANCE)
        # The grids of a plane cost more to make than to use.
        rough = replace(self, tolerance=_PICTURE_TOLERANCE)
        mixtures = {key: replace(each, tolerance=_PICTURE_TOLERANCE) for key, each in self._mixtures.items()}
        vars(rough).update(_base=self._base, _mixtures=mixtures)
        return rough

    @property
    def _has_plane(self) -> bool:
        """Whether both model parameters are uncertain."""
        return len(self.parameters.uncertain) == 2

    @property
    def is_rough(self) -> bool:
        return self.tolerance == _PICTURE_TOLERANCE

    @property
    def distribution(self) -> Distribution:
        return self._base.mixture.distribution

    @property
    def rough_upper_rate(self) -> float:
        """The mean over the nodes of the rate two standard deviations up."""
        mean, variance = self.distribution.rough_moments()
        return float(np.sum(self._base.mixture.weights * self.distribution.link.value(mean + 2 * np.sqrt(variance))))

    def estimate(self, loss: Loss) -> Approx:
        self.require_estimate(loss)
        return self.compute(rule_of(loss).of_mixture)

    def require_estimate(self, loss: Loss) -> None:
        rule = rule_of(loss)
        if self._has_moment(rule.lowest_power):
            return
        counted = "failures" if np.isinf(self.update.added_to_b) else "survivors"
        raise EstimationError(
            f"There is no estimate under {rule.label}: with so few {counted}, the posterior lies too near 0 "
            f"for its mean of x^{rule.lowest_power:g} to be finite.",
            "loss",
            f"Use squared or absolute loss, or keep a above {-rule.lowest_power - self.update.added_to_a:g}.",
        )

    def _has_moment(self, power: float) -> bool:
        if power >= 0:
            return True
        a, _ = self._hyperparameters()
        margin = range_of(a)[0] + self.update.added_to_a + power
        if margin != 0 or not isinstance(a, Hyperprior):
            return margin > 0
        # At the very edge each node's moment is finite. Their mixture's is if the weights vanish there.
        return self.method == "e-bayes" or a.low == 0

    def quantile(self, p: Array, figure: Derived | None = None) -> Approx:
        """A limit: the quantile of the posterior, or under E-Bayes the average of the nodes' quantiles."""
        latest = None

        def of_mixture(mixture: Mixture) -> Local:
            nonlocal latest
            found = mixture.quantile(batch(p), figure, near=latest)
            latest = found.value
            return found

        size = figure.size if figure else None
        return self.compute(of_mixture, size, start=self._quantile_grid, slack=10, costly=True)

    def resolving(self, figures: Sequence[Derived]) -> tuple[Mixture, float]:
        """The one posterior, on a grid that resolves these figures' bulk and tails, and its error.

        They must be on an unbounded scale, where an error is a relative one in the risk.
        """
        grid, error, tolerance = self._base.grid, self._base.error, max(10 * self.tolerance, _WHOLE_TOLERANCE)

        def integral(figure: Derived, grid: Grid) -> Integral:
            mixture = self._mixture_on(grid, costly=True).pooled()
            return mixture.average(mixture.quantile(batch(_PROBES), figure), IDENTITY.size)

        for figure in figures:
            result, grid = converge(grid, partial(integral, figure), tolerance, self.update.most_nodes)
            error = max(error, result.error)
        return self._mixture_on(grid, costly=True).pooled(), error

    def parameter_density(self, place: int) -> tuple[Array, Array]:
        return density_of_log(self._base.mixture, place)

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
        """A figure of the posterior, on a grid that is refined until its error is `slack` times the tolerance.

        With `pooled`, E-Bayes too mixes its nodes before it takes the figure. A `costly` figure first tries few nodes.
        """

        def integral(mixture: Mixture) -> Integral:
            mixture = mixture.pooled() if pooled else mixture
            return mixture.average(figure(mixture), size or self.distribution.link.size)

        if self._is_exact:
            return Approx(figure(self._base.mixture).value.ravel())
        tolerance, result = self.tolerance * slack, None
        if costly and self.method == "hierarchical" and self.parameters.uncertain and hyperpriors_of(self.prior):
            coarse = (*self._coarse_axes(), *self._base.grid[2:])
            with suppress(_NotSmooth):
                result, _ = converge(
                    coarse, lambda grid: integral(self._gathered(grid)), tolerance, self.update.most_nodes
                )
        if result is None:
            result, _ = converge(
                start or self._base.grid,
                lambda grid: integral(self._mixture_on(grid, costly)),
                tolerance,
                self.update.most_nodes,
            )
        return Approx(result.value, max(result.error, self._base.error))

    @cached_property
    def _is_exact(self) -> bool:
        """Whether there is one node, whose posterior has a closed form."""
        return not any(axis.panels for axis in self._base.grid) and self.distribution.cdf_error is None

    def _hyperparameters(self) -> tuple[Parameter, Parameter]:
        return means_of(self.prior) if self.method == "bayes" else (self.prior.a, self.prior.b)

    def _coarse_axes(self) -> tuple[Axis, ...]:
        pooling = pooling_of(self.prior)
        if pooling and self.method == "hierarchical":
            return pooling.grid(self.tolerance)
        if pooling and self.method == "e-bayes":
            return PooledAxis.of(pooling, is_rough=self.is_rough or self._has_plane), Axis(1.0)
        return tuple(
            Axis.over(span_of(x), 4 if self.is_rough or self._has_plane else 6) for x in self._hyperparameters()
        )

    def _first_axes(self) -> tuple[Axis, ...]:
        """For the weights. Where the data weigh both a and b, few nodes never do, and trying them costs a round."""
        a, b = self._hyperparameters()
        are_weighed = self.method == "hierarchical" and isinstance(a, Hyperprior) and isinstance(b, Hyperprior)
        if not are_weighed or self.is_rough or self._has_plane or pooling_of(self.prior):
            return self._coarse_axes()
        return tuple(Axis.whole(span_of(x), is_split_at_zero=True) for x in (a, b))

    @cached_property
    def _base(self) -> _BaseGrid:
        values = (*self._hyperparameters(), *self.parameters)
        grid = tuple(Axis(value) for value in values if isinstance(value, float))
        if len(grid) == len(values):  # One node, and so nothing to refine.
            mixture = self._weighed(grid)
            cdf_error = mixture.distribution.cdf_error
            return _BaseGrid(grid, mixture, 0.0 if cdf_error is None else float(cdf_error.sum()))
        if self.narrows_ranges and (self._has_plane or (self.parameters.uncertain and self.update.peaks_narrowly)):
            windows = narrowed(self.parameters, self.update.profile)
        else:
            windows = tuple(map(Window.of, self.parameters))
        base = self._resolved(windows)
        while (wider := widened(windows, base.mixture)) != windows:
            windows, base = wider, self._resolved(wider)
        return base

    def _resolved(self, windows: Windows) -> _BaseGrid:
        latest: Mixture | None = None

        def total_weight(grid: Grid) -> Integral:
            nonlocal latest
            latest = self._weighed(grid)
            weights, cdf_error = latest.weights, latest.distribution.cdf_error
            return Integral(np.ones(1), weights, 0.0 if cdf_error is None else float(np.sum(weights * cdf_error)))

        panels = 2 if self._has_plane else 3
        start = (*self._first_axes(), *(window.axis(panels) for window in windows))
        result, grid = converge(start, total_weight, self.tolerance, self.update.most_nodes)
        assert latest is not None
        return _BaseGrid(grid, latest, result.error)

    @cached_property
    def _quantile_grid(self) -> Grid:
        """A node's quantile falls off like exp(−1/shape), which takes a graded axis where the shape can reach 0."""
        a, b, *parameters = self._base.grid
        if self.method == "e-bayes" and not isinstance(a, PooledAxis):
            if self.update.added_to_a + range_of(self.prior.a)[0] == 0:
                a = Axis.graded(a.span)
            if self.update.added_to_b + range_of(self.prior.b)[0] == 0:
                b = Axis.graded(b.span)
                a = Axis.over(a.span, 12) if a.is_plain and not self.is_rough else a  # A second round costs more.
        return a, b, *parameters

    @cached_property
    def _mixtures(self) -> dict[tuple[Grid, bool], Mixture]:
        """Figures refine the grid in much the same way, so the first few finer grids are kept."""
        return {(self._base.grid, False): self._base.mixture}

    def _mixture_on(self, grid: Grid, costly: bool) -> Mixture:
        """For a costly figure, a finer grid of a plane leaves out the nodes that have no weight."""
        is_thinned = costly and self._has_plane and grid != self._base.grid
        if (grid, is_thinned) in self._mixtures:
            return self._mixtures[grid, is_thinned]
        mixture = self._weighed(grid, worth_keeping(grid[2:], self._base.mixture) if is_thinned else None)
        if sum(each.weights.size for each in (mixture, *self._mixtures.values())) < _MOST_NODES_KEPT:
            self._mixtures[grid, is_thinned] = mixture
        return mixture

    def _log_tilt(self, values: Parameters) -> Array | float:
        return log_tilt(self.parameters.shape, values.shape) + log_tilt(self.parameters.coefficient, values.coefficient)

    def _log_history(self, grid: Grid) -> Array | float:
        """The past tests' part of the weights. A `PooledAxis` has it already."""
        pooling = pooling_of(self.prior) if self.method == "hierarchical" else None
        return pooling.log_evidence(along(1, grid[0].rule[0]), along(2, grid[1].rule[0])) if pooling else 0.0

    def _updated(self, grid: Grid, parameters: ParameterNodes, with_evidence: bool) -> Updated:
        a, b, values = along(1, grid[0].rule[0]), along(2, grid[1].rule[0]), parameters.values
        if isinstance(grid[0], PooledAxis):
            b = along(1, grid[0].b)
        log_weights = np.log(parameters.weights) + self._log_tilt(values)
        return self.update.at(NodeValues(a, b, values, log_weights, self.tolerance), with_evidence)

    def _weighed(self, grid: Grid, kept: Array | None = None) -> Mixture:
        """Mixed nodes are weighed by prior × evidence, and averaged ones by the prior alone."""
        parameters = ParameterNodes(grid[2:], kept)
        hyperprior, mixing = along(1, grid[0].rule[1]) * along(2, grid[1].rule[1]), parameters.weights
        mixed_over: tuple[int, ...]
        if self.method == "hierarchical":
            mixed_over, mixing, averaging = ALL_NODES, hyperprior * mixing, WHOLE_WEIGHT
        else:
            mixed_over, averaging = PARAMETER_NODES, hyperprior / hyperprior.sum()
        posterior, log_evidence = self._updated(grid, parameters, with_evidence=mixing.size > 1)
        if mixing.size > 1:
            logs = log_evidence + self._log_tilt(parameters.values) + self._log_history(grid)
            mixing = mixing * np.exp(logs - np.max(logs, axis=mixed_over, keepdims=True))
        mixing = mixing / mixing.sum(axis=mixed_over, keepdims=True)
        return Mixture(posterior, parameters, mixed_over, mixing, averaging, self.tolerance)

    def _gathered(self, grid: Grid) -> Mixture:
        """The weights need a fine grid in a and b, but the nodes' posteriors seldom do: a few stand for them all."""
        a, b, *parameters = grid
        if not (a.is_plain and b.is_plain):
            raise _NotSmooth
        fine_a, fine_b, *_ = self._base.grid
        fine = self._mixture_on((fine_a, fine_b, *parameters), costly=True)
        fine_weights = fine.weights[0]
        over_b = np.tensordot(b.gathering(fine_b.rule[0]), fine_weights, (1, 1))
        weights = np.tensordot(a.gathering(fine_a.rule[0]), over_b, (1, 1))
        smooth = along(1, a.even_weights) * along(2, b.even_weights) * fine_weights.sum(axis=(0, 1))
        posterior = self._updated(grid, fine.parameter_nodes, with_evidence=False).posterior
        return Mixture(posterior, fine.parameter_nodes, ALL_NODES, weights[None], WHOLE_WEIGHT, self.tolerance, smooth)
