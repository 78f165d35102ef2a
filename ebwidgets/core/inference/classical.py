"""Maximum likelihood when only the rate is free, with exact limits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..basics.arrays import Array
from ..numerics.approx import Approx
from ..priors.conjugate import ConjugatePrior, GammaPrior
from .base import Inference, probability_below
from .bayesian import Bayesian
from .conjugate import FailuresInTime
from .likelihood import Likelihood
from .losses import Loss
from .parameters import ParameterPriors, Parameters


@dataclass(frozen=True)
class ChiSquared(Inference):
    """λ = r / T, with limits χ²(2r) / 2T and χ²(2r + 2) / 2T. A test that stopped at a failure has 2r in both."""

    likelihood: FailuresInTime
    stopped_at_failure: bool = False

    def rate(self, loss: Loss) -> Approx:
        return Approx(np.ravel(self.likelihood.failures) / self.likelihood.total_time(Parameters.at()))

    def rate_limit(self, confidence: Array, upper: bool) -> Approx:
        half_degrees = np.ravel(self.likelihood.failures) + (upper and not self.stopped_at_failure)
        quantile = special.gammaincinv(half_degrees, probability_below(confidence, upper))
        return Approx(np.where(half_degrees > 0, quantile, 0) / self.likelihood.total_time(Parameters.at()))


@dataclass(frozen=True)
class NormalisedLikelihood(Inference):
    """Limits for any likelihood. They are the χ² ones for exact times, and Clopper and Pearson's for one group.

    The upper limit is a quantile of the likelihood, normalised over the rate. The lower one is the same with one
    failure fewer. A test that stopped at a failure has one fewer in both.
    """

    likelihood: Likelihood
    one_fewer: Likelihood | None
    """With the last failure turned into a suspension. None if there are no failures."""
    shape: float
    stopped_at_failure: bool = False

    @cached_property
    def _best_rate(self) -> Array:
        if self.one_fewer is None:
            return np.zeros(1)
        return self.likelihood.link.value(self.likelihood.best_rate(Parameters.at([self.shape])))

    def rate(self, loss: Loss) -> Approx:
        return Approx(self._best_rate)

    def rate_limit(self, confidence: Array, upper: bool) -> Approx:
        likelihood = self.likelihood if upper and not self.stopped_at_failure else self.one_fewer
        if likelihood is None:
            return Approx(np.zeros(len(confidence)))
        flat = GammaPrior(1, 0)
        return Bayesian.of(flat, likelihood, "bayes", ParameterPriors(self.shape)).rate_limit(confidence, upper)


def inference_on_rate(
    prior: ConjugatePrior, likelihood: FailuresInTime, method: str, stopped_at_failure: bool = False, shape: float = 1.0
) -> Inference:
    if method == "mle":
        return ChiSquared(likelihood, stopped_at_failure)
    return Bayesian.of(prior, likelihood, method, ParameterPriors(shape))
