"""Exponential life: a constant failure rate (Han 2006; Wang, Zhu and Li 2007)."""

import math
from collections.abc import Iterator

from ..basics.errors import EstimationError
from ..basics.formats import brief
from ..basics.notes import Note
from ..data.base import Data, longest_time, records_of
from ..data.records import LifeTest
from ..inference.losses import Loss
from ..priors.beliefs import Belief
from ..priors.conjugate import GammaPrior, Prior
from ..priors.hyperpriors import PAPERS_SHAPES, Increasing, Linear, Uniform
from .families.exponential import Exponential
from .families.weibull import Weibull
from .family import Family
from .figures import figures_named
from .fit import Fit
from .life.clock import STEADY
from .life.curves import PowerCurve
from .life.known_shape import ExposureFit
from .life.likelihood import ProportionalHazards
from .life.rate_fit import failures_in_time
from .model import Argument, BeliefWording, ClassicalFormulas, Formulas, Model, chi_squared_formulas

_WEIBULL_GAIN = 3.32
"""Half the 99% point of χ² with one degree of freedom."""


class ExponentialFit(ExposureFit):
    def evidence(self, at: float) -> str:
        return failures_in_time(self.data)

    def notes(self) -> Iterator[Note]:
        yield from super().notes()
        shape = _rival_shape(self.data)
        if shape:
            trend = "rises with age (wear-out)" if shape > 1 else "falls with age (early failures)"
            yield Note(
                "model-misfit",
                f"The failure times speak against a constant rate (p < 0.01): it {trend}, "
                f"with a shape near {brief(shape, 2)}. Try the Weibull model.",
            )


def _rival_shape(data: Data) -> float | None:
    """The Weibull shape, if a likelihood ratio test prefers it to shape 1."""
    if not isinstance(data, LifeTest) or data.total_failures < 3:
        return None
    try:
        records = records_of(data)
        if not 0 < records.time[records.failed].min() < longest_time(data):
            return None
        likelihood = ProportionalHazards(Weibull(), STEADY, records, longest_time(data))
        gain = likelihood.profile(likelihood.best_log_parameter) - likelihood.profile(0.0)
    except EstimationError:
        return None
    return math.exp(likelihood.best_log_parameter) if gain > _WEIBULL_GAIN else None


class ExponentialModel(Model):
    name = Exponential.name
    label = "Exponential life"
    figures = figures_named("reliability", "failure_rate", "mtbf", "reliable_life")
    formulas = Formulas("λ", Exponential.formula, "λ | a, b ~ Gamma(a + r, b + T), for r failures in total time T")
    prior_type = GammaPrior
    presets = {
        **{f"Han 2006, {shape.__name__.lower()}": GammaPrior(1, shape(0, 1)) for shape in PAPERS_SHAPES},
        "Entropy paper, b − 1": GammaPrior(Uniform(0, 1), Linear(0, 1000, root=1)),
        "Entropy paper, uniform": GammaPrior(Uniform(0, 1), Uniform(0, 1000)),
        "Entropy paper, increasing": GammaPrior(Uniform(0, 1), Increasing(0, 1000)),
    }
    belief = BeliefWording(
        "MTBF",
        Argument("median", "MTBF is most likely about ({})", (10, 1e6)),
        Argument("low", "and very unlikely under ({})", (10, 1e6)),
        Belief(600, 250, 0.95),
    )

    def fit(self, data: Data, prior: Prior, method: str, loss: Loss) -> Fit:
        assert isinstance(prior, GammaPrior)
        return ExponentialFit(data, prior, method, loss, PowerCurve())

    def paper(self, data: Data | None) -> Family | None:
        # On Weibull paper, the points' slope shows whether the rate is constant.
        return Weibull() if isinstance(data, LifeTest) else None

    def classical_formulas(self, prior: Prior, data: Data | None) -> ClassicalFormulas:
        return chi_squared_formulas(data)
