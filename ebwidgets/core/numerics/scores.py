"""Quantile functions, tabulated by normal score. A variable is then a smooth, rising function of a standard normal one.

Sums over evenly spaced scores integrate it quickly, and several variables combine through their scores.
"""

from functools import cached_property

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from .roots import FARTHEST

_STEP, _REACH = 0.25, 8.0
KNOWN_SCORES = np.arange(-5, 5.01, _STEP)
"""Where the quantiles are worked out. Beyond, under 3e-7 of the probability, they go on in a straight line."""
SCORES = np.arange(-_REACH, _REACH + 0.01, _STEP)
FINE_SCORES = np.linspace(-_REACH, _REACH, 4097)
"""So close that straight lines join them."""
_NEIGHBOURS = np.arange(6)


def weights_of(scores: Array) -> Array:
    """Of evenly spaced ones."""
    return floats(special.softmax(-(scores**2) / 2))


class Quantiles:
    """A row for each variable. They should be on an unbounded scale, such as that of a log."""

    def __init__(self, known: Array) -> None:
        known = np.maximum.accumulate(np.clip(np.atleast_2d(known), -FARTHEST, FARTHEST), axis=-1)
        steps = np.arange(1, (len(SCORES) - len(KNOWN_SCORES)) // 2 + 1)
        below = known[:, :1] - (known[:, 1:2] - known[:, :1]) * steps[::-1]
        above = known[:, -1:] + (known[:, -1:] - known[:, -2:-1]) * steps
        self.values = np.clip(np.hstack([below, known, above]), -FARTHEST, FARTHEST)
        """At `SCORES`."""

    def at(self, scores: Array) -> Array:
        """By a quintic through the nearest six. A prior's shape near 0 gives a tail so long that it is tamed first."""
        middle = self.values[:, [len(SCORES) // 2]]
        spread = 4 * (self.values[:, [len(SCORES) // 2 + 4]] - middle) + 1e-9
        tamed = np.arcsinh((self.values - middle) / spread)
        position = (np.clip(np.atleast_2d(scores), -_REACH, _REACH) + _REACH) / _STEP
        first = np.clip(position.astype(np.intp) - 2, 0, len(SCORES) - len(_NEIGHBOURS))
        total = np.zeros(1)
        for own in _NEIGHBOURS:
            others = np.delete(_NEIGHBOURS, own)
            share = np.prod([(position - first - other) / (own - other) for other in others], axis=0)
            total = total + share * np.take_along_axis(tamed, first + own, axis=-1)
        return floats(np.clip(middle + spread * np.sinh(total), -FARTHEST, FARTHEST))

    @cached_property
    def fine(self) -> Array:
        """Of the one variable, at `FINE_SCORES`."""
        return np.maximum.accumulate(self.at(FINE_SCORES)[0])
