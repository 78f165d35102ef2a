"""What each way of solving a life model answers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from ..basics.arrays import Array
from ..numerics.approx import Approx
from .derived import Derived
from .losses import Loss
from .parameters import OfParameter, Parameters
from .posterior import Posterior


def probability_below(confidence: Array, upper: bool) -> Array:
    """Of a one-sided limit."""
    return confidence if upper else 1 - confidence


class Rates(NamedTuple):
    """The joint posterior of the rate and the model parameters. Each row is one value of those."""

    weights: Array
    parameters: Parameters
    """With two more dimensions, to broadcast against rates and ages."""
    quantiles: Array
    """Of the rate, on its link's scale, at `KNOWN_SCORES`."""
    error: float = 0.0


class Inference(ABC):
    """For the rate alone. Limits are one-sided."""

    has_posterior = False

    @abstractmethod
    def rate(self, loss: Loss) -> Approx: ...

    @abstractmethod
    def rate_limit(self, confidence: Array, upper: bool) -> Approx: ...

    @property
    def tolerance(self) -> float:
        """The relative error that results aim for."""
        return 1e-9

    def posterior(self, figure: Derived | None = None) -> Posterior | None:
        """Of the rate or, given as a figure, of the rate at another stress."""
        return None

    def quantiles(self, figure: Derived) -> Approx:
        """Of a figure on an unbounded scale, at `KNOWN_SCORES`, if there is a posterior."""
        raise NotImplementedError

    def rates(self, figures: Sequence[Derived]) -> Rates:
        """If there is a posterior. It has values of the model parameters enough for those figures."""
        raise NotImplementedError

    def for_drawing(self) -> Self:
        """The same, quicker, to the accuracy of a picture."""
        return self


class JointInference(Inference):
    """For the rate, the model parameters, and the figures that follow from them."""

    @abstractmethod
    def limit(self, figure: Derived, confidence: Array, upper: bool) -> Approx: ...

    def median(self, figure: Derived) -> Approx:
        return self.limit(figure, np.array([0.5]), True)

    @abstractmethod
    def mean(self, figure: Derived) -> Approx:
        """On the scale of the figure's link."""

    @abstractmethod
    def parameter(self, figure: OfParameter) -> Approx:
        """Its posterior mean, or its most likely value."""

    @abstractmethod
    def parameter_limit(self, figure: OfParameter, confidence: Array, upper: bool) -> Approx:
        """The figure at the upper or the lower limit of its parameter."""
