"""Lognormal life, whose log is normal with the standard deviation σ. Its failure rate rises and then falls.

R(t) = Φ(−z),    z = ln(t / median) / σ,    H(z) = −ln Φ(−z),    mean life = median · exp(σ²/2)
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ...basics.arrays import Array, floats
from ...priors.hyperpriors import LogUniform, Parameter
from ..family import Family, LifePrior

_FAR_LEFT = -37
"""Below this z, H is about to underflow, and equals Φ(z) to the last digit."""


class Lognormal(Family):
    name = "lognormal"
    label = "Lognormal"
    formula = "R(t) = Φ(−z₀ − ln(t/t₀) / σ), where R(t₀) = exp(−λ t₀)"
    shape_symbol = "σ"
    shape_span = (0.05, 10)
    log_density_is_quadratic = True

    def log_cumulative_hazard(self, z: Array) -> Array:
        logs = floats(np.log(-special.log_ndtr(-z)))
        far_left = z < _FAR_LEFT
        logs[far_left] = special.log_ndtr(floats(z)[far_left])
        return logs

    def log_hazard(self, z: Array) -> Array:
        # φ(z) / Φ(−z), through the scaled error function so that nothing cancels on the right.
        log_ratio = -np.log(np.sqrt(np.pi / 2) * special.erfcx(z / np.sqrt(2)))
        return floats(np.where(z < _FAR_LEFT, self.log_density(z), log_ratio))

    def cumulative_hazard(self, z: Array) -> Array:
        return floats(-special.log_ndtr(-z))

    def log_density(self, z: Array) -> Array:
        return floats(-0.5 * z * z - np.log(2 * np.pi) / 2)

    def standard_value(self, log_cumulative_hazard: Array) -> Array:
        from_the_right = -special.ndtri_exp(-np.exp(log_cumulative_hazard))
        return floats(np.where(log_cumulative_hazard < -40, special.ndtri_exp(log_cumulative_hazard), from_the_right))

    def log_mean(self, spread: Array) -> Array:
        return floats(spread**2 / 2)

    def slope(self, shape: Array) -> Array:
        return floats(1 / shape)


@dataclass(frozen=True, repr=False)
class LognormalPrior(LifePrior):
    """Lognormal life: ln t is normal. Its `scale` is the median life.

    Parameters
    ----------
    rate : GammaPrior
        The prior on λ = −ln R(t₀) / t₀, the mean failure rate up to the reference time.
    shape : float, hyperprior or Between
        σ, the standard deviation of ln t, from 0.05 to 50. The data update an uncertain σ under every method.
    reference_time : float, optional
        t₀. By default, the longest time in the data.
    """

    shape: Parameter = LogUniform(0.1, 5)
