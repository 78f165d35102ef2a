"""Densities for a hyperparameter that is only known to lie in a range."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import TypeAlias

from ..basics.arguments import finite
from ..basics.arrays import Array, Numbers
from ..basics.errors import EstimationError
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


Parameter: TypeAlias = float | Hyperprior
"""A fixed value, or a hyperprior."""

SHAPES: dict[str, type[Hyperprior]] = {s.__name__: s for s in (Uniform, Decreasing, Increasing, LogUniform, Linear)}


def checked_parameter(name: str, value: object, *, zero: bool = False) -> Parameter:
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
    return Span(value.low, value.high, value._density) if isinstance(value, Hyperprior) else value


def density_at(hyperprior: Hyperprior, x: Numbers) -> Numbers:
    return hyperprior._density(x)


def has_negative_weights(value: Parameter) -> bool:
    return isinstance(value, Hyperprior) and not value._is_density


def checked_model_parameter(name: str, value: object) -> Parameter:
    """A shape or an acceleration, which the data update under every method."""
    checked = checked_parameter(name, value)
    if range_of(checked)[0] == 0 or has_negative_weights(checked):
        raise EstimationError(f"The range for {name} must start above 0, and have no negative weights.", name)
    return checked


PAPERS_SHAPES = (Uniform, Decreasing, Increasing)
"""The three that the papers compare."""
