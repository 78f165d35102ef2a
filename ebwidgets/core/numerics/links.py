"""Scales on which a bounded quantity is unbounded."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats


class Link(NamedTuple):
    """A scale y on which a quantity is unbounded."""

    to_y: Callable[[Array], Array]
    value: Callable[[Array], Array]
    slope: Callable[[Array], Array]
    """The derivative of the value with respect to y, given the value."""
    size: Callable[[Array], Array]
    """What an error in the value is measured against."""


LOG = Link(np.log, np.exp, lambda x: x, lambda x: np.maximum(np.abs(x), 1e-290))


# A float near 1 holds 1 − x only to 1e-16, so nothing finer is asked of it.
LOGIT = Link(special.logit, special.expit, lambda x: x * (1 - x), lambda x: np.maximum(x * (1 - x), 1e-6))


IDENTITY = Link(floats, floats, np.ones_like, lambda x: np.maximum(np.abs(x), 1))
