"""What the fits of all life models share."""

from copy import copy
from functools import cached_property
from typing import Generic, Self, TypeVar

import numpy as np

from ...basics.arrays import Array
from ...basics.formats import brief
from ...data.base import Data
from ...inference.base import Inference, Rates
from ...inference.likelihood import Likelihood
from ...inference.losses import Loss
from ...inference.parameters import ParameterPriors, Parameters
from ...inference.posterior import Posterior
from ...inference.whole import ON_ITS_LINK
from ...numerics.approx import Approx
from ...numerics.roots import FARTHEST
from ...numerics.scores import KNOWN_SCORES, Quantiles
from ..family import HazardLink
from ..figures import RATES
from ..fit import Fit, failures_in_words
from ..lives import AgeingLives
from .curves import Curve
from .derived_figures import Ageing, StandardValue

Solver = TypeVar("Solver", bound=Inference)


class RateFit(Fit, Generic[Solver]):
    """The rate is estimated and limited, and the curve gives the other figures from it, so that they all agree."""

    ageing: Ageing
    """How the rate and the model parameters give the life in use."""

    def __init__(
        self,
        data: Data,
        likelihood: Likelihood,
        inference: Solver,
        loss: Loss,
        curve: Curve,
        parameters: ParameterPriors,
    ) -> None:
        self.data, self.likelihood, self.inference = data, likelihood, inference
        self.curve, self.parameters = curve, parameters
        self._loss = loss
        self._rate_limits: dict[tuple[bytes, bool], Approx] = {}

    @cached_property
    def rate(self) -> Approx:
        return self.inference.rate(self._loss)

    def _roughened(self) -> Self:
        rough = copy(self)
        rough.inference = self.inference.for_drawing()
        rough._rate_limits = dict(self._rate_limits)
        return rough

    def value(self, quantity: str, at: Array) -> Approx:
        return self._figure_from(self.rate, quantity, at)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        # Every other figure falls as the rate rises.
        upper_rate = upper if quantity in RATES else not upper
        key = confidence.tobytes(), upper_rate
        if key not in self._rate_limits:
            self._rate_limits[key] = self.inference.rate_limit(confidence, upper_rate)
        return self._figure_from(self._rate_limits[key], quantity, at)

    def _figure_from(self, rate: Approx, quantity: str, at: Array) -> Approx:
        return Approx(self.curve.figure(quantity, rate.value, at), rate.error)

    def posterior(self, at: float) -> Posterior | None:
        return self.inference.posterior()

    @property
    def estimated_parameters(self) -> Parameters:
        return Parameters.at(self.curve.shape)

    @property
    def _rate_alone_is_in_doubt(self) -> bool:
        """For the life in use."""
        return True

    @cached_property
    def _rates_alone(self) -> Rates:
        known = self.inference.quantiles(ON_ITS_LINK)
        return Rates(np.ones(1), self.estimated_parameters, known.value[None], known.error)

    def log_hazard_quantiles(self, at: float) -> Approx:
        figure = StandardValue(self.ageing, np.log([at]))
        if self._rate_alone_is_in_doubt:
            rates = self._rates_alone
            z = Approx(figure.at(rates.quantiles, rates.parameters).ravel(), rates.error)
        else:
            z = self.inference.quantiles(figure)
        return z.map(lambda z: self.ageing.family.log_cumulative_hazard(np.clip(z, -FARTHEST, FARTHEST)))

    def lives(self, ages: Array, horizon: float) -> AgeingLives:
        if not self.inference.has_posterior:
            rate = HazardLink(self.ageing.family, self.ageing.log_reference_time).unbounded(self.rate.value)
            rates = Rates(np.ones(1), self.estimated_parameters, np.full((1, len(KNOWN_SCORES)), rate))
        elif self._rate_alone_is_in_doubt:
            rates = self._rates_alone
        else:
            ends = np.unique([ages.min(), ages.max()]) + horizon
            rates = self.inference.rates([StandardValue(self.ageing, np.log([time])) for time in ends])
        return AgeingLives(rates.weights, Quantiles(rates.quantiles), rates.error, rates.parameters, self.ageing)

    def log_likelihood(self, x: Array, at: float) -> Array:
        return self.likelihood.of_rate(x, self.parameters)

    def evidence(self, at: float) -> str:
        data = self.data
        return f"{failures_in_words(data.total_failures)} in {brief(data.total_time, 4)} {data.time_unit}"
