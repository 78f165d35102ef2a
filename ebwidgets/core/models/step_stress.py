"""Step-stress accelerated life tests with exponential life (Hu and Wu 2015).

L = λ₀ʳ · α^(Σ ψᵢrᵢ) · exp(−λ₀ Σ α^ψᵢ Tᵢ),    β = −ln α / (φ(S₁) − φ(S₀)),    μ = −ln λ₀ − β φ(S₀)
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NoReturn

import numpy as np

from ..basics.arrays import Array
from ..basics.errors import Cure, EstimationError
from ..basics.formats import brief, given
from ..basics.jobs import Job
from ..basics.notes import Note
from ..data.base import Data
from ..data.steps import StepStressTest, phi, psi, steps_of
from ..inference import prior_notes
from ..inference.base import JointInference
from ..inference.bayesian import Bayesian
from ..inference.conjugate import ConjugateLikelihood
from ..inference.derived import Derived
from ..inference.gibbs import Gibbs, Sampling, Target, sample
from ..inference.losses import Loss
from ..inference.mixture import batch
from ..inference.parameters import COEFFICIENT, OfParameter, ParameterPriors, Parameters
from ..inference.profile import Profile
from ..numerics.approx import Approx
from ..numerics.links import IDENTITY, Link
from ..numerics.special import log_sum
from ..priors.conjugate import BetaPrior, ConjugatePrior, GammaPrior, Prior, hyperpriors_of, pooling_of
from ..priors.hyperpriors import (
    Hyperprior,
    LogUniform,
    Parameter,
    Uniform,
    checked_model_parameter,
    density_at,
    has_negative_weights,
    range_of,
)
from .families.exponential import Exponential
from .figures import EXACT_METHODS, figures_named
from .fit import Fit
from .life.curves import PowerCurve
from .life.derived_figures import Ageing
from .life.rate_fit import RateFit
from .model import PROFILE_FORMULAS, Argument, ClassicalFormulas, Formulas, Model


@dataclass(frozen=True, repr=False)
class StepStressPrior(Prior):
    """Step-stress tests: the rate in step i is λ₀ α^ψᵢ, where ψ is 0 in use and 1 in the first step.

    Parameters
    ----------
    rate : BetaPrior or GammaPrior
        The prior on λ₀, the failure rate at use stress. The default is that of Hu and Wu (2015), with c = 50.
    acceleration : float or hyperprior
        The prior on α, the factor by which the first step raises the rate. The data update it under every method.
    """

    rate: ConjugatePrior = BetaPrior(Uniform(0, 1), Uniform(1, 50))
    acceleration: Parameter = LogUniform(1, 10_000)

    def __post_init__(self) -> None:
        if not isinstance(self.rate, ConjugatePrior):
            raise EstimationError(f"rate must be a BetaPrior or a GammaPrior, not {self.rate!r}.", "rate")
        self._set(acceleration=checked_model_parameter("acceleration", self.acceleration))


_ALPHA = OfParameter(COEFFICIENT)
"""This model's coefficient is the acceleration α itself."""
_LOG_ALPHA = OfParameter(COEFFICIENT, np.log, IDENTITY.size)


class _Likelihood(ConjugateLikelihood):
    def __init__(self, data: StepStressTest) -> None:
        failures, time_on_test = steps_of(data)
        if not time_on_test.any():
            raise EstimationError("The total time on test is 0.", "data", "Correct the failure times.")
        powers, ran = psi(data, data.stress), time_on_test > 0
        self.failures, self.psi_of_failures = data.total_failures, float(powers @ failures)
        self.psi, self.time_on_test = powers[ran], time_on_test[ran]

    def log_total_time(self, parameters: Parameters) -> Array:
        return log_sum(np.log(parameters.coefficient)[..., None] * self.psi, self.time_on_test)

    def log_factor(self, parameters: Parameters) -> Array:
        return np.asarray(self.psi_of_failures * np.log(parameters.coefficient))


def _require_maximum(data: StepStressTest) -> None:
    """The likelihood has one if the failures' mean ψ lies strictly between those of the first and last steps run."""
    steps, powers = steps_of(data), psi(data, data.stress)
    ran = powers[steps.time_on_test > 0]
    if not data.total_failures:
        cause = "without failures"
    elif ran.min() * (1 + 1e-12) < powers @ steps.failures / data.total_failures < ran.max() / (1 + 1e-12):
        return
    else:
        step = "first" if steps.failures[0] == data.total_failures else "last"
        cause = f"when all failures are in the {step} step"
    raise EstimationError(f"The MLE does not exist {cause}.", "method", "Use a Bayesian method.")


