"""Weibull life, with a known shape (Weibayes) or an uncertain one."""

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np
from scipy import special

from ..basics.arguments import positive
from ..basics.arrays import Array, chunks, floats
from ..basics.errors import EstimationError
from ..basics.formats import given
from ..basics.notes import Note
from ..data.base import Data, longest_time, records_of
from ..data.groups import GroupedTest
from ..data.records import LifeTest
from ..inference import prior_notes
from ..inference.bayesian import Quadrature
from ..inference.likelihood import Likelihood
from ..inference.losses import NAMED_LOSSES, Loss, rule_of
from ..inference.mixture import Line, batch
from ..inference.profile import Profile
from ..numerics.approx import Approx, joined
from ..numerics.interpolation import interpolated
from ..priors.conjugate import GammaPrior, Prior
from ..priors.hyperpriors import Hyperprior, Parameter, Uniform, checked_model_parameter, range_of
from .base import Ageing, Fit, Model, RateFit
from .exponential import ConjugateFit

_SHAPE_RANGE = (0.05, 50)
_FIX_THE_SHAPE = "Fix the shape at a value known for this failure mode, as in WeibullPrior(shape=2)."


@dataclass(frozen=True, repr=False)
class WeibullPrior(Prior):
    """Weibull life: R(t) = exp(−λ t₀ (t/t₀)ᵏ).

    Parameters
    ----------
    rate : GammaPrior
        The prior on λ, the mean failure rate up to the reference time.
    shape : float or hyperprior
        k, from 0.05 to 50. A fixed k is Weibayes. The data update an uncertain k under every method.
    reference_time : float, optional
        t₀. By default, the longest time in the data.
    """

    rate: GammaPrior = GammaPrior()
    shape: Parameter = Uniform(0.5, 5)
    _: KW_ONLY
    reference_time: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.rate, GammaPrior):
            raise EstimationError(f"rate must be a GammaPrior, not {self.rate!r}.", "rate")
        self._set(shape=checked_model_parameter("shape", self.shape))
        if not all(_SHAPE_RANGE[0] <= end <= _SHAPE_RANGE[1] for end in range_of(self.shape)):
            raise EstimationError("The shape must lie between 0.05 and 50.", "shape")
        if self.reference_time is not None:
            self._set(reference_time=positive("reference_time", self.reference_time))


def _settled(prior: WeibullPrior, data: Data) -> WeibullPrior:
    return prior if prior.reference_time else replace(prior, reference_time=longest_time(data) or 1.0)


def _fit(data: Data, prior: WeibullPrior, method: str, loss: Loss) -> Fit:
    if isinstance(data, LifeTest) and len(at_zero := np.flatnonzero(data.failed & (data.time == 0))):
        raise EstimationError(
            f"Row {at_zero[0] + 1} is a failure at time 0, which a Weibull life cannot have.",
            cure="Correct its time, or leave it out as dead on arrival.",
        )
    reference = _settled(prior, data).reference_time
    assert reference is not None
    if isinstance(prior.shape, Hyperprior):
        return UncertainShapeFit(data, prior, method, loss, reference)
    return KnownShapeFit(data, prior.rate, method, loss, Ageing(prior.shape, reference))


def exposure(data: Data, ageing: Ageing) -> float:
    """T(k). As in the exponential model, a failed unit whose time is unknown counts for none."""
    if ageing.shape == 1 and isinstance(data, GroupedTest | LifeTest):
        return data.total_time
    if isinstance(data, GroupedTest) and not data.replacement:
        return float(ageing.exposure(data.time) @ (data.units - data.failures))
    time, _, count = records_of(data)
    return float(ageing.exposure(time) @ count)


class KnownShapeFit(ConjugateFit):
    def __init__(self, data: Data, prior: GammaPrior, method: str, loss: Loss, ageing: Ageing) -> None:
        if not (total := exposure(data, ageing)) < 1e200:
            raise EstimationError(
                "The reference time is too far from the data.", "reference_time", cure="Move it nearer."
            )
        super().__init__(data, prior, method, loss, total, ageing)

    def value(self, quantity: str, at: Array) -> Approx:
        return Approx(floats([self.ageing.shape])) if quantity == "shape" else super().value(quantity, at)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        return self.value(quantity, at) if quantity == "shape" else super().limit(quantity, confidence, upper, at)

    def evidence(self, at: float) -> str:
        return f"{super().evidence(at)} with shape {given(self.ageing.shape)}"

    def notes(self) -> Iterator[Note]:
        yield from super().notes()
        if isinstance(self.data, GroupedTest) and self.data.total_failures and self.ageing.shape != 1:
            yield Note(
                "convention",
                "The failure times are unknown, so failed units count for no time. That errs toward a shorter life.",
            )


Solver = Callable[[Line | None], Approx]


