"""Weibull life, whose failure rate falls with age if the shape k is under 1, and rises if it is over.

R(t) = exp(−(t/η)ᵏ),    z = k ln(t/η),    H(z) = exp(z),    mean life = η Γ(1 + 1/k)
"""

from dataclasses import dataclass

from scipy import special

from ...basics.arrays import Array, floats
from ...priors.hyperpriors import Parameter, Uniform
from ..family import Family, LifePrior


class Weibull(Family):
    name = "weibull"
    label = "Weibull"
    formula = "R(t) = exp(−λ t₀ (t/t₀)ᵏ)"
    typical_shapes = {
        0.5: "Early failures, from flaws",
        1.5: "Mild wear-out, as in rolling bearings",
        2.0: "Steady wear or corrosion",
        3.5: "Sharp wear-out, as in low-cycle fatigue",
    }
    proportional_hazards = True

    def log_cumulative_hazard(self, z: Array) -> Array:
        return z

    def log_hazard(self, z: Array) -> Array:
        return z

    def standard_value(self, log_cumulative_hazard: Array) -> Array:
        return log_cumulative_hazard

    def log_mean(self, spread: Array) -> Array:
        return floats(special.gammaln(1 + spread))


@dataclass(frozen=True, repr=False)
class WeibullPrior(LifePrior):
    """Weibull life: R(t) = exp(−λ t₀ (t/t₀)ᵏ).

    Parameters
    ----------
    rate : GammaPrior
        The prior on λ, the mean failure rate up to the reference time.
    shape : float, hyperprior or Between
        k, from 0.05 to 50. A fixed k is Weibayes. The data update an uncertain k under every method.
    reference_time : float, optional
        t₀. By default, the longest time in the data.
    """

    shape: Parameter = Uniform(0.5, 5)
