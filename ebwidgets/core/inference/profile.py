"""Maximum likelihood for two parameters, with profile-likelihood limits."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..numerics.approx import Approx
from ..numerics.links import LOG, Link
from ..numerics.roots import root
from .base import Inference, along
from .likelihood import Likelihood
from .losses import Loss
from .mixture import Line, batch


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
                raise EstimationError("The data set no classical limit at this level.", "level", cure="Lower it.")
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
