"""The ways to solve a life model for its rate, its parameter θ, and what a `Line` ties to them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from .bayes import Bayes, Update
from .errors import EstimationError
from .families import IDENTITY, LOG, Family, Gamma, Link
from .hyperpriors import Hyperprior, Parameter
from .likelihood import Likelihood
from .losses import Loss
from .mixture import Line, Local, Mixture
from .numerics import log_beta, root
from .posterior import MixturePosterior, Posterior
from .priors import ConjugatePrior, GammaPrior
from .tilted import TiltedBeta
from .values import Approx, Array, batch, floats


def below(confidence: Array, upper: bool) -> Array:
    """The probability below a limit."""
    return confidence if upper else 1 - confidence


class Inference(ABC):
    """Limits are one-sided. With a `line`, a figure is the line's y on the link's scale, and without one the rate."""

    @abstractmethod
    def rate(self, loss: Loss) -> Approx: ...

    @abstractmethod
    def limit(self, confidence: Array, upper: bool, line: Line | None = None, link: Link = LOG) -> Approx: ...

    @abstractmethod
    def theta(self, link: Link = LOG) -> Approx:
        """The estimate of θ, or with the identity link of ln θ."""

    @abstractmethod
    def theta_limit(self, confidence: Array, upper: bool, link: Link = LOG) -> Approx: ...

    def median(self, line: Line | None = None, link: Link = LOG) -> Approx:
        return self.limit(np.array([0.5]), True, line, link)

    def mean(self, line: Line) -> Approx:
        return self.median(line, IDENTITY)

    @property
    def tolerance(self) -> float:
        """The relative error that results aim for."""
        return 1e-9

    @property
    def posterior(self) -> Posterior | None:
        return None

    def for_drawing(self) -> "Inference":
        """The same, quicker, to the accuracy of a picture."""
        return self


def along(line: Line | None, log_rate: Array, theta: Array) -> Array:
    offset, slope = line(theta) if line else (0.0, 1.0)
    return floats((log_rate - offset) / slope)


@dataclass(frozen=True)
class ChiSquared(Inference):
    """Maximum likelihood with θ fixed at 1, and exact limits."""

    likelihood: Likelihood
    stopped_at_failure: bool = False

    def rate(self, loss: Loss | None = None) -> Approx:
        return Approx(np.ravel(self.likelihood.failures) / self.likelihood.time(1.0))

    def _along(self, rate: Array, line: Line | None, link: Link) -> Approx:
        return Approx(link.value(along(line, batch(np.log(rate)), batch(floats(1.0)))).ravel() if line else rate)

    def median(self, line: Line | None = None, link: Link = LOG) -> Approx:
        return self._along(self.rate().value, line, link)

    def limit(self, confidence: Array, upper: bool, line: Line | None = None, link: Link = LOG) -> Approx:
        shape = np.ravel(self.likelihood.failures) + (upper and not self.stopped_at_failure)
        expected = np.where(shape > 0, special.gammaincinv(shape, below(confidence, upper)), 0)
        return self._along(expected / self.likelihood.time(1.0), line, link)

    def theta(self, link: Link = LOG) -> Approx:
        return Approx(link.value(np.zeros(1)))

    def theta_limit(self, confidence: Array, upper: bool, link: Link = LOG) -> Approx:
        return self.theta(link)


@dataclass(frozen=True)
class Profile(Inference):
    """Maximum likelihood for a free θ. A limit is the farthest point on a contour of the likelihood."""

    likelihood: Likelihood
    rounds: int = 5

    def for_drawing(self) -> "Profile":
        return replace(self, rounds=3)

    @property
    def tolerance(self) -> float:
        return 64.0**-self.rounds

    def _best_log_rate(self, theta: Array) -> Array:
        return floats(np.log(self.likelihood.failures) - self.likelihood.log_time(theta))

    def rate(self, loss: Loss) -> Approx:
        return self.median()

    def median(self, line: Line | None = None, link: Link = LOG) -> Approx:
        theta = batch(self.theta().value)
        return Approx(link.value(along(line, self._best_log_rate(theta), theta)).ravel())

    def theta(self, link: Link = LOG) -> Approx:
        return Approx(link.value(floats([self.likelihood.best_log_theta])))

    @cached_property
    def _top(self) -> float:
        return float(self.likelihood.profile(self.likelihood.best_log_theta))

    @cached_property
    def _edges(self) -> dict[float, float]:
        return {0.0: self.likelihood.best_log_theta}

    def _edge(self, score: float) -> float:
        """The ln θ at which the signed root of the likelihood ratio statistic is `score`."""
        best = self.likelihood.best_log_theta

        def excess(x: float) -> float:
            return float(np.sign(x - best) * np.sqrt(2 * abs(self._top - self.likelihood.profile(x))) - score)

        if score not in self._edges:
            if (edge := root(excess, best, 0.5, reach=600)) is None:
                raise EstimationError("The data set no classical limit at this level. Lower it.", "level")
            self._edges[score] = edge
        return self._edges[score]

    def _log_theta_limits(self, scores: Array) -> Array:
        return floats([self._edge(score) for score in scores.ravel()]).reshape(scores.shape)

    def theta_limit(self, confidence: Array, upper: bool, link: Link = LOG) -> Approx:
        return Approx(link.value(self._log_theta_limits(special.ndtri(confidence) * (1 if upper else -1))))

    def limit(self, confidence: Array, upper: bool, line: Line | None = None, link: Link = LOG) -> Approx:
        score = batch(special.ndtri(confidence) * (1 if upper else -1))
        low, high, sign = self._log_theta_limits(-score), self._log_theta_limits(score), np.sign(score)
        # Walking the contour by angle keeps the figure smooth at the ends of the range for θ.
        angle, span = batch(floats(np.pi / 2)), np.pi / 2
        for _ in range(self.rounds):
            angles = np.clip(angle + span * np.linspace(-1, 1, 17), 0, np.pi)
            log_theta = (low + high) / 2 + (high - low) / 2 * np.cos(angles)
            spare = np.maximum(score**2 / 2 - self._top + self.likelihood.profile(log_theta), 0)
            log_rate = self._best_log_rate(np.exp(log_theta)) + _excursion(spare / self.likelihood.failures, sign)
            y = along(line, log_rate, np.exp(log_theta))
            best = np.argmax(sign * y, axis=-1, keepdims=True)
            angle, span = np.take_along_axis(np.broadcast_to(angles, y.shape), best, -1), span / 8
        return Approx(link.value(np.take_along_axis(y, best, -1)).ravel())


def _excursion(cost: Array, sign: Array) -> Array:
    """The d of the given sign for which exp(d) − 1 − d is `cost`."""
    d = np.where(sign > 0, np.log1p(cost + np.sqrt(2 * cost)), -cost - np.sqrt(2 * cost)) * np.abs(sign)
    for _ in range(5):
        d = d - np.where(np.abs(d) > 1e-7, 1 - (d + cost) / np.expm1(d), 0)
    return floats(d)


@dataclass(frozen=True)
class Quadrature(Inference):
    bayes: Bayes

    @classmethod
    def of(cls, prior: ConjugatePrior, likelihood: Likelihood, method: str, theta: Parameter = 1.0) -> "Quadrature":
        if method == "hierarchical" and prior.b == 0 and isinstance(prior.a, Hyperprior):
            raise EstimationError("With b = 0 the prior is improper, and the data cannot weigh a. Fix a, or raise b.")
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
            return mixture.mean(along(line, mixture.family.mean_log(), mixture.theta))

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

    def update(a: Array, b: Array, theta: Array) -> tuple[Family, Callable[[], Array]]:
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
    def update(a: Array, b: Array, theta: Array) -> tuple[Family, Callable[[], Array]]:
        log_time = likelihood.log_time(theta)
        beyond = np.maximum(log_time - _LONGEST_LOG_TIME, 0)
        family = TiltedBeta(a + likelihood.failures, b, np.exp(log_time - beyond))

        def log_evidence() -> Array:
            return floats(family.log_normaliser - family.shape * beyond - log_beta(a, b) + likelihood.log_factor(theta))

        return family, log_evidence

    return update
