"""A posterior as the life curves that it allows. Comparisons, systems and forecasts need no more of a model."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..inference.parameters import Parameters
from ..numerics.scores import Quantiles
from .life.derived_figures import Ageing


@dataclass(frozen=True)
class Lives(ABC):
    """Each row is one value of the model parameters. Along it, the risk rises with a normal score."""

    weights: Array
    quantiles: Quantiles
    error: float

    @abstractmethod
    def hazards(self, values: Array, ages: Array, horizon: float) -> Array:
        """H(age + horizon) − H(age), at values of the quantiles. The ages run along a new last dimension."""

    def of_rows(self, rows: Array) -> Self:
        """For the `hazards` of values from these rows."""
        return self


@dataclass(frozen=True)
class AgeingLives(Lives):
    """Of a life model. Its quantiles are of the rate."""

    parameters: Parameters
    ageing: Ageing
    speed: float = 1.0
    """The age that a unit gains in one unit of time."""

    def hazards(self, values: Array, ages: Array, horizon: float) -> Array:
        def up_to(time: Array) -> Array:
            zero = self.ageing.rate_for_zero(self.parameters, np.log(time * self.speed))
            return self.ageing.family.cumulative_hazard(values[..., None] - zero)

        gained = up_to(ages + horizon) - np.where(ages > 0, up_to(np.where(ages > 0, ages, 1)), 0)
        return np.where(np.isnan(gained), np.inf, np.maximum(gained, 0))  # NaN is an overflow at both ages.

    def of_rows(self, rows: Array) -> Self:
        return replace(self, parameters=Parameters(*(x[rows] if x.ndim else x for x in self.parameters)))


@dataclass(frozen=True)
class NewLives(Lives):
    """Of new units at one horizon, which is all that a count of passes speaks of. Its quantiles are of ln H."""

    def hazards(self, values: Array, ages: Array, horizon: float) -> Array:
        return floats(np.exp(values)[..., None] * np.ones(len(ages)))


def log_hazard_of_odds(log_odds: Array) -> Array:
    """ln H, from ln(R / (1 − R))."""
    return np.where(log_odds > 40, -log_odds, np.log(-special.log_expit(np.minimum(log_odds, 40))))
