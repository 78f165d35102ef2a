"""A life distribution whose shape is known, so that the rate λ gives every other figure."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...basics.arrays import Array, floats
from ...data.base import Data, records_of
from ...data.groups import GroupedTest
from ...data.records import LifeTest


@dataclass(frozen=True)
class PowerCurve:
    """H(t) = λ · exposure(t), where exposure(t) = t₀ (t/t₀)^shape. Shape 1 is the exponential model."""

    shape: float = 1.0
    reference_time: float = 1.0

    def exposure(self, time: ArrayLike) -> Array:
        return floats(self.reference_time * (floats(time) / self.reference_time) ** self.shape)

    def time(self, exposure: ArrayLike) -> Array:
        return floats(self.reference_time * (floats(exposure) / self.reference_time) ** (1 / self.shape))

    def total_exposure(self, data: Data) -> float:
        """T(k). As in the exponential model, a failed unit whose time is unknown counts for none."""
        if self.shape == 1 and isinstance(data, GroupedTest | LifeTest):
            return data.total_time
        if isinstance(data, GroupedTest) and not data.replacement:
            return float(self.exposure(data.time) @ (data.units - data.failures))
        records = records_of(data)
        return float(self.exposure(records.time) @ records.count)

    def figure(self, quantity: str, rate: Array, at: Array) -> Array:
        if quantity == "failure_rate":
            return rate
        if quantity == "reliability":
            return np.where(rate > 0, np.exp(-rate * self.exposure(at)), 1.0)
        if quantity == "reliable_life":
            return self.time(-np.log(at) / rate)
        scale = self.time(1 / rate)
        return scale if quantity == "scale" else floats(scale * special.gamma(1 + 1 / self.shape))
