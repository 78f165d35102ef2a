"""Basic value types, and checks of the numbers that callers pass."""

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from .errors import EstimationError
from .formats import editable

Array = NDArray[Any]


@dataclass(frozen=True, repr=False)
class Value:
    """A frozen value whose repr is the call that makes it."""

    @property
    def constructor(self) -> str:
        return type(self).__name__

    def arguments(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def changed(self, **arguments: Any) -> Self:
        return replace(self, **arguments)

    def _set(self, **values: Any) -> None:
        vars(self).update(values)

    def __repr__(self) -> str:
        shown = (f"{k}={editable(v) if isinstance(v, float) else repr(v)}" for k, v in self.arguments().items())
        return f"{self.constructor}({', '.join(shown)})"


class Call(NamedTuple):
    """A public function or class, and the keyword arguments that it was given."""

    constructor: str
    arguments: dict[str, Any]


class Approx(NamedTuple):
    """A computed value, and an estimate of its relative error."""

    value: Array
    error: float = 0.0

    def map(self, function: Callable[[Array], Array]) -> "Approx":
        return Approx(function(self.value), self.error)


def joined(parts: Iterable[Approx]) -> Approx:
    values, errors = zip(Approx(np.zeros(0)), *parts, strict=True)
    return Approx(np.concatenate(values), max(errors))


def chunks(size: int, step: int = 48) -> list[slice]:
    """Batches that are small enough for a fine grid."""
    return [slice(start, start + step) for start in range(0, size, step)]


def thinned(values: Array, most: int) -> Array:
    """Evenly spread values, with the first and the last."""
    return values if len(values) <= most else values[np.linspace(0, len(values) - 1, most).round().astype(int)]


def batch(values: Array) -> Array:
    """Lay values along the first of a mixture's four dimensions."""
    return np.reshape(values, (-1, 1, 1, 1))


def floats(values: Any) -> Array:
    return np.asarray(values, dtype=float)


def plain(values: Array) -> Any:
    """A float for a scalar, and otherwise the array."""
    return float(values) if np.ndim(values) == 0 else values


def finite(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise EstimationError(f"{name} must be a finite number, not {value!r}.", name)
    return float(value)


def positive(name: str, value: object) -> float:
    if (number := finite(name, value)) <= 0:
        raise EstimationError(f"{name} must be above 0, not {number:g}.", name)
    return number


def fraction(name: str, value: object) -> float:
    if not 0 < (number := finite(name, value)) < 1:
        raise EstimationError(f"{name} must lie between 0 and 1, such as 0.9 for 90%, not {number:g}.", name)
    return number


def whole(name: str, value: object, least: int = 0) -> int:
    if (number := finite(name, value)) < least or not number.is_integer():
        raise EstimationError(f"{name} must be a whole number, {least} or more, not {number:g}.", name)
    return int(number)


def choice(name: str, value: object, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise EstimationError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}.", name)
    return value
