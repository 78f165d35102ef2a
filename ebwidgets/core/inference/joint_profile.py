"""Maximum likelihood for the rate, the shape and the coefficient together, with profile-likelihood limits.

A figure is held at a value, and the likelihood is maximised over what is left. The limit is the value at which that
maximum has dropped by score² / 2.

The search runs over the rate, the log of the shape, and the *shift*: how far the stresses tested move the rate apart.
For stresses that are constant the likelihood has one peak in those.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..basics.arrays import Array, floats
from ..numerics.approx import Approx
from ..numerics.climbing import best_of, climb, newton_step, shape_about
from ..numerics.roots import FARTHEST, crossing
from .base import JointInference
from .derived import Derived, Itself
from .likelihood import Likelihood
from .losses import Loss
from .mixture import batch
from .parameters import SHAPE, OfParameter, Parameters
from .profile import no_maximum, signed_score

_FARTHEST_LOG_SHAPE = 14
_FLAT = 1e-4
"""A curvature under which the data say nothing: a standard error of 100."""

Held = Callable[[Array, Array, Array], Array]
"""The log likelihood, given a figure on its link's scale and two more numbers that fix the rest."""


def _shape(log_shape: Array) -> Array:
    return floats(np.exp(np.clip(log_shape, -_FARTHEST_LOG_SHAPE, _FARTHEST_LOG_SHAPE)))


def _of_points(held: Held, *first: Array) -> Callable[[Array], Array]:
    """As a function of points, which hold those of its three numbers that are not given `first`."""
    return lambda points: held(*first, *np.moveaxis(points, -1, 0))


@dataclass(frozen=True)
class JointProfile(JointInference):
    likelihood: Likelihood

    @property
    def tolerance(self) -> float:
        return 1e-6

    def _parameters(self, log_shape: Array, shift: Array) -> Parameters:
        shape = _shape(log_shape)
        return Parameters(shape, self.likelihood.coefficient_for(shift / self.likelihood.slope(shape)))

    def _log(self, rate: Array, log_shape: Array, shift: Array) -> Array:
        return self.likelihood.log(rate, self._parameters(log_shape, shift))

    @cached_property
    def _best(self) -> Array:
        """The rate, the log shape and the shift."""
        start = floats([self.likelihood.best_rate(Parameters.at(1, 0)), 0, 0])
        best, gain = climb(_of_points(self._log), start)
        hessian = shape_about(_of_points(self._log), best).hessian
        if not (gain < 1e-6 and np.isfinite(hessian).all() and np.linalg.eigvalsh(-hessian).min() > _FLAT):
            raise no_maximum("Fix the shape or the coefficient, or use a Bayesian method.")
        return best

    @property
    def _best_parameters(self) -> Parameters:
        return self._parameters(batch(self._best[1]), batch(self._best[2]))

    def rate(self, loss: Loss) -> Approx:
        return self.median(Itself(self.likelihood.link))

    def rate_limit(self, confidence: Array, upper: bool) -> Approx:
        return self.limit(Itself(self.likelihood.link), confidence, upper)

    def mean(self, figure: Derived) -> Approx:
        return Approx(figure.at(self._best[0], self._best_parameters).ravel())

    def median(self, figure: Derived) -> Approx:
        return self.mean(figure).map(figure.link.value)

    def parameter(self, figure: OfParameter) -> Approx:
        return Approx(figure.function(self._best_parameters[figure.place].ravel()))

    def limit(self, figure: Derived, confidence: Array, upper: bool) -> Approx:
        def held(value: Array, log_shape: Array, shift: Array) -> Array:
            parameters = self._parameters(log_shape, shift)
            intercept, slope = figure.line(parameters)
            return self.likelihood.log(intercept + slope * value, parameters)

        found = self._farthest(held, self.mean(figure).value, self._best[1:], signed_score(confidence, upper))
        return found.map(figure.link.value)

    def parameter_limit(self, figure: OfParameter, confidence: Array, upper: bool) -> Approx:
        def shape_held(log_shape: Array, rate: Array, shift: Array) -> Array:
            return self._log(rate, log_shape, shift)

        def coefficient_held(log_factor: Array, rate: Array, log_shape: Array) -> Array:
            return self.likelihood.log(rate, Parameters(_shape(log_shape), self.likelihood.coefficient_for(log_factor)))

        (rate, log_shape, shift), score = self._best, signed_score(confidence, upper)
        if figure.place == SHAPE:
            return self._farthest(shape_held, log_shape, floats([rate, shift]), score).map(np.exp).map(figure.function)
        log_factor = shift / self.likelihood.slope(_shape(log_shape))
        found = self._farthest(coefficient_held, log_factor, floats([rate, log_shape]), score)
        return found.map(self.likelihood.coefficient_for).map(figure.function)

    def _farthest(self, held: Held, best_value: Array, best_rest: Array, scores: Array) -> Approx:
        """The limit for each of a batch of best values or of scores. It is infinite where the data set none."""
        best_value, scores = (each.reshape(-1, 1, 1, 1) for each in np.broadcast_arrays(best_value, scores))
        side = np.where(scores < 0, -1, 1)
        ridge = _Ridge(held, best_value, np.broadcast_to(best_rest, (*best_value.shape, 2)))
        top = ridge.height

        def miss(distance: Array) -> tuple[Array, Array]:
            """The root of twice the drop is nearly straight in the distance."""
            ridge.move_to(best_value + side * np.minimum(distance, FARTHEST))
            root = np.sign(distance) * np.sqrt(2 * np.maximum(top - ridge.height, 0))
            is_settled = (np.abs(scores) < 1e-4) | ((distance >= FARTHEST) & (root < np.abs(scores)))
            return np.where(is_settled, 0, root - np.abs(scores)), np.where(is_settled, 1, -side * ridge.slope / root)

        distance = crossing(miss, np.abs(scores) / np.sqrt(np.fmax(-ridge.bend, 0.01)), 1e-5)
        is_open = distance >= FARTHEST
        error = np.where(is_open | (np.abs(scores) < 1e-4), 0, ridge.shortfall / np.abs(ridge.slope))
        return Approx((best_value + side * np.where(is_open, np.inf, distance)).ravel(), float(np.fmax(error, 0).max()))


class _Ridge:
    """It follows the highest likelihood as the figure that is held moves."""

    def __init__(self, held: Held, value: Array, rest: Array) -> None:
        self._held, self._first_rest = held, rest
        self._stand_at(value, rest, np.zeros(value.shape))

    def move_to(self, value: Array) -> None:
        of_rest = _of_points(self._held, value[..., None])
        ahead = self._rest + self._tangent * (value - self._value)[..., None]
        start = best_of(of_rest, np.stack([self._first_rest, self._rest, ahead], axis=-2))
        self._stand_at(value, *climb(of_rest, start))

    def _stand_at(self, value: Array, rest: Array, shortfall: Array) -> None:
        self._value, self._rest, self.shortfall = value, rest, shortfall
        point = np.concatenate([value[..., None], rest], axis=-1)
        self.height, gradient, hessian = shape_about(_of_points(self._held), point)
        self._tangent = newton_step(hessian[..., 0, 1:], hessian[..., 1:, 1:])
        self.slope = gradient[..., 0] + (gradient[..., 1:] * self._tangent).sum(axis=-1)
        self.bend = hessian[..., 0, 0] + (hessian[..., 0, 1:] * self._tangent).sum(axis=-1)
