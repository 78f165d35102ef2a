"""Exponential life: a constant failure rate (Han 2006; Wang, Zhu and Li 2007)."""

from ..data.base import Data, has_records
from ..inference.losses import Loss
from ..priors.beliefs import Belief
from ..priors.conjugate import GammaPrior, Prior
from ..priors.hyperpriors import PAPERS_SHAPES, Increasing, Linear, Uniform
from .families.exponential import Exponential
from .families.weibull import Weibull
from .family import Family
from .figures import figures_named
from .fit import Fit
from .life.curves import FamilyCurve
from .life.known_shape import known_shape_fit
from .model import Argument, BeliefWording, ClassicalFormulas, Formulas, Model, chi_squared_formulas


class ExponentialModel(Model):
    name = Exponential.name
    family = Exponential()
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
        Argument("median", "MTBF is probably about ({})", (10, 1e6)),
        Argument("low", "and very unlikely under ({})", (10, 1e6)),
        Belief(600, 250, 0.95),
    )

    def fit(self, data: Data, prior: Prior, method: str, loss: Loss) -> Fit:
        assert isinstance(prior, GammaPrior)
        return known_shape_fit(data, prior, method, loss, FamilyCurve(family=self.family))

    def paper(self, data: Data | None) -> Family | None:
        # On Weibull paper, the points' slope shows whether the rate is constant.
        return Weibull() if has_records(data) else None

    def classical_formulas(self, prior: Prior, data: Data | None) -> ClassicalFormulas:
        return chi_squared_formulas(data)
