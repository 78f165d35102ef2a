"""Maximum likelihood for the rate and one model parameter, with profile-likelihood limits.

A one-sided limit at level p is the figure's farthest value on the contour where the log likelihood has dropped
by score² / 2, for the normal score Φ⁻¹(p). A lower limit has the negative score.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Self

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..basics.memo import Memo
from ..numerics.approx import Approx
from ..numerics.interpolation import stand_in
from ..numerics.roots import root
from .base import JointInference
from .derived import Derived, Itself
from .likelihood import Likelihood
from .losses import Loss
from .mixture import batch
from .parameters import SHAPE, OfParameter, Parameters

_ANGLES = np.linspace(-1, 1, 17)


def signed_score(confidence: Array, upper: bool) -> Array:
    return floats(special.ndtri(confidence) * (1 if upper else -1))


def no_maximum(cure: str) -> EstimationError:
    return EstimationError("The likelihood has no maximum.", "method", cure)


@dataclass(frozen=True)
class Profile(JointInference):
    likelihood: Likelihood
    free: int
    """The place of the parameter that is estimated. It is searched for on a log scale."""
    fixed: Parameters = field(default_factory=Parameters.at)
    zooms: int = 5
    """How often the search along the contour narrows, each time to an eighth."""
    _memo: Memo = field(default_factory=partial(Memo, 400))

    def for_drawing(self) -> Self:
        return replace(self, zooms=3)

    @property
    def tolerance(self) -> float:
        return 64.0**-self.zooms

    def _at(self, log_parameter: Array) -> Parameters:
        if self.free == SHAPE:
            return self.fixed._replace(shape=np.asarray(np.exp(log_parameter)))
        return self.fixed._replace(coefficient=self.likelihood.coefficient_for(log_parameter))

    def height(self, log_parameter: Array | float) -> Array:
        """The log likelihood at the best rate, up to a constant."""
        return self.likelihood.profile(self._at(np.asarray(log_parameter)))

    @property
    def best(self) -> float:
        """The log of the most likely value of the free parameter."""
        return self._memo.get("best", self._search_for_best)

    def _search_for_best(self) -> float:
        likelihood = self.likelihood
        best = root(lambda x: -likelihood.derivative(self.height, x), 0.0, reach=likelihood.reach)
        if best is None or (likelihood.may_level_off and not self._falls_away_from(best)):
            cure = f"Fix the {Parameters._fields[self.free]}, or use a Bayesian method."
            raise no_maximum(cure if likelihood.may_level_off else "Use a Bayesian method.")
        return best

    def _falls_away_from(self, log_parameter: float) -> bool:
        """Rounding alone can put a peak on a profile that is flat."""
        left, top, right = self.height(log_parameter + floats([-1, 0, 1]))
        return not np.fmax(left, right) > top - 1e-7

    def rate(self, loss: Loss) -> Approx:
        return self.median(Itself(self.likelihood.link))

    def rate_limit(self, confidence: Array, upper: bool) -> Approx:
        return self.limit(Itself(self.likelihood.link), confidence, upper)

    def mean(self, figure: Derived) -> Approx:
        parameters = self._at(batch(floats(self.best)))
        rate = self._memo.get("best rate", partial(self.likelihood.best_rate, parameters))
        return Approx(figure.at(rate, parameters).ravel())

    def median(self, figure: Derived) -> Approx:
        return self.mean(figure).map(figure.link.value)

    def parameter(self, figure: OfParameter) -> Approx:
        return Approx(figure.function(self._at(floats([self.best]))[figure.place].ravel()))

    def parameter_limit(self, figure: OfParameter, confidence: Array, upper: bool) -> Approx:
        logs = self._log_parameter_limits(signed_score(confidence, upper))
        logs = np.where(np.abs(logs) == self.likelihood.reach, logs * np.inf, logs)
        return Approx(figure.function(self._at(logs)[figure.place].ravel()))

    def limit(self, figure: Derived, confidence: Array, upper: bool) -> Approx:
        score = batch(signed_score(confidence, upper))
        best_angle, window = batch(floats(np.pi / 2)), np.pi / 2
        rate_on_contour: Callable[[Array], Array] = partial(self._rate_on_contour, score)
        if self.likelihood.is_costly and score.size == 1:
            fitted = partial(stand_in, partial(self._rate_on_contour, score.ravel()), 0, np.pi, self.tolerance * 10)
            rate_on_contour = self._memo.get(("contour", score.item(), self.zooms), fitted)
        for _ in range(self.zooms):
            angles = np.clip(best_angle + window * _ANGLES, 0, np.pi)
            log_parameter = self._log_parameter_on_contour(score, angles)
            values = figure.at(rate_on_contour(angles), self._at(log_parameter))
            farthest = np.argmax(np.sign(score) * values, axis=-1, keepdims=True)
            best_angle = np.take_along_axis(np.broadcast_to(angles, values.shape), farthest, -1)
            window /= 8
        return Approx(figure.link.value(np.take_along_axis(values, farthest, -1)).ravel())

    def _log_parameter_on_contour(self, score: Array, angles: Array) -> Array:
        """Walking half the contour by an angle, from 0 to π, keeps the figure smooth where the contour turns."""
        one_end, other_end = self._log_parameter_limits(-score), self._log_parameter_limits(score)
        return floats((one_end + other_end) / 2 + (other_end - one_end) / 2 * np.cos(angles))

    def _rate_on_contour(self, score: Array, angles: Array) -> Array:
        log_parameter = self._log_parameter_on_contour(score, angles)
        drop_left = np.maximum(score**2 / 2 - self._top + self.height(log_parameter), 0)
        return self.likelihood.rate_on_contour(self._at(log_parameter), drop_left, np.sign(score))

    @cached_property
    def _top(self) -> float:
        return float(self.height(self.best))

    def _log_parameter_limits(self, scores: Array) -> Array:
        limits = [self._memo.get(score, partial(self._log_parameter_limit, score)) for score in scores.ravel().tolist()]
        return floats(limits).reshape(scores.shape)

    def _log_parameter_limit(self, score: float) -> float:
        """Where the signed root of the likelihood ratio statistic is `score`."""
        best = self.best

        def excess(log_parameter: float) -> float:
            drop = abs(self._top - self.height(log_parameter))
            return float(np.sign(log_parameter - best) * np.sqrt(2 * drop) - score)

        reach = self.likelihood.reach + abs(best) if self.likelihood.may_level_off else 2 * self.likelihood.reach
        limit = root(excess, best, 0.5, reach) if score else best
        if limit is not None:
            return limit
        if not self.likelihood.may_level_off:
            raise EstimationError("The data set no classical limit at this level.", "level", "Lower it.")
        # The contour is open on this side, and other figures have their limits where it has stopped changing.
        return math.copysign(self.likelihood.reach, score)
