"""Densities for a hyperparameter that is only known to lie in a range."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from scipy import special

from ..basics.arguments import finite, fraction
from ..basics.arrays import Array, Numbers, floats
from ..basics.errors import EstimationError
from ..basics.formats import percent
from ..basics.values import Value, arguments_of
from ..numerics.quadrature import Span

LARGEST = 1e30


@dataclass(frozen=True, repr=False)
class Hyperprior(Value):
    low: float
    high: float

    def __post_init__(self) -> None:
        self._set(**{name: finite(name, value) for name, value in arguments_of(self).items()})
        if self.low < 0:
            raise EstimationError(
                "The range cannot start below 0.", "low", cure=f"Raise its low end from {self.low:g}."
            )
        if self.high <= self.low:
            raise EstimationError(
                f"The range from {self.low:g} to {self.high:g} is empty.",
                "high",
                cure="Put its high end above its low end.",
            )
        if not 1 / LARGEST <= self.high <= LARGEST:
            raise EstimationError(f"The high end must lie between 1e-30 and 1e30, not {self.high:g}.", "high")

    @abstractmethod
    def _density(self, x: Numbers) -> Numbers:
        """The density at a number or an array inside the range."""

    @property
    @abstractmethod
    def _mean(self) -> float: ...

    @property
    def _is_density(self) -> bool:
        return True

    def _log_density(self, x: Numbers) -> Numbers:
        return math.log(self._density(x))

    def _span(self) -> Span:
        return Span(self.low, self.high, self._density)


@dataclass(frozen=True, repr=False)
class _Sloping(Hyperprior):
    """A density that is a straight line."""

    @property
    @abstractmethod
    def _slope(self) -> float:
        """Relative to the density in the middle of the range."""

    def _density(self, x: Array) -> Array:
        return (1 + self._slope * (x - (self.low + self.high) / 2)) / (self.high - self.low)

    @property
    def _mean(self) -> float:
        return (self.low + self.high) / 2 + self._slope * (self.high - self.low) ** 2 / 12


class Uniform(_Sloping):
    """Every value from `low` to `high` is equally likely."""

    _slope = 0.0


class Decreasing(_Sloping):
    """The density on (`low`, `high`) that is proportional to high − x."""

    @property
    def _slope(self) -> float:
        return -2 / (self.high - self.low)


class Increasing(_Sloping):
    """The density on (`low`, `high`) that is proportional to x (not to x − low)."""

    @property
    def _slope(self) -> float:
        return 2 / (self.high + self.low)

    def _density(self, x: Array) -> Array:
        # The general form cancels where x is far below the middle.
        return x * self._slope / (self.high - self.low)


@dataclass(frozen=True, repr=False)
class Linear(_Sloping):
    """Weights on (`low`, `high`) proportional to x − `root`.

    With the root inside the range some weights are negative, and results carry a note.
    """

    root: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.root == (self.low + self.high) / 2 or not self.low < self._mean < self.high:
            raise EstimationError(
                f"With the root at {self.root:g}, the negative weights all but cancel the positive ones.",
                "root",
                cure="Move the root toward an end of the range, or outside it.",
            )

    @property
    def _slope(self) -> float:
        return 1 / ((self.low + self.high) / 2 - self.root)

    def _density(self, x: Array) -> Array:
        return (x - self.root) * self._slope / (self.high - self.low)

    @property
    def _is_density(self) -> bool:
        return not self.low < self.root < self.high


class LogUniform(Hyperprior):
    """The density on (`low`, `high`) that is proportional to 1/x: every decade is equally likely."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.low < 1 / LARGEST:
            raise EstimationError("A log-uniform range cannot start at 0.", "low", cure="Raise its low end.")

    def _density(self, x: Array) -> Array:
        return 1 / (x * math.log(self.high / self.low))

    @property
    def _mean(self) -> float:
        return (self.high - self.low) / math.log(self.high / self.low)


