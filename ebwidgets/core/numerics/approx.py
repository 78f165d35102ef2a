"""Computed values that carry their error."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array


class Approx(NamedTuple):
    """A computed value, and an estimate of its relative error."""

    value: Array
    error: float = 0.0

    def map(self, function: Callable[[Array], Array]) -> "Approx":
        return Approx(function(self.value), self.error)


def joined(parts: Iterable[Approx]) -> Approx:
    values, errors = zip(Approx(np.zeros(0)), *parts, strict=True)
    return Approx(np.concatenate(values), max(errors))
