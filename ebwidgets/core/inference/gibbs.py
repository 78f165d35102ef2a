"""The Gibbs sampler of Hu and Wu (2015), with a slice step for each coordinate."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.arguments import whole
from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..basics.jobs import Job
from ..basics.values import Value, arguments_of
from ..numerics.approx import Approx
from ..numerics.quadrature import Span
from ..numerics.scores import KNOWN_SCORES
from ..priors.conjugate import ConjugatePrior, GammaPrior
from ..priors.hyperpriors import Hyperprior, Parameter, log_density_at, mean_of, range_of, span_of
from .base import JointInference, probability_below
from .derived import Derived, Itself
from .losses import Loss, rule_of
from .parameters import OfParameter, Parameters
from .posterior import Posterior, SampledPosterior

_MOST_DRAWS = 100_000_000


@dataclass(frozen=True, repr=False)
class Sampling(Value):
    draws: int = 5000
    burn_in: int = 500
    chains: int = 4
    seed: int = 0

    def __post_init__(self) -> None:
        least = {"draws": 20, "burn_in": 0, "chains": 1, "seed": 0}
        self._set(**{name: whole(name, value, least[name]) for name, value in arguments_of(self).items()})
        if self.chains * (self.draws + self.burn_in) > _MOST_DRAWS:
            cause = f"That is over {_MOST_DRAWS:,} draws in all, which would fill the memory."
            raise EstimationError(cause, "draws", "Ask for fewer. The hierarchical method gives the same, exactly.")


class Target(NamedTuple):
    """The posterior of the step-stress model, whose likelihood is λ₀ʳ · α^(Σ ψᵢrᵢ) · exp(−λ₀ Σ α^ψᵢ Tᵢ)."""

    prior: ConjugatePrior
    alpha: Parameter
    failures: int
    psi_of_failures: float
    """Σ ψᵢrᵢ."""
    exposures: list[tuple[float, float]]
    """ψᵢ and ln Tᵢ for each step."""


def _slice(log_density: Callable[[float], float], x: float, low: float, high: float, rng: random.Random) -> float:
    """One step of Neal's slice sampler, shrinking the range toward x."""
    height = log_density(x) - rng.expovariate(1)
    for _ in range(200):
        trial = rng.uniform(low, high)
        if low < trial < high and log_density(trial) >= height:
            return trial
        low, high = (trial, high) if trial < x else (low, trial)
    return x


