"""Figures that follow from the rate and the model parameters together."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from ..basics.arrays import Array, floats
from ..numerics.links import LOG, Link
from .parameters import Parameters


class Derived(ABC):
    """A figure, or a batch of them, that rises with the rate.

    For each value of the model parameters, it and the rate lie on a straight line, each on its link's scale:

        rate = intercept + slope · figure

    So the chance that the figure is below a value is the chance that the rate is below the matching one.
    """

    @property
    def link(self) -> Link:
        return LOG

    def size(self, value: Array) -> Array:
        """What an error in it is measured against."""
        return self.link.size(value)

    @abstractmethod
    def line(self, parameters: Parameters) -> tuple[Array | float, Array | float]:
        """The intercept, and the slope, which is above 0."""

    def at(self, rate: Array, parameters: Parameters) -> Array:
        """The figure. Both it and the rate are on their links' scales."""
        intercept, slope = self.line(parameters)
        return floats((rate - intercept) / slope)


@dataclass(frozen=True)
class Itself(Derived):
    """The quantity that the prior is on."""

    own_link: Link = LOG

    @property
    def link(self) -> Link:
        return self.own_link

    def line(self, parameters: Parameters) -> tuple[float, float]:
        return 0.0, 1.0
