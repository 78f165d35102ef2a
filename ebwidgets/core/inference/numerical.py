"""The general path: posteriors, maxima and contours found from the log likelihood alone."""

import math
from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..basics.memo import Memo, Result
from ..numerics.distributions import Distribution
from ..numerics.links import PositiveLink
from ..numerics.roots import crossing, peak, slopes
from ..numerics.tabulation import Endless, Table, tabulated
from ..priors.conjugate import ConjugatePrior, GammaPrior
from .likelihood import Likelihood
from .mixture import PARAMETER_NODES, along
from .parameters import Parameters
from .updates import NodeValues, Update, Updated

_LARGEST_LOG_RATE = 600
_MOST_POINTS_KEPT = 1_000_000


class NumericalLikelihood(Likelihood):
    may_level_off = True
    is_costly = True

    @cached_property
    def memo(self) -> Memo:
        """For its values at the points of recent tables."""
        return Memo(_MOST_POINTS_KEPT)

    def update(self, prior: ConjugatePrior) -> Update:
        assert isinstance(prior, GammaPrior)
        return _TabulatingUpdate(self)

    def total_time(self, parameters: Parameters) -> float:
        failures = self.failures or 1.0
        return float(failures / self.link.value(self.rough_rate(parameters, failures)))

    def best_rate(self, parameters: Parameters) -> Array:
        of_rate = partial(self.log, parameters=parameters.with_last_dimension())
        return peak(of_rate, self.rough_rate(parameters, self.failures), 1e-6)[0]

    def profile(self, parameters: Parameters) -> Array:
        return self.log(self.best_rate(parameters), parameters)

    def rate_on_contour(self, parameters: Parameters, drop: Array, side: Array) -> Array:
        of_rate = partial(self.log, parameters=parameters.with_last_dimension())
        best = self.best_rate(parameters)
        top, _, bend = slopes(of_rate, best)
        width = 1 / np.sqrt(np.maximum(-bend, 0.01))
        # The signed root of twice the drop is nearly straight in the rate.
        target = side * np.sqrt(2 * drop)
        is_near = np.abs(target) < 1e-4

        def miss(rate: Array) -> tuple[Array, Array]:
            value, slope, _ = slopes(of_rate, rate)
            signed_root = np.sign(rate - best) * np.sqrt(2 * np.maximum(top - value, 0))
            return np.where(is_near, 0, signed_root - target), np.where(is_near, 1, -slope / signed_root)

        return crossing(miss, best + target * width, 1e-6)


class _TabulatingUpdate(Update):
    most_nodes = 60_000
    least_tolerance = 3e-7

    def __init__(self, likelihood: NumericalLikelihood) -> None:
        self._likelihood = likelihood
        self.added_to_a = float(likelihood.failures)
        self.peaks_narrowly = self.added_to_a >= 30

    def profile(self, parameters: Parameters) -> Array | float:
        if not self._likelihood.failures:
            return 0.0
        work = partial(self._likelihood.profile, parameters)
        return self._likelihood.memo.get((parameters.key, "profile"), work, parameters.size)

    def at(self, nodes: NodeValues, with_evidence: bool) -> Updated:
        posterior = TabulatedPosterior(self._likelihood, nodes)
        log_prior_constant = nodes.a * np.log(nodes.b) - special.gammaln(nodes.a) if nodes.b.all() else 0.0
        return Updated(posterior, posterior.table.log_normaliser + log_prior_constant)


def _ends(values: Array, dimension: int) -> Array:
    """The least and the greatest, of nodes that are in order."""
    return values if values.shape[dimension] <= 2 else values.take([0, -1], dimension)


def _log_gamma_kernel(log_rate: Array, a: Array, b: Array) -> Array:
    """ln(λᵃ exp(−bλ))."""
    return floats(a[..., None] * log_rate - b[..., None] * np.exp(np.minimum(log_rate, _LARGEST_LOG_RATE)))


class _Sampled(NamedTuple):
    """What no prior changes, at some values of the rate on its link's scale."""

    log_rate: Array
    log_likelihood: Array
    """With the Jacobian from ln λ to that scale."""

    def log_density(self, a: Array, b: Array) -> Array:
        logs = self.log_likelihood + _log_gamma_kernel(self.log_rate, a, b)
        return floats(np.fmax(logs, -np.inf))  # NaN is an overflow, where the likelihood is nil.