@dataclass(frozen=True)
class _RateAtStress(Derived):
    """λ₀ α^ψ, for a batch of ψ."""

    psi: Array

    def line(self, parameters: Parameters) -> tuple[Array, float]:
        return -batch(self.psi) * np.log(parameters.coefficient), 1.0


class _LogRateAtStress(_RateAtStress):
    @property
    def link(self) -> Link:
        return IDENTITY


class StepStressFit(RateFit[JointInference]):
    """Besides the public figures it answers "life", the mean life at the stress `at`."""

    accuracy = 1e-6
    data: StepStressTest
    ageing = Ageing(Exponential(), 1.0)

    def __init__(
        self, data: StepStressTest, prior: StepStressPrior, method: str, loss: Loss, chains: Gibbs | None = None
    ) -> None:
        self.prior, self._method = prior, method
        likelihood, parameters = _Likelihood(data), ParameterPriors(coefficient=prior.acceleration)
        inference: JointInference
        if method == "mle":
            _require_maximum(data)
            inference = Profile(likelihood, COEFFICIENT)
        else:
            inference = chains or Bayesian.of(prior.rate, likelihood, method, parameters)
        super().__init__(data, likelihood, inference, loss, PowerCurve(), parameters)
        phi_in_use = float(phi(data, data.use_stress))
        self._phi_rise = float(phi(data, data.stress[0])) - phi_in_use
        # μ is the log of life where φ is 0.
        self._minus_intercept = _LogRateAtStress(np.array(-phi_in_use / self._phi_rise))

    def parameter_density(self) -> tuple[Array, Array]:
        assert isinstance(self.inference, Bayesian)
        return self.inference.nodes.parameter_density(COEFFICIENT)

    def _slope_from(self, log_acceleration: Array) -> Array:
        return -log_acceleration / self._phi_rise

    def value(self, quantity: str, at: Array) -> Approx:
        match quantity:
            case "acceleration":
                return self.inference.parameter(_ALPHA)
            case "slope":
                return self.inference.parameter(_LOG_ALPHA).map(self._slope_from)
            case "intercept":
                self._require_mean_log()
                return self.inference.mean(self._minus_intercept).map(np.negative)
            case "life":
                return self.inference.median(_RateAtStress(psi(self.data, at))).map(np.reciprocal)
        return super().value(quantity, at)

    def _require_mean_log(self) -> None:
        a = self.prior.rate.a
        reaches_zero = isinstance(a, Hyperprior) and a.low == 0 and density_at(a, 0.0) > 0
        if reaches_zero and not self.data.total_failures and self._method != "bayes":
            cause = "With no failures and a down to 0, the intercept has no mean."
            raise EstimationError(cause, "prior", "Keep a above 0.")

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        match quantity:
            case "acceleration":
                return self.inference.parameter_limit(_ALPHA, confidence, upper)
            case "slope":
                upper_acceleration = upper if self._phi_rise < 0 else not upper
                return self.inference.parameter_limit(_LOG_ALPHA, confidence, upper_acceleration).map(self._slope_from)
            case "intercept":
                return self.inference.limit(self._minus_intercept, confidence, not upper).map(np.negative)
            case "life":
                rate = _RateAtStress(psi(self.data, at))
                return self.inference.limit(rate, confidence, not upper).map(np.reciprocal)
        return super().limit(quantity, confidence, upper, at)

    @cached_property
    def draws(self) -> dict[str, Array]:
        chains = self.inference
        if not isinstance(chains, Gibbs):
            return {}
        draws = {"failure_rate": np.exp(chains.log_rate)}
        if self.parameters.uncertain:
            draws["acceleration"] = np.exp(chains.log_alpha)
        return draws | {name: getattr(chains, name) for name in hyperpriors_of(self.prior)}

    def notes(self) -> Iterator[Note]:
        alpha = float(self.inference.parameter(_ALPHA).value[0])
        if alpha < 1:
            text = "The estimate of α is below 1: life rises with stress in these data. Check them and the law."
            yield Note("life-rises", text)
        if self._method == "mle":
            return
        if self.likelihood.leaves_open(self.parameters, COEFFICIENT):
            low, high = map(given, range_of(self.prior.acceleration))
            yield Note(
                "range-decides",
                f"The range given for α, {low} to {high}, decides this answer more than the data do: "
                "they do not rule out values beyond it. Widen it unless physics supports it.",
            )
        # A beta prior on a small rate acts like the gamma prior with the same a and b.
        own = self.prior.rate
        rate = own if isinstance(own, GammaPrior) else GammaPrior(own.a, own.b)
        time = self.likelihood.total_time(Parameters.at(coefficient=alpha))
        yield from prior_notes.on_rate_prior(rate, self.data.total_failures, time, self.data.time_unit)
        checks = self.diagnostics.values()
        if not all(check.r_hat < 1.01 and check.ess > 400 for check in checks):
            r_hat, ess = max(check.r_hat for check in checks), min(check.ess for check in checks)
            text = f"The chains have not mixed well (R-hat {r_hat:.3f}, {brief(ess)} effective draws). Draw more."
            yield Note("poor-mixing", text)


