"""The accelerated model of each family of life."""

from collections.abc import Mapping

from ...basics.errors import Cure, EstimationError
from ...basics.values import changed
from ...data.accelerated import AcceleratedTest, StressedData, scale_of
from ...data.base import Data
from ...data.steps import StepStressTest
from ...inference.losses import Loss
from ...inference.parameters import ParameterPriors
from ...priors.beliefs import Belief
from ...priors.conjugate import GammaPrior, Prior, conjugate_of, settings_of
from ...priors.hyperpriors import Hyperprior
from ..family import Family, LifePrior
from ..figures import FIGURES, Figure
from ..fit import Fit
from ..life.curves import Curve
from ..life.derived_figures import Ageing
from ..life.joint import require_medians
from ..life.rate_fit import RateFit
from ..life.refusals import no_time_on_test, require_no_failure_at_zero, require_some_survival
from ..model import PROFILE_FORMULAS, Argument, ClassicalFormulas, Model
from .known_coefficient import KnownCoefficientFit, at_reference
from .likelihood import drops_failure_times
from .prior import AcceleratedPrior, Stresses, coefficient_of
from .uncertain_coefficient import UncertainCoefficientFit

_CLOCK = "at the reference stress. At a stress S a unit ages exp(g · (x(S) − x(S_ref))) times as fast, where x(S) is"
_X = "−1/(k_B · kelvin), ln S or S"
_COEFFICIENT = Argument("coefficient", "Coefficient", (0.001, 1), may_be_open=True)
_USUAL_SPANS = {"arrhenius": (0.1, 2.0), "power": (0.5, 30.0)}


def _life_of(prior: Prior) -> GammaPrior | LifePrior:
    assert isinstance(prior, AcceleratedPrior)
    return prior.life


def _accelerated(life: Prior) -> AcceleratedPrior:
    assert isinstance(life, GammaPrior | LifePrior)
    return AcceleratedPrior(life)


def stressed(data: Data | None) -> StressedData:
    if not isinstance(data, StressedData):
        cure = Cure(
            "Enter them, or choose another model.", "Make an AcceleratedTest of the data, or use another prior."
        )
        raise EstimationError("An accelerated model needs the stresses of the test.", "data", cure)
    return data


class AcceleratedModel(Model):
    """It describes the life at the reference stress as that life's own model does, and adds the clock."""

    family: Family
    is_accelerated = True
    prior_type = AcceleratedPrior
    rate_priors = (GammaPrior,)
    data_types = (AcceleratedTest, StepStressTest)

    def __init__(self, life: Model) -> None:
        assert life.family is not None
        self.life, self.family = life, life.family
        self.name, self.label = f"accelerated-{life.name}", f"{life.label}, accelerated"
        self.parameters = (_COEFFICIENT, *life.parameters)
        self.has_reference_time, self.belief = life.has_reference_time, life.belief
        self.figures = {
            **life.figures,
            **({"mean_rate": FIGURES["mean_rate"]} if self.family.has_shape else {}),
            "coefficient": FIGURES["coefficient"],
            "acceleration": Figure("Acceleration factor"),
        }
        self.formulas = life.formulas._replace(
            model=f"{life.formulas.model}, {_CLOCK} {_X}",
            posterior=f"{life.formulas.posterior}; times are ages, given g",
        )

    def default_prior(self) -> Prior:
        return _accelerated(self.life.default_prior())

    def figures_for(self, data: Data | None) -> Mapping[str, Figure]:
        if not isinstance(data, StressedData):
            return self.figures
        scale = scale_of(data)
        (label, unit), ends = scale.coefficient, map(scale.with_unit, (data.use_stress, data.stress.min()))
        return {
            **self.figures,
            "coefficient": FIGURES["coefficient"]._replace(label=label, unit=unit),
            "acceleration": Figure("Acceleration from {} to {}".format(*ends)),
        }

    def parameters_for(self, data: Data | None) -> tuple[Argument, ...]:
        if not isinstance(data, StressedData):
            return self.parameters
        label, span = self.figures_for(data)["coefficient"].heading(""), _USUAL_SPANS.get(data.law, _COEFFICIENT.span)
        return _COEFFICIENT._replace(label=label, span=span), *self.life.parameters

    def with_defaults(self, prior: Prior, data: Data) -> Prior:
        """An open reference stress stays open, or the order in which a table is typed would change the answer."""
        life = self.life.with_defaults(_life_of(prior), data)
        return prior if life is _life_of(prior) else changed(prior, life=life)

    def fit(self, data: Data, prior: Prior, method: str, loss: Loss) -> Fit:
        assert isinstance(prior, AcceleratedPrior)
        data, settings = stressed(data), settings_of(prior)
        stresses, coefficient = Stresses.of(data, prior), coefficient_of(data, prior, method)
        ageing = Ageing(self.family, settings.get("reference_time", 1.0))
        if not isinstance(coefficient, Hyperprior):
            plain = self.life.fit(at_reference(data, stresses, coefficient), prior.life, method, loss)
            assert isinstance(plain, RateFit)
            return KnownCoefficientFit(data, stresses, coefficient, plain, ageing)
        parameters = ParameterPriors(settings.get("shape", 1.0), coefficient)
        self._require_answer(data, prior, method, drops_failure_times(data, self.family, parameters.shape))
        require_medians(loss, stresses.scale.coefficient[0].lower())
        return UncertainCoefficientFit(data, stresses, prior.life, parameters, method, ageing)

    def _require_answer(self, data: StressedData, prior: AcceleratedPrior, method: str, drops_times: bool) -> None:
        """What a life model refuses at one stress, it refuses at several."""
        plain, rate = at_reference(data, Stresses.of(data, prior), 0.0), conjugate_of(prior)
        assert isinstance(rate, GammaPrior)
        if self.family.has_shape:
            require_no_failure_at_zero(plain, self.life.label)
        if drops_times and not data.total_time:
            raise no_time_on_test(plain)
        require_some_survival(plain, rate, method)

    def belief_on_rate(self, stated: Belief, reference_time: float | None) -> Belief:
        return self.life.belief_on_rate(stated, reference_time)

    def belief_as_stated(self, belief: Belief, reference_time: float | None) -> Belief | None:
        return self.life.belief_as_stated(belief, reference_time)

    def known_curve(self, prior: Prior, reference_time: float | None) -> Curve:
        """At the reference stress."""
        return self.life.known_curve(_life_of(prior), reference_time)

    def paper(self, data: Data | None) -> Family | None:
        return self.life.paper(data.test) if isinstance(data, AcceleratedTest) else None

    def reads_groups_exactly(self, prior: Prior) -> bool:
        return self.life.reads_groups_exactly(_life_of(prior))

    def estimates_medians(self, prior: Prior) -> bool:
        return not _has_known_coefficient(prior) or self.life.estimates_medians(_life_of(prior))

    def classical_formulas(self, prior: Prior, data: Data | None) -> ClassicalFormulas:
        return (
            self.life.classical_formulas(_life_of(prior), data) if _has_known_coefficient(prior) else PROFILE_FORMULAS
        )


def _has_known_coefficient(prior: Prior) -> bool:
    return isinstance(settings_of(prior)["coefficient"], float)
