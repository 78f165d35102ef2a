"""What a family of life distributions declares. Everything else about it is derived.

In every family, ln t is location + spread × a standard variable z. With the reference time t₀,

    z(t) = z₀ + slope · ln(t / t₀),    H(t) = −ln R(t) = H(z(t)),    slope = 1 / spread.

The shape sets the slope. The rate λ = H(t₀) / t₀ sets z₀, so that one gamma prior on λ serves every family.
The scale is the age at which z = 0.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

import numpy as np

from ..basics.arguments import positive
from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..numerics.links import PositiveLink
from ..numerics.roots import slopes
from ..priors.conjugate import GammaPrior, Prior
from ..priors.hyperpriors import Parameter, checked_model_parameter, range_of


class Family(ABC):
    """The functions take arrays of any shape, and work in logs so that neither tail underflows."""

    name: ClassVar[str]
    """As the command line and a saved study spell it."""
    label: ClassVar[str]
    """As in "Weibull life" and "Weibull plot"."""
    formula: ClassVar[str]
    """In Unicode, for the screen and the report."""
    has_shape: ClassVar[bool] = True
    shape_symbol: ClassVar[str] = "k"
    shape_span: ClassVar[tuple[float, float]] = (0.2, 10)
    """Of the shape's slider."""
    typical_shapes: ClassVar[Mapping[float, str]] = {}
    """Rules of thumb that the model form offers, each with the failures that it suits."""
    proportional_hazards: ClassVar[bool] = False
    """Whether H(t) is λ times a function of t, as it is when ln H(z) = z. That opens the closed forms."""
    log_density_is_quadratic: ClassVar[bool] = False
    """Then two failures can stand for any number whose times are known."""

    @abstractmethod
    def log_cumulative_hazard(self, z: Array) -> Array:
        """ln H(z), where H is minus the log of the chance that the standard variable exceeds z."""

    @abstractmethod
    def log_hazard(self, z: Array) -> Array:
        """ln dH/dz."""

    @abstractmethod
    def standard_value(self, log_cumulative_hazard: Array) -> Array:
        """The z that has this ln H."""

    @abstractmethod
    def log_mean(self, spread: Array) -> Array:
        """ln E exp(spread · z), which is the log of the mean life over the scale. It may be infinite."""

    def slope(self, shape: Array) -> Array:
        """dz / d ln t."""
        return shape

    # These follow from the rest. A family need give its own only for speed.

    def cumulative_hazard(self, z: Array) -> Array:
        return floats(np.exp(self.log_cumulative_hazard(z)))

    def log_density(self, z: Array) -> Array:
        return floats(self.log_hazard(z) - self.cumulative_hazard(z))


@dataclass(frozen=True)
class HazardLink(PositiveLink):
    """Maps y = z₀ − ln t₀ to λ = H(z₀) / t₀. For Weibull life y is ln λ. With t₀ = 1 it maps z to H."""

    family: Family
    log_reference_time: float = 0.0

    def unbounded(self, x: Array) -> Array:
        return self.family.standard_value(np.log(x) + self.log_reference_time) - self.log_reference_time

    def log_value(self, y: Array) -> Array:
        return self.family.log_cumulative_hazard(y + self.log_reference_time) - self.log_reference_time

    def log_derivative(self, y: Array) -> Array:
        return self.family.log_hazard(y + self.log_reference_time) - self.log_reference_time


@dataclass(frozen=True, repr=False)
class LifePrior(Prior):
    """The prior of a family that has a shape. A subclass gives `shape` its default."""

    rate: GammaPrior = GammaPrior()
    shape: Parameter = 1.0
    _: KW_ONLY
    reference_time: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.rate, GammaPrior):
            raise EstimationError(f"rate must be a GammaPrior, not {self.rate!r}.", "rate")
        self._set(shape=checked_model_parameter("shape", self.shape))
        low, high = range_of(self.shape)
        if low < 0.05 or high > 50:
            raise EstimationError("The shape must lie between 0.05 and 50.", "shape")
        if self.reference_time is not None:
            self._set(reference_time=positive("reference_time", self.reference_time))


def require_consistent(family: Family, z: Array) -> None:
    """A slip in one of a family's functions would give wrong numbers with no warning. Each is held to the others."""
    with np.errstate(all="ignore"):
        z = z[family.log_cumulative_hazard(z) > -1e6]  # Further left, differences of ln H have no digits.
        log_h, log_h_slope, _ = slopes(family.log_cumulative_hazard, z)
        every_z = np.linspace(-60, 60, 24001)
        density = np.exp(family.log_hazard(every_z) - np.exp(family.log_cumulative_hazard(every_z)))
        mean = np.trapezoid(np.exp(0.3 * every_z) * np.nan_to_num(density), every_z)
        claims = {
            "standard_value is not the inverse of log_cumulative_hazard": (family.standard_value(log_h), z),
            "log_hazard is not ln dH/dz": (family.log_hazard(z) - log_h, np.log(log_h_slope)),
            "cumulative_hazard is not H": (family.cumulative_hazard(z), Family.cumulative_hazard(family, z)),
            "log_density is not ln(dH/dz) − H": (family.log_density(z), Family.log_density(family, z)),
            "log_mean is not ln E exp(spread · z)": (family.log_mean(floats(0.3)), np.log(mean)),
        }
    for fault, (stated, derived) in claims.items():
        if not (len(z) and np.allclose(stated, derived, rtol=1e-6, atol=1e-6)):
            raise ValueError(f"In the {family.name} family, {fault}. It gives {stated}, where {derived} is expected.")
