"""Step-stress accelerated life tests with exponential life (Hu and Wu 2015)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..basics.arrays import Array
from ..basics.errors import EstimationError
from ..basics.formats import brief, given
from ..basics.jobs import Job, finished
from ..basics.notes import Note
from ..basics.values import arguments_of
from ..data.base import Data
from ..data.steps import StepStressTest, phi, psi, steps_of
from ..inference import prior_notes
from ..inference.base import Inference
from ..inference.bayesian import Quadrature
from ..inference.gibbs import Gibbs, Sampling, Target, sample
from ..inference.likelihood import Likelihood
from ..inference.losses import Loss
from ..inference.mixture import Line, batch
from ..inference.profile import Profile
from ..numerics.approx import Approx
from ..numerics.links import IDENTITY
from ..numerics.special import log_sum
from ..priors.conjugate import BetaPrior, ConjugatePrior, GammaPrior, Prior, hyperpriors_of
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
from .base import Model, RateFit
from .figures import EXACT_METHODS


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


def _exposures(data: StepStressTest) -> tuple[Array, Array, float]:
    """ψ and the time on test for each step that ran, and the sum of ψ over the failures."""
    if not (run := steps_of(data).time_on_test > 0).any():
        raise EstimationError("The total time on test is 0.", cure="Correct the failure times.")
    powers = psi(data, data.stress)
    return powers[run], steps_of(data).time_on_test[run], float(powers @ steps_of(data).failures)


def sampler(data: StepStressTest, prior: StepStressPrior, sampling: Sampling) -> Job[Gibbs]:
    if any(map(has_negative_weights, hyperpriors_of(prior).values())):
        raise EstimationError("Negative weights cannot be sampled.", "method", cure="Use another hyperprior.")
    psi, times, power = _exposures(data)
    exposures = list(zip(psi.tolist(), np.log(times).tolist(), strict=True))
    return sample(Target(prior.rate, prior.acceleration, data.total_failures, power, exposures), sampling)


class StepStressFit(RateFit):
    """Besides the public figures it answers "life", the mean life at the stress `at`."""

    data: StepStressTest

    def __init__(
        self,
        data: Data,
        prior: StepStressPrior,
        method: str,
        loss: Loss,
        chains: Gibbs | None = None,
        sampling: Sampling | None = None,
    ) -> None:
        if not isinstance(data, StepStressTest):
            raise EstimationError(
                "The step-stress model needs steps of stress.", cure="Enter them, or choose another model."
            )
        self.prior, self.method = prior, method
        psi, times, power = _exposures(data)
        likelihood = Likelihood(
            data.total_failures,
            lambda alpha: log_sum(np.log(alpha)[..., None] * psi, times),
            lambda alpha: power * np.log(alpha),
        )
        inference: Inference
        if method == "mle":
            _require_maximum(data)
            inference = Profile(likelihood)
        elif method == "gibbs":
            Quadrature.of(prior.rate, likelihood, "hierarchical").bayes.require_estimate(loss)
            inference = chains or finished(sampler(data, prior, sampling or Sampling()))
        else:
            inference = Quadrature.of(prior.rate, likelihood, method, prior.acceleration)
        super().__init__(data, likelihood, inference, loss, prior.acceleration)
        self._use = float(phi(data, data.use_stress))
        self._rise = float(phi(data, data.stress[0])) - self._use

    def _log_rate_at(self, psi: Array) -> Line:
        return lambda alpha: (-batch(psi) * np.log(alpha), 1.0)

    @property
    def _minus_intercept(self) -> Line:
        """The intercept is the log of life where φ is 0."""
        return self._log_rate_at(np.array(-self._use / self._rise))

    def value(self, quantity: str, at: Array) -> Approx:
        match quantity:
            case "acceleration":
                return self.inference.theta()
            case "slope":
                return self.inference.theta(IDENTITY).map(lambda log: -log / self._rise)
            case "intercept":
                self._require_mean_log()
                return self.inference.mean(self._minus_intercept).map(np.negative)
            case "life":
                return self.inference.median(self._log_rate_at(psi(self.data, at))).map(np.reciprocal)
        return super().value(quantity, at)

    def _require_mean_log(self) -> None:
        a = self.prior.rate.a
        reaches_zero = isinstance(a, Hyperprior) and a.low == 0 and density_at(a, 0.0) > 0
        if reaches_zero and not self.data.total_failures and self.method != "bayes":
            raise EstimationError(
                "With no failures and a down to 0, the intercept has no mean.", cure="Keep a above 0."
            )

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        match quantity:
            case "acceleration":
                return self.inference.theta_limit(confidence, upper)
            case "slope":
                logs = self.inference.theta_limit(confidence, upper == (self._rise < 0), IDENTITY)
                return logs.map(lambda log: -log / self._rise)
            case "intercept":
                return self.inference.limit(confidence, not upper, self._minus_intercept, IDENTITY).map(np.negative)
            case "life":
                line = self._log_rate_at(psi(self.data, at))
                return self.inference.limit(confidence, not upper, line).map(np.reciprocal)
        return super().limit(quantity, confidence, upper, at)

    @cached_property
    def draws(self) -> dict[str, Array]:
        if not isinstance(chains := self.inference, Gibbs):
            return {}
        alpha = {"acceleration": np.exp(chains.log_theta)} if isinstance(self.theta, Hyperprior) else {}
        free = {name: getattr(chains, name) for name in hyperpriors_of(self.prior.rate)}
        return {"failure_rate": np.exp(chains.log_rate), **alpha, **free}

    def notes(self) -> Iterator[Note]:
        alpha = float(self.inference.theta().value[0])
        if alpha < 1:
            yield Note(
                "life-rises",
                "The estimate of α is below 1: life rises with stress in these data. Check them and the law.",
            )
        if self.method == "mle":
            return
        if self.likelihood.leaves_open(self.theta):
            low, high = map(given, range_of(self.theta))
            yield Note(
                "range-decides",
                f"The range given for α, {low} to {high}, decides this answer more than the data do: "
                "they do not rule out values beyond it. Widen it unless physics supports it.",
            )
        # A beta prior on a small rate acts like the gamma prior with the same a and b.
        rate, time = GammaPrior(**arguments_of(self.prior.rate)), self.likelihood.time(alpha)
        yield from prior_notes.on_rate_prior(rate, self.data.total_failures, time, self.data.time_unit)
        if any(not (one.r_hat < 1.01 and one.ess > 400) for one in self.diagnostics.values()):
            r_hat, ess = max(d.r_hat for d in self.diagnostics.values()), min(d.ess for d in self.diagnostics.values())
            yield Note(
                "poor-mixing",
                f"The chains have not mixed well (R-hat {r_hat:.3f}, {brief(ess)} effective draws). Draw more.",
            )


def _require_maximum(data: StepStressTest) -> None:
    psi, _, power = _exposures(data)
    if not data.total_failures:
        cause = "without failures"
    elif psi.min() * (1 + 1e-12) < power / data.total_failures < psi.max() / (1 + 1e-12):
        return
    else:
        step = "first" if steps_of(data).failures[0] == data.total_failures else "last"
        cause = f"when all failures are in the {step} step"
    raise EstimationError(f"The MLE does not exist {cause}.", "method", cure="Use a Bayesian method.")


MODEL = Model(
    "step-stress",
    "Step stress",
    StepStressPrior,
    StepStressFit,
    ("reliability", "failure_rate", "mtbf", "reliable_life", "acceleration", "intercept", "slope"),
    theta="acceleration",
    methods=(*EXACT_METHODS, "gibbs"),
    labels={"mtbf": "Mean life"},
)
