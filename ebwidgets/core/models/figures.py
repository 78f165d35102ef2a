"""The figures that an estimate can state."""

from typing import Literal, NamedTuple

import numpy as np

from ..basics import formats


class Figure(NamedTuple):
    label: str
    unit: str = ""
    """With {} for the time unit."""
    low: float = 0.0
    high: float = np.inf
    argument: Literal["", "time", "reliability"] = ""
    """What `at` means for this figure, if it takes one: a time or a reliability."""
    factor: float = 1.0
    """By which a value is multiplied to be shown in `unit`."""
    is_whole: bool = False

    def format(self, value: float, digits: int = 3, rounding: formats.Rounding = "nearest") -> str:
        if self.is_whole and value < np.inf:
            return f"{value:,.0f}"
        return (formats.probability if self.high == 1 else formats.number)(value * self.factor, digits, rounding)

    def name(self, time_unit: str, at: float | None = None) -> str:
        if at is not None and self.argument == "time":
            return f"{self.label} {'up to' if self.unit else 'at'} {formats.given(at)} {time_unit}"
        return f"B{formats.given(100 - 100 * at)} life" if at is not None and self.argument else self.label

    def heading(self, time_unit: str, at: float | None = None) -> str:
        name = self.name(time_unit, at)
        return f"{name} ({self.unit_in(time_unit)})" if self.unit else name

    def unit_in(self, time_unit: str) -> str:
        return self.unit.replace("{}", formats.singular(time_unit) if self.unit.startswith("per") else time_unit)


FIGURES = {
    "reliability": Figure("Reliability", high=1.0, argument="time"),
    "failure_rate": Figure("Failure rate", "per {}"),
    "mtbf": Figure("MTBF", "{}"),
    "reliable_life": Figure("Reliable life", "{}", argument="reliability"),
    "acceleration": Figure("Acceleration α"),
    "intercept": Figure("Intercept μ", low=-np.inf),
    "slope": Figure("Slope β", low=-np.inf),
    "shape": Figure("Shape k"),
    "scale": Figure("Scale", "{}"),
    "coefficient": Figure("Coefficient", low=-np.inf),
    "mean_rate": Figure("Mean rate", "per {}", argument="time"),
}
RATES = ("failure_rate", "mean_rate")
"""The figures that are worse when they are higher."""


def figures_named(*quantities: str, **labels: str) -> dict[str, Figure]:
    """A model's figures in its own order, some with labels of its own."""
    return {name: FIGURES[name]._replace(label=labels.get(name, FIGURES[name].label)) for name in quantities}


class Method(NamedTuple):
    label: str
    limit: str
    """What its limits are called."""


METHODS = {
    "mle": Method("MLE", "classical"),
    "bayes": Method("Bayes", "Bayesian"),
    "e-bayes": Method("E-Bayes", "M-Bayesian"),
    "hierarchical": Method("Hierarchical", "hierarchical Bayesian"),
    "gibbs": Method("Gibbs", "Gibbs-sampled"),
}
EXACT_METHODS = ("mle", "bayes", "e-bayes", "hierarchical")
SIDES = ("two-sided", "lower", "upper")


def pessimistic_side(quantity: str) -> str:
    return "upper" if quantity in RATES else "lower"
