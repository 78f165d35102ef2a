"""Exponential life, whose failure rate is constant. It is Weibull life with the shape 1.

R(t) = exp(−λt),    z = ln(λt),    mean life = 1/λ
"""

import numpy as np

from ...basics.arrays import Array
from .weibull import Weibull


class Exponential(Weibull):
    name = "exponential"
    label = "Exponential"
    formula = "R(t) = exp(−λt), MTBF = 1/λ"
    has_shape = False

    def slope(self, shape: Array) -> Array:
        return np.ones_like(shape)
