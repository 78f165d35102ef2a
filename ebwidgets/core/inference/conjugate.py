"""The fast path: likelihoods of the form λʳ · factor(p) · exp(−λ T(p)), for r failures and the model parameters p.

Their posteriors, maxima and contours have closed forms. The rate's link is its log.
"""

from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from ..basics.arrays import Array, floats
from ..numerics.distributions import Gamma
from ..numerics.special import log_beta
from ..numerics.tilted_beta import TiltedBeta
from ..priors.conjugate import ConjugatePrior, GammaPrior
from .likelihood import Likelihood
from .mixture import PARAMETER_NODES
from .parameters import Parameters
from .updates import NodeValues, Update, Updated

_LONGEST_LOG_TIME = 600


class ConjugateLikelihood(Likelihood):
    @abstractmethod
    def log_total_time(self, parameters: Parameters) -> Array:
        """ln T(p). Like `log_factor`, it must take the complex numbers of `derivative`."""

    def log_factor(self, parameters: Parameters) -> Array:
        return np.zeros(np.broadcast(*parameters).shape)

    def total_time(self, parameters: Parameters) -> float:
        return float(np.exp(self.log_total_time(parameters)))

    def log(self, rate: Array, parameters: Parameters) -> Array:
        expected_failures = np.exp(rate + self.log_total_time(parameters))
        return floats(self.failures * rate + self.log_factor(parameters) - expected_failures)

    def update(self, prior: ConjugatePrior) -> Update:
        return _GammaUpdate(self) if isinstance(prior, GammaPrior) else _BetaUpdate(self)

    def rough_rate(self, parameters: Parameters, failures: Array | float) -> Array:
        return floats(np.log(failures) - self.log_total_time(parameters))

    def best_rate(self, parameters: Parameters) -> Array:
        """λ = r / T."""
        return self.rough_rate(parameters, self.failures)

    def rate_on_contour(self, parameters: Parameters, drop: Array, side: Array) -> Array:
        """A step d in ln λ lowers the log likelihood by r (exp(d) − 1 − d), which Newton's method inverts."""
        cost = drop / self.failures
        step = np.where(side > 0, np.log1p(cost + np.sqrt(2 * cost)), -cost - np.sqrt(2 * cost)) * np.abs(side)
        for _ in range(5):
            step = step - np.where(np.abs(step) > 1e-7, 1 - (step + cost) / np.expm1(step), 0)
        return floats(self.best_rate(parameters) + step)

    def profile(self, parameters: Parameters) -> Array:
        logs: Array = self.log_factor(parameters) - self.failures * self.log_total_time(parameters)
        return logs

    def derivative(self, function: Callable[[Array], Array], x: float) -> float:
        # A complex step differentiates without the cancellation of a difference.
        return float(function(np.array(x + 1e-30j)).imag * 1e30)


class FailuresInTime(ConjugateLikelihood):
    """r failures, or a batch of such counts, in a total time that is known."""

    def __init__(self, failures: float | Array, total_time: float) -> None:
        self.failures, self._total_time = failures, total_time

    def log_total_time(self, parameters: Parameters) -> Array:
        return np.full(np.broadcast(*parameters).shape, np.log(self._total_time))

    def total_time(self, parameters: Parameters) -> float:
        return self._total_time


class _RateUpdate(Update):
    def __init__(self, likelihood: ConjugateLikelihood) -> None:
        self._likelihood = likelihood
        self._failures = floats(likelihood.failures)
        self.added_to_a = float(self._failures.min())

    def profile(self, parameters: Parameters) -> Array | float:
        return self._likelihood.profile(parameters) if self.added_to_a else 0.0


class _GammaUpdate(_RateUpdate):
    """Gamma(a, b) becomes Gamma(a + r, b + T). The evidence is factor · bᵃ Γ(a + r) / (Γ(a) (b + T)^(a + r))."""

    def at(self, nodes: NodeValues, with_evidence: bool) -> Updated:
        a, b, r = nodes.a, nodes.b, self._failures
        log_time = self._likelihood.log_total_time(nodes.parameters)
        posterior = Gamma(a + r, b + np.exp(np.minimum(log_time, _LONGEST_LOG_TIME)))
        if not with_evidence:
            return Updated(posterior)
        profile = self._likelihood.log_factor(nodes.parameters) - r * log_time
        profile = profile - profile.max(axis=PARAMETER_NODES, keepdims=True)
        if not b.any():
            return Updated(posterior, profile - a * log_time)
        # Written around ln(T / b), so that a large count does not swamp the differences between nodes.
        log_ratio = log_time - np.log(b)
        log_powers = -a * np.logaddexp(0, log_ratio) - r * np.logaddexp(0, -log_ratio)
        log_gammas = -np.where(r > 0, log_beta(a, np.maximum(r, 1)), 0)
        return Updated(posterior, profile + log_powers + log_gammas)


class _BetaUpdate(_RateUpdate):
    """Beta(a, b) on the rate, as Hu and Wu (2015) have it, becomes a beta tilted by λʳ exp(−λT)."""

    def at(self, nodes: NodeValues, with_evidence: bool) -> Updated:
        log_time = self._likelihood.log_total_time(nodes.parameters)
        # A time too long for a float is cut short. There the normaliser falls as T^−shape.
        cut = np.maximum(log_time - _LONGEST_LOG_TIME, 0)
        posterior = TiltedBeta(nodes.a + self._failures, nodes.b, np.exp(log_time - cut))
        if not with_evidence:
            return Updated(posterior)
        log_normaliser = posterior.log_normaliser - posterior.shape * cut
        log_factor = self._likelihood.log_factor(nodes.parameters)
        return Updated(posterior, log_normaliser - log_beta(nodes.a, nodes.b) + log_factor)