class UncertainShapeFit(RateFit):
    """Each figure is solved for along its own line in the shape. Estimates are medians, as means can stray."""

    def __init__(self, data: Data, prior: WeibullPrior, method: str, loss: Loss, reference: float) -> None:
        time, failed, count = records_of(data)
        if not time.any():
            raise EstimationError("The total time on test is 0.", cure="Enter a time above 0.")
        if method == "mle" and not (failed & (time < time.max())).any():
            cause = "every failure is at the longest time" if failed.any() else "there are no failures"
            raise EstimationError(f"The MLE has no finite shape, since {cause}. {_FIX_THE_SHAPE}", "method")
        if method != "mle" and loss not in (NAMED_LOSSES["squared"], NAMED_LOSSES["absolute"]):
            raise EstimationError(
                f"With an uncertain shape the estimates are posterior medians, so {rule_of(loss).label} does not apply.",
                "loss",
                cure="Fix the shape, or use the default loss.",
            )
        self.prior, self.method, self._log_reference = prior, method, np.log(reference)
        likelihood = Likelihood.weibull(time, failed, count, reference)
        inference = (
            Profile(likelihood) if method == "mle" else Quadrature.of(prior.rate, likelihood, method, prior.shape)
        )
        super().__init__(data, likelihood, inference, loss, prior.shape)

    def _estimate_rate(self, loss: Loss) -> Approx:
        return self.inference.median()

    def value(self, quantity: str, at: Array) -> Approx:
        if quantity == "shape":
            return self.inference.theta()
        return self.rate if quantity == "failure_rate" else self._figure(quantity, at, self.inference.median)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        if quantity == "shape":
            return self.inference.theta_limit(confidence, upper)
        if quantity == "failure_rate":
            return super().limit(quantity, confidence, upper, at)
        return self._figure(quantity, at, lambda line: self.inference.limit(confidence, not upper, line))

    def _figure(self, quantity: str, at: Array, solve: Solver) -> Approx:
        if quantity == "reliability":
            return self._reliability(at, solve)
        if quantity == "mtbf":
            return solve(self._inverse_life(lambda k: k * special.gammaln(1 + 1 / k))).map(np.reciprocal)
        return self._life(np.zeros(1) if quantity == "scale" else np.log(-np.log(at)), solve)

    def _hazard(self, log_time: Array) -> Line:
        return lambda k: (-self._log_reference - k * (batch(log_time) - self._log_reference), 1.0)

    def _inverse_life(self, log_hazard: Callable[[Array], Array]) -> Line:
        return lambda k: (log_hazard(k) + (k - 1) * self._log_reference, k)

    def _reliability(self, time: Array, solve: Solver) -> Approx:
        if not (aged := time > 0).any():
            return Approx(np.ones(len(time)))
        errors = []

        def log_hazard(log_time: Array) -> Array:
            hazard, error = joined(solve(self._hazard(log_time[part])) for part in chunks(len(log_time)))
            errors.append(error)
            return floats(np.log(hazard))

        # A picture has few points, and is quicker without the search for a polynomial.
        log_time = np.log(time[aged])
        logs = log_hazard(log_time) if len(time) < 50 else interpolated(log_hazard, log_time, self.inference.tolerance)
        reliability = np.ones(max(len(time), len(logs)))
        reliability[np.broadcast_to(aged, reliability.shape)] = np.exp(-np.exp(logs))
        return Approx(reliability, max(errors))

    def _life(self, log_hazard: Array, solve: Solver) -> Approx:
        life = solve(self._inverse_life(lambda _: batch(log_hazard))).map(np.reciprocal)
        if self.method != "e-bayes" or not np.isfinite(x := np.log(life.value)).all():
            return life
        # E-Bayes averages H(t). The life must invert that average, or R(life) would miss the reliability asked for.
        previous, slope = None, self.inference.theta().value
        for _ in range(20):
            miss = np.log(solve(self._hazard(x)).value) - log_hazard
            if previous is not None:
                slope = np.where(np.abs(x - previous[0]) > 1e-9, (miss - previous[1]) / (x - previous[0]), slope)
            previous, x = (x, miss), x - miss / slope
            if np.abs(miss).max() < 100 * self.inference.tolerance:
                break
        return Approx(np.exp(x), max(life.error, np.abs(miss).max() / 10))

    def notes(self) -> Iterator[Note]:
        if self.method == "mle":
            if self.data.total_failures < 3:
                yield Note(
                    "few-failures",
                    f"So few failures tell little of the shape, and its limits are rough. {_FIX_THE_SHAPE}",
                )
            return
        if self.data.total_failures < 2 or self.likelihood.leaves_open(self.theta):
            low, high = map(given, range_of(self.theta))
            yield Note(
                "range-decides",
                f"The data cannot tell the shape: its range, {low} to {high}, bounds the answer. {_FIX_THE_SHAPE}",
            )
        time = self.likelihood.time(float(self.inference.theta().value[0]))
        yield from prior_notes.on_rate_prior(self.prior.rate, self.data.total_failures, time, self.data.time_unit)


MODEL = Model(
    "weibull",
    "Weibull life",
    WeibullPrior,
    _fit,
    ("reliability", "reliable_life", "mtbf", "shape", "scale", "failure_rate"),
    theta="shape",
    labels={"mtbf": "Mean life", "failure_rate": "Mean rate"},
    settled=_settled,
)
