"""The Bayesian methods, by quadrature."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..numerics.approx import Approx
from ..numerics.distributions import Distribution, Gamma
from ..numerics.links import IDENTITY, LOG, Link
from ..numerics.special import log_beta
from ..numerics.tilted_beta import TiltedBeta
from ..priors.conjugate import ConjugatePrior, GammaPrior
from ..priors.hyperpriors import Hyperprior, Parameter
from .base import Inference, along, below
from .likelihood import Likelihood
from .losses import Loss
from .mixture import Line, Local, Mixture, batch
from .nodes import Bayes, Update
from .posterior import MixturePosterior, Posterior


@dataclass(frozen=True)
class Quadrature(Inference):
    bayes: Bayes

    @classmethod
    def of(cls, prior: ConjugatePrior, likelihood: Likelihood, method: str, theta: Parameter = 1.0) -> "Quadrature":
        if method == "hierarchical" and prior.b == 0 and isinstance(prior.a, Hyperprior):
            raise EstimationError(
                "With b = 0 the prior is improper, and the data cannot weigh a.", cure="Fix a, or raise b."
            )
        update = (_gamma_update if isinstance(prior, GammaPrior) else _beta_update)(likelihood)
        tolerance = 1e-7 if isinstance(theta, Hyperprior) else 1e-9
        return cls(
            Bayes(method, prior.a, prior.b, update, (float(np.min(likelihood.failures)), np.inf), theta, tolerance)
        )

    def for_drawing(self) -> "Quadrature":
        return Quadrature(self.bayes.for_drawing())

    @property
    def tolerance(self) -> float:
        return self.bayes.tolerance

    @property
    def posterior(self) -> Posterior:
        return MixturePosterior(self.bayes)

    def rate(self, loss: Loss) -> Approx:
        return self.bayes.estimate(loss)

    def limit(self, confidence: Array, upper: bool, line: Line | None = None, link: Link = LOG) -> Approx:
        return self.bayes.quantile(below(confidence, upper), link, line)

    def mean(self, line: Line) -> Approx:
        def figure(mixture: Mixture) -> Local:
            return mixture.mean(along(line, mixture.distribution.mean_log(), mixture.theta))

        return self.bayes.compute(figure, IDENTITY.size)

    def theta(self, link: Link = LOG) -> Approx:
        if not isinstance(self.bayes.theta, Hyperprior):
            return Approx(floats([self.bayes.theta if link is LOG else np.log(self.bayes.theta)]))
        return self.bayes.compute(lambda mixture: mixture.mean(link.value(np.log(mixture.theta))), link.size)

    def theta_limit(self, confidence: Array, upper: bool, link: Link = LOG) -> Approx:
        if not isinstance(self.bayes.theta, Hyperprior):
            return self.theta(link)
        p = batch(below(confidence, upper))
        return self.bayes.compute(lambda mixture: mixture.theta_quantile(p, link), link.size, slack=10)


_LONGEST_LOG_TIME = 600


def _gamma_update(likelihood: Likelihood) -> Update:
    r = floats(likelihood.failures)

    def update(a: Array, b: Array, theta: Array) -> tuple[Distribution, Callable[[], Array]]:
        log_time = likelihood.log_time(theta)

        def log_evidence() -> Array:
            # Written around ln(time / b), so that a large count does not swamp the differences between nodes.
            profile = likelihood.log_factor(theta) - r * log_time
            profile = profile - profile.max(axis=-1, keepdims=True)
            if not b.any():
                return floats(profile - a * log_time)
            ratio = log_time - np.log(b)
            counting = np.where(r > 0, log_beta(a, np.maximum(r, 1)), 0)
            return floats(profile - a * np.logaddexp(0, ratio) - r * np.logaddexp(0, -ratio) - counting)

        return Gamma(a + r, b + np.exp(np.minimum(log_time, _LONGEST_LOG_TIME))), log_evidence

    return update


def _beta_update(likelihood: Likelihood) -> Update:
    def update(a: Array, b: Array, theta: Array) -> tuple[Distribution, Callable[[], Array]]:
        log_time = likelihood.log_time(theta)
        beyond = np.maximum(log_time - _LONGEST_LOG_TIME, 0)
        distribution = TiltedBeta(a + likelihood.failures, b, np.exp(log_time - beyond))

        def log_evidence() -> Array:
            return floats(
                distribution.log_normaliser
                - distribution.shape * beyond
                - log_beta(a, b)
                + likelihood.log_factor(theta)
            )

        return distribution, log_evidence

    return update
