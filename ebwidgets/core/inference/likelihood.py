"""A life model's likelihood, as a function of the rate λ and the model parameters."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..basics.arrays import Array, floats
from ..basics.memo import Memo
from ..numerics.links import LOG, PositiveLink
from ..numerics.roots import slopes
from ..priors.conjugate import ConjugatePrior
from ..priors.hyperpriors import is_hard_range, range_of
from .parameters import ParameterPriors, Parameters
from .updates import Update
from .window import Window, narrowed

_HALF_CHI_SQUARED_95 = 1.92
_MOST_OF_TWO = 25


class Likelihood(ABC):
    """`log` is the definition, and the rest can be found from it. Rates here are on the scale of `link`."""

    failures: float | Array
    link: PositiveLink = LOG
    may_level_off = False
    """Whether its profile can flatten toward an end of a parameter's range, as with inspections or late entry."""
    is_costly = False
    """Whether its maxima and contours take a search."""

    @cached_property
    def latest_planes(self) -> Memo:
        """For its last two posteriors with both model parameters uncertain, which several methods can share."""
        return Memo(2)

    @abstractmethod
    def log(self, rate: Array, parameters: Parameters) -> Array:
        """The log likelihood. The arrays broadcast."""

    @abstractmethod
    def update(self, prior: ConjugatePrior) -> Update:
        """How it turns this kind of prior into a posterior."""

    @abstractmethod
    def rough_rate(self, parameters: Parameters, failures: Array | float) -> Array:
        """About the rate under which so many failures are expected, to start a search."""

    @abstractmethod
    def best_rate(self, parameters: Parameters) -> Array:
        """The most likely rate, for each value of the model parameters."""

    @abstractmethod
    def rate_on_contour(self, parameters: Parameters, drop: Array, side: Array) -> Array:
        """The rate, above the best (`side` 1) or below it (−1), at which the log likelihood is lower by `drop`."""

    @abstractmethod
    def profile(self, parameters: Parameters) -> Array:
        """The log likelihood of the model parameters at their best rate, up to a constant."""

    @abstractmethod
    def total_time(self, parameters: Parameters) -> float:
        """The time on test, as the rate counts it."""

    def derivative(self, function: Callable[[Array], Array], x: float) -> float:
        """Of a function that is built on `profile`."""
        return float(slopes(function, floats(x))[1])

    def coefficient_for(self, log_factor: Array) -> Array:
        """The coefficient under which the test accelerates by a factor. On this scale a search can move freely."""
        return np.asarray(np.exp(log_factor))

    def slope(self, shape: Array) -> Array:
        """How far the rate moves when all ages do, on a log scale."""
        return shape

    @property
    def reach(self) -> float:
        """How far from 0 the log of a model parameter is followed. A profile that levels off has done so by 14."""
        return 14 if self.may_level_off else 300

    def leaves_open(self, priors: ParameterPriors, place: int) -> bool:
        """Whether an end of a hard range is within the data's 95% likelihood interval, or short of it."""
        if not is_hard_range(priors[place]):
            return False
        if not self.failures:
            return True
        profile = self.profile(_spread_over(priors, 65)).max(axis=1 - place)
        return bool(profile.max() - max(profile[0], profile[-1]) < _HALF_CHI_SQUARED_95)

    def of_rate(self, rate: Array, priors: ParameterPriors) -> Array:
        """The log likelihood of each plain rate, at the best model parameters in their ranges."""
        parameters = _spread_over(priors, 300)
        if len(priors.uncertain) == 2 and self.failures:
            # The few points that a plane can afford must lie close, or the curve is jagged.
            parameters = Parameters.crossed(*(window.points(40) for window in narrowed(priors, self.profile)))
        return floats(self.log(self.link.unbounded(rate)[:, None, None], parameters).max(axis=(1, 2)))


def _spread_over(priors: ParameterPriors, count: int) -> Parameters:
    count = _MOST_OF_TWO if len(priors.uncertain) == 2 else count
    return Parameters.crossed(*(Window(prior, *range_of(prior)).points(count) for prior in priors))
