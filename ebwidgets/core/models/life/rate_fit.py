"""What the fits of all life models share."""

from copy import copy
from functools import cached_property
from typing import Generic, Self, TypeVar

from ...basics.arrays import Array
from ...basics.formats import brief
from ...data.base import Data
from ...inference.base import Inference
from ...inference.likelihood import Likelihood
from ...inference.losses import Loss
from ...inference.parameters import ParameterPriors
from ...inference.posterior import Posterior
from ...numerics.approx import Approx
from ..figures import RATES
from ..fit import Fit, failures_in_words
from .curves import Curve

Solver = TypeVar("Solver", bound=Inference)


class RateFit(Fit, Generic[Solver]):
    """The rate is estimated and limited, and the curve gives the other figures from it, so that they all agree."""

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

    def log_likelihood(self, x: Array, at: float) -> Array:
        return self.likelihood.of_rate(x, self.parameters)

    def evidence(self, at: float) -> str:
        data = self.data
        return f"{failures_in_words(data.total_failures)} in {brief(data.total_time, 4)} {data.time_unit}"