@dataclass(frozen=True, repr=False)
class Between(Hyperprior):
    """Probably between `low` and `high`: the lognormal distribution with that central interval.

    It is for a shape or an acceleration. Unlike a hard range, the data can overrule it.

    Examples
    --------
    >>> Between(1.5, 3)
    Between(low=1.5, high=3, level=0.95)
    """

    level: float = 0.95

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.low < 1 / LARGEST:
            raise EstimationError(
                "A value that is probably between two others must stay above 0.", "low", "Raise the low end."
            )
        if fraction("level", self.level) < 0.5:
            raise EstimationError(f"To be probable, the level must be 50% or more, not {percent(self.level)}.", "level")

    @cached_property
    def _normal(self) -> tuple[float, float]:
        """The mean and the standard deviation of the log."""
        log_low, log_high = math.log(self.low), math.log(self.high)
        return (log_low + log_high) / 2, (log_high - log_low) / (2 * float(special.ndtri((1 + self.level) / 2)))

    def _log_density(self, x: Numbers) -> Numbers:
        mean, deviation = self._normal
        return -(((np.log(x) - mean) / deviation) ** 2) / 2 - np.log(x * deviation * math.sqrt(2 * math.pi))

    def _density(self, x: Numbers) -> Numbers:
        return np.exp(self._log_density(x))

    @property
    def _mean(self) -> float:
        mean, deviation = self._normal
        return math.exp(mean + deviation**2 / 2)

    def _span(self) -> Span:
        """Far in a tail the density underflows. So the span weighs evenly in the log, and `log_tilt` gives the rest."""
        median = math.exp(self._normal[0])
        return Span(min(median / 1e6, self.low), max(median * 1e6, self.high), np.reciprocal)


Parameter: TypeAlias = float | Hyperprior
"""A fixed value, or a hyperprior."""

SHAPES: dict[str, type[Hyperprior]] = {
    shape.__name__: shape for shape in (Between, Uniform, Decreasing, Increasing, LogUniform, Linear)
}


def checked_parameter(name: str, value: object, *, zero: bool = False) -> Parameter:
    if isinstance(value, Between):
        raise EstimationError(
            f"Only a shape or an acceleration can be probably between two values, not {name}.",
            name,
            "Give a hard range.",
        )
    if isinstance(value, Hyperprior):
        return value
    number = finite(name, value)
    if number < 0 or (number == 0 and not zero):
        raise EstimationError(f"{name} must be {'0 or more' if zero else 'above 0'}, not {number:g}.", name)
    if number and not 1 / LARGEST <= number <= LARGEST:
        raise EstimationError(f"{name} must lie between 1e-30 and 1e30, not {number:g}.", name)
    return number


def mean_of(value: Parameter) -> float:
    return value._mean if isinstance(value, Hyperprior) else value


def range_of(value: Parameter) -> tuple[float, float]:
    return (value.low, value.high) if isinstance(value, Hyperprior) else (value, value)


def span_of(value: Parameter) -> Span | float:
    """What a quadrature integrates over."""
    return value._span() if isinstance(value, Hyperprior) else value


def density_at(hyperprior: Hyperprior, x: Numbers) -> Numbers:
    return hyperprior._density(x)


def log_density_at(hyperprior: Hyperprior, x: float) -> float:
    return float(hyperprior._log_density(x))


def log_tilt(value: Parameter, x: Array) -> Array | float:
    """The log of the part of the prior's density that its span leaves out."""
    return floats(value._log_density(x) + np.log(x)) if isinstance(value, Between) else 0.0


def likely_range(hyperprior: Hyperprior) -> tuple[float, float]:
    """It holds all but 2e-9 of the prior's probability."""
    if not isinstance(hyperprior, Between):
        return hyperprior.low, hyperprior.high
    (mean, deviation), span = hyperprior._normal, hyperprior._span()
    return max(math.exp(mean - 6 * deviation), span.low), min(math.exp(mean + 6 * deviation), span.high)


def is_hard_range(value: Parameter) -> bool:
    return isinstance(value, Hyperprior) and not isinstance(value, Between)


def has_negative_weights(value: Parameter) -> bool:
    return isinstance(value, Hyperprior) and not value._is_density


def checked_model_parameter(name: str, value: object) -> Parameter:
    """A shape or an acceleration, which the data update under every method."""
    checked = value if isinstance(value, Between) else checked_parameter(name, value)
    if range_of(checked)[0] == 0 or has_negative_weights(checked):
        raise EstimationError(f"The range for {name} must start above 0, and have no negative weights.", name)
    return checked


PAPERS_SHAPES = (Uniform, Decreasing, Increasing)
"""The three that the papers compare."""
