"""Checks of the values that callers pass."""

import math
from collections.abc import Callable, Collection
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, floats
from .errors import EstimationError


def finite(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise EstimationError(f"{name} must be a finite number, not {value!r}.", name)
    return float(value)


def positive(name: str, value: object) -> float:
    number = finite(name, value)
    if number <= 0:
        raise EstimationError(f"{name} must be above 0, not {number:g}.", name)
    return number


def fraction(name: str, value: object) -> float:
    number = finite(name, value)
    if not 0 < number < 1:
        raise EstimationError(f"{name} must lie between 0 and 1, such as 0.9 for 90%, not {number:g}.", name)
    return number


def whole(name: str, value: object, least: int = 0) -> int:
    number = finite(name, value)
    if number < least or not number.is_integer():
        raise EstimationError(f"{name} must be a whole number, {least} or more, not {number:g}.", name)
    return int(number)


def choice(name: str, value: object, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise EstimationError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}.", name)
    return value


def numbers(name: str, values: ArrayLike, valid: Callable[[Array], Array], wanted: str) -> Array:
    try:
        array = floats(values)
    except (TypeError, ValueError):
        array = floats(np.nan)
    ok = valid(array)
    if not ok.all():
        raise EstimationError(f"{name} must be {wanted}, not {array[~ok][0] if array.ndim else values}.", name)
    return array


def fractions(name: str, values: ArrayLike) -> Array:
    return numbers(name, values, lambda x: (x > 0) & (x < 1), "between 0 and 1, such as 0.9 for 90%")
