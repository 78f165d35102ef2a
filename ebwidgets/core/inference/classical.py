"""Maximum likelihood when only the rate is free, with exact limits."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..basics.arrays import Array
from ..numerics.approx import Approx
from ..priors.conjugate import ConjugatePrior
from .base import Inference, probability_below
from .bayesian import Bayesian
from .conjugate import FailuresInTime
from .losses import Loss


@dataclass(frozen=True)
class ChiSquared(Inference):
    """λ = r / T, with limits χ²(2r) / 2T and χ²(2r + 2) / 2T. A test that stopped at a failure has 2r in both."""

    likelihood: FailuresInTime
    stopped_at_failure: bool = False

    def rate(self, loss: Loss) -> Approx:
        return Approx(np.ravel(self.likelihood.failures) / self.likelihood.total_time(1.0))

    def rate_limit(self, confidence: Array, upper: bool) -> Approx:
        half_degrees = np.ravel(self.likelihood.failures) + (upper and not self.stopped_at_failure)
        quantile = special.gammaincinv(half_degrees, probability_below(confidence, upper))
        return Approx(np.where(half_degrees > 0, quantile, 0) / self.likelihood.total_time(1.0))


def inference_on_rate(
    prior: ConjugatePrior, likelihood: FailuresInTime, method: str, stopped_at_failure: bool = False
) -> Inference:
    return ChiSquared(likelihood, stopped_at_failure) if method == "mle" else Bayesian.of(prior, likelihood, method)