class _Chain:
    """The rate and α lie on a narrow ridge, but the expected number of failures hardly depends on α.

    So α moves with that number held, which carries the rate along the ridge.
    """

    def __init__(self, target: Target, rng: random.Random) -> None:
        self.target, self.rng, self.is_gamma = target, rng, isinstance(target.prior, GammaPrior)
        self.exposures = [*target.exposures, (0.0, math.log(mean_of(target.prior.b) + 1e-300))]
        # Chains start far apart, or R-hat could not see a failure to mix.
        self.a, self.b = (rng.uniform(*range_of(x)) for x in (target.prior.a, target.prior.b))
        span = span_of(target.alpha)
        self.log_range = [math.log(end) for end in (span[:2] if isinstance(span, Span) else (span, span))]
        self.log_alpha = rng.uniform(*map(math.log, range_of(target.alpha)))
        self.log_rate = min(math.log(target.failures + 1) - self.log_times(self.log_alpha)[1], -1) - rng.random()

    def log_times(self, log_alpha: float) -> tuple[float, float]:
        """The log of the time on test, without and with the prior's."""
        logs = [psi * log_alpha + log_time for psi, log_time in self.exposures]
        top = max(logs)
        terms = [math.exp(x - top) for x in logs]
        return top + math.log(sum(terms[:-1]) + 1e-300), top + math.log(sum(terms))

    def of_rate(self, y: float, log_time: float) -> float:
        """The log density of y = ln λ₀, given the rest."""
        if y + log_time > 600 or y >= (600 if self.is_gamma else 0):
            return -math.inf
        prior = -self.b * math.exp(y) if self.is_gamma else (self.b - 1) * math.log(-math.expm1(y))
        return (self.a + self.target.failures) * y + prior - math.exp(y + log_time)

    def of_hyperparameters(self, a: float, b: float) -> float:
        """The log density of the rate under its prior, as a function of a and b."""
        y = self.log_rate
        if self.is_gamma:
            return a * (y + math.log(b or 1)) - b * math.exp(y) - math.lgamma(a)
        return a * y + b * math.log(-math.expm1(y)) + math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b)

    def _moved(self, prior: Parameter, x: float, log_density: Callable[[float], float]) -> float:
        if not isinstance(prior, Hyperprior):
            return x
        return _slice(lambda v: log_density(v) + log_density_at(prior, v), x, prior.low, prior.high, self.rng)

    def step(self) -> tuple[float, float, float, float]:
        log_time, log_time_with_prior = self.log_times(self.log_alpha)
        self._move_rate(log_time)
        if isinstance(self.target.alpha, Hyperprior):
            self._move_alpha(self.target.alpha, self.log_rate + log_time_with_prior)
        self.a = self._moved(self.target.prior.a, self.a, lambda a: self.of_hyperparameters(a, self.b))
        self.b = self._moved(self.target.prior.b, self.b, lambda b: self.of_hyperparameters(self.a, b))
        return self.log_rate, self.log_alpha, self.a, self.b

    def _move_rate(self, log_time: float) -> None:
        shape = self.a + self.target.failures
        width = 8 / math.sqrt(shape) + 8 / shape
        left = self.log_rate - width * self.rng.random()
        self.log_rate = _slice(lambda y: self.of_rate(y, log_time), self.log_rate, left, left + width, self.rng)

    def _move_alpha(self, prior: Hyperprior, log_expected_failures: float) -> None:
        def log_density(log_alpha: float) -> float:
            log_time, log_time_with_prior = self.log_times(log_alpha)
            of_rate = self.of_rate(log_expected_failures - log_time_with_prior, log_time)
            of_prior = log_density_at(prior, math.exp(log_alpha))
            return of_rate + (self.target.psi_of_failures + 1) * log_alpha + of_prior

        self.log_alpha = _slice(log_density, self.log_alpha, self.log_range[0], self.log_range[1], self.rng)
        self.log_rate = log_expected_failures - self.log_times(self.log_alpha)[1]


def sample(target: Target, sampling: Sampling) -> "Job[Gibbs]":
    length = sampling.burn_in + sampling.draws
    states = np.empty((sampling.chains, length, 4))
    for index in range(sampling.chains):
        chain = _Chain(target, random.Random(f"{sampling.seed} {index}"))
        for iteration in range(length):
            states[index, iteration] = chain.step()
            if iteration % 200 == 0:
                yield (index + iteration / length) / sampling.chains
    return Gibbs(*np.moveaxis(states[:, sampling.burn_in :], -1, 0))


@dataclass(frozen=True)
class Gibbs(JointInference):
    """Draws, of shape (chains, draws)."""

    log_rate: Array
    log_alpha: Array
    a: Array
    b: Array
    has_posterior = True

    def posterior(self, figure: Derived | None = None) -> Posterior:
        return SampledPosterior(np.exp(self._of(figure or Itself())))

    def _of(self, figure: Derived) -> Array:
        """Each draw of a figure, on its link's scale, along the last dimension."""
        return figure.at(self.log_rate.ravel(), Parameters.at(coefficient=np.exp(self.log_alpha).ravel()))

    def quantiles(self, figure: Derived) -> Approx:
        return Approx(np.quantile(self._of(figure), special.ndtr(KNOWN_SCORES)))

    def rate(self, loss: Loss) -> Approx:
        return Approx(floats([rule_of(loss).of_draws(np.exp(self.log_rate))]))

    def rate_limit(self, confidence: Array, upper: bool) -> Approx:
        return self.limit(Itself(), confidence, upper)

    def limit(self, figure: Derived, confidence: Array, upper: bool) -> Approx:
        quantile = np.quantile(self._of(figure), probability_below(confidence, upper), axis=-1)
        return Approx(figure.link.value(quantile).ravel())

    def mean(self, figure: Derived) -> Approx:
        return Approx(self._of(figure).mean(axis=-1).ravel())

    def parameter(self, figure: OfParameter) -> Approx:
        return Approx(floats([figure.function(np.exp(self.log_alpha)).mean()]))

    def parameter_limit(self, figure: OfParameter, confidence: Array, upper: bool) -> Approx:
        return Approx(figure.function(np.exp(np.quantile(self.log_alpha, probability_below(confidence, upper)))))
