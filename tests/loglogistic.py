"""Log-logistic life, whose failure rate rises and then falls if the shape k is over 1.

R(t) = 1 / (1 + (t/α)ᵏ),    z = k ln(t/α),    H(z) = ln(1 + exp(z)),    mean life = α / sinc(1/k) if k > 1
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

import ebwidgets as eb
from ebwidgets.core.models.family import Family, LifePrior
from ebwidgets.core.models.life.model import LifeModel
from ebwidgets.core.models.registry import register


class LogLogistic(Family):
    name = "log-logistic"
    label = "Log-logistic"
    formula = "R(t) = 1 / (1 + (t/α)ᵏ)"

    def log_cumulative_hazard(self, z):
        return np.where(z < -40, z, np.log(np.logaddexp(0, z)))

    def log_hazard(self, z):
        return special.log_expit(z)

    def standard_value(self, log_cumulative_hazard):
        hazard = np.exp(log_cumulative_hazard)
        return hazard + log_cumulative_hazard + np.log(special.exprel(-hazard))

    def log_mean(self, spread):
        return np.where(spread < 1, -np.log(np.sinc(spread)), np.inf)


@dataclass(frozen=True, repr=False)
class LogLogisticPrior(LifePrior):
    """Log-logistic life. The arguments are those of `WeibullPrior`."""

    shape: object = eb.Uniform(0.5, 5)


register(LifeModel(LogLogistic(), LogLogisticPrior))
