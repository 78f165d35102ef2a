"""The model of a family that has a shape."""

import math
from dataclasses import replace

from ...basics.arguments import fraction, positive
from ...basics.arrays import floats
from ...basics.errors import Cure, EstimationError
from ...basics.values import arguments_of
from ...data.base import Data, longest_time
from ...inference.losses import Loss
from ...priors.beliefs import Belief, require_ordered
from ...priors.conjugate import GammaPrior, Prior
from ...priors.hyperpriors import Hyperprior
from ..family import Family, LifePrior, require_consistent
from ..figures import figures_named
from ..fit import Fit
from ..model import PROFILE_FORMULAS, Argument, BeliefWording, ClassicalFormulas, Formulas, Model, chi_squared_formulas
from .curves import Curve, FamilyCurve, PowerCurve
from .known_shape import known_shape_fit
from .refusals import require_no_failure_at_zero
from .uncertain_shape import UncertainShapeFit

_CONJUGATE_POSTERIOR = "λ | a, b, k ~ Gamma(a + r, b + t₀ Σ (tᵢ/t₀)ᵏ), for r failures"
_GENERAL_POSTERIOR = "∝ Gamma(λ | a, b) · prior({}) · Π f(tᵢ) over failures · Π R(tᵢ) over the rest; λ = −ln R(t₀) / t₀"
_GENERAL_CLASSICAL = ClassicalFormulas(
    PROFILE_FORMULAS.estimate, "Quantiles of the likelihood over −ln R at the greatest age, with r and r − 1 failures"
)


class LifeModel(Model):
    family: Family
    rate_priors = (GammaPrior,)
    has_reference_time = True
    # With a shape, 1/λ is not the mean life. The reliability at t₀ says the same of λ in every family.
    belief = BeliefWording(
        "reliability",
        Argument("median", "Reliability at t₀ is probably about", (0.5, 0.999)),
        Argument("low", "and very unlikely under", (0.5, 0.999)),
        Belief(0.9, 0.7, 0.95),
    )

    def __init__(self, family: Family, prior_type: type[LifePrior]) -> None:
        self.family, self.prior_type = family, prior_type
        self.name, self.label = family.name, f"{family.label} life"
        symbol = family.shape_symbol
        self.parameters = (Argument("shape", f"Shape, {symbol}", family.shape_span),)
        quantities = ("reliability", "reliable_life", "mtbf", "shape", "scale", "failure_rate")
        self.figures = figures_named(*quantities, mtbf="Mean life", failure_rate="Mean rate", shape=f"Shape {symbol}")
        posterior = _CONJUGATE_POSTERIOR if family.proportional_hazards else _GENERAL_POSTERIOR.format(symbol)
        self.formulas = Formulas("λ", family.formula, posterior)

    def check_definition(self) -> None:
        super().check_definition()
        if arguments_of(self.prior_type())["shape"] != getattr(self.prior_type, "shape", None):
            name = self.prior_type.__name__
            raise ValueError(
                f"{name} ignores its default shape. Annotate it, under @dataclass(frozen=True, repr=False)."
            )
        require_consistent(self.family, floats([-5, -1, 0, 1.5, 5]))

    def with_defaults(self, prior: Prior, data: Data) -> Prior:
        assert isinstance(prior, LifePrior)
        return prior if prior.reference_time else replace(prior, reference_time=longest_time(data) or 1.0)

    def fit(self, data: Data, prior: Prior, method: str, loss: Loss) -> Fit:
        assert isinstance(prior, LifePrior)
        assert prior.reference_time is not None
        require_no_failure_at_zero(data, self.label)
        if isinstance(prior.shape, Hyperprior):
            return UncertainShapeFit(self.family, data, prior, method, loss, prior.reference_time)
        curve = FamilyCurve(family=self.family, shape=prior.shape, reference_time=prior.reference_time)
        return known_shape_fit(data, prior.rate, method, loss, curve)

    def belief_on_rate(self, stated: Belief, reference_time: float | None) -> Belief:
        """1/λ = t₀ / −ln R(t₀)."""
        if reference_time is None:
            raise EstimationError(
                "The belief is about the reference time, which is blank.", "reference_time", "Enter it."
            )
        require_ordered(fraction("median", stated.median), fraction("low", stated.low), stated.level)
        median, low = (positive("reference_time", reference_time) / -math.log(x) for x in (stated.median, stated.low))
        return Belief(median, low, stated.level)

    def belief_as_stated(self, belief: Belief, reference_time: float | None) -> Belief | None:
        median, low = (float(f"{math.exp(-(reference_time or 0) / x):.13g}") for x in (belief.median, belief.low))
        return Belief(median, low, belief.level) if 0 < low < median < 1 else None

    def known_curve(self, prior: Prior, reference_time: float | None) -> Curve:
        assert isinstance(prior, LifePrior)
        name = type(prior).__name__
        if isinstance(prior.shape, Hyperprior):
            cure = Cure("Fix the shape.", f"Fix it, as in {name}(shape=2).")
            raise EstimationError("Plans and coverage need a known shape.", "prior", cure)
        reference_time = prior.reference_time or reference_time
        if not reference_time:
            raise EstimationError(f"Give the {name} a reference_time, as there are no data to take it from.", "prior")
        kind = PowerCurve if self.family.proportional_hazards else FamilyCurve
        return kind(family=self.family, shape=prior.shape, reference_time=reference_time)

    def paper(self, data: Data | None) -> Family:
        return self.family

    def reads_groups_exactly(self, prior: Prior) -> bool:
        return self.estimates_medians(prior) or not self.family.proportional_hazards

    def estimates_medians(self, prior: Prior) -> bool:
        assert isinstance(prior, LifePrior)
        return isinstance(prior.shape, Hyperprior)

    def classical_formulas(self, prior: Prior, data: Data | None) -> ClassicalFormulas:
        if self.estimates_medians(prior):
            return PROFILE_FORMULAS
        return chi_squared_formulas(data) if self.family.proportional_hazards else _GENERAL_CLASSICAL