class TabulatedPosterior(Distribution):
    """Of the rate at each node: ∝ λ^(a − 1) exp(−bλ) · likelihood."""

    link: PositiveLink

    def __init__(self, likelihood: NumericalLikelihood, nodes: NodeValues) -> None:
        """The likelihood is the costly part. So all (a, b) share their points, which are fitted to the extreme ones."""
        self._likelihood, self._nodes, self.link = likelihood, nodes, likelihood.link
        self._shared = () if nodes.are_pairs else (1, 2)  # Pairs lie too far apart to share.
        a, b = (nodes.a, nodes.b) if nodes.are_pairs else (_ends(nodes.a, 1), _ends(nodes.b, 2))
        self.table, logs = self._tabulated(a, b)
        self.cdf_error = self.table.error.max(axis=self._shared, keepdims=True)
        if a is not nodes.a or b is not nodes.b:
            stretch, s = self.table.stretch, self.table.s
            log_prior_ratio = _log_gamma_kernel(
                self._sampled(stretch.points(s)).log_rate, nodes.a - a.min(), nodes.b - b.min()
            )
            self.table = Table(stretch, s, logs[:, :1, :1] + log_prior_ratio)

    def _tabulated(self, a: Array, b: Array) -> tuple[Table, Array]:
        def log_density(y: Array) -> Array:
            return self._sampled(y).log_density(a, b)

        peaks, curvature = self._own_peaks(a, b) if self._nodes.are_pairs else self._peaks(a, b)
        try:
            return tabulated(log_density, peaks, curvature, self._importance, self._nodes.tolerance / 30, self._shared)
        except Endless:
            cause = "The posterior is improper: neither the data nor the prior rule out an endless failure rate."
            raise EstimationError(cause, "prior", "Give the prior some test time, b.") from None

    def _own_peaks(self, a: Array, b: Array) -> tuple[Array, Array]:
        """Of each node's posterior with one failure more, which is beside the steep flank."""
        failures = a + 1 + self._likelihood.failures
        start = np.minimum(
            self._likelihood.rough_rate(self._nodes.parameters, failures), self.link.unbounded(failures / b)
        )
        return peak(lambda y: self._evaluated(y).log_density(a + 1, b), start, 0.03)

    def _peaks(self, a: Array, b: Array) -> tuple[Array, Array]:
        """Of the posteriors under a rounded prior, and the curvature there.

        The rounding moves a peak by a fraction of its width. So nearby priors have the same points, and the
        likelihood there is worked out once.
        """
        # With one failure more, a peak is beside the steep flank even if the posterior's own is far down a flat one.
        failures = math.ceil(2 * math.sqrt(a.max() + 1 + self._likelihood.failures)) ** 2 / 4
        rounded_a, width = floats(failures - self._likelihood.failures), 1 / math.sqrt(failures)
        from_data = self._kept(failures, partial(self._likelihood.rough_rate, self._nodes.parameters, failures))

        def search(b: Array) -> tuple[Array, Array]:
            start = np.minimum(from_data, self.link.unbounded(failures / np.maximum(b, 1e-300)))
            return peak(lambda y: self._evaluated(y).log_density(rounded_a, b), start, 0.3 * width)

        def under_rounded(b: Array) -> tuple[Array, Array]:
            rounded_b = along(2, np.unique(np.exp(np.round(np.log(b) / width) * width)))
            return self._kept((failures, rounded_b.tobytes()), partial(search, rounded_b))

        # Any prior time far below the data's own gives the same peaks, unless the data hardly bound the rate.
        unnoticed = 0.01 / (width * self.link.value(from_data).max())
        peaks, curvature = under_rounded(np.maximum(b, unnoticed))
        is_noticed = unnoticed * self.link.value(peaks).max() * width > 0.1
        return under_rounded(b) if is_noticed else (peaks, curvature)

    def _evaluated(self, y: Array) -> _Sampled:
        """`y` has one more dimension than the nodes."""
        log_rate = self.link.log_value(y)
        log_likelihood = self._likelihood.log(y, self._nodes.parameters.with_last_dimension())
        return _Sampled(log_rate, log_likelihood + self.link.log_derivative(y) - log_rate)

    def _sampled(self, y: Array) -> _Sampled:
        return self._kept(y.tobytes(), partial(self._evaluated, y), y.size)

    def _kept(self, key: Hashable, work: Callable[[], Result], size: int = 0) -> Result:
        parameters = self._nodes.parameters
        return self._likelihood.memo.get((parameters.key, key), work, size + parameters.size)

    def _importance(self, log_normaliser: Array) -> Array:
        """Values of the model parameters that the data rule out need no accuracy."""
        log_weights = log_normaliser + self._nodes.log_parameter_weights
        return floats(np.exp(log_weights - log_weights.max(axis=PARAMETER_NODES, keepdims=True)))

    def cdf_and_density(self, y: Array) -> tuple[Array, Array]:
        return self.table.cdf_and_density(y)

    def cdf(self, y: Array) -> Array:
        return self.cdf_and_density(y)[0]

    def density(self, y: Array) -> Array:
        return self.cdf_and_density(y)[1]

    def rough_moments(self) -> tuple[Array, Array]:
        return self.table.rough_moments()

    def _log_mean_of_tilt(self, power: float, k: float) -> Array:
        """ln E λ^power exp(−kλ). It is the ratio of the normalisers with a + power and b + k, and without."""
        nodes = self._nodes._replace(a=self._nodes.a + power, b=self._nodes.b + k)
        tilted = TabulatedPosterior(self._likelihood, nodes)
        return floats(tilted.table.log_normaliser - self.table.log_normaliser)

    def log_moment(self, power: float) -> Array:
        return self._log_mean_of_tilt(power, 0)

    def mean_if_moved(self, shift: Array) -> Array:
        moved = self.table.stretch.points(self.table.s) + shift[..., None]
        return floats(np.exp(np.log(self.table.shares) + self.link.log_value(moved)).sum(axis=-1))

    def log_laplace(self, k: float) -> Array:
        try:
            return self._log_laplace_given(k, self._log_mean_of_tilt(0, k))
        except EstimationError:
            cause = f"The LINEX estimate does not exist for k = {k:g}."
            raise EstimationError(cause, "loss", "Use a k nearer to 0.") from None
