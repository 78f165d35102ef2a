"""A life model's likelihood, as a function of the rate λ and the model parameter."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..numerics.links import LOG, PositiveLink
from ..numerics.roots import root
from ..priors.conjugate import ConjugatePrior
from ..priors.hyperpriors import Hyperprior, Parameter, is_hard_range, range_of
from .updates import Update

_HALF_CHI_SQUARED_95 = 1.92


class Likelihood(ABC):
    """`log` is the definition, and the rest can be found from it. Rates here are on the scale of `link`."""

    failures: float | Array
    link: PositiveLink = LOG
    may_level_off = False
    """Whether its profile can flatten toward an end of the parameter's range, as with inspections or late entry."""
    is_costly = False
    """Whether its maxima and contours take a search."""

    @abstractmethod
    def log(self, rate: Array, parameter: Array) -> Array:
        """The log likelihood. The two arrays broadcast."""

    @abstractmethod
    def update(self, prior: ConjugatePrior) -> Update:
        """How it turns this kind of prior into a posterior."""

    @abstractmethod
    def best_rate(self, parameter: Array) -> Array:
        """The most likely rate, for each value of the model parameter."""

    @abstractmethod
    def rate_on_contour(self, parameter: Array, drop: Array, side: Array) -> Array:
        """The rate, above the best (`side` 1) or below it (−1), at which the log likelihood is lower by `drop`."""

    @abstractmethod
    def profile(self, log_parameter: Array | float) -> Array:
        """The log likelihood of the model parameter at its best rate, up to a constant."""

    @abstractmethod
    def _profile_slope(self, log_parameter: float) -> float: ...

    @abstractmethod
    def total_time(self, parameter: float) -> float:
        """The time on test, as the rate counts it."""

    @property
    def reach(self) -> float:
        """How far from 0 the log of the model parameter is followed. A profile that levels off has done so by 14."""
        return 14 if self.may_level_off else 300

    @cached_property
    def best_log_parameter(self) -> float:
        best = root(lambda x: -self._profile_slope(x), 0.0, reach=self.reach)
        if best is None or (self.may_level_off and not self._falls_away_from(best)):
            cure = "Fix the shape, or use a Bayesian method." if self.may_level_off else "Use a Bayesian method."
            raise EstimationError("The likelihood has no maximum.", "method", cure)
        return best

    def _falls_away_from(self, log_parameter: float) -> bool:
        """Rounding alone can put a peak on a profile that is flat."""
        left, top, right = self.profile(log_parameter + floats([-1, 0, 1]))
        return not np.fmax(left, right) > top - 1e-7

    def leaves_open(self, parameter: Parameter) -> bool:
        """Whether an end of a hard range is within the data's 95% likelihood interval, or short of it."""
        if not is_hard_range(parameter):
            return False
        profile = self.profile(np.log(np.geomspace(*range_of(parameter), 65)))
        return bool(profile.max() - max(profile[0], profile[-1]) < _HALF_CHI_SQUARED_95)

    def of_rate(self, rate: Array, parameter: Parameter) -> Array:
        """The log likelihood of each plain rate, at the best model parameter in a range."""
        values = np.geomspace(*range_of(parameter), 300 if isinstance(parameter, Hyperprior) else 1)
        return floats(self.log(self.link.unbounded(rate)[:, None], values).max(axis=1))
