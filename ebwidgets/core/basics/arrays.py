"""Arrays of floats, and ways to cut them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Numbers: TypeAlias = Any
"""A float where a scalar was given, and an array where an array was."""


def floats(values: object) -> Array:
    return np.asarray(values, dtype=float)


def plain(values: Array) -> Numbers:
    """A float for a scalar, and otherwise the array."""
    return float(values) if np.ndim(values) == 0 else values


def chunks(size: int, step: int = 48) -> list[slice]:
    """Batches that are small enough for a fine grid."""
    return [slice(start, start + step) for start in range(0, size, step)]


def thinned(values: Array, most: int) -> Array:
    """Evenly spread values, with the first and the last."""
    return values if len(values) <= most else values[np.linspace(0, len(values) - 1, most).round().astype(int)]