def _steps_only(data: Data) -> StepStressTest:
    if not isinstance(data, StepStressTest):
        cause = "The step-stress model needs steps of stress."
        raise EstimationError(cause, "data", "Enter them, or choose another model.")
    if data.use_stress >= data.stress[0]:
        raise EstimationError(
            f"The use stress, {given(data.use_stress)}, is not below the first step's, {data.stress[0]:g}.",
            "use_stress",
            Cure("Correct either, or use an accelerated model.", "Correct either, or use AcceleratedPrior."),
        )
    return data


class StepStressModel(Model):
    name = "step-stress"
    label = "Step stress"
    figures = figures_named(
        "reliability", "failure_rate", "mtbf", "reliable_life", "acceleration", "intercept", "slope", mtbf="Mean life"
    )
    formulas = Formulas(
        "λ₀",
        "Rate λ₀ α^ψᵢ in step i; ln(mean life) = μ + β φ(S)",
        "∝ prior(λ₀ | a, b) · prior(α) · λ₀ʳ α^(Σ ψᵢrᵢ) exp(−λ₀ Σ α^ψᵢ Tᵢ)",
    )
    methods = (*EXACT_METHODS, "gibbs")
    prior_type = StepStressPrior
    presets = {
        "Wide range for α": StepStressPrior(),
        "Hu and Wu 2015, uniform α": StepStressPrior(acceleration=Uniform(100, 150)),
        "Hu and Wu 2015, log-uniform α": StepStressPrior(acceleration=LogUniform(100, 150)),
    }
    parameters = (Argument("acceleration", "Acceleration, α", (1, 1e6)),)
    rate_priors = (BetaPrior, GammaPrior)
    data_types = (StepStressTest,)

    def suits(self, data: Data) -> bool:
        return isinstance(data, StepStressTest) and data.use_stress < data.stress[0]

    def fit(self, data: Data, prior: Prior, method: str, loss: Loss) -> Fit:
        assert isinstance(prior, StepStressPrior)
        return StepStressFit(_steps_only(data), prior, method, loss)

    def sampled_fit(self, data: Data, prior: Prior, loss: Loss, sampling: Sampling) -> Job[Fit]:
        assert isinstance(prior, StepStressPrior)
        data = _steps_only(data)
        likelihood = _Likelihood(data)
        Bayesian.of(prior.rate, likelihood, "hierarchical").nodes.require_estimate(loss)
        if any(map(has_negative_weights, hyperpriors_of(prior).values())):
            raise EstimationError("Negative weights cannot be sampled.", "method", "Use another hyperprior.")
        if pooling_of(prior):
            raise EstimationError("A prior pooled from past tests cannot be sampled.", "method", "Use another method.")
        exposures = list(zip(likelihood.psi.tolist(), np.log(likelihood.time_on_test).tolist(), strict=True))
        target = Target(prior.rate, prior.acceleration, data.total_failures, likelihood.psi_of_failures, exposures)
        chains = yield from sample(target, sampling)
        with np.errstate(all="ignore"):
            return StepStressFit(data, prior, "gibbs", loss, chains)

    def known_curve(self, prior: Prior, reference_time: float | None) -> NoReturn:
        raise EstimationError("Plans and coverage are for tests at use stress.", "prior", "Choose another model.")

    def classical_formulas(self, prior: Prior, data: Data | None) -> ClassicalFormulas:
        return PROFILE_FORMULAS
