"""The ways to solve a life model for its rate, its parameter θ, and what a `Line` ties to them."""

from abc import ABC, abstractmethod

import numpy as np

from ..basics.arrays import Array, floats
from ..numerics.approx import Approx
from ..numerics.links import IDENTITY, LOG, Link
from .losses import Loss
from .mixture import Line
from .posterior import Posterior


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
