"""Figures of a life as straight lines in the rate, for each shape and coefficient. At a stress with some offset,

z(t) = z₀ + slope · (ln(t/t₀) + coefficient · offset).
"""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Array, floats
from ...inference.derived import Derived
from ...inference.mixture import batch
from ...inference.parameters import Parameters
from ...numerics.links import IDENTITY, Link
from ..family import Family, HazardLink

_ENDLESS = 1e4
"""Stands for the log of a mean life that is infinite. Its exponential still is."""


@dataclass(frozen=True)
class Ageing:
    """A family, at one stress."""

    family: Family
    reference_time: float
    offset: float = 0.0

    @property
    def log_reference_time(self) -> float:
        return float(np.log(self.reference_time))

    def rate_for_zero(self, parameters: Parameters, log_time: Array | float) -> Array:
        """The rate, on its link's scale, under which z is 0 at a time."""
        log_age = log_time - self.log_reference_time + (parameters.coefficient * self.offset if self.offset else 0.0)
        return floats(-self.log_reference_time - self.family.slope(parameters.shape) * log_age)


@dataclass(frozen=True)
class CumulativeHazard(Derived):
    """H(t), at a batch of times."""

    ageing: Ageing
    log_time: Array

    @property
    def link(self) -> Link:
        return HazardLink(self.ageing.family)

    def line(self, parameters: Parameters) -> tuple[Array, float]:
        return self.ageing.rate_for_zero(parameters, batch(self.log_time)), 1.0


class StandardValue(CumulativeHazard):
    """z(t), which is that on its link's scale."""

    @property
    def link(self) -> Link:
        return IDENTITY


class HazardForReliability(CumulativeHazard):
    """Its error is judged by that in 1 − R, so that no work is spent where R is all but 0 or 1."""

    def size(self, value: Array) -> Array:
        return np.clip(np.expm1(value), 1e-9, 1e3 * value + 1e-9)


@dataclass(frozen=True)
class FailureRate(Derived):
    """H(t₀) / t₀, which at the reference stress is the rate that the prior is on."""

    ageing: Ageing

    @property
    def link(self) -> Link:
        return HazardLink(self.ageing.family, self.ageing.log_reference_time)

    def line(self, parameters: Parameters) -> tuple[Array, float]:
        return -self.ageing.family.slope(parameters.shape) * parameters.coefficient * self.ageing.offset, 1.0


@dataclass(frozen=True)
class InverseLife(Derived):
    """1/t, for the time t at which z(t) is each of a batch of values or, with none, for the mean life."""

    ageing: Ageing
    z: Array | None

    def line(self, parameters: Parameters) -> tuple[Array, Array]:
        family = self.ageing.family
        slope = family.slope(parameters.shape)
        z = slope * np.minimum(family.log_mean(1 / slope), _ENDLESS) if self.z is None else batch(self.z)
        return z + self.ageing.rate_for_zero(parameters, 0.0), slope
