"""A life distribution whose shape is known, so that the rate λ gives every other figure."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...basics.arrays import Array, floats
from ...data.base import Data, records_of
from ...data.groups import GroupedTest
from ...data.records import LifeTest
from ..families.exponential import Exponential
from ..family import Family


@dataclass(frozen=True, kw_only=True)
class Curve(ABC):
    family: Family = field(default_factory=Exponential)
    shape: float = 1.0
    reference_time: float = 1.0

    @abstractmethod
    def figure(self, quantity: str, rate: Array, at: Array) -> Array: ...

    @abstractmethod
    def rate_for(self, quantity: str, value: Array, at: Array) -> Array:
        """The rate at which "mtbf" or "reliability" has this value."""


@dataclass(frozen=True, kw_only=True)
class FamilyCurve(Curve):
    """For any family, through z(t) = z₀ + slope · ln(t/t₀)."""

    def _z0(self, rate: Array) -> Array:
        return self.family.standard_value(np.log(rate * self.reference_time))

    def cumulative_hazard(self, rate: Array, time: ArrayLike) -> Array:
        z = self._z0(rate) + self.family.slope(floats(self.shape)) * np.log(floats(time) / self.reference_time)
        return np.where((rate > 0) & (floats(time) > 0), np.exp(self.family.log_cumulative_hazard(z)), 0.0)

    def figure(self, quantity: str, rate: Array, at: Array) -> Array:
        if quantity == "failure_rate":
            return rate
        if quantity == "reliability":
            return floats(np.exp(-self.cumulative_hazard(rate, at)))
        if quantity == "mean_rate":
            return floats(self.cumulative_hazard(rate, at) / at)
        spread = 1 / self.family.slope(floats(self.shape))
        log_scale = np.log(self.reference_time) - spread * self._z0(rate)
        if quantity == "reliable_life":
            return floats(np.exp(log_scale + spread * self.family.standard_value(np.log(-np.log(at)))))
        return floats(np.exp(log_scale + (self.family.log_mean(spread) if quantity == "mtbf" else 0)))

    def rate_for(self, quantity: str, value: Array, at: Array) -> Array:
        slope = self.family.slope(floats(self.shape))
        if quantity == "mtbf":
            z, age = slope * self.family.log_mean(1 / slope), value
        else:
            z, age = self.family.standard_value(np.log(-np.log(value))), at
        z0 = z - slope * np.log(age / self.reference_time)
        return floats(np.exp(self.family.log_cumulative_hazard(z0)) / self.reference_time)


class PowerCurve(Curve):
    """The closed form under proportional hazards: H(t) = λ · exposure(t), where exposure(t) = t₀ (t/t₀)^shape."""

    def exposure(self, time: ArrayLike) -> Array:
        return floats(self.reference_time * (floats(time) / self.reference_time) ** self.shape)

    def time(self, exposure: ArrayLike) -> Array:
        return floats(self.reference_time * (floats(exposure) / self.reference_time) ** (1 / self.shape))

    def rate_for(self, quantity: str, value: Array, at: Array) -> Array:
        if quantity == "mtbf":
            return 1 / self.exposure(value / special.gamma(1 + 1 / self.shape))
        return floats(-np.log(value) / self.exposure(at))

    def total_exposure(self, data: Data) -> float:
        """T(k), up to when each unit was last seen working."""
        if self.shape == 1 and isinstance(data, GroupedTest | LifeTest):
            return data.total_time
        records = records_of(data)
        return float((self.exposure(records.last_good) - self.exposure(records.entered)) @ records.count)

    def figure(self, quantity: str, rate: Array, at: Array) -> Array:
        if quantity == "failure_rate":
            return rate
        if quantity == "reliability":
            return np.where(rate > 0, np.exp(-rate * self.exposure(at)), 1.0)
        if quantity == "mean_rate":
            return floats(rate * self.exposure(at) / at)
        if quantity == "reliable_life":
            return self.time(-np.log(at) / rate)
        scale = self.time(1 / rate)
        return scale if quantity == "scale" else floats(scale * special.gamma(1 + 1 / self.shape))
